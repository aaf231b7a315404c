"""Export the tables of some studies, and run some jobs in the OpenQuake engine.

Each task runs in a process of its own, within a limit of CPU time. It leaves a file of its
answers, or of the reason why it has none.
"""

import contextlib
import json
import os
import re
import resource
import runpy
import shutil
import sys
import tempfile
from pathlib import Path

import numpy as np

work = dict(np.load(sys.argv[1]))
# The engine keeps its database and its results under the home folder.
home = tempfile.TemporaryDirectory()
os.environ |= {"HOME": home.name, "OQ_DISTRIBUTE": "no"}
Path(home.name, "oqdata").mkdir()

from openquake.calculators.base import run_calc  # noqa: E402
from openquake.commonlib import dbapi, readinput  # noqa: E402
from openquake.server.db import actions  # noqa: E402

_DROPPED = ("poes", "poes_disagg", "quantiles", "quantile_hazard_curves", "minimum_intensity")
_DROPPED += ("disagg_by_src", "postproc_func", "hazard_maps", "uniform_hazard_spectra")
_DROPPED += ("ps_grid_spacing", "collapse_level", "num_rlzs_disagg", "export_dir", "tile_spec")
_DROPPED += ("mean_hazard_curves",)
_EXACT = {"calculation_mode": "classical", "number_of_logic_tree_samples": "0", "use_rates": "true"}
_EXACT |= {"pointsource_distance": "10000", "mean": "true", "concurrent_tasks": "0"}


def curves(task, answer):
    """The mean over every path of the logic trees, with no approximation but the meshes."""
    given = readinput.get_params(task["job"])
    if "iml_disagg" in given:
        levels = json.loads(given.pop("iml_disagg").replace("'", '"'))
        listed = {measure: [level] for measure, level in levels.items()}
        given.setdefault("intensity_measure_types_and_levels", str(listed))
    parameters = {key: value for key, value in given.items() if key not in _DROPPED} | _EXACT
    for key, most_km in task["meshes"].items():
        parameters[key] = str(min(float(given.get(key) or most_km), most_km))
    if task["meshes"]:
        parameters["inputs"]["source_model_logic_tree"] = refined(Path(task["sources"]), parameters)
    actions.upgrade_db(dbapi.db)
    store = run_calc(parameters).datastore
    job, sites = store["oqparam"], store["sitecol"]
    chances = store["hcurves-stats" if "hcurves-stats" in store else "hcurves-rlzs"][:, 0]
    levels = {f"levels {name}": own for name, own in job.imtls.items()}
    found = {f"chances {name}": chances[:, k] for k, name in enumerate(job.imtls)}
    np.savez(
        answer, lon=sites.lons, lat=sites.lats, years=job.investigation_time, **levels, **found
    )


def refined(sources, parameters):
    """A copy of the sources in which no geometry has a mesh of its own that is wider."""
    tree = Path(parameters["inputs"]["source_model_logic_tree"])
    copy = shutil.copytree(sources, Path(tempfile.mkdtemp(dir=home.name), "sources"))
    own = {"spacing": "rupture_mesh_spacing", "discretization": "area_source_discretization"}

    def finer(found):
        return f'{found[1]}="{min(float(found[2]), float(parameters[own[found[1]]]))}"'

    for file in copy.rglob("*.xml"):
        file.write_text(re.sub(r'\b(spacing|discretization)="([\d.]+)"', finer, file.read_text()))
    return str(next(copy.rglob(tree.name)))


def tables(task, answer):
    """As a user would, for the job's own periods."""
    script = runpy.run_path(task["script"])
    with answer.open("w") as log, contextlib.redirect_stderr(log):
        script["main"](["--list", task["list"], "--periods", "0"])


for task in json.loads(str(work["tasks"])):
    answer = Path(task["answer"])
    if not (child := os.fork()):
        resource.setrlimit(resource.RLIMIT_CPU, (task["seconds"], task["seconds"]))
        try:
            (curves if "job" in task else tables)(task, answer)
        except BaseException as error:
            answer.with_suffix(".txt").write_text(f"{type(error).__name__}: {error}"[:200])
        os._exit(0)
    if os.waitpid(child, 0)[1]:
        answer.with_suffix(".txt").write_text(f"needs more than {task['seconds']} CPU s")
np.savez(sys.argv[2])

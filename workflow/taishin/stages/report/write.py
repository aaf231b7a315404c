"""Write the report and the committee's tables."""

import gc
import json
from pathlib import Path

import pandas as pd

from taishin.files.digest import file_digest, value_digest
from taishin.hazard.sites import read_sites
from taishin.inputs.sources import written_sources
from taishin.pipeline.folder import STATE
from taishin.pipeline.job import Job
from taishin.report.figure_store import FigureStore
from taishin.report.fonts import JAPANESE_FONT
from taishin.report.publish import publish
from taishin.report.results import Results
from taishin.study.schema import Study


def load_results(study: Study, folder: Path) -> Results:
    """The results of a study that has been run into `folder`, as its manifest lists them."""
    sites = read_sites(study.sites)
    columns = {"site": sites.names, "lon": sites.lon, "lat": sites.lat, "vs30_mps": sites.vs30_mps}
    manifest = json.loads((folder / "manifest.json").read_bytes())
    return Results(folder, study, manifest, pd.DataFrame(columns), written_sources(study))


def run(job: Job) -> None:
    """Replace the folder `report` once the new one is whole."""
    # Figures are webs of small objects, and the usual frequent sweeps take a tenth of the job.
    gc.set_threshold(1_000_000)
    bundled = {name: digest for name, digest in job.digests.items() if name.startswith("taishin:")}
    code = value_digest([job.digests["code"], bundled, file_digest(JAPANESE_FONT)])
    store = FigureStore(Path(STATE, "kept", "figures"), code)
    with job.publishing("report") as draft:
        publish(load_results(job.study, Path()), draft, job.threads, store)

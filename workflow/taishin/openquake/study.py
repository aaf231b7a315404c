"""The files of a study that gives a job's mean hazard."""

import json
import os
import re
import textwrap
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import yaml
from pydantic import ValidationError

from taishin.files.companions import companions
from taishin.files.text import read_bytes
from taishin.openquake.job import Job
from taishin.openquake.models import job_models
from taishin.openquake.sites import job_sites
from taishin.seismicity.nrml.differences import DIFFERENCES
from taishin.seismicity.nrml.read import NrmlOptions, open_models, read_nrml
from taishin.study.schema import Study

SCRIPT, LIST = "models/export_models.py", "models/models.json"
_MEASURE = re.compile(r"PGA|SA\((\d*\.?\d*)\)")
# The magnitudes for which a single distance holds in OpenQuake.
_MAGNITUDES = (2.5, 10.2)


@dataclass(frozen=True)
class Converted:
    """Contents by path within the study's folder, and what was not carried over."""

    files: dict[str, bytes]
    not_carried: list[str]


def convert_job(path: Path) -> Converted:
    """Raises, naming the cause, where the study's hazard would not be the job's."""
    job = Job(path)
    about = job.text("description", "")
    if (mode := job.text("calculation_mode", "classical")) != "classical":
        job.remarks.append(f"calculation_mode = {mode}: only the job's classical hazard is carried")
    (sites, fixed), hazard = job_sites(job), _curves(job)
    top = job.file(
        "source_model_file" if "source_model_file" in job else "source_model_logic_tree_file"
    )
    regions = list(dict.fromkeys(entry.region for entry in open_models(top)[1]))
    models = job_models(job, regions, hazard["periods_s"], sites["vs30_mps"].min())
    options = NrmlOptions(
        job.number("width_of_mfd_bin"), job.number("investigation_time"), models.tectonics
    )
    notes = read_nrml(top, options)[0].notes
    job.remarks += [note.text.en for note in notes if note.code in DIFFERENCES]
    if not job.flag("use_rates"):
        job.remarks.append(
            "use_rates = false: taishin averages the branches' rates and not their probabilities, "
            "which differs where a probability in the investigation time is above about 0.1"
        )
    reaches = {region: _reach(job, region) for region in regions}
    hazard["max_distance_km"] = max(km for reach in reaches.values() for _, km in reach)
    hazard["models"] = {
        models.tectonics[region]: models.weights[region] for region in reversed(regions)
    }
    hazard["model_tables"] = {name: f"models/{name}.npz" for name in models.tables}
    own: dict[str, dict[str, Any]] = {
        region: {"tectonic": models.tectonics[region]} for region in regions
    }
    for region, settings in own.items():
        alike = [other for other in regions if models.tectonics[other] == settings["tectonic"]]
        if len(alike) > 1:
            settings["models"] = dict(models.weights[region])
        if reaches[region] != [[mag, hazard["max_distance_km"]] for mag in _MAGNITUDES]:
            settings["max_distance_km"] = reaches[region]
    copied = [Path(os.path.normpath(file.absolute())) for file in (top, *companions(top))]
    home = os.path.commonpath([file.parent for file in copied])
    files = {f"sources/{file.relative_to(home).as_posix()}": read_bytes(file) for file in copied}
    nrml = {
        "magnitude_bin": options.magnitude_bin,
        "investigation_time_yr": options.investigation_time_yr,
    }
    study = {"sites": "sites.csv", "sources": next(iter(files)), "nrml": nrml | {"regions": own}}
    study["hazard"] = {key: value for key, value in hazard.items() if value != {}}
    _check(job, study)
    if models.tables:
        folder = (
            job.file("gsim_logic_tree_file").parent
            if "gsim_logic_tree_file" in job
            else path.parent
        )
        listed = {"models": models.tables, "needed_s": hazard["periods_s"], "fixed": fixed}
        listed["vs30_mps"] = [float(sites["vs30_mps"].min()), float(sites["vs30_mps"].max())]
        listed |= {
            "geometric_mean": job.flag("horiz_comp_to_geom_mean"),
            "folder": str(folder.resolve()),
        }
        files[LIST] = json.dumps(listed, indent=1).encode()
        files[SCRIPT] = Path(__file__).with_name("export_models.py").read_bytes()
    not_carried = list(job.not_carried())
    files["sites.csv"] = sites.to_csv(index=False, lineterminator="\n").encode()
    files["study.yaml"] = _text(f"{path.name}: {about}".rstrip(": "), study, not_carried).encode()
    return Converted(files, not_carried)


def _curves(job: Job) -> dict[str, Any]:
    """One list of levels serves all periods, so it is the union of the job's."""
    key = next((k for k in ("intensity_measure_types_and_levels", "iml_disagg") if k in job), None)
    measures = job.value(key := key or "intensity_measure_types_and_levels")
    try:
        kept = {found: measures[name] for name in measures if (found := _MEASURE.fullmatch(name))}
        periods = sorted({float(found[1] or 0) for found in kept})
        levels = {
            float(x)
            for own in kept.values()
            for x in (own if isinstance(own, list | tuple) else [own])
        }
    except (TypeError, ValueError) as error:
        raise job.error(key, "must give each measure a list of levels") from error
    others = ", ".join(name for name in measures if not _MEASURE.fullmatch(name))
    if not kept:
        raise job.error(key, f"has only {others}, and taishin computes PGA and SA")
    if others:
        job.remarks.append(f"{others}: taishin computes PGA and SA only")
    hazard = {
        "periods_s": periods,
        "levels_g": sorted(levels),
        "truncation_sigma": job.number("truncation_level"),
    }
    if poes := [poe for poe in job.numbers("poes") if 0 < poe < 1] if "poes" in job else []:
        hazard["lifetimes_yr"] = [job.number("investigation_time")]
        hazard["non_exceedance"] = sorted({round(1 - poe, 12) for poe in poes})
    for name in ("quantiles", "quantile_hazard_curves"):
        if name in job and (inner := {q for q in job.numbers(name) if 0 < q < 1}):
            hazard["fractiles"] = {"fractions": sorted(inner)}
    return hazard | {"map": {"enabled": False}}


def _reach(job: Job, region: str) -> list[list[float]]:
    """Magnitudes and distances, which start at any `minimum_magnitude`."""
    key = "maximum_distance"
    given = _for_region(job, key, region)
    try:
        pairs = given if isinstance(given, list) else [(mag, given) for mag in _MAGNITUDES]
        reach = [[float(mag), float(km)] for mag, km in pairs]
        key = "minimum_magnitude"
        least = float(_for_region(job, key, region) or 0) if key in job else 0
    except (TypeError, ValueError) as error:
        raise job.error(key, f"has no usable value for {region!r}") from error
    if not reach or least >= reach[-1][0]:
        raise job.error(key, f"leaves no magnitude for {region!r}")
    if least > reach[0][0]:
        start = float(np.interp(least, *np.transpose(reach)))
        reach = [[least, start], *(pair for pair in reach if pair[0] > least)]
    return reach


def _for_region(job: Job, key: str, region: str) -> Any:
    value = job.value(key)
    return value.get(region, value.get("default")) if isinstance(value, dict) else value


def _check(job: Job, study: dict[str, Any]) -> None:
    try:
        Study.model_validate(study)
    except ValidationError as error:
        fault = error.errors()[0]
        place = ".".join(map(str, fault["loc"]))
        raise job.error("", f"gives a study whose {place} is refused: {fault['msg']}") from error


def _text(title: str, study: dict[str, Any], not_carried: list[str]) -> str:
    lines = textwrap.wrap(f"From the OpenQuake job {title}", 96)
    lines += ["Every other key keeps its default; `taishin init` shows them all."]
    lines += ["", "Not carried over:"] * bool(not_carried)
    for remark in not_carried:
        lines += textwrap.wrap(remark, 96, initial_indent="- ", subsequent_indent="  ")
    values = yaml.safe_dump(
        study, sort_keys=False, default_flow_style=None, allow_unicode=True, width=96
    )
    return "".join(f"# {line}".rstrip() + "\n" for line in lines) + values

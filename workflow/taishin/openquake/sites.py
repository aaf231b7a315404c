"""A job's sites in their order, with their ground."""

import csv
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.spatial import KDTree

from taishin.core.errors import InputError
from taishin.core.sphere import unit_vectors
from taishin.core.units import EARTH_RADIUS_KM
from taishin.files.text import read_text
from taishin.openquake.job import Job
from taishin.seismicity.nrml.node import Node

_REFERENCE = {
    "vs30": "reference_vs30_value",
    "z1pt0": "reference_depth_to_1pt0km_per_sec",
    "z1pt4": "reference_depth_to_1pt4km_per_sec",
    "z2pt5": "reference_depth_to_2pt5km_per_sec",
}
_NAMES = ("custom_site_id", "site_id")
_PLACE = ("lon", "lat", "depth")
# OpenQuake warns of a site that lies farther than this from the site model.
_NEAR_KM = 5.0
_WORDS = {"true": "1", "false": "0", "measured": "1", "inferred": "0"}


def job_sites(job: Job) -> tuple[pd.DataFrame, dict[str, float]]:
    """The site file's rows, and the other values of the ground that all sites share."""
    names = job.text("site_model_file", "").split()
    model = (
        pd.concat([_read(job.path.parent / n) for n in names], ignore_index=True) if names else None
    )
    if "sites" in job:
        rows = [job.numbers("sites", site) for site in job.text("sites").strip(", ").split(",")]
        sites = _places([dict(zip(_PLACE, row, strict=False)) for row in rows], job.path)
    elif "sites_csv" in job:
        sites = pd.concat(
            [_read(job.path.parent / n) for n in job.text("sites_csv").split()], ignore_index=True
        )
    elif model is None or "exposure_file" in job:
        raise job.error("sites", "is missing; a region or an exposure cannot give the sites")
    else:
        sites = model
    if model is not None and sites is not model:
        sites = _with_nearest(job, sites, model)
    if "override_vs30" in job:
        sites = _overridden(sites, job.numbers("override_vs30"))
    if "depth" in sites and sites["depth"].fillna(0).any():
        raise job.error("sites", "must all be at the surface, with a depth of 0")
    shared = {name: job.number(key) for name, key in _REFERENCE.items() if key in job}
    shared["vs30measured"] = float(job.text("reference_vs30_type", "inferred") == "measured")
    shared["backarc"] = float(job.flag("reference_backarc"))
    for name in sites.columns.difference([*_PLACE, *_NAMES]):
        shared.pop(name, None)
        values = pd.to_numeric(sites[name], errors="coerce")
        if values.nunique(dropna=False) == 1 and values.notna().all():
            shared[name] = float(values.iloc[0])
    if "vs30" not in sites and "vs30" not in shared:
        job.remarks.append("reference_vs30_value: the job has none, so 760 m/s is assumed")
    vs30_mps = sites["vs30"] if "vs30" in sites else shared.get("vs30", 760.0)
    shared.pop("vs30", None)
    ids = (sites[name] for name in _NAMES if name in sites and sites[name].is_unique)
    # A bare number would read as a result in the report's sentences.
    numbered = [f"site_{place}" for place in range(len(sites))]
    columns = {"site": next(ids, numbered), "lon": sites["lon"], "lat": sites["lat"]}
    return pd.DataFrame(columns | {"vs30_mps": vs30_mps}), shared


def _overridden(sites: pd.DataFrame, values: list[float]) -> pd.DataFrame:
    """One value serves every site. With more, a site whose Vs30 is −999 stands once for each."""
    own = sites["vs30"] if "vs30" in sites else [-999] * len(sites)
    each = [values if len(values) == 1 or vs30 == -999 else [vs30] for vs30 in own]
    return sites.assign(vs30=each).explode("vs30", ignore_index=True).astype({"vs30": float})


def _with_nearest(job: Job, sites: pd.DataFrame, model: pd.DataFrame) -> pd.DataFrame:
    here, there = (unit_vectors(frame["lon"], frame["lat"]) for frame in (sites, model))
    chords, nearest = KDTree(there).query(here)
    if (farthest_km := chords.max() * EARTH_RADIUS_KM) > _NEAR_KM:
        job.remarks.append(
            f"site_model_file: a site takes the ground of a point {farthest_km:.0f} km away"
        )
    ground = model.drop(columns=[*_PLACE, *_NAMES], errors="ignore").iloc[nearest]
    return sites.assign(**{str(name): values.to_numpy() for name, values in ground.items()})


def _read(path: Path) -> pd.DataFrame:
    text = read_text(path)
    if text.lstrip().startswith("<"):
        rows = [dict(site.element.attrib) for site in Node.read(path, "siteModel").children()]
        return _places(
            [{"vs30measured" if k == "vs30Type" else k: v for k, v in r.items()} for r in rows],
            path,
        )
    lines = [[cell.strip() for cell in row] for row in csv.reader(text.splitlines()) if any(row)]
    lines = [line for line in lines if not line[0].startswith("#")]
    headed = bool(lines) and "lon" in map(str.lower, lines[0])
    header = [name.lower() for name in lines.pop(0)] if headed else _PLACE
    if uneven := [line for line in lines if len(line) > len(header)]:
        raise InputError(
            f"the row {','.join(uneven[0])!r} has more values than headings", file=path
        )
    return _places([dict(zip(header, line, strict=False)) for line in lines], path)


def _places(rows: Sequence[Mapping[str, str | float]], path: Path) -> pd.DataFrame:
    frame = pd.DataFrame(rows)
    for name in frame.columns.difference(_NAMES):
        frame[name] = [_WORDS.get(str(value).lower(), value) for value in frame[name]]
    for name in dict.fromkeys(["lon", "lat", *frame.columns.intersection(["vs30", "depth"])]):
        frame[name] = pd.to_numeric(frame[name], errors="coerce") if name in frame else np.nan
        if frame.empty or (name != "depth" and frame[name].isna().any()):
            raise InputError(f"needs a number for the {name} of every site", file=path)
    return frame

"""The chance of each JMA intensity on a grid over Japan's land, as GeoParquet."""

from dataclasses import replace

import numpy as np
import pandas as pd
import shapely

from taishin.core.bundle import COASTLINES
from taishin.core.notes import Note, Text
from taishin.groundmotion.si_midorikawa1999 import BEDROCK_VS30_MPS
from taishin.hazard.grid import bounds_about, grid_points
from taishin.hazard.intensity import INTENSITIES, relation_note, surface_hazard
from taishin.hazard.japan import in_japan
from taishin.hazard.sites import Sites, read_sites
from taishin.inputs.hazard import study_model
from taishin.inputs.maps import EDGES, GEO, POINTS_AT_ONCE, on_points
from taishin.pipeline.job import Job
from taishin.tables.frames import probability_frame
from taishin.tables.intensity import INTENSITY_MAP

_BEDROCK = Text(
    "The map of intensity is for engineering bedrock of 400 m/s everywhere. The national map is "
    "for the surface, and is much higher on soft plains: 200 m/s adds about 0.45 to the intensity.",
    "震度の地図は全域を工学的基盤（400 m/s）としたものである。地表を対象とする全国地震動予測地図"
    "は軟弱な平野でこれよりかなり高い（200 m/s の地盤では計測震度が約 0.45 大きい）。",
)


def run(job: Job) -> None:
    """The grid is computed like any other sites."""
    model, lifetimes, points = study_model(job), job.study.hazard.lifetimes_yr, _points(job)
    frames, notes, relation = [], [], job.study.hazard.intensity_relation
    for start in range(0, len(points), POINTS_AT_ONCE):
        some = points[start : start + POINTS_AT_ONCE]
        found = surface_hazard(model, some, lifetimes, job.threads, relation)
        axes = {"point": np.arange(len(some)), "lifetime_yr": lifetimes}
        frame = probability_frame({**axes, "intensity": list(INTENSITIES)}, found.intensity)
        frames.append(on_points(frame, model, some))
        notes += [Note("assumed", "map_ground", _BEDROCK), EDGES, relation_note(relation)]
        notes += [replace(note, sites=()) for note in found.notes if note.code != "no_source"]
    job.write(INTENSITY_MAP, frames or pd.DataFrame(columns=INTENSITY_MAP.names), notes, GEO)


def _points(job: Job) -> Sites:
    """Within the map's bounds, or else about the sites in Japan: those whose cell holds land."""
    settings, sites = job.study.hazard.map, read_sites(job.study.sites)
    sites = sites[np.flatnonzero(in_japan(sites.lon, sites.lat))]
    if not settings.bounds and not len(sites):
        return sites
    bounds = settings.bounds or bounds_about(sites.lon, sites.lat)
    lon, lat = grid_points(bounds, settings.spacing_deg)
    half = max(np.diff(np.unique(axis)).max(initial=0) for axis in (lon, lat)) / 2
    lon, lat = (axis[in_japan(lon, lat)] for axis in (lon, lat))
    land = shapely.from_geojson(COASTLINES.read_bytes())
    # A site may stand on an island too small for the coastline.
    ground = shapely.STRtree([*shapely.get_parts(land), *shapely.points(sites.lon, sites.lat)])
    cells = shapely.box(lon - half, lat - half, lon + half, lat + half)
    kept = np.unique(ground.query(cells, predicate="intersects")[0])
    return Sites.at(lon[kept], lat[kept], BEDROCK_VS30_MPS)

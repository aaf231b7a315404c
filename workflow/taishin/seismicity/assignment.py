"""Which source each earthquake belongs to, so that none counts twice."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import combinations, compress

import numpy as np
import shapely
from scipy.spatial import KDTree
from shapely.affinity import scale, translate

from taishin.core.arrays import Bools, Floats, Ints
from taishin.core.sphere import unit_vectors
from taishin.core.units import EARTH_RADIUS_KM
from taishin.seismicity.sources import AreaSource, Source

UNASSIGNED = -1

# Assumed errors of a catalogue, within which a fault or a point claims an event.
_REACH_KM = 10.0
_DEPTH_ERROR_KM = 20.0
_MAGNITUDE_ERROR = 0.3
_KM_PER_DEGREE = np.radians(EARTH_RADIUS_KM)
_NO_CLAIM = 4
_SLIVER = 0.01  # of the smaller polygon


@dataclass(frozen=True)
class Events:
    """Main shocks, with times in decimal years. An unknown depth is NaN."""

    year: Floats
    lon: Floats
    lat: Floats
    depth_km: Floats
    mw: Floats

    def __len__(self) -> int:
        return len(self.year)

    def __getitem__(self, chosen: Bools | Ints) -> "Events":
        return Events(**{name: values[chosen] for name, values in vars(self).items()})


def assign_events(events: Events, sources: Sequence[Source]) -> Ints:
    """For each event, the index of its one source, or `UNASSIGNED`.

    Where several could have it, a source whose magnitudes include it comes first, and of those a
    fault or a point. Then the smaller polygon of a tectonic type wins, and then the nearer depth.
    """
    owner = np.full(len(events), UNASSIGNED)
    best_rank = np.full(len(events), _NO_CLAIM)
    best_gap = np.full(len(events), np.inf)
    areas = np.array([s.outline.area * (s.kind == "area") for s in sources])
    types = np.array([source.tectonic for source in sources])
    for index in sorted(_near_any(events, sources), key=lambda i: (areas[i], sources[i].id)):
        source = sources[index]
        inside = np.flatnonzero(covers(_footprint(source), events.lon, events.lat))
        rank, gap = _claim(source, events[inside])
        holder = owner[inside]
        smaller = (types[holder] == source.tectonic) & (areas[holder] < areas[index] * (1 - 1e-9))
        ties = (rank == best_rank[inside]) & (rank < _NO_CLAIM) & ~smaller
        wins = (rank < best_rank[inside]) | (ties & (gap < best_gap[inside]))
        won = inside[wins]
        owner[won], best_rank[won], best_gap[won] = index, rank[wins], gap[wins]
    return owner


def covers(region: shapely.Geometry, lon: Floats, lat: Floats) -> Bools:
    """Which points lie in or on a region, whatever range of longitude either uses."""
    west, south, east, north = region.bounds
    shapely.prepare(region)
    inside = np.zeros(len(lon), dtype=bool)
    nearest = lon - 360 * np.floor((lon - west) / 360)
    for turned in (nearest, nearest + 360):
        near = (turned <= east) & (south <= lat) & (lat <= north)
        inside[near] |= shapely.intersects_xy(region, turned[near], lat[near])
    return inside


def is_covered(sources: Sequence[Source], lon: Floats, lat: Floats) -> Bools:
    """Which points lie on ground that a source `covers`; all of them if none declares any."""
    declared = [covers(source.covers, lon, lat) for source in sources if source.covers]
    return np.logical_or.reduce(declared) if declared else np.ones(len(lon), dtype=bool)


def overlapping_pairs(sources: Sequence[Source]) -> list[tuple[str, str]]:
    """Polygons that share ground, depths and magnitudes, where at least one is to be fitted."""
    polygons = [s for s in sources if isinstance(s, AreaSource) and s.kind == "area"]
    if all(source.magnitudes.is_known for source in polygons):
        return []
    return [(a.id, b.id) for a, b in combinations(polygons, 2) if _compete(a, b)]


def _compete(a: AreaSource, b: AreaSource) -> bool:
    ranges = [
        (a.catalog_depths_km, b.catalog_depths_km),
        ((a.magnitudes.m_min, a.magnitudes.m_max), (b.magnitudes.m_min, b.magnitudes.m_max)),
    ]
    if a.magnitudes.is_known and b.magnitudes.is_known:
        return False
    if any(min(one[1], other[1]) <= max(one[0], other[0]) for one, other in ranges):
        return False
    turns = round((a.geometry.bounds[0] - b.geometry.bounds[0]) / 360)
    shared = a.geometry.intersection(translate(b.geometry, 360 * turns) if turns else b.geometry)
    return shared.area > _SLIVER * min(a.geometry.area, b.geometry.area)


def _near_any(events: Events, sources: Sequence[Source]) -> list[int]:
    """The places of the sources, without the points that are far from every event."""
    points = [index for index, source in enumerate(sources) if source.kind == "point"]
    places = unit_vectors(*shapely.get_coordinates([sources[index].outline for index in points]).T)
    away = KDTree(unit_vectors(events.lon, events.lat)).query(places)[0] if points else []
    far = set(compress(points, np.multiply(away, EARTH_RADIUS_KM) > 1.1 * _REACH_KM))
    return [index for index in range(len(sources)) if index not in far]


def _footprint(source: Source) -> shapely.Geometry:
    if source.kind == "area":
        return source.outline
    squeeze = max(np.cos(np.radians(source.outline.centroid.y)), 0.01)
    widened = scale(source.outline, squeeze, origin=(0, 0)).buffer(_REACH_KM / _KM_PER_DEGREE)
    return scale(widened, 1 / squeeze, origin=(0, 0))


def _claim(source: Source, events: Events) -> tuple[Ints, Floats]:
    """The rank of the source's claim on each event, 0 being the best, and its distance in depth."""
    shallow, deep = source.depth_span_km
    top, bottom = shallow - _DEPTH_ERROR_KM, deep + _DEPTH_ERROR_KM
    if isinstance(source, AreaSource):
        top, bottom = source.catalog_depths_km
    magnitudes = source.magnitudes
    beyond = np.maximum(magnitudes.m_min - events.mw, events.mw - magnitudes.m_max) - 1e-6
    if source.kind in ("area", "grid"):
        rank = np.where(beyond <= 0, 1, 3)
    else:
        rank = np.select([beyond <= 0, beyond <= _MAGNITUDE_ERROR], [0, 2], _NO_CLAIM)
    # An event of unknown depth is in every range, and goes to the shallowest source.
    depth = np.maximum(events.depth_km, 0)
    rank[(depth < top) | (depth >= bottom)] = _NO_CLAIM
    depth = np.nan_to_num(depth)
    return rank, np.abs(depth - np.clip(depth, shallow, deep))

"""Rectangles or points spread over a polygon, over a grid, or about one epicentre."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely
from scipy import sparse

from taishin.core.arrays import Floats
from taishin.core.sphere import local_frames, offsets_km, straight_km, unit_vectors
from taishin.core.units import EARTH_RADIUS_KM
from taishin.hazard.exposure import (
    METRICS,
    Cells,
    Exposure,
    Outlook,
    Rows,
    distance_nodes,
    without_empty_columns,
)
from taishin.hazard.points import point_shares
from taishin.hazard.rectangles import REACH_MARGIN, View, node_weights
from taishin.hazard.shares import Region
from taishin.hazard.smoothed import SmoothedRegion
from taishin.seismicity.layouts import Points, Rectangle, Spread

# Shares are also split by azimuth where a rupture has a stated strike, unless it is tiny.
_SECTORS, _GRID_SECTORS, _TINY_KM = 48, 72, 3.0
# Fewer directions serve to average over a rupture that is this short.
_SHORT_KM = 12.0
_SITES_AT_ONCE = 200
_MOST_EDGES = 40


def spread_exposures(layout: Spread, outlook: Outlook) -> Iterator[dict[str, Exposure]]:
    """The exposure for each measure of distance; nothing if the sites are out of reach."""
    ruptures, where, lon, lat = layout.rectangles, layout.epicentres, outlook.lon, outlook.lat
    reach_km, refinement = outlook.farthest_km, outlook.refinement
    extent_km = reach_km + max(rupture.radius_km for rupture in ruptures)
    rows: Rows = "rings" if ruptures[0].strike_deg is None else "sectors"
    if isinstance(where, shapely.Point):
        refinement, rows = 4 * refinement, "sites"
        shares, views = _point_rows(where, ruptures, lon, lat, extent_km)
    elif isinstance(where, Points):
        shares, views = _grid_rows(where, ruptures, lon, lat, _rings(ruptures, outlook, extent_km))
    else:
        region = SmoothedRegion(where, layout.density) if layout.density else Region(where)
        shares, views = _area_rows(region, ruptures, lon, lat, _rings(ruptures, outlook, extent_km))
    if not shares.nnz:
        return
    if rows != "sites" and extent_km == reach_km:
        yield _point_ruptures(shares, ruptures, views, outlook)
        return
    deepest_km = max(rupture.depth_km + rupture.down_km for rupture in ruptures)
    nodes = distance_nodes(1.01 * extent_km + deepest_km + 10, refinement, reach_km)
    yield _binned(shares, ruptures, views, nodes, outlook, rows)


def _rings(ruptures: Sequence[Rectangle], outlook: Outlook, extent_km: float) -> Floats:
    """Epicentral distances, with a close pair wherever short ruptures end abruptly."""
    nodes = distance_nodes(extent_km, outlook.refinement, outlook.farthest_km)
    below = outlook.cut == "rrup_km"
    ends = {(outlook.reach_km[r.bin], r.depth_km * below) for r in ruptures}
    reach, depth = np.array(sorted(ends)).T
    edges = reach[reach > 0]
    if below:  # The inverse of `straight_km`.
        half = (reach**2 - depth**2) / (4 * EARTH_RADIUS_KM * (EARTH_RADIUS_KM - depth))
        edges = 2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(half[reach > depth]))
    edges = edges[edges < extent_km] if len(edges) <= _MOST_EDGES else edges[:0]
    return np.union1d(nodes, np.r_[edges, edges + 1e-3])


def _is_directed(rupture: Rectangle) -> bool:
    """Whether a site's direction from it matters to an area source."""
    return rupture.strike_deg is not None and rupture.length_km > _TINY_KM


def _all_round(count: int) -> Floats:
    return (np.arange(count) + 0.5) * 2 * np.pi / count


def _half_round(rupture: Rectangle, count: int) -> Floats:
    """Azimuths on one side of the rupture's axis of symmetry, which runs down its dip."""
    count = 1 if not rupture.length_km else count if rupture.length_km > _SHORT_KM else count // 3
    return _all_round(count) / 2 + math.radians((rupture.strike_deg or 0) + 90)


def _point_rows(
    point: shapely.Point, ruptures: Sequence[Rectangle], lon: Floats, lat: Floats, extent_km: float
) -> tuple[sparse.csr_array, list[View]]:
    """One row for each site within reach."""
    east, north = offsets_km(local_frames(point.x, point.y), unit_vectors(lon, lat))
    near = np.flatnonzero(np.hypot(east, north) <= extent_km)
    rows, epicentral = np.arange(len(near)), np.hypot(east, north)[near]
    azimuth = np.arctan2(east, north)[near, None]
    views = [
        View(rows, epicentral, _half_round(rupture, 90) if rupture.strike_deg is None else azimuth)
        for rupture in ruptures
    ]
    return sparse.csr_array((np.ones(len(near)), (near, rows)), (len(lon), len(near))), views


def _area_rows(
    region: Region, ruptures: Sequence[Rectangle], lon: Floats, lat: Floats, nodes_km: Floats
) -> tuple[sparse.csr_array, list[View]]:
    """A row for each epicentral distance; then, if needed, one for each sector and distance."""
    directed = any(_is_directed(rupture) for rupture in ruptures)
    near = np.flatnonzero(region.may_reach(lon, lat, nodes_km[-1]))
    if not len(near):
        return sparse.csr_array((len(lon), 0)), []
    blocks = []
    for sites in np.split(near, range(_SITES_AT_ONCE, len(near), _SITES_AT_ONCE)):
        block = region.node_shares(lon[sites], lat[sites], nodes_km, _SECTORS if directed else 1)
        if directed:
            block = np.concatenate([block.sum(axis=1, keepdims=True), block], axis=1)
        blocks.append(_sparse(block.reshape(len(sites), -1)))
    stacked = sparse.vstack(blocks, format="csr")
    starts = stacked.indptr[np.searchsorted(near, np.arange(len(lon) + 1))]
    shape = (len(lon), stacked.shape[1])
    shares, used = without_empty_columns(
        sparse.csr_array((stacked.data, stacked.indices, starts), shape)
    )
    sector, node = np.divmod(used, len(nodes_km))
    rings, sectors = np.flatnonzero(sector == 0), np.flatnonzero(sector > 0)
    # Sectors are seen from the site. From the epicentre the site lies opposite, but for the turn
    # of the meridians between the two.
    out = _all_round(_SECTORS)[sector[sectors] - 1, None]
    latitude = math.radians(min(max(region.polygon.centroid.y, -80), 80))
    turn = nodes_km[node[sectors], None] / EARTH_RADIUS_KM * math.tan(latitude) * np.sin(out)
    by_sector = View(sectors, nodes_km[node[sectors]], out + turn + np.pi)
    views = [
        by_sector
        if _is_directed(rupture)
        else View(rings, nodes_km[node[rings]], _half_round(rupture, 24))
        for rupture in ruptures
    ]
    return shares, views


def _sparse(dense: Floats) -> sparse.csr_array:
    """SciPy's own conversion goes by way of coordinates, and takes several times as long."""
    places = np.flatnonzero(dense != 0)
    starts = np.searchsorted(places, np.arange(len(dense) + 1) * dense.shape[1])
    return sparse.csr_array((dense.ravel()[places], places % dense.shape[1], starts), dense.shape)


def _grid_rows(
    points: Points, ruptures: Sequence[Rectangle], lon: Floats, lat: Floats, nodes_km: Floats
) -> tuple[sparse.csr_array, list[View]]:
    """A row for each group, epicentral distance and, if the ruptures have a strike, direction."""
    directed = any(r.strike_deg is not None and r.length_km for r in ruptures)
    sectors = _GRID_SECTORS if directed else 1
    shares, used = without_empty_columns(point_shares(points, lon, lat, nodes_km, sectors))
    group, sector, node = np.unravel_index(used, (points.weights.shape[1], sectors, len(nodes_km)))
    views = []
    for rupture in ruptures:
        rows = np.arange(*np.searchsorted(group, [rupture.group, rupture.group + 1]))
        azimuths = 2 * np.pi * sector[rows, None] / sectors
        if rupture.strike_deg is None:
            azimuths = _half_round(rupture, 24)
        views.append(View(rows, nodes_km[node[rows]], azimuths))
    return shares, views


def _point_ruptures(
    shares: sparse.csr_array, ruptures: Sequence[Rectangle], views: list[View], outlook: Outlook
) -> dict[str, Exposure]:
    """Each rupture at each row's distance is a cell of its own."""
    each = np.repeat(np.arange(len(views)), [len(view.rows) for view in views])
    cells = _cells(ruptures, outlook, np.zeros((len(ruptures), 1)))[each]
    ground_km = np.concatenate([view.epicentral_km for view in views])
    slant_km = straight_km(ground_km, cells.depth_km)
    distances = dict(zip(METRICS, (slant_km, ground_km) * 2, strict=True))
    counts = distances[outlook.cut] <= REACH_MARGIN * outlook.reach_km[cells.bin]
    chances = np.array([rupture.weight for rupture in ruptures])[each][counts]
    at = np.concatenate([view.rows for view in views])[counts], np.flatnonzero(counts)
    weights, moments = (
        sparse.csr_array((chances * factor, at), (shares.shape[1], len(cells)))
        for factor in (1, distances["rrup_km"][counts])
    )
    return {
        name: Exposure(
            shares, weights, moments, replace(cells, distance_km=distances[name]), "rings"
        )
        for name in outlook.metrics
    }


def _binned(
    shares: sparse.csr_array,
    ruptures: Sequence[Rectangle],
    views: list[View],
    nodes_km: Floats,
    outlook: Outlook,
    rows: Rows,
) -> dict[str, Exposure]:
    """Each rupture at each of some distances is a cell."""
    cells = _cells(ruptures, outlook, np.tile(nodes_km, (len(ruptures), 1)))
    return {
        metric: Exposure(
            shares,
            *node_weights(ruptures, views, nodes_km, outlook, metric, shares.shape[1]),
            cells,
            rows,
        )
        for metric in outlook.metrics
    }


def _cells(ruptures: Sequence[Rectangle], outlook: Outlook, distances_km: Floats) -> Cells:
    bins, depth, rake = (
        np.array([getattr(rupture, name) for rupture in ruptures])
        for name in ("bin", "depth_km", "rake_deg")
    )
    return Cells.at_distances(bins, outlook.magnitudes[bins], depth, rake, distances_km)

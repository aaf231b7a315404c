"""Faults of one dip, with whole or floating ruptures.

The fault is laid out in the azimuthal equidistant plane of each site, with depth as the third
axis, as a chain of parallelograms. The nearest point is found there, and the distance to it is
then the straight line through the sphere.
"""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np
from numba import njit
from scipy import sparse

from taishin.core.arrays import Floats, Ints
from taishin.core.sphere import local_frames, offsets_km, unit_vectors
from taishin.core.units import EARTH_RADIUS_KM
from taishin.hazard.exposure import METRICS, Cells, Exposure, Outlook, Rows, distance_nodes
from taishin.seismicity.layouts import BAND_KM, Sliding

_SEGMENT_KM = 100.0
_VALUES_AT_ONCE = 1_000_000


def sliding_exposures(fault: Sliding, outlook: Outlook) -> Iterator[dict[str, Exposure]]:
    """The exposure for each measure of distance; nothing if the sites are out of reach."""
    (corners, along_km), lon, lat = _corners(fault), outlook.lon, outlook.lat
    reach_km, refinement = outlook.farthest_km, outlook.refinement
    plan = np.stack(offsets_km(local_frames(lon, lat)[:, None, None], corners), axis=-1)
    slack_km = fault.width_km + np.diff(along_km).max()
    near = np.flatnonzero(np.linalg.norm(plan, axis=-1).min(axis=(1, 2)) <= reach_km + slack_km)
    if not len(near):
        return
    bins, bands = map(np.array, zip(*_bands(fault, outlook.reach_km, along_km[-1]), strict=True))
    farthest_km = reach_km + along_km[-1] + fault.width_km + fault.bottom_km
    nodes = distance_nodes(farthest_km, refinement * (1 if fault.sizes_km else 4), reach_km)
    centre = (bands[:, 2] + bands[:, 3] + bands[:, 1]) / 2
    depths = fault.top_km + centre * (fault.bottom_km - fault.top_km)
    cells = Cells.at_distances(
        bins,
        outlook.magnitudes[bins],
        depths,
        np.full(len(bins), fault.rake_deg),
        np.tile(nodes, (len(bins), 1)),
    )
    own = np.arange(len(near)), np.searchsorted(near, np.arange(len(lon) + 1))
    shares = sparse.csr_array((np.ones(len(near)), *own), (len(lon), len(near)))
    sizes = (fault.top_km, fault.bottom_km, fault.width_km, refinement)
    cut = METRICS.index(outlook.cut)
    rows: Rows = "slides" if fault.sizes_km else "sites"
    at_once = max(1, _VALUES_AT_ONCE // len(cells))
    exposures = {}
    for metric in outlook.metrics:
        parts = [
            _float_ruptures(
                plan[sites], along_km, bands, nodes, METRICS.index(metric), cut, *map(float, sizes)
            )
            for sites in np.split(near, range(at_once, len(near), at_once))
        ]
        counts, cell, weight, moment = map(np.concatenate, zip(*parts, strict=True))
        starts, shape = np.r_[0, np.cumsum(counts)], (len(near), len(cells))
        weights, moments = (sparse.csr_array((v, cell, starts), shape) for v in (weight, moment))
        exposures[metric] = Exposure(shares, weights, moments, cells, rows)
    yield exposures


def _corners(fault: Sliding) -> tuple[Floats, Floats]:
    """Vectors [vertex, upper/lower edge] at most a segment apart, and their place along strike."""
    given = unit_vectors(fault.edges[..., 0], fault.edges[..., 1])
    corners = [given[0]]
    for start, end in pairwise(given):
        pieces = math.ceil(EARTH_RADIUS_KM * np.linalg.norm(end[0] - start[0]) / _SEGMENT_KM)
        corners += [start + (end - start) * (piece + 1) / pieces for piece in range(pieces)]
    vectors = np.array(corners)
    vectors /= np.linalg.norm(vectors, axis=-1, keepdims=True)
    chords = np.linalg.norm(np.diff(vectors[:, 0], axis=0), axis=-1)
    return vectors, np.r_[0, np.cumsum(2 * EARTH_RADIUS_KM * np.arcsin(chords / 2))]


def _bands(
    fault: Sliding, reach_km: Floats, length_km: float
) -> Iterator[tuple[int, tuple[float, ...]]]:
    """A magnitude's bin, with length (km), width, range of the upper edge, probability, and reach.

    Places down the dip are fractions of the fault's width.
    """
    for index, reach in enumerate(reach_km):
        length, width = length_km, 1.0
        if fault.sizes_km:
            free, wide = (float(sizes[index]) for sizes in fault.sizes_km)
            length = min(free, length_km)
            width = min(free * wide / length / fault.width_km, 1.0)  # Keep the area if it fits.
        count = max(1, math.ceil((1 - width) * (fault.bottom_km - fault.top_km) / BAND_KM))
        step = (1 - width) / count
        for band in range(count):
            yield index, (length, width, band * step, (band + 1) * step, 1 / count, reach)


@njit(cache=True, nogil=True, error_model="numpy")
def _float_ruptures(
    plan: Floats,
    along_km: Floats,
    bands: Floats,
    nodes_km: Floats,
    metric: int,
    cut: int,
    top_km: float,
    bottom_km: float,
    width_km: float,
    refinement: float,
) -> tuple[Ints, Ints, Floats, Floats]:
    """Entries per site, and their cells, weights and moments, from plan[site, vertex, edge, xy]."""
    size, total_km, drop_km = len(nodes_km), along_km[-1], bottom_km - top_km
    counts = np.zeros(len(plan), np.int64)
    cells = np.empty(len(plan) * len(bands) * size, np.int64)
    weights, moments = np.empty(len(cells)), np.empty(len(cells))
    sums = np.zeros((size, 2))
    filled = node = 0
    for site in range(len(plan)):
        fault = plan[site]
        closest = _nearest(fault, along_km, 0.0, total_km, 0.0, 1.0, top_km, drop_km)
        # Positions are as dense as shaking varies: 4 % of (r + 10 km) apart.
        step_km = 0.04 * (closest + 10) / refinement
        for band in range(len(bands)):
            length, width, first = bands[band, 0], bands[band, 1], bands[band, 2]
            slide, sink, reach_km = total_km - length, bands[band, 3] - first, bands[band, 5]
            if closest > reach_km + (0 if cut == 0 else bottom_km + 0.1 * reach_km):
                continue
            across = max(1, math.ceil(slide / step_km))
            down = max(1, math.ceil(sink * width_km / step_km))
            share = bands[band, 4] / (across * down)
            low, high = size, 0
            for position in range(across * down):
                s = slide * (position % across + 0.5) / across
                t = first + sink * (position // across + 0.5) / down
                part = (s, s + length, t, t + width, top_km, drop_km)
                rrup = _distance(fault, along_km, part, 0)
                if rrup > 0.9 * reach_km and _distance(fault, along_km, part, cut) > reach_km:
                    continue
                distance = _distance(fault, along_km, part, metric) if metric else rrup
                while node > 0 and nodes_km[node] > distance:
                    node -= 1
                while node < size - 2 and nodes_km[node + 1] <= distance:
                    node += 1
                upper = share * (distance - nodes_km[node]) / (nodes_km[node + 1] - nodes_km[node])
                sums[node, 0] += share - upper
                sums[node, 1] += (share - upper) * rrup
                sums[node + 1, 0] += upper
                sums[node + 1, 1] += upper * rrup
                low, high = min(low, node), max(high, node + 2)
            for used in range(low, high):
                if sums[used, 0] > 0:
                    cells[filled] = band * size + used
                    weights[filled], moments[filled] = sums[used, 0], sums[used, 1]
                    filled += 1
                    counts[site] += 1
                sums[used, 0] = sums[used, 1] = 0.0
    return counts, cells[:filled].copy(), weights[:filled].copy(), moments[:filled].copy()


@njit(cache=True, nogil=True, error_model="numpy", inline="always")
def _distance(fault: Floats, along_km: Floats, part: tuple[float, ...], metric: int) -> float:
    """One of `METRICS`. The hypocentre is at the rupture's centre."""
    start_km, end_km, upper, lower, top_km, drop_km = part
    if metric > 1:
        start_km = end_km = (start_km + end_km) / 2
        upper = lower = (upper + lower) / 2
    deep = 1.0 - metric % 2
    return _nearest(fault, along_km, start_km, end_km, upper, lower, deep * top_km, deep * drop_km)


@njit(cache=True, nogil=True, error_model="numpy")
def _nearest(
    fault: Floats,
    along_km: Floats,
    start_km: float,
    end_km: float,
    upper: float,
    lower: float,
    top_km: float,
    drop_km: float,
) -> float:
    """The distance from the site to part of the fault; with no depths, to the ground above it."""
    best = math.inf
    for k in range(len(along_km) - 1):
        if along_km[k + 1] < start_km or along_km[k] > end_km:
            continue
        length = along_km[k + 1] - along_km[k]
        first, last = max(start_km - along_km[k], 0.0), min(end_km - along_km[k], length)
        # The segment is p + s·a + t·d, with s in km and t a fraction of the width.
        px, py = fault[k, 0, 0], fault[k, 0, 1]
        ax, ay = (fault[k + 1, 0, 0] - px) / length, (fault[k + 1, 0, 1] - py) / length
        dx = (fault[k, 1, 0] - px + fault[k + 1, 1, 0] - fault[k + 1, 0, 0]) / 2
        dy = (fault[k, 1, 1] - py + fault[k + 1, 1, 1] - fault[k + 1, 0, 1]) / 2
        aa, ad, dd = ax * ax + ay * ay, ax * dx + ay * dy, dx * dx + dy * dy + drop_km**2 + 1e-12
        pa, pd = px * ax + py * ay, px * dx + py * dy + top_km * drop_km
        # A convex quadratic on a box: clamping s, then t, then s again finds its minimum.
        s = min(max((ad * pd - dd * pa) / (aa * dd - ad * ad), first), last)
        t = min(max(-(pd + s * ad) / dd, upper), lower)
        s = min(max(-(pa + t * ad) / aa, first), last)
        ground2 = (px + s * ax + t * dx) ** 2 + (py + s * ay + t * dy) ** 2
        depth = top_km + t * drop_km
        arc2 = ground2 / EARTH_RADIUS_KM**2
        chord2 = ground2 * (1 - arc2 / 12 + arc2 * arc2 / 360)
        best = min(
            best, depth * depth + chord2 * (1 - depth / EARTH_RADIUS_KM) if drop_km else ground2
        )
    return math.sqrt(best)

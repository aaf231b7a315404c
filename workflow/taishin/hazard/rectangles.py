"""The distances to a rectangle from sites that are given by distance and direction from it."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numba import njit
from numpy.typing import NDArray
from scipy import sparse

from taishin.core.arrays import Bools, Floats, Ints
from taishin.core.sphere import straight_km
from taishin.core.units import EARTH_RADIUS_KM
from taishin.hazard.exposure import Outlook
from taishin.seismicity.layouts import Rectangle

# A rupture at just its reach counts, however the distance is rounded.
REACH_MARGIN = 1 + 1e-9


class View(NamedTuple):
    """The rows that a rupture feeds, and where their sites lie as seen from its epicentre.

    `azimuths_rad` are equally likely: the same few for every row, or [row, 1].
    """

    rows: Ints
    epicentral_km: Floats
    azimuths_rad: Floats


def node_weights(
    ruptures: Sequence[Rectangle],
    views: Sequence[View],
    nodes_km: Floats,
    outlook: Outlook,
    metric: str,
    rows: int,
) -> tuple[sparse.csc_array, sparse.csc_array]:
    """Weights and moments [row, (rupture, node)]. A distance is split between two nodes."""
    offsets: dict[tuple[int, float | None], tuple[Floats, Floats]] = {}
    parts = []
    for r, view in zip(ruptures, views, strict=True):
        if (key := (id(view), r.strike_deg)) not in offsets:
            angle = view.azimuths_rad - math.radians(r.strike_deg or 0)
            away_km = view.epicentral_km[:, None]
            offsets[key] = away_km * np.cos(angle), away_km * np.sin(angle)
        names = {metric, "rrup_km", outlook.cut}
        found = {name: _measure(name, r, view, *offsets[key]) for name in names}
        within = found[outlook.cut] <= REACH_MARGIN * outlook.reach_km[r.bin]
        entries = _split(found[metric], found["rrup_km"], within, nodes_km, float(r.weight))
        parts.append(_by_node(*entries, len(nodes_km), view.rows))
    counts, row, weight, moment = map(np.concatenate, zip(*parts, strict=True))
    starts, size = np.r_[0, np.cumsum(counts)].astype(np.int32), (rows, len(counts))
    weights, moments = (sparse.csc_array((value, row, starts), size) for value in (weight, moment))
    return weights, moments


def _measure(name: str, r: Rectangle, view: View, along_km: Floats, across_km: Floats) -> Floats:
    """Distances [row, azimuth]. The epicentral one stays on its node, or weight would spill."""
    if name in ("rrup_km", "rjb_km"):
        shape = (r.depth_km, math.radians(r.dip_deg), r.length_km, r.up_km, r.down_km)
        return _distances(along_km, across_km, name == "rrup_km", *map(float, shape))
    away_km = view.epicentral_km[:, None].repeat(along_km.shape[1], axis=1)
    return away_km if name == "repi_km" else straight_km(away_km, r.depth_km)


@njit(cache=True, nogil=True, error_model="numpy")
def _distances(
    along_km: Floats,
    across_km: Floats,
    deep: bool,
    depth_km: float,
    dip_rad: float,
    length_km: float,
    up_km: float,
    down_km: float,
) -> Floats:
    """To the rectangle if `deep`, else to the ground above it, from these offsets on its strike."""
    cos, sin = math.cos(dip_rad), math.sin(dip_rad)
    along, across, found = along_km.ravel(), across_km.ravel(), np.empty(along_km.size)
    for k in range(len(found)):
        past_end = max(abs(along[k]) - length_km / 2, 0.0)
        if deep:
            nearest = min(max(across[k] * cos - depth_km * sin, up_km), down_km)
            ground2, depth = (
                past_end**2 + (across[k] - nearest * cos) ** 2,
                depth_km + nearest * sin,
            )
            # As `straight_km`, by the series of the chord: within a metre at 3,000 km.
            arc2 = ground2 * EARTH_RADIUS_KM**-2
            chord2 = ground2 * (1 - arc2 * (1 / 12 - arc2 * (1 / 360 - arc2 * (1 / 20160))))
            found[k] = math.sqrt(depth * depth + chord2 * (1 - depth * (1 / EARTH_RADIUS_KM)))
        else:
            beside = across[k] - min(max(across[k], up_km * cos), down_km * cos)
            found[k] = math.sqrt(past_end**2 + beside**2)
    return found.reshape(along_km.shape)


@njit(cache=True, nogil=True, error_model="numpy")
def _split(
    distances: Floats, rrup: Floats, within: Bools, nodes: Floats, weight: float
) -> tuple[Ints, Ints, Floats, Floats]:
    """Nodes, rows, weights and moments, from equally likely distances[row, azimuth]."""
    rows, places = np.empty(2 * distances.size, np.int64), np.empty(2 * distances.size, np.int64)
    weights, moments = np.empty(len(rows)), np.empty(len(rows))
    sums, share = np.zeros((len(nodes), 2)), weight / distances.shape[1]
    filled = node = 0
    for row in range(len(distances)):
        low, high = len(nodes), 0
        for k in range(distances.shape[1]):
            if within[row, k]:
                while node > 0 and nodes[node] > distances[row, k]:
                    node -= 1
                while node < len(nodes) - 2 and nodes[node + 1] <= distances[row, k]:
                    node += 1
                upper = share * (
                    (distances[row, k] - nodes[node]) / (nodes[node + 1] - nodes[node])
                )
                sums[node, 0] += share - upper
                sums[node, 1] += (share - upper) * rrup[row, k]
                sums[node + 1, 0] += upper
                sums[node + 1, 1] += upper * rrup[row, k]
                low, high = min(low, node), max(high, node + 2)
        for used in range(low, high):
            if sums[used, 0] > 0:
                rows[filled], places[filled] = row, used
                weights[filled], moments[filled] = sums[used, 0], sums[used, 1]
                filled += 1
            sums[used, 0] = sums[used, 1] = 0.0
    return places[:filled], rows[:filled], weights[:filled], moments[:filled]


@njit(cache=True, nogil=True)
def _by_node(
    places: Ints, rows: Ints, weights: Floats, moments: Floats, nodes: int, names: Ints
) -> tuple[Ints, NDArray[np.int32], Floats, Floats]:
    """The count at each node, and the entries in that order, with each row's name."""
    counts, size = np.zeros(nodes, np.int64), len(places)
    for place in places:
        counts[place] += 1
    free = np.cumsum(counts) - counts
    named, own, times = np.empty(size, np.int32), np.empty(size), np.empty(size)
    for k in range(size):
        at = free[places[k]]
        named[at], own[at], times[at] = names[rows[k]], weights[k], moments[k]
        free[places[k]] += 1
    return counts, named, own, times

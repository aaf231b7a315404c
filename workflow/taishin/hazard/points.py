"""The share of a grid's earthquakes at each distance and direction from a site."""

import math

import numpy as np
from numba import njit
from scipy import sparse

from taishin.core.arrays import Floats, Ints
from taishin.core.sphere import local_frames, unit_vectors
from taishin.core.units import EARTH_RADIUS_KM
from taishin.seismicity.layouts import Points

_VALUES_AT_ONCE = 4_000_000


def point_shares(
    points: Points, lon: Floats, lat: Floats, nodes_km: Floats, sectors: int
) -> sparse.csr_array:
    """[site, (group, sector, node)]. A point is split between its nearest nodes and sectors.

    Sector k is the azimuth 2πk/sectors from the epicentre to the site.
    """
    weights, frames = sparse.csr_array(points.weights), local_frames(points.lon, points.lat)
    groups = (weights.indptr.astype(np.int64), weights.indices.astype(np.int64), weights.data)
    shape = (weights.shape[1], sectors, len(nodes_km))
    chords = 2 * np.sin(nodes_km / (2 * EARTH_RADIUS_KM))
    sites, at_once = unit_vectors(lon, lat), max(1, _VALUES_AT_ONCE // math.prod(shape))
    blocks = []
    for some in np.split(sites, range(at_once, len(sites), at_once)):
        shares = np.zeros((len(some), *shape))
        _add_points(some, frames, *groups, chords, shares)
        blocks.append(sparse.csr_array(shares.reshape(len(some), -1)))
    return sparse.vstack(blocks, format="csr")


@njit(cache=True, nogil=True, error_model="numpy")
def _add_points(
    sites: Floats,
    frames: Floats,
    starts: Ints,
    groups: Ints,
    weights: Floats,
    chords: Floats,
    shares: Floats,
) -> None:
    sectors, node = shares.shape[2], 0
    for site in range(len(sites)):
        x, y, z = sites[site, 0], sites[site, 1], sites[site, 2]
        for point in range(len(frames)):
            at = frames[point]
            square = (x - at[2, 0]) ** 2 + (y - at[2, 1]) ** 2 + (z - at[2, 2]) ** 2
            if square >= chords[-1] ** 2:
                continue
            chord, sector, onward = math.sqrt(square), 0, 0.0
            while chords[node] > chord:
                node -= 1
            while node < len(chords) - 2 and chords[node + 1] <= chord:
                node += 1
            outer = (chord - chords[node]) / (chords[node + 1] - chords[node])
            if sectors > 1:
                east, north = (
                    x * at[0, 0] + y * at[0, 1],
                    x * at[1, 0] + y * at[1, 1] + z * at[1, 2],
                )
                place = (math.atan2(east, north) / (2 * math.pi) + 1) * sectors
                sector, onward = int(place), place - int(place)
            for entry in range(starts[point], starts[point + 1]):
                for step in range(min(sectors, 2)):
                    weight = weights[entry] * (onward if step else 1 - onward)
                    k = (sector + step) % sectors
                    shares[site, groups[entry], k, node] += weight * (1 - outer)
                    shares[site, groups[entry], k, node + 1] += weight * outer

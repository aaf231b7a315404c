"""Ruptures on meshes: listed one by one, or floating on a curved surface."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numba import njit
from scipy import sparse

from taishin.core.arrays import Floats, Ints
from taishin.core.sphere import unit_vectors
from taishin.core.units import EARTH_RADIUS_KM
from taishin.hazard.exposure import Cells, Exposure, Outlook, Rows, distance_nodes
from taishin.hazard.windows import least_within, windows
from taishin.seismicity.layouts import BAND_KM, Floating, Listed, Rupture
from taishin.seismicity.surfaces import Surface, cartesian_km, on_sphere

_VALUES_AT_ONCE = 2_000_000
# A site sees a floating rupture on a mesh no wider than this share of (r + 10 km), within a limit.
_MESH_SHARE, _MOST_PATCHES = 0.06, 20_000


@dataclass(frozen=True)
class _Ruptures:
    """Arrays by rupture. `distances` gives [site, rupture], to the ruptures or to their ground."""

    bin: Ints
    weight: Floats
    rake_deg: Floats
    hypocentres: Floats
    distances: Callable[[Floats, bool], Floats]


def listed_exposures(layout: Listed, outlook: Outlook) -> Iterator[dict[str, Exposure]]:
    """The exposure for each measure of distance; nothing if the sites are out of reach."""
    surfaces, listed = layout.surfaces, layout.ruptures
    if not len(near := _near(surfaces, outlook)):
        return
    bins = [range(len(outlook.magnitudes)) if r.bins is None else r.bins for r in listed]
    each = np.repeat(np.arange(len(listed)), [len(own) for own in bins])
    members = np.concatenate([rupture.surfaces for rupture in listed])
    starts = np.cumsum([0, *(len(rupture.surfaces) for rupture in listed[:-1])])

    def distances(sites: Floats, ground: bool) -> Floats:
        apart = np.column_stack([_nearest(s.ground if ground else s, sites) for s in surfaces])
        return np.minimum.reduceat(apart[:, members], starts, axis=1)[:, each]

    ruptures = _Ruptures(
        np.concatenate(bins),
        np.array([rupture.weight for rupture in listed])[each],
        np.array([rupture.rake_deg for rupture in listed], dtype=np.float64)[each],
        np.array([_hypocentre(surfaces, rupture) for rupture in listed])[each],
        distances,
    )
    yield from _exposures(ruptures, near, outlook, 4, "sites")


def floating_exposures(layout: Floating, outlook: Outlook) -> Iterator[dict[str, Exposure]]:
    """Exposures that add up: one for each mesh, the finer for the nearer sites."""
    near = _near([layout.surface], outlook)
    closest_km = _nearest(layout.surface, _positions(outlook, near))
    finest_km = math.sqrt(layout.surface.area_km2 / _MOST_PATCHES)
    wanted_km = 2 ** np.floor(np.log2(_MESH_SHARE * (closest_km + 10) / outlook.refinement))
    spacings_km = np.maximum(wanted_km, finest_km)
    for spacing_km in np.unique(spacings_km):
        surface = layout.surface.resampled(spacing_km)
        bins, weights, corners, hypocentres = windows(layout, surface)

        def distances(
            sites: Floats, ground: bool, s: Surface = surface, c: Ints = corners
        ) -> Floats:
            return least_within(
                _to_patches(cartesian_km((s.ground if ground else s).mesh), sites), c
            )

        rakes = np.full(len(bins), layout.rake_deg)
        ruptures = _Ruptures(bins, weights, rakes, hypocentres, distances)
        yield from _exposures(ruptures, near[spacings_km == spacing_km], outlook, 1, "slides")


def _positions(outlook: Outlook, sites: Ints) -> Floats:
    return EARTH_RADIUS_KM * unit_vectors(outlook.lon[sites], outlook.lat[sites])


def _near(surfaces: Sequence[Surface], outlook: Outlook) -> Ints:
    """The sites that may be within reach, by a circle about all the surfaces."""
    points = np.concatenate([surface.mesh[..., :3].reshape(-1, 3) for surface in surfaces])
    centre = points.mean(axis=0) / np.linalg.norm(points.mean(axis=0))
    radius, away = (
        np.arccos(np.clip(vectors @ centre, -1, 1)) * EARTH_RADIUS_KM
        for vectors in (points, unit_vectors(outlook.lon, outlook.lat))
    )
    return np.flatnonzero(away <= radius.max() + 1.05 * outlook.farthest_km + 1)


def _hypocentre(surfaces: Sequence[Surface], rupture: Rupture) -> Floats:
    if rupture.hypocentre is not None:
        return rupture.hypocentre
    own = [surfaces[place] for place in rupture.surfaces]
    areas = [surface.area_km2 or 1.0 for surface in own]
    return on_sphere(np.average([surface.centre for surface in own], axis=0, weights=areas))


def _exposures(
    ruptures: _Ruptures, near: Ints, outlook: Outlook, finer: int, rows: Rows
) -> Iterator[dict[str, Exposure]]:
    """Ruptures of one bin, rake and band of depth share their cells."""
    depths, weight = ruptures.hypocentres[:, 3], ruptures.weight
    rakes, rake = np.unique(ruptures.rake_deg, return_inverse=True)
    keys = ((depths // BAND_KM).astype(int) * len(rakes) + rake) * len(outlook.magnitudes)
    _, first, kind = np.unique(keys + ruptures.bin, return_index=True, return_inverse=True)
    beyond_km = 2000 if {"rhypo_km", "repi_km"} & set(outlook.metrics) else depths.max() + 300
    farthest_km = outlook.farthest_km
    nodes = distance_nodes(farthest_km + beyond_km, finer * outlook.refinement, farthest_km)
    parts: dict[str, list[tuple[sparse.csr_array, ...]]] = {name: [] for name in outlook.metrics}
    at_once = max(1, _VALUES_AT_ONCE // len(kind))
    for some in np.split(near, range(at_once, len(near), at_once)):
        sites = _positions(outlook, some)
        found = {name: _measure(name, ruptures, sites) for name in outlook.measures}
        site, rupture = np.nonzero(found[outlook.cut] <= outlook.reach_km[ruptures.bin])
        for metric, blocks in parts.items():
            place = np.interp(found[metric][site, rupture], nodes, np.arange(len(nodes)))
            lower = np.minimum(place.astype(np.int64), len(nodes) - 2)
            cell, upper = kind[rupture] * len(nodes) + lower, (place - lower) * weight[rupture]
            share, at = (
                np.r_[weight[rupture] - upper, upper],
                (np.r_[site, site], np.r_[cell, cell + 1]),
            )
            moment = share * np.tile(found["rrup_km"][site, rupture], 2)
            shape = (len(some), len(first) * len(nodes))
            blocks.append(
                tuple(sparse.csr_array((values, at), shape) for values in (share, moment))
            )
    bins, mean_depths = (
        ruptures.bin[first],
        np.bincount(kind, weight * depths) / np.bincount(kind, weight),
    )
    scenarios = (bins, outlook.magnitudes[bins], mean_depths, ruptures.rake_deg[first])
    cells = Cells.at_distances(*scenarios, np.tile(nodes, (len(first), 1)))
    shares = sparse.eye_array(len(outlook.lon), format="csr")[:, near]
    exposures = {}
    for metric, blocks in parts.items():
        weights, moments = (sparse.vstack(column, "csr") for column in zip(*blocks, strict=True))
        exposures[metric] = Exposure(shares, weights, moments, cells, rows)
    yield exposures


def _measure(name: str, ruptures: _Ruptures, sites: Floats) -> Floats:
    if name in ("rrup_km", "rjb_km"):
        return ruptures.distances(sites, name == "rjb_km")
    points = cartesian_km(ruptures.hypocentres * [1, 1, 1, name == "rhypo_km"])
    return np.sqrt(sum((sites[:, [k]] - points[:, k]) ** 2 for k in range(3)))


def _nearest(surface: Surface, sites: Floats) -> Floats:
    xyz = np.ascontiguousarray(cartesian_km(surface.mesh))
    if surface.is_cloud:
        return _to_cloud(np.ascontiguousarray(xyz[0].T), sites)
    return _to_patches(xyz, sites).min(axis=(1, 2))


@njit(cache=True, nogil=True)
def _to_cloud(xyz: Floats, sites: Floats) -> Floats:
    least = np.full(len(sites), np.inf)
    x, y, z = sites[:, 0].copy(), sites[:, 1].copy(), sites[:, 2].copy()
    for point in range(xyz.shape[1]):
        a, b, c = xyz[0, point], xyz[1, point], xyz[2, point]
        for site in range(len(sites)):
            square = (x[site] - a) ** 2 + (y[site] - b) ** 2 + (z[site] - c) ** 2
            least[site] = square if square < least[site] else least[site]
    return np.sqrt(least)


@njit(cache=True, nogil=True, error_model="numpy")
def _to_patches(xyz: Floats, sites: Floats) -> Floats:
    """[site, row, column]: the distance to the nearer of a patch's two triangles."""
    found = np.empty((len(sites), xyz.shape[0] - 1, xyz.shape[1] - 1))
    for row in range(found.shape[1]):
        for column in range(found.shape[2]):
            one, other = xyz[row, column + 1], xyz[row + 1, column]
            for site in range(len(sites)):
                upper = _to_triangle(sites[site], xyz[row, column], one, other)
                lower = _to_triangle(sites[site], xyz[row + 1, column + 1], one, other)
                found[site, row, column] = math.sqrt(max(min(upper, lower), 0.0))
    return found


@njit(cache=True, nogil=True, error_model="numpy", inline="always")
def _to_triangle(site: Floats, corner: Floats, one: Floats, other: Floats) -> float:
    """The square of the distance to corner + s·u + t·v, where s, t and 1 − s − t are positive."""
    uu = uv = vv = pu = pv = pp = 0.0
    for k in range(3):
        u, v, p = one[k] - corner[k], other[k] - corner[k], site[k] - corner[k]
        uu, uv, vv = uu + u * u, uv + u * v, vv + v * v
        pu, pv, pp = pu + p * u, pv + p * v, pp + p * p
    spread = uu * vv - uv * uv
    if spread > 1e-10 * uu * vv:
        s, t = (vv * pu - uv * pv) / spread, (uu * pv - uv * pu) / spread
        if s >= 0 and t >= 0 and s + t <= 1:
            return pp - s * pu - t * pv
    across = _to_edge(pp - 2 * pu + uu, pv - pu - uv + uu, uu - 2 * uv + vv)
    return min(_to_edge(pp, pu, uu), _to_edge(pp, pv, vv), across)


@njit(cache=True, nogil=True, error_model="numpy", inline="always")
def _to_edge(pp: float, pu: float, uu: float) -> float:
    s = min(max(pu / uu, 0.0), 1.0) if uu > 1e-12 else 0.0
    return pp - s * (2 * pu - s * uu)

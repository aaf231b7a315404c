"""Fault surfaces of any shape, as meshes on the sphere."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import ArrayLike

from taishin.core.arrays import Floats
from taishin.core.sphere import SPHERE, unit_vectors
from taishin.core.units import EARTH_RADIUS_KM

# A flat patch this long sags 50 m below the depth of its corners.
_PATCH_KM = 50.0


@dataclass(frozen=True, eq=False)
class Surface:
    """`mesh` [row, column] holds the ground's unit vector and then the depth in km.

    Rows run along the strike, from the top down. A single row is a cloud of points, whose distance
    is that of the nearest.
    """

    mesh: Floats

    @classmethod
    def cloud(cls, points: ArrayLike) -> "Surface":
        """From longitudes, latitudes and depths [point, 3]."""
        return cls(vertices(points)[None])

    @classmethod
    def through(cls, corners: ArrayLike) -> "Surface":
        """From longitudes, latitudes and depths [row, column, 3]."""
        return cls(_subdivided(_subdivided(vertices(corners)).swapaxes(0, 1)).swapaxes(0, 1))

    @classmethod
    def rectangle(
        cls, corner: Sequence[float], length_km: float, width_km: float, strike: float, dip: float
    ) -> "Surface":
        """From the longitude, latitude and depth at which its upper edge starts."""
        lon, lat, top_km = corner
        along = np.array([0, length_km] * 2)
        across = np.repeat([0, width_km * math.cos(math.radians(dip))], 2)
        azimuths = strike + np.degrees(np.arctan2(across, along))
        lons, lats, _ = SPHERE.fwd(
            np.full(4, lon), np.full(4, lat), azimuths, np.hypot(along, across)
        )
        depths = np.repeat([top_km, top_km + width_km * math.sin(math.radians(dip))], 2)
        return cls.through(np.column_stack([lons, lats, depths]).reshape(2, 2, 3))

    @classmethod
    def between(cls, lines: Sequence[Floats], down_dip: bool = False) -> "Surface":
        """Edges along the strike, or profiles `down_dip`, joined at equal shares of length."""
        given = [vertices(line) for line in lines]
        shares = np.unique(np.concatenate([_shares(line) for line in given]).round(9))
        mesh = _subdivided(np.array([_at_shares(line, shares) for line in given]))
        mesh = _subdivided(mesh.swapaxes(0, 1))
        return cls(mesh if down_dip else mesh.swapaxes(0, 1))

    @property
    def is_cloud(self) -> bool:
        """Whether it has points and no patches."""
        return len(self.mesh) == 1

    @cached_property
    def patch_areas_km2(self) -> Floats:
        """[row, column], for each patch between four vertices."""
        xyz = cartesian_km(self.mesh)
        diagonals = xyz[1:, 1:] - xyz[:-1, :-1], xyz[1:, :-1] - xyz[:-1, 1:]
        return np.linalg.norm(np.cross(*diagonals), axis=-1) / 2

    @property
    def area_km2(self) -> float:
        """Zero for a cloud."""
        return float(self.patch_areas_km2.sum())

    @cached_property
    def centre(self) -> Floats:
        """The vertex halfway along the strike and halfway down; the mean of a cloud."""
        if self.is_cloud:
            return on_sphere(self.mesh[0].mean(axis=0))
        half = np.array([0.5])
        return _at_shares(np.concatenate([_at_shares(row, half) for row in self.mesh]), half)[0]

    @cached_property
    def outline(self) -> shapely.Geometry:
        """Its projection on the ground: a line if it is vertical, and a cloud's convex hull."""
        plan = _degrees(self.mesh)
        if self.is_cloud:
            return shapely.convex_hull(shapely.multipoints(plan[0]))
        ring = np.vstack([plan[0], plan[1:, -1], plan[-1, -2::-1], plan[-2::-1, 0]])
        if np.allclose(plan, plan[0], rtol=0, atol=1e-4):
            return shapely.LineString(plan[0])
        return shapely.make_valid(shapely.Polygon(ring), method="structure")

    @cached_property
    def ground(self) -> "Surface":
        """The same surface at depth 0. A cloud becomes a fan of patches over its outline."""
        mesh = self.mesh
        if self.is_cloud:
            ring = vertices(np.pad(shapely.get_coordinates(self.outline), ((0, 0), (0, 1))))
            fan = np.stack([np.broadcast_to(ring[0], (len(ring) + 1, 4)), [*ring, ring[-1]]], 1)
            mesh = _subdivided(_subdivided(fan).swapaxes(0, 1))
        return Surface(mesh * [1, 1, 1, 0])

    @cached_property
    def points_km(self) -> Floats:
        """Positions [point, 3] about 2 km apart all over it, or a cloud's own."""
        return cartesian_km((self if self.is_cloud else self.resampled(2)).mesh).reshape(-1, 3)

    def resampled(self, spacing_km: float) -> "Surface":
        """With rows and columns that are evenly spaced, about `spacing_km` apart."""
        mesh = self.mesh
        for _ in range(2):
            count = max(1, round(steps_km(mesh).sum(axis=1).mean() / spacing_km))
            shares = np.linspace(0, 1, count + 1)
            mesh = np.stack([_at_shares(line, shares) for line in mesh], axis=1)
        return Surface(mesh)


def vertices(points: ArrayLike) -> Floats:
    """Longitude, latitude and depth along a last axis, as a mesh holds them."""
    lon, lat, depth_km = np.moveaxis(np.asarray(points, dtype=np.float64), -1, 0)
    return np.concatenate([unit_vectors(lon, lat), depth_km[..., None]], axis=-1)


def on_sphere(mixed: Floats) -> Floats:
    """Weighted means of vertices, as vertices again."""
    ground = mixed[..., :3] / np.linalg.norm(mixed[..., :3], axis=-1, keepdims=True)
    return np.concatenate([ground, mixed[..., 3:]], axis=-1)


def cartesian_km(mesh: Floats) -> Floats:
    """Vertices as positions from the centre of the earth."""
    return mesh[..., :3] * (EARTH_RADIUS_KM - mesh[..., 3:])


def steps_km(lines: Floats) -> Floats:
    """The lengths between the successive vertices of lines [..., vertex, 4]."""
    return np.linalg.norm(np.diff(cartesian_km(lines), axis=-2), axis=-1)


def _degrees(mesh: Floats) -> Floats:
    """Longitude and latitude, running on across the date line."""
    lon = np.degrees(np.arctan2(mesh[..., 1], mesh[..., 0]))
    lon = lon.flat[0] + (lon - lon.flat[0] + 180) % 360 - 180
    return np.stack([lon, np.degrees(np.arcsin(mesh[..., 2]))], axis=-1)


def _shares(line: Floats) -> Floats:
    along_km = np.r_[0, np.cumsum(steps_km(line))]
    return along_km / along_km[-1] if along_km[-1] else np.linspace(0, 1, len(line))


def _at_shares(line: Floats, shares: Floats) -> Floats:
    own = _shares(line)
    return on_sphere(np.column_stack([np.interp(shares, own, values) for values in line.T]))


def _subdivided(mesh: Floats) -> Floats:
    """With more columns where they lie farther apart than a patch may be long."""
    pieces = np.ceil(steps_km(mesh).max(axis=0) / _PATCH_KM).astype(int).clip(1)
    column = np.repeat(np.arange(len(pieces)), pieces)
    share = np.concatenate([np.arange(count) / count for count in pieces])[:, None]
    inner = on_sphere(mesh[:, column] * (1 - share) + mesh[:, column + 1] * share)
    return np.concatenate([inner, mesh[:, -1:]], axis=1)

"""Distances and directions on a sphere of 6371 km."""

import numpy as np
from numpy.typing import ArrayLike
from pyproj import Geod

from taishin.core.arrays import Floats
from taishin.core.units import EARTH_RADIUS_KM

SPHERE = Geod(a=EARTH_RADIUS_KM, f=0)  # Its distances are in km.


def unit_vectors(lon: ArrayLike, lat: ArrayLike) -> Floats:
    """Points as vectors from the centre of the earth, along a new last axis."""
    lam, phi = np.broadcast_arrays(np.radians(lon), np.radians(lat))
    return np.stack([np.cos(phi) * np.cos(lam), np.cos(phi) * np.sin(lam), np.sin(phi)], axis=-1)


def local_frames(lon: ArrayLike, lat: ArrayLike) -> Floats:
    """The east, north and up vectors of each point, as the rows of a 3 × 3 matrix."""
    up = unit_vectors(lon, lat)
    east = unit_vectors(np.add(lon, 90), np.zeros(up.shape[:-1]))
    return np.stack([east, np.cross(up, east), up], axis=-2)


def offsets_km(frames: Floats, points: Floats) -> tuple[Floats, Floats]:
    """East and north to `points` from the origins of `frames`, true in distance and azimuth."""
    east, north, up = np.moveaxis((frames * points[..., None, :]).sum(axis=-1), -1, 0)
    distance = EARTH_RADIUS_KM * np.arctan2(np.hypot(east, north), up)
    azimuth = np.arctan2(east, north)
    return distance * np.sin(azimuth), distance * np.cos(azimuth)


def straight_km(surface_km: ArrayLike, depth_km: ArrayLike) -> Floats:
    """The straight line to a point at a depth below ground that is `surface_km` away."""
    half_chord = np.sin(np.divide(surface_km, 2 * EARTH_RADIUS_KM))
    radii = EARTH_RADIUS_KM * np.subtract(EARTH_RADIUS_KM, depth_km)
    return np.sqrt(np.square(depth_km) + 4 * radii * half_chord**2)

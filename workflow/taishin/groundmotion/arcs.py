"""Where a site lies across Japan's island arcs, which decides how deep earthquakes shake it.

An AI model drew the lines: great circles through the positions that NIED publishes for the national
maps, as OpenQuake transcribes them. Each runs with the ocean on its right.
"""

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from taishin.core.arrays import Floats
from taishin.core.sphere import local_frames, unit_vectors
from taishin.core.units import EARTH_RADIUS_KM

# The Pacific plate; the Philippine Sea plate from Kanto to Shikoku; and from Kyushu southwards.
Arc = Literal["pacific", "nankai", "ryukyu"]
Line = tuple[tuple[float, float], ...]

NORTH_EAST_FRONT: Line = (
    (141.6, 24.0), (140.2, 31.0), (139.7, 34.1), (138.7, 36.1), (140.1, 37.2), (141.0, 39.3),
    (141.2, 42.6), (145.0, 43.6), (146.9, 44.3), (150.0, 45.9),
)  # fmt: skip
SOUTH_WEST_FRONT: Line = (
    (122.0, 24.5), (124.0, 24.5), (128.3, 27.9), (129.7, 29.5), (130.8, 31.5), (131.6, 33.4),
    (132.0, 34.9), (133.7, 35.3), (134.9, 35.3), (136.9, 36.2), (138.7, 36.2),
)  # fmt: skip
PACIFIC_TRENCH: Line = (
    (143.5, 24.0), (143.0, 29.0), (141.9, 33.8), (142.4, 35.8), (143.25, 36.55), (143.8, 37.7),
    (144.2, 39.2), (144.3, 40.1), (144.65, 41.0), (146.8, 42.0), (153.0, 45.5),
)  # fmt: skip

_BUNGO_CHANNEL = (132.2, 33.25)
_SOUTH_WEST_ENDS_DEG = 136.9
SOUTH_WEST_WIDEST_KM = 75.0


def arc_of(plate: str, lon: float, lat: float) -> Arc | None:
    """The arc of a source on this plate whose centre is here; None without a plate."""
    if plate == "philippine":
        return "ryukyu" if lon < _BUNGO_CHANNEL[0] and lat < _BUNGO_CHANNEL[1] else "nankai"
    return "pacific" if plate else None


def oceanward_km(line: Line, lon: ArrayLike, lat: ArrayLike) -> Floats:
    """The distance from a line, negative on its landward side. Its two ends run on."""
    corners, points = unit_vectors(*np.transpose(line)), unit_vectors(lon, lat)
    starts, ends = corners[:-1], corners[1:]
    right = np.cross(ends, starts)
    right /= np.linalg.norm(right, axis=1, keepdims=True)

    def dot(vectors: Floats) -> Floats:
        return (points[..., None, :] * vectors).sum(axis=-1)

    across = np.arcsin(dot(right))
    # As in OpenQuake, an inner piece keeps its first bearing and reaches a corner by the chord.
    # Either moves a distance by under 0.3 %.
    ahead = np.cross(starts, right)
    compass = local_frames(*np.transpose(line))[:, :2]
    onward = np.einsum("kij,kj,kil->kl", compass[:-1], ahead, compass[1:])
    onward[0] = np.cross(ends[0], right[0])
    before, beyond = dot(ahead) < 0, dot(onward) > 0
    before[..., 0] = beyond[..., -1] = False
    to_corner = np.linalg.norm(points[..., None, :] - corners, axis=-1)
    angles = np.select([before, beyond], [to_corner[..., :-1], to_corner[..., 1:]], np.abs(across))
    outer = [0, -1]
    angles[..., outer] = np.where(
        (before | beyond)[..., outer], 2 * np.arcsin(angles[..., outer] / 2), angles[..., outer]
    )
    nearest = angles.argmin(axis=-1)[..., None]
    return EARTH_RADIUS_KM * np.take_along_axis(np.copysign(angles, across), nearest, -1)[..., 0]


def south_west_km(lon: Floats, lat: Floats, western_only: bool = True) -> Floats:
    """The distance from the south-west front, as far as it counts."""
    distance = np.minimum(oceanward_km(SOUTH_WEST_FRONT, lon, lat), SOUTH_WEST_WIDEST_KM)
    return distance * (lon < _SOUTH_WEST_ENDS_DEG) if western_only else distance

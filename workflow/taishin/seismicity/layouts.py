"""Where the ruptures of each magnitude bin lie: all that the hazard knows of a source's geometry.

Every kind of source gives one of these layouts. A rupture's weight is its probability, given one
earthquake in its bin.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import shapely

from taishin.core.arrays import Floats
from taishin.seismicity.density import Density
from taishin.seismicity.surfaces import Surface

# Ruptures whose hypocentres lie within this depth of each other share one focal depth.
BAND_KM = 3.0


@dataclass(frozen=True)
class Rectangle:
    """A rupture about its hypocentre, from `up_km` to `down_km` along the dip; or a point.

    A strike of None takes every direction alike. `group` is its column of `Points.weights`.
    """

    bin: int
    depth_km: float
    rake_deg: float
    weight: float
    strike_deg: float | None = None
    dip_deg: float = 90.0
    length_km: float = 0.0
    up_km: float = 0.0
    down_km: float = 0.0
    group: int = 0

    @property
    def radius_km(self) -> float:
        """How far it extends from the epicentre."""
        across = max(-self.up_km, self.down_km) * math.cos(math.radians(self.dip_deg))
        return math.hypot(self.length_km / 2, across)


@dataclass(frozen=True)
class Points:
    """Epicentres in degrees. `weights` [point, group] multiply those of each group's rectangles."""

    lon: Floats
    lat: Floats
    weights: Floats


@dataclass(frozen=True)
class Spread:
    """The same rectangles about every epicentre: uniform in a polygon unless it has a `density`."""

    rectangles: Sequence[Rectangle]
    epicentres: shapely.Polygon | shapely.MultiPolygon | shapely.Point | Points
    density: Density | None = None


@dataclass(frozen=True)
class Sliding:
    """Ruptures that take every position alike on a fault of one dip.

    `edges` are the longitudes and latitudes [vertex, upper/lower, 2], and `sizes_km` the length
    and width of each bin's ruptures, or None if they all break the whole fault.
    """

    edges: Floats
    top_km: float
    bottom_km: float
    width_km: float
    rake_deg: float
    sizes_km: tuple[Floats, Floats] | None


class Hypocentre(NamedTuple):
    """A place in a rupture, as shares of its length and width.

    With `depth_km` it is open only to ruptures that span that depth, and lies there unless `down`
    is given.
    """

    weight: float = 1.0
    along: float = 0.5
    down: float | None = 0.5
    depth_km: float | None = None


@dataclass(frozen=True)
class Floating:
    """Ruptures of each bin's length and area that take every position alike on a curved surface."""

    surface: Surface
    rake_deg: float
    lengths_km: Floats
    areas_km2: Floats
    hypocentres: Sequence[Hypocentre]


class Rupture(NamedTuple):
    """An earthquake that breaks the whole of some surfaces, given by their places.

    It stands in each of `bins`, or in all if that is None. `hypocentre` is a vertex as in
    `Surface.mesh`, or None for the centre of the surfaces' area.
    """

    surfaces: tuple[int, ...]
    rake_deg: float = 0.0
    bins: tuple[int, ...] | None = None
    weight: float = 1.0
    hypocentre: Floats | None = None


@dataclass(frozen=True)
class Listed:
    """Ruptures one by one. The distance of each is that of its nearest surface."""

    surfaces: Sequence[Surface]
    ruptures: Sequence[Rupture]


@dataclass(frozen=True)
class Joined:
    """Layouts that each take a run of the bins, and number them from 0."""

    parts: Sequence[tuple[slice, "Layout"]]


Layout = Spread | Sliding | Floating | Listed | Joined

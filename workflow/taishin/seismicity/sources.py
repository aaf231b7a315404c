"""Earthquake sources: where ruptures lie, how large they are and how often they come."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import cycle
from typing import Literal

import numpy as np
import shapely

from taishin.core.arrays import Floats
from taishin.core.notes import Note
from taishin.core.sphere import SPHERE
from taishin.seismicity.density import Density
from taishin.seismicity.layouts import Layout, Rectangle, Sliding, Spread
from taishin.seismicity.magnitudes import Magnitudes
from taishin.seismicity.occurrence import Renewal
from taishin.seismicity.scaling import Scaling
from taishin.seismicity.surfaces import Surface

Tectonic = Literal["crustal", "interface", "slab"]


@dataclass(frozen=True)
class Plane:
    """One orientation of a source's ruptures. A strike of None takes every direction alike."""

    rake_deg: float = 0.0
    dip_deg: float = 90.0
    strike_deg: float | None = None
    weight: float = 1.0


@dataclass(frozen=True)
class History:
    """`count` main shocks of magnitude `mag` or more, known between two decimal years."""

    count: int
    mag: float
    from_yr: float
    to_yr: float


@dataclass(frozen=True)
class Cutoff:
    """How far a source's ruptures count: from the ground above them, or else from themselves.

    `by_magnitude` has magnitudes and distances in km, between which it is linear. They replace the
    model's own distance, and magnitudes beyond them do not count at all.
    """

    to_rupture: bool = False
    by_magnitude: tuple[tuple[float, float], ...] = ()

    def reach_km(self, magnitudes: Floats, usual_km: float) -> Floats:
        """For each magnitude; negative if it does not count."""
        if not self.by_magnitude:
            return np.full(len(magnitudes), float(usual_km))
        mags, km = np.transpose(self.by_magnitude)
        return np.interp(magnitudes.round(6), mags, km, left=-1, right=-1)


@dataclass(frozen=True, kw_only=True)
class Source(ABC):
    """The one form that the hazard takes: `magnitudes` in bins, and a `layout` of their ruptures.

    Without a `renewal` it is a Poisson source. `models` holds ground-motion models and weights that
    replace those of its tectonic type. `evidence` says how firm its given figures are, and
    `caveat` is shown beside the results of the sites inside it. `plate` is the one that subducts,
    for an interface or slab source of Japan. `covers` is ground for which the whole model is
    declared complete. `region` is its own file's name for its type, and `notes` say what its
    reader had to assume.
    """

    id: str
    tectonic: Tectonic
    magnitudes: Magnitudes
    scaling: Scaling = Scaling()  # noqa: RUF009
    renewal: Renewal | None = None
    models: tuple[tuple[str, float], ...] = ()
    plate: Literal["pacific", "philippine", ""] = ""
    name: str = ""
    name_ja: str = ""
    basis: str = ""
    caveat: str = ""
    caveat_ja: str = ""
    evidence: Literal["published", "assumed", "unconfirmed", ""] = ""
    covers: shapely.Geometry | None = None
    region: str = ""
    cutoff: Cutoff = Cutoff()
    notes: tuple[Note, ...] = ()

    @abstractmethod
    def layout(self, magnitudes: Floats) -> Layout:
        """Where the ruptures lie, for bins of these magnitudes."""

    @property
    @abstractmethod
    def outline(self) -> shapely.Geometry:
        """The source on a map."""

    @property
    @abstractmethod
    def depth_span_km(self) -> tuple[float, float]:
        """The least and the greatest depth of its hypocentres."""

    @property
    def kind(self) -> str:
        """`area`, `point`, `grid` or `fault`."""
        return "fault"


@dataclass(frozen=True, kw_only=True)
class AreaSource(Source):
    """Epicentres in a polygon, uniform unless it has a `density`, or all at one point.

    Edges are straight in longitude and latitude, and longitudes may run past ±180°. A `finite`
    rupture has each depth's share `dip_fractions` of its width above its hypocentre, and is then
    moved along the dip to lie between `top_km` and `bottom_km`. Catalogue events count if their
    depth is in `catalog_depths_km`. `smoothing` asks for a density to be fitted to them.
    """

    geometry: shapely.Polygon | shapely.MultiPolygon | shapely.Point
    depths_km: tuple[float, ...]
    depth_weights: tuple[float, ...] = (1.0,)
    planes: tuple[Plane, ...] = (Plane(),)
    rupture: Literal["point", "finite"] = "point"
    top_km: float = 0.0
    bottom_km: float = math.inf
    catalog_depths_km: tuple[float, float] = (0.0, math.inf)
    history: History | None = None
    smoothing: bool = False
    density: Density | None = None
    dip_fractions: tuple[float, ...] = (0.5,)

    @property
    def kind(self) -> str:
        """`area` or `point`."""
        return "point" if isinstance(self.geometry, shapely.Point) else "area"

    @property
    def outline(self) -> shapely.Geometry:
        """The source on a map."""
        return self.geometry

    @property
    def depth_span_km(self) -> tuple[float, float]:
        """The least and the greatest of its depths."""
        return min(self.depths_km), max(self.depths_km)

    def layout(self, magnitudes: Floats) -> Layout:
        """The same rectangles about every epicentre."""
        return Spread(list(self.rectangles(magnitudes)), self.geometry, self.density)

    def rectangles(self, magnitudes: Floats) -> Iterator[Rectangle]:
        """One for each magnitude, depth and plane."""
        depths = list(zip(self.depths_km, self.depth_weights, strict=True))
        for index, mag in enumerate(magnitudes):
            for (depth, depth_weight), above in zip(depths, cycle(self.dip_fractions)):
                for plane in self.planes:
                    point = (index, depth, plane.rake_deg, depth_weight * plane.weight)
                    if self.rupture == "point":
                        yield Rectangle(*point)
                        continue
                    sin = max(math.sin(math.radians(plane.dip_deg)), 1e-9)
                    top, bottom = (self.top_km - depth) / sin, (self.bottom_km - depth) / sin
                    sizes = self.scaling.dimensions_km(mag, plane.rake_deg, bottom - top)
                    length, width = map(float, sizes)
                    up = max(top, min(-above * width, bottom - width))
                    yield Rectangle(*point, plane.strike_deg, plane.dip_deg, length, up, up + width)


@dataclass(frozen=True, kw_only=True)
class FaultSource(Source):
    """A fault whose upper edge lies `top_km` below `trace`.

    It dips to the right of the trace's direction, all of it towards `dip_azimuth_deg`. A `floating`
    rupture takes every position on the fault alike and never overhangs an edge.
    """

    trace: shapely.LineString
    top_km: float
    bottom_km: float
    dip_deg: float = 90.0
    rake_deg: float = 0.0
    rupture: Literal["whole", "floating"] = "floating"

    @property
    def length_km(self) -> float:
        """The length along the trace."""
        return float(SPHERE.line_length(*self.upper_edge.T))

    @property
    def width_km(self) -> float:
        """The width down the dip."""
        return (self.bottom_km - self.top_km) / math.sin(math.radians(self.dip_deg))

    @property
    def dip_azimuth_deg(self) -> float:
        """At right angles to the mean strike, in which each segment counts by its length."""
        return dip_azimuth_deg(self.upper_edge)

    @property
    def upper_edge(self) -> Floats:
        """Longitude and latitude [vertex, 2] of the trace."""
        return shapely.get_coordinates(self.trace)

    @property
    def lower_edge(self) -> Floats:
        """Longitude and latitude [vertex, 2] of the edge at `bottom_km`."""
        return down_dip(self.upper_edge, self.bottom_km - self.top_km, self.dip_deg)

    @property
    def outline(self) -> shapely.Geometry:
        """The fault's projection on the surface; a line if it is vertical."""
        if self.dip_deg == 90:
            return self.trace
        ring = np.vstack([self.upper_edge, self.lower_edge[::-1]])
        return shapely.make_valid(shapely.Polygon(ring), method="structure")

    @property
    def depth_span_km(self) -> tuple[float, float]:
        """From its upper edge to its lower."""
        return self.top_km, self.bottom_km

    def layout(self, magnitudes: Floats) -> Layout:
        """The fault, and the sizes of its ruptures unless they are whole."""
        sizes = self.scaling.dimensions_km(magnitudes, self.rake_deg, self.width_km)
        edges = np.stack([self.upper_edge, self.lower_edge], axis=1)
        layer = (self.top_km, self.bottom_km, self.width_km)
        return Sliding(edges, *layer, self.rake_deg, sizes if self.rupture == "floating" else None)


def fault_surface(trace: Floats, top_km: float, bottom_km: float, dip_deg: float) -> Surface:
    """The surface of a fault whose upper edge lies below longitudes and latitudes [vertex, 2]."""
    edges = (trace, top_km), (down_dip(trace, bottom_km - top_km, dip_deg), bottom_km)
    return Surface.through([np.c_[edge, np.full(len(edge), depth)] for edge, depth in edges])


def dip_azimuth_deg(trace: Floats) -> float:
    """The direction to the right of a trace of longitudes and latitudes [vertex, 2]."""
    forward, backward, lengths = SPHERE.inv(*trace[:-1].T, *trace[1:].T)
    # A great circle turns along its way, so take the mean of its directions at both ends.
    heading = lengths @ (np.exp(1j * np.radians(forward)) - np.exp(1j * np.radians(backward)))
    return float(np.angle(heading, deg=True) + 90) % 360


def down_dip(trace: Floats, depth_km: float, dip_deg: float) -> Floats:
    """A trace moved to where its fault is `depth_km` deeper."""
    azimuth = np.full(len(trace), dip_azimuth_deg(trace))
    offset = np.full(len(trace), depth_km / math.tan(math.radians(dip_deg)))
    lon, lat, _ = SPHERE.fwd(trace[:, 0], trace[:, 1], azimuth, offset)
    return np.column_stack([trace[:, 0] + (lon - trace[:, 0] + 180) % 360 - 180, lat])

"""Sources on surfaces of any shape, and groups of sources that exclude each other."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, pairwise

import numpy as np
import shapely

from taishin.core.arrays import Floats
from taishin.seismicity.layouts import Floating, Hypocentre, Joined, Layout, Listed, Rupture
from taishin.seismicity.sources import Source
from taishin.seismicity.surfaces import Surface


@dataclass(frozen=True, kw_only=True)
class _OnSurfaces(Source):
    surfaces: Sequence[Surface]

    @property
    def depth_span_km(self) -> tuple[float, float]:
        """From its shallowest edge to its deepest."""
        depths = np.concatenate([surface.mesh[..., 3].ravel() for surface in self.surfaces])
        return float(depths.min()), float(depths.max())

    @cached_property
    def outline(self) -> shapely.Geometry:
        """The surfaces' projection on the ground."""
        return shapely.union_all([surface.outline for surface in self.surfaces])


@dataclass(frozen=True, kw_only=True)
class ListedSource(_OnSurfaces):
    """Each of its `ruptures` breaks the whole of some of its surfaces."""

    ruptures: Sequence[Rupture]

    def layout(self, magnitudes: Floats) -> Layout:
        """The ruptures as they are."""
        return Listed(self.surfaces, self.ruptures)


@dataclass(frozen=True, kw_only=True)
class FloatingSource(_OnSurfaces):
    """One curved surface, on which ruptures of the size that `scaling` gives may lie anywhere."""

    rake_deg: float
    hypocentres: Sequence[Hypocentre] = (Hypocentre(),)

    def layout(self, magnitudes: Floats) -> Layout:
        """Each bin's length and area."""
        lengths, widths = self.scaling.dimensions_km(magnitudes, self.rake_deg, np.inf)
        return Floating(
            self.surfaces[0], self.rake_deg, lengths, lengths * widths, self.hypocentres
        )


@dataclass(frozen=True, kw_only=True)
class GroupSource(Source):
    """Sources whose bins, one member after another, are those of its `magnitudes`."""

    members: Sequence[Source]

    @property
    def depth_span_km(self) -> tuple[float, float]:
        """That of all its members."""
        tops, bottoms = zip(*(member.depth_span_km for member in self.members), strict=True)
        return min(tops), max(bottoms)

    @cached_property
    def outline(self) -> shapely.Geometry:
        """That of all its members."""
        return shapely.union_all([member.outline for member in self.members])

    def layout(self, magnitudes: Floats) -> Layout:
        """The members' own."""
        ends = accumulate((len(m.magnitudes.bins()[0]) for m in self.members), initial=0)
        runs = zip((slice(*run) for run in pairwise(ends)), self.members, strict=True)
        return Joined([(run, member.layout(magnitudes[run])) for run, member in runs])

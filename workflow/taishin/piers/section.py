"""A reinforced-concrete section, and what its moment-curvature analysis gives. N, mm and MPa."""

import math
from dataclasses import dataclass, fields
from functools import lru_cache
from typing import Self

import numpy as np

from taishin.core.arrays import Bools, Floats
from taishin.core.errors import InputError


@dataclass(frozen=True)
class ConcreteSection:
    """A rectangle, or a circle if it has no width.

    `rows` are (cover to the bar centres, number of bars): each lies along both of the faces that
    bending strains most, or is a ring. `side_bars` more lie along each side face.
    """

    depth_mm: float
    width_mm: float | None
    bar_mm2: float
    rows: tuple[tuple[float, int], ...]
    side_bars: int
    hoop_mm2: float
    hoop_spacing_mm: float
    hoop_length_mm: float
    hoop_legs: int
    hoop_yield_mpa: float
    concrete_mpa: float
    concrete_modulus_mpa: float | None
    steel_yield_mpa: float
    steel_modulus_mpa: float
    axial_force_n: float

    def __post_init__(self) -> None:
        covers = sorted(cover for cover, _ in self.rows)
        diameter = math.sqrt(4 * self.bar_mm2 / math.pi)
        if 2 * covers[-1] + diameter > self.depth_mm or 2 * covers[0] >= (
            self.width_mm or math.inf
        ):
            raise InputError("the cover leaves no core: the bars lie at or beyond the centre")
        if covers[0] < diameter / 2:
            raise InputError("the bars stick out: the cover is less than half their diameter")
        for cover, count in self.rows:
            room = self.width_mm or math.pi * (self.depth_mm - 2 * cover)
            if count * diameter > room:
                raise InputError(f"{count} bars of {diameter:.0f} mm do not fit in {room:.0f} mm")
        if self.side_bars * diameter > self.depth_mm - 2 * covers[0]:
            raise InputError(f"{self.side_bars} side bars do not fit between the outer rows")
        if self.hoop_spacing_mm < math.sqrt(4 * self.hoop_mm2 / math.pi):
            raise InputError("the hoops overlap: their spacing is less than their diameter")

    @property
    def area_mm2(self) -> float:
        """The gross area."""
        return gross_area_mm2(self.depth_mm, self.width_mm)

    @property
    def hoop_ratio(self) -> float:
        """ρs = 4·Ah/(s·d), before the code's upper limit."""
        return 4 * self.hoop_mm2 / (self.hoop_spacing_mm * self.hoop_length_mm)

    @property
    def steel_ratio(self) -> float:
        """The main bars' share of the gross area."""
        bars = sum(count for _, count in self.rows) * (2 if self.width_mm else 1)
        return (bars + 2 * self.side_bars) * self.bar_mm2 / self.area_mm2

    def columns(self) -> dict[str, float]:
        """What describes it, named as in the tables."""
        return {
            "width_mm": self.width_mm or math.nan,
            "depth_mm": self.depth_mm,
            "steel_ratio": round(self.steel_ratio, 9),
            "hoop_ratio": round(self.hoop_ratio, 9),
        }

    def bar_layers(self) -> tuple[Floats, Floats]:
        """The heights of the bars above the centroid, rising, and the number at each."""
        return _bar_layers(self.depth_mm, not self.width_mm, self.rows, self.side_bars)


@lru_cache(1000)
def _bar_layers(
    depth_mm: float, circular: bool, rows: tuple[tuple[float, int], ...], side_bars: int
) -> tuple[Floats, Floats]:
    heights: list[float] = []
    for cover, count in rows:
        reach = depth_mm / 2 - cover
        if circular:
            heights += list(-reach * np.cos(2 * np.pi * np.arange(count) / count))
        else:
            heights += [reach, -reach] * count
    outer = -min(heights)
    heights += 2 * list(np.linspace(-outer, outer, side_bars + 2)[1:-1])
    layers, counts = np.unique(np.round(heights, 6), return_counts=True)
    return layers, counts.astype(float)


def gross_area_mm2(depth_mm: float, width_mm: float | None) -> float:
    """The area of a rectangle, or of a circle if there is no width."""
    return depth_mm * (width_mm or math.pi / 4 * depth_mm)


@dataclass(frozen=True)
class SectionResponse:
    """The points of the moment-curvature relation, one value for each analysed section."""

    depth_mm: Floats
    cracking_moment: Floats
    cracking_curvature: Floats
    first_yield_moment: Floats
    first_yield_curvature: Floats
    ultimate_moment: Floats
    ultimate_curvature: Floats

    def __len__(self) -> int:
        return len(self.depth_mm)

    def first(self, count: int) -> Self:
        """The first `count` sections."""
        return type(self)(*(getattr(self, field.name)[:count] for field in fields(self)))

    def mean(self) -> Self:
        """One section with the mean of every value."""
        return type(self)(*(getattr(self, f.name).mean(keepdims=True) for f in fields(self)))

    @property
    def yield_curvature(self) -> Floats:
        """φy of the bilinear model, whose yield moment is the ultimate one."""
        return self.first_yield_curvature * self.ultimate_moment / self.first_yield_moment

    @property
    def ductile(self) -> Bools:
        """Whether the steel yields before the concrete crushes."""
        return self.ultimate_curvature > self.yield_curvature

    def quantities(self) -> dict[str, Floats]:
        """The five properties in Table 2 of Adachi and Unjoh (2000)."""
        return {
            "yield_curvature": self.yield_curvature,
            "ultimate_curvature": self.ultimate_curvature,
            "curvature_ductility": self.ultimate_curvature / self.yield_curvature,
            "ultimate_moment": self.ultimate_moment,
            "yield_stiffness": self.ultimate_moment / self.yield_curvature,
        }

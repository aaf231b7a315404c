"""NRML's magnitude distributions, in the bins that OpenQuake gives them."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from taishin.core.arrays import Floats
from taishin.seismicity.discrete import Discrete
from taishin.seismicity.magnitudes import (
    FLAT_WIDTH,
    LN10,
    Magnitudes,
    exponential_mass,
    seismic_moment_nm,
)
from taishin.seismicity.nrml.node import LAWS, Node

_GROWTH = 1.5 * LN10  # of the moment with the magnitude
# OpenQuake balances slip with log10 M0 = 9.1 + 1.5 M, and all else with 9.05.
_SLIP_MOMENT = 10**-0.05
_A_VALUES, _RATES = (-30.0, 30.0), (0.0, 1e6)


@dataclass(frozen=True)
class Law:
    """log10 of the annual rate above M is a − b·M, between two magnitudes."""

    a: float
    b: float
    m_min: float
    m_max: float

    def rate(self, low: Floats | float, high: Floats | float) -> Any:
        """Between any two magnitudes."""
        return 10 ** (self.a - self.b * low) - 10 ** (self.a - self.b * high)

    def moment(self) -> float:
        """Released in a year, in N m."""
        mass = float(exponential_mass(self.m_min, self.m_max, self.b * LN10 - _GROWTH))
        return 10**self.a * self.b * LN10 * mass * float(seismic_moment_nm(0))

    def balanced(self, **changes: float) -> "Law":
        """With other values, and the a that keeps its moment."""
        changed = replace(self, **changes)
        if changed.b <= 0 or changed.m_max <= changed.m_min:
            return changed  # Its reader refuses it.
        return replace(changed, a=self.a + math.log10(self.moment() / changed.moment()))


@dataclass
class Binning:
    """Reads distributions for one source. `rounded` tells whether any bound had to move.

    `changes` are those of a logic tree, and `area_km2` gives the area of a fault.
    """

    width: float
    changes: Sequence[Callable[[Law], Law]] = ()
    area_km2: Callable[[], float] | None = None
    rounded: bool = False

    def magnitudes(self, source: Node) -> Magnitudes:
        """The source's one distribution."""
        node = source.one(*LAWS)
        if node.tag == "truncGutenbergRichterMFD":
            return self._exponential(node, self._law(node))
        self._refuse_changes(node)
        if node.tag == "YoungsCoppersmithMFD":
            return self._youngs_coppersmith(node)
        if node.tag == "alternativeCharacteristicMFD":
            return self._two_slopes(node)
        rates = _rates(node)
        if node.tag == "arbitraryMFD":
            return _listed(node, node.one("magnitudes").numbers(), rates)
        first, width = node.number("minMag", "m_min"), node.number("binWidth", (1e-5, 5))
        if not (total := math.fsum(rates)):
            return _listed(node, first + width * np.arange(len(rates)), rates)
        bounds = round(first - width / 2, 9), round(first + width * (len(rates) - 0.5), 9)
        return Magnitudes(
            *bounds, total, shape="incremental", shares=tuple(r / total for r in rates)
        )

    def of_points(self, node: Node, count: int) -> list[tuple[Floats, Floats]]:
        """The magnitudes and rates of each point of a `multiMFD`."""

        def each(tag: str) -> list[float]:
            values = node.one(tag).numbers()
            if len(values) not in (1, count) or node.number("size") != count:
                raise node.error(tag, f"needs one value, or one for each of the {count} points")
            return values * (count // len(values))

        kind = node.text("kind")
        widths = each("bin_width") if node.all("bin_width") else [self.width] * count
        if kind == "truncGutenbergRichterMFD":
            laws = map(Law, *map(each, ("a_val", "b_val", "min_mag", "max_mag")))
            return [
                self._exponential(node, *pair).bins() for pair in zip(laws, widths, strict=True)
            ]
        if kind not in ("incrementalMFD", "arbitraryMFD"):
            raise node.error("kind", f"{kind!r} is not supported in a multiMFD")
        self._refuse_changes(node)
        lengths, rates = np.array(each("lengths"), dtype=int), _rates(node)
        if lengths.min() < 1 or lengths.sum() != len(rates):
            raise node.error("lengths", f"add up to {lengths.sum()}, for {len(rates)} occurRates")
        if kind == "arbitraryMFD":
            mags = np.array(node.one("magnitudes").numbers())
        else:
            bins = zip(each("min_mag"), widths, lengths, strict=True)
            mags = np.concatenate([first + width * np.arange(n) for first, width, n in bins])
        parts = (np.split(x, np.cumsum(lengths)[:-1]) for x in _listed(node, mags, rates).bins())
        return list(zip(*parts, strict=True))

    def _refuse_changes(self, node: Node) -> None:
        if self.changes:
            raise node.error(node.tag, "the logic tree changes a, b or maxMag, and this has none")

    def _law(self, node: Node) -> Law:
        b = node.number("bValue", (0.01, 3))
        law = Law(0, b, node.number("minMag", "m_min"), node.number("maxMag", "m_max"))
        if not node.text("slipRate"):
            return replace(law, a=node.number("aValue", _A_VALUES))
        if not self.area_km2 or node.text("aValue"):
            raise node.error("slipRate", "needs a fault, and no aValue")
        slip_m, pascals = (
            node.number("slipRate", "slip_mm_yr") / 1e3,
            node.number("rigidity", "rigidity_gpa") * 1e9,
        )
        moment = slip_m * pascals * 1e6 * self.area_km2() * _SLIP_MOMENT
        return replace(law, a=math.log10(moment / replace(law, m_min=0).moment()))

    def _bounds(self, node: Node, low: float, high: float, width: float) -> tuple[float, float]:
        """OpenQuake moves each to a multiple of the bins' width."""
        moved = [round(_multiple(bound, width), 9) for bound in (low, high)]
        if not 0 <= moved[0] < moved[1] <= 10.5:
            cause = (
                f"magnitudes from {low:g} to {high:g} leave no bin {width:g} wide within 0 to 10"
            )
            raise node.error(node.tag, cause)
        self.rounded |= max(abs(moved[0] - low), abs(moved[1] - high)) > 1e-6
        return moved[0], moved[1]

    def _exponential(self, node: Node, law: Law, width: float = 0) -> Magnitudes:
        for change in self.changes:
            law = change(law)
        if not (0 < law.b <= 3 and abs(law.a) <= _A_VALUES[1] and width >= 0):
            raise node.error(node.tag, f"an a of {law.a:g} with a b of {law.b:g} is not plausible")
        bounds = self._bounds(node, law.m_min, law.m_max, width or self.width)
        return Magnitudes(*bounds, float(law.rate(*bounds)), law.b, bin_width=width or self.width)

    def _youngs_coppersmith(self, node: Node) -> Magnitudes:
        m_min, b = node.number("minMag", "m_min"), node.number("bValue", (0.01, 3))
        m_max = node.number("characteristicMag", "m_max") + FLAT_WIDTH / 2
        corner, width = m_max - FLAT_WIDTH, node.number("binWidth", "bin_width")
        if corner <= m_min:
            raise node.error("characteristicMag", f"must be over {FLAT_WIDTH / 2} above minMag")
        unit = Magnitudes(m_min, m_max, 1.0, b, "youngs_coppersmith")
        if node.text("totalMomentRate"):
            unit = unit.balanced(node.number("totalMomentRate", (1, 1e25)))
            flat = float(unit.rate_above(corner))
        else:
            flat = node.number("characteristicRate", "rate")
        law = Law(math.log10(flat / FLAT_WIDTH / (b * LN10)) + b * (corner - 1), b, m_min, corner)
        low, high = self._bounds(node, m_min, m_max, width)
        # A bin is flat or not by its centre. Summed as in OpenQuake, one on the corner falls alike.
        steps = np.full(round((high - low) / width), width)
        steps[0] = _multiple(m_min, width) + width / 2
        centres = np.cumsum(steps)
        sloping = law.rate(centres - width / 2, centres + width / 2)
        rates = np.where(centres < corner, sloping, flat * width / FLAT_WIDTH)
        return Discrete.of(centres.round(9), rates, m_min=low, m_max=high)

    def _two_slopes(self, node: Node) -> Magnitudes:
        """The last `deltaMagAC` has its own b, and the share `gamma` of the moment."""
        m_min, m_max = node.number("minMag", "m_min"), node.number("maxMag", "m_max")
        corner = m_max - node.number("deltaMagAC", (1e-3, m_max - m_min - 1e-3))
        laws = {
            "GR": Law(0, node.number("bGR", (0.01, 3)), m_min, corner),
            "AC": Law(0, node.number("bAC", (0.01, 3)), corner, m_max),
        }
        if node.text("refMagGR"):
            scales = [
                node.number(f"rateRef{name}", "rate")
                / law.rate(node.number(f"refMag{name}", (0, law.m_max - 1e-3)), law.m_max)
                for name, law in laws.items()
            ]
        else:
            share = node.number("gamma", (1e-6, 1 - 1e-6))
            scales = [
                (1 - share) / replace(laws["GR"], m_min=0).moment(),
                share / laws["AC"].moment(),
            ]
            total = np.dot(scales, [law.rate(law.m_min, law.m_max) for law in laws.values()])
            scales = [scale * node.number("totalRate", "rate") / total for scale in scales]
        low, high = self._bounds(node, m_min, m_max, self.width)
        edges = np.linspace(low, high, round((high - low) / self.width) + 1)
        sides = zip(
            scales, laws.values(), (edges.clip(max=corner), edges.clip(corner)), strict=True
        )
        rates = sum(scale * law.rate(own[:-1], own[1:]) for scale, law, own in sides)
        return Discrete.of(edges[:-1] + self.width / 2, rates, m_min=low, m_max=high)


def _multiple(value: float, width: float) -> float:
    """The nearest; a half goes up."""
    return math.floor(value / width + 0.5) * width


def _rates(node: Node) -> list[float]:
    rates = node.one("occurRates").numbers()
    if not _RATES[0] <= min(rates) <= max(rates) <= _RATES[1]:
        raise node.error("occurRates", f"must be from {_RATES[0]:g} to {_RATES[1]:g}")
    return rates


def _listed(node: Node, magnitudes: Any, rates: list[float]) -> Discrete:
    if len(magnitudes) != len(rates) or not 0 <= min(magnitudes) <= max(magnitudes) <= 10.5:
        raise node.error(node.tag, "needs one rate for each magnitude, and those from 0 to 10")
    return Discrete.of(magnitudes, rates)

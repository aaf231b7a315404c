"""The sections that a bridge could be given, and the cheapest of them that passes a rule."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from taishin.bridges.bridge import Bridge
from taishin.bridges.checks import Checked, Resistance
from taishin.bridges.model import BridgeModel, Variants
from taishin.core.arrays import Bools, Floats, Ints
from taishin.core.errors import InputError
from taishin.piers.materials import Variation
from taishin.piers.section import ConcreteSection, gross_area_mm2

# The layout of every designed section; assumed.
_COVERS_MM = (150.0, 250.0)
_BAR_PITCH_MM = 125
_HOOP_SPACING_MM = 150
_TIE_PITCH_MM = 1000
_STEEL_MODULUS_MPA = 200_000
_STEEL_T_M3 = 7.85
NO_SECTION = -1


@dataclass(frozen=True)
class Detailing:
    """The family's grid and limits, named as in `bridges.family`, and the prices."""

    depth_range_mm: tuple[float, float]
    depth_step_mm: float
    steel_ratios: Sequence[float]
    hoop_ratios: Sequence[float]
    bar_range_mm2: tuple[float, float]
    hoop_range_mm2: tuple[float, float]
    least_aspect: float
    most_axial_ratio: float
    concrete_mpa: float
    steel_yield_mpa: float
    concrete_price: float
    steel_price: float


@dataclass(frozen=True)
class Family:
    """A bridge's sections within the detailing limits.

    Each is a `layout` with bars and hoops of its own area. `order` lists those within the model,
    cheapest first.
    """

    bridge: Bridge
    layouts: Sequence[ConcreteSection]
    layout: Ints
    bar_mm2: Floats
    hoop_mm2: Floats
    resistances: Sequence[Resistance]
    steel_t: Floats
    concrete_m3: Floats
    cost: Floats
    order: Ints

    @classmethod
    def of(
        cls, bridge: Bridge, width_mm: float | None, detailing: Detailing, model: BridgeModel
    ) -> Self:
        """Analyse every section once; a circle has no width."""
        sections = _sections(bridge, width_mm, detailing, model)
        if not sections:
            raise InputError("no section of bridges.family is within the detailing limits")
        resistances, margin = model.resistances(bridge, sections)
        layouts = [section for section, _ in sections]
        layout = np.repeat(range(len(sections)), [len(by.bar_area) for _, by in sections])
        bar_mm2 = np.concatenate([by.bar_area for _, by in sections])
        hoop_mm2 = np.concatenate([by.hoop_area for _, by in sections])
        area, bars, ties = np.array(
            [(s.area_mm2, s.steel_ratio * s.area_mm2, _hoop_length_per_mm(s)) for s in layouts]
        )[layout].T
        concrete_m3 = area / 1e6 * bridge.height_m
        steel_t = _STEEL_T_M3 * (bars * bar_mm2 + ties * hoop_mm2) / 1e6 * bridge.height_m
        cost = detailing.concrete_price * concrete_m3 + detailing.steel_price * steel_t
        order = np.argsort(cost, kind="stable")
        # A section weaker than its cracking moment would break as it cracks.
        order = _kept(order, margin >= 1, "crushes before it yields, or breaks as it cracks")
        parts = (layouts, layout, bar_mm2, hoop_mm2, resistances, steel_t, concrete_m3, cost, order)
        return cls(bridge, *parts).mounted(bridge, model)

    def mounted(self, bridge: Bridge, model: BridgeModel) -> Self:
        """The same columns in a bridge of the same height and deck, on springs no stiffer."""
        found = [replace(r, system=replace(r.system, bridge=bridge)) for r in self.resistances]
        stable = found[model.motion].system.p_delta_ratio <= model.most_p_delta
        order = _kept(self.order, stable, "has a P-Δ ratio above bridges.most_p_delta")
        return replace(self, bridge=bridge, resistances=found, order=order)

    def within(self, periods_s: Floats) -> Self:
        """Without the sections whose period lies outside these."""
        system, span = self.resistances[0].system, (periods_s[0], periods_s[-1])
        inside = _within(system.period_s, span) & _within(system.oscillator_period_s, span)
        cause = f"has a period outside the {span[0]:g} to {span[1]:g} s of bridges.periods_s"
        return replace(self, order=_kept(self.order, inside, cause))

    def section(self, index: int) -> ConcreteSection:
        """One of the sections."""
        layout = self.layouts[self.layout[index]]
        return replace(layout, bar_mm2=self.bar_mm2[index], hoop_mm2=self.hoop_mm2[index])

    def cheapest(self, checked: Checked, gammas: Floats, reduction: Floats | None = None) -> Ints:
        """`[case, γ]`: the cheapest section that passes every check, or `NO_SECTION`.

        `reduction[sf, motion, section]` divides the strength ratios, and adds its first axis.
        """
        passing, strength = (checked.ratios[:, 1:] <= 1).all(axis=(0, 1)), checked.ratios[:, 0]
        if reduction is not None:
            strength = strength / reduction[:, :, None]
        # The strength ratio at γ = 1 is the least γ with which a section passes.
        least = np.where(passing, strength.max(axis=-3), np.inf).take(self.order, axis=-1)
        rising = -np.minimum.accumulate(least, axis=-1).reshape(-1, len(self.order))
        first = np.reshape([row.searchsorted(-gammas) for row in rising], (*least.shape[:-1], -1))
        return np.append(self.order, NO_SECTION)[first]

    def columns(self, index: int) -> dict[str, Any]:
        """A section and its quantities, named as in the tables."""
        section = self.section(index)
        return {
            **section.columns(),
            "bars": section.rows[0][1],
            "side_bars": section.side_bars,
            "bar_mm2": section.bar_mm2,
            "hoop_mm2": section.hoop_mm2,
            "hoop_length_mm": section.hoop_length_mm,
            "hoop_legs": section.hoop_legs,
            "steel_t": self.steel_t[index],
            "concrete_m3": self.concrete_m3[index],
            "cost": self.cost[index],
        }


def _kept(order: Ints, keep: Bools, cause: str) -> Ints:
    if not keep[order].any():
        raise InputError(f"every usable section of bridges.family {cause}")
    return order[keep[order]]


def _sections(
    bridge: Bridge, width_mm: float | None, detailing: Detailing, model: BridgeModel
) -> list[Variants]:
    """At each depth, the layout with bars and hoops of 1 mm², and the areas that they may have."""
    least, most = detailing.depth_range_mm
    most = min(most, 1000 * bridge.height_m / detailing.least_aspect)
    steel, hoops = np.meshgrid(detailing.steel_ratios, detailing.hoop_ratios, indexing="ij")
    sections = []
    for depth_mm in np.arange(least, most + 1e-6, detailing.depth_step_mm).tolist():
        area_mm2 = gross_area_mm2(depth_mm, width_mm)
        force_n = bridge.axial_force_n(area_mm2, model.rules)
        layout = _layout(depth_mm, width_mm, force_n, detailing)
        bar, hoop = steel.ravel() / layout.steel_ratio, hoops.ravel() / layout.hoop_ratio
        fits = _within(bar, detailing.bar_range_mm2) & _within(hoop, detailing.hoop_range_mm2)
        if fits.any() and force_n <= detailing.most_axial_ratio * detailing.concrete_mpa * area_mm2:
            areas = replace(Variation.nominal(fits.sum()), bar_area=bar[fits], hoop_area=hoop[fits])
            sections.append((layout, areas))
    return sections


def _layout(
    depth_mm: float, width_mm: float | None, axial_force_n: float, detailing: Detailing
) -> ConcreteSection:
    cover = _COVERS_MM[0]
    core_mm = depth_mm - 2 * cover
    if width_mm:
        across_mm = width_mm - 2 * cover
        count = math.ceil(across_mm / _BAR_PITCH_MM) + 1
        side_bars, legs = math.ceil(core_mm / _BAR_PITCH_MM) - 1, _legs(across_mm)
        length_mm = max(across_mm / (legs - 1), core_mm / (_legs(core_mm) - 1))
    else:
        count = 2 * math.ceil(math.pi * core_mm / _BAR_PITCH_MM / 2)
        side_bars, legs, length_mm = 0, 2, core_mm
    return ConcreteSection(
        depth_mm=depth_mm,
        width_mm=width_mm,
        bar_mm2=1,
        rows=tuple((row, count) for row in _COVERS_MM),
        side_bars=side_bars,
        hoop_mm2=1,
        hoop_spacing_mm=_HOOP_SPACING_MM,
        hoop_length_mm=length_mm,
        hoop_legs=legs,
        hoop_yield_mpa=detailing.steel_yield_mpa,
        concrete_mpa=detailing.concrete_mpa,
        concrete_modulus_mpa=None,
        steel_yield_mpa=detailing.steel_yield_mpa,
        steel_modulus_mpa=_STEEL_MODULUS_MPA,
        axial_force_n=axial_force_n,
    )


def _legs(core_mm: float) -> int:
    return math.ceil(core_mm / _TIE_PITCH_MM) + 1


def _hoop_length_per_mm(section: ConcreteSection) -> float:
    """The length of hoops and ties for each millimetre of height, without hooks and laps."""
    core_mm = section.depth_mm - 2 * _COVERS_MM[0]
    if not section.width_mm:
        return math.pi * core_mm / _HOOP_SPACING_MM
    across_mm = section.width_mm - 2 * _COVERS_MM[0]
    return (_legs(across_mm) * core_mm + _legs(core_mm) * across_mm) / _HOOP_SPACING_MM


def _within(values: Floats, limits: tuple[float, float]) -> Bools:
    return (values >= limits[0]) & (values <= limits[1])

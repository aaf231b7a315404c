"""The checks of a design rule: strength, least strength, residual displacement and shear."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from taishin.bridges.bridge import System
from taishin.core.arrays import Floats
from taishin.piers.checks import ShearCapacity, residual_ratio
from taishin.piers.design_code import reduction_factor
from taishin.piers.pier import Capacity

CHECKS = ("strength", "least_strength", "residual", "shear")
MOTIONS = ("I", "II")


@dataclass(frozen=True)
class Resistance:
    """What a bridge's sections offer under one type of motion."""

    system: System
    shear: ShearCapacity

    @property
    def failure_mode(self) -> NDArray[np.str_]:
        """How each section fails."""
        return self.shear.failure_mode(self.system.pier.strength_n)

    def allowable_ductility(self, capacity: Capacity, sf: float) -> Floats:
        """μa of the pier or of the system. A pier that fails in shear has none to count on."""
        flexural = capacity.strength_n <= self.shear.cyclic_n
        return np.where(flexural, capacity.allowable_ductility(sf), 1)


def equal_energy(period_s: Floats, ductility: Floats) -> Floats:
    """The code's reduction factor."""
    return reduction_factor("energy", ductility)


@dataclass(frozen=True)
class Load:
    """What a rule asks under one type of motion, in several cases such as sites.

    `khc` gives `[case, section]` for the sections' periods, and `least_khe` is by case.
    """

    khc: Callable[[Floats], Floats]
    least_khe: Floats
    sf: float
    reduction: Callable[[Floats, Floats], Floats] = equal_energy
    system_ductility: bool = True


@dataclass(frozen=True)
class Checked:
    """`ratios[motion, check, case, section]` of demand over limit, with γ = 1.

    `khc` is `[motion, case, section]`; μa and the reduction factor are `[motion, section]`.
    """

    ratios: Floats
    khc: Floats
    ductility: Floats
    reduction: Floats

    def columns(self, case: int, section: int, gamma: float = 1) -> dict[str, Any]:
        """One result, named as in the tables. khc, μa and R are those of its strength check."""
        ratios = self.ratios[:, :, case, section] / [gamma, 1, 1, 1]
        motion, check = np.unravel_index(ratios.argmax(), ratios.shape)
        worst, strength = ratios.max(axis=0), ratios[:, 0].argmax()
        return {
            "motion": MOTIONS[strength],
            "khc": self.khc[strength, case, section],
            "allowable_ductility": self.ductility[strength, section],
            "reduction_factor": gamma * self.reduction[strength, section],
            "strength_ratio": worst[:2].max(),
            "residual_ratio": worst[2],
            "shear_ratio": worst[3],
            "governing": CHECKS[check],
            "governing_motion": MOTIONS[motion],
        }


def check(resistances: Sequence[Resistance], loads: Sequence[Load]) -> Checked:
    """Every check of every section in every case, under Type I and Type II motion."""
    parts = [_check(*pair) for pair in zip(resistances, loads, strict=True)]
    return Checked(*map(np.array, zip(*parts, strict=True)))


def _check(resistance: Resistance, load: Load) -> tuple[Floats, Floats, Floats, Floats]:
    system, shear, rules = resistance.system, resistance.shear, resistance.system.rules
    capacity, period_s = system.whole if load.system_ductility else system.pier, system.period_s
    strength_n, ductility = capacity.strength_n, resistance.allowable_ductility(capacity, load.sf)
    # More of the weight counts in a pier that fails in shear.
    yielding, shearing = rules.pier_weight_share
    share = np.where(strength_n <= shear.static_n, yielding, shearing)
    usable_kn = np.minimum(strength_n, shear.static_n) / 1000
    loading = (system.bridge.deck_kn + share * system.column_kn) / usable_kn
    khc, reduction = load.khc(period_s), load.reduction(period_s, ductility)
    ratios = np.broadcast_arrays(
        khc * loading / reduction,
        load.least_khe[:, None] * loading,
        residual_ratio(capacity.yield_mm, khc * loading, system.bridge.height_m, rules),
        strength_n / shear.cyclic_n,
    )
    return np.array(ratios), khc, ductility, reduction

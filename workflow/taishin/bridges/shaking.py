"""The hazard at the bridges' periods, with the alternatives of its logic tree."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Self

import numpy as np

from taishin.core.arrays import Floats
from taishin.core.notes import Note
from taishin.hazard.curves import Axes, few_grounds, hazard_curves
from taishin.hazard.model import HazardModel
from taishin.hazard.sites import Sites
from taishin.hazard.uncertainty import Recall, afresh, break_down
from taishin.piers.lifetime import capped_beta
from taishin.reliability.lifetime import Lifetime, SampledFragility, Shaking

# β is given for these lives as well as for the study's own.
USUAL_LIFETIMES_YR = (50.0, 100.0)
# In ln T. The alternatives move β much alike at periods this near each other.
_NEAR_PERIOD = 0.25


def lifetimes(lifetime_yr: float) -> list[float]:
    """The study's lifetime, then the usual ones that differ from it."""
    return list(dict.fromkeys([lifetime_yr, *USUAL_LIFETIMES_YR]))


@dataclass(frozen=True)
class BridgeHazard:
    """`rates[lifetime, site, period, level]`, which are 0 where no source reaches.

    `tree[2, sample, site, period, level]` holds the alternatives for the first lifetime: whole, and
    with their ground-motion models alone. It may have no samples.
    """

    lifetimes_yr: Sequence[float]
    periods_s: Floats
    levels_g: Floats
    rates: Floats
    tree: Floats
    _refined: dict[tuple[int, int], Shaking] = field(default_factory=dict)

    @classmethod
    def with_tree(
        cls,
        model: HazardModel,
        sites: Sites,
        axes: Axes,
        life_yr: float,
        samples: int,
        seed: int,
        recall: Recall = afresh,
    ) -> Self:
        """For a few sites."""
        lives, exact = lifetimes(life_yr), few_grounds(sites.vs30_mps)
        parts = break_down(model, sites, axes, life_yr, samples, seed, lives[1:], exact, recall)
        tree = np.array([parts.alternatives, parts.by_choice])
        return cls._of(lives, axes, parts.by_window, tree)

    @classmethod
    def without_tree(
        cls, model: HazardModel, sites: Sites, axes: Axes, life_yr: float, threads: int = 1
    ) -> tuple[Self, list[Note]]:
        """For any number of sites, with the notes on their curves."""
        lives = lifetimes(life_yr)
        curves = hazard_curves(
            model, sites, axes.periods_s, axes.levels_g, windows_yr=lives, threads=threads
        )
        none = np.zeros((2, 0, *curves.rates.shape[1:]))
        return cls._of(lives, axes, curves.rates, none), curves.notes

    @classmethod
    def _of(cls, lives: Sequence[float], axes: Axes, *curves: Floats) -> Self:
        rates, tree = (np.nan_to_num(each[..., 0, :]) for each in curves)
        return cls(lives, np.array(axes.periods_s), axes.levels_g, rates, tree)

    @property
    def samples(self) -> int:
        """The number of alternatives."""
        return self.tree.shape[1]

    def shaking(self, period: int, life: int = 0) -> Shaking:
        """Every site's main curve at one of the periods."""
        if (period, life) not in self._refined:
            self._refined[period, life] = Shaking.from_curves(
                self.levels_g, self.rates[life, :, period], self.lifetimes_yr[life]
            )
        return self._refined[period, life]

    def alternatives(self, site: int, period: int) -> Shaking:
        """One site's whole alternatives, then those of the models alone, in place of sites."""
        rates = self.tree[:, :, site, period].reshape(2 * self.samples, -1)
        return Shaking.from_curves(self.levels_g, rates, self.lifetimes_yr[0])

    def beta_shifts(self, fragility: SampledFragility, site: int, period_s: float) -> Floats:
        """The change of any structure's β with each alternative; NaN if no period is near."""
        distance = np.abs(np.log(self.periods_s / period_s))
        period = int(distance.argmin())
        whole = self.alternatives(site, period).of(np.arange(self.samples))
        main, tree = (
            capped_beta(Lifetime(fragility, shaking).failure_probability)
            for shaking in (self.shaking(period), whole)
        )
        return tree - (main[site] if distance[period] < _NEAR_PERIOD else np.nan)

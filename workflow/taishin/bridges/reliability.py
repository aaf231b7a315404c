"""A bridge's lifetime β, and how far the hazard, the records and the model error could move it."""

import math
from copy import copy
from dataclasses import dataclass
from functools import cache, lru_cache
from typing import Any, Self

import numpy as np
from scipy.special import ndtr

from taishin.bridges.model import RealBridge
from taishin.bridges.shaking import USUAL_LIFETIMES_YR, BridgeHazard
from taishin.core.arrays import Floats, Ints
from taishin.core.status import first_cause
from taishin.dynamics.ductility import DuctilityTable
from taishin.piers.fragility import FailureShares
from taishin.piers.lifetime import BETA_CAP, capped_beta, range_status
from taishin.piers.samples import ModelError
from taishin.reliability.lifetime import Lifetime, SampledFragility, resampled_ratio
from taishin.reliability.resampling import Resampling

BETA_COLUMNS = ["beta", "beta_low", "beta_high", "beta_50_yr", "beta_100_yr"]
CAUSES = ("ground_motion_model", "sources", "records", "model_error")
# The trapezoidal rule over the model error's standard normal score. It leaves out 5e-9 below.
_SCORES = np.arange(-5.5, 3.6, 0.5)
_WEIGHTS = np.exp(-(_SCORES**2) / 2) / np.exp(-(_SCORES**2) / 2).sum()
_DUCTILITIES = np.geomspace(0.01, 1000, 577)


@dataclass(frozen=True)
class Doubts:
    """Samples of what the records and the tests leave open, one for each hazard alternative.

    `error_weights[sample, score]` are those of a model error whose mean and deviation are drawn
    from what its few tests allow. Its last row is for the moments as given.
    """

    resampling: Resampling
    error_weights: Floats

    @staticmethod
    def draw(resampling: Resampling, tests: int, random: np.random.Generator) -> "Doubts":
        """The moments' usual posterior: σ from χ² with n − 1 degrees, and the mean within σ/√n."""
        count = len(resampling.weights)
        sd = np.sqrt((tests - 1) / random.chisquare(tests - 1, count))
        mean = sd * random.standard_normal(count) / math.sqrt(tests)
        edges = np.r_[-np.inf, (_SCORES[1:] + _SCORES[:-1]) / 2, np.inf]
        scores = (edges - np.append(mean, 0)[:, None]) / np.append(sd, 1)[:, None]
        return Doubts(resampling, np.diff(ndtr(scores)))


class Assessor:
    """β of any bridge at the sites of `hazard`, under the records of `table`.

    It is found at the two periods beside the bridge's own, and taken as linear in ln T between.
    """

    def __init__(
        self, table: DuctilityTable, hazard: BridgeHazard, error: ModelError, doubts: Doubts
    ) -> None:
        self.table, self.hazard, self.doubts = table, hazard, doubts
        self._errors = error.at(_SCORES)
        self._shares, self._thresholds = cache(self._failure_shares), cache(self._smallest_ratios)
        # Enough for all the periods of one site, or all the sites at one period.
        self._alternatives = lru_cache(max(hazard.rates.shape[1:3]))(hazard.alternatives)

    def with_error(self, error: ModelError) -> Self:
        """The same under another model error. What has been found of the records is shared."""
        other = copy(self)
        other._errors = error.at(_SCORES)
        return other

    def covers(self, period_s: Any) -> Any:
        """Whether the periods lie within those of the hazard."""
        return (period_s >= self.hazard.periods_s[0]) & (period_s <= self.hazard.periods_s[-1])

    def beta(self, bridge: RealBridge, sites: Ints) -> Floats:
        """β over the study's lifetime at each of the sites, within ±`BETA_CAP`."""
        return self._beta(self._fragilities(bridge), sites, 0)

    def assess(self, bridge: RealBridge, sites: Ints) -> dict[str, Any]:
        """Each site's β with its limits and status, named as in the tables.

        `shifts[site, cause, sample]` is there too if the hazard has alternatives.
        """
        if not self.covers(bridge.period_s):
            return {"status": np.full(len(sites), "period_outside_table", dtype=object)}
        parts, lives = self._fragilities(bridge), list(self.hazard.lifetimes_yr)
        betas = [self._beta(parts, sites, life) for life in range(len(lives))]
        _, period, fragility = max(parts, key=lambda part: part[0])
        life = Lifetime(fragility, self.hazard.shaking(period).of(sites))
        # All shaking beyond the ductility table counts as failure, so this bounds its effect.
        end_g = bridge.yield_coefficient.min() * self.table.strength_ratios[-1]
        beyond = life.shaking.rate[:, life.shaking.sa_g > end_g].sum(axis=1) * lives[0]
        ends = {
            "curve_end_share": np.maximum(life.curve_end_share, life.curve_start_share),
            "table_end_share": life.share(beyond),
        }
        columns = {
            "beta": betas[0],
            **{f"beta_{years:g}_yr": betas[lives.index(years)] for years in USUAL_LIFETIMES_YR},
            **ends,
            "status": first_cause(
                ("no_hazard", life.shaking.no_hazard),
                range_status(ends),
                ("no_failure", betas[0] >= BETA_CAP),
                ("certain_failure", betas[0] <= -BETA_CAP),
            ),
        }
        if not self.hazard.samples:
            return columns
        shifts = self._shifts(bridge, life, period, sites)
        low, high = betas[0] + self.limits(shifts.sum(axis=1))
        return columns | {"beta_low": low, "beta_high": high, "shifts": shifts}

    def limits(self, samples: Floats) -> Floats:
        """The lower and upper limit of `samples[..., sample]`, along a new first axis."""
        tail = (1 - self.doubts.resampling.confidence) / 2
        return np.quantile(samples, [tail, 1 - tail], axis=-1)

    def _beta(
        self, parts: list[tuple[float, int, SampledFragility]], sites: Ints, life: int
    ) -> Floats:
        beta = np.zeros(len(sites))
        for share, period, fragility in parts:
            shaking = self.hazard.shaking(period, life).of(sites)
            beta += share * capped_beta(Lifetime(fragility, shaking).failure_probability)
        return beta.round(12)

    def _fragilities(self, bridge: RealBridge) -> list[tuple[float, int, SampledFragility]]:
        """The share, the place and the fragility of each neighbouring period."""
        logs = np.log(self.hazard.periods_s)
        lower, along = divmod(np.interp(math.log(bridge.period_s), logs, range(len(logs))), 1)
        strength = np.repeat(bridge.yield_coefficient, len(_SCORES))
        capacity = bridge.capacity(self._errors).ravel()
        weight = np.tile(_WEIGHTS, len(bridge.ductility))
        return [
            (share, at, SampledFragility(self._shares(at).fragility(strength, capacity), weight, 1))
            for at, share in ((int(lower), 1 - along), (int(lower) + 1, along))
            if share
        ]

    def _shifts(self, bridge: RealBridge, life: Lifetime, period: int, sites: Ints) -> Floats:
        """`[site, cause, sample]`: the change of β, at the nearest period, for the mean section."""
        points = len(bridge.ductility)
        mean = life.fragility.probability.reshape(points, len(_SCORES), -1).mean(axis=0)
        plain = Lifetime(SampledFragility(mean, _WEIGHTS), life.shaking)
        probability = plain.failure_probability[:, None]
        trees = (Lifetime(plain.fragility, self._alternatives(site, period)) for site in sites)
        by_tree = np.array([tree.failure_probability.reshape(2, -1) for tree in trees])
        whole, models = capped_beta(by_tree).swapaxes(0, 1)

        capacity = bridge.capacity(self._errors).mean(axis=0)
        nearest = np.searchsorted(_DUCTILITIES[:-1], capacity)
        thresholds_g = bridge.yield_coefficient.mean() * self._thresholds(period)[nearest]
        weights = self.doubts.resampling.weights
        by_records = probability * resampled_ratio(thresholds_g, _WEIGHTS, life.shaking, weights)
        by_error = capped_beta(plain.by_structure @ self.doubts.error_weights.T)
        beta = capped_beta(probability)
        shifts = (
            models - beta,
            whole - models,
            capped_beta(np.maximum(by_records, 0)) - beta,
            by_error[:, :-1] - by_error[:, -1:],
        )
        return np.stack(shifts, axis=1)

    def _failure_shares(self, period: int) -> FailureShares:
        curves = self.table.at(self.hazard.periods_s[period])
        return FailureShares(curves, self.hazard.shaking(period))

    def _smallest_ratios(self, period: int) -> Floats:
        """`[ductility, record]`: the least q that fails each capacity of a fine grid."""
        curves = self.table.at(self.hazard.periods_s[period])
        return np.nan_to_num(curves.smallest_ratio(_DUCTILITIES), nan=curves.strength_ratios[-1]).T

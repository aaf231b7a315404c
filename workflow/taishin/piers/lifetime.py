"""The lifetime reliability of one section at one period, for any height and many sites."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from taishin.core.arrays import Floats
from taishin.core.status import Statuses, first_cause
from taishin.dynamics.ductility import DuctilityCurves
from taishin.piers.fragility import FailureShares
from taishin.piers.samples import ModelError, SampledPier
from taishin.reliability.lifetime import (
    Lifetime,
    SampledFragility,
    Shaking,
    beta_of,
    resampled_ratio,
)
from taishin.reliability.resampling import Resampling

REPLICATES = 10
# The model error's scores are spread evenly over this range, which leaves out 1e-9 below it.
SCORES = (-6.0, 4.0)
TAIL_SCORE = -3.0
# Where β must stay finite, as in an interpolation, it is held within ±BETA_CAP.
BETA_CAP = 8.0

Columns = dict[str, Floats]


def capped_beta(probability: Floats) -> Floats:
    """β within ±`BETA_CAP`."""
    return beta_of(probability).clip(-BETA_CAP, BETA_CAP)


@dataclass(frozen=True)
class PeriodDemand:
    """What all piers of one period share: the records' demand and the levels of shaking."""

    period_s: float
    curves: DuctilityCurves
    levels: Shaking

    @cached_property
    def shares(self) -> FailureShares:
        """The table behind every result."""
        return FailureShares(self.curves, self.levels)

    @cached_property
    def held_shares(self) -> FailureShares:
        """The table with the last demand held beyond the curves' end."""
        return FailureShares(self.curves, self.levels, hold=True)

    @cached_property
    def median_shares(self) -> FailureShares:
        """The table of one record with the median demand."""
        median = np.median(self.curves.ductility, axis=0, keepdims=True)
        return FailureShares(replace(self.curves, ductility=median), self.levels)


@dataclass(frozen=True)
class PierLifetime:
    """Sampled piers, each with a score of the model error, under one period's records."""

    sampled: SampledPier
    scores: Floats
    demand: PeriodDemand

    @classmethod
    def draw(cls, sampled: SampledPier, demand: PeriodDemand, random: np.random.Generator) -> Self:
        """Importance sampling: each replicate has one score in each of equal strata, so that the
        lower tail is as well sampled as the middle. A sample weighs as the normal density."""
        strata = len(sampled.sections) // REPLICATES
        even = (np.arange(strata) + random.random((REPLICATES, strata))).ravel() / strata
        return cls(sampled.first(even.size), SCORES[0] + even * np.ptp(SCORES), demand)

    def fragility(self, height_m: float, shares: FailureShares | None = None) -> SampledFragility:
        """Each sampled pier's failure probability at each level."""
        probability = (shares or self.demand.shares).fragility(*self._piers(height_m))
        return SampledFragility(probability, np.exp(-(self.scores**2) / 2), REPLICATES)

    def probability(self, height_m: float, shaking: Shaking) -> Floats:
        """The lifetime failure probability at each site."""
        return Lifetime(self.fragility(height_m), shaking).failure_probability

    def check(self, height_m: float, shaking: Shaking) -> Columns:
        """β with its error, for an independent run."""
        life = Lifetime(self.fragility(height_m), shaking)
        return {
            "achieved_beta": capped_beta(life.failure_probability),
            "relative_se": life.share(life.standard_error),
        }

    def ends(self, height_m: float, shaking: Shaking) -> Columns:
        """How much the result owes to where the hazard curve and the ductility table end."""
        return self._ends(height_m, Lifetime(self.fragility(height_m), shaking))

    def beta_shifts(self, height_m: float, shaking: Shaking, resampling: Resampling) -> Floats:
        """`[site, resample]`: how far β moves when the records are resampled.

        The shifts are those of the mean section, and of failure at the lowest level at which a
        record's demand reaches the capacity.
        """
        plain, curves = self._mean_section(), self.demand.curves
        strength, capacity = plain._piers(height_m)
        ratios = np.nan_to_num(curves.smallest_ratio(capacity), nan=curves.strength_ratios[-1])
        fragility = plain.fragility(height_m)
        ratio = resampled_ratio(
            (strength * ratios).T, fragility.shares, shaking, resampling.weights
        )
        probability = Lifetime(fragility, shaking).failure_probability[:, None]
        return capped_beta(probability * ratio) - capped_beta(probability)

    def assess(self, height_m: float, shaking: Shaking, resampling: Resampling) -> Columns:
        """The result at each site with everything that explains it, named as in the tables."""
        fragility, error = self.fragility(height_m), self.sampled.error
        life = Lifetime(fragility, shaking)
        beta = np.where(np.isfinite(life.beta), life.beta, np.nan)

        def gain(other: SampledFragility) -> Floats:
            changed = Lifetime(other, shaking).beta
            return np.where(np.isfinite(changed), changed - beta, np.nan)

        def with_error(other: ModelError) -> SampledFragility:
            return replace(self, sampled=replace(self.sampled, error=other)).fragility(height_m)

        tail = self.scores < TAIL_SCORE
        in_tail = Lifetime(
            SampledFragility(fragility.probability[tail], fragility.shares[tail]), shaking
        )
        low, high = resampling.limits(self.beta_shifts(height_m, shaking, resampling))
        return {
            "failure_probability": life.failure_probability,
            "standard_error": life.standard_error,
            "relative_se": life.share(life.standard_error),
            "shift_low": low,
            "shift_high": high,
            **{f"sa_{p}_g": life.driving_sa_g[:, i] for i, p in enumerate((10, 50, 90))},
            "gain_model_error": gain(with_error(replace(error, sd=0))),
            "gain_materials": gain(self._mean_section(self.scores).fragility(height_m)),
            "gain_records": gain(self.fragility(height_m, self.demand.median_shares)),
            "gain_lognormal": gain(with_error(replace(error, lognormal=True))),
            "tail_share": life.share(in_tail.failure_probability * fragility.shares[tail].sum()),
            **self._ends(height_m, life),
        }

    def _ends(self, height_m: float, life: Lifetime) -> Columns:
        held = Lifetime(self.fragility(height_m, self.demand.held_shares), life.shaking)
        return {
            "curve_end_share": life.curve_end_share,
            "curve_start_share": life.curve_start_share,
            "table_end_share": life.share(life.failure_probability - held.failure_probability),
        }

    def _piers(self, height_m: float) -> tuple[Floats, Floats]:
        """Each sample's yield coefficient and ductility capacity."""
        nominal = self.sampled.pier.capacity(height_m).yield_coefficient(self.demand.period_s)
        capacity = self.sampled.error.at(self.scores) * self.sampled.ductility(height_m)
        return np.broadcast_to(nominal * self.sampled.overstrength, capacity.shape), capacity

    def _mean_section(self, scores: Floats | None = None) -> Self:
        sampled = replace(self.sampled, sections=self.sampled.sections.mean())
        even = np.linspace(*SCORES, 40)
        return replace(self, sampled=sampled, scores=even if scores is None else scores)


def at_heights(
    evaluate: Callable[[float, Shaking], Columns],
    heights_m: Floats,
    shaking: Shaking,
    ladder_m: Floats | None = None,
) -> Columns:
    """`evaluate` for `heights_m[site, ...]`; NaN where a height is.

    All the sites that need one height are done in one call. With a ladder only its rungs are
    evaluated, and the columns are interpolated in ln h.
    """
    known = np.flatnonzero(~np.isnan(heights_m))
    blank = np.where(np.isnan(heights_m), np.nan, 0).ravel()
    if not known.size:  # One call still gives the names of the columns.
        return {name: heights_m.copy() for name in evaluate(10.0, shaking.of(np.array([0])))}
    sites, wanted = np.unravel_index(known, heights_m.shape)[0], heights_m.ravel()[known]
    rungs = np.unique(wanted) if ladder_m is None else ladder_m
    position = np.interp(np.log(wanted), np.log(rungs), range(len(rungs)))
    columns: Columns = defaultdict(blank.copy)
    for index, rung in enumerate(rungs):
        weight = np.maximum(1 - np.abs(position - index), 0)
        near = np.flatnonzero(weight)
        if near.size:
            distinct, back = np.unique(sites[near], return_inverse=True)
            for name, values in evaluate(rung, shaking.of(distinct)).items():
                columns[name][known[near]] += weight[near] * values[back]
    return {name: values.reshape(heights_m.shape) for name, values in columns.items()}


def range_status(drivers: Columns) -> Statuses:
    """Where the end of a curve or table could alter a probability twofold: it is a bound."""
    return first_cause(
        ("hazard_curve_too_short", drivers["curve_end_share"] > 1),
        ("ductility_table_too_short", drivers["table_end_share"] > 0.5),
    )

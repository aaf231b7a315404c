"""One γ for many sites and piers: the least weighted squared miss of a target β."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, cached_property, partial

import numpy as np

from taishin.core.arrays import Floats
from taishin.piers.lifetime import PierLifetime
from taishin.piers.pier import in_range
from taishin.piers.rule import MeanRule
from taishin.reliability.lifetime import Shaking
from taishin.reliability.resampling import Resampling

_STEP = 0.02
_LOG_GAMMAS = np.arange(-5, 7, _STEP)


@dataclass(frozen=True)
class Case:
    """One section and period at all sites: `beta[site, rung]`, `khc[site]` and `weight[site]`."""

    rule: MeanRule
    model: PierLifetime
    shaking: Shaking
    ladder_m: Floats
    beta: Floats
    khc: Floats
    weight: Floats

    @cached_property
    def _searched(self) -> Callable[[float | None, float], Floats]:
        """The heights for each distinct khc, at a γ or on the grid of γ, each sought only once."""
        khc, grid = np.unique(self.khc)[:, None], np.exp(_LOG_GAMMAS)
        return cache(
            lambda gamma, sf: self.rule.height_m(grid if gamma is None else gamma, sf, khc)
        )

    def heights_m(self, gamma: float, sf: float) -> Floats:
        """The pier that the factors give at each site."""
        return self._searched(gamma, sf)[np.unique(self.khc, return_inverse=True)[1], 0]

    def betas(self, sf: float) -> Floats:
        """`[site, γ]` on the grid of γ; NaN where there is no such pier."""
        betas = np.empty((len(self.khc), len(_LOG_GAMMAS)))
        rungs = np.arange(len(self.ladder_m))
        for khc, height in zip(
            np.unique(self.khc), in_range(self._searched(None, sf)), strict=True
        ):
            position = np.interp(np.log(height), np.log(self.ladder_m), rungs)
            hats = np.maximum(1 - np.abs(position - rungs[:, None]), 0)
            betas[self.khc == khc] = self.beta[self.khc == khc] @ hats
        return betas

    def shifts(self, gamma: float, sf: float, resampling: Resampling) -> Floats:
        """`[site, resample]`: how far β moves when the records are resampled."""
        heights = self.heights_m(gamma, sf)
        shifts = np.empty((len(heights), len(resampling.weights)))
        at_height = partial(self.model.beta_shifts, resampling=resampling)
        for height in np.unique(heights):
            sites = np.flatnonzero(heights == height)
            shifts[sites] = at_height(height, self.shaking.of(sites))
        return shifts


@dataclass(frozen=True)
class Optimum:
    """γ with its confidence limits, and the weighted root mean square miss that it leaves.

    γ is 0 or infinite if the miss still falls where a pier leaves the range of heights, and NaN
    if no γ gives every case a pier.
    """

    gamma: float
    gamma_low: float = np.nan
    gamma_high: float = np.nan
    rms_miss: float = np.nan


def optimise(
    cases: Sequence[Case], sf: float, target_beta: float, resampling: Resampling
) -> Optimum:
    """Minimise Σ weight·(β − target)² over γ, for the records as they are and resampled."""
    squares = sum(case.weight @ (case.betas(sf) - target_beta) ** 2 for case in cases)
    gamma, least = (float(value[0]) for value in _minimum(np.atleast_2d(squares)))
    if not 0 < gamma < np.inf:
        return Optimum(gamma)
    # A shift s adds 2·s·(β − target) to each square, and an s² that does not depend on γ.
    cross = sum(
        (case.weight * case.shifts(gamma, sf, resampling).T) @ (case.betas(sf) - target_beta)
        for case in cases
    )
    low, high = in_range(resampling.limits(_minimum(squares + 2 * np.asarray(cross))[0]))
    total = sum(case.weight.sum() for case in cases)
    return Optimum(gamma, float(low), float(high), float(np.sqrt(max(least, 0) / total)))


def recommend(misses: Floats) -> int | None:
    """Which of the rising values of SF to take, given the least miss of each; None if all are NaN.

    γ and SF trade against each other almost exactly, so misses within 0.01 of β count as equal,
    and the largest SF among them is taken.
    """
    good = np.flatnonzero(misses <= np.nanmin(misses, initial=np.inf) + 0.01)
    return int(good[-1]) if good.size else None


def _minimum(values: Floats) -> tuple[Floats, Floats]:
    """Each row's best γ and least value, from the parabola through its three lowest points."""
    padded = np.pad(values, ((0, 0), (1, 1)), constant_values=np.nan)
    best = np.where(np.isnan(values), np.inf, values).argmin(axis=1)
    before, at, after = (padded[np.arange(len(values)), best + step] for step in range(3))
    with np.errstate(invalid="ignore"):
        offset = np.nan_to_num((before - after) / (2 * (before - 2 * at + after)))
    gamma = np.exp(_LOG_GAMMAS[best] + _STEP * offset)
    edges = [np.isnan(at), np.isnan(before), np.isnan(after)]
    return np.select(edges, [np.nan, 0, np.inf], gamma), at - (before - after) * offset / 4

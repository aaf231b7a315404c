"""Curves by source and by model, and fractiles over models, rates, b and maximum magnitudes.

Curves are kept apart by magnitude bin, so an alternative recurrence costs one small product.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

import numpy as np

from taishin.core.arrays import Bools, Floats, Ints
from taishin.core.seeds import generator
from taishin.core.statistics import with_error
from taishin.groundmotion.names import NATIONAL_MODEL
from taishin.hazard.curves import Axes, model_rates
from taishin.hazard.model import Branch, HazardModel
from taishin.hazard.sites import Sites
from taishin.seismicity.sources import Source


@dataclass(frozen=True)
class Breakdown:
    """Annual rates [site, period, damping, level], NaN where they do not apply.

    A model's curve gives it all the weight in every source that uses it. `alternatives` has one
    more axis in front, of equally likely samples. `by_choice` has each sample's models with the
    best-estimate recurrence, and `by_window` the main curves for each window.
    """

    by_source: dict[str, Floats]
    by_model: dict[str, Floats]
    alternatives: Floats
    by_choice: Floats
    by_window: Floats

    def mean(self) -> tuple[Floats, Floats]:
        """The mean of the alternatives, and its standard error."""
        error = self.alternatives.std(axis=0, ddof=1) / np.sqrt(len(self.alternatives))
        return self.alternatives.mean(axis=0), error

    def fractiles(self, fractions: Sequence[float]) -> tuple[Floats, Floats]:
        """Fractiles along a new first axis, and their standard errors from the order statistics."""
        quantile = partial(np.quantile, self.alternatives, axis=0)
        return with_error(quantile, np.asarray(fractions), len(self.alternatives))


def break_down(
    model: HazardModel,
    sites: Sites,
    axes: Axes,
    window_yr: float = 50.0,
    samples: int = 1000,
    seed: int = 0,
    further_windows_yr: Sequence[float] = (),
    exact_vs30: bool = True,
) -> Breakdown:
    """Meant for a few sites at a time: it holds `samples` sets of curves for each."""
    alternatives = np.zeros((2, samples, len(sites), *axes.shape))
    windows_yr = [window_yr, *further_windows_yr]
    parts = [
        part
        for source in model.gathered
        if (
            part := _add_source(
                alternatives, model, source, sites, axes, windows_yr, seed, exact_vs30
            )
        )
    ]
    by_model = {}
    for name in dict.fromkeys(name for part in parts for name in part.by_model):
        used = np.any([part.near for part in parts if name in part.by_model], axis=0)
        total = np.sum([part.by_model.get(name, part.mean[0]) for part in parts], axis=0)
        by_model[name] = _only(used, total)
    reached = np.any([np.zeros(len(sites), dtype=bool), *(part.near for part in parts)], axis=0)
    alternatives[:, :, ~reached] = np.nan
    by_source = {part.source: _only(part.near, part.mean[0]) for part in parts}
    total = sum((part.mean for part in parts), np.zeros((len(windows_yr), 1, 1, 1, 1)))
    by_window = np.broadcast_to(_only(reached, total), (len(windows_yr), len(sites), *axes.shape))
    return Breakdown(by_source, by_model, alternatives[0], alternatives[1], by_window)


@dataclass(frozen=True)
class _Part:
    source: str
    near: Bools
    mean: Floats
    by_model: dict[str, Floats]


def _only(sites: Bools, rates: Floats) -> Floats:
    return np.where(sites[:, None, None, None], rates, np.nan)


def _add_source(
    alternatives: Floats,
    model: HazardModel,
    source: Source,
    sites: Sites,
    axes: Axes,
    windows_yr: Sequence[float],
    seed: int,
    exact_vs30: bool,
) -> _Part | None:
    """Add a source to each alternative, and return its best-estimate curves if it is in reach."""
    bin_rates, samples = source.magnitudes.bins()[1], alternatives.shape[1]
    if not bin_rates.any():
        return None
    magnitudes = source.magnitudes.sample_centres()
    if not (exposures := model.exposures(source, magnitudes, sites)):
        return None
    drawn = source.magnitudes.sample(
        generator(seed, "recurrence", source.id), samples, partial(_strata, samples, seed, "tree")
    )[1]
    branches, bins, by_model = model.branches(source), len(magnitudes), {}
    choices, means = _choose_models(source, branches, samples, seed), []
    for index, branch in enumerate(branches):
        split = exposures[branch.model.distance].by_bin(bins)
        pairs = np.flatnonzero(np.diff(split.weights.indptr))
        chances = np.zeros((len(sites), bins, *axes.shape))
        paired = sites[pairs // bins]
        chances[np.divmod(pairs, bins)] = model_rates(
            model, source, branch.model, split, np.ones(bins), pairs, paired, axes, exact_vs30
        )
        if source.magnitudes.is_dependent:
            chances *= source.magnitudes.counted(chances.swapaxes(0, 1)).swapaxes(0, 1)
        best = np.tensordot(bin_rates, chances[:, : len(bin_rates)], (0, 1))
        means.append([model.window_rates(source, best, window) for window in windows_yr])
        by_model[branch.model.name] = means[-1][0]
        rates = drawn[choices == index]
        # The drawn total scales a renewal source's curve; the drawn magnitudes shape it.
        scale = rates.sum(axis=1, keepdims=True) / bin_rates.sum()
        shape = np.tensordot(rates / np.where(scale > 0, scale, 1), chances, (1, 1))
        shaped = model.window_rates(source, shape, windows_yr[0])
        alternatives[0, choices == index] += scale[..., None, None, None] * shaped
        alternatives[1, choices == index] += means[-1][0]
    near = np.isin(np.arange(len(sites)), pairs[np.isin(pairs % bins, bin_rates.nonzero())] // bins)
    mean = np.tensordot([branch.weight for branch in branches], np.array(means), 1)
    return _Part(source.id, near, mean, by_model)


def _choose_models(source: Source, branches: list[Branch], samples: int, seed: int) -> Ints:
    """Each sample's branch. Sources of one type with the same models choose alike.

    Japan's convention is one choice for all types, since its σ is narrow in all of them.
    """
    names = [branch.model.name for branch in branches]
    kind = source.region if source.region and source.models else source.tectonic
    purpose = [NATIONAL_MODEL] if NATIONAL_MODEL in names else [kind, *names]
    order = np.argsort([name != NATIONAL_MODEL for name in names], kind="stable")
    limits = np.cumsum([branches[index].weight for index in order])[:-1]
    return order[np.searchsorted(limits, _strata(samples, seed, "models", *purpose))]


def _strata(samples: int, seed: int, *purpose: str) -> Floats:
    """Evenly spaced numbers from 0 to 1, in an order that follows from the purpose."""
    return (generator(seed, *purpose).permutation(samples) + 0.5) / samples

"""Which earthquakes cause the exceedances of a level: by source, magnitude, distance and ε."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from taishin.core.arrays import Bools, Floats, Ints
from taishin.groundmotion.model import REFERENCE_DAMPING
from taishin.hazard.model import HazardModel
from taishin.hazard.notes import extrapolated
from taishin.hazard.places import site_fields
from taishin.hazard.sites import Sites
from taishin.seismicity.sources import Source

_OPEN_EPSILON = 3.0


@dataclass(frozen=True)
class Contributions:
    """Scenarios with the annual `rate` at which each exceeds one level at one site.

    `source` is a place in the model's `gathered`, and `distance_km` the rupture distance. `epsilon`
    (ε*) counts standard deviations from the scenario's median up to the level.
    """

    source: Ints
    mag: Floats
    distance_km: Floats
    extrapolated: Bools
    epsilon: Floats
    rate: Floats

    def mean(self, values: Floats | Bools) -> float:
        """The mean of one of the fields, weighted by the rates."""
        return float(np.average(values, weights=self.rate))

    def binned(self, mag: float, distance_km: float, epsilon: float) -> tuple[Floats, Floats]:
        """Rows of source and the centres of bins of these widths, and each row's share."""
        edge = np.ceil(_OPEN_EPSILON / epsilon - 1e-9)
        places = np.array(
            [
                self.source,
                np.floor(self.mag / mag + 1e-9),
                np.floor(self.distance_km / distance_km),
                np.clip(np.floor(self.epsilon / epsilon), -edge, edge - 1),
            ],
            dtype=np.int64,
        )
        low = places.min(axis=1, keepdims=True)
        shape = tuple(np.ptp(places, axis=1) + 1)
        used, members = np.unique(np.ravel_multi_index(places - low, shape), return_inverse=True)
        bins = (np.array(np.unravel_index(used, shape)) + low).T
        centres = np.round(
            (bins + np.array([0, 0.5, 0.5, 0.5])) * [1, mag, distance_km, epsilon], 9
        )
        return centres, np.bincount(members, self.rate) / self.rate.sum()


def disaggregate(
    model: HazardModel,
    sites: Sites,
    periods_s: Sequence[float],
    levels_g: Floats,
    damping: float = REFERENCE_DAMPING,
    window_yr: float = 50.0,
) -> dict[tuple[int, int, int], Contributions]:
    """For each place in levels_g[site, period, k] that is not NaN and is ever exceeded.

    Meant for a few sites at a time.
    """
    pieces = [
        piece
        for index, source in enumerate(model.gathered)
        for piece in _pieces(model, index, source, sites, periods_s, levels_g, damping, window_yr)
    ]
    if not pieces:
        return {}
    site, *place, epsilon, rates = map(np.concatenate, zip(*pieces, strict=True))
    found = {}
    for at, period, k in np.ndindex(levels_g.shape):
        if len(own := np.flatnonzero((site == at) & (rates[:, period, k] > 0))):
            columns = (*(c[own] for c in place), epsilon[own, period, k], rates[own, period, k])
            found[at, period, k] = Contributions(*columns)
    return found


def _pieces(
    model: HazardModel,
    index: int,
    source: Source,
    sites: Sites,
    periods_s: Sequence[float],
    levels_g: Floats,
    damping: float,
    window_yr: float,
) -> Iterator[tuple[NDArray[Any], ...]]:
    """For each pair of a site and a cell, the site and the fields of `Contributions`.

    The last two have the further axes [period, k].
    """
    magnitudes, bin_rates = source.magnitudes.bins()
    exposures = model.exposures(source, magnitudes, sites)
    for branch in model.branches(source) if exposures else ():
        motion, exposure = branch.model, exposures[branch.model.distance].by_site()
        weights, moments = (m.toarray() for m in (exposure.weights, exposure.moments))
        site, used = np.nonzero(weights * bin_rates[exposure.cells.bin])
        cells, weight = exposure.cells[used], weights[site, used, None, None]
        own = {name: values[site] for name, values in site_fields(motion, sites).items()}
        scenario, levels = replace(cells.scenario(motion.distance, None), **own), levels_g[site]
        chances, epsilon = np.zeros((2, *levels.shape))
        for period, period_s in enumerate(periods_s):
            asked, cut = np.nan_to_num(levels[:, period], nan=1), model.truncation_sigma
            chances[:, period] = motion.exceedance(scenario, period_s, asked, damping, cut)
            ln_median, sigma = motion.ln_median_sigma(scenario, period_s, damping)
            epsilon[:, period] = (np.log(asked) - ln_median[:, None]) / sigma[:, None]
        chances *= weight * np.isfinite(levels)
        rates = chances * bin_rates[cells.bin, None, None]
        if source.magnitudes.is_dependent:
            by_bin = np.zeros((len(bin_rates), *levels_g.shape))
            np.add.at(by_bin, (cells.bin, site), chances)
            rates *= source.magnitudes.counted(by_bin)[cells.bin, site]
        totals = np.zeros(levels_g.shape)
        np.add.at(totals, site, rates)
        in_window = branch.weight * model.window_rates(source, totals, window_yr)
        rates *= (in_window / np.where(totals > 0, totals, 1))[site]
        distance_km = moments[site, used] / weights[site, used]
        place = (np.full(len(site), index), cells.mag, distance_km, extrapolated(motion, scenario))
        keep = rates.any(axis=(1, 2))
        yield tuple(c[keep] for c in (site, *place, epsilon, rates))

"""Which earthquakes cause the exceedances of a level: by source, magnitude, distance and ε."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields, replace

import numpy as np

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
    """For each place in levels_g[site, period, k] that is not NaN and is ever exceeded."""
    pieces: dict[tuple[int, int, int], list[Contributions]] = {}
    for index, source in enumerate(model.gathered):
        found = _pieces(model, index, source, sites, periods_s, levels_g, damping, window_yr)
        for place, piece in found:
            pieces.setdefault(place, []).append(piece)
    names = [field.name for field in fields(Contributions)]
    return {
        place: Contributions(
            *(np.concatenate([getattr(p, n) for p in pieces[place]]) for n in names)
        )
        for place in sorted(pieces)
    }


def _pieces(
    model: HazardModel,
    index: int,
    source: Source,
    sites: Sites,
    periods_s: Sequence[float],
    levels_g: Floats,
    damping: float,
    window_yr: float,
) -> Iterator[tuple[tuple[int, int, int], Contributions]]:
    magnitudes, bin_rates = source.magnitudes.bins()
    exposures = model.exposures(source, magnitudes, sites)
    for branch in model.branches(source) if exposures else ():
        motion, exposure = branch.model, exposures[branch.model.distance]
        grounds = site_fields(motion, sites)
        for site in np.flatnonzero(exposure.touches(bin_rates[exposure.cells.bin] > 0)).tolist():
            shares = exposure.shares[[site]]
            weights, moments = (
                (shares @ m).toarray()[0] for m in (exposure.weights, exposure.moments)
            )
            used = np.flatnonzero(weights * bin_rates[exposure.cells.bin])
            cells, distance_km = exposure.cells[used], moments[used] / weights[used]
            own = {name: values[site] for name, values in grounds.items()}
            scenario = replace(cells.scenario(motion.distance, None), **own)
            place = (
                np.full(len(cells), index),
                cells.mag,
                distance_km,
                extrapolated(motion, scenario),
            )
            for period, period_s in enumerate(periods_s):
                asked = np.flatnonzero(np.isfinite(levels_g[site, period]))
                levels, cut = levels_g[site, period, asked], model.truncation_sigma
                chances = motion.exceedance(scenario, period_s, levels, damping, cut)
                rates = weights[used] * bin_rates[cells.bin] * chances.T
                if source.magnitudes.is_dependent:
                    by_bin = np.zeros((len(bin_rates), len(levels)))
                    np.add.at(by_bin, cells.bin, weights[used, None] * chances)
                    rates *= source.magnitudes.counted(by_bin)[cells.bin].T
                totals = branch.weight * model.window_rates(source, rates.sum(axis=1), window_yr)
                ln_median, sigma = motion.ln_median_sigma(scenario, period_s, damping)
                for k, level, rate, total in zip(asked, levels, rates, totals, strict=True):
                    if (keep := rate > 0).any():
                        columns = (
                            *place,
                            (np.log(level) - ln_median) / sigma,
                            rate * total / rate.sum(),
                        )
                        yield (site, period, int(k)), Contributions(*(c[keep] for c in columns))

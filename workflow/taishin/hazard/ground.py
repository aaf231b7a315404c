"""Sites with many different values of Vs30, served by a few tables.

A linear site term only moves a curve along the level axis, so one table serves every site. For a
nonlinear one, a site takes the two nearest tables of a fixed ladder, moves both, and blends.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numba import njit

from taishin.core.arrays import Floats, Ints
from taishin.core.errors import InputError
from taishin.groundmotion.model import GroundMotionModel, Scenario

# Rungs stand on the corners of boore2014 (225, 300 and 760 m/s), and are closest on soft ground.
_LADDER_MPS = np.unique(
    np.concatenate(
        [
            np.geomspace(*span)
            for span in (
                (50, 150, 13),
                (150, 225, 7),
                (225, 300, 6),
                (300, 760, 11),
                (760, 5000, 16),
            )
        ]
    )
)
_LEVEL_STEP = 0.1


@dataclass(frozen=True)
class Rung:
    """The sites that take part of their curves from the table for one Vs30, and that part."""

    vs30_mps: float
    sites: Ints
    weights: Floats


def rungs(model: GroundMotionModel, vs30_mps: Floats, exact: bool) -> Iterator[Rung]:
    """The tables that the sites need. With `exact`, each value of Vs30 has its own."""
    sites, weights = np.arange(len(vs30_mps)), np.ones(len(vs30_mps))
    values = vs30_mps if exact else model.table_vs30(vs30_mps)
    if not exact and model.site_term == "nonlinear":
        ladder = _LADDER_MPS
        if (corners := model.vs30_corners_mps) is not None:
            ladder = np.union1d(corners, ladder.clip(corners[0], corners[-1]))
        if not ladder[0] <= values.min() <= values.max() <= ladder[-1]:
            raise InputError(f"must lie between {ladder[0]:g} and {ladder[-1]:g}", key="vs30_mps")
        place = np.interp(np.log(values), np.log(ladder), np.arange(len(ladder)))
        below = np.minimum(place.astype(np.int64), len(ladder) - 2)
        sites, weights = np.r_[sites, sites], np.r_[1 - (place - below), place - below]
        values = ladder[np.r_[below, below + 1]]
    for value in np.unique(values[weights > 0]):
        chosen = (values == value) & (weights > 0)
        yield Rung(float(value), sites[chosen], weights[chosen])


def site_terms(model: GroundMotionModel, vs30_mps: Floats, periods_s: Sequence[float]) -> Floats:
    """[period, site]: ln Sa in a nearby earthquake. Its differences are the shifts."""
    scenario = Scenario.point(6.5, 12.0, 10.0, vs30_mps=vs30_mps)
    return np.array([model.ln_median_sigma(scenario, period_s)[0] for period_s in periods_s])


def levels_to_shift(levels_g: Floats, shifts: Floats, refinement: int) -> Floats:
    """Evenly spaced ln levels from which curves can be read at `levels_g` after the shifts."""
    step = _LEVEL_STEP / refinement
    low, high = math.log(levels_g[0]) - shifts.max(), math.log(levels_g[-1]) - shifts.min()
    return step * np.arange(math.floor(low / step) - 2, math.ceil(high / step) + 3)


def shifted(rates: Floats, ln_levels: Floats, shifts: Floats, levels_g: Floats) -> Floats:
    """rates[site, ln level], read at `levels_g` after each site's shift."""
    step = round(ln_levels[1] - ln_levels[0], 9)
    with np.errstate(divide="ignore"):
        ln_rates = np.log(rates)
    places = (np.log(levels_g) - shifts[:, None]) / step
    return np.exp(_interpolate(ln_rates, places, round(ln_levels[0] / step)))


@njit(cache=True, nogil=True, error_model="numpy")
def _interpolate(curves: Floats, places: Floats, offset: int) -> Floats:
    """Monotone cubic interpolation of falling ln rates, and a parabola where a curve ends."""
    values = np.empty(places.shape)
    for site in range(len(curves)):
        for level in range(places.shape[1]):
            whole = math.floor(places[site, level])
            u, k = places[site, level] - whole, whole - offset
            here, fall = curves[site, k], curves[site, k + 1] - curves[site, k]
            if here == -math.inf or fall >= 0:
                values[site, level] = here
            elif fall == -math.inf:
                # The root of the rate goes on falling as before, to zero within this step.
                speed = max(math.expm1((curves[site, k - 1] - here) / 2), 1.0)
                values[site, level] = here + 2 * math.log(max(1 - speed * u, 0.0))
            else:
                # Harmonic means of the neighbouring slopes, as multiples of this one.
                start = 2 / (1 + fall / min(here - curves[site, k - 1], -1e-300))
                end = 2 / (1 + fall / min(curves[site, k + 2] - curves[site, k + 1], -1e-300))
                shape = u * (u * (3 - 2 * u) + (1 - u) * (start * (1 - u) - end * u))
                values[site, level] = here + fall * shape
    return values

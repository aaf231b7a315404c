"""Risk-targeted design spectra, and a few zones with a code-shaped spectrum each."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
from scipy.special import log_ndtr, ndtr, ndtri

from taishin.core.arrays import Floats, Ints
from taishin.piers.lifetime import capped_beta
from taishin.reliability.lifetime import Lifetime, SampledFragility, Shaking

# A zone's constants are those that a code would print.
_PLATEAU_STEP_G = 0.05
_CORNERS_S = np.arange(5, 41) / 20
_EXPONENTS = np.arange(8, 41) / 20
# Few bridges are stiffer than this, so shorter periods do not shape a zone's spectrum.
_SHORTEST_FITTED_S = 0.25


def risk_targeted(
    shaking: Shaking, targets: Floats, dispersion: float, failing_share: float
) -> Floats:
    """`[site, target]`: the Sa to which a lognormal fragility is anchored for each lifetime β.

    The fragility is `failing_share` at that Sa. NaN where the curve cannot tell: no level gives
    the target, or shaking beyond the curve's end could add a twentieth to the probability.
    """
    anchors, places = np.log(shaking.edges_g), np.arange(len(shaking.edges_g))
    # The levels are evenly spaced, so each anchor's fragility is a shifted slice of one curve.
    offsets = (np.arange(-places[-1], len(places)) + 0.5) * shaking.step
    curve = ndtr(offsets / dispersion + ndtri(failing_share))
    fragility = SampledFragility(curve[places[-1] + places - places[:, None]])
    expected = Lifetime(fragility, shaking).expected
    # β rises with the anchor, and is needed only at the two beside each target.
    upper = np.count_nonzero(expected[:, None] >= -log_ndtr(targets)[:, None], axis=2)
    inner = upper.clip(1, places[-1])
    low, high = (
        capped_beta(-np.expm1(-np.take_along_axis(expected, at, 1))) for at in (inner - 1, inner)
    )
    along = (targets - low) / np.where(upper == inner, high - low, np.nan)
    found = anchors[inner - 1] + along * shaking.step
    surviving = ndtr((found - anchors[-1]) / dispersion - ndtri(failing_share))
    unseen = shaking.exceedance[:, -1:] * shaking.lifetime_yr * surviving
    return np.where(unseen <= 0.05 * ndtr(-targets), np.exp(found), np.nan)


def read_spectra(periods_s: Floats, sa_g: Floats, period_s: Floats) -> Floats:
    """`[case, period]` from `sa_g[case, periods_s]`, straight on log-log axes; NaN outside."""
    logs = np.log(periods_s)
    place = np.interp(np.log(period_s), logs, range(len(logs)), np.nan, np.nan)
    left = np.minimum(np.nan_to_num(place).astype(np.int64), len(logs) - 2)
    ln_sa = np.log(sa_g)
    return np.exp(ln_sa.take(left, 1) + np.diff(ln_sa).take(left, 1) * (place - left))


@dataclass(frozen=True)
class ZoneSpectrum:
    """A plateau up to the corner, and plateau·(corner/T)^exponent beyond."""

    plateau_g: float
    corner_s: float
    exponent: float

    def at(self, period_s: Floats) -> Floats:
        """Sa at each period."""
        return self.plateau_g * np.minimum(self.corner_s / period_s, 1) ** self.exponent


def envelope(periods_s: Floats, sa_g: Floats) -> ZoneSpectrum:
    """The spectrum that covers all of `sa_g[site, period]` with the least mean excess of ln Sa."""
    fitted = periods_s >= min(_SHORTEST_FITTED_S, periods_s[-1])
    shapes = np.minimum(_CORNERS_S[:, None, None] / periods_s[fitted], 1) ** _EXPONENTS[:, None]
    needed = (sa_g.max(axis=0)[fitted] / shapes).max(axis=-1)
    plateaus = np.ceil(needed / _PLATEAU_STEP_G) * _PLATEAU_STEP_G
    size = np.log(plateaus) + np.log(shapes).mean(axis=-1)
    corner, exponent = np.unravel_index(size.argmin(), size.shape)
    plateau_g = round(plateaus[corner, exponent], 2)
    return ZoneSpectrum(plateau_g, float(_CORNERS_S[corner]), float(_EXPONENTS[exponent]))


def zones(periods_s: Floats, sa_g: Floats, count: int) -> list[tuple[Ints, ZoneSpectrum]]:
    """At most `count` groups of the sites, strongest first, each with its envelope.

    The sites are ranked by their mean ln Sa, and the list is cut where the envelopes cost least.
    """
    fitted = periods_s >= min(_SHORTEST_FITTED_S, periods_s[-1])
    ranked = np.argsort(-np.log(sa_g[:, fitted]).mean(axis=1), kind="stable")

    @cache
    def group(start: int, end: int) -> tuple[float, ZoneSpectrum]:
        spectrum = envelope(periods_s, sa_g[ranked[start:end]])
        return (end - start) * np.log(spectrum.at(periods_s[fitted])).mean(), spectrum

    @cache
    def best(start: int, left: int) -> tuple[float, Sequence[tuple[int, int]]]:
        if start == len(ranked) or not left:
            return (0.0 if start == len(ranked) else math.inf), ()
        options = []
        for end in range(len(ranked), start, -1):
            size, rest = best(end, left - 1)
            if size < math.inf:
                options.append((round(group(start, end)[0] + size, 9), ((start, end), *rest)))
        return min(options, key=lambda option: option[0])

    return [(ranked[start:end], group(start, end)[1]) for start, end in best(0, count)[1]]

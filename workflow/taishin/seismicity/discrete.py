"""Magnitudes listed one by one, and earthquakes that are not independent of each other."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from taishin.core.arrays import Floats
from taishin.core.statistics import lognormal_factors
from taishin.seismicity.magnitudes import Magnitudes, seismic_moment_nm

# A path through a logic tree: for each branch set on it, its branch's part of the range 0 to 1.
TreePath = tuple[tuple[str, float, float], ...]
_CERTAIN = 1 - 1e-15


class Variant(NamedTuple):
    """The bins' annual rates on one path through a logic tree."""

    path: TreePath
    rates: tuple[float, ...]


@dataclass(frozen=True)
class Discrete(Magnitudes):
    """Bins at `centres`, each with `rate` times its share. They need not differ or be in order.

    With `variants`, these rates are the mean over a logic tree, and are zero on its other paths.
    """

    centres: tuple[float, ...] = ()
    variants: tuple[Variant, ...] = ()

    @classmethod
    def of(
        cls, centres: ArrayLike, rates: ArrayLike, rate: float | None = None, **more: Any
    ) -> Self:
        """From each bin's annual rate. `rate` is their sum, unless it counts cycles."""
        mags, each = np.asarray(centres, dtype=np.float64), np.asarray(rates, dtype=np.float64)
        rate = float(each.sum()) if rate is None else rate
        listed: dict[str, Any] = {
            "centres": tuple(mags.tolist()),
            "shares": tuple((each / (rate or 1)).tolist()),
        }
        bounds = {"m_min": float(mags.min()), "m_max": float(mags.max())}
        return cls(rate=rate, shape="incremental", **listed, **bounds | more)

    def bins(self) -> tuple[Floats, Floats]:
        """The magnitude and the annual rate of each bin."""
        return self.sample_centres(), self._rate * np.array(self.shares)

    def rate_above(self, magnitude: Floats | float) -> Floats:
        """The annual rate of earthquakes of this magnitude or more."""
        magnitudes, rates = self.bins()
        return np.less_equal.outer(magnitude, magnitudes) @ rates

    def moment_rate(self) -> float:
        """Seismic moment released in a year, in N m."""
        magnitudes, rates = self.bins()
        return float(seismic_moment_nm(magnitudes) @ rates)

    def sample_centres(self) -> Floats:
        """The bins' magnitudes."""
        return np.array(self.centres)

    def sample(
        self, random: np.random.Generator, count: int, tree: Callable[[str], Floats] | None = None
    ) -> tuple[Floats, Floats]:
        """Only the rate is drawn, and the path if `tree` gives each branch set's uniform draws."""
        magnitudes, rates = self.bins()
        if self.variants and tree:
            rates = np.zeros((count, len(magnitudes)))
            for path, own in self.variants:
                taken = [(low <= tree(name)) & (tree(name) < high) for name, low, high in path]
                rates[np.all([np.ones(count, dtype=bool), *taken], axis=0)] += own
        normal = random.standard_normal((count, 1))
        return magnitudes, rates * lognormal_factors(self.rate_sd / self._rate, normal)


class Pattern(NamedTuple):
    """Bins whose earthquakes go together, and the chance of this alternative to the others."""

    weight: float
    bins: tuple[int, ...]


@dataclass(frozen=True)
class Patterns(Discrete):
    """`rate` counts cycles. In each, one of the `patterns` has an earthquake in all its bins."""

    patterns: tuple[Pattern, ...] = ()

    @classmethod
    def of_cycles(
        cls, centres: Sequence[float], patterns: Sequence[Pattern], rate: float, **more: Any
    ) -> Self:
        """The weights may add up to less than 1, if some cycles end in another source's event."""
        shares = np.zeros(len(centres))
        for weight, bins in patterns:
            shares[list(bins)] += weight
        return cls.of(centres, rate * shares, rate, patterns=tuple(patterns), **more)

    @property
    def own_share(self) -> float:
        """The share of the cycles that have any earthquake of this source."""
        return round(sum(pattern.weight for pattern in self.patterns), 12)

    @property
    def is_dependent(self) -> bool:
        """Whether any cycle has more than one earthquake."""
        return any(len(pattern.bins) > 1 for pattern in self.patterns)

    def counted(self, chances: Floats) -> Floats:
        """A cycle exceeds a level with 1 − Π(1 − p), which its bins share in proportion to p."""
        counted, weights = np.zeros(chances.shape), np.zeros(chances.shape)
        for weight, bins in self.patterns:
            members = list(bins)
            either, total = np.zeros(chances.shape[1:]), chances[members].sum(axis=0)
            for chance in chances[members]:
                either += (1 - either) * chance
            counted[members] += weight * _ratio(either, total)
            weights[members] += weight
        return _ratio(counted, weights)


@dataclass(frozen=True)
class Counts(Discrete):
    """Earthquakes known by the chances of 0, 1, 2, ... of them in `span_yr`.

    At most one of the `patterns` holds, and its bins are independent. A bin whose `counts` are
    empty is Poisson, with its entry of `means` as the expected number.
    """

    span_yr: float = 1.0
    counts: tuple[tuple[float, ...], ...] = ()
    means: tuple[float, ...] = ()
    patterns: tuple[Pattern, ...] = ()

    @classmethod
    def in_span(
        cls,
        centres: ArrayLike,
        counts: Sequence[tuple[float, ...]],
        means: Sequence[float],
        patterns: Sequence[Pattern],
        span_yr: float,
    ) -> Self:
        """Each bin is in one pattern."""
        rates = np.array(means) / span_yr
        for weight, bins in patterns:
            rates[list(bins)] *= weight
        listed = {"counts": tuple(counts), "means": tuple(means), "patterns": tuple(patterns)}
        return cls.of(centres, rates, None, span_yr=span_yr, **listed)

    @property
    def is_dependent(self) -> bool:
        """Always."""
        return True

    def counted(self, chances: Floats) -> Floats:
        """The rate is −ln(1 − P)/span, which the bins share by their expected exceedances."""
        some, expected = np.zeros((2, *chances.shape[1:]))
        for weight, bins in self.patterns:
            ln_none = np.sum([self._ln_none(k, np.minimum(chances[k], 1)) for k in bins], axis=0)
            some -= weight * np.expm1(ln_none)
            expected += weight * sum(self.means[k] * chances[k] for k in bins)
        # One pattern that is sure to hold may exceed a level almost surely.
        total = -ln_none if (weight, len(self.patterns)) == (1, 1) else -_ln_less(some)
        return np.broadcast_to(_ratio(total, expected), chances.shape)

    def _ln_none(self, k: int, chance: Floats) -> Floats:
        if not self.counts[k]:
            return -self.means[k] * chance
        return _ln_less(some_exceed(np.array(self.counts[k]), chance))


def some_exceed(counts: Floats, chance: Floats) -> Floats:
    """The chance that any event exceeds a level, from those of 0, 1, 2, ... events and of each."""
    # 1 − (1 − p)ⁿ = p Σ(1 − p)ᵏ keeps its digits when p is small.
    return chance * np.polyval(np.cumsum(counts[:0:-1]), 1 - chance)


def _ln_less(chance: Floats) -> Floats:
    return np.log1p(-np.minimum(chance, _CERTAIN))


def _ratio(part: Floats, whole: Floats) -> Floats:
    return np.divide(part, whole, out=np.ones(whole.shape), where=whole > 0)

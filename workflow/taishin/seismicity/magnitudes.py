"""How often a source gives each magnitude."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from scipy.special import exprel, ndtr, ndtri

from taishin.core.arrays import Floats
from taishin.core.statistics import lognormal_factors

Shape = Literal["exponential", "characteristic", "youngs_coppersmith", "incremental"]

LN10 = math.log(10)
# Youngs and Coppersmith (1985): a flat part half a unit wide, as high as the exponential part is
# one unit below its own end.
FLAT_WIDTH = 0.5
_FLAT_LEVEL_BELOW = 1.0
# Uncertain values are drawn from normal distributions cut at this many standard deviations.
SAMPLE_CUT = 2.0


def seismic_moment_nm(magnitude: Floats | float) -> Floats:
    """Hanks and Kanamori (1979): log10 M0 = 9.05 + 1.5 M, in N m."""
    return 10 ** (9.05 + 1.5 * np.asarray(magnitude, dtype=np.float64))


def exponential_mass(low: Floats | float, high: Floats | float, beta: Floats | float) -> Floats:
    """The integral of exp(-beta m) from `low` to `high`, sound at beta = 0 too."""
    width = np.subtract(high, low)
    return np.exp(-np.multiply(beta, low)) * width * exprel(-beta * width)


@dataclass(frozen=True)
class Magnitudes:
    """A magnitude distribution, with `rate` events a year from `m_min` to `m_max`.

    `exponential` is the truncated Gutenberg-Richter law. `characteristic` is uniform, or a single
    magnitude if the bounds are equal. `incremental` has `shares` in equal bins between the bounds.
    A `rate` or `b` of None is still to be fitted. With `moment_rate_nm_yr`, the rate is the one
    that releases this moment; see `balanced`.
    """

    m_min: float
    m_max: float
    rate: float | None = None
    b: float | None = None
    shape: Shape = "exponential"
    bin_width: float = 0.1
    shares: tuple[float, ...] = ()
    moment_rate_nm_yr: float | None = None
    rate_sd: float = 0.0
    b_sd: float = 0.0
    rate_b_correlation: float = 0.0
    m_max_sd: float = 0.0

    @property
    def has_b(self) -> bool:
        """Whether the shape has a b-value."""
        return self.shape in ("exponential", "youngs_coppersmith")

    @property
    def is_known(self) -> bool:
        """Whether nothing is left to fit."""
        return self.rate is not None and (self.b is not None or not self.has_b)

    @property
    def is_dependent(self) -> bool:
        """Whether the bins' rates of exceedance do not simply add up; see `counted`."""
        return False

    def counted(self, chances: Floats) -> Floats:
        """The share of each bin's exceedances that counts, given their `chances` [bin, ...]."""
        return np.ones(chances.shape)

    @property
    def m_limit(self) -> float:
        """The largest magnitude that the uncertainty of `m_max` allows."""
        return self.m_max + SAMPLE_CUT * self.m_max_sd

    def edges(self) -> Floats:
        """Bin edges, `bin_width` apart from `m_min`; the last bin may be narrower."""
        if self.shape == "incremental":
            return np.linspace(self.m_min, self.m_max, len(self.shares) + 1)
        return _edges(self.m_min, self.m_max, self.bin_width)

    def bins(self) -> tuple[Floats, Floats]:
        """The centre and the annual rate of each bin."""
        edges = self.edges()
        return _centres(edges), self._rate * self._law().shares(edges)

    def rate_above(self, magnitude: Floats | float) -> Floats:
        """The annual rate of this magnitude or more. A b-value's law continues below `m_min`."""
        return self._rate * (1 - self._law().share_below(np.asarray(magnitude, dtype=np.float64)))

    def moment_rate(self) -> float:
        """Seismic moment released in a year, in N m. A b-value's law is followed down to M 0."""
        return self._rate * float(self._law().moment_per_event())

    def balanced(self, moment_rate_nm_yr: float) -> "Magnitudes":
        """The same shape, with the rate that releases this moment."""
        rate = moment_rate_nm_yr / float(self._law().moment_per_event())
        return replace(self, rate=rate, moment_rate_nm_yr=moment_rate_nm_yr)

    def sample_centres(self) -> Floats:
        """The centres of `bins`, followed by those of any bins that a larger `m_max` needs."""
        return _centres(self._sample_edges())

    def sample(
        self, random: np.random.Generator, count: int, tree: Callable[[str], Floats] | None = None
    ) -> tuple[Floats, Floats]:
        """`sample_centres`, and bin rates [count, bins] for draws of the rate, b and `m_max`.

        The rate is lognormal with mean `rate`, and correlated with the normal b. A slip-balanced
        source keeps its moment rate, apart from the draw of its rate. A law has no logic `tree`.
        """
        z_b, z_own = random.standard_normal((2, count, 1))
        z_max = ndtri(random.uniform(ndtr(-SAMPLE_CUT), ndtr(SAMPLE_CUT), (count, 1)))
        rho = self.rate_b_correlation
        cov = self.rate_sd / self._rate if self.rate_sd else 0.0
        z_rate = rho * z_b + math.sqrt(1 - rho**2) * z_own
        rates = self._rate * lognormal_factors(cov, z_rate)
        drawn = self._law(self.b_sd * z_b, self.m_max_sd * z_max)
        if self.moment_rate_nm_yr is not None:
            rates *= self._law().moment_per_event() / drawn.moment_per_event()
        return self.sample_centres(), rates * drawn.shares(self._sample_edges())

    @property
    def _rate(self) -> float:
        if self.rate is None:
            raise ValueError("the rate has not been fitted yet")
        return self.rate

    def _sample_edges(self) -> Floats:
        if not self.m_max_sd:
            return self.edges()
        return np.append(self.edges(), _edges(self.m_max, self.m_limit, self.bin_width)[1:])

    def _law(self, b_shift: Floats | float = 0.0, m_max_shift: Floats | float = 0.0) -> "_Law":
        m_max = np.asarray(self.m_max + m_max_shift)
        if self.shape == "incremental":
            return _Histogram(self.edges(), np.array(self.shares))
        if self.m_max == self.m_min:
            return _Single(self.m_max)
        if self.shape == "characteristic":
            return _Curve(self.m_min, m_max, corner=np.asarray(self.m_min), level=1.0)
        if self.b is None:
            raise ValueError("the b-value has not been fitted yet")
        beta = (self.b + b_shift) * LN10
        if self.shape == "exponential":
            return _Curve(self.m_min, m_max, corner=m_max, beta=beta)
        level = np.exp(-beta * (m_max - FLAT_WIDTH - _FLAT_LEVEL_BELOW))
        return _Curve(self.m_min, m_max, m_max - FLAT_WIDTH, level, beta)


class _Law(ABC):
    """The shares of magnitudes, whatever their rate."""

    @abstractmethod
    def share_below(self, magnitude: Floats) -> Floats: ...

    @abstractmethod
    def moment_per_event(self) -> Floats: ...

    def shares(self, edges: Floats) -> Floats:
        below = self.share_below(edges)
        below[..., -1] = 1.0  # A single magnitude lies on both edges of its bin.
        return np.diff(below)


@dataclass(frozen=True)
class _Single(_Law):
    magnitude: float

    def share_below(self, magnitude: Floats) -> Floats:
        return np.asarray(magnitude > self.magnitude, dtype=np.float64)

    def moment_per_event(self) -> Floats:
        return seismic_moment_nm(self.magnitude)


@dataclass(frozen=True)
class _Histogram(_Law):
    edges: Floats
    heights: Floats

    def share_below(self, magnitude: Floats) -> Floats:
        return np.interp(magnitude, self.edges, np.cumsum([0.0, *self.heights]))

    def moment_per_event(self) -> Floats:
        return self.heights @ seismic_moment_nm(_centres(self.edges))


@dataclass(frozen=True)
class _Curve(_Law):
    """A density of exp(-beta m), if there is a beta, up to `corner`, and of `level` from there.

    Its arrays may hold one row for each draw.
    """

    m_min: float
    m_max: Floats
    corner: Floats
    level: Floats | float = 0.0
    beta: Floats | float | None = None

    def share_below(self, magnitude: Floats) -> Floats:
        return self._mass(np.minimum(magnitude, self.m_max)) / self._mass(self.m_max)

    def moment_per_event(self) -> Floats:
        growth = 1.5 * LN10
        moment = self.level * exponential_mass(self.corner, self.m_max, -growth)
        if self.beta is not None:
            moment = moment + exponential_mass(0, self.corner, self.beta - growth)
        return seismic_moment_nm(0) * moment / self._mass(self.m_max)

    def _mass(self, magnitude: Floats) -> Floats:
        corner = np.maximum(self.corner, self.m_min)
        flat = self.level * np.maximum(magnitude - corner, 0)
        if self.beta is None:
            return flat
        return flat + exponential_mass(self.m_min, np.minimum(magnitude, corner), self.beta)


def _centres(edges: Floats) -> Floats:
    return (edges[:-1] + edges[1:]) / 2


def _edges(low: float, high: float, width: float) -> Floats:
    count = max(1, math.ceil((high - low) / width - 1e-6))
    return np.append(np.round(low + width * np.arange(count), 9), high)

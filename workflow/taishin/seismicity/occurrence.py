"""Earthquakes that remember the last one: the Brownian passage time model."""

import datetime
import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.special import log_ndtr

from taishin.catalog.times import decimal_years
from taishin.core.arrays import Floats

_STEPS = 2000  # across the window, for the time of its first event
_NEGLIGIBLE = 1e-12


def decimal_year(day: datetime.date) -> float:
    """The start of a day, such as 2026.5."""
    return float(decimal_years(np.array([day], dtype="datetime64[us]"))[0])


@dataclass(frozen=True)
class Renewal:
    """Intervals with mean `recurrence_yr` and coefficient of variation `aperiodicity`.

    The last event was in the decimal year `last_event_yr` (negative before the common era), and
    none has followed by `start_yr`. The distribution is that of Matthews et al. (2002).
    `known_to_yr` is the date of the source model, if its file states one.
    """

    recurrence_yr: float
    aperiodicity: float
    last_event_yr: float
    known_to_yr: float = -math.inf

    def probability(self, start_yr: float, window_yr: float) -> float:
        """The probability of at least one event in the window."""
        return float(self._first_by(start_yr, np.array([window_yr]))[0])

    def count_probabilities(self, start_yr: float, window_yr: float) -> Floats:
        """The probabilities of 0, 1, 2, ... events in the window.

        If one event exceeds a level with probability p, none does with `sum(P[n] * (1 - p)**n)`.
        """
        return -np.diff([1.0, *self._at_least(start_yr, window_yr), 0.0])

    def mean_rate(self, start_yr: float, window_yr: float) -> float:
        """The expected number of events in the window, over its length."""
        return sum(self._at_least(start_yr, window_yr)) / window_yr

    @lru_cache(maxsize=4096)  # noqa: B019
    def _at_least(self, start_yr: float, window_yr: float) -> tuple[float, ...]:
        times = np.linspace(0, window_yr, _STEPS + 1)
        first = self._first_by(start_yr, times)
        left = window_yr - (times[:-1] + times[1:]) / 2
        at_least = [float(first[-1])]
        while at_least[-1] > _NEGLIGIBLE:
            further = -np.expm1(self._log_survival(left, intervals=len(at_least)))
            at_least.append(float(np.diff(first) @ further))
        return tuple(at_least)

    def _first_by(self, start_yr: float, times_yr: Floats) -> Floats:
        elapsed = start_yr - self.last_event_yr
        if elapsed < 0:
            raise ValueError("the window starts before the last event")
        so_far = self._log_survival(np.array([elapsed]))
        return -np.expm1(self._log_survival(elapsed + times_yr) - so_far)

    def _log_survival(self, years: Floats, intervals: int = 1) -> Floats:
        """ln P(a sum of intervals exceeds `years`); the sum is inverse Gaussian too."""
        alpha = self.aperiodicity / math.sqrt(intervals)
        root = np.sqrt(np.maximum(years / (intervals * self.recurrence_yr), 1e-12))
        main = log_ndtr(-(root - 1 / root) / alpha)
        mirror = 2 / alpha**2 + log_ndtr(-(root + 1 / root) / alpha)
        return main + np.log1p(-np.exp(mirror - main))

"""Coefficients by period, and interpolation between the tabulated periods."""

import csv
import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, cached_property

import numpy as np

from taishin.core.arrays import Floats
from taishin.core.bundle import DATA
from taishin.core.errors import InputError

Row = Mapping[str, float]


@dataclass(frozen=True)
class Coefficients:
    """Rows in order of rising `period_s`; a period of 0 is the peak ground acceleration."""

    name: str
    rows: tuple[Row, ...]

    @cached_property
    def periods_s(self) -> Floats:
        """The tabulated periods."""
        return np.array([row["period_s"] for row in self.rows])

    def around(self, period_s: float) -> list[tuple[float, Row]]:
        """The row of a period, or its two neighbours, with weights linear in ln period."""
        periods = self.periods_s
        same = np.flatnonzero(np.abs(periods - period_s) <= 1e-9 * period_s)
        if same.size:
            return [(1.0, self.rows[same[0]])]
        spectral = periods[periods > 0]
        if not spectral.size:
            raise InputError(
                f"{self.name} covers only peak ground acceleration, not {period_s:g} s"
            )
        if not spectral[0] < period_s < spectral[-1]:
            peak = "0 (peak ground acceleration) and " if periods[0] == 0 else ""
            raise InputError(
                f"{self.name} covers periods of {peak}{spectral[0]:g} to {spectral[-1]:g} s, "
                f"not {period_s:g} s"
            )
        above = int(np.searchsorted(periods, period_s))
        low, high = periods[above - 1], periods[above]
        share = math.log(period_s / low) / math.log(high / low)
        return [(1 - share, self.rows[above - 1]), (share, self.rows[above])]


@cache
def bundled_rows(file: str) -> tuple[Row, ...]:
    """The rows of a bundled coefficient table, without its empty cells."""
    with (DATA / "groundmotion" / f"{file}.csv").open(encoding="utf-8", newline="") as stream:
        rows = csv.DictReader(stream)
        return tuple({key: float(cell) for key, cell in row.items() if cell} for row in rows)

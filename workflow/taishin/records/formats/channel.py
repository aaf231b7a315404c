"""What a reader finds in a file, and the steps that readers share.

Readers raise `InputError` with a line where they have one; `records.read` adds the file.
"""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from taishin.core.arrays import Floats
from taishin.core.errors import InputError
from taishin.core.units import EARTH_RADIUS_KM
from taishin.files.cells import plain_number

NUMBER = r"[+-]?(?:\d++\.?\d*+|\.\d++)(?:[EeDd][+-]?\d++)?"
_NUMBER = re.compile(NUMBER)
# Fortran leaves no space before a negative number that fills its field.
_RUN_TOGETHER = re.compile(r"(?<=[\d.])-")


@dataclass(frozen=True, eq=False)
class Channel:
    """One component as its file gives it. What the file does not state is empty or None."""

    values: Floats
    dt_s: float | None = None
    unit_g: float | None = None
    component: str = ""
    counts: bool = False
    # Words of a title which say that the values may still have to be scaled.
    factor: str = ""
    event: str = ""
    station: str = ""
    magnitude: float | None = None
    distance_km: float | None = None
    vs30_mps: float | None = None


def number(text: str | None) -> float | None:
    """A header's field as a finite number, or None if it is none."""
    text = plain_number(text or "").strip()
    if not _NUMBER.fullmatch(text):
        return None
    value = float(text.lower().replace("d", "e"))
    return value if math.isfinite(value) else None


def required(text: str | None, what: str) -> float:
    """A header's field that must be a positive number."""
    value = number(text)
    if value is None or value <= 0:
        raise InputError(f"its header gives no positive number for {what}")
    return value


def read_numbers(lines: Sequence[str], first_line: int, width: int | None = None) -> Floats:
    """All the numbers on some lines, apart by spaces or in fields of a fixed `width`."""

    def fields(line: str) -> list[str]:
        if width is None:
            return _RUN_TOGETHER.sub(" -", line).split()
        return [line[start : start + width] for start in range(0, len(line.rstrip()), width)]

    values = []
    for at, line in enumerate(lines, first_line):
        for field in fields(line):
            value = number(field)
            if value is None:
                raise InputError(f"{field.strip()[:40]!r} is not a number", line=at)
            values.append(value)
    return np.array(values)


def check_count(values: Floats, stated: float, slack: float = 0) -> None:
    """Refuse a file that is cut short, or has more than its header says."""
    if abs(values.size - stated) > slack or not values.size:
        cut = "; it may be cut short" if values.size < stated else ""
        raise InputError(f"has {values.size:,} samples where its header says {stated:,.0f}{cut}")


def check_peak(values: Floats, stated: str | None) -> None:
    """Refuse values whose peak is not the header's, within 1 % and the header's last digit."""
    expected, peak = number(stated), float(np.abs(values).max())
    if stated is None or expected is None:
        return
    decimals = re.fullmatch(r"[+-]?\d*\.?(\d*)", stated.strip())
    rounding = 10.0 ** -len(decimals[1]) if decimals else 0
    if abs(peak - abs(expected)) > 0.01 * abs(expected) + rounding:
        raise InputError(f"has a peak of {peak:.6g} where its header says {abs(expected):g}")


def epicentral_km(
    lon: float | None, lat: float | None, station_lon: float | None, station_lat: float | None
) -> float | None:
    """The distance between an epicentre and a station, or None if either is not given."""
    if not (lon and lat and station_lon and station_lat):  # Networks write 0 for "unknown".
        return None
    from pyproj import Geod

    distance_km = Geod(a=EARTH_RADIUS_KM, f=0).inv(lon, lat, station_lon, station_lat)[2]
    return distance_km if math.isfinite(distance_km) else None

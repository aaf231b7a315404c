"""Origin times from the cells of a table, however they are spelt."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np

from taishin.catalog.times import Times, compose, duration
from taishin.core.arrays import Floats
from taishin.files.cells import TextTable, plain_number

DateOrder = Literal["dmy", "mdy"]
PARTS = ("year", "month", "day", "hour", "minute", "second")
UNKNOWN = frozenset(
    {"", "-", "--", "—", "?", "na", "n/a", "#n/a", "nan", "nat", "null", "none", "unknown", "unk"}
    | {"不明", "不詳", "不明データ", "調査中"}
)

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_NAMED = rf"((?:{'|'.join(_MONTHS)})[a-z]{{0,6}})\.?"
_CLOCK = (
    r"(?:(午前|午後) ?)?(\d\d?)[:時时] ?(\d\d?)(?:[:分] ?(\d\d?(?:[.,]\d{1,9})?)秒?|分)?"
    r"(?: ?([ap])\.?m\.?)?"
)
_ZONE = r"(?: ?\(?(z|utc|gmt|ut|jst)?(?:([+-]\d\d?):?(\d\d)?)?\)?)?"
_THEN_CLOCK = rf"(?:(?:t|,|,? {{1,3}}|(?<=日)){_CLOCK})?{_ZONE}"
_SPACED = r" +(\d\d?)"
# Each has three groups for the date, in the order given, then the groups of the clock and the zone.
_FORMS = [
    (re.compile(pattern, re.ASCII), order)
    for pattern, order in (
        (rf"(-\d{{1,4}}|\d{{3,4}})[-/.年] ?(\d\d?)[-/.月] ?(\d\d?)日?{_THEN_CLOCK}", "ymd"),
        (rf"(\d\d?)\. ?(\d\d?)\. ?(\d{{4}}){_THEN_CLOCK}", "dmy"),
        (rf"(\d\d?)[-/](\d\d?)[-/](\d{{4}}){_THEN_CLOCK}", "either"),
        (rf"(\d\d?)[- ]{_NAMED}[- ](\d{{4}}){_THEN_CLOCK}", "dmy"),
        (rf"{_NAMED} (\d\d?),? (\d{{4}}){_THEN_CLOCK}", "mdy"),
        (rf"(\d{{4}})(\d\d)(\d\d){_THEN_CLOCK}", "ymd"),
        (rf"(\d{{4}})(\d\d)(\d\d)[t ]?()(\d\d)(\d\d)(\d\d(?:\.\d{{1,9}})?)(){_ZONE}", "ymd"),
        (rf"(\d{{4}}){_SPACED * 2}(){_SPACED * 2} +(\d\d?(?:\.\d{{1,9}})?)(){_ZONE}", "ymd"),
    )
]
_CLOCK_ALONE = re.compile(rf"(?:1899-12-3[01] |1900-01-01 )?({_CLOCK}{_ZONE}|\d{{6}}(\.\d+)?)")
_NOTHING = (math.nan,) * 7 + (0.0,)


@dataclass(frozen=True)
class TimeOptions:
    """What a file's times leave unsaid: their zone, and the order in a date like 01/02/2024."""

    utc_offset_h: float | None = None
    date_order: DateOrder | None = None


def from_texts(table: TextTable, date_order: DateOrder | None) -> tuple[Times, Floats]:
    """The times in `time`, `date` or both, and the zone that each states or NaN.

    Columns of parts supply what the texts lack: the date, the time of day or the seconds.
    """
    written = [column for column in ("date", "time") if column in table]
    in_parts = "year" in table and ("day" in table or "day_of_year" in table)
    if in_parts and "date" not in table:
        days = np.datetime_as_string(from_parts(table, PARTS[:3]), "D").tolist()
        dates = ["" if day == "NaT" else day for day in days]
    else:
        dates = table.texts(written[0])
    if "time" in table and (in_parts or "date" in table):
        dates = list(map(_joined, dates, _clocks(table)))
    rows = np.empty((len(table), 8))
    for row, text in enumerate(dates):
        if (parsed := parse_time(text)) is None:
            cause = f"{text[:60]!r} is not a date and time; write it like 2011-03-11T05:46:24Z"
            raise table.error(row, written[0], cause)
        rows[row] = parsed
    parts, zones_h, either = rows[:, :6], rows[:, 6], np.flatnonzero(rows[:, 7])
    if (date_order or _settle_order(table, written[0], parts, either)) == "dmy":
        parts[either, 1:3] = parts[either, 2:0:-1]
    for place in (3, 4, 5):
        # Beside a full time, `hour` or `sec` may be anything, so only what is absent is filled.
        if PARTS[place] in table and not np.nan_to_num(parts[:, place:]).any():
            parts[:, place] = table.numbers(PARTS[place], UNKNOWN)
    times, wrong = compose(parts)
    if wrong.any():
        row = int(wrong.argmax())
        raise table.error(row, written[0], f"{dates[row]!r} is not a possible date and time")
    return times, zones_h


def from_parts(table: TextTable, names: Sequence[str] = PARTS) -> Times:
    """The times in the columns `year`, `month` and so on, or `year` and `day_of_year`."""
    parts = np.full((len(table), len(PARTS)), np.nan)
    parts[:, : len(names)] = np.column_stack([table.numbers(part, UNKNOWN) for part in names])
    ordinal = "day_of_year" in table and not ("month" in table and "day" in table)
    if ordinal:
        parts[:, 1:3] = 1
    years = parts[:, 0].copy()
    decimal = np.isnan(parts[:, 1]) & (years % 1 > 0)
    parts[decimal, 0] = np.floor(years[decimal])
    times, wrong = compose(parts)
    if wrong.any():
        row = int(wrong.argmax())
        written = ", ".join(f"{p} {table.cells[p][row]}" for p in PARTS if p in table)
        raise table.error(row, "year", f"there is no such time as {written}")
    if len(years) and np.all((years >= 0) & (years < 100)):
        raise table.error(0, "year", "the years have two digits; write all four")
    if ordinal:
        days = np.nan_to_num(table.numbers("day_of_year", UNKNOWN), nan=1)
        moved = times + duration(86_400 * (np.clip(days, 0, 400) - 1))
        wrong = (moved.astype("datetime64[Y]") != times.astype("datetime64[Y]")) & ~np.isnat(times)
        if (wrong := wrong | ((days % 1 > 0) & ("hour" in table))).any():
            row = int(wrong.argmax())
            raise table.error(row, "day_of_year", f"the year has no day {days[row]:g}")
        return moved
    following, _ = compose(parts[decimal] + (1, 0, 0, 0, 0, 0))
    times[decimal] += (following - times[decimal]) * (years[decimal] % 1)
    return times


def _clocks(table: TextTable) -> list[str]:
    """The column `time`. Under hhmmss or hhmm, a spreadsheet has dropped the leading zeros."""
    cells, form = table.texts("time"), re.search("(?i)hhmm(ss)?", table.headings.get("time", ""))
    if form is None:
        return cells
    digits = re.compile(r"^\d+(?=\.\d+$|$)" if form[1] else r"^\d{1,4}$")
    return [digits.sub(lambda m: m[0].zfill(len(form[0])).ljust(6, "0"), cell) for cell in cells]


def _joined(date: str, time: str) -> str:
    """One text from a date cell and a time cell, either of which may hold both."""
    if time.casefold() in UNKNOWN or "不明" in time:
        return date
    if clock := _CLOCK_ALONE.fullmatch(plain_number(time).lower()):
        if date.casefold() in UNKNOWN:
            return date
        # A spreadsheet's date carries midnight with it.
        day = re.sub(r"[ T]00:00(:00)?$", "", date)
        return f"{day} " + re.sub(r"^(\d\d)(\d\d)(?=\d\d)", r"\1:\2:", clock[1])
    return time


def parse_time(text: str) -> tuple[float, ...] | None:
    """The six parts, the zone in hours or NaN, and whether month and day may be swapped."""
    text = plain_number(text).lower()
    if text in UNKNOWN:
        return _NOTHING
    for pattern, order in _FORMS:
        if match := pattern.fullmatch(text):
            a, b, c, before, hour, minute, second, after, zone, zone_h, zone_min = match.groups()
            year, month, day = (a, b, c) if order == "ymd" else (c, a, b)
            if order == "dmy":
                month, day = day, month
            hours = int(hour or 0)
            if half := before or after:
                if hours > 12:
                    return None
                hours = hours % 12 + 12 * (half in ("p", "午後"))
            offset_h = 9.0 if zone == "jst" else 0.0 if zone else math.nan
            if zone_h:
                offset_h = math.copysign(abs(int(zone_h)) + int(zone_min or 0) / 60, float(zone_h))
            if abs(offset_h) > 14:
                return None
            return (
                int(year),
                int(month) if month.isdigit() else _MONTHS.index(month[:3]) + 1,
                int(day),
                hours,
                int(minute or 0),
                float(second.replace(",", ".")) if second else 0.0,
                offset_h,
                order == "either",
            )
    return None


def _settle_order(table: TextTable, column: str, parts: Floats, rows: np.ndarray) -> DateOrder:
    """The order that the dates themselves prove, by a number above 12."""
    first, second = parts[rows, 1], parts[rows, 2]
    day_first, month_first = rows[first > 12], rows[second > 12]
    if len(day_first) and len(month_first):
        row = max(day_first[0], month_first[0])
        raise table.error(row, column, "some dates have the day first and others the month")
    open_rows = rows[first != second]
    if len(open_rows) and not len(day_first) and not len(month_first):
        cause = (
            f"{table.cells[column][open_rows[0]]!r} may have the day or the month first; "
            "write dates like 2011-03-11, or state date_order (dmy or mdy)"
        )
        raise table.error(open_rows[0], column, cause)
    return "dmy" if len(day_first) else "mdy"

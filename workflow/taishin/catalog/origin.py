"""Origin times from a table: which columns hold them, and in which zone."""

import math
import re
from dataclasses import dataclass, replace

import numpy as np

from taishin.catalog.dates import PARTS, UNKNOWN, TimeOptions, from_parts, from_texts, parse_time
from taishin.catalog.headings import CWA_ENGLISH, TIME_COLUMNS
from taishin.catalog.times import Times, duration
from taishin.catalog.zones import CHINA_H, cell_zone_h, heading_zone_h, language_zone_h
from taishin.core.arrays import Floats
from taishin.core.errors import InputError
from taishin.files.cells import Column, TextTable
from taishin.files.headings import UNCERTAINTY, heading_key, refuse_lookalikes

_WRITTEN = ("time", "date")
_SAMPLED = 50
_ZONE_WORD = re.compile(r"(?i)(?<![a-z])(tz|utc|gmt)(?![a-z])|time.?zone|時差|[時时][區区]")
# What the heading of a column for each part may contain, and what its cells may be.
_DATE_WORDS = "mon|^mm?(dd?)?$|mth|day|doy|jul|^jd$|date|[月日]$"
_SIGNS = {
    "month": (_DATE_WORDS, r"[\d./ -]+|(jan|feb|ma[ry]|apr|ju[nl]|aug|sep|oct|nov|dec)[a-z.]*"),
    "day": ("day|^d$|date|日$", r"[\d./ -]+"),
    "hour": ("time|hour|^h[hr]?m[mn]?s*$|^h$|[時时]", r"[\d.:]+"),
    "minute": ("min(ute)?s?$|^m[mn]$|分$", r"\d\d?([.,]\d+)?"),
    "second": (r"^(origin|time|ot|o|t|発震時?)?(s|sec[a-z]{0,4}|秒)$", r"\d\d?([.,]\d+)?"),
}
_RANGES = {
    "month": "1[0-2]|0?[1-9]",
    "day": r"[0-3]?\d",
    "hour": r"[0-2]?\d",
    "minute": r"[0-5]?\d",
    "second": r"[0-5]?\d([.,]\d+)?",
}


@dataclass(frozen=True)
class Origins:
    """Times in UTC, the zone taken where a row states none, and the first part that all lack."""

    time: Times
    zone_h: float | None
    lacking: str | None


def read_origins(table: TextTable, options: TimeOptions) -> Origins:
    """The times from the columns `time`, `date` or both, or from `year`, `month` and so on."""
    if not any(column in table for column in (*_WRITTEN, "year")):
        raise table.lacks_error("has no column for the time")
    table, zoned = _one_source(table)
    if any(column in table for column in _WRITTEN):
        local, zones_h = from_texts(table, options.date_order)
    else:
        local, zones_h = from_parts(table), np.full(len(table), np.nan)
    lacking = _lacking(table, local)
    _refuse_loose_parts(table, lacking)
    unstated = np.isnan(zones_h) & ~np.isnat(local)
    default_h = None
    if unstated.any():
        stated_h = _stated_zone_h(table, zoned)
        if "time_zone" in table and (stated_h is None or math.isnan(stated_h)):
            zones_h = np.where(unstated, _column_zones_h(table, unstated, options), zones_h)
        if (np.isnan(zones_h) & unstated).any():
            default_h = _default_zone_h(table, zoned, stated_h, options)
    shifts_h = np.nan_to_num(zones_h, nan=default_h or 0.0)
    return Origins(local - duration(3600 * shifts_h), default_h, lacking)


def _one_source(table: TextTable) -> tuple[TextTable, list[str]]:
    """The table without a second statement of the time, and the columns that may name its zone."""
    whole = next((column for column in _WRITTEN if _is_whole(table, column)), None)
    parts = [column for column in (*PARTS, "day_of_year") if column in table]
    written = [column for column in _WRITTEN if column in table]
    if not (written and {"year", "hour"} <= {*parts} and {"day", "day_of_year"} & {*parts}):
        return table, [whole] if whole == "time" else [*written, *parts]
    same_hour = _same_hours(table, written[0])
    in_parts = any(heading_zone_h(table.headings.get(part, "")) is not None for part in parts)
    if whole and (_states_zone(table, whole) or not (in_parts or "second" in table)):
        return _without(table, [part for part in parts if part != "second"]), [whole]
    if whole and not (same_hour or in_parts):
        cause = f"differs from column {table.headings['hour']}; put the zone in each heading"
        raise table.error(0, whole, cause)
    return _without(table, written), parts + written * same_hour


def _without(table: TextTable, columns: list[str]) -> TextTable:
    return replace(table, cells={c: cells for c, cells in table.cells.items() if c not in columns})


def _first_times(table: TextTable, column: str) -> list[tuple[float, ...]]:
    parsed = map(parse_time, table.cells.get(column, ())[:_SAMPLED])
    return [parts for parts in parsed if parts and not math.isnan(parts[0])]


def _is_whole(table: TextTable, column: str) -> bool:
    """Whether a column has both dates and times of day."""
    return any(any(parts[3:6]) for parts in _first_times(table, column))


def _states_zone(table: TextTable, column: str) -> bool:
    stated_h = heading_zone_h(table.headings.get(column, ""))
    zones_h = [parts[6] for parts in _first_times(table, column)]
    return not np.isnan([*zones_h, math.nan if stated_h is None else stated_h]).all()


def _same_hours(table: TextTable, column: str) -> bool:
    """Whether the column `hour` agrees with a written time, which is so in the same zone."""
    for text, hour in zip(table.cells[column][:_SAMPLED], table.cells["hour"], strict=False):
        clock = re.search(r"(\d\d?)[:時时]\d", text)
        if clock and hour.isdecimal() and not re.search(r"(?i)[ap]\.?m|午", text):
            return int(clock[1]) == int(hour)
    return True


def _stated_zone_h(table: TextTable, columns: list[str]) -> float | None:
    found = {c: h for c in columns if (h := heading_zone_h(table.headings.get(c, ""))) is not None}
    known = {c: h for c, h in found.items() if not math.isnan(h)}
    if len(set(known.values())) > 1:
        names = " and ".join(table.headings[column] for column in known)
        cause = f"the columns {names} are in different zones; keep those of one zone"
        raise InputError(cause, file=table.path, line=table.heading_line)
    return next(iter((known or found).values()), None)


def _column_zones_h(table: TextTable, needed: np.ndarray, options: TimeOptions) -> Floats:
    cells = table.cells["time_zone"]
    known = {cell: cell_zone_h(cell) for cell in set(cells)}
    zones_h = np.array([known[cell] for cell in cells])
    unknown = needed & np.isnan(zones_h)
    if options.utc_offset_h is None and unknown.any() and set(cells) - UNKNOWN:
        row = int(unknown.argmax())
        cause = (
            f"{cells[row][:60]!r} is not a known zone; write it like +09:00, or state utc_offset_h"
        )
        raise table.error(row, "time_zone", cause)
    return zones_h


def _default_zone_h(
    table: TextTable, zoned: list[str], stated_h: float | None, options: TimeOptions
) -> float:
    if options.utc_offset_h is not None:
        return options.utc_offset_h
    headings = " ".join(dict.fromkeys(table.headings.get(column, "") for column in zoned))
    advice = "state utc_offset_h, or put the zone in the heading, as in time (UTC+9)"
    if stated_h is not None:
        if math.isnan(stated_h):
            cause = f"the zone of column {headings.strip()} is not known; {advice}"
            raise InputError(cause, file=table.path, line=table.heading_line)
        return stated_h
    for column in table.spare:
        named = _ZONE_WORD.search(column.heading) and column.holds(r"[+-]?\d{1,3}(\.\d+)?|\D+")
        # A source zone is no time zone, so a bare `zone` counts only if its cells look like one.
        bare = column.key in ("zone", "offset")
        if named or (bare and column.holds(r"[a-z]{1,2}[sd]t|local|lt|\+\d\d?(00)?")):
            raise table.unread_error(column, f"may hold the zone of the times; {advice}")
    if CWA_ENGLISH in heading_key(headings):
        return CHINA_H
    return language_zone_h(headings, table.headings.values())


def _lacking(table: TextTable, local: Times) -> str | None:
    """The first part that is the same in every time because no column gives it."""
    known, given = local[~np.isnat(local)], set(table.cells)
    if given & {*_WRITTEN, "day_of_year"}:
        given |= {"month", "day"}
    if _is_whole(table, "date") or ":" in "".join(table.cells.get("time", ())[:_SAMPLED]):
        given |= {"hour", "minute"}
    for part, coarser, own in zip(PARTS[1:], "YMDhm", "MDhms", strict=True):
        first = known.astype(f"datetime64[{coarser}]") == known.astype(f"datetime64[{own}]")
        if len(known) and part not in given and first.all():
            return part
    return None


def _refuse_loose_parts(table: TextTable, lacking: str | None) -> None:
    for column in table.spare:
        if column.holds(r"[ap]\.?m\.?|午[前後]|[上下]午"):
            raise table.unread_error(column, "holds AM and PM; write the hours from 0 to 23")
    if lacking is None:
        return
    finer = PARTS[PARTS.index(lacking) :]
    if given := [part for part in finer if part in table]:
        cause = f"has a column {table.headings.get(given[0])} but none for the {lacking}"
        raise table.lacks_error(cause)
    certain = replace(table, columns=[c for c in table.columns if _may_be_part(c)])
    refuse_lookalikes(certain, {lacking: ()}, {lacking: _SIGNS[lacking]})
    # Under headings in another language, the parts still follow one another, or show a clock.
    last = ["year", *(column.name for column in table.columns if column.name in TIME_COLUMNS)][-1]
    ranges = [_RANGES[part] for part in finer[: 1 if lacking == "minute" else 2]]
    following = [c for c in table.after(last) if _may_be_part(c)][: len(ranges)]
    in_run = len(ranges) == len(following) and (lacking != "second" or last == "minute")
    if in_run and all(map(Column.holds, following, ranges)):
        raise table.unread_error(following[0], f"may hold the {lacking}; head it so, or remove it")
    for column in table.spare if lacking == "hour" else ():
        if column.holds(r"\d\d?:\d\d(:\d\d([.,]\d+)?)?"):
            raise table.unread_error(column, "may hold the time of day; head it time, or remove it")


def _may_be_part(column: Column) -> bool:
    other = UNCERTAINTY.search(column.key) or re.search("week|曜|dur|update|travel", column.key)
    return not other and bool(column.sample)

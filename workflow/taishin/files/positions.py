"""Longitude and latitude in a table: in one column each, or in degrees, minutes and seconds."""

import re
from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from taishin.core.arrays import Floats
from taishin.files.cells import NUMERIC, WHOLE, Column, TextTable, plain_number
from taishin.files.headings import UNCERTAINTY, spellings

_NAMES = {
    "lon": "lon,longitude,long,lng,epi lon,"
    "経度,東経,經度,東經,经度,东经,震央経度,震央經度,震中经度",
    "lat": "lat,latitude,緯度,北緯,纬度,北纬,震央緯度,震中纬度,epi lat",
}
_ENDINGS = (
    "deg,degree,degrees,d,dd,decimal,度,10進,十進,wgs84,jgd2000,jgd2011,世界測地系,dms,度分秒,度分"
)
_PARTS = {"min": "min,mins,minute,minutes,分", "sec": "sec,secs,second,seconds,秒"}
_POSITIVE = {"lon": "e|east|[東东][経經经]?", "lat": "n|north|北[緯纬]?"}
_NEGATIVE = {"lon": "w|west|西[経經经]?", "lat": "s|south|南[緯纬]?"}

PLACE_COLUMNS = {
    "lon": [*spellings(_NAMES["lon"], f"{_ENDINGS},e,deg e,east,w,deg w,west"), "西経", "西经"],
    "lat": [*spellings(_NAMES["lat"], f"{_ENDINGS},n,deg n,north,s,deg s,south"), "南緯", "南纬"],
    **{
        f"{axis}_{part}": [
            f"{name} {word}" for name in names.split(",") for word in words.split(",")
        ]
        for axis, names in _NAMES.items()
        for part, words in _PARTS.items()
    },
}

_AXIS = {"lon": "longitude|long?|lng|[経經经]度?", "lat": "latitude|lat|[緯纬]度?"}
_SIDE_WORD = "hem[a-z]*|dir(ection)?|sign|ref|ns|sn|ew|we|南北|[東东]西|半球"
_UNNAMED = r"|(unnamed\d+)?"  # With pandas' name for a blank heading.
_NEGATIVE_HEADING = {
    "lon": r"(?i)(w|west)\W*$|^西",
    "lat": r"(?!^lat(itude)?s$)(?i:(^lat(itude)?|deg|[\W_])s|south)\W*$|^南",
}
_NUMBER = r"\d{1,3}(?:[.,]\d{1,20})?"
_SIDE = "|".join((*_POSITIVE.values(), *_NEGATIVE.values()))
_ANGLE = re.compile(
    rf"([-+]|{_SIDE})? ?({_NUMBER})(?: ?[°o度d: -] ?(?:({_NUMBER})"
    rf"(?: ?['′’分: -] ?(?:({_NUMBER}) ?(?:\"|′′|''|”|秒)?)?)?)?)? ?({_SIDE})?"
)
_PACKED = re.compile(r"(-?\d{2,3})(\d\d)(\d\d(?:[.,]\d+)?)")


def name_parts(columns: Sequence[Column]) -> None:
    """Find the minutes, seconds and hemisphere that stand beside each column of degrees."""
    for axis in _NAMES:
        own = [column for column in columns if column.name == axis]
        # `lat` in decimals is complete, whether `lat_min` is a bound or belongs to `lat_deg`.
        decimal = [c for c in own if c.holds(NUMERIC) and not c.holds(WHOLE)]
        decimal = [c for c in decimal if not re.fullmatch(f"({_AXIS[axis]})s", c.key)]  # Seconds.
        if decimal and (len(own) > 1 or any(c.key.endswith("max") for c in columns)):
            for column in columns:
                if column.name.startswith(axis) and column not in decimal:
                    column.name = ""
        for place, column in enumerate(columns):
            if column in own and column not in decimal and column.name in (axis, ""):
                _name_run(axis, columns[place + 1 : place + 3], column.name == axis)
        _name_side(axis, columns)


def _name_run(axis: str, following: Sequence[Column], used: bool) -> None:
    for column, (part, words) in zip(following, _PARTS.items(), strict=False):
        spelt = rf"{words.replace(',', '|')}|({_AXIS[axis]}){part[0]}{{1,2}}{_UNNAMED}"
        # A spreadsheet or pandas numbers a repeated heading: 分, 分.1.
        if column.name != f"{axis}_{part}" and not (
            re.fullmatch(rf"({spelt})\d?", column.key) and column.holds(r"\d.*")
        ):
            return
        column.name = f"{axis}_{part}" if used else ""


def _name_side(axis: str, columns: Sequence[Column]) -> None:
    for place, column in enumerate(columns):
        beside = any(c.name.startswith(axis) for c in columns[max(place - 1, 0) : place + 2])
        spelt = re.search(rf"{_SIDE_WORD}|{_AXIS[axis]}", column.key)
        spelt = spelt or re.fullmatch(f"h{_UNNAMED}", column.key)
        certain = re.search(rf"^(ns|sn|ew|we)$|hem|半球|南北|[東东]西|{_AXIS[axis]}", column.key)
        if (certain or (beside and spelt)) and column.holds(f"{_POSITIVE[axis]}|{_NEGATIVE[axis]}"):
            column.name, column.rank = f"{axis}_side", 0


def read_degrees(table: TextTable, axis: str, missing: Collection[str] = ()) -> Floats:
    """The column `lon` or `lat` in decimal degrees, with NaN for the `missing` spellings."""
    _refuse_loose_parts(table, axis)
    heading = plain_number(table.headings.get(axis, ""))
    cells = table.cells[axis]
    if re.search("(?i)dms|度分|′", heading):
        cells = [_unpacked(table, row, axis, missing) for row in range(len(table))]
    if any(f"{axis}_{part}" in table for part in (*_PARTS, "side")):
        cells = [
            cell if cell.casefold() in missing or not cell else _joined(table, row, axis, cell)
            for row, cell in enumerate(cells)
        ]
    values, rest = np.full(len(cells), np.nan), list(cells)
    if re.search(r"[^\d.,+\-\n]|\d-", "\n".join(cells)):
        for row, cell in enumerate(cells):
            match = _ANGLE.fullmatch(plain_number(cell).lower())
            if match and not re.fullmatch(NUMERIC, cell):
                values[row], rest[row] = _angle(table, row, axis, match), "0"
    plain = replace(table, cells={**table.cells, axis: rest}).numbers(axis, missing)
    values = np.where(np.isnan(values), plain, values)
    if re.search(_NEGATIVE_HEADING[axis], heading):
        if (values < 0).any():
            cause = "is negative under a heading that says south or west; give only one of them"
            raise table.error(int((values < 0).argmax()), axis, cause)
        return -values
    return values


def _unpacked(table: TextTable, row: int, axis: str, missing: Collection[str]) -> str:
    """Under a heading for degrees, minutes and seconds, 354124.5 is 35°41′24.5″."""
    cell = plain_number(table.cells[axis][row])
    if packed := _PACKED.fullmatch(cell):
        return "{}°{}′{}".format(*packed.groups())
    if re.fullmatch(NUMERIC, cell) and cell not in missing and f"{axis}_min" not in table:
        cause = f"{cell} may be decimal degrees or degrees and minutes; write it like 35°41′24″"
        raise table.error(row, axis, cause)
    return cell


def _joined(table: TextTable, row: int, axis: str, degrees: str) -> str:
    minutes, seconds, side = (
        _decimal(table.cells[name][row]) if name in table else ""
        for name in (f"{axis}_min", f"{axis}_sec", f"{axis}_side")
    )
    degrees = re.sub(r"(?i)^([\d.,°]+) ?([nsew])$", r"\2\1", degrees)
    degrees = re.sub(r"[.,]0*$|[°度]$", "", _decimal(degrees))
    if re.search(r"\d[.,]\d", degrees):
        minutes, seconds = (part if part.strip("0.,") else "" for part in (minutes, seconds))
    elif not minutes and (seconds or f"{axis}_min" in table):
        raise table.error(row, axis, "has degrees but no minutes; write 0 if there are none")
    minutes = re.sub(r"[.,]0*$", "", minutes.rstrip("'′’分"))
    return degrees + (minutes and f"°{minutes}") + (seconds and f"′{seconds}") + side


def _decimal(cell: str) -> str:
    text = plain_number(cell)
    return f"{float(text):.8f}" if re.fullmatch(r"(?i)[+-]?\d+\.?\d*e[+-]\d\d?", text) else text


def _angle(table: TextTable, row: int, axis: str, match: re.Match[str]) -> float:
    marks = [mark for mark in (match[1], match[5]) if mark and mark != "+"]
    negative = [bool(re.fullmatch(f"-|{_NEGATIVE[axis]}", mark)) for mark in marks]
    parts = [float(part.replace(",", ".")) for part in match.group(2, 3, 4) if part]
    if (
        not all(re.fullmatch(f"-|{_NEGATIVE[axis]}|{_POSITIVE[axis]}", mark) for mark in marks)
        or len(set(negative)) > 1
        or max(parts[1:], default=0) > 60
        or any(part % 1 for part in parts[:-1])
    ):
        raise table.error(
            row, axis, f"{match[0].upper()!r} is not a possible angle for this column"
        )
    size = sum(part / 60**place for place, part in enumerate(parts))
    return (-1 if any(negative) else 1) * (round(size, 6) if parts[1:] else size)


def _refuse_loose_parts(table: TextTable, axis: str) -> None:
    """A position is complete unless it is in whole degrees or minutes, or may lack its sign."""
    other = "lat" if axis == "lon" else "lon"
    last = f"{axis}_min" if f"{axis}_min" in table else axis
    own = next((column for column in table.columns if column.name == last), None)
    if own is None:
        return
    if own.holds(WHOLE) and f"{other}_min" in table and last == axis:
        raise table.error(0, axis, f"has no column of minutes, though {other} has one")
    beside = table.after(last)[:1] if table.after(last.replace(axis, other)) else []
    for column in table.spare:
        if UNCERTAINTY.search(column.key):
            continue
        named = re.search(_AXIS[axis], column.key)
        part = re.fullmatch(rf"({_AXIS[axis]})?\d?(m|min[a-z]*|s|sec[a-z]*|分|秒)\d?", column.key)
        if (
            own.holds(WHOLE)
            and f"{axis}_sec" not in table
            and (named or part or column in beside)
            and column.holds(r"[0-5]?\d([.,]\d+)?")
        ):
            cause = (
                f"may hold minutes or seconds of {own.heading}; head it {axis}_min or {axis}_sec"
            )
            raise table.unread_error(column, f"{cause}, or remove it")
        signed = f"{axis}_side" in table or not own.holds(r"[\d.,]+")
        spelt = re.search("hemi|半球", column.key) or (named and re.search(_SIDE_WORD, column.key))
        lettered = any(column in table.after(name)[:2] for name in PLACE_COLUMNS)
        lettered &= column.holds(f"{_POSITIVE[axis]}|{_NEGATIVE[axis]}")
        positive = all(re.fullmatch(r"(?i)[ne]+|(north|east)\w*|\+1?|1", c) for c in column.sample)
        if not signed and (spelt or lettered) and not positive:
            cause = f"may hold the hemisphere of {own.heading}; head it {axis}_hemisphere"
            raise table.unread_error(column, f"{cause} and fill it with N, S, E or W, or remove it")

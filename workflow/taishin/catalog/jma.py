"""The Japan Meteorological Agency's 96-column hypocentre records, and its daily list.

The records make up its hypocentre files, and stand among the station lines of its intensity and
arrival-time bulletins. Times are JST.
"""

import re
from pathlib import Path

from taishin.core.errors import InputError
from taishin.files.cells import TextTable, plain_number

# The agency or kind of record, then year, month, day, hour and minute.
_HYPOCENTRE = re.compile(r"[JUIABD]\d{4}[ \d]{8}")
# Station, arrival, matched-filter, comment and end records.
_OTHER_RECORD = re.compile(r"\d{7}|[_WjC]|E\s*$|\s*$")
_SHORTEST = 55
_MAGNITUDE_TYPES = {**dict.fromkeys("JDdVv", "Mj"), "W": "Mw", "B": "mb", "S": "Ms", " ": ""}
_EVENT_TYPES = {"3": "artificial event", "4": "eruption or noise", "5": "low-frequency event"}
_NAMES = (
    *("year", "month", "day", "hour", "minute", "second"),
    *("lat", "lon", "depth_km", "mag", "mag_type", "event_type"),
)
# 2024  3  5 19:30  7.0  34° 6.0'N 135° 9.0'E    7     5.1  和歌山県北部
_DAILY_ANGLE = r"(\d+° *[\d.]+['′] *[NSEW])"
_DAILY = re.compile(
    r"(?m)^ *(\d{4}) +(\d\d?) +(\d\d?) +(\d\d?): ?(\d\d?) +([\d.]+) +"
    rf"{_DAILY_ANGLE} *{_DAILY_ANGLE} +([-\d.]+) +([-\d.]+)(?!\S)"
)


def is_daily_list(head: str) -> bool:
    """Whether a text's first lines hold a row of the daily list."""
    return _DAILY.search(head) is not None


def daily_table(text: str, path: Path) -> TextTable:
    """The cells of each row. Headings and rules stand between the rows, and days may be joined."""
    rows, numbers = [], []
    for number, line in enumerate(text.split("\n"), 1):
        if match := _DAILY.match(plain_number(line)):
            rows.append((*match.groups(), "Mj"))
            numbers.append(number)
        elif re.search(r"^ *\d{4} +\d|\d°.*\d°", line):
            raise InputError("is not a whole row of JMA's daily list", file=path, line=number)
    cells = dict(zip(_NAMES, zip(*rows, strict=True), strict=False))
    return TextTable(path, cells, numbers, {"year": "time (JST)"})


def is_jma(head: str) -> bool:
    """Whether a text's first lines hold a hypocentre record."""
    return re.search(rf"^{_HYPOCENTRE.pattern}[ \d-]{{39}}", head, re.MULTILINE) is not None


def jma_table(text: str, path: Path) -> TextTable:
    """The cells of each hypocentre record."""
    rows, numbers = [], []
    for number, line in enumerate(text.split("\n"), 1):
        if _HYPOCENTRE.match(line):
            try:
                rows.append(_cells(line))
            except ValueError as error:
                cause = f"is not a JMA hypocentre record: {error}"
                raise InputError(cause, file=path, line=number) from error
            numbers.append(number)
        elif rows and not _OTHER_RECORD.match(line):
            raise InputError("is not a JMA record", file=path, line=number)
    cells = dict(zip(_NAMES, zip(*rows, strict=True), strict=True))
    return TextTable(path, cells, numbers, {"year": "time (JST)"})


def _cells(line: str) -> tuple[str, ...]:
    if len(line) < _SHORTEST:
        raise ValueError("it is cut short")
    # The second magnitude stands in only where the first is blank.
    magnitude = line[52:55] if line[52:54].strip() else line[55:58].ljust(3)
    return (
        line[1:5],
        *(line[start : start + 2].strip() for start in (5, 7, 9, 11)),
        _hundredths(line[13:17]),
        _angle(line[21:24], line[24:28]),
        _angle(line[32:36], line[36:40]),
        _hundredths(line[44:49]),
        _magnitude(magnitude[:2]),
        _MAGNITUDE_TYPES.get(magnitude[2], magnitude[2]),
        _EVENT_TYPES.get(line[60:61], ""),
    )


def _hundredths(field: str) -> str:
    """A number with two implied decimals, in which a blank is a zero."""
    if not field.strip():
        return ""
    if not re.fullmatch(r" *-? *\d*[ \d]{2}", field, re.ASCII) or field.strip() == "-":
        raise ValueError(f"{field!r} is not a number")
    return f"{field[:-2].replace(' ', '')}.{field[-2:].replace(' ', '0')}"


def _angle(degrees: str, minutes: str) -> str:
    if not degrees.strip():
        return ""
    fraction = float(_hundredths(minutes) or 0) / 60
    if not re.fullmatch(r" *(- *\d*|\d+)", degrees, re.ASCII) or not 0 <= fraction <= 1:
        raise ValueError(f"{degrees + minutes!r} is not degrees and minutes")
    size = int(degrees.strip("- ") or 0) + fraction
    return f"{-size if '-' in degrees else size:.6f}"


def _magnitude(field: str) -> str:
    """Tenths; below zero, -5 is -0.5, A5 is -1.5, B5 is -2.5 and C5 is -3.5."""
    if not field.strip():
        return ""
    if not re.fullmatch(r"[-ABC \d]\d", field, re.ASCII):
        raise ValueError(f"{field!r} is not a magnitude")
    units = f"-{'-ABC'.index(field[0])}" if field[0] in "-ABC" else field[0].strip()
    return f"{units}.{field[1]}"

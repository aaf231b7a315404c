"""PEER's AT2 files, old and new."""

import re

from taishin.core.errors import InputError
from taishin.records.formats.channel import NUMBER, Channel, check_count, read_numbers, required
from taishin.records.formats.quantity import refuse_integral_title
from taishin.records.units import parse_units

_SIZE = re.compile(
    rf"\s*+NPTS\s*=\s*(\d+)[\s,]+DT\s*=\s*({NUMBER})(?![\d.]|,\d)"
    rf"|\s*+(\d+)[\s,]+({NUMBER})[\s,]+NPTS[\s,]+DT",
    re.IGNORECASE,
)
_DATE = r"\d\d?/\d\d?/\d{2,4}"


def recognises(head: str) -> bool:
    """Whether a line gives the number of points and the step in one of PEER's ways."""
    return any(_SIZE.match(line) for line in head.split("\n"))


def parse(text: str) -> list[Channel]:
    """The file's one component."""
    lines = text.split("\n")
    end, size = next((i, match) for i, line in enumerate(lines) if (match := _SIZE.match(line)))
    count, dt = size.group(1, 2) if size[1] else size.group(3, 4)
    title, quantity = ["", "", *filter(str.strip, lines[:end])][-2:]
    if other := re.match(r"\s*(velocity|displacement)", quantity, re.IGNORECASE):
        raise InputError(f"holds {other[1].lower()}, not acceleration", line=end)
    refuse_integral_title(quantity[:300])
    units = re.search(r"units of\s+([^\s.,]+)", quantity, re.IGNORECASE)
    values, points = read_numbers(lines[end + 1 :], end + 2), required(count, "NPTS")
    # Older files fill their last line with zeros.
    if 0 < values.size - points < 8 and not values[int(points) :].any():
        values = values[: int(points)]
    check_count(values, points)
    event, station, component = _names(title[:300])
    return [
        Channel(
            values,
            required(dt, "DT"),
            parse_units(units[1]) if units else None,
            component,
            event=event,
            station=station,
        )
    ]


def _names(title: str) -> tuple[str, str, str]:
    """From `earthquake, date [time], station, component [(agency)]`."""
    rest, comma, component = re.sub(r"\(.*\)\s*$", "", title).rpartition(",")
    dated = re.match(rf"(.*?{_DATE}(?:,? +\d\d:?\d\d(?::\d\d)?)?) *,(.*)", rest)
    event, station = dated.groups() if dated else ("", "")
    return event.strip(), station.strip(), component.strip() if comma else ""

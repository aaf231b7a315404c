"""Reading a service's reply, in which a few rows may be impossible.

A user can correct a file of their own, so the reader refuses it. Nobody can correct a service, so
here the row that the reader names is cut out and kept as a line of text.
"""

import json
import re
from dataclasses import dataclass
from datetime import datetime, timedelta
from pathlib import Path

import numpy as np

from taishin.catalog.events import Events
from taishin.catalog.read import parse_catalog
from taishin.catalog.times import iso_texts
from taishin.core.errors import InputError
from taishin.update.web import PassingError

# More than this in one reply is a fault of the reply, such as swapped columns, and not of a row.
MOST_IMPOSSIBLE = 10

_NO_EVENTS = b"time,lon,lat,mag\n"
_XML_EVENT = re.compile(rb"<((?:\w+:)?event)[\s>].*?</\1\s*>", re.DOTALL)
_SECOND = timedelta(seconds=1)


@dataclass(frozen=True)
class Reply:
    """The entries that could be read, and each impossible one with its fault."""

    events: Events
    impossible: tuple[str, ...] = ()

    @property
    def count(self) -> int:
        """How many different entries the service sent."""
        return int((self.events.reason != "duplicate").sum()) + len(self.impossible)

    def outside(self, start: datetime, end: datetime) -> np.ndarray:
        """Which entries lie outside a period, whose ends a service may round to the second."""
        first, last = np.datetime64(start - _SECOND, "us"), np.datetime64(end + _SECOND, "us")
        return (self.events.time < first) | (self.events.time > last)

    def within(self, start: datetime, end: datetime) -> "Reply":
        """The reply with the entries outside the period counted as impossible."""
        wrong = self.outside(start, end)
        pairs = zip(self.events.event_id[wrong], iso_texts(self.events.time[wrong]), strict=True)
        rows = [f"{name}: {time} is outside the period asked for" for name, time in pairs]
        return Reply(self.events[~wrong], (*self.impossible, *rows))


def read_reply(body: bytes) -> Reply:
    """What a reply holds. One that is not a catalogue, or is cut short, is worth another try."""
    impossible: list[str] = []
    while True:
        try:
            reading = parse_catalog(body if body.strip() else _NO_EVENTS, Path("the reply"))
        except InputError as error:
            cut = _without_row(body, error) if len(impossible) < MOST_IMPOSSIBLE else None
            if cut is None:
                raise PassingError(str(error)) from error
            body, row = cut
            text = f"{' '.join(row.split())[:160]}: {error.cause}"
            impossible.append("".join(filter(str.isprintable, text)))
        else:
            return Reply(reading.events, tuple(impossible))


def _without_row(body: bytes, error: InputError) -> tuple[bytes, str] | None:
    """The reply without the row that an error names, and that row or its id; None if none is."""
    if not body.lstrip().startswith((b"<", b"{")):
        return _without_line(body, error.line or 0)
    named = re.match(r"event (\d+)(?: \((.*)\))?", error.key or "")
    if named is None:
        return None
    index, name = int(named[1]) - 1, named[2] or "an event without an id"
    if body.lstrip().startswith(b"{"):
        document = json.loads(body)
        if index >= len(document.get("features", ())):
            return None
        del document["features"][index]
        return json.dumps(document).encode(), name
    spans = [found.span() for found in _XML_EVENT.finditer(body)]
    return (body[: spans[index][0]] + body[spans[index][1] :], name) if index < len(spans) else None


def _without_line(body: bytes, number: int) -> tuple[bytes, str] | None:
    lines = body.splitlines(keepends=True)
    if not 1 < number <= len(lines):
        return None
    row = lines.pop(number - 1)
    broke_off = not row.endswith(b"\n") and any(row.count(c) < lines[0].count(c) for c in b",|")
    return None if broke_off else (b"".join(lines), row.decode(errors="replace"))

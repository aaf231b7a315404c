"""The CSV of the ISC Bulletin, whose rows end in any number of magnitudes."""

import itertools
import re
from collections.abc import Iterator
from dataclasses import replace

from taishin.catalog.magnitudes import CHOSEN, preference
from taishin.core.errors import InputError
from taishin.files.cells import Column, TextTable
from taishin.files.headings import heading_key
from taishin.files.limits import MAX_PREAMBLE_LINES
from taishin.files.table import Sheet

_NAMES = {
    "eventid": "event_id", "type": "event_type", "date": "date", "time": "time", "lat": "lat",
    "lon": "lon", "depth": "depth_km",
}  # fmt: skip
_MAGNITUDE = ["author", "type", "mag"]
# Among magnitudes of one type, these authors' come first.
_AUTHORS = ("GCMT", "HRVD", "ISC")


def isc_table(sheet: Sheet) -> TextTable | None:
    """The cells of each event with its best magnitude; None if the headings are not the ISC's."""
    for rows in sheet.splits.values():
        try:
            head = list(itertools.islice(rows(), MAX_PREAMBLE_LINES))
        except InputError:
            continue
        for line, cells in head:
            if cells and cells[0].strip().upper() == "EVENTID":
                keys = list(map(heading_key, cells))
                start = next((i for i in range(len(keys)) if keys[i : i + 3] == _MAGNITUDE), None)
                if start and {"date", "time", "lat", "lon"} <= {*keys[:start]}:
                    table = TextTable(sheet.path, {}, [], {}, heading_line=line)
                    return _filled(table, cells[:start], rows())
    return None


def _filled(
    table: TextTable, headings: list[str], rows: Iterator[tuple[int, list[str]]]
) -> TextTable:
    columns = [Column(h.strip(), heading_key(h), _NAMES.get(heading_key(h), "")) for h in headings]
    found, lines, listing = [], [], False
    for line, row in rows:
        cells = [cell.strip() for cell in row]
        first = cells[0].upper() if cells else ""
        if first in ("EVENTID", "STOP"):
            listing = first == "EVENTID"  # Several downloads may have been joined.
        elif any(cells) and (listing or (first.isdecimal() and len(cells) >= len(columns))):
            if len(cells) < len(columns):
                raise InputError("is not a whole row of the ISC's CSV", file=table.path, line=line)
            found.append([*cells[: len(columns)], *_best(cells[len(columns) :], table, line)])
            lines.append(line)
    names = [*(column.name for column in columns), "mag_type", "mag", CHOSEN]
    by_name = {name: [row[index] for row in found] for index, name in enumerate(names) if name}
    return replace(table, cells=by_name, lines=lines, columns=columns)


def _best(cells: list[str], table: TextTable, line: int) -> tuple[str, str, str]:
    threes = itertools.zip_longest(cells[0::3], cells[1::3], cells[2::3], fillvalue="")
    listed = [three for three in threes if any(three)]
    if not all(re.fullmatch(r"-?\d+([.,]\d+)?|", value) for _, _, value in listed):
        cause = "has magnitudes that are not in threes of author, type and value"
        raise InputError(cause, file=table.path, line=line)
    listed = [three for three in listed if three[2]]
    listed.sort(key=lambda m: (preference(m[1]), (*_AUTHORS, m[0]).index(m[0])))
    _, kind, value = listed[0] if listed else ("", "", "")
    return kind, value, "yes" * (len(listed) > 1)

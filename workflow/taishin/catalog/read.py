"""A catalogue file in any known format, told apart by its content."""

import html
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from taishin.catalog import notes
from taishin.catalog.columns import events_of
from taishin.catalog.dates import TimeOptions
from taishin.catalog.documents import geojson_table, quakeml_table
from taishin.catalog.events import Events
from taishin.catalog.headings import COLUMNS, REQUIRED, name_columns
from taishin.catalog.isc import isc_table
from taishin.catalog.jma import daily_table, is_daily_list, is_jma, jma_table
from taishin.catalog.magnitudes import CHOSEN
from taishin.catalog.ndk import is_ndk, ndk_table
from taishin.catalog.origin import Origins, read_origins
from taishin.catalog.zmap import is_zmap, zmap_table
from taishin.catalog.zones import heading_zone_h, zone_h
from taishin.core.errors import InputError
from taishin.core.notes import Note, Text
from taishin.files.archive import ZIP, unzipped
from taishin.files.cells import Column, TextTable
from taishin.files.headings import unused_notes
from taishin.files.table import Sheet
from taishin.files.text import decode, read_bytes

_HEAD = 1 << 16
_LACKING = {
    "month": Text("month", "月"),
    "day": Text("day", "日"),
    "hour": Text("time of day", "時刻"),
}
_WORKBOOK_MARKS = (ZIP, b"\xd0\xcf\x11\xe0")


@dataclass(frozen=True)
class Reading:
    """A file's entries, and what its reader should be told about them."""

    events: Events
    notes: tuple[Note, ...]


def read_catalog(path: str | Path, options: TimeOptions | None = None, name: str = "") -> Reading:
    """The entries of a file, which are labelled with `name` or else with the file's own."""
    return parse_catalog(read_bytes(Path(path)), Path(path), options, name)


def parse_catalog(
    data: bytes, path: Path, options: TimeOptions | None = None, name: str = ""
) -> Reading:
    """The entries in a file's content; `path` is only for messages."""
    options, name = options or TimeOptions(), name or path.name
    table = _table(unzipped(data, path), path)
    origins = read_origins(table, options)
    events = events_of(table, origins.time, name)
    found = [*_zone_notes(table, origins, name)] if options.utc_offset_h is None else []
    if len(events) and not ("depth_km" in table or "depth_m" in table):
        found.append(notes.lacks(name, Text("depth", "震源深さ")))
    if origins.lacking in _LACKING:
        found.append(notes.lacks(name, _LACKING[origins.lacking]))
    if "mw" not in table and any(_is_mw(column) for column in table.spare):
        found.append(notes.lacks(name, Text("moment magnitude (head it Mw)", "Mw")))
    depths = events.depth_km[events.usable & (events.mag >= 5)]
    if "depth_m" in table and 0 < np.nanmax(depths, initial=0) < 0.8:
        found.append(notes.shallow_depths(name))
    if count := sum(map(bool, table.texts(CHOSEN))):
        found.append(notes.chosen_magnitudes(name, count))
    return Reading(events, (*found, *unused_notes(name, table.unread)))


def _is_mw(column: Column) -> bool:
    return re.search("^mw|mw$", column.key) is not None and column.holds(r"[2-9]([.,]\d+)?")


def _zone_notes(table: TextTable, origins: Origins, name: str) -> Iterator[Note]:
    if origins.zone_h:
        yield notes.read_in_zone(name, origins.zone_h)
    stated = any(heading_zone_h(heading) is not None for heading in table.headings.values())
    title_h = zone_h(table.title)
    if not stated and origins.zone_h is not None and title_h not in (None, origins.zone_h):
        yield notes.other_zone_in_title(name, title_h or 0.0, origins.zone_h)


def _table(data: bytes, path: Path) -> TextTable:
    if data.startswith(_WORKBOOK_MARKS):
        return _sheet_table(Sheet.from_bytes(data, path))
    text = _preformatted(decode(data, path))
    head = text[:_HEAD]
    if head.lstrip().startswith("<"):
        return quakeml_table(text, path)
    if head.lstrip().startswith("{"):
        return geojson_table(text, path)
    for fits, read in ((is_jma, jma_table), (is_daily_list, daily_table), (is_ndk, ndk_table)):
        if fits(head):
            return read(text, path)
    sheet = Sheet.from_text(text, path)
    if is_zmap(head) and not sheet.has(COLUMNS, REQUIRED):
        return zmap_table(text, path)
    if not sheet.has(COLUMNS, ()):
        raise InputError(
            "is not a catalogue in a known format: QuakeML, GeoJSON, NDK, ZMAP, JMA's records or "
            "daily list, or a table with headings such as time, lon, lat, depth_km and mag",
            file=path,
        )
    return _sheet_table(sheet)


def _sheet_table(sheet: Sheet) -> TextTable:
    table = isc_table(sheet)
    return sheet.table(COLUMNS, REQUIRED, name_columns) if table is None else table


def _preformatted(text: str) -> str:
    """The ISC and JMA serve their lists inside a web page. The lines keep their numbers."""
    if not re.match(r"(?i)\s*(<\?xml[^>]*>\s*)?<(!doctype html|html|pre)", text):
        return text
    outside, *blocks = re.split(r"(?i)</?pre\b[^<>]*>", text)
    if not blocks:
        return text
    kept = [
        "\n" * block.count("\n") if place % 2 else html.unescape(re.sub(r"<[^<>\n]*>", "", block))
        for place, block in enumerate(blocks)
    ]
    return "\n" * outside.count("\n") + "".join(kept)

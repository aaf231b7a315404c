"""Entries from cells of text. Every format is brought to cells, so all meet the same checks."""

import re
from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pandas as pd

from taishin.catalog.dates import UNKNOWN
from taishin.catalog.events import Events, Texts
from taishin.catalog.headings import AGENCY_TYPES, MAGNITUDES
from taishin.catalog.match import Tolerance, repeats
from taishin.catalog.times import Times, iso_texts
from taishin.core.arrays import Bools, Floats
from taishin.files.cells import TextTable
from taishin.files.headings import heading_key
from taishin.files.positions import read_degrees

_NO_VALUE = UNKNOWN | {
    number + decimals
    for number in ("-99", "-999", "-9999", "999", "9999")
    for decimals in ("", ".0", ".00", ".9")
}
_NO_MAGNITUDE = _NO_VALUE | {"-9", "-9.0", "-9.9", "-9.99", "99", "99.0", "99.9"}
_NO_ANGLE = _NO_VALUE - {"-99", "-99.0", "-99.00", "-99.9"}
_EARTHQUAKE = re.compile(r"earthquake|eq|[ksfd]e|(天然)?地震")
_MAY_BE_EARTHQUAKE = re.compile(
    r"(?!ice|not an? ).*earthquake|eq|[ksfdu]e|uk|(天然)?地震|not reported|(main|after|fore)shock"
)
_OTHER_EVENT = re.compile(
    "explo|blast|nuclear|quarry|collapse|burst|slide|avalanche|eruption|sonic|meteor|crash|noise|"
    "ice ?quake|induced|anthropogenic|artificial|other event|low-frequency|not an? earthquake|"
    "duplicate|not locatable|^(qb|ex|nt|[ks][hmnrx])$|"
    "発破|爆発|人工|爆破|爆炸|塌陷|矿震|非天然"
)
_MAGNITUDE_TYPE = re.compile(r"m[wsbljd][a-z]?|")


def events_of(table: TextTable, time: Times, name: str) -> Events:
    """The entries in a table with the columns of `headings.COLUMNS`, the unusable set aside."""
    if not any(column in table for column in MAGNITUDES):
        raise table.lacks_error("has no column for the magnitude")
    lat, lon = (read_degrees(table, axis, _NO_ANGLE) for axis in ("lat", "lon"))
    _check(table, "lat", lat, -90, 90, "; are longitude and latitude swapped?")
    _check(table, "lon", lon, -180, 360)
    mag, mag_type = _magnitudes(table)
    blank = np.full(len(table), "", object)
    events = Events(
        event_id=_texts(table, "event_id"),
        time=time,
        lon=np.where(lon > 180, np.round(lon - 360, 10), lon),
        lat=lat,
        depth_km=_depths_km(table),
        mag=mag,
        mag_type=mag_type,
        catalog=np.array([name], object).repeat(len(table)),
        line=np.array(table.lines, np.int64),
        reason=blank,
        detail=blank,
    )
    return _set_aside(_named(events), table)


def _set_aside(events: Events, table: TextTable) -> Events:
    kinds = _texts(table, "event_type")
    withdrawn = _where(_texts(table, "status"), lambda text: text in ("deleted", "rejected"))
    deleted = withdrawn | _where(kinds, lambda text: text == "not existing")
    # In the services' own vocabulary, whatever is not an earthquake is something else. Other
    # tables use such a column for anything, so there only a known kind is set aside.
    if _where(kinds, _EARTHQUAKE.fullmatch).any():
        other = ~_where(kinds, lambda text: text in UNKNOWN or _MAY_BE_EARTHQUAKE.fullmatch(text))
    else:
        other = _where(kinds, _OTHER_EVENT.search)
    events = (
        events.set_aside(deleted, "deleted")
        .set_aside(other, "not_earthquake", kinds)
        .set_aside(np.isnat(events.time), "no_time")
        .set_aside(np.isnan(events.lon + events.lat), "no_position")
        .set_aside(np.isnan(events.mag), "no_magnitude")
    )
    # A user's id may be the name of a sequence, so it joins only entries that also agree.
    repeated = repeats(events, _texts(table, "updated"), Tolerance())
    return events.set_aside(repeated, "duplicate", events.event_id)


def _named(events: Events) -> Events:
    ids = events.event_id.copy()
    unnamed = ids == ""
    ids[unnamed] = _ids_from(events.time[unnamed])
    return replace(events, event_id=ids)


def _ids_from(times: Times) -> list[str]:
    """Ids such as 20110311T054624.120, which stay the same when rows are added or reordered."""
    texts = iso_texts(times.astype("datetime64[ms]").astype(times.dtype))
    return [text[:1] + text[1:-1].replace("-", "").replace(":", "") for text in texts]


def _texts(table: TextTable, column: str) -> Texts:
    return np.array(table.texts(column), object)


def _where(texts: Texts, test: Callable[[str], object]) -> Bools:
    """Which texts pass a test, given to it in lower case; each different one is tested once."""
    codes, different = pd.factorize(texts)
    passes = [bool(test(text.casefold().replace("_", " "))) for text in different]
    return np.array(passes, bool)[codes]


def _rewritten(table: TextTable, column: str, cells: list[str]) -> TextTable:
    return replace(table, cells={**table.cells, column: cells})


def _depths_km(table: TextTable) -> Floats:
    if "depth_m" in table and "depth_km" not in table:
        column, depths = "depth_m", table.numbers("depth_m", UNKNOWN) / 1000
    else:
        column, cells = "depth_km", table.cells.get("depth_km", [""] * len(table))
        for spare in table.after(column)[:1] + [c for c in table.spare if "dep" in c.key]:
            if re.search("unit|単位", spare.key) and spare.holds("m|met(re|er)s?|mi(les?)?"):
                raise table.unread_error(spare, "says that the depths are not kilometres")
        # JMA writes a depth of 0 km as "very shallow".
        bare = [
            "0" if c == "ごく浅い" else c.removesuffix("km").removesuffix("ｋｍ") for c in cells
        ]
        depths = _rewritten(table, column, list(map(str.strip, bare))).numbers(column, _NO_VALUE)
    _check(table, column, depths, -12, 800, " km; depths are in kilometres, downwards")
    return depths


def _magnitudes(table: TextTable) -> tuple[Floats, Texts]:
    stated = _texts(table, "mag_type")
    if "mag_type" not in table:
        kinds = _texts(table, "event_type")
        keys = (heading_key(table.headings.get(column, "")) for column in ("date", "time"))
        if agency := [AGENCY_TYPES[key] for key in keys if key in AGENCY_TYPES]:
            stated[:] = agency[0]
        elif _where(kinds, _MAGNITUDE_TYPE.fullmatch).all():
            stated = kinds
    stated[_where(stated, UNKNOWN.__contains__)] = ""
    mag, mag_type = np.full(len(table), np.nan), stated.copy()
    for column in filter(table.__contains__, MAGNITUDES):
        values = table.numbers(column, _NO_MAGNITUDE)
        _check(table, column, values, -5, 10)
        # Beside other scales, 0 stands for "not determined".
        if sum(name in table for name in MAGNITUDES) > 1 and column != "mag":
            values[values == 0] = np.nan
        taken = np.isnan(mag) & ~np.isnan(values)
        mag[taken] = values[taken]
        if MAGNITUDES[column]:
            mag_type[taken] = MAGNITUDES[column]
    return mag, mag_type


def _check(
    table: TextTable, column: str, values: Floats, low: float, high: float, hint: str = ""
) -> None:
    if (wrong := (values < low) | (values > high)).any():
        row = int(wrong.argmax())
        raise table.error(row, column, f"{values[row]:g} is not between {low} and {high}{hint}")

"""Accelerograms from a file in any known format, told from its content."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from os import PathLike
from pathlib import Path

import numpy as np

from taishin.core.arrays import Floats
from taishin.core.bundle import DATA
from taishin.core.errors import InputError
from taishin.files.archive import ZIP, unzipped
from taishin.files.table import Sheet
from taishin.files.text import decode, read_bytes
from taishin.records.direction import is_vertical
from taishin.records.formats import columns, cosmos, csmip, cwa, esm, jma, knet, peer, seismological
from taishin.records.formats.channel import Channel
from taishin.records.formats.grid import Grid
from taishin.records.record import MAX_SAMPLES, Record
from taishin.records.units import unit_in_g

EL_CENTRO = DATA / "records" / "elcentro_chopra.csv"
PLAIN, KNET = "plain columns", "K-NET or KiK-net"
# As a component's name: this column is not wanted.
SKIP = "-"

MAX_FILE_BYTES = 64 << 20
MAX_COMPONENTS = 100
# The strongest shaking recorded is about 4 g, so more than this means wrong units or raw counts.
MAX_PEAK_G = 10.0

_TEXT_FORMATS = {
    "PEER AT2": peer,
    KNET: knet,
    "JMA CSV": jma,
    "CWA": cwa,
    "ESM": esm,
    "COSMOS": cosmos,
    "CSMIP V2": csmip,
}
_HEAD = 5000
_VERTICAL_FILE = re.compile(
    r"(?i)(?:[-_. ]|^(?=U)|(?<=[^\0-~])|(?=[^\0-~]))"
    r"(U-?D[12]?|UP|DO?WN|VERT|VERTICAL|Z|[BEH][HLN]Z|上下|鉛直)(?:動|成分|方向|[-_]acc)*(\.\w+)*$"
)
_INTEGRAL_FILE = re.compile(r"(?i)[-_.](vel|velocity|disp|displacement|vt2|dt2)(\.\w+)?$")


def read_records(
    path: str | PathLike[str],
    *,
    units: str | None = None,
    dt_s: float | None = None,
    scale: float | None = None,
    components: Sequence[str] = (),
    name: str | None = None,
) -> list[Record]:
    """Every component in a file, vertical ones included.

    `units` and `dt_s` are needed where the file does not state them, and must agree with it where
    it does. `scale` says that the values are counts, each worth so many `units`. `components`
    names the file's series in order; `-` skips one, and `wrapped` alone reads plain rows as one
    series. A record is called `name`, or as its file is, with `:component` if there are several.
    """
    path = Path(path)
    wrapped = list(components) == [columns.WRAPPED]
    try:
        # Absurd numbers overflow on their way to being refused.
        with np.errstate(all="ignore"):
            kind, found = _parse(unzipped(read_bytes(path), path), path, bool(components), wrapped)
            if not found[0].unit_g and (word := _INTEGRAL_FILE.search(path.name)):
                cause = f"is named as velocity or displacement ({word[1]}); if it is not, rename it"
                raise InputError(cause)
            channels = _named(found, () if wrapped else components, path)
            name = name or path.name
            return [
                _record(
                    channel,
                    f"{name}:{channel.component}" if len(found) > 1 else name,
                    kind,
                    _in_g(channel, units, scale),
                    _step(channel, dt_s),
                )
                for channel in channels
            ]
    except InputError as error:
        raise InputError(error.cause, file=path, line=error.line, key=error.key) from None


def el_centro() -> Record:
    """El Centro 1940, north-south, as in Chopra's textbook."""
    (record,) = read_records(EL_CENTRO, components=["NS"], name="El Centro 1940 NS")
    return replace(record, event="Imperial Valley 1940", station="El Centro")


def _parse(data: bytes, path: Path, named: bool, wrapped: bool) -> tuple[str, list[Channel]]:
    if len(data) > MAX_FILE_BYTES:
        raise InputError(f"is larger than the limit of {MAX_FILE_BYTES >> 20} MB for a record")
    if kind := seismological.format_of(data):
        return kind, seismological.parse(data, kind)
    if data.startswith((ZIP, b"\xd0\xcf\x11\xe0")):
        sheets = Sheet.from_bytes(data, path).splits.values()
        filled = [rows for rows in sheets if any(any(cells) for _, cells in rows())]
        if len(filled) != 1:
            raise InputError(f"has {len(filled)} worksheets with content; a record needs one")
        return PLAIN, columns.channels(Grid.from_rows(filled[0]()), named, wrapped)
    text = decode(data, path).replace("\xa0", " ")
    if text.count("\n") > MAX_SAMPLES:
        raise InputError(f"has more than the limit of {MAX_SAMPLES:,} lines for a record")
    head = text[:_HEAD].rpartition("\n")[0]
    for kind, reader in _TEXT_FORMATS.items():
        if reader.recognises(head):
            return kind, reader.parse(text)
    return PLAIN, columns.parse(text, named, wrapped)


def _named(channels: list[Channel], components: Sequence[str], path: Path) -> list[Channel]:
    """The wanted channels, each with a name of its own if there are several."""
    if len(channels) > MAX_COMPONENTS:
        raise InputError(f"has more than the limit of {MAX_COMPONENTS} components")
    if components and len(components) != len(channels):
        raise InputError(
            f"has {len(channels)} series of acceleration, but `components` names {len(components)}"
        )
    names = list(components) or [channel.component for channel in channels]
    for channel, name in zip(channels, names, strict=True):
        if is_vertical(channel.component) and not is_vertical(name) and name != SKIP:
            raise InputError(f"has the vertical component {channel.component}, not {name}")
    unknown = len(names) == 1 and not components and is_vertical(names[0]) is None
    if unknown and (vertical := _VERTICAL_FILE.search(path.name)):
        names = [vertical[1]]
    if len(names) > 1:
        names = [
            name if name == SKIP or (name and names.count(name) == 1) else f"{name}#{place}"
            for place, name in enumerate(names, 1)
        ]
    if set(names) == {SKIP}:
        raise InputError("has nothing left: `components` skips every series")
    pairs = zip(channels, names, strict=True)
    return [replace(channel, component=name) for channel, name in pairs if name != SKIP]


def _in_g(channel: Channel, units: str | None, scale: float | None) -> Floats:
    values, unit_g = channel.values, unit_in_g(units) if units else channel.unit_g
    if unit_g is None:
        counts = ", and `scale`, the acceleration of one count" if channel.counts else ""
        raise InputError(f"does not state its units; give `units`, such as g, gal or m/s2{counts}")
    if channel.unit_g and (scale is not None or not math.isclose(unit_g, channel.unit_g)):
        given = f"the given {units!r}" if scale is None else "counts to be scaled"
        raise InputError(f"states its own units, and they are not {given}")
    if channel.factor and not channel.unit_g and scale is None:
        cause = "give `scale`, or remove those words if the values are already scaled"
        raise InputError(f"states a factor, {channel.factor!r}; {cause}")
    if scale is not None and not 0 < scale < math.inf:
        raise InputError(f"cannot be scaled by {scale:g}; `scale` must be positive")
    if channel.counts or scale:
        values = (values - values.mean()) * (scale or 1)
    peak_g = np.abs(values).max() * unit_g
    if peak_g > MAX_PEAK_G:
        raise InputError(f"would peak at {peak_g:.4g} g, which no earthquake does; check `units`")
    return values * unit_g


def _step(channel: Channel, dt_s: float | None) -> float:
    if channel.dt_s is None:
        if dt_s is None:
            raise InputError("does not state its time step; give `dt_s` in seconds")
        return dt_s
    if dt_s is not None and not math.isclose(dt_s, channel.dt_s, rel_tol=1e-3):
        raise InputError(f"states a time step of {channel.dt_s:g} s, not the given {dt_s:g} s")
    return channel.dt_s


def _record(channel: Channel, name: str, kind: str, acceleration_g: Floats, dt_s: float) -> Record:
    return Record(
        name,
        acceleration_g,
        dt_s,
        component=channel.component,
        vertical=is_vertical(channel.component.partition("#")[0]),
        event=channel.event,
        station=channel.station,
        magnitude=channel.magnitude,
        distance_km=channel.distance_km,
        vs30_mps=channel.vs30_mps,
        format=kind,
    )

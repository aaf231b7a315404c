"""GeoJSON and QuakeML, brought to the cells of a table."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element

import numpy as np

from taishin.catalog.headings import COLUMNS, name_columns
from taishin.catalog.magnitudes import CHOSEN, preference
from taishin.core.errors import InputError
from taishin.files.cells import TextTable, sample_of
from taishin.files.headings import Vocabulary
from taishin.files.markup import parse_json, xml_elements

_ALWAYS = ("lon", "lat")
_QUAKEML = (
    *("event_id", "event_type", "status", "time"),
    *("lon", "lat", "depth_m", "mag", "mag_type", CHOSEN),
)
_LATEST_MS = 2.5e14  # The year 9892, as milliseconds since 1970.


class _Numbered(TextTable):
    """Cells whose faults are placed by the event's number, as the document may be one line."""

    def error(self, row: int, column: str, cause: str) -> InputError:
        name = self.cells.get("event_id", [""] * len(self))[row][:60]
        place = f"event {row + 1}" + (f" ({name})" if name else "")
        return InputError(cause, file=self.path, key=f"{place}, {column}")


def geojson_table(text: str, path: Path) -> TextTable:
    """The cells of each point feature, as the USGS and the EMSC write them or with like names."""
    document = parse_json(text, path)
    kind = document.get("type") if isinstance(document, dict) else None
    features = [document] if kind == "Feature" else kind and document.get("features")
    if not isinstance(features, list):
        raise InputError("is JSON, but not a GeoJSON collection of features", file=path)
    rows = []
    for number, feature in enumerate(features, 1):
        try:
            rows.append(_feature_values(feature))
        except (AttributeError, KeyError, TypeError, ValueError) as error:
            cause = "is not a GeoJSON point with properties"
            raise InputError(cause, file=path, key=f"event {number}") from error
    columns = list(map(Vocabulary(COLUMNS).column, {key: None for row in rows for key in row}))
    for column in columns:
        column.sample = sample_of(_text("", row, [column.heading]) for row in rows[:200])
    name_columns(columns)
    spelt: dict[str, list[str]] = {}
    for column in sorted(columns, key=lambda column: column.rank):
        # The geometry is the whole position, whatever parts of it the properties repeat.
        if column.name.startswith(("lon_", "lat_")):
            column.name = ""
        elif column.name:
            spelt.setdefault(column.name, []).append(column.heading)
    cells: dict[str, Sequence[str]] = {} if rows else dict.fromkeys(("time", "mag", *_ALWAYS), ())
    cells |= {name: [_text(name, row, keys) for row in rows] for name, keys in spelt.items()}
    headings = {name: keys[0] for name, keys in spelt.items()}
    others = [column for column in columns if column.name not in _ALWAYS]
    return _Numbered(path, cells, [0] * len(rows), headings, others)


def _feature_values(feature: Mapping[str, Any]) -> dict[str, Any]:
    """The properties, with the id and the position under names of lower preference or ours."""
    values = {"id": feature.get("id"), "lon": None, "lat": None}
    values |= {name.strip(): value for name, value in feature["properties"].items()}
    if geometry := feature.get("geometry"):
        if geometry["type"] != "Point" or not isinstance(geometry["coordinates"], list):
            raise ValueError
        values["lon"], values["lat"], *depth = geometry["coordinates"] or (None, None)
        # A depth among the properties comes first: the EMSC's third coordinate is a height.
        values["hypo depth km"] = depth[0] if depth else None
    return values


def _text(column: str, values: Mapping[str, Any], names: Sequence[str]) -> str:
    value: Any = next((values[name] for name in names if values.get(name) is not None), "")
    if column in ("time", "updated") and type(value) in (int, float) and abs(value) < _LATEST_MS:
        return f"{np.datetime64(round(value), 'ms')}Z"
    # JSON can spell half of a surrogate pair, which no file could then hold.
    return str(value).strip().encode(errors="replace").decode()


def quakeml_table(text: str, path: Path) -> TextTable:
    """The cells of each event's preferred origin and magnitude, or else of the first and best."""
    rows = []
    for element in xml_elements(text, path):
        if element.tag == "event":
            rows.append(_event_cells(element))
            element.clear()
    if element.tag != "quakeml":
        raise InputError(f"is XML, but not QuakeML: its root is <{element.tag[:60]}>", file=path)
    cells = {name: [row[index] for row in rows] for index, name in enumerate(_QUAKEML)}
    return _Numbered(path, cells, [0] * len(rows), {})


def _event_cells(event: Element) -> tuple[str, ...]:
    (origin, _), (magnitude, chosen) = _preferred(event, "origin"), _preferred(event, "magnitude")
    texts = (
        _event_id(event),
        event.findtext("type"),
        origin.findtext("evaluationStatus"),
        *(origin.findtext(f"{name}/value") for name in ("time", "longitude", "latitude", "depth")),
        magnitude.findtext("mag/value"),
        magnitude.findtext("type"),
        "yes" * chosen,
    )
    return tuple((text or "").strip() for text in texts)


def _preferred(event: Element, tag: str) -> tuple[Element, bool]:
    """The element, and whether we had to choose it."""
    wanted = (event.findtext(f"preferred{tag.title()}ID") or "").strip()
    choices = event.findall(tag)
    choices.sort(
        key=lambda choice: (
            not wanted or choice.get("publicID", "").strip() != wanted,
            choice.findtext("evaluationStatus") == "rejected",
            tag == "magnitude" and not choice.findtext("mag/value"),
            tag == "magnitude" and preference((choice.findtext("type") or "").strip()),
        )
    )
    best = choices[0] if choices else Element(tag)
    return best, len(choices) > 1 and (not wanted or best.get("publicID", "").strip() != wanted)


def _event_id(event: Element) -> str:
    """The id that the service's other formats use, so that they merge."""
    anss = {name.rpartition("}")[2]: value for name, value in event.attrib.items()}
    if "eventsource" in anss and "eventid" in anss:
        return anss["eventsource"] + anss["eventid"]
    public = event.get("publicID", "")
    asked = re.search(r"(?i)ev(?:ent)?id=([^&]+)", public)
    return asked[1] if asked else public.rstrip("/").rpartition("/")[2]

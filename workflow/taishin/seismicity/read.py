"""Reading a source model, whatever its format."""

import re
from dataclasses import replace
from pathlib import Path

from taishin.core.errors import InputError
from taishin.files.headings import refuse_lookalikes, unused_notes
from taishin.files.text import read_bytes
from taishin.files.vector import Features, read_features
from taishin.seismicity.jshis.download import JshisOptions
from taishin.seismicity.jshis.read import read_jshis
from taishin.seismicity.nrml.read import NrmlOptions, read_nrml
from taishin.seismicity.properties import COLUMNS, FREE_TEXT, Properties
from taishin.seismicity.sources import AreaSource, Source
from taishin.seismicity.validate import make_source

_NRML_ROOT = re.compile(rb"<(\w+:)?nrml[\s>]")
_HEAD_BYTES = 1 << 16
# A slip in these shows in an error or a note anyway, and `place` is a common attribute.
_UNGUARDED = (*FREE_TEXT, "plate", "planes", "patterns")
# A shapefile keeps 254 characters, of which the last may be a space.
_CUT_LENGTHS = (253, 254)


def read_sources(
    path: str | Path, nrml: NrmlOptions | None = None, jshis: JshisOptions | None = None
) -> tuple[Source, ...]:
    """The sources in a vector file, a table with WKT, OpenQuake's NRML, or a folder from J-SHIS."""
    path = Path(path)
    if path.is_dir():
        return read_jshis(path, jshis or JshisOptions())
    if _is_nrml(path):
        return read_nrml(path, nrml or NrmlOptions())
    features = read_features(path, COLUMNS, ("id", "tectonic", "m_min", "m_max"))
    features.table.names("id")
    _refuse_misspellings(features)
    if path.suffix.lower() in (".shp", ".zip"):
        _refuse_cut_text(features)
    rows = zip(Properties.of_table(features.table), features.geometries, strict=True)
    first, *others = (make_source(properties, geometry) for properties, geometry in rows)
    return replace(first, notes=tuple(unused_notes(path.name, features.table.unread))), *others


def asks_for_smoothing(path: Path) -> bool:
    """Whether any source in the file does."""
    return not path.is_dir() and any(isinstance(s, AreaSource) and s.smoothing for s in _ours(path))


def renewal_ids(path: Path) -> list[str]:
    """The renewal sources in a file."""
    return [source.id for source in _ours(path) if source.renewal]


def _ours(path: Path) -> tuple[Source, ...]:
    """NRML has neither of those. A faulty file is left to the stage that needs it."""
    try:
        return () if path.is_file() and _is_nrml(path) else read_sources(path)
    except InputError:
        return ()


def _is_nrml(path: Path) -> bool:
    # Without its NUL bytes, the markup of UTF-16 reads as ASCII.
    return bool(_NRML_ROOT.search(read_bytes(path)[:_HEAD_BYTES].replace(b"\0", b"")))


def _refuse_cut_text(features: Features) -> None:
    """A list that is cut inside its last number would still read."""
    for name in ("planes", "patterns", "covers"):
        for row, text in enumerate(features.table.texts(name)):
            if len(text.encode()) in _CUT_LENGTHS:
                cause = "is cut short, as a shapefile holds 254 characters; use a GeoPackage"
                raise features.table.error(row, name, cause)


def _refuse_misspellings(features: Features) -> None:
    """Other attributes are allowed, but a mistyped `rate` must not quietly be fitted instead."""
    absent = (name for name in COLUMNS if name not in features.table and name not in _UNGUARDED)
    refuse_lookalikes(features.table, {n: ("a_value",) * (n == "rate") for n in absent})

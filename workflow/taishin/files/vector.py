"""The features of a user's vector file or table, in longitude and latitude."""

import io
import math
import tempfile
import warnings
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path, PurePosixPath
from typing import Any

import numpy as np
import shapely
from shapely.geometry import shape

from taishin.core.errors import InputError
from taishin.files import coordinates
from taishin.files.archive import ZIP, members
from taishin.files.cells import Column, TextTable, plain_number, sample_of
from taishin.files.headings import Columns, heading_key, refuse_lookalikes
from taishin.files.markup import parse_json, parse_xml
from taishin.files.positions import PLACE_COLUMNS, name_parts
from taishin.files.table import Sheet
from taishin.files.text import decode, read_bytes

_PLACE_COLUMNS = {
    "geometry": ("wkt", "geom"),
    **PLACE_COLUMNS,
    "lon": (*PLACE_COLUMNS["lon"], *coordinates.EAST_HEADINGS, *coordinates.X_HEADINGS),
    "lat": (*PLACE_COLUMNS["lat"], *coordinates.NORTH_HEADINGS, *coordinates.Y_HEADINGS),
    "crs": ("epsg", "epsg code", "srid"),
}
# The old Tokyo datum lies about 450 m from today's.
_OLD_DATUM = {"crs": ("datum|測地系|座標系", ".*(tokyo|日本測地系(?!20)|旧).*")}
_SHAPEFILE = b"\x00\x00\x27\x0a"
_GDAL_MARKS = (_SHAPEFILE, b"SQLite format 3", b"fgb\x03")
_GDAL_XML_ROOTS = ("kml", "FeatureCollection")
_SHAPEFILE_NAME_LENGTH = 10
_SHAPEFILE_PARTS = (".shp", ".shx", ".dbf", ".prj", ".cpg")


@dataclass(frozen=True)
class _Properties(TextTable):
    """A vector file's attributes. Its `lines` count features, since it has no useful lines."""

    counted = "feature"

    def error(self, row: int, column: str, cause: str) -> InputError:
        key = f"feature {self.lines[row]}, {self.headings.get(column, column)}"
        return InputError(cause, file=self.path, key=key)


@dataclass(frozen=True)
class Features:
    """A geometry and a row of text for each feature."""

    table: TextTable
    geometries: Sequence[shapely.Geometry]


@dataclass(frozen=True)
class _Layer:
    rows: Sequence[Mapping[str, Any]]
    geometries: Sequence[shapely.Geometry | None]
    crs: Any


def read_features(path: Path, columns: Columns, required: Collection[str]) -> Features:
    """The features of a file whose format is told from its content.

    A CSV or xlsx table has `lon` and `lat`, or WKT under `geometry`, and optionally a `crs`.
    """
    data = read_bytes(path)
    layer = _vector_layer(data, path)
    if layer is None:
        sheet = Sheet.from_bytes(data, path)
        table = sheet.table({**columns, **_PLACE_COLUMNS}, required, name_parts)
        refuse_lookalikes(table, {}, _OLD_DATUM)
        geometries, crs = _table_geometries(table)
    else:
        table = _properties(layer, path, columns, required)
        geometries, crs = layer.geometries, layer.crs
    if not len(table):
        raise InputError("has no rows or features", file=path)
    return Features(table, coordinates.to_lon_lat(geometries, crs, table))


def _vector_layer(data: bytes, path: Path) -> _Layer | None:
    """None for a plain table."""
    if data.startswith(ZIP):
        files = members(data, path)
        return None if files is None else _zipped_layer(files, data, path)
    if data.startswith(_GDAL_MARKS):
        return _gdal_layer(path if data.startswith(_SHAPEFILE) else io.BytesIO(data), path)
    if data.startswith(b"PAR1"):
        return _parquet_layer(data, path)
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        return None
    text = decode(data, path).lstrip()
    if text.startswith("{"):
        return _geojson_layer(parse_json(decode(data, path), path), path)
    if text.startswith("<"):
        # GDAL sees only XML without entities, and no kind that can point at other files.
        root = parse_xml(text, path).tag
        if root not in _GDAL_XML_ROOTS:
            raise InputError(f"is XML with the root <{root}>, not KML or GML", file=path)
        return _gdal_layer(path, path, DOWNLOAD_SCHEMA="NO", WRITE_GFS="NO")
    return None


def _zipped_layer(files: Mapping[PurePosixPath, bytes], data: bytes, path: Path) -> _Layer | None:
    shapes = [name for name in files if name.suffix.lower() == ".shp"]
    if len(shapes) > 1:
        names = ", ".join(name.name for name in shapes)[:300]
        raise InputError(f"holds {len(shapes)} shapefiles ({names}); keep one", file=path)
    if shapes:
        with tempfile.TemporaryDirectory() as folder:
            for name, content in files.items():
                suffix = name.suffix.lower()
                if suffix in _SHAPEFILE_PARTS and name.with_suffix(shapes[0].suffix) == shapes[0]:
                    Path(folder, f"layer{suffix}").write_bytes(content)
            if not all(Path(folder, f"layer{part}").exists() for part in _SHAPEFILE_PARTS[:3]):
                raise InputError("holds a shapefile that lacks its .shx or .dbf", file=path)
            return _gdal_layer(Path(folder, "layer.shp"), path)
    if len(files) == 1 and next(iter(files)).suffix.lower() not in (".kml", ".gml", ".zip"):
        return _vector_layer(next(iter(files.values())), path)
    return _gdal_layer(io.BytesIO(data), path)


def _geojson_layer(document: Any, path: Path) -> _Layer:
    features = [document] if document.get("type") == "Feature" else document.get("features")
    if not isinstance(features, list):
        raise InputError("is not a GeoJSON Feature or FeatureCollection", file=path)
    rows, geometries = [], []
    for number, feature in enumerate(features, 1):
        try:
            row = dict(feature.get("properties") or {})
            if "id" in feature and "id" not in map(heading_key, row):
                row["id"] = feature["id"]
            with np.errstate(invalid="ignore"):
                geometries.append(shape(feature["geometry"]) if feature.get("geometry") else None)
        except Exception as error:  # Shapely fails in many ways on malformed coordinates.
            cause = f"is not a valid GeoJSON feature ({error})"
            raise InputError(cause, file=path, key=f"feature {number}") from error
        rows.append(row)
    crs = document.get("crs")
    if isinstance(crs, dict) and isinstance(named := crs.get("properties"), dict):
        crs = named.get("name") or named.get("code") or crs
    return _Layer(rows, geometries, crs)


def _gdal_layer(source: Path | io.BytesIO, path: Path, **options: str) -> _Layer:
    import pyogrio

    try:
        with warnings.catch_warnings(action="ignore"):
            layers = [name for name, geometry in pyogrio.list_layers(source) if geometry]
            if len(layers) != 1:
                cause = f"has {len(layers)} layers with geometry ({', '.join(layers)}); keep one"
                raise InputError(cause, file=path)
            # Latin-1 hands over a shapefile's bytes unchanged, for `decode` to judge.
            raw = isinstance(source, Path) and not options and not _has_code_page(source)
            encoding = "ISO-8859-1" if raw else None
            frame = pyogrio.read_dataframe(source, layer=layers[0], encoding=encoding, **options)
    except InputError:
        raise
    except Exception as error:  # A damaged file can fail anywhere inside GDAL.
        raise InputError(f"is not a readable vector file ({error})", file=path) from error
    return _frame_layer(_decoded(frame, path) if raw else frame)


def _has_code_page(path: Path) -> bool:
    return any(path.with_suffix(suffix).is_file() for suffix in (".cpg", ".CPG"))


def _decoded(frame: Any, path: Path) -> Any:
    """Text decoded all together, as a single short name cannot show its encoding."""
    cells = [*frame.columns, *frame.to_numpy().ravel()]
    texts = list(dict.fromkeys(c for c in cells if isinstance(c, str) and not c.isascii()))
    joined = decode("\x1f".join(texts).encode("latin-1"), path)
    fixed = dict(zip(texts, joined.split("\x1f"), strict=False))
    return frame.replace(fixed).rename(columns=fixed) if fixed else frame


def _parquet_layer(data: bytes, path: Path) -> _Layer:
    import geopandas

    try:
        return _frame_layer(geopandas.read_parquet(io.BytesIO(data)))
    except Exception as error:
        raise InputError(f"is not a readable GeoParquet file ({error})", file=path) from error


def _frame_layer(frame: Any) -> _Layer:
    plain = frame.drop(columns=frame.geometry.name).astype(object)
    rows = plain.where(plain.notna(), None).to_dict("records") or [{}] * len(frame)
    return _Layer(rows, list(frame.geometry), frame.crs)


def _properties(
    layer: _Layer, path: Path, columns: Columns, required: Collection[str]
) -> TextTable:
    spellings: dict[str, list[str]] = {}
    for heading in dict.fromkeys(heading for row in layer.rows for heading in row):
        spellings.setdefault(heading_key(heading), []).append(heading)
    cells, headings = {}, {}
    for name, others in columns.items():
        wanted = map(heading_key, (name, name[:_SHAPEFILE_NAME_LENGTH], *others))
        found = next((spellings.pop(key) for key in wanted if key in spellings), None)
        if found is None:
            continue
        if any(sum(heading in row for heading in found) > 1 for row in layer.rows):
            raise InputError(f"has both {found[0]!r} and {found[1]!r}; keep one", file=path)
        headings[name] = found[0]
        cells[name] = ["".join(_text(row.get(h)) for h in found) for row in layer.rows]
    spare = [
        Column(
            found[0], key, sample=sample_of(_text(row.get(found[0])) for row in layer.rows[:200])
        )
        for key, found in spellings.items()
    ]
    missing = [name for name in required if name not in cells]
    if missing and layer.rows:
        present = ", ".join([*headings.values(), *(c.heading for c in spare)])[:300] or "none"
        cause = f"has no attribute {', '.join(missing)}; its attributes are {present}"
        raise InputError(cause, file=path)
    return _Properties(path, cells, range(1, len(layer.rows) + 1), headings, spare)


def _text(value: Any) -> str:
    """An attribute as a cell would hold it: lists as `5 6 7`, mappings as `a:1 b:2`."""
    if isinstance(value, Mapping):
        return " ".join(f"{key}:{_text(item)}" for key, item in value.items())
    if isinstance(value, list | np.ndarray):
        return " ".join(map(_text, value))
    if isinstance(value, float) and math.isfinite(value):
        # A fourth decimal, so that 1.234 cannot be taken for thousands.
        text = str(value).removesuffix(".0")
        return f"{text}0" if text[-4:-3] == "." and "e" not in text else text
    # JSON can spell half of a surrogate pair, which no file could hold.
    return "" if value is None else str(value).strip().encode(errors="replace").decode()


def _table_geometries(table: TextTable) -> tuple[Sequence[shapely.Geometry | None], Any]:
    """The geometries, and the system that they are in."""
    if "geometry" in table:
        geometries = []
        for row, text in enumerate(table.texts("geometry")):
            try:
                with np.errstate(invalid="ignore", over="ignore"):
                    geometries.append(shapely.from_wkt(plain_number(text) or None))
            except (shapely.errors.ShapelyError, NotImplementedError) as error:
                raise table.error(row, "geometry", f"is not valid WKT ({error})") from error
        return geometries, _table_crs(table)
    missing = [name for name in ("lon", "lat") if name not in table]
    if missing:
        cause = f"has no column {' or '.join(missing)}, and no column geometry with WKT"
        raise table.lacks_error(cause)
    points, crs = coordinates.table_points(table, _table_crs(table))
    return list(shapely.points(points)), crs


def _table_crs(table: TextTable) -> str | None:
    systems = table.texts("crs")
    for row, system in enumerate(systems):
        if system != systems[0]:
            raise table.error(row, "crs", "differs from the first row's; use one for the file")
    return systems[0] or None if systems else None

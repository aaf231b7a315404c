"""Tables as Parquet files, checked against their definitions."""

import json
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import asdict
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from taishin import __version__
from taishin.core.errors import InputError
from taishin.core.notes import Note, Text, merge_notes
from taishin.tables.definition import Table

FORMAT_VERSION = 1

# A column, a comparison and a value, as PyArrow takes them.
Filter = tuple[str, str, Any]

_ARROW_TYPES = {
    "str": pa.string(),
    "int": pa.int64(),
    "float": pa.float64(),
    "bool": pa.bool_(),
    # Microseconds reach historical dates; nanoseconds stop at 1677.
    "time": pa.timestamp("us", tz="UTC"),
    "bytes": pa.binary(),
}


def to_arrow(table: Table, frame: pd.DataFrame) -> pa.Table:
    """The frame in the table's types. A wrong set of columns or an unexpected gap is a bug."""
    if sorted(frame.columns) != sorted(table.names):
        odd = sorted(set(frame.columns) ^ set(table.names))
        raise ValueError(f"{table.path}: columns {odd} do not match the definition")
    arrays = {}
    for column in table.columns:
        kind = _ARROW_TYPES[column.type]
        values = pa.array(frame[column.name], from_pandas=True)
        if values.null_count and not column.optional:
            raise ValueError(f"{table.path}: {values.null_count} values of {column.name} are empty")
        empty = values.null_count == len(values)
        arrays[column.name] = pa.nulls(len(values), kind) if empty else values.cast(kind)
    return pa.table(arrays)


def provenance(inputs: Mapping[str, str], notes: Iterable[Note]) -> dict[str, str]:
    """The metadata that every result file carries."""
    return {
        "taishin.format_version": str(FORMAT_VERSION),
        "taishin.program_version": __version__,
        "taishin.input_digests": json.dumps(dict(inputs), sort_keys=True, ensure_ascii=False),
        "taishin.notes": json.dumps([asdict(n) for n in merge_notes(notes)], ensure_ascii=False),
    }


def write_parts(path: Path, parts: Iterable[pa.Table], metadata: Mapping[str, str]) -> None:
    """Write one or more parts with the same columns, holding one at a time."""
    remaining = iter(parts)
    first = next(remaining).replace_schema_metadata(dict(metadata))
    with pq.ParquetWriter(path, first.schema, compression="zstd") as writer:
        writer.write_table(first)
        for part in remaining:
            writer.write_table(part)


def read_table(
    path: str | Path, columns: Sequence[str] | None = None, filters: Sequence[Filter] = ()
) -> pd.DataFrame:
    """A stored table. A row must pass all `filters`, such as `[("site", "in", names)]`."""
    _metadata(path)
    # Parquet records a block of zeros as starting at -0.0, which PyArrow's `in` tells from 0.0.
    tests = [
        (name, test, [*map(float, value), -0.0] if test == "in" and 0 in value else value)
        for name, test, value in filters
    ]
    frame: pd.DataFrame = pq.read_table(path, columns=columns, filters=tests or None).to_pandas()
    return frame


def read_notes(path: str | Path) -> list[Note]:
    """The warnings and assumptions stored with a table."""
    return [
        Note(
            note["kind"],
            note["code"],
            Text(**note["text"]),
            tuple(note["sites"]),
            tuple(note.get("targets", ())),
            note.get("table", ""),
            note.get("where", ""),
        )
        for note in json.loads(_metadata(path)["taishin.notes"])
    ]


def read_input_digests(path: Path) -> dict[str, str]:
    """The digests of what a stored table was computed from."""
    digests: dict[str, str] = json.loads(_metadata(path)["taishin.input_digests"])
    return digests


def _metadata(path: str | Path) -> dict[str, str]:
    try:
        stored = pq.read_schema(path).metadata or {}
    except (OSError, pa.ArrowInvalid) as error:
        raise InputError(f"is not a readable result table ({error})", file=path) from error
    metadata = {key.decode(): value.decode() for key, value in stored.items()}
    version = metadata.get("taishin.format_version")
    if version is None:
        raise InputError("was not written by taishin", file=path)
    if int(version) > FORMAT_VERSION:
        raise InputError(f"has format {version}, newer than this taishin can read", file=path)
    return metadata

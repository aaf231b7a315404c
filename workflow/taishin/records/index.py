"""A user's table of record files, and the records that it lists."""

import math
import re
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import Any

from taishin.core.errors import InputError
from taishin.files.cells import TextTable
from taishin.files.ground_class import ground_classes
from taishin.files.headings import refuse_lookalikes
from taishin.files.table import read_table
from taishin.records.direction import is_vertical
from taishin.records.read import PLAIN, read_records
from taishin.records.record import Record

MAX_FILES = 100_000

_COLUMNS = {
    "file": ("filename", "path", "ファイル", "ファイル名"),
    "dt_s": ("dt", "time step", "time step (s)", "時間刻み"),
    "units": ("unit", "単位"),
    "scale": (),
    "components": ("component", "成分"),
    "direction": ("comp", "dir", "orientation", "channel", "方向", "向き"),
    "event": ("earthquake", "event_id", "地震", "地震名"),
    "station": ("観測点",),
    "magnitude": ("mw", "mag", "mj", "m", "マグニチュード"),
    "distance_km": ("rrup_km", "rrup", "断層最短距離"),
    "repi_km": ("repi", "epicentral_distance_km", "震央距離"),
    "vs30_mps": ("vs30", "vs30 (m/s)", "avs30"),
    "ground_class": ("地盤種別",),
    "npts": ("samples",),
    "pga_g": (),
}
_RANGES = {
    "dt_s": (0, math.inf),
    "scale": (0, math.inf),
    "magnitude": (0, 10),
    "distance_km": (0, 20_000),
    "repi_km": (0, 20_000),
    "vs30_mps": (10, 5000),
    "npts": (0, math.inf),
    "pga_g": (0, math.inf),
}
# A factor that is passed over would leave the motion at the wrong size.
_FACTOR = {
    "scale": ("scal|^factor$|multipl|^sf$|gain|calib|倍率|^係数$", r"(?!1(\.0*)?$)[\d.,e+-]+")
}
_MISSING = ("", "na", "n/a", "nan", "null", "-", "-999")


@dataclass(frozen=True)
class IndexRow:
    """One file of an index, with the `given` cells of its row that are not empty."""

    index: Path
    line: int
    name: str
    path: Path
    given: dict[str, Any]

    def records(self) -> list[Record]:
        """The file's components. The index's event, station and so on replace the file's."""
        given = self.given
        try:
            records = read_records(
                self.path,
                units=given.get("units"),
                dt_s=given.get("dt_s"),
                scale=given.get("scale"),
                components=re.findall(r"[^\s,;]+", given.get("components", "")),
                name=self.name,
            )
            self._check(records)
        except InputError as error:
            raise InputError(str(error), file=self.index, line=self.line) from None
        names = ("event", "station", "magnitude", "distance_km", "vs30_mps", "ground_class")
        about = {"distance_km": given["repi_km"]} if "repi_km" in given else {}
        about |= {name: given[name] for name in names if name in given}
        if len(records) == 1 and records[0].vertical is None:
            about["vertical"] = is_vertical(given.get("direction", ""))
        return [replace(record, **about) for record in records]

    def _check(self, records: list[Record]) -> None:
        first, cause = records[0], None
        if len(records) > 1:
            unknown = [r.component for r in records if r.vertical is None]
            # `ch3`, or a third series beside two horizontal ones, tells no more than no name.
            unnamed = any(re.fullmatch(r"(?i)#.*|(ch[a-z]*|comp[a-z]*)?\W*\d", n) for n in unknown)
            third = len(records) == 3 and [r.vertical for r in records].count(False) == 2
            named = "components" in self.given or any(r.vertical for r in records)
            if first.format == PLAIN and (
                any(n.startswith("#") for n in unknown)
                or (unknown and not named and (unnamed or third))
            ):
                cause = "has unnamed columns, of which one may be vertical; name them under "
                cause += "`components`, such as NS EW UD"
        elif self.given.get("npts", first.acceleration_g.size) != first.acceleration_g.size:
            cause = (
                f"has {first.acceleration_g.size} samples, not the {self.given['npts']:g} listed"
            )
        # Wide enough for a rounded or reprocessed peak; wrong units miss by far more.
        elif not math.isclose(self.given.get("pga_g", first.pga_g), first.pga_g, rel_tol=0.25):
            cause = f"peaks at {first.pga_g:.3g} g, not at the {self.given['pga_g']:g} g listed"
        if cause:
            raise InputError(cause, file=self.path)


def read_index(path: str | PathLike[str]) -> list[IndexRow]:
    """The rows of an index, whose files are relative to it. The files are not read yet."""
    index = Path(path)
    table = read_table(index, _COLUMNS, required=["file"])
    if not 0 < len(table) <= MAX_FILES:
        raise InputError(f"lists {len(table):,} files, not 1 to {MAX_FILES:,}", file=index)
    absent = {c: _COLUMNS[c] for c in ("dt_s", "units", "scale", "components") if c not in table}
    refuse_lookalikes(table, absent, _FACTOR)
    cells = {column: _cells(table, column) for column in _COLUMNS if column in table}
    rows: dict[Path, IndexRow] = {}
    for row, line in enumerate(table.lines):
        given = {column: values[row] for column, values in cells.items() if values[row] != ""}
        name = given.pop("file", "").replace("\\", "/")
        file = _existing(index.parent / name)
        if file is None:
            raise table.error(
                row, "file", f"there is no file {name[:300]!r}" if name else "is empty"
            )
        if file in rows:
            raise table.error(row, "file", f"{name!r} is on line {rows[file].line} already")
        rows[file] = IndexRow(index, line, name, index.parent / name, given)
    return list(rows.values())


def index_files(path: Path) -> list[Path]:
    """The files that an index lists, in order."""
    return [row.path for row in read_index(path)]


def unused_columns(path: Path) -> tuple[str, ...]:
    """The headings of an index that are not read."""
    return read_table(path, _COLUMNS, required=["file"]).unread


def _existing(path: Path) -> Path | None:
    try:
        return path.resolve() if path.is_file() else None
    except (OSError, ValueError):  # A name that no file can have.
        return None


def _cells(table: TextTable, column: str) -> list[Any]:
    """A column's checked values, with an empty string where there is none."""
    if column in _RANGES:
        low, high = _RANGES[column]
        numbers = table.numbers(column, _MISSING).tolist()
        for row, value in enumerate(numbers):
            if value < low or value > high:
                raise table.error(row, column, f"{value:g} is not within {low:g} to {high:g}")
        return ["" if math.isnan(value) else value for value in numbers]
    return ground_classes(table) if column == "ground_class" else table.texts(column)

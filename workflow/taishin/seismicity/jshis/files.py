"""The files of a download, as NIED's file format specification (April 2017) lays them out."""

import csv
import datetime
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from taishin.core.arrays import Floats
from taishin.core.errors import InputError
from taishin.files.text import read_text
from taishin.seismicity.occurrence import decimal_year

_NAME = re.compile(r"P-(Y\d{4}(?:_M\d+)?)-PRM ?[-_](.+?)(_EN)?\.csv", re.IGNORECASE)
_EPOCH = re.compile(r"#\s*EPOCH\s*=\s*(\d{4})[-/](\d\d?)[-/](\d\d?)")
# What a column may hold: any number, a longitude, a latitude, a depth or size in km, and angles.
ANY, LON, LAT, KM = (-1e9, 1e9), (110.0, 170.0), (10.0, 60.0), (0.0, 2000.0)
MAG, STRIKE, DIP = (-10.0, 10.0), (-360.0, 720.0), (0.0, 180.0)
# A serial number, the position on the Tokyo datum, and that on JGD2000, which is used.
PLACE = (ANY, LON, LAT, LON, LAT)


@dataclass
class Rows:
    """The lines of one file that are not comments, taken in order."""

    path: Path

    def __post_init__(self) -> None:
        self.text = read_text(self.path)
        lines = [
            (n, line) for n, line in enumerate(self.text.splitlines(), 1) if line.strip(", \t")
        ]
        self._lines = [(n, line) for n, line in lines if not line.lstrip().startswith("#")]
        self._taken = 0

    def __iter__(self) -> Iterator[list[str]]:
        while not self.ended:
            yield self.fields(1)

    def error(self, cause: str) -> InputError:
        """For the line last taken."""
        return InputError(
            cause, file=self.path, line=self._lines[self._taken - 1][0] if self._taken else None
        )

    def fields(self, least: int) -> list[str]:
        """The next line. A spreadsheet's empty cells at its end are dropped."""
        if self.ended:
            raise self.error("ends before all that it announces")
        self._taken += 1
        line = self._lines[self._taken - 1][1].rstrip(", \t")
        fields = [
            field.strip()
            for field in (next(csv.reader([line])) if '"' in line else line.split(","))
        ]
        if len(fields) < least:
            raise self.error(f"has {len(fields)} fields where {least} are needed")
        return fields

    def number(self, field: str, span: tuple[float, float] = ANY) -> float:
        """A field of the line last taken."""
        try:
            if span[0] <= (value := float(field)) <= span[1]:
                return value
        except ValueError:
            raise self.error(f"{field!r} is not a number") from None
        raise self.error(f"{field} is outside {span[0]:g} to {span[1]:g}")

    def count(self, field: str) -> int:
        """A field that says how many lines or blocks follow."""
        return int(self.number(field, (1, 1e6)))

    def block(self, count: int | None, spans: Sequence[tuple[float, float]]) -> Floats:
        """[line, field] for so many lines of numbers, or for all that are left."""
        count = len(self._lines) - self._taken if count is None else count
        start, (low, high) = self._taken, np.transpose(spans)
        try:
            lines = (line.rstrip(", \t") for _, line in self._lines[start : start + count])
            values = np.array([line.split(",") for line in lines], dtype=np.float64)
            if values.shape == (count, len(spans)) and ((low <= values) & (values <= high)).all():
                self._taken += count
                return values
        except ValueError:
            pass
        for _ in range(count):  # Once more and slowly, to name the line.
            if len(fields := self.fields(len(spans))) > len(spans):
                break
            list(map(self.number, fields, spans))
        raise self.error(f"needs lines of {len(spans)} numbers")

    @property
    def ended(self) -> bool:
        """Whether every line has been taken."""
        return self._taken == len(self._lines)

    def finish(self) -> None:
        """Nothing may follow what the file announced."""
        for _ in self:
            raise self.error("follows the last entry that the file announces")

    @property
    def epoch_yr(self) -> float:
        """The date from which the file counts the years since an earthquake."""
        if not (found := _EPOCH.search(self.text)):
            raise InputError("has no line '# EPOCH = YYYY-MM-DD'", file=self.path)
        return decimal_year(datetime.date(*map(int, found.groups())))


def download_files(folder: Path) -> dict[str, Path]:
    """The parameter files at any depth, by the part of their names after `PRM-`, in capitals."""
    named = [(m, p) for p in sorted(folder.rglob("*")) if (m := _NAME.fullmatch(p.name))]
    if len(editions := sorted({match[1].upper() for match, _ in named})) != 1:
        cause = f"mixes the editions {', '.join(editions)}; keep one"
        if not editions:
            cause = "holds no J-SHIS parameter file, such as P-Y2020-PRM-ATTENUATION_FORMULA.csv"
        raise InputError(cause, file=folder)
    files: dict[str, Path] = {}
    # The English version of a file comes before the Japanese.
    for match, path in sorted(named, key=lambda pair: not pair[0][3]):
        other = files.setdefault(match[2].upper().replace("SHP-TYPE", "SHP_TYPE"), path)
        if other != path and other.name == path.name and other.read_bytes() != path.read_bytes():
            raise InputError(f"differs from {other}; keep one", file=path)
    return files

"""The cells of a user's table, and their reading as names and numbers."""

import math
import re
import unicodedata
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import dropwhile, takewhile
from pathlib import Path
from typing import ClassVar

import numpy as np

from taishin.core.arrays import Floats
from taishin.core.errors import InputError
from taishin.files.text import check_decoded

# How an optional cell may say that it has no value.
BLANKS = ("", "na", "n/a", "nan", "-")
# Patterns for `Column.holds`.
NUMERIC, WHOLE = r"[+-]?[\d.,]+", r"[+-]?\d+([.,]0*)?"
_NUMBER = re.compile(r"[+-]?(\d++\.?\d*+|\.\d++)([eE][+-]?\d++)?")
_GROUPED = {mark: re.compile(rf"[+-]?[1-9]\d{{0,2}}(\{mark}\d{{3}})+") for mark in ".,"}
_DECIMAL = {mark: re.compile(rf"[+-]?\d*\{mark}\d+([eE][+-]?\d+)?") for mark in ".,"}


def plain_number(cell: str) -> str:
    """A number's text with full-width forms and the typographic minus made ASCII."""
    if cell.isascii():
        return cell
    return unicodedata.normalize("NFKC", cell.replace("º", "°")).replace("\u2212", "-").strip()


@dataclass(eq=False)
class Column:
    """One of a file's columns. `name` is ours for it, and is empty if it is not read."""

    heading: str
    key: str
    name: str = ""
    # Of columns with one name, that of the lowest rank is read.
    rank: int = 0
    # Its first cells that have a value.
    sample: Sequence[str] = ()

    def holds(self, pattern: str) -> bool:
        """Whether its cells match in lower case. A few faulty ones do not change what it is."""
        matches = [re.fullmatch(pattern, plain_number(cell).lower()) for cell in self.sample]
        return 5 * sum(map(bool, matches)) >= 4 * len(matches) > 0


def sample_of(cells: Iterable[str]) -> list[str]:
    """The cells that have a value, for `Column.sample`."""
    return [text[:100] for cell in cells if (text := cell.strip()).casefold() not in BLANKS]


@dataclass(frozen=True)
class TextTable:
    """Trimmed cells by column, with the line of each row and each column's own heading."""

    path: Path
    cells: Mapping[str, Sequence[str]]
    lines: Sequence[int]
    headings: Mapping[str, str]
    # All the file's columns in order, read or not, and the text above them.
    columns: Sequence[Column] = ()
    heading_line: int | None = None
    title: str = ""
    # What `lines` count.
    counted: ClassVar[str] = "line"

    def __len__(self) -> int:
        return len(self.lines)

    def __contains__(self, column: str) -> bool:
        return column in self.cells

    def error(self, row: int, column: str, cause: str) -> InputError:
        """An error that points at a cell."""
        key = f"column {self.headings.get(column, column)}"
        return InputError(cause, file=self.path, line=self.lines[row], key=key)

    @property
    def spare(self) -> list[Column]:
        """The columns that are not read."""
        return [c for c in self.columns if not c.name and (c.heading or c.sample)]

    @property
    def unread(self) -> tuple[str, ...]:
        """The headings of the columns that are not read."""
        return tuple(column.heading or "(no heading)" for column in self.spare)

    def after(self, name: str) -> list[Column]:
        """The columns that are not read and directly follow one that is."""
        following = list(dropwhile(lambda column: column.name != name, self.columns))[1:]
        return list(takewhile(lambda column: not column.name, following))

    def lacks_error(self, cause: str) -> InputError:
        """An error for a missing column, which may be among those that are not read."""
        others = f"; the headings that are not known are {', '.join(self.unread)[:300]}"
        return InputError(cause + others * bool(self.unread), file=self.path)

    def unread_error(self, column: Column, cause: str) -> InputError:
        """An error that points at a column that is not read, but perhaps should be."""
        key = f"column {column.heading[:60] or self.columns.index(column) + 1}"
        cause = f"is not read, but {cause}"
        return InputError(cause, file=self.path, line=self.heading_line, key=key)

    def texts(self, column: str) -> list[str]:
        """A column as written; empty strings if the file does not have it."""
        cells = self.cells.get(column, [""] * len(self))
        for line, cell in zip(self.lines, cells, strict=True):
            check_decoded(cell, self.path, line)
        return list(cells)

    def names(self, column: str) -> list[str]:
        """A column that names the rows: none empty, and none twice."""
        names = self.texts(column)
        first: dict[str, int] = {}
        for row, name in enumerate(names):
            if not name:
                raise self.error(row, column, "is empty")
            if first.setdefault(name, row) != row:
                other = f"{self.counted} {self.lines[first[name]]}"
                raise self.error(row, column, f"{name!r} is repeated; {other} has it too")
        return names

    def numbers(self, column: str, missing: Collection[str] = ()) -> Floats:
        """A column as finite numbers, with NaN for the `missing` spellings (given in lower case).

        A column that the file does not have reads as empty cells.
        """
        values = np.empty(len(self))
        for row, cell in enumerate(self.cells.get(column, [""] * len(self))):
            if cell.casefold() in missing:
                values[row] = np.nan
                continue
            text = self._with_decimal_point(plain_number(cell), row, column)
            if not _NUMBER.fullmatch(text) or not math.isfinite(value := float(text)):
                raise self.error(
                    row, column, f"{cell[:60]!r} is not a number" if cell else "is empty"
                )
            values[row] = value
        return values

    def _with_decimal_point(self, text: str, row: int, column: str) -> str:
        if "," in text and "." in text:
            group = "," if text.index(",") < text.index(".") else "."
            whole = text.rpartition("." if group == "," else ",")[0]
            grouped = _GROUPED[group].fullmatch(whole)
            return text.replace(group, "").replace(",", ".") if grouped else text
        mark = "," if "," in text else "."
        if _GROUPED[mark].fullmatch(text):
            # 1,234 or 1.234: the rest of the table says which mark is the decimal one.
            marks = self._decimal_marks
            if len(marks) == 2 or (not marks and mark == ","):
                cause = f"{text!r} may be a decimal or thousands; write it in a way that is clear"
                raise self.error(row, column, cause)
            if marks and mark not in marks:
                return text.replace(mark, "")
        return text.replace(",", ".")

    @cached_property
    def _decimal_marks(self) -> set[str]:
        return {
            mark
            for mark in ".,"
            if any(
                mark in cell
                and _DECIMAL[mark].fullmatch(cell)
                and not _GROUPED[mark].fullmatch(cell)
                for cells in self.cells.values()
                for cell in cells
            )
        }

"""The block of numbers in a plain text file or worksheet, and the headings above it."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from taishin.core.arrays import Floats
from taishin.core.errors import InputError
from taishin.files.cells import TextTable, plain_number
from taishin.files.limits import MAX_PREAMBLE_LINES
from taishin.files.table import Sheet
from taishin.records.formats.channel import number

Rows = Iterable[tuple[int, list[str]]]

_NUMERIC_LINE = re.compile(r'(?m)^[-+−.,;|" \t]*+\d[-+−.,;|" \t\deE]*+$')
_NUMERIC_CELL = re.compile(r"(?i)[-+]?(?:[.,]?\d[\d.,]*+(?:[ed][-+]?\d++)?|nan|inf)")
_MISSING = re.compile(r"(?i)\s*(n/?a|null|none|#(n/a|div/0!|(value|ref|num|null)!|name\?))\s*")
_COMMENT = re.compile(r"\s*([#%!]|//)")
_FORTRAN = r"[-+]?\d*+\.\d++(?:[EeDd][-+]?\d++)?"
_FORTRAN_LINE = re.compile(r"(?m)^(?=.*(?:\d[-Dd]|\.\d++\.))[-+.\dEeDd ]++$")
# A header that is only numbers: the count, the step and the like.
_HEADER_ROWS = 4
_USUAL_STEPS_S = (0.001, 0.002, 0.0025, 0.004, 0.005, 0.01, 0.02, 0.025, 0.04, 0.05)


@dataclass(frozen=True)
class Grid:
    """Rows of numbers as text, the line of each, and the rows of words above them."""

    rows: list[list[str]]
    lines: list[int]
    above: list[list[str]]

    @classmethod
    def from_text(cls, text: str) -> "Grid":
        """From text with any usual delimiter and decimal mark."""
        text = _FORTRAN_LINE.sub(lambda line: _parted(line[0]), text)
        numeric = "\n".join(_NUMERIC_LINE.findall(text))
        delimiter = _delimiter(numeric)
        if delimiter == " ":
            text = text.replace("\t", " ")
        return cls.from_rows(Sheet.from_text(text, Path()).splits[delimiter]())

    @classmethod
    def from_rows(cls, rows: Rows) -> "Grid":
        """From numbered rows of cells. Empty rows and comments among the numbers are skipped."""
        grid, last_title = cls([], [], []), 0
        for line, cells in rows:
            while cells and not cells[-1].strip():
                cells.pop()
            if not cells or (grid.rows and _is_comment(cells[0])):
                continue
            if grid.rows or _starts_the_numbers(cells):
                grid.rows.append(cells)
                grid.lines.append(line)
            elif len(grid.above) < MAX_PREAMBLE_LINES:
                grid.above.append([cell.strip() for cell in cells])
                last_title = line
            else:
                break
        if not grid.rows:
            cause = "is in no known record format, and has no rows of numbers only"
            raise InputError(f"{cause}; remove any column of words or dates")
        # A first row with a faulty cell must be refused, not skipped as if it were the headings.
        if grid.above and len(grid.above[-1]) == len(grid.rows[0]):
            first, last = grid.above[-1][0], grid.above[-1][-1]
            decimal = re.fullmatch(r"[-+]?\d*[.,]\d+([eE].*)?", last) and not _is_comment(first)
            if decimal or _NUMERIC_CELL.fullmatch(first) or _MISSING.fullmatch(first):
                grid.rows.insert(0, grid.above.pop())
                grid.lines.insert(0, last_title)
        return grid

    def without_count(self) -> tuple["Grid", float | None]:
        """The grid without leading rows that give the number of samples, and their time step."""
        head = [[_value(cell) for cell in row] for row in self.rows[: _HEADER_ROWS + 20]]
        total, suspects = sum(map(len, self.rows)), []
        for size in range(1, min(_HEADER_ROWS, len(head) - 2) + 1):
            header, below = (np.concatenate(rows) for rows in (head[:size], head[size:]))
            times = [row[0] for row in head]
            if len(head[size]) > 1 and len({*map(len, head)}) == 1 and (np.diff(times) > 0).all():
                continue
            counts = header[(header >= 10) & (header % 1 == 0)]
            # Among raw counts, a sample may equal their number by chance; it will not stand out.
            stark = counts > 20 * np.abs(below[:20]).max()
            fractions = bool((below % 1 > 0).any())
            spare = total - header.size - counts
            # The last row may be filled up with zeros.
            zeros = len(self.rows[-1]) - len(np.trim_zeros([*map(_value, self.rows[-1])], "b"))
            fits = ((spare >= 0) & (spare <= min(zeros, len(self.rows[-1]) - 1))) | (
                counts == len(self.rows) - size
            )
            if (fits & (stark | fractions)).any():
                steps = [step for step in _USUAL_STEPS_S if step in header]
                rest = replace(self, rows=self.rows[size:], lines=self.lines[size:])
                return rest, steps[0] if len(steps) == 1 else None
            if stark.any() and (fractions or not below[:20].any()):
                suspects.append((counts[stark][0], self.lines[size - 1]))
        for value, line in suspects:
            cause = (
                f"{value:g} looks like a header and not like motion, but is not the number of "
                "samples; the file may be cut short, and if it is not, remove the line"
            )
            raise InputError(cause, line=line)
        return self, None

    def wrapped(self) -> Floats:
        """The numbers as one series, without the number of each card at its end."""
        firsts, lasts = ([_value(row[end]) for row in self.rows] for end in (0, -1))
        if len(self.rows) >= 10 and len(self.rows[0]) > 1:
            if (np.diff(lasts) == 1).all():
                return replace(self, rows=[row[:-1] for row in self.rows]).in_order()
            if (steps := np.diff(firsts)).min() > 0.8 * steps.max() > 0:
                raise InputError("its first column is a time or a row's number, and not motion")
        return self.in_order()

    def columns(self) -> Floats:
        """The numbers as (column, row)."""
        width = len(self.rows[0])
        for line, row in zip(self.lines, self.rows, strict=True):
            if len(row) != width:
                cause = f"has {len(row)} values where line {self.lines[0]} has {width}"
                raise InputError(cause, line=line)
        return self.in_order().reshape(-1, width).T

    def in_order(self) -> Floats:
        """The numbers as they are read, row after row."""
        cells = [cell for row in self.rows for cell in row]
        try:
            values = np.array(cells, dtype=np.float64)
            if np.isfinite(values).all() and "_" not in "".join(cells):
                return values
        except ValueError:
            pass  # The slower way reads decimal commas, and says which cell is wrong.
        lines = [line for line, row in zip(self.lines, self.rows, strict=True) for _ in row]
        try:
            return TextTable(Path(), {"": [cell.strip() for cell in cells]}, lines, {}).numbers("")
        except InputError as error:
            cause = "has an empty cell" if error.cause == "is empty" else error.cause[-200:]
            raise InputError(cause, line=error.line) from None


def _value(cell: str) -> float:
    """A rough reading, for telling the layout; `in_order` names the faults."""
    value = number(cell.replace(",", "."))
    return np.nan if value is None else value


def _parted(line: str) -> str:
    """Fortran leaves no space before a number that fills its field."""
    fields = re.sub(r"(?<=\d)-", " -", line).split()
    points = [point.start() for point in re.finditer(r"\.", line)]
    # Fields of one format have their points evenly spaced, which gives their width.
    if any(field.count(".") > 1 for field in fields) and len(widths := {*np.diff(points)}) == 1:
        width = int(widths.pop())
        fields = [line[at * width : (at + 1) * width].strip() for at in range(len(points))]
        fields += line[len(points) * width :].split()
        if len({len(field.partition(".")[2]) for field in fields[: len(points)]}) > 1:
            return line
    numbers = fields[:-1] if fields[-1].isdecimal() and len(fields) > 2 else fields
    if all(re.fullmatch(_FORTRAN, field) for field in numbers):
        return " ".join(fields).upper().replace("D", "E")
    return line


def _is_comment(cell: str) -> bool:
    return bool(_COMMENT.match(cell)) and not _MISSING.fullmatch(cell)


def _starts_the_numbers(cells: list[str]) -> bool:
    """A row that opens with a number and is mostly numbers; one bad cell does not make a title."""
    numeric = [bool(_NUMERIC_CELL.fullmatch(plain_number(cell).strip())) for cell in cells]
    words = [cell for cell, is_number in zip(cells, numeric, strict=True) if not is_number]
    line = " ".join(cells)
    if line.count(".") > 4 and re.fullmatch(r"[-+.*Ee ]*+\d[-+.*\dEe ]*", line):
        return True  # Fields that have overflowed or run together.
    return numeric[0] and not any(re.search(r"[^\W\d]{2}", word) for word in words)


def _delimiter(numeric: str) -> str:
    for mark in ";|":
        if mark in numeric:
            return mark
    if re.search(r'[\d"]\t+[-+−."\d]', numeric):
        return " " if re.search(r"\d +[-+.\d]|\t\t|(?m:^\t)", numeric) else "\t"
    if "," not in numeric:
        return " " if re.search(r'[\d."] +[-+−."\d]', numeric) else ","
    if "." in numeric or re.search(r'"|,\d*,|,[-+− ]|(?m:,$)', numeric):
        return ","
    if re.search(r"\d +[-+−\d]", numeric):
        return " "
    if re.search(r",0\d|-0,|[eE]", numeric):
        return ";"
    raise InputError("its commas may be decimal marks or delimiters; use decimal points")

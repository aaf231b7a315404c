"""A table in a user's CSV or xlsx file, found by its headings."""

import csv
import itertools
import re
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from taishin.core.errors import InputError
from taishin.files.archive import ZIP, unzipped
from taishin.files.cells import Column, TextTable, plain_number, sample_of
from taishin.files.headings import Columns, Refine, Vocabulary, heading_key, settle
from taishin.files.limits import MAX_PREAMBLE_LINES
from taishin.files.text import check_decoded, decode, read_bytes

__all__ = ["Sheet", "heading_key", "read_table"]

_Rows = Iterator[tuple[int, list[str]]]

_DELIMITERS = (",", ";", "\t", "|", " ")
_SAMPLED_ROWS = 200


def read_table(
    path: Path, columns: Columns, required: Collection[str], refine: Refine | None = None
) -> TextTable:
    """The `columns` that the file has, which must include the `required` ones."""
    return Sheet.from_bytes(read_bytes(path), path).table(columns, required, refine)


@dataclass(frozen=True)
class Sheet:
    """A file's content and the ways to split it into rows: by worksheet, or by delimiter."""

    path: Path
    splits: Mapping[str, Callable[[], _Rows]]
    is_workbook: bool = False
    ends_mid_line: bool = False

    @classmethod
    def from_bytes(cls, data: bytes, path: Path) -> "Sheet":
        """From the content of a text or xlsx file, which may be zipped."""
        data = unzipped(data, path)
        if data.startswith(b"\xd0\xcf\x11\xe0"):
            raise InputError("is an old or encrypted Excel file; save it as xlsx", file=path)
        if not data.startswith(ZIP):
            return cls.from_text(decode(data, path), path)
        from taishin.files.workbook import workbook_rows

        sheets = workbook_rows(data, path)
        return cls(path, {name: partial(enumerate, rows, 1) for name, rows in sheets.items()}, True)

    @classmethod
    def from_text(cls, text: str, path: Path) -> "Sheet":
        """From decoded text."""
        lines = text.split("\n")
        splits = {mark: partial(_split, lines, mark, path) for mark in _DELIMITERS}
        return cls(path, splits, ends_mid_line=bool(lines[-1]))

    def has(self, columns: Columns, required: Collection[str]) -> bool:
        """Whether some row has the required headings; for telling formats apart."""
        return any(not h.missing for h in self._headers(columns, required))

    def table(
        self, columns: Columns, required: Collection[str], refine: Refine | None = None
    ) -> TextTable:
        """The rows below the first row that has the required headings."""
        headers = sorted(self._headers(columns, required), key=lambda h: (len(h.missing), h.line))
        if not headers:
            raise InputError(f"has no row with the headings {', '.join(required)}", file=self.path)
        header = headers[0]
        if header.missing:
            found = ", ".join(column.heading for column in header.columns if column.heading)[:300]
            check_decoded(found, self.path, header.line)
            cause = f"has no column {', '.join(header.missing)}; its headings are {found}"
            raise InputError(cause, file=self.path, line=header.line)
        if self.is_workbook and len(headers) > 1 and not headers[1].missing:
            cause = f"worksheets {header.split!r} and {headers[1].split!r} both fit; keep one"
            raise InputError(cause, file=self.path)
        places = self._places(header, refine)
        lines = []
        cells: dict[str, list[str]] = {name: [] for name in places}
        for line, row in self._body(header):
            lines.append(line)
            for name, index in places.items():
                cells[name].append(row[index].strip())
        headings = {name: header.columns[index].heading for name, index in places.items()}
        above = itertools.takewhile(lambda row: row[0] < header.line, self.splits[header.split]())
        title = "\n".join(" ".join(row) for _, row in above)
        return TextTable(self.path, cells, lines, headings, header.columns, header.line, title)

    def _places(self, header: "_Header", refine: Refine | None) -> dict[str, int]:
        rows = [row for _, row in itertools.islice(self._body(header), _SAMPLED_ROWS)]
        for index, column in enumerate(header.columns):
            column.sample = sample_of(row[index] for row in rows)
        if refine:
            refine(header.columns)
        named = [(column.name, heading_key(column.heading)) for column in header.columns]
        places = settle(header.columns)
        for index in places.values():
            if named.count(named[index]) > 1:
                cause = f"has more than one column {header.columns[index].heading!r}"
                raise InputError(cause, file=self.path, line=header.line)
        return places

    def _headers(self, columns: Columns, required: Collection[str]) -> Iterator["_Header"]:
        """For each way to split, the first row or pair of rows that fits best."""
        vocabulary = Vocabulary(columns)
        for split in self.splits:
            best = None
            for header in self._candidates(split, vocabulary, required):
                if header.names and (best is None or len(header.missing) < len(best.missing)):
                    best = header
                    if not header.missing:
                        break
            # Spaces split a title's words as well, so they count only as a last resort.
            if best and (self.is_workbook or split != " " or self._spaced(best)):
                yield best

    def _candidates(
        self, split: str, vocabulary: Vocabulary, required: Collection[str]
    ) -> Iterator["_Header"]:
        spaced = split == " " and not self.is_workbook
        for (line, upper), (next_line, lower) in itertools.pairwise(self._head(split)):
            cells = _unspaced(upper, len(lower)) if spaced else upper
            one = _Header(split, line, [upper], list(map(vocabulary.column, cells)), required)
            # A second row of headings has no number, and adds to what the first says.
            if one.names and not any(re.match(r"[-+.]?\d", plain_number(c).strip()) for c in lower):
                columns = vocabulary.joined(cells, lower)
                two = _Header(split, next_line, [upper, lower], columns, required)
                alone = {vocabulary.column(cell).name for cell in lower}
                if (
                    any(c.name and cell.strip() for c, cell in zip(columns, lower, strict=False))
                    and two.names - alone
                    and len(two.missing) <= len(one.missing)
                    and not (spaced and len(cells) != len(lower))
                ):
                    yield two
            yield one

    def _head(self, split: str) -> _Rows:
        """The rows that may be headings, and an empty one to end them."""
        # Quotes may make no sense with this delimiter.
        with suppress(InputError):
            yield from itertools.islice(self.splits[split](), MAX_PREAMBLE_LINES)
        yield 0, []

    def _spaced(self, header: "_Header") -> bool:
        below = (row for line, row in self.splits[" "]() if line > header.line and _has_values(row))
        try:
            first = next(below, header.rows[0])
        except InputError:
            return False
        return len(first) >= len(header.columns) - 1 and not re.search(r"[;|\t]", "".join(first))

    def _body(self, header: "_Header") -> _Rows:
        width, short = len(header.columns), []
        for line, row in self.splits[header.split]():
            if line <= header.line or row in header.rows or not _has_values(row):
                continue
            if len(row) != width and not self.is_workbook:
                if row[0].startswith("#") and not any(map(str.strip, row[1:])):
                    continue
                if any(map(str.strip, row[width:])):
                    cause = f"has {len(row)} fields where the headings have {width}"
                    raise InputError(cause, file=self.path, line=line)
                if len(row) < width:
                    short.append(line)
            yield line, row + [""] * (width - len(row))
        if self.ends_mid_line and short == [line] and line > header.line + 1:
            raise InputError("is cut short: its last row lacks fields", file=self.path, line=line)


@dataclass(frozen=True)
class _Header:
    split: str
    line: int
    rows: list[list[str]]
    columns: list[Column]
    required: Collection[str]

    @property
    def names(self) -> set[str]:
        return {column.name for column in self.columns} - {""}

    @property
    def missing(self) -> list[str]:
        return [name for name in self.required if name not in self.names]


def _has_values(row: Sequence[str]) -> bool:
    """Not for an empty row, or a rule of dashes."""
    return any(cell.strip().strip("-=") for cell in row)


def _unspaced(cells: list[str], width: int) -> list[str]:
    """Headings that spaces have parted from their unit, or from the mark of a comment."""
    if len(cells) == width or not cells:
        return cells
    joined: list[str] = []
    for cell in cells[cells[0] in ("#", "%", "!", "//") :]:
        if joined and cell.startswith(("(", "[", "（")):
            joined[-1] += f" {cell}"
        else:
            joined.append(cell)
    return joined


def _split(lines: Sequence[str], delimiter: str, path: Path) -> _Rows:
    exhausted = False

    def feed() -> Iterator[str]:
        nonlocal exhausted
        for line in lines:
            yield (line.strip() if delimiter == " " else line) + "\n"
        exhausted = True

    reader = csv.reader(feed(), delimiter=delimiter, skipinitialspace=True)
    start = 1
    try:
        for row in reader:
            if exhausted:
                raise InputError("has a quotation mark that is never closed", file=path, line=start)
            yield start, row
            start = reader.line_num + 1
    except csv.Error as error:
        raise InputError(f"cannot be split into fields: {error}", file=path, line=start) from error

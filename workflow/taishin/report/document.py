"""What a report is made of, in the report's language and in no particular format."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import pandas as pd
from matplotlib.figure import Figure

from taishin.core.notes import Language, Note
from taishin.report.rounding import number_text


@dataclass(frozen=True)
class Field:
    """A column of a committee table. Without `digits` it holds text.

    Neighbours with the same `group` share a heading above their own. `step` is that of a rounding
    in another column, negative if downwards, which the digits shown must not seem to contradict.
    """

    name: str
    label: str
    digits: str = ""
    unit: str = ""
    group: str = ""
    strong: bool = False
    step: float = 0

    @property
    def heading(self) -> str:
        """The label with its unit."""
        return f"{self.label} ({self.unit})" if self.unit else self.label

    @property
    def full_heading(self) -> str:
        """The heading for a format that has one row of them."""
        return f"{self.group}: {self.heading}" if self.group else self.heading

    def text(self, value: Any) -> str:
        """A cell as plain text; "" where there is no value."""
        if pd.isna(value):
            return ""
        return number_text(float(value), self.digits, self.step) if self.digits else str(value)


@dataclass(frozen=True, eq=False)
class Sheet:
    """The one definition of a committee table, from which every format is written.

    `frame` holds every row. If that is too many for paper, `excerpt` holds the rows to print.
    `origin` names the result tables from which the numbers come. `notes` are its own, and `cited`
    ones those of what it rests on. `marked` has the rows of any that is not true of all, and
    `shown` those that the page prints here. With `on_page` off, the page only points to the
    table's files. The workbook opens on the tables for the `committee`.
    """

    name: str
    title: str
    fields: tuple[Field, ...]
    frame: pd.DataFrame
    explanation: str = ""
    origin: tuple[str, ...] = ()
    notes: tuple[Note, ...] = ()
    cited: tuple[Note, ...] = ()
    excerpt: pd.DataFrame | None = None
    on_page: bool = True
    committee: bool = False
    marked: Mapping[Note, pd.Index] = field(default_factory=dict)
    shown: tuple[Note, ...] = ()

    @property
    def printed(self) -> pd.DataFrame:
        """The rows for the page, LaTeX and Markdown."""
        return self.frame if self.excerpt is None else self.excerpt

    def cells(self, frame: pd.DataFrame) -> Iterator[list[str]]:
        """Rows of the table as plain text."""
        columns = (map(f.text, frame[f.name].tolist()) for f in self.fields)
        return map(list, zip(*columns, strict=True))

    @cached_property
    def printed_cells(self) -> list[list[str]]:
        """The printed rows as plain text, which each format both measures and writes."""
        return list(self.cells(self.printed))

    def groups(self) -> list[tuple[str, int]]:
        """The upper row of headings with the columns that each spans; empty if there is none."""
        spans: list[tuple[str, int]] = []
        for column in self.fields:
            same = bool(spans) and spans[-1][0] == column.group
            spans.append((column.group, spans.pop()[1] + 1 if same else 1))
        return spans if any(label for label, _ in spans) else []


@dataclass(frozen=True, eq=False)
class Picture:
    """A figure. It is drawn when it is saved, so that only one is in memory at a time.

    `draw` is a `partial` of a module's function, with its data as the arguments: it passes between
    processes, and it is by those arguments that a figure is known to be unchanged.
    """

    name: str
    caption: str
    draw: Callable[[], Figure]
    origin: tuple[str, ...] = ()
    notes: tuple[Note, ...] = ()
    cited: tuple[Note, ...] = ()
    shown: tuple[Note, ...] = ()


@dataclass(frozen=True)
class Paragraph:
    """Running text after a bold `lead`. A `finding` is set apart, and an `urgent` one more so."""

    text: str
    finding: bool = False
    lead: str = ""
    urgent: bool = False


@dataclass(frozen=True)
class Heading:
    """A heading within a chapter."""

    text: str


@dataclass(frozen=True)
class Remarks:
    """Notes on a chapter as a whole. The page prints those that have no better place."""

    notes: tuple[Note, ...]
    cited: tuple[Note, ...] = ()
    shown: tuple[Note, ...] = ()


@dataclass(frozen=True)
class Verbatim:
    """Text to be copied exactly, such as a command. With a `summary` it starts folded."""

    text: str
    summary: str = ""


@dataclass(frozen=True, eq=False)
class SiteChart:
    """Lines for the page to draw at any site. `points` has `site`, `line`, `x` and `y`.

    With a `floor`, below which nothing is drawn, the scale of `y` is logarithmic.
    """

    title: str
    x_label: str
    y_label: str
    points: pd.DataFrame
    log_x: bool = True
    floor: float = 0


@dataclass(frozen=True, eq=False)
class SitePicker:
    """The charts of whichever site the reader picks, and its rows of some of the report's tables.

    `sheets` gives the columns to show, or none for all. `lacking` is said in place of no rows.
    """

    sites: Sequence[str]
    charts: Sequence[SiteChart]
    sheets: Mapping[str, Sequence[str]]
    lacking: Mapping[str, str]


Noted = Sheet | Picture | Remarks
Block = Noted | Paragraph | Heading | Verbatim | SitePicker


@dataclass(frozen=True)
class Chapter:
    """A part of the page: numbered, or lettered if an appendix."""

    name: str
    title: str
    blocks: tuple[Block, ...]
    appendix: bool = False


@dataclass(frozen=True)
class Document:
    """The report, and the `summary` that is printed apart from it.

    `data` names the result tables that are also CSV files. `numbers` numbers the notes, as they
    are cited in every format.
    """

    title: str
    subtitle: str
    language: Language
    chapters: tuple[Chapter, ...]
    data: frozenset[str] = frozenset()
    summary: tuple[Block, ...] = ()
    numbers: dict[Note, int] = field(default_factory=dict)

    @property
    def sheets(self) -> list[Sheet]:
        """The tables in order."""
        return [b for chapter in self.chapters for b in chapter.blocks if isinstance(b, Sheet)]

    @property
    def pictures(self) -> list[Picture]:
        """The figures in order, then any that only the summary has."""
        blocks = [*(b for chapter in self.chapters for b in chapter.blocks), *self.summary]
        return list({b.name: b for b in blocks if isinstance(b, Picture)}.values())

"""A study's results as the chapters see them, with the means to make tables and figures of them."""

import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow.parquet as pq
from matplotlib.figure import Figure

from taishin.core.notes import Language, Note, Text
from taishin.hazard import reliance
from taishin.report.constants import Constants
from taishin.report.document import Field, Picture, Remarks, Sheet
from taishin.report.fonts import glyph_caveats
from taishin.report.notes import concerning, identity, is_caveat, merged
from taishin.report.reshape import ROW_KEYS, among
from taishin.report.style import axis_label, unit_text
from taishin.report.terms import TERM_COLUMNS, term
from taishin.seismicity.sources import Source
from taishin.study.schema import Study
from taishin.tables import parquet
from taishin.tables.definition import Column, Table
from taishin.tables.hazard import CURVES, DISAGGREGATION, SOURCE_CURVES
from taishin.tables.seismicity import ASSIGNMENTS, RECURRENCE

# Rows of a table that are printed at most; the rest are in the workbook and the CSV.
PRINTED_ROWS = 60
_PRINTED_SOURCES = 150
# Sites that get a panel in a figure at most.
_PANELS = 12
_CRITICAL_SITES = 10
_KEPT_ROWS = 20_000


Columns = Sequence[str | Field]
Behind = Mapping[Table, pd.DataFrame]


@dataclass(frozen=True)
class Upstream:
    """The tables that a result rests on, whose caveats it cites, and `unrelated` ones, whose notes
    it leaves out."""

    tables: tuple[Table, ...] = ()
    unrelated: tuple[Table, ...] = ()


NOTHING = Upstream()


def nearest(values: Iterable[float], wanted: float) -> float:
    """The value closest to `wanted`."""
    return float(min(sorted(set(values)), key=lambda value: abs(value - wanted)))


def column_of(table: Table, name: str) -> Column:
    """A table's column by name."""
    return table.columns[table.names.index(name)]


@dataclass(frozen=True)
class Results:
    """The tables under `folder` that `manifest` lists. `sites` has site, lon, lat and vs30_mps."""

    folder: Path

    study: Study
    manifest: Mapping[str, Any]
    sites: pd.DataFrame
    sources: Sequence[Source]

    _notes: dict[str, list[Note]] = field(default_factory=dict)
    _rows: dict[Note, pd.DataFrame] = field(default_factory=dict)

    @property
    def language(self) -> Language:
        """The report's language."""
        return self.study.report.language

    @cached_property
    def paths(self) -> list[str]:
        """Where the result tables are, under the folder."""
        return [path for path in self.manifest["outputs"] if path.endswith(".parquet")]

    @property
    def target_beta(self) -> float:
        """The target that the headline uses."""
        targets = self.study.calibration.target_betas
        return self.study.report.target_beta or targets[len(targets) // 2]

    @cached_property
    def shown(self) -> list[str]:
        """The sites that get a panel in figures, and rows in the detailed tables."""
        detail = self.study.hazard.detail
        return list(detail.sites or self.sites["site"][: max(detail.max_sites, 1)])[:_PANELS]

    @cached_property
    def periods_s(self) -> list[float]:
        """The periods of the hazard curves, which lack any default one that a model lacks."""
        return sorted(self.read(CURVES, ["period_s"])["period_s"].unique().tolist())

    @cached_property
    def source_names(self) -> dict[str, str]:
        """Each source's name in the report's language, or else its id."""
        return {
            source.id: self.say(source.name, source.name_ja or source.name) or source.id
            for source in self.sources
        }

    def say(self, en: str, ja: str) -> str:
        """The phrase in the report's language."""
        return Text(en, ja)[self.language]

    def term(self, code: object) -> str:
        """A status or another coded value in words."""
        return term(str(code), self.language)

    def label(self, table: Table, name: str) -> str:
        """A column's label with its unit."""
        return axis_label(column_of(table, name), self.language)

    def has(self, table: Table) -> bool:
        """Whether the study computed a table."""
        return table.path in self.paths

    def read(
        self, table: Table, columns: Sequence[str] | None = None, **wanted: Any
    ) -> pd.DataFrame:
        """The rows of a table whose columns have the `wanted` value, or one of a list of them."""
        filters = [
            (name, "in" if isinstance(value, list) else "==", value)
            for name, value in wanted.items()
        ]
        key = repr((table.path, columns and list(columns), filters))
        if (frame := self._read.get(key)) is None:
            frame = parquet.read_table(self.folder / table.path, columns, filters)
            if len(frame) <= _KEPT_ROWS:
                self._read[key] = frame
        return frame.copy(deep=False)

    @cached_property
    def _read(self) -> dict[str, pd.DataFrame]:
        """Small answers of `read`, since the chapters ask for the same rows again and again."""
        return {}

    @cached_property
    def _stored(self) -> dict[str, list[Note]]:
        """Each table's notes as its job wrote them."""
        return {path: parquet.read_notes(self.folder / path) for path in self.paths}

    @cached_property
    def constants(self) -> Constants:
        """The constants that a committee may confirm, and what it has confirmed."""
        notes = [note for own in self._stored.values() for note in own]
        return Constants(self.manifest, self.study.report.confirmed, self.sources, notes)

    def notes_at(self, paths: Iterable[str]) -> tuple[Note, ...]:
        """The notes of those of the tables at `paths` that exist, less what is now confirmed."""
        found = [path for path in paths if path in self.paths]
        for path in found:
            if path not in self._notes:
                every = set(self.sites["site"])
                self._notes[path] = [
                    # A note on every site is a note on the study.
                    replace(note, sites=()) if len(every) > 1 and set(note.sites) == every else note
                    for note in (*self._stored_notes(path), *self._own_notes(path))
                    if not self.constants.settles(note)
                ]
        return tuple(note for path in found for note in self._notes[path])

    def _stored_notes(self, path: str) -> list[Note]:
        return [
            replace(note, sites=self._near_empty_sources) if note.code == "empty_sources" else note
            for note in self._stored[path]
        ]

    @cached_property
    def _near_empty_sources(self) -> tuple[str, ...]:
        """Every site but those whose curves by source show that no empty source reaches them."""
        empty = self.read(RECURRENCE, ["source"], status="empty")["source"]
        curves = self.read(SOURCE_CURVES, ["site", "source", "annual_rate"])
        reached = curves.loc[curves["source"].isin(empty) & (curves["annual_rate"] > 0), "site"]
        beyond = set(curves["site"].unique()).difference(reached.unique())
        return tuple(site for site in self.sites["site"] if site not in beyond)

    def _own_notes(self, path: str) -> list[Note]:
        """What the report adds to a table's notes."""
        if path == CURVES.path:
            found = self.notes_at([DISAGGREGATION.path])
            return [note for note in found if note.code.startswith(reliance.CODES)]
        if path == ASSIGNMENTS.path:
            return glyph_caveats([*self.shown, *self.source_names.values()])
        return []

    def warnings(self) -> tuple[Note, ...]:
        """Every warning of the run, once."""
        stored = (note for note in self.notes_at(self.paths) if note.kind == "warning")
        return tuple(merged((*self.constants.lapses(), *stored)))

    def remarks(self, *prefixes: str) -> Remarks:
        """The notes of every table whose path starts so, so that none goes unprinted."""
        return Remarks(self.notes_at(path for path in self.paths if path.startswith(prefixes)))

    def _backing(self, tables: Sequence[Table], upstream: Upstream) -> list[tuple[Note, ...]]:
        """A block's own notes, and those that it cites.

        Stages pass notes down the chain, so a table's own are those that nothing upstream has.
        """
        own, above, unrelated = (
            self.notes_at(table.path for table in group)
            for group in (tables, upstream.tables, upstream.unrelated)
        )
        others = set(map(identity, (*above, *unrelated)))
        return [tuple(n for n in own if identity(n) not in others), tuple(filter(is_caveat, above))]

    def _rows_of(self, note: Note) -> pd.DataFrame:
        """The keys of the stored rows of which a note is true."""
        if note not in self._rows:
            path = self.folder / note.table
            named = {*ROW_KEYS, *re.findall(r"\w+", note.where)}
            columns = [name for name in pq.read_schema(path).names if name in named]
            rows = parquet.read_table(path, columns).query(note.where)
            self._rows[note] = rows[rows["site"].isin(note.sites)] if note.sites else rows
        return self._rows[note]

    def _true_of(
        self, frame: pd.DataFrame, backing: Sequence[Sequence[Note]], behind: Behind
    ) -> dict[str, Any]:
        """Those of a table's notes that are true of any of its rows, and which rows those are."""
        frame = frame.rename(columns={"place": "site"})
        parts = {table.path: rows for table, rows in behind.items()}
        first, marked = next(iter(parts.values()), frame), dict[Note, pd.Index]()

        def holds(note: Note) -> bool:
            if not note.where:
                return True
            rows = among(frame, among(parts.get(note.table, first), self._rows_of(note))).index
            if len(rows):
                marked[identity(note)] = rows.union(marked.get(identity(note), rows))
            return bool(len(rows))

        notes, cited = (tuple(filter(holds, dict.fromkeys(some))) for some in backing)
        if "site" in first and "site" not in frame:
            notes, cited = (concerning(some, first["site"].unique()) for some in (notes, cited))
        return {"notes": notes, "cited": cited, "marked": marked}

    def picture(
        self,
        name: str,
        caption: str,
        draw: Callable[[], Figure],
        tables: Sequence[Table],
        upstream: Upstream = NOTHING,
    ) -> Picture:
        """A figure of `tables`, with the notes on them. It has no rows to cite a note in."""
        notes, cited = (
            concerning((note for note in some if not note.where), self.shown)
            for some in self._backing(tables, upstream)
        )
        return Picture(name, caption, draw, tuple(table.path for table in tables), notes, cited)

    def sheet(
        self,
        name: str,
        tables: Sequence[Table],
        frame: pd.DataFrame,
        columns: Columns,
        *,
        title: str = "",
        explanation: str = "",
        upstream: Upstream = NOTHING,
        behind: Behind | None = None,
        critical: str = "",
        on_page: bool = True,
    ) -> Sheet:
        """A committee table.

        A column is a `Field`, or "name" or "name:digits" to take its label from the first of
        `tables` that has it. Digits that end in % show a fraction as a percentage. Of many sites,
        those lowest in the column `critical` are printed, or highest with a leading minus sign.

        If a row sums up several results, `behind` has those by their table, so that it cites only
        the notes that are true of them. The first stands for any table that is not there.
        """
        frame = frame.reset_index(drop=True)
        notes = self._true_of(frame, self._backing(tables, upstream), behind or {})
        fields = []
        for column in columns:
            made = column if isinstance(column, Field) else self.field(tables, column)
            if made.digits.endswith("%"):
                frame[made.name] = frame[made.name].astype(float) * 100
                digits = made.digits[:-1] + "f" if made.digits != "%" else "g"
                made = replace(made, digits=digits, unit="%")
            elif made.name in TERM_COLUMNS or pd.api.types.is_bool_dtype(frame[made.name]):
                words = {code: self.term(code) for code in frame[made.name].dropna().unique()}
                frame[made.name] = frame[made.name].map(words)
            fields.append(made)
        return Sheet(
            name,
            title or tables[0].title[self.language],
            tuple(fields),
            frame,
            explanation,
            tuple(table.path for table in tables),
            excerpt=self._excerpt(frame, critical, on_page),
            on_page=on_page,
            **notes,
        )

    def field(self, tables: Sequence[Table], spec: str, group: str = "") -> Field:
        """The column "name:digits" under the label that its table gives it."""
        name, _, digits = spec.partition(":")
        column = column_of(next(table for table in tables if name in table.names), name)
        unit = unit_text(column.unit, self.language)
        return Field(name, column.label[self.language], digits, unit, group)

    def _excerpt(self, frame: pd.DataFrame, critical: str, on_page: bool) -> pd.DataFrame | None:
        if "site" not in frame:
            # The map refers to every source by its number, and the faults come last.
            most = _PRINTED_SOURCES if "source" in frame else PRINTED_ROWS
            return frame.head(most if on_page else 20 * PRINTED_ROWS)
        if frame["site"].nunique() <= self.study.report.max_sites:
            return None
        others = frame[~frame["site"].isin(self.shown)]
        if critical:
            others = others.sort_values(
                critical.lstrip("-"), ascending=not critical.startswith("-"), kind="stable"
            )
        chosen = others["site"].drop_duplicates().head(_CRITICAL_SITES if critical else 0)
        return pd.concat(
            [frame[frame["site"].isin(self.shown)], others[others["site"].isin(chosen)]]
        )

    def of_shown(self) -> str:
        """Says that a figure or a table covers only some sites; "" if it covers all."""
        shown, total = len(self.shown), len(self.sites)
        if shown == total:
            return ""
        return self.say(
            f" It covers {shown} of the {total:,} sites; hazard.detail chooses up to {_PANELS}.",
            f"全{total:,}地点のうち、{shown}地点を示す（hazard.detail で選択、最大{_PANELS}）。",
        )

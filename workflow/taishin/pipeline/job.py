"""What a stage entry sees: its part of the study, its input tables and its outputs."""

import json
import shutil
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Any

import pandas as pd

from taishin.core.notes import Note, merge_notes
from taishin.core.status import BEFORE_NOT_COVERED, NOT_COVERED, uncovered_sites
from taishin.files.atomic import replacing, replacing_folder
from taishin.files.digest import file_digest
from taishin.pipeline.folder import BATCHES, STATE
from taishin.pipeline.seal import Seal, load_seal
from taishin.study.schema import Study
from taishin.tables import parquet
from taishin.tables.definition import Table


@dataclass(frozen=True)
class Job:
    """One run of a rule, in the output folder. `study` has only the keys that the rule names."""

    study: Study
    inputs: Sequence[Path]
    outputs: Sequence[Path]
    threads: int = 1
    files: Sequence[Path] = ()
    arguments: Mapping[str, Any] = field(default_factory=dict)
    digests: Mapping[str, str] = field(default_factory=dict)
    name: str = ""
    keys: Sequence[str] = ()

    def batch(self, size: int) -> slice:
        """This job's share of the sites or records, `size` to a batch; all if it is no batch."""
        folder, *rest = self.outputs[0].parts
        if folder != BATCHES:
            return slice(None)
        start = int(rest[0]) * size
        return slice(start, start + size)

    def has(self, table: Table) -> bool:
        """Whether the rule has the table as an input."""
        return bool(self.parts(table))

    def parts(self, table: Table) -> list[Path]:
        """The input files that hold the table: the whole, or its batches."""
        return [path for path in self.inputs if _is(path, table.path)]

    def wants(self, table: Table) -> bool:
        """Whether the rule has the table as an output."""
        return any(_is(path, table.path) for path in self.outputs)

    def input(self, name: str) -> Path:
        """The input file with this path under the output folder, or under a batch's."""
        return _only(self.inputs, name)

    def read(
        self,
        table: Table,
        columns: Sequence[str] | None = None,
        filters: Sequence[parquet.Filter] = (),
    ) -> pd.DataFrame:
        """An input table."""
        return parquet.read_table(self.input(table.path), columns, filters)

    def notes(self, table: Table) -> list[Note]:
        """The notes of an input table, or of its batches."""
        paths = self.parts(table) or [self.input(table.path)]
        return [note for path in paths for note in parquet.read_notes(path)]

    def write(
        self,
        table: Table,
        frames: pd.DataFrame | Iterable[pd.DataFrame],
        notes: Iterable[Note] = (),
        metadata: Mapping[str, str] | None = None,
    ) -> None:
        """Write an output table from a frame, or from several taken one at a time.

        At a site that the notes put outside the source model, no result passes as sound.
        """
        parts = [frames] if isinstance(frames, pd.DataFrame) else frames
        notes = merge_notes(notes)
        if (outside := uncovered_sites(notes)) and {"site", "status"} <= set(table.names):
            parts = (_flagged(part, outside) for part in parts)
        with self.writing(table.path, notes) as draft:
            parquet.write_parts(
                draft,
                (parquet.to_arrow(table, part) for part in parts),
                {**parquet.provenance(self.input_digests, notes), **(metadata or {})},
            )

    @contextmanager
    def writing(self, name: str, notes: Iterable[Note] = ()) -> Iterator[Path]:
        """Yield the path at which to draft an output; it is put in place atomically."""
        output = _only(self.outputs, name)
        with replacing(output) as draft:
            yield draft
            self._seal(output, {output.as_posix(): file_digest(draft)}, notes)

    @contextmanager
    def publishing(self, folder: str) -> Iterator[Path]:
        """Yield an empty draft of a folder, which replaces the previous one only when it is whole.

        Snakemake deletes a rule's outputs before it runs. So the rule declares, in place of the
        folder, the receipt `.taishin/<folder>.json`.
        """
        receipt = _only(self.outputs, f"{STATE}/{folder}.json")
        previous = load_seal(Path(), receipt.as_posix())
        with replacing_folder(Path(folder)) as draft:
            yield draft
            files = {
                Path(folder, path.relative_to(draft)).as_posix(): file_digest(path)
                for path in sorted(draft.rglob("*"))
                if path.is_file()
            }
            # Files that a user has put in the folder stay.
            ours = {*files, *(previous.files if previous else ())}
            for path in Path(folder).rglob("*"):
                if path.is_file() and path.as_posix() not in ours:
                    kept = draft / path.relative_to(folder)
                    kept.parent.mkdir(parents=True, exist_ok=True)
                    shutil.copy2(path, kept)
        with replacing(receipt) as draft:
            draft.write_text(json.dumps(files), encoding="utf-8")
            self._seal(receipt, files, ())

    def _seal(self, output: Path, files: dict[str, str], notes: Iterable[Note]) -> None:
        inputs = [path.as_posix() for path in self.inputs]
        warnings = [_one_line(note) for note in merge_notes(notes) if note.kind == "warning"]
        Seal(self.name, files, inputs, warnings).save(Path(), output.as_posix())

    @cached_property
    def input_digests(self) -> dict[str, str]:
        """Digests of the job's settings, code, files and input tables."""
        return {**self.digests, **{path.as_posix(): file_digest(path) for path in self.inputs}}


def _flagged(frame: pd.DataFrame, sites: Sequence[str]) -> pd.DataFrame:
    status = frame["status"].astype(object)
    doubtful = frame["site"].isin(sites) & ~status.isin(BEFORE_NOT_COVERED)
    return frame.assign(status=status.mask(doubtful, NOT_COVERED))


def _one_line(note: Note, most_sites: int = 7) -> str:
    sites = ", ".join(note.sites[:most_sites])
    if len(note.sites) > most_sites:
        sites += f" and {len(note.sites) - most_sites:,} more"
    targets = ", ".join(f"{target:g}" for target in note.targets)
    text = note.text.en + f" (Target β {targets}.)" * bool(targets)
    return f"{sites}: {text}" if sites else text


def _is(path: Path, name: str) -> bool:
    parts = path.parts[2:] if path.parts[0] == BATCHES else path.parts
    return name in (path.as_posix(), "/".join(parts))


def _only(paths: Sequence[Path], name: str) -> Path:
    matches = [path for path in paths if _is(path, name)]
    if len(matches) != 1:
        raise LookupError(f"the rule declares {name} {len(matches)} times, not once")
    return matches[0]

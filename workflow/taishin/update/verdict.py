"""All that an update prints, with what needs a person's attention first."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from taishin.core.notes import Note, listed
from taishin.inputs.start_date import lag_behind_today
from taishin.study.catalog import CatalogSettings
from taishin.tables.catalog import EVENTS
from taishin.tables.changes import SITE_CHANGES, SITE_DRIFT
from taishin.tables.own_earthquakes import OWN_EARTHQUAKES, QUESTION
from taishin.tables.parquet import read_notes
from taishin.update.history import COMPARED, edits_since, is_damaged, recall, start_date_of
from taishin.update.refresh import Outcome
from taishin.update.silence import Silence
from taishin.update.summary import Summary, both_ways, summarise, summarise_drift


@dataclass(frozen=True)
class Verdict:
    """The text for standard output, and whether the exit code should call for a look."""

    text: str
    needs_a_look: bool


def verdict(out: Path, outcome: Outcome, settings: CatalogSettings) -> Verdict:
    """Of a finished update. Only the change is told once; all else stands until it is put right."""
    questions = [note for note in _notes(out, OWN_EARTHQUAKES.path) if note.code == QUESTION]
    alarms = [f"ATTENTION: {note.text.en}" for note in questions]
    parts = [*alarms, both_ways(out)] if questions else []
    silence = outcome.silence
    if silence and silence.outlasts(settings.service.delay_days):
        alarms.append(f"ATTENTION: {_silent(silence)}")
        parts.append(alarms[-1])
    change, drift = _change(out, outcome, settings), _drift(out, settings)
    parts += [f"Snapshot: {outcome.snapshot}\n{change.text}", drift.text]
    parts.append("\n".join(f"warning: {text}" for text in dict.fromkeys(_caveats(out, outcome))))
    look = bool(alarms) or change.beyond_threshold or drift.beyond_threshold
    return Verdict("\n\n".join(filter(None, parts)), look)


def _silent(silence: Silence) -> str:
    return (
        f"The service has no earthquake since {silence.last}, {silence.days:,} days ago, though it "
        f"had one every {silence.usual_days:.1f} days before. It is frozen or running behind, so "
        "recent earthquakes are missing. Check catalog.service.url; if the service is known to run "
        "behind, state by how much in catalog.service.delay_days."
    )


def _change(out: Path, outcome: Outcome, settings: CatalogSettings) -> Summary:
    if outcome.state == "changed":
        return summarise(out, settings.change_threshold)
    if outcome.state == "unchanged":
        return Summary("The catalogue is unchanged.", False)
    return Summary("There are no earlier results to compare with.", False)


def _drift(out: Path, settings: CatalogSettings) -> Summary:
    if recall(out, "adopted"):
        return summarise_drift(out, settings.change_threshold)
    if is_damaged(out, "adopted"):
        text = "ATTENTION: The adopted results are damaged, so no drift is measured. Restore "
        return Summary(f"{text}{out / 'history'} from a backup, or run taishin adopt again.", True)
    return Summary("No results are adopted, so slow drift goes unseen; see taishin adopt.", False)


def _caveats(out: Path, outcome: Outcome) -> Iterator[str]:
    """The warnings on the catalogue and on the comparisons, and any new one on the results."""
    notes = [*_notes(out, EVENTS.path, OWN_EARTHQUAKES.path, SITE_DRIFT.path)]
    if outcome.state == "changed" and (previous := recall(out, "previous")):
        known = {
            (note.code, site) for note in _notes(previous.folder, *COMPARED) for site in _at(note)
        }
        notes += _notes(out, SITE_CHANGES.path)
        notes += [n for n in _notes(out, *COMPARED) if {(n.code, site) for site in _at(n)} - known]
    settled = recall(out, "settled") if outcome.state == "unchanged" else None
    if settled and (edits := edits_since(settled, out)):
        yield f"The results were recomputed, since these changed: {', '.join(edits)}."
    start = start_date_of(out)
    lags = lag_behind_today(start) if start else []
    yield from lags
    for note in notes:
        told = note.code == QUESTION or (note.code == "start_date_lags" and lags)
        if note.kind == "warning" and not told:
            yield f"{listed(note.sites).en}: {note.text.en}" if note.sites else note.text.en


def _at(note: Note) -> tuple[str, ...]:
    return note.sites or ("",)


def _notes(folder: Path, *paths: str) -> list[Note]:
    return [
        note for path in paths if (folder / path).is_file() for note in read_notes(folder / path)
    ]

"""One update, in an order that may be cut off at any point and taken up by the next."""

import shutil
from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, date, datetime
from pathlib import Path
from typing import Literal

from taishin.catalog.dates import TimeOptions
from taishin.catalog.read import parse_catalog
from taishin.core.errors import InputError
from taishin.files.atomic import DRAFT_PREFIX
from taishin.files.text import read_bytes
from taishin.study.catalog import CatalogSettings, DatedFile
from taishin.tables.catalog import COVERAGE, EVENTS
from taishin.tables.parquet import read_table
from taishin.update.fdsn import download
from taishin.update.history import (
    HISTORY,
    Kept,
    finished_tables,
    is_damaged,
    recall,
    remember,
    settle,
    start_date_of,
)
from taishin.update.selection import in_preference, listed_files, service_url
from taishin.update.silence import Silence, find_silence
from taishin.update.snapshots import (
    SNAPSHOTS,
    Content,
    Snapshot,
    content_digest,
    open_snapshot,
    snapshot_names,
    write_snapshot,
)
from taishin.update.web import Client

Say = Callable[[str], None]


@dataclass(frozen=True)
class Outcome:
    """How an update ended. `first` means that there were no finished results to compare with."""

    state: Literal["failed", "first", "unchanged", "changed"]
    snapshot: str
    silence: Silence | None = None


def refresh(
    settings: CatalogSettings,
    out: Path,
    run: Callable[[str | None], int],
    say: Say,
    start_date: Callable[[], date | None] = lambda: None,
) -> Outcome:
    """Take a snapshot and bring the results up to date. The caller holds the folder's lock.

    `run` runs the study as far as a stage, or whole for None, and returns its exit code.
    `start_date` gives the date that a run would now use, which a new snapshot may move.
    """
    _clear_drafts(out)
    baseline = _baseline(out, say)
    taken, silence = take_snapshot(settings, out, say)
    snapshot = taken.name
    changed = False
    if baseline:
        if run("catalog"):
            return Outcome("failed", snapshot)
        same_date = start_date_of(baseline.folder) in (None, start_date())
        if changed := not (same_date and _same_catalog(baseline.folder, out)):
            remember(out, "previous", baseline)
    if run(None) or not finished_tables(out):
        return Outcome("failed", snapshot)
    return Outcome(
        "changed" if changed else "unchanged" if baseline else "first", snapshot, silence
    )


def take_snapshot(
    settings: CatalogSettings, out: Path, say: Say, now: datetime | None = None
) -> tuple[Snapshot, Silence | None]:
    """The catalogue as it is now (UTC), and the service's silence if that is too long.

    It is the latest snapshot if nothing differs, else a new one.
    """
    now = now or _now()
    own = [Content(file, read_bytes(file.file)) for file in listed_files(settings)]
    for content in own:  # A file that cannot be read is not worth keeping.
        file = content.stated
        parse_catalog(content.data, file.file, TimeOptions(file.utc_offset_h, file.date_order))
    url = service_url(settings)
    fetched, silence = _fetch(url, settings, now, say) if url else (None, None)
    contents = in_preference(settings, own, [fetched] if fetched else [])
    if not contents:
        raise InputError(
            "is empty, and nothing is fetched while it is null", key="catalog.snapshot"
        )
    if names := snapshot_names(out):
        try:
            latest = open_snapshot(out / SNAPSHOTS / names[-1])
            if latest.content_digest == content_digest(contents):
                return latest, silence
        except InputError as error:
            say(f"warning: {error}")
    try:
        snapshot = write_snapshot(out, contents, now)
    except OSError as error:
        raise OSError(f"{out / SNAPSHOTS}: no snapshot was made: {error.strerror}") from error
    say(f"Stored snapshot {snapshot.name}")
    return snapshot, silence


def _now() -> datetime:
    return datetime.now(UTC).replace(tzinfo=None, microsecond=0)


def _fetch(
    url: str, settings: CatalogSettings, now: datetime, say: Say
) -> tuple[Content, Silence | None]:
    service = settings.service
    say(f"Fetching from {url}")
    got = download(
        url, service, now, Client(service.timeout_s, service.retries, service.pause_s, say)
    )
    silence = find_silence(got.times, now.date())
    stated = DatedFile(
        file=Path("download"),
        name="download",
        bounds=service.bounds,
        start=service.start,
        # Years without data must not pass as years without earthquakes, and lower the rates.
        end=silence.end if silence else None,
        min_mag=service.min_mag,
        fetched=now,
    )
    return Content(stated, got.data, url, got.impossible), silence


def _baseline(out: Path, say: Say) -> Kept | None:
    """The results to measure from.

    They are those in the folder, so that edits to the study which have been run since the last
    update do not count as movement; but not if those already rest on another catalogue or start
    date, whose change has yet to be reported.
    """
    settled = recall(out, "settled")
    if is_damaged(out, "settled"):
        say(f"warning: the last update's results in {out / HISTORY} are damaged and are not used")
    if finished_tables(out) and (settled is None or _same_basis(settled.folder, out)):
        return settle(out, settled.snapshot if settled else None)
    return settled


def _same_basis(one: Path, other: Path) -> bool:
    return _same_catalog(one, other) and start_date_of(one) == start_date_of(other)


def _same_catalog(one: Path, other: Path) -> bool:
    return all(
        read_table(one / table.path).equals(read_table(other / table.path))
        for table in (COVERAGE, EVENTS)
    )


def _clear_drafts(out: Path) -> None:
    for folder in (SNAPSHOTS, HISTORY):
        for draft in (out / folder).glob(f"{DRAFT_PREFIX}*"):
            shutil.rmtree(draft) if draft.is_dir() else draft.unlink()

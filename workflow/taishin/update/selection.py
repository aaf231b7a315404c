"""Which files make up a study's catalogue: its own, the latest download, or a named snapshot's."""

from collections.abc import Sequence
from datetime import date
from pathlib import Path
from typing import Any, TypeVar

from taishin.core.errors import InputError
from taishin.inputs.start_date import start_date
from taishin.study.catalog import BUNDLED, CatalogSettings, DatedFile, ServiceSettings
from taishin.study.schema import Study
from taishin.update.snapshots import MANIFEST, SNAPSHOTS, Snapshot, open_snapshot, snapshot_names

USGS = "https://earthquake.usgs.gov/fdsnws/event/1"

_QUERY = ("bounds", "start", "min_mag")

Item = TypeVar("Item")


def service_url(settings: CatalogSettings) -> str | None:
    """The service that the study draws on, if any. Users' own files get none unasked."""
    if settings.snapshot is None:
        return None
    own_files = any(entry.file != BUNDLED for entry in settings.files)
    return settings.service.url or (None if own_files else USGS)


def names_a_snapshot(settings: CatalogSettings) -> bool:
    """Whether the study rests on one snapshot, and so never changes."""
    return settings.snapshot not in (None, "latest")


def listed_files(settings: CatalogSettings) -> list[DatedFile]:
    """The study's own files, each with a name that no other has."""
    names = [entry.file.name for entry in settings.files]
    return [
        DatedFile(name=name if names.count(name) == 1 else f"{name} ({number})", **dict(entry))
        for number, (name, entry) in enumerate(zip(names, settings.files, strict=True), 1)
    ]


def in_preference(
    settings: CatalogSettings, own: Sequence[Item], fetched: Sequence[Item]
) -> list[Item]:
    """The study's files and the download, the most preferred first."""
    return [*fetched, *own] if settings.service.preferred else [*own, *fetched]


def catalog_files(settings: CatalogSettings, out: Path, study_file: Path | None) -> list[DatedFile]:
    """The files that a run into `out` reads, the most preferred first."""
    snapshot = _snapshot_read(settings, out, study_file)
    stored = [_labelled(file, snapshot.name) for file in snapshot.files] if snapshot else []
    if names_a_snapshot(settings):
        return stored
    fetched = [file for file in stored if file.fetched]
    if not settings.files and not fetched:
        cause = "is empty and nothing has been downloaded; list a file, or run taishin update"
        raise InputError(cause, file=study_file, key="catalog.files")
    return in_preference(settings, listed_files(settings), fetched)


def snapshot_day(settings: CatalogSettings, out: Path, study_file: Path | None) -> date | None:
    """The day (UTC) of the snapshot that a run into `out` rests on, if any."""
    if names_a_snapshot(settings):
        names = [open_snapshot(_named(str(settings.snapshot), out, study_file)).name]
    else:
        names = snapshot_names(out) if settings.snapshot else []
    return date.fromisoformat(names[-1][:10]) if names else None


def dated(study: Study, out: Path, study_file: Path | None) -> Study:
    """The study with its start date written out, so that the results record the one they used."""
    start = start_date(study.seismicity, snapshot_day(study.catalog, out, study_file))
    seismicity = study.seismicity.model_copy(update={"start_date": start})
    return study.model_copy(update={"seismicity": seismicity})


def download_faults(
    settings: CatalogSettings, out: Path, study_file: Path | None
) -> dict[str, Any]:
    """Of the download that a run reads: its impossible rows, and how its query differs."""
    snapshot = _snapshot_read(settings, out, study_file)
    # A study that only names a snapshot has no query of its own.
    asks = not names_a_snapshot(settings) or settings.service != ServiceSettings()
    return {
        "impossible": snapshot.impossible if snapshot else [],
        "other_query": other_query(settings, snapshot) if snapshot and asks else [],
    }


def other_query(settings: CatalogSettings, snapshot: Snapshot) -> list[tuple[str, str, str]]:
    """Where a snapshot's query is not the study's: the key, its value then, and now."""
    service, file = settings.service, next((f for f in snapshot.files if f.fetched), None)
    if file is None:
        return []
    pairs = {name: (getattr(file, name), getattr(service, name)) for name in _QUERY}
    pairs["url"] = (str(snapshot.url).rstrip("/"), (service.url or USGS).rstrip("/"))
    return [(f"catalog.service.{key}", str(a), str(b)) for key, (a, b) in pairs.items() if a != b]


def _snapshot_read(
    settings: CatalogSettings, out: Path, study_file: Path | None
) -> Snapshot | None:
    """The named snapshot, or else the latest if the study draws on a service."""
    if names_a_snapshot(settings):
        return open_snapshot(_named(str(settings.snapshot), out, study_file))
    names = snapshot_names(out) if service_url(settings) else []
    return open_snapshot(out / SNAPSHOTS / names[-1]) if names else None


def _labelled(file: DatedFile, snapshot: str) -> DatedFile:
    """A download bears its snapshot's name, so that every result says how to recompute it."""
    if not file.fetched:
        return file
    return file.model_copy(update={"name": f"{file.name} (snapshot {snapshot})"})


def _named(name: str, out: Path, study_file: Path | None) -> Path:
    beside = (study_file.parent if study_file else Path()) / Path(name).expanduser()
    for folder in (out / SNAPSHOTS / name, beside):
        if (folder / MANIFEST).is_file():
            return folder.resolve()
    latest = ", ".join(snapshot_names(out)[-5:])
    there = f"the latest in {out / SNAPSHOTS} are {latest}" if latest else "give its folder's path"
    cause = f"there is no snapshot {name}; {there}"
    raise InputError(cause, file=study_file, key="catalog.snapshot")

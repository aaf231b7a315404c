"""Copies of earlier results, which outlast the run that replaces them.

Three are kept. `settled` is what the last finished update left, and so what the next change is
measured from. `previous` is what the change tables now compare with. An update that dies leaves
`settled` alone, so the next one still reports the whole change. `adopted` is what the user
has chosen to measure slow drift from, and only the user replaces it.
"""

import json
import re
import shutil
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from typing import Any, Literal, get_args

from taishin import __version__
from taishin.core.errors import InputError
from taishin.files.atomic import replacing_folder, write_text
from taishin.files.digest import file_digest, value_digest
from taishin.study.catalog import CatalogSettings
from taishin.update.selection import other_query
from taishin.update.snapshots import SNAPSHOTS, open_snapshot

HISTORY = "history"
_RECURRENCE = "seismicity/recurrence.parquet"
COMPARED = (
    "catalog/events.parquet",
    "catalog/coverage.parquet",
    _RECURRENCE,
    "hazard/spectra.parquet",
    "calibration/site_factors.parquet",
    "calibration/design_spectra.parquet",
    "calibration/recommended.parquet",
)

Role = Literal["settled", "previous", "adopted"]

_MANIFEST = "manifest.json"
# Keys that say which events there are, that act on no result, or that have a note of their own.
_NOT_A_METHOD = {
    "catalog": ("files", "snapshot", "service", "change_threshold"),
    "seismicity": ("start_date", "sources_date"),
}


@dataclass(frozen=True)
class Kept:
    """A folder of a finished run's tables and manifest, and its snapshot if it had one."""

    folder: Path
    snapshot: str | None


def finished_tables(folder: Path) -> dict[str, str]:
    """The digests of the compared tables, if all are as a finished run left them; else none."""
    try:
        outputs = json.loads((folder / _MANIFEST).read_bytes())["outputs"]
        digests = {name: outputs[name] for name in COMPARED if name in outputs}
        whole = all(file_digest(folder / name) == digest for name, digest in digests.items())
    except (OSError, ValueError, KeyError, TypeError, InputError):
        return {}
    return digests if whole else {}


def recall(out: Path, role: Role) -> Kept | None:
    """The results kept in a role, unless there are none or they are damaged."""
    kept = _listed(out, role)
    return kept if kept and finished_tables(kept.folder) else None


def is_damaged(out: Path, role: Role) -> bool:
    """Whether results were kept in a role and can no longer be used."""
    return (out / HISTORY / f"{role}.json").exists() and recall(out, role) is None


def _listed(out: Path, role: Role) -> Kept | None:
    try:
        stored = json.loads((out / HISTORY / f"{role}.json").read_bytes())
        return Kept(out / HISTORY / stored["folder"], stored["snapshot"])
    except (OSError, ValueError, KeyError, TypeError):
        return None


def remember(out: Path, role: Role, kept: Kept) -> None:
    """Give results a role, and remove those that now have none."""
    stored = {"folder": kept.folder.name, "snapshot": kept.snapshot}
    write_text(out / HISTORY / f"{role}.json", json.dumps(stored))
    wanted = {held.folder for name in get_args(Role) if (held := _listed(out, name))}
    for folder in set(filter(Path.is_dir, (out / HISTORY).iterdir())) - wanted:
        shutil.rmtree(folder)


def settle(out: Path, snapshot: str | None) -> Kept:
    """Keep the finished results in `out` as those that the next change is measured from."""
    return _keep(out, "settled", snapshot)


def adopt(out: Path) -> Kept:
    """Keep the finished results in `out` as those that drift is measured from."""
    read = " ".join(json.loads((out / _MANIFEST).read_bytes())["inputs"])
    snapshot = re.search(rf"{SNAPSHOTS}/([^/ ]+)/catalog-", read)
    return _keep(out, "adopted", snapshot[1] if snapshot else None)


def _keep(out: Path, role: Role, snapshot: str | None) -> Kept:
    names = [*finished_tables(out), _MANIFEST]
    folder = out / HISTORY / value_digest(file_digest(out / _MANIFEST))[:16]
    if not finished_tables(folder):
        with replacing_folder(folder) as draft:
            for name in names:
                (draft / name).parent.mkdir(exist_ok=True)
                shutil.copyfile(out / name, draft / name)
    kept = Kept(folder, snapshot)
    remember(out, role, kept)
    return kept


def start_date_of(folder: Path) -> date | None:
    """The start date of finished results; None if they have no source that it acts on."""
    from taishin.tables.parquet import read_table  # A run with nothing to do needs no pandas.

    study = json.loads((folder / _MANIFEST).read_bytes())["study"]
    if "seismicity" not in study:
        return None
    renewing = (read_table(folder / _RECURRENCE, ["status"])["status"] == "renewal").any()
    return date.fromisoformat(study["seismicity"]["start_date"]) if renewing else None


def other_query_keys(kept: Kept, settings: CatalogSettings, out: Path) -> list[str]:
    """The keys of `catalog.service` that the kept results' download had other values of."""
    with suppress(InputError):  # Its snapshot may be gone, which takes nothing from the tables.
        snapshot = open_snapshot(out / SNAPSHOTS / str(kept.snapshot))
        return [key for key, _, _ in other_query(settings, snapshot)]
    return []


def edits_since(kept: Kept, out: Path) -> list[str]:
    """What the finished results in `out` rest on that differs from the kept results'."""
    return other_changes(kept, json.loads((out / _MANIFEST).read_bytes()), set())


def other_changes(kept: Kept, provenance: Mapping[str, Any], catalog_inputs: set[str]) -> list[str]:
    """What differs from the kept results besides the events: study keys, files and the program."""
    before = json.loads((kept.folder / _MANIFEST).read_bytes())
    old, new = _methods(before["study"]), _methods(provenance["study"])
    # A section that an earlier version lacked is no edit of the user's.
    known = [key for key in new | old if key.partition(".")[0] in before["study"]]
    changed = [key for key in known if old.get(key) != new.get(key)]
    changed += [
        name
        for name, digest in provenance["inputs"].items()
        if name not in catalog_inputs and before["inputs"].get(name, digest) != digest
    ]
    return changed + ["taishin"] * (before["program_version"] != __version__)


def _methods(study: Mapping[str, Any]) -> dict[str, Any]:
    methods = {key: study[key] for key in study if key not in ("report", "batches")}
    for name, left_out in _NOT_A_METHOD.items():
        keys = methods.pop(name, {})
        methods |= {f"{name}.{k}": v for k, v in keys.items() if k not in left_out and v != []}
    return json.loads(json.dumps(methods))

"""Dated copies of the whole catalogue that are written once and never changed.

A snapshot is a folder of gzipped files and a `snapshot.json`, which holds what the study stated of
each file and the digests. Its name is its date and the start of its digest.
"""

import gzip
import hashlib
import json
import re
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import Any

from taishin import __version__
from taishin.core.errors import InputError
from taishin.files.atomic import replacing_folder
from taishin.files.digest import file_digest, value_digest
from taishin.study.catalog import DatedFile

FORMAT_VERSION = 1
SNAPSHOTS = "snapshots"
MANIFEST = "snapshot.json"

_NAME = re.compile(r"\d{4}-\d\d-\d\dT\d{6}Z-[0-9a-f]{8}")
_DATE = "%Y-%m-%dT%H%M%SZ"


@dataclass(frozen=True)
class Content:
    """One file to keep: what is stated of it, its unpacked bytes, and its URL if downloaded.

    `impossible` holds the rows that a download sent and that `data` leaves out.
    """

    stated: DatedFile
    data: bytes
    url: str | None = None
    impossible: tuple[str, ...] = ()


@dataclass(frozen=True)
class Snapshot:
    """A snapshot whose digests have been checked. Its files are in order of preference.

    `url` and `impossible` are those of its download, if it has one.
    """

    name: str
    files: tuple[DatedFile, ...]
    content_digest: str
    url: str | None = None
    impossible: tuple[str, ...] = ()


def snapshot_names(out: Path) -> list[str]:
    """The snapshots in an output folder, the oldest first."""
    return sorted(p.name for p in (out / SNAPSHOTS).glob("*") if _NAME.fullmatch(p.name))


def open_snapshot(folder: Path) -> Snapshot:
    """The snapshot in a folder, unless it has been changed or damaged."""
    try:
        manifest = json.loads((folder / MANIFEST).read_bytes())
        if manifest["format_version"] > FORMAT_VERSION:
            cause = f"has format {manifest['format_version']}, newer than this taishin can read"
            raise InputError(cause, file=folder)
        digest = manifest.pop("digest")
        if digest != value_digest(manifest):
            raise ValueError(f"{MANIFEST} does not match its digest")
        files = []
        for number, entry in enumerate(manifest["files"], 1):
            path = folder / _file_name(number)
            if not path.is_file() or file_digest(path) != entry["stored_sha256"]:
                raise ValueError(f"{path.name} is missing or does not match its digest")
            files.append(DatedFile(file=path, **entry["stated"]))
        name = _name(datetime.fromisoformat(manifest["date"]), digest)
        fetched: dict[str, Any] = next((e for e in manifest["files"] if e["url"]), {})
        impossible = tuple(fetched.get("impossible", ()))
        return Snapshot(
            name, tuple(files), manifest["content_digest"], fetched.get("url"), impossible
        )
    except InputError:
        raise
    except (OSError, ValueError, KeyError, TypeError) as error:
        cause = f"is a damaged snapshot ({error}); restore it, or run taishin update for a new one"
        raise InputError(cause, file=folder) from error


def content_digest(contents: Sequence[Content]) -> str:
    """A digest that two catalogues share if they differ only in when they were fetched."""
    return value_digest(
        [
            [
                statement(c.stated) | {"fetched": None},
                hashlib.sha256(c.data).hexdigest(),
                c.url,
                *c.impossible,
            ]
            for c in contents
        ]
    )


def write_snapshot(out: Path, contents: Sequence[Content], date: datetime) -> Snapshot:
    """Store a new latest snapshot, whole or not at all. `date` is in UTC, without a zone."""
    names = snapshot_names(out)
    if names and names[-1] >= f"{date:{_DATE}}":
        raise InputError(f"the clock reads {date} UTC, which is not after snapshot {names[-1]}")
    packed = [gzip.compress(content.data, compresslevel=6, mtime=0) for content in contents]
    manifest = {
        "format_version": FORMAT_VERSION,
        "program_version": __version__,
        "date": f"{date.isoformat()}Z",
        "content_digest": content_digest(contents),
        "files": [
            {
                "file": _file_name(number),
                "stated": statement(content.stated),
                "url": content.url,
                "impossible": list(content.impossible),
                "sha256": hashlib.sha256(content.data).hexdigest(),
                "stored_sha256": hashlib.sha256(stored).hexdigest(),
            }
            for number, (content, stored) in enumerate(zip(contents, packed, strict=True), 1)
        ],
    }
    digest = value_digest(manifest)
    files = {_file_name(number): stored for number, stored in enumerate(packed, 1)}
    files[MANIFEST] = json.dumps({"digest": digest, **manifest}, indent=2).encode()
    folder = out / SNAPSHOTS / _name(date, digest)
    with replacing_folder(folder) as draft:
        for name, data in files.items():
            (draft / name).write_bytes(data)
            (draft / name).chmod(0o444)
    return open_snapshot(folder)


def statement(file: DatedFile) -> dict[str, Any]:
    """What is stated of a file, as JSON and apart from where the file is."""
    return file.model_dump(mode="json", exclude={"file"})


def _name(date: datetime, digest: str) -> str:
    return f"{date:{_DATE}}-{digest[:8]}"


def _file_name(number: int) -> str:
    return f"catalog-{number}.gz"

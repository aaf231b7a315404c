"""Writing a file so that it is always either the old one or the whole new one."""

import ctypes
import os
import shutil
import sys
import uuid
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

DRAFT_PREFIX = ".taishin-draft-"


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a draft, with the same suffix, that takes the place of `path` if the block succeeds."""
    draft = _draft_of(path)
    try:
        yield draft
        _flush(draft)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def write_text(path: Path, text: str) -> None:
    """Write UTF-8 text atomically."""
    with replacing(path) as draft:
        draft.write_text(text, encoding="utf-8")


def write_bytes(path: Path, content: bytes) -> None:
    """Write atomically."""
    with replacing(path) as draft:
        draft.write_bytes(content)


@contextmanager
def replacing_folder(path: Path) -> Iterator[Path]:
    """Yield an empty folder that takes the place of the folder `path` if the block succeeds."""
    draft = _draft_of(path)
    draft.mkdir()
    try:
        yield draft
        for file in filter(Path.is_file, draft.rglob("*")):
            _flush(file)
        if path.exists():
            _exchange(draft, path)
        else:
            draft.rename(path)
    finally:
        shutil.rmtree(draft, ignore_errors=True)


def _draft_of(path: Path) -> Path:
    path.parent.mkdir(parents=True, exist_ok=True)
    return path.with_name(f"{DRAFT_PREFIX}{uuid.uuid4().hex[:12]}-{path.name}")


def _flush(path: Path) -> None:
    # Windows flushes only a file that is open for writing.
    with path.open("r+b" if os.access(path, os.W_OK) else "rb") as written:
        os.fsync(written.fileno())


def _exchange(one: Path, other: Path) -> None:
    """Swap two folders: in one step on Linux, and otherwise by three renames."""
    here, exchange = -100, 2  # AT_FDCWD and RENAME_EXCHANGE
    renameat2 = getattr(ctypes.CDLL(None), "renameat2", None) if sys.platform == "linux" else None
    if renameat2 is None or renameat2(here, bytes(one), here, bytes(other), exchange):
        aside = other.rename(_draft_of(other))
        one.rename(other)
        aside.rename(one)

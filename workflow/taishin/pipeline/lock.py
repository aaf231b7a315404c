"""One run at a time in an output folder.

These are the kernel's locks, which end with their process, so a killed run leaves none behind.
Portalocker is imported only to take one, so that the rest of taishin needs no lock to load.
"""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path
from typing import IO

from taishin.pipeline.folder import STATE

# Names the locked folder to a child process that has been handed the lock.
INHERITED = "TAISHIN_LOCKED_FOLDER"

_held: dict[Path, int] = {}


def require_posix() -> None:
    """A run needs a POSIX shell for its jobs, and a lock that a child process can inherit."""
    try:
        import_module("fcntl")
    except ImportError:
        raise OSError(
            "running a study needs Linux; on Windows, install taishin inside WSL "
            "(https://learn.microsoft.com/windows/wsl/install)"
        ) from None


@contextmanager
def folder_lock(out: Path) -> Iterator[tuple[int, ...]]:
    """Hold the folder, waiting for any other run first. It may be entered again while held.

    Yields the descriptors to pass to a child, which then holds the folder even if we are killed.
    """
    require_posix()
    out = out.resolve()
    if out in _held:
        yield (_held[out],)
    elif os.environ.get(INHERITED) == str(out):
        yield ()
    else:
        with _lock_file(out, "run") as lock:
            _wait_for(lock, f"another run is using {out}; waiting for it to end")
            with _lock_file(out, "jobs") as jobs:
                _wait_for(jobs, "jobs of an interrupted run are still going; waiting for them")
            _held[out] = lock.fileno()
            try:
                yield (lock.fileno(),)
            finally:
                del _held[out]


@contextmanager
def job_lock(out: Path) -> Iterator[None]:
    """Mark a job as running, so that the next run waits for it if it outlives its own."""
    with _lock_file(out, "jobs") as jobs:
        _take(jobs, shared=True)
        yield


def _lock_file(out: Path, name: str) -> IO[str]:
    (out / STATE).mkdir(parents=True, exist_ok=True)
    return (out / STATE / f"{name}.lock").open("a+")


def _wait_for(lock: IO[str], message: str) -> None:
    if not _take(lock, wait=False):
        print(message, file=sys.stderr, flush=True)
        _take(lock)


def _take(lock: IO[str], *, shared: bool = False, wait: bool = True) -> bool:
    """Whether the lock was taken. It lasts until the file is closed."""
    import portalocker

    flags = portalocker.LOCK_SH if shared else portalocker.LOCK_EX
    try:
        portalocker.lock(lock, flags if wait else flags | portalocker.LOCK_NB)
    except portalocker.LockException as error:
        if wait or not isinstance(error, portalocker.AlreadyLocked):
            raise OSError(f"{lock.name} cannot be locked: {error.__cause__ or error}") from error
        return False
    return True

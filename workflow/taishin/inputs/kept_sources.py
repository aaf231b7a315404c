"""The sources as the seismicity job read them, so that no hazard job parses their files again.

They are kept under the digest of the recurrence table, which records those files, the settings and
the reader's code. A copy that is missing, damaged or of another table is simply not used.
"""

import hashlib
import io
import pickle
from collections.abc import Sequence
from dataclasses import is_dataclass
from pathlib import Path
from typing import Any

from taishin.files.atomic import write_bytes
from taishin.files.digest import file_digest
from taishin.pipeline.folder import STATE
from taishin.seismicity.sources import Source
from taishin.tables.seismicity import RECURRENCE

_FILE = Path(STATE, "sources")
_BUILDERS = {
    ("numpy", "dtype"),
    ("numpy", "ndarray"),
    ("numpy._core.multiarray", "_reconstruct"),
    ("numpy._core.multiarray", "scalar"),
    ("numpy._core.numeric", "_frombuffer"),
    ("shapely.io", "from_wkb"),
}


class _OnlyValues(pickle.Unpickler):
    """An output folder may come from someone else, so it must not be able to name any function."""

    def find_class(self, module: str, name: str) -> Any:
        if (module, name) in _BUILDERS:
            return super().find_class(module, name)
        if module.startswith(("taishin.seismicity.", "taishin.core.")) and "." not in name:
            kind = super().find_class(module, name)
            if isinstance(kind, type) and (is_dataclass(kind) or issubclass(kind, tuple)):
                return kind
        raise pickle.UnpicklingError(f"{module}.{name} is no part of a source")


def keep_sources(sources: Sequence[Source]) -> None:
    """Call it once the recurrence table is written."""
    data = pickle.dumps(sources, protocol=5)
    write_bytes(_FILE, _check(data) + data)


def kept_sources() -> Sequence[Source] | None:
    """Those that go with the present recurrence table, if they are there."""
    try:
        stored = _FILE.read_bytes()
        if stored[:32] != _check(stored[32:]):
            return None
        sources: Sequence[Source] = _OnlyValues(io.BytesIO(stored[32:])).load()
    except (OSError, pickle.UnpicklingError):
        return None
    return sources


def _check(data: bytes) -> bytes:
    return hashlib.sha256(file_digest(Path(RECURRENCE.path)).encode() + data).digest()

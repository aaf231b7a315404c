"""Values kept only to save time. One that is missing, damaged or of another key is made again."""

import hashlib
import io
import pickle
from dataclasses import is_dataclass
from pathlib import Path
from typing import Any

from taishin.files.atomic import replacing

_BUILDERS = {
    ("numpy", "dtype"),
    ("numpy", "ndarray"),
    ("numpy._core.multiarray", "_reconstruct"),
    ("numpy._core.multiarray", "scalar"),
    ("numpy._core.numeric", "_frombuffer"),
    ("shapely.io", "from_wkb"),
}
_RECORDS = ("taishin.seismicity.", "taishin.core.")


class _OnlyValues(pickle.Unpickler):
    """An output folder may come from someone else, so it must not be able to call a function."""

    def find_class(self, module: str, name: str) -> Any:
        if (module, name) in _BUILDERS:
            return super().find_class(module, name)
        if module.startswith(_RECORDS) and "." not in name:
            kind = super().find_class(module, name)
            if isinstance(kind, type) and (is_dataclass(kind) or issubclass(kind, tuple)):
                return kind
        raise pickle.UnpicklingError(f"{module}.{name} is not a plain value")


def keep(path: Path, key: str, value: object) -> None:
    """`key` must change with everything that the value depends on."""
    data = pickle.dumps(value, protocol=5)
    with replacing(path) as draft, draft.open("wb") as stream:
        stream.writelines((_check(key, data), data))


def kept(path: Path, key: str) -> Any:
    """The value that was kept under this key, or None."""
    try:
        with path.open("rb") as stream:
            check, data = stream.read(32), stream.read()
        return _OnlyValues(io.BytesIO(data)).load() if check == _check(key, data) else None
    except (OSError, pickle.UnpicklingError):
        return None


def _check(key: str, data: bytes) -> bytes:
    return hashlib.sha256(key.encode() + hashlib.sha256(data).digest()).digest()

"""Figures kept from one report to the next, so that none is drawn again from the same data."""

import hashlib
import io
import pickle
from collections.abc import Sequence
from dataclasses import dataclass, fields, is_dataclass
from pathlib import Path, PurePath
from typing import Any

import numpy as np
import pandas as pd

from taishin.files.kept import keep, kept
from taishin.report.document import Picture
from taishin.report.style import FigureFormat, render


class _Fingerprint(pickle.Pickler):
    """Only ever hashed, never loaded. It sees values, and not how they lie in memory."""

    def __init__(self, stream: io.BytesIO) -> None:
        super().__init__(stream)
        self.fast = True  # Equal values give equal bytes, whether or not they are one object.

    def reducer_override(self, value: Any) -> Any:
        if isinstance(value, PurePath):
            raise pickle.PicklingError("the file's content would not be in the fingerprint")
        if isinstance(value, pd.DataFrame):
            parts = [value.index, value.columns, *(column.array for _, column in value.items())]
        elif isinstance(value, np.ndarray | pd.api.extensions.ExtensionArray):
            # Arrow leaves whatever was in memory under a missing value.
            parts = [value.dtype, value.shape, np.asanyarray(value).tolist()]
        elif is_dataclass(value) and not isinstance(value, type):
            # Without the cached properties, which depend on what was asked of it before.
            parts = [type(value), *(getattr(value, field.name) for field in fields(value))]
        else:
            return NotImplemented
        return tuple, (parts,)


@dataclass(frozen=True)
class FigureStore:
    """`code` is a digest of all that draws. Without a `folder`, nothing is kept."""

    folder: Path | None = None
    code: str = ""

    def files(self, picture: Picture, kinds: Sequence[FigureFormat]) -> dict[str, bytes]:
        """The picture in each format: as kept, or else drawn now and kept."""
        key = self._key(picture, kinds)
        if self.folder is None or key is None:
            return _drawn(picture, kinds)
        path = self.folder / picture.name
        files: dict[str, bytes] | None = kept(path, key)
        if files is None:
            keep(path, key, files := _drawn(picture, kinds))
        return files

    def _key(self, picture: Picture, kinds: Sequence[FigureFormat]) -> str | None:
        stream = io.BytesIO()
        try:
            _Fingerprint(stream).dump((self.code, picture.draw, list(kinds)))
        except (pickle.PicklingError, AttributeError, TypeError, ValueError, RecursionError):
            return None
        return hashlib.sha256(stream.getvalue()).hexdigest()


def _drawn(picture: Picture, kinds: Sequence[FigureFormat]) -> dict[str, bytes]:
    figure = picture.draw()
    return {kind: render(figure, kind) for kind in kinds}

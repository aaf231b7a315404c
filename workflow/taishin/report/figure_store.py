"""Figures kept from one report to the next, so that none is drawn again from the same data."""

import hashlib
import io
import pickle
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path, PurePath
from typing import Any

from taishin.files.atomic import write_bytes
from taishin.report.document import Picture
from taishin.report.style import FigureFormat, render


class _Fingerprint(pickle.Pickler):
    """Only ever hashed, never loaded."""

    fast = True  # Equal values give equal bytes, whether or not they are one object.

    def reducer_override(self, value: Any) -> Any:
        if isinstance(value, PurePath):
            raise pickle.PicklingError("the file's content would not be in the fingerprint")
        return NotImplemented


@dataclass
class FigureStore:
    """`code` is a digest of all that draws. Without a `folder`, nothing is kept."""

    folder: Path | None = None
    code: str = ""
    _used: set[Path] = field(default_factory=set)

    def kept(self, picture: Picture, kinds: Sequence[FigureFormat]) -> dict[str, bytes] | None:
        """The picture in each format, if all are there and undamaged."""
        files = {}
        for kind, path in self._paths(picture, kinds).items():
            stored = path.read_bytes() if path.is_file() else b""
            if stored[:32] == hashlib.sha256(stored[32:]).digest():
                files[kind] = stored[32:]
        return files if len(files) == len(kinds) else None

    def drawn(self, picture: Picture, kinds: Sequence[FigureFormat]) -> dict[str, bytes]:
        """The picture in each format, drawn now and kept."""
        paths, figure = self._paths(picture, kinds), picture.draw()
        files: dict[str, bytes] = {kind: render(figure, kind) for kind in kinds}
        for kind, path in paths.items():
            write_bytes(path, hashlib.sha256(files[kind]).digest() + files[kind])
        return files

    def prune(self) -> None:
        """Drop the figures that were not asked for."""
        for path in set(self.folder.glob("*") if self.folder else ()) - self._used:
            path.unlink()

    def _paths(self, picture: Picture, kinds: Sequence[FigureFormat]) -> dict[str, Path]:
        if self.folder is None:
            return {}
        stream = io.BytesIO()
        try:
            _Fingerprint(stream).dump((self.code, picture.draw, list(kinds)))
        except (pickle.PicklingError, AttributeError, TypeError, ValueError, RecursionError):
            return {}
        name = hashlib.sha256(stream.getvalue()).hexdigest()[:32]
        paths: dict[str, Path] = {kind: self.folder / f"{name}.{kind}" for kind in kinds}
        self._used |= set(paths.values())
        return paths

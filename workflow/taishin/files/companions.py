"""The other files that a file cannot be read without. Imports no numerical library."""

import html
import re
from pathlib import Path

_SHAPEFILE_PARTS = (".shx", ".dbf", ".prj", ".cpg")
_HEAD_BYTES = 1 << 16
_MODELS = re.compile(rb"<(?:\w+:)?uncertaintyModel>(?:\s*<!\[CDATA\[)?([^<\]]*)")


def companions(path: Path) -> list[Path]:
    """A shapefile's parts, or the source models that an NRML logic tree names."""
    if path.suffix.lower() == ".shp":
        parts = (suffix for part in _SHAPEFILE_PARTS for suffix in (part, part.upper()))
        return list(filter(Path.is_file, map(path.with_suffix, parts)))
    if not path.is_file():
        return []
    with path.open("rb") as stream:
        head = stream.read(_HEAD_BYTES)
        if b"logicTree" not in head.replace(b"\0", b""):
            return []
        text = re.sub(rb"(?s)<!--.*?-->", b"", (head + stream.read()).replace(b"\0", b""))
    names = html.unescape(b" ".join(_MODELS.findall(text)).decode(errors="replace")).split()
    return list(filter(Path.is_file, (path.parent / name for name in dict.fromkeys(names))))

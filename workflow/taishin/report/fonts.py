"""The Japanese font that comes with the install, so that no system font is needed."""

import base64
import io
from collections.abc import Iterable
from functools import cache
from importlib.metadata import distribution
from pathlib import Path

from fontTools.ttLib import TTFont
from matplotlib import get_data_path

from taishin.core.notes import Note, Text

# Found without importing the package, which would change Matplotlib's global settings.
JAPANESE_FONT = Path(
    str(distribution("matplotlib-fontja").locate_file("matplotlib_fontja/fonts/ipaexg.ttf"))
)
LATIN_FONT = Path(get_data_path(), "fonts", "ttf", "DejaVuSans.ttf")
# Below this code point lie Latin, Greek and the symbols that every system has a font for.
_FIRST_CJK = 0x2E80


@cache
def _characters(font: Path) -> frozenset[int]:
    with TTFont(font, lazy=True) as opened:
        return frozenset(opened.getBestCmap())


def missing_glyphs(text: str) -> str:
    """The characters of `text` that neither font of the figures can draw."""
    codes = {ord(character) for character in text if character.isprintable()}
    for font in (LATIN_FONT, JAPANESE_FONT):
        codes = codes and codes - _characters(font)
    return "".join(map(chr, sorted(codes)))


def glyph_caveats(names: Iterable[str]) -> list[Note]:
    """Says which characters of the names the figures cannot draw."""
    missing = missing_glyphs("".join(names))
    text = Text(
        f"The fonts of the figures lack {missing}, which they draw as boxes. Tables are "
        "not changed.",
        f"図のフォントには「{missing}」がなく、四角で表示される。表の名称はそのまま保持される。",
    )
    return [Note("warning", "missing_glyphs", text)] if missing else []


def embedded_font(text: str) -> str:
    """The Japanese font cut down to the characters of `text`, as a data URL; "" if not needed."""
    codes = {ord(character) for character in set(text) if ord(character) >= _FIRST_CJK}
    if not codes:
        return ""
    # A quarter of a second, which is spent here while other processes work.
    from fontTools.subset import Options, Subsetter

    subsetter = Subsetter(Options(layout_features=[], hinting=False))
    subsetter.populate(unicodes=codes)
    stream = io.BytesIO()
    with TTFont(JAPANESE_FONT, recalcTimestamp=False) as font:
        subsetter.subset(font)
        font.flavor = "woff"
        font.save(stream)
    return "data:font/woff;base64," + base64.b64encode(stream.getvalue()).decode()

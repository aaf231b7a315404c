"""Figures set inside the page, sharing one copy of each glyph."""

import re
from collections.abc import Mapping
from dataclasses import dataclass

_PROLOGUE = re.compile(r"^.*?<svg [^>]*?(viewBox=\"[^\"]*\")[^>]*>", re.DOTALL)
_UNNEEDED = re.compile(r"<!--.*?-->|<style .*?</style>|(?<=<g) id=\"[^\"]*\"", re.DOTALL)
_SHAPE = re.compile(
    r"<path id=\"([^\"]*)\"[^>]*/>|<clipPath id=\"([^\"]*)\">.*?</clipPath>", re.DOTALL
)
_COORDINATES = re.compile(r" (?:d|x|y)=\"[^\"]*\"")
# A hundredth of a point is finer than any printer.
_EXCESS_DIGITS = re.compile(r"(?<=\.\d\d)\d+")
# The templates leave these. No user's text can, since it is escaped.
_FIGURE_MARK, _SHAPES_MARK = re.compile("<!--figure (.*?)-->"), "<!--shapes-->"


@dataclass(frozen=True)
class Inline:
    """A figure as an `element` of a page, and the glyphs and markers that it uses, by their ids."""

    element: str
    shapes: dict[str, str]


def inline(svg: str) -> Inline:
    """Matplotlib's SVG, made ready for a page."""
    shapes: dict[str, str] = {}

    def share(match: re.Match[str]) -> str:
        shapes.setdefault(match[1] or match[2], match[0])
        return ""

    text = _UNNEEDED.sub("", _PROLOGUE.sub(r"<svg \1>", svg))
    text = _COORDINATES.sub(lambda match: _EXCESS_DIGITS.sub("", match[0]), text)
    text = (" ".join(text.split()) + " ").replace("> <", "><")
    return Inline(_SHAPE.sub(share, text).replace("<defs></defs>", ""), shapes)


def with_figures(page: str, figures: Mapping[str, Inline]) -> str:
    """The page with each of its figures in place. `figures` has them by name."""
    shapes: dict[str, str] = {}
    for name in _FIGURE_MARK.findall(page):
        for key, shape in figures[name].shapes.items():
            shapes.setdefault(key, shape)
    page = page.replace(_SHAPES_MARK, "".join(shapes.values()), 1)
    return _FIGURE_MARK.sub(lambda mark: figures[mark[1]].element, page)

"""The report and its summary, each as one page that needs no other file."""

import re
import zlib
from base64 import b64encode
from collections.abc import Iterator, Sequence
from functools import partial
from hashlib import sha256
from itertools import count
from pathlib import Path
from string import ascii_uppercase
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from taishin.core.notes import Text
from taishin.report import notes as noted
from taishin.report.document import Document, Field, Sheet, SitePicker
from taishin.report.fonts import embedded_font
from taishin.report.formats.site_data import site_data, typeset
from taishin.report.formats.text import width
from taishin.report.formats.widths import column_widths, divided

TEMPLATES = Path(__file__).parents[1] / "templates"
_WITHIN_A_QUANTITY = re.compile(r"(?<=\d) (?=%|s\b)| (?==)|(?<==) ")
# Across A4 at the size of a dense table, in the widest of the fonts that may be chosen.
_PAGE_CHARACTERS = 100
# The same in the smallest type, which is better than a second part for a column or two.
_DENSEST_CHARACTERS = 114
_FONT_MARK = "/*font*/"


def _cell(field: Field, text: str) -> str | Markup:
    """A number as print shows it, a citation as links, and any other text as it is."""
    if field.name == "notes":
        return Markup(re.sub(r"\d+", r'<a href="#note-\g<0>">\g<0></a>', str(Markup.escape(text))))
    return typeset(field, text)


def _cell_class(field: Field, text: str, unbroken: int) -> str:
    """How a cell is set. Text up to `unbroken` characters wide stays on one line."""
    if field.digits:
        return "n strong" if field.strong else "n"
    if field.name == "digest":
        return "digest"
    if width(text) <= unbroken:
        return "word"
    return "long" if max(map(len, text.split()), default=0) > 16 else ""


def _layout(sheet: Sheet) -> Iterator[tuple[Sheet, str, int]]:
    """The parts of a table that fit the page, each with its size of type, and `unbroken`."""
    whole_fits = len(divided(sheet, _DENSEST_CHARACTERS, padding=1)) == 1
    for part in [sheet] if whole_fits else divided(sheet, _PAGE_CHARACTERS, padding=1):
        widths = column_widths(part)
        needs = {
            size: sum(max(least, min(whole, size)) + 1.5 for least, whole in widths)
            for size in (28, 18, 12, 0)
        }
        unbroken = next((size for size in needs if needs[size] <= _PAGE_CHARACTERS), 0)
        size = "dense" if needs[unbroken] > 0.82 * _PAGE_CHARACTERS else ""
        crowded = sum(least + 1 for least, _ in widths) > _PAGE_CHARACTERS
        yield part, "dense densest" if crowded else size, unbroken


def _render(template: str, document: Document, **more: Any) -> str:
    language = document.language
    environment = Environment(
        loader=FileSystemLoader(TEMPLATES),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters["unbroken"] = partial(_WITHIN_A_QUANTITY.sub, "\xa0")
    environment.globals |= {"cell": _cell, "cell_class": _cell_class, "layout": _layout, "zip": zip}
    return environment.get_template(template).render(
        document=document,
        language=language,
        say=lambda en, ja: Text(en, ja)[language],
        kind=lambda block: type(block).__name__,
        **more,
    )


def _with_font(page: str, unseen: str = "") -> str:
    """`unseen` is text that the script may put on the page."""
    font = embedded_font(page + unseen)
    face = f'@font-face {{ font-family: "Report Japanese"; src: url({font}); }}' if font else ""
    return page.replace(_FONT_MARK, face, 1)


def summary_page(document: Document) -> str:
    """The two pages for the committee, still without their figures."""
    return _with_font(_render("summary.html", document))


def html_page(document: Document, figure_formats: Sequence[str]) -> str:
    """The full report, still without its figures."""
    blocks = [block for chapter in document.chapters for block in chapter.blocks]
    data = "".join(site_data(b, document) for b in blocks if isinstance(b, SitePicker))
    script = (TEMPLATES / "sites.js").read_text(encoding="utf-8")
    counters = {False: map(str, count(1)), True: iter(ascii_uppercase)}
    page = _render(
        "page.html",
        document,
        marks=[next(counters[chapter.appendix]) for chapter in document.chapters],
        figure_formats=figure_formats,
        noted=noted,
        links=lambda block: _cell(Field("notes", ""), noted.cited_under(block, document)),
        site_data=b64encode(zlib.compress(data.encode())).decode(),
        script=Markup(script),
        # The page allows this one script and no other.
        script_digest=b64encode(sha256(script.encode()).digest()).decode(),
    )
    return _with_font(page, data)

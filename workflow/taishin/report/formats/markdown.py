"""A committee table as a Markdown pipe table."""

from collections.abc import Iterable, Sequence

from taishin.report.document import Sheet
from taishin.report.formats.text import one_line

_ESCAPES = str.maketrans(
    {mark: "\\" + mark for mark in "\\`*_[]|~$#!"} | {"&": "&amp;", "<": "&lt;", ">": "&gt;"}
)


def escape(text: str) -> str:
    """Text that Markdown shows as it is."""
    return one_line(text).translate(_ESCAPES)


def _row(cells: Iterable[str]) -> str:
    return "| " + " | ".join(cells) + " |"


def markdown(sheet: Sheet, footnotes: Sequence[str]) -> str:
    """The table under its title, with its notes."""
    lines = [
        f"## {escape(sheet.title)}",
        "",
        _row(escape(field.full_heading) for field in sheet.fields),
        _row("---:" if field.digits else ":---" for field in sheet.fields),
        *(_row(escape(cell) or "–" for cell in row) for row in sheet.printed_cells),
    ]
    return "\n\n".join(["\n".join(lines), *map(escape, footnotes)]) + "\n"

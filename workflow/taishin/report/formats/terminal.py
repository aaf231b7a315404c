"""A committee table as aligned plain text."""

from taishin.report.document import Sheet
from taishin.report.formats.text import one_line, width

_GAP = "  "


def _pad(cell: str, size: int, right: bool = False) -> str:
    space = " " * (size - width(cell))
    return space + cell if right else cell + space


def plain_table(sheet: Sheet) -> str:
    """The title and the printed rows."""
    rows = [[field.heading for field in sheet.fields]]
    rows += [[one_line(cell) or "-" for cell in row] for row in sheet.printed_cells]
    widths = [max(width(row[index]) for row in rows) for index in range(len(sheet.fields))]
    groups, start = [], 0
    for label, span in sheet.groups():
        room = sum(widths[start : start + span]) + len(_GAP) * (span - 1)
        widths[start] += max(0, width(label) - room)
        groups.append(_pad(label, room))
        start += span
    rows.insert(1, ["-" * size for size in widths])
    numeric = [bool(field.digits) for field in sheet.fields]
    lines = [_GAP.join(groups), *(_GAP.join(map(_pad, row, widths, numeric)) for row in rows)]
    return "\n".join(filter(None, map(str.rstrip, [one_line(sheet.title), *lines])))

"""How wide a table's columns must be, and how a table too wide for the page is divided."""

import re
from collections.abc import Iterable
from dataclasses import replace
from itertools import groupby

from taishin.report.document import Sheet
from taishin.report.formats.text import width


def _longest_word(texts: Iterable[str]) -> int:
    """The widest piece that cannot be broken. Japanese can be, almost anywhere."""
    words = (word for text in texts for word in re.split("[ _]", text))
    return max((min(width(word), 16 if word.isascii() else 8) for word in words), default=0)


def column_widths(sheet: Sheet) -> list[tuple[int, int]]:
    """In characters, for each column: its width with all text wrapped, and with no cell wrapped."""
    rows = sheet.printed_cells
    widths = []
    for index, field in enumerate(sheet.fields):
        # An exponent is printed as a power of ten.
        cells = {row[index].replace("e", "xe") if field.digits else row[index] for row in rows}
        least = max(_longest_word([field.heading, *cells]), 4)
        widths.append((least, max(least, *map(width, cells), 0)))
    return widths


def divided(sheet: Sheet, room: int, padding: int) -> list[Sheet]:
    """The table in as many parts as fit `room`, each beginning with the columns that name a row."""
    need = {
        field.name: least + padding
        for field, (least, _) in zip(sheet.fields, column_widths(sheet), strict=True)
    }
    if sum(need.values()) <= room:
        return [sheet]
    keys = [field for index, field in enumerate(sheet.fields[:2]) if index == 0 or not field.digits]
    parts = [list(keys)]
    for _, group in groupby(sheet.fields[len(keys) :], lambda field: field.group or field.name):
        together = list(group)
        if len(parts[-1]) > len(keys) and sum(need[f.name] for f in parts[-1] + together) > room:
            parts.append(list(keys))
        parts[-1] += together
    return [replace(sheet, fields=tuple(fields)) for fields in parts]

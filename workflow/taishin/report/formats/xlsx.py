"""The committee tables as one workbook: real numbers, units, frozen headings and the notes."""

import io
import math
from collections.abc import Sequence
from datetime import datetime
from functools import cache
from pathlib import Path
from typing import Any

import pandas as pd
from xlsxwriter import Workbook

from taishin.report.document import Field, Sheet
from taishin.report.formats.text import one_line, width
from taishin.report.rounding import mantissa_places, places

# Excel's limit, less the row of headings.
ROWS_PER_WORKSHEET = 1_048_575
_NAME_LENGTH = 31
_WIDEST = 100
_COMMITTEE_TAB = "#0b3c6f"
_HEADING = {"bold": True, "text_wrap": True, "valign": "top", "bottom": 1, "bg_color": "#e8edf3"}


def number_format(value: float, digits: str) -> str:
    """Excel's format that shows a value as the page does."""
    shown = places(value, digits)
    if shown is None:
        return f"0.{'0' * mantissa_places(digits)}E+00"
    return f"0.{'0' * shown}" if shown else "0"


def write_xlsx(sheets: Sequence[Sheet], path: Path, rows_each: int = ROWS_PER_WORKSHEET) -> None:
    """A worksheet for each table. One too long for Excel continues on `name_2` and so on."""
    # Built in memory, so that a full disk is one plain OSError.
    stream = io.BytesIO()
    with Workbook(stream, {"in_memory": True}) as book:
        # A fixed date keeps the file the same from run to run.
        book.set_properties({"created": datetime(2000, 1, 1)})
        style = cache(lambda **properties: book.add_format(properties))
        for sheet in sheets:
            for part, start in enumerate(range(0, max(len(sheet.frame), 1), rows_each), 1):
                suffix = f"_{part}" if part > 1 else ""
                page = book.add_worksheet(sheet.name[: _NAME_LENGTH - len(suffix)] + suffix)
                if sheet.committee:
                    page.set_tab_color(_COMMITTEE_TAB)
                # The only title in print. Excel reads & as a code, and takes 255 letters.
                page.set_header("&L " + one_line(sheet.title)[:120].replace("&", "&&"))
                page.set_footer("&L&A&R&P / &N")
                _fill(page, sheet.fields, sheet.frame.iloc[start : start + rows_each], style)
    path.write_bytes(stream.getvalue())


def _write_text(page: Any, row: int, column: int, text: str, style: Any) -> None:
    # XlsxWriter takes a string in <r> tags for its own XML, but escapes the pieces of a rich one.
    if text.startswith("<r>"):
        page.write_rich_string(row, column, text[0], text[1], text[2:], style)
    else:
        page.write_string(row, column, text, style)


def _fill(page: Any, fields: Sequence[Field], frame: pd.DataFrame, style: Any) -> None:
    heading_lines = 1
    for column, field in enumerate(fields):
        values = frame[field.name]
        longest = max((width(field.text(value)) for value in values.head(200)), default=0)
        size = min(max(longest, min(width(field.full_heading), 18)) + 3, _WIDEST)
        heading_lines = max(heading_lines, math.ceil(1.3 * width(field.full_heading) / size))
        page.set_column(column, column, size)
        page.write_string(0, column, field.full_heading, style(**_HEADING))
        text_style = style(num_format="@", text_wrap=size == _WIDEST, valign="top")
        for row, value in enumerate(values.tolist(), 1):
            if pd.isna(value) or value == "":
                continue
            if field.digits and math.isfinite(value):
                shown = style(num_format=number_format(value, field.digits), valign="top")
                page.write_number(row, column, value, shown)
            else:
                _write_text(page, row, column, str(value), text_style)
    page.set_row(0, 15 * heading_lines + 3)
    page.freeze_panes(1, 1)
    page.autofilter(0, 0, len(frame), len(fields) - 1)
    page.set_paper(9)
    page.set_landscape()
    page.fit_to_pages(1, 0)
    page.repeat_rows(0)

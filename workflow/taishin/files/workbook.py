"""The cells of an xlsx workbook, as text."""

import datetime
import io
import re
import warnings
from pathlib import Path
from typing import Any

import openpyxl

from taishin.core.errors import InputError


def workbook_rows(data: bytes, path: Path) -> dict[str, list[list[str]]]:
    """The rows of each visible worksheet, by its name. `archive.members` has checked the size."""
    try:
        # OpenPyXL parses through defusedxml, and warns of styles that it does not keep.
        with warnings.catch_warnings(action="ignore"):
            book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
            sheets = {}
            for sheet in book.worksheets:
                if sheet.sheet_state == "visible":
                    sheet.reset_dimensions()  # The stated size is often wrong.
                    # A heading that is merged over minutes and seconds may end its row early.
                    sheets[sheet.title] = [[*map(_shown, row), "", "", ""] for row in sheet.rows]
            return sheets
    except Exception as error:  # A damaged workbook can fail anywhere inside the library.
        raise InputError(f"is not a readable xlsx workbook ({error})", file=path) from error


def _shown(cell: Any) -> str:
    value = cell.value
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ")
    if isinstance(value, int) and re.fullmatch("0+", cell.number_format):
        return str(value).zfill(len(cell.number_format))  # 1, shown as 001
    return "" if value is None else str(value)

"""CSV that Excel opens correctly: UTF-8 with a byte-order mark, and no text read as a formula."""

import codecs
import csv
import re
from pathlib import Path

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from taishin.report.document import Sheet

_FORMULA = re.compile(r"^(\s*[=+\-@＝＋－＠]|[\t\r\n])")


def defuse(text: str) -> str:
    """Text that a spreadsheet would run, behind the apostrophe that marks it as text."""
    return "'" + text if _FORMULA.match(text) else text


def write_csv(sheet: Sheet, path: Path) -> None:
    """Every row of a committee table, at the digits shown."""
    with path.open("w", encoding="utf-8-sig", newline="") as stream:
        writer = csv.writer(stream)
        writer.writerow(defuse(field.full_heading) for field in sheet.fields)
        for row in sheet.cells(sheet.frame):
            cells = zip(sheet.fields, row, strict=True)
            writer.writerow(cell if field.digits else defuse(cell) for field, cell in cells)


def write_data_csv(table: pa.Table, path: Path) -> None:
    """A result table at full precision, under its own column names."""
    for index, (name, column) in enumerate(zip(table.column_names, table.columns, strict=True)):
        texts = pc.unique(column).drop_null().to_pylist() if column.type == pa.string() else []
        if any(map(_FORMULA.match, texts)):
            safe = [text and defuse(text) for text in column.to_pylist()]
            table = table.set_column(index, name, pa.array(safe, pa.string()))
    with path.open("wb") as stream:
        stream.write(codecs.BOM_UTF8)
        pyarrow.csv.write_csv(table, stream)

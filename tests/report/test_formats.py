import csv
import math
import re
import shutil
import subprocess
from html.parser import HTMLParser

import openpyxl
import pandas as pd
import pyarrow as pa
import pytest

from taishin.report.document import Field, Sheet
from taishin.report.fonts import missing_glyphs
from taishin.report.formats import latex
from taishin.report.formats.csv import write_data_csv
from taishin.report.formats.openquake import hazard_curve_csv
from taishin.report.formats.terminal import plain_table
from taishin.report.formats.text import width
from taishin.report.formats.widths import divided
from taishin.report.formats.xlsx import write_xlsx
from taishin.report.notes import footnotes
from taishin.report.publish import write_document


def read_csv(path):
    assert path.read_bytes().startswith(b"\xef\xbb\xbf")
    with path.open(encoding="utf-8-sig", newline="") as stream:
        return list(csv.reader(stream))


def test_the_workbook_has_numbers_as_numbers_and_names_as_text(written, names):
    book = openpyxl.load_workbook(written / "tables.xlsx")
    head, *rows = book["sites"].rows
    assert [cell.value for cell in head[:3]] == ["Site", "Result: γ", "Result: Rate (1/yr)"]
    assert [(row[0].value, row[0].data_type) for row in rows] == [(name, "s") for name in names]
    assert [(cell.value, cell.number_format) for cell in rows[0][1:3]] == [
        (0.8512, "0.00"),
        (1.234e-5, "0.0E+00"),
    ]
    assert rows[0][3].value is None
    assert book["sites"].freeze_panes == "B2"
    assert list(book["notes"].values)[1] == (1, "警告", names[-1], "一地点の警告。")


def test_a_table_too_long_for_a_worksheet_continues_on_the_next(make_document, names, tmp_path):
    write_xlsx(make_document(names).sheets, tmp_path / "long.xlsx", rows_each=4)
    book = openpyxl.load_workbook(tmp_path / "long.xlsx")
    assert book.sheetnames == ["sites", "sites_2", "sites_3"]
    assert [row[0] for page in book for row in list(page.values)[1:]] == names


def test_csv_keeps_names_and_runs_no_formula(written, names, tmp_path):
    expected = [f"'{name}" if name[0] in "=@" else name for name in names]
    _, *rows = read_csv(written / "csv/sites.csv")
    assert [row[0] for row in rows] == expected
    assert rows[0][1:] == ["0.85", "1.2e-05", "", ""]
    write_data_csv(pa.table({"site": names, "x": [-1 / 3] * len(names)}), tmp_path / "data.csv")
    _, *rows = read_csv(tmp_path / "data.csv")
    assert [(site, float(x)) for site, x in rows] == [(name, -1 / 3) for name in expected]


def test_a_note_on_one_site_is_cited_in_that_row_only(written, names):
    _, *rows = read_csv(written / "csv/sites.csv")
    assert [row[-1] for row in rows] == [""] * (len(names) - 1) + ["[1]"]


def test_the_page_shows_names_as_text_and_each_note_once(written, names):
    class Page(HTMLParser):
        def handle_starttag(self, tag, attributes):
            tags.append(tag)

        def handle_data(self, data):
            texts.append(data)

    tags, texts, source = [], [], (written / "index.html").read_text(encoding="utf-8")
    Page().feed(source)
    assert "script" not in tags
    assert set(names) <= set(texts)
    assert source.count("一地点の警告。") == 1
    assert "data:font/woff" in source
    assert not re.search("https?:", source)


def test_markdown_rows_keep_their_cells(written, names):
    lines = (written / "markdown/sites.md").read_text(encoding="utf-8").splitlines()
    rows = [re.split(r"(?<!\\)\|", line) for line in lines if line.startswith("|")]
    assert [len(row) for row in rows] == [7] * (len(names) + 2)
    assert "<" not in "".join(lines)


def test_plain_text_lines_up_with_japanese(make_document):
    lines = plain_table(make_document(["東京", "Osaka", "x"]).sheets[0]).splitlines()
    assert len({width(line[: line.index("0.85")]) for line in lines if "0.85" in line}) == 1


def test_every_file_is_the_same_when_written_again(written, make_document, names, tmp_path):
    write_document(make_document(names, "ja"), tmp_path, ("svg", "pdf"))
    files = [path.relative_to(tmp_path) for path in tmp_path.rglob("*.*")]
    assert {path.suffix for path in files} == {
        ".html",
        ".xlsx",
        ".csv",
        ".md",
        ".tex",
        ".svg",
        ".pdf",
    }
    assert [f for f in files if (tmp_path / f).read_bytes() != (written / f).read_bytes()] == []


def test_figures_carry_their_own_japanese_glyphs(written, names):
    svg = (written / "figures/lines.svg").read_text(encoding="utf-8")
    assert "IPAexGothic" in svg and "<text" not in svg and "LastResort" not in svg
    # Matplotlib notes each text that it draws in a comment.
    assert "$a_b$" in svg and "_first" in svg
    assert missing_glyphs("鹿児島 臺北 β ≤ 서울") == "서울"


@pytest.mark.parametrize(("language", "program"), [("en", "pdflatex"), ("ja", "lualatex")])
def test_latex_compiles_and_prints_names_as_they_are(
    make_document, names, tmp_path, language, program
):
    if not (shutil.which(program) and shutil.which("pdftotext")):
        pytest.skip(f"needs {program} and pdftotext")
    if (
        language == "ja"
        and subprocess.run(["kpsewhich", "luatexja.sty"], capture_output=True).returncode
    ):
        pytest.skip("needs the LaTeX package luatexja")
    names = [name for name in names if language == "ja" or name.isascii()]
    document = make_document(names, language)
    (sheet,) = document.sheets
    source = latex.latex_document(
        [latex.table(sheet, footnotes(sheet, document))], language == "ja"
    )
    assert source.splitlines()[0].endswith(program)
    (tmp_path / "t.tex").write_text(source, encoding="utf-8")
    run = {"cwd": tmp_path, "capture_output": True, "encoding": "utf-8", "errors": "replace"}
    done = subprocess.run([program, "-halt-on-error", "-interaction=nonstopmode", "t.tex"], **run)
    assert done.returncode == 0, done.stdout
    assert not re.search(
        "Overfull|Missing character", (tmp_path / "t.log").read_text(errors="replace")
    )
    printed = subprocess.run(["pdftotext", "-layout", "t.pdf", "-"], **run).stdout
    assert [name for name in names if name.replace(" ", "") not in printed.replace(" ", "")] == []


def test_hazard_curves_in_openquakes_layout():
    sites = pd.DataFrame({"site": ["b", "a"], "lon": [139.75, 0], "lat": [35.5, 0]})
    curves = pd.DataFrame(
        {
            "site": list("aabb"),
            "period_s": 1.0,
            "sa_g": [0.1, 0.4] * 2,
            "annual_rate": [None, None, 0.01, 1e-12],
        }
    )
    about, head, first = csv.reader(hazard_curve_csv(curves, sites, 50).splitlines())
    assert about[0] == "#" and len(about) == len(head)
    assert about[-1].endswith("investigation_time=50.0, imt='SA(1.0)', sites_without_source=1")
    assert head == ["lon", "lat", "depth", "poe-0.1000000", "poe-0.4000000"]
    assert list(map(float, first)) == pytest.approx(
        [139.75, 35.5, 0, 1 - math.exp(-0.5), 5e-11], rel=1e-6, abs=0
    )


def test_a_table_too_wide_for_the_page_is_divided_between_its_groups():
    values = [
        Field(f"{name}{t}", name, ".2f", group=f"T = {t}") for t in range(18) for name in "ab"
    ]
    frame = pd.DataFrame({"site": ["Tokyo"], **{field.name: 1.0 for field in values}})
    parts = divided(Sheet("wide", "Wide", (Field("site", "Site"), *values), frame), 100, 1)
    assert [field for part in parts for field in part.fields[1:]] == values
    assert [(part.fields[0].name, len(part.fields)) for part in parts] == [("site", 19)] * 2

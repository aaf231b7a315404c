"""Writing the report's folder."""

import warnings
from collections.abc import Sequence
from pathlib import Path

from taishin.core.processes import process_map
from taishin.report.compose import compose, summary
from taishin.report.document import Document, Picture
from taishin.report.formats import latex
from taishin.report.formats.csv import write_csv, write_data_csv
from taishin.report.formats.html import html_page, summary_page
from taishin.report.formats.markdown import markdown
from taishin.report.formats.openquake import hazard_curve_csv, intensity_measure
from taishin.report.formats.xlsx import write_xlsx
from taishin.report.notes import contents_sheet, footnotes, notes_sheet, summary_sheets
from taishin.report.results import Results
from taishin.report.style import FigureFormat, render
from taishin.tables.hazard import CURVES
from taishin.tables.parquet import read_table


def _file(folder: Path, name: str) -> Path:
    path = folder / name
    path.parent.mkdir(parents=True, exist_ok=True)
    return path


def _write(folder: Path, name: str, text: str) -> None:
    _file(folder, name).write_bytes(text.encode())


def write_document(
    document: Document, folder: Path, formats: Sequence[FigureFormat] = ("svg",), cores: int = 1
) -> None:
    """The page, the summary, their figures, and the tables in every format."""

    def drawn(picture: Picture) -> dict[str, bytes]:
        figure = picture.draw()
        return {kind: render(figure, kind) for kind in dict.fromkeys(("svg", *formats))}

    svgs, pictures = {}, list(document.pictures)
    for picture, files in zip(pictures, process_map(drawn, pictures, cores), strict=True):
        svgs[picture.name] = files["svg"].decode()
        for kind in formats:
            _file(folder, f"figures/{picture.name}.{kind}").write_bytes(files[kind])
    _write(folder, "index.html", html_page(document, svgs, formats))
    if document.summary:
        _write(folder, "summary.html", summary_page(document, svgs))

    sheets = [contents_sheet(document), notes_sheet(document), *document.sheets]
    in_book = sorted([*summary_sheets(document), *sheets], key=lambda sheet: not sheet.committee)
    write_xlsx(in_book, folder / "tables.xlsx")
    for sheet in sheets:
        write_csv(sheet, _file(folder, f"csv/{sheet.name}.csv"))
    for sheet in document.sheets:
        lines = footnotes(sheet, document)
        _write(folder, f"markdown/{sheet.name}.md", markdown(sheet, lines))
        source = latex.latex_document([latex.table(sheet, lines)], document.language == "ja")
        _write(folder, f"latex/{sheet.name}.tex", source)


def write_curves(results: Results, folder: Path) -> None:
    """The hazard curves in OpenQuake's layout."""
    for damping in results.study.hazard.damping:
        # OpenQuake's layout has no place for damping; it means 5 %.
        place = "openquake" if damping == 0.05 else f"openquake/damping-{damping:g}"
        for period in results.periods_s:
            curves = results.read(
                CURVES,
                ["site", "period_s", "sa_g", "annual_rate"],
                period_s=period,
                damping=damping,
            )
            text = hazard_curve_csv(curves, results.sites, results.study.seismicity.window_yr)
            _write(folder, f"{place}/hazard_curve-mean-{intensity_measure(period)}.csv", text)


def publish(results: Results, folder: Path, cores: int = 1) -> None:
    """Write the whole report into an empty folder."""
    document = compose(results)
    with warnings.catch_warnings():
        # The page has its own warning of these.
        warnings.filterwarnings("ignore", "Glyph .* missing")
        write_document(document, folder, results.study.report.figure_formats, cores)
    _write(folder, "summary.txt", summary(document))
    write_curves(results, folder)
    for path in sorted(document.data):
        frame = read_table(results.folder / path).drop(columns="geometry", errors="ignore")
        write_data_csv(frame, _file(folder, f"data/{path.removesuffix('.parquet')}.csv"))

"""Writing the report's folder."""

import warnings
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

import pyarrow.parquet as pq

from taishin.core.processes import process_map
from taishin.report.compose import compose, summary
from taishin.report.document import Document, Picture
from taishin.report.figure_store import FigureStore
from taishin.report.formats import latex
from taishin.report.formats.csv import write_csv, write_data_csv
from taishin.report.formats.html import html_page, summary_page
from taishin.report.formats.markdown import markdown
from taishin.report.formats.openquake import hazard_curve_csv, intensity_measure
from taishin.report.formats.svg import Inline, inline, with_figures
from taishin.report.formats.xlsx import write_xlsx
from taishin.report.notes import contents_sheet, footnotes, notes_sheet, summary_sheets
from taishin.report.results import Results
from taishin.report.style import FigureFormat
from taishin.tables.hazard import CURVES


def _file(folder: Path, name: str) -> Path:
    path = folder / name
    path.parent.mkdir(parents=True, exist_ok=True)
    return path


def _write(folder: Path, name: str, text: str) -> None:
    _file(folder, name).write_bytes(text.encode())


def write_document(
    document: Document,
    folder: Path,
    formats: Sequence[FigureFormat] = ("svg",),
    cores: int = 1,
    store: FigureStore | None = None,
    also: Sequence[Callable[[], None]] = (),
) -> None:
    """The page, the summary, their figures, and the tables in every format, beside `also`."""
    pages = {"index.html": partial(html_page, document, formats)}
    if document.summary:
        pages["summary.html"] = partial(summary_page, document)
    figures = {
        picture.name: partial(_write_figure, picture, folder, formats, store or FigureStore())
        for picture in document.pictures
    }
    tables = [partial(write, document, folder) for write in (_write_sheets, _write_texts)]
    tasks: list[Callable[[], Any]] = [*tables, *also, *pages.values(), *figures.values()]
    done = dict(zip(tasks, process_map(lambda task: task(), tasks, cores), strict=True))
    inlined = {name: done[task] for name, task in figures.items()}
    for name, task in pages.items():
        _write(folder, name, with_figures(done[task], inlined))


def _write_figure(
    picture: Picture, folder: Path, formats: Sequence[FigureFormat], store: FigureStore
) -> Inline:
    files = store.files(picture, list(dict.fromkeys(("svg", *formats))))
    for kind in formats:
        _file(folder, f"figures/{picture.name}.{kind}").write_bytes(files[kind])
    return inline(files["svg"].decode())


def _write_sheets(document: Document, folder: Path) -> None:
    sheets = [contents_sheet(document), notes_sheet(document), *document.sheets]
    in_book = sorted([*summary_sheets(document), *sheets], key=lambda sheet: not sheet.committee)
    write_xlsx(in_book, folder / "tables.xlsx")
    for sheet in sheets:
        write_csv(sheet, _file(folder, f"csv/{sheet.name}.csv"))


def _write_texts(document: Document, folder: Path) -> None:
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


def _write_data(results: Results, document: Document, folder: Path) -> None:
    write_curves(results, folder)
    for path in sorted(document.data):
        with pq.ParquetFile(results.folder / path) as stored:
            table = stored.read([name for name in stored.schema.names if name != "geometry"])
        write_data_csv(table, _file(folder, f"data/{path.removesuffix('.parquet')}.csv"))


def publish(
    results: Results, folder: Path, cores: int = 1, store: FigureStore | None = None
) -> None:
    """Write the whole report into an empty folder."""
    document = compose(results, cores)
    formats, data = (
        results.study.report.figure_formats,
        partial(_write_data, results, document, folder),
    )
    with warnings.catch_warnings():
        # The page has its own warning of these.
        warnings.filterwarnings("ignore", "Glyph .* missing")
        write_document(document, folder, formats, cores, store, [data])
    _write(folder, "summary.txt", summary(document))

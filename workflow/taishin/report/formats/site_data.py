"""Every site's lines and rows as JSON, from which `templates/sites.js` shows one site."""

import json
import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from taishin.report.document import Document, Field, Sheet, SiteChart, SitePicker
from taishin.report.notes import NOTES, cited_under
from taishin.report.style import power_of_ten


def typeset(field: Field, text: str) -> str:
    """A number as print shows it, and any other text as it is."""
    if not field.digits:
        return text
    mantissa, _, exponent = text.partition("e")
    number = mantissa.replace("-", "−").replace("inf", "∞") or "–"
    return f"{number}×{power_of_ten(int(exponent))}" if exponent else number


def _rounded(values: Sequence[float]) -> list[float | None] | None:
    """Three digits are finer than a line is wide. None if there is no value at all."""
    kept = [float(f"{value:.3g}") if math.isfinite(value) else None for value in values]
    return kept if any(kept) else None


def _chart(chart: SiteChart, sites: Sequence[str]) -> dict[str, Any]:
    lines = []
    for name, points in chart.points.groupby("line", sort=False):
        wide = points.pivot(index="site", columns="x", values="y").reindex(sites)
        rows = wide.to_numpy(float).tolist()
        lines.append({"name": name, "x": wide.columns.tolist(), "y": list(map(_rounded, rows))})
    return {key: value for key, value in vars(chart).items() if key != "points"} | {"lines": lines}


def _table(sheet: Sheet, picker: SitePicker, document: Document) -> dict[str, Any]:
    wanted = picker.sheets[sheet.name]
    fields = [f for f in sheet.fields if f.name != "site" and (f.name in wanted or not wanted)]
    part = replace(sheet, fields=tuple(fields))
    rows: dict[str, list[list[str]]] = {site: [] for site in picker.sites}
    for site, cells in zip(sheet.frame["site"], part.cells(sheet.frame), strict=True):
        rows[site].append(list(map(typeset, fields, cells)))
    cited = cited_under(replace(sheet, shown=()), document)
    return {
        "name": sheet.name,
        # Taken from its chapter, a table of the idealised piers might pass for the answer.
        "title": next(f"{c.title} · {sheet.title}" for c in document.chapters if sheet in c.blocks),
        "groups": part.groups(),
        "fields": [[f.heading, "n" if f.digits else f.name] for f in fields],
        "rows": list(rows.values()),
        "lacking": picker.lacking.get(sheet.name, ""),
        "notes": cited and f"{NOTES[document.language]}: {cited}",
    }


def site_data(picker: SitePicker, document: Document) -> str:
    """Each list by site is in the order of `sites`. Cells are those of the report's own tables."""
    sheets = {sheet.name: sheet for sheet in document.sheets}
    data = {
        "sites": list(picker.sites),
        "charts": [_chart(chart, picker.sites) for chart in picker.charts],
        "tables": [
            _table(sheets[name], picker, document) for name in picker.sheets if name in sheets
        ],
    }
    return json.dumps(data, ensure_ascii=False, separators=(",", ":"), allow_nan=False)

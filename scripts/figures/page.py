"""The size and style that the figures share, and the tables that they are drawn from."""

import io
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import matplotlib
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, NullFormatter
from PIL import Image

from taishin import api

BLUE, ORANGE, GREEN, GREY = "#0060a8", "#d55e00", "#007a5a", "#666666"
matplotlib.rcParams.update(
    {
        "axes.prop_cycle": matplotlib.cycler(
            color=[BLUE, ORANGE, GREEN, GREY], linestyle=["-", "--", "-.", ":"]
        ),
        "axes.spines.right": False,
        "axes.spines.top": False,
        "axes.titlesize": 10,
        "font.size": 9.5,
        "legend.fontsize": 9,
        "legend.frameon": False,
    }
)


@dataclass(frozen=True)
class Results:
    """An output folder."""

    folder: Path

    def __call__(self, table: str, **values: Any) -> pd.DataFrame:
        """The rows of a table that have these values."""
        filters = [(name, "==", value) for name, value in values.items()]
        rows = api.read_table(self.folder / f"{table}.parquet", filters=filters)
        if rows.empty:
            raise SystemExit(f"{table} has no row with {values}: is this the default study?")
        return rows


def panels(*titles: str, height_in: float = 3.3) -> tuple[Figure, list[Axes]]:
    """A row of panels, as wide as a page of the manual."""
    figure = Figure(figsize=(8.6, height_in), layout="constrained")
    row = list(figure.subplots(1, len(titles), squeeze=False)[0])
    for axes, title in zip(row, titles, strict=True):
        axes.set_title(title, loc="left")
    return figure, row


def plain_numbers(*scales: Any) -> None:
    """Label logarithmic axes 0.1, 1 and 10."""
    for scale in scales:
        scale.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
        scale.set_minor_formatter(NullFormatter())


def guide(axes: Axes, x: list[float], y: list[float]) -> None:
    """A thin line that leads the eye to an axis."""
    axes.plot(x, y, color=GREY, linestyle=":", linewidth=0.9)


def save(figure: Figure, path: Path) -> None:
    """As a PNG of few colours, which is a quarter of the size."""
    stream = io.BytesIO()
    figure.savefig(stream, format="png", dpi=110)
    image = Image.open(stream).convert("RGB").quantize(64, Image.Quantize.MAXCOVERAGE)
    image.save(path, optimize=True)

"""How every figure looks and is saved: legible in greyscale, bilingual, the same each time.

Text is never read as mathtext, so a user's `$` stays a dollar sign. Write symbols in Unicode.
"""

import io
import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from typing import Any, Literal

import matplotlib as mpl
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.font_manager import fontManager
from matplotlib.ticker import FuncFormatter, LogLocator, NullFormatter, NullLocator

from taishin.core.notes import Language, Text
from taishin.report.fonts import JAPANESE_FONT
from taishin.report.formats.text import one_line, width
from taishin.tables.definition import Column, Table

FigureFormat = Literal["svg", "pdf", "png"]

PAGE_WIDTH_IN = 7.2
INK, GREY, PALE = "#111111", "#777777", "#dddddd"
COLOURS = ("#0b3c6f", "#c8551b", "#2b8a6e", "#7b3294", "#b08a00", "#3f93cf", "#9c1f35", "#555555")
_DASHES = (
    (),
    (5, 2),
    (1.2, 1.4),
    (6, 1.6, 1.2, 1.6),
    (2.6, 1.4),
    (10, 2),
    (4, 1.3, 1, 1.3, 1, 1.3),
)
_MARKERS = "os^DvPX*<"
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")

_SETTINGS: dict[Any, Any] = {
    "font.family": ["DejaVu Sans", "IPAexGothic"],
    "font.size": 8,
    "text.parse_math": False,
    "axes.titlesize": 8.5,
    "axes.titlelocation": "left",
    "axes.titley": 1.0,
    "axes.linewidth": 0.6,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "axes.prop_cycle": f"cycler(color={list(COLOURS)})",
    "grid.color": "#e4e4e4",
    "grid.linewidth": 0.5,
    "lines.linewidth": 1.3,
    "lines.markersize": 3.5,
    "xtick.labelsize": 7.5,
    "ytick.labelsize": 7.5,
    "figure.labelsize": 8,
    "figure.constrained_layout.h_pad": 0.06,
    "legend.fontsize": 7.5,
    "legend.frameon": False,
    "legend.handlelength": 3.0,
    "hatch.linewidth": 0.5,
    "svg.fonttype": "path",
    "svg.hashsalt": "taishin",
    "pdf.fonttype": 42,
    "savefig.dpi": 150,
}
_UNDATED: dict[str, dict[str, None]] = {
    "svg": {"Date": None, "Creator": None, "Format": None, "Type": None},
    "pdf": {"CreationDate": None},
    "png": {},
}


@dataclass(frozen=True)
class Drawing:
    """A figure of whole result tables: `draw(*frames, language)`, a frame for each of `tables`."""

    name: str
    caption: Text
    tables: tuple[Table, ...]
    draw: Callable[..., Figure]


@cache
def _register_font() -> None:
    fontManager.addfont(JAPANESE_FONT)


@contextmanager
def styled() -> Iterator[None]:
    """The report's style, whatever the user's own. Put `@styled()` on each function that draws."""
    _register_font()
    with mpl.rc_context():
        mpl.rcdefaults()
        mpl.rcParams.update(_SETTINGS)
        yield


def panels(
    count: int = 1, columns: int = 3, height_in: float = 2.4, **shared: Any
) -> tuple[Figure, list[Axes]]:
    """A page-wide figure of `count` panels, each row `height_in` high. `shared` is `sharex` etc."""
    columns = min(columns, count)
    rows = math.ceil(count / columns)
    figure = Figure(figsize=(PAGE_WIDTH_IN, rows * height_in + 0.4), layout="constrained")
    axes = list(figure.subplots(rows, columns, squeeze=False, **shared).flat)
    for index in range(count, len(axes)):
        axes[index].remove()
        axes[index - columns].xaxis.set_tick_params(labelbottom=True)
    return figure, axes[:count]


def series(index: int, marker: bool = False) -> dict[str, Any]:
    """Keywords for `plot` that set line `index` apart by its dashes as well as its colour."""
    dashes = _DASHES[index % len(_DASHES)]
    return {
        "color": COLOURS[index % len(COLOURS)],
        "linestyle": (0, dashes) if dashes else "-",
        "marker": _MARKERS[index % len(_MARKERS)] if marker else "",
    }


def unit_text(unit: str, language: Language) -> str:
    """A unit as the language writes it."""
    return unit.replace("yr", "年") if language == "ja" else unit


def axis_label(column: Column, language: Language) -> str:
    """A column's label with its unit."""
    unit = unit_text(column.unit, language)
    return column.label[language] + (f" ({unit})" if unit else "")


def fitted(text: str, columns: int, lines: int = 1) -> str:
    """Text on at most `lines` lines of `columns` letters, where a kanji counts as two."""
    rest = one_line(text)
    done: list[str] = []
    while width(rest) > columns and len(done) < lines:
        cut = next(n for n in range(len(rest), 0, -1) if width(rest[:n]) < columns)
        if len(done) == lines - 1:
            return "\n".join([*done, rest[:cut] + "…"])
        cut = max(rest.rfind(mark, cut // 2, cut + 1) for mark in " -") + 1 or cut
        done.append(rest[:cut].rstrip())
        rest = rest[cut:]
    return "\n".join([*done, rest])


def legend(figure: Figure, columns: int = 4, extra: Sequence[Artist] = ()) -> None:
    """One legend under the panels, where it can hide nothing, with each label once."""
    entries: dict[str, Artist] = {}
    drawn: list[Any] = [
        a for ax in figure.axes for a in (*ax.lines, *ax.collections, *ax.patches, *ax.containers)
    ]
    for artist in (*drawn, *extra):
        label = str(artist.get_label() or "")
        # Matplotlib would also leave out a user's name that starts with an underscore.
        if label and not label.startswith(("_child", "_container", "_nolegend_")):
            entries.setdefault(label, artist)
    if entries:
        labels = ["\u200b" + label if label[0] == "_" else label for label in entries]
        figure.legend(list(entries.values()), labels, loc="outside lower center", ncols=columns)


def power_of_ten(exponent: int) -> str:
    """Such as 10⁻⁴."""
    return "10" + str(exponent).translate(_SUPERSCRIPTS)


class _LogTicksInView(LogLocator):
    """Matplotlib's goes on for a decade beyond each end, and a tick costs as much unseen."""

    def tick_values(self, vmin: float, vmax: float) -> list[float]:
        low, high = sorted((vmin, vmax))
        return [t for t in super().tick_values(vmin, vmax) if low / 1.01 < t < high * 1.01]


def _plain_log_ticks(axis: Axis, room: int) -> None:
    """Matplotlib's own labels of a logarithmic axis are mathtext. `room` labels fit."""
    low, high = sorted(axis.get_view_interval())
    decades = math.log10(high / low)
    if isinstance(axis.get_major_locator(), LogLocator):
        choices = ((1, 2, 3, 5, 7), (1, 2, 5), (1, 3))
        steps = next((steps for steps in choices if len(steps) * decades <= room), (1,))
        axis.set_major_locator(_LogTicksInView(subs=steps, numticks=9))
        powers = steps == (1,) and (low < 5e-4 or high > 2e4)
        axis.set_major_formatter(
            FuncFormatter(lambda x, _: power_of_ten(round(math.log10(x))) if powers else f"{x:g}")
        )
    axis.set_minor_locator(NullLocator())
    axis.set_minor_formatter(NullFormatter())


@styled()
def render(figure: Figure, kind: FigureFormat = "svg") -> bytes:
    """The figure as a file that needs no font and holds no date."""
    for axes in figure.axes:
        width_in = axes.get_position().width * figure.get_figwidth()
        for axis, room in ((axes.xaxis, min(round(3.2 * width_in), 10)), (axes.yaxis, 7)):
            if axis.get_scale() == "log":
                _plain_log_ticks(axis, room)
            # To place a label, even an empty one, or to measure a spine, every tick is measured.
            if not axis.get_label_text():
                axis.set_label_coords(0, 0)
                (first,) = axis.get_major_ticks(1)
                axis.set_in_layout(first.label1.get_visible() or first.label2.get_visible())
        for spine in axes.spines.values():
            spine.set_in_layout(False)
    # Laid out once here, as saving would draw the whole figure an extra time for it.
    if engine := figure.get_layout_engine():
        # A map's fixed shape takes a second pass to settle.
        for _ in range(1 + any(axes.get_aspect() != "auto" for axes in figure.axes)):
            engine.execute(figure)
        figure.set_layout_engine(None)
    stream = io.BytesIO()
    figure.savefig(stream, format=kind, metadata=_UNDATED[kind])
    return stream.getvalue()

"""Maps: sources with their earthquakes, the hazard on a grid, and each site's value or zone."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
import shapely
from matplotlib import patheffects
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import BoundaryNorm
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from matplotlib.ticker import FuncFormatter, MaxNLocator
from numpy.typing import ArrayLike

from taishin.core.arrays import Floats
from taishin.core.notes import Language, Text
from taishin.core.status import NOT_COVERED
from taishin.report.formats.text import width
from taishin.report.style import COLOURS, INK, PAGE_WIDTH_IN, fitted, legend, panels, series, styled
from taishin.report.terms import term
from taishin.seismicity.sources import Source

# Below this share of ground in a source, a map's hazard may be understated.
FULL_COVERAGE = 0.95
_HALO = [patheffects.withStroke(linewidth=2, foreground="white")]
# From light to dark without turning back, so that it reads in greyscale.
_SHADES = "YlOrBr"
_TALLEST_IN = 3.2
_WHOLE_PAGE_IN = 6.5
# With more sources than this in a panel, numbers and bold lines would hide them.
_NUMBERED_SOURCES = 100


@dataclass(frozen=True)
class Frame:
    """The part of the earth on a map, in degrees. `east` is above 180 across the date line."""

    west: float
    south: float
    east: float
    north: float
    land: shapely.Geometry

    @classmethod
    def around(
        cls, lon: ArrayLike, lat: ArrayLike, margin: float, land: shapely.Geometry
    ) -> "Frame":
        """The narrowest frame that holds the points, with a margin in degrees of latitude."""
        ordered = np.unique(np.mod(lon, 360))
        west = ordered[(np.argmax(np.diff(ordered, append=ordered[0] + 360)) + 1) % len(ordered)]
        span, west = np.mod(ordered - west, 360).max(), (west + 180) % 360 - 180
        south, north = max(np.min(lat) - margin, -90), min(np.max(lat) + margin, 90)
        wider = margin / max(math.cos(math.radians((south + north) / 2)), 0.2)
        return cls(west - wider, south, west + span + wider, north, land)

    @property
    def stretch(self) -> float:
        """The length of a degree of latitude over that of a degree of longitude."""
        return 1 / max(math.cos(math.radians((self.south + self.north) / 2)), 0.2)

    @property
    def tallness(self) -> float:
        """Height over width."""
        return self.stretch * (self.north - self.south) / (self.east - self.west)

    @property
    def box(self) -> shapely.Polygon:
        """The frame as a shape."""
        return shapely.box(self.west, self.south, self.east, self.north)

    def wrap(self, lon: ArrayLike) -> Floats:
        """Longitudes within half a turn of the frame's middle."""
        start = (self.west + self.east) / 2 - 180
        return (np.asarray(lon, dtype=float) - start) % 360 + start

    def holds(self, points: pd.DataFrame) -> pd.Series:
        """Which rows, with `lon` and `lat`, are on the map."""
        lon = self.wrap(points["lon"])
        return (
            points["lat"].between(self.south, self.north) & (lon >= self.west) & (lon <= self.east)
        )

    def copies(self, shape: shapely.Geometry) -> list[shapely.Geometry]:
        """The parts of a shape that touch the map, at whichever turn of longitude they do."""
        parts = shapely.get_parts(shape)
        turns = (
            shapely.transform(parts, lambda xy, t=turn: np.add(xy, (t, 0)))
            for turn in (-360, 0, 360)
        )
        return [part for moved in turns for part in moved[shapely.intersects(moved, self.box)]]

    @cached_property
    def coast(self) -> list[Floats]:
        """The coastlines, no finer than a page can show."""
        islands = self.copies(self.land)
        return _lines(shapely.simplify(islands, (self.east - self.west) / 600)) if islands else []


def _lines(shapes: Iterable[shapely.Geometry]) -> list[Floats]:
    edges = [shapely.get_rings(s) if shapely.get_dimensions(s) == 2 else [s] for s in shapes]
    return [shapely.get_coordinates(edge) for rings in edges for edge in rings]


def _degrees(value: float, positive: str, negative: str) -> str:
    return f"{abs(value):g}°" + ("" if value in (0, -180) else positive if value > 0 else negative)


def _maps(
    frame: Frame, count: int, columns: int, extra_in: float = 0.0, tallest_in: float = _TALLEST_IN
) -> tuple[Figure, list[Axes]]:
    columns = min(columns, count)
    height = float(np.clip((PAGE_WIDTH_IN / columns - 0.5) * frame.tallness, 1.2, tallest_in))
    figure, axes = panels(count, columns, height + 0.35 + extra_in, sharex=True, sharey=True)
    figure.set_layout_engine("compressed")
    for ax in axes:
        ax.add_collection(LineCollection(frame.coast, colors="#8a8a8a", linewidths=0.45, zorder=2))
        ax.set(xlim=(frame.west, frame.east), ylim=(frame.south, frame.north), aspect=frame.stretch)
        ax.grid(False)
        ax.spines[:].set_visible(True)
        for axis in (ax.xaxis, ax.yaxis):
            axis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
        ax.xaxis.set_major_formatter(
            FuncFormatter(lambda x, _: _degrees((x + 180) % 360 - 180, "E", "W"))
        )
        ax.yaxis.set_major_formatter(FuncFormatter(lambda y, _: _degrees(y, "N", "S")))
    return figure, axes


def _label(
    ax: Axes,
    frame: Frame,
    points: Iterable[tuple[float, float, str]],
    beside: bool,
    tallest_in: float = _TALLEST_IN,
) -> None:
    """Write each text at or beside its point, in the first position that covers no other text."""
    spec = ax.get_gridspec()
    panel_pt = 72 * min(
        PAGE_WIDTH_IN / (spec.ncols if spec else 1) - 0.7, tallest_in / frame.tallness
    )
    scale = panel_pt / (frame.east - frame.west)
    page = shapely.box(0, 0, panel_pt, panel_pt * frame.tallness)
    spots = [
        ((x - frame.west) * scale, (y - frame.south) * scale * frame.stretch, x, y, text)
        for x, y, text in points
    ]
    taken = [shapely.Point(px, py).buffer(2.5) for px, py, *_ in spots if beside]
    for px, py, x, y, text in spots:
        half = 2.1 * width(text) + 1
        steps = [(half + 4, 0), (-half - 4, 0), (0, 9), (0, -9), (half, -9), (-half, 9), (half, 9)]
        for dx, dy in steps if beside else [(0, 0), *steps]:
            box = shapely.box(px + dx - half, py + dy - 4, px + dx + half, py + dy + 4)
            if page.contains(box) and not shapely.intersects(box, taken).any():
                taken.append(box)
                place: dict[str, Any] = {
                    "textcoords": "offset points",
                    "ha": "center",
                    "va": "center",
                }
                note = ax.annotate(text, (x, y), (dx, dy), size=7, zorder=9, **place)
                note.set(path_effects=_HALO, in_layout=False)
                break


def _draw_sites(ax: Axes, frame: Frame, sites: pd.DataFrame, language: Language) -> None:
    many = len(sites) > 100
    ax.plot(
        frame.wrap(sites["lon"]),
        sites["lat"],
        linestyle="none",
        marker="^",
        markersize=1.2 if many else 5.5,
        markeredgewidth=0 if many else 0.5,
        markeredgecolor="white",
        color=INK,
        zorder=1 if many else 8,
        rasterized=many,
        label=Text("Site", "地点")[language],
    )


def _name_sites(
    ax: Axes, frame: Frame, sites: pd.DataFrame, tallest_in: float = _TALLEST_IN
) -> None:
    names = [fitted(name, 18) for name in sites["site"]]
    _label(
        ax, frame, zip(frame.wrap(sites["lon"]), sites["lat"], names, strict=True), True, tallest_in
    )


def _event_size(mw: ArrayLike) -> Floats:
    return 1.6 * 3.2 ** (np.clip(np.asarray(mw, dtype=float), 4, 9.5) - 5)


def _draw_events(ax: Axes, frame: Frame, events: pd.DataFrame) -> None:
    look: dict[str, Any] = {
        "facecolors": "none",
        "edgecolors": COLOURS[1],
        "linewidths": 0.35,
        "zorder": 3,
    }
    sizes = _event_size(events["mw"])
    ax.scatter(
        frame.wrap(events["lon"]), events["lat"], sizes, rasterized=len(events) > 100, **look
    )


def _draw_sources(ax: Axes, frame: Frame, sources: dict[int, Source]) -> None:
    labels, few = [], len(sources) <= _NUMBERED_SOURCES
    for number, source in sources.items():
        parts = frame.copies(source.outline)
        fault = source.kind == "fault"
        look: dict[str, Any] = {"linewidths": (1.3 if fault else 0.7) if few else 0.35}
        look |= {"linestyles": [(0, (3, 1))]} if fault else {}
        ax.add_collection(
            LineCollection(_lines(parts), colors=INK if fault else COLOURS[0], zorder=4, **look)
        )
        if parts:
            spot = max(parts, key=shapely.area).intersection(frame.box).representative_point()
            labels.append((spot.x, spot.y, str(number)))
            if source.kind == "point":
                ax.plot(spot.x, spot.y, "+", color=COLOURS[0], markersize=12 if few else 2)
    _label(ax, frame, labels if few else [], beside=False)


@styled()
def source_map(
    frame: Frame,
    sources: Sequence[Source],
    events: pd.DataFrame,
    sites: pd.DataFrame,
    named: pd.DataFrame,
    language: Language,
) -> Figure:
    """The sites and `events`, then the sources of each tectonic type with the events in them.

    `events` has lon, lat, mw and tectonic. Sources are numbered from 1 in their order.
    """
    types = sorted({source.tectonic for source in sources})
    figure, axes = _maps(frame, len(types) + 1, 2)
    axes[0].set_title(Text("Sites and main shocks", "地点と本震")[language])
    _draw_events(axes[0], frame, events)
    _draw_sites(axes[0], frame, sites, language)
    _draw_sites(axes[0], frame, named, language)
    _name_sites(axes[0], frame, named)
    for ax, tectonic in zip(axes[1:], types, strict=True):
        name = term(tectonic, language)
        ax.set_title(Text(f"{name.capitalize()} sources", f"{name}地震の震源")[language])
        _draw_events(ax, frame, events[events["tectonic"] == tectonic])
        _draw_sites(ax, frame, named, language)
        _draw_sources(ax, frame, {n: s for n, s in enumerate(sources, 1) if s.tectonic == tectonic})
    circle: dict[str, Any] = {
        "linestyle": "none",
        "marker": "o",
        "mfc": "none",
        "mew": 0.5,
        "color": COLOURS[1],
    }
    keys = [
        Line2D([], [], color=COLOURS[0], lw=0.7, label=Text("Area source", "震源域")[language]),
        Line2D([], [], color=INK, ls=(0, (3, 1)), label=Text("Fault", "断層")[language]),
        *(
            Line2D([], [], ms=math.sqrt(_event_size(m)), label=f"Mw {m}", **circle)
            for m in (6, 7, 8)
        ),
    ]
    legend(figure, 6, keys)
    return figure


def _levels(values: pd.Series) -> Floats:
    """Round levels, about evenly spaced in the logarithm, that span the values."""
    ladder = np.outer(10.0 ** np.arange(-6, 3), (1, 2, 3, 5, 7)).ravel()
    top = min(np.searchsorted(ladder, values.quantile(0.98), "right"), len(ladder) - 1)
    bottom = max(np.searchsorted(ladder, values.min(), "right") - 1, top - 10, 0)
    return ladder[min(bottom, top - 2) : top + 1]


@styled()
def hazard_map(
    frame: Frame,
    grid: pd.DataFrame,
    named: pd.DataFrame,
    label: str,
    language: Language,
    value: str = "sa_g",
    classes: Floats | None = None,
) -> Figure:
    """A map of `value` for each value of the column `panel`, hatched where `coverage` is short."""
    groups = list(grid.assign(lon=frame.wrap(grid["lon"])).groupby("panel", sort=False))
    figure, axes = _maps(frame, len(groups), 2)
    norm = BoundaryNorm(_levels(grid[value]) if classes is None else classes, 256, extend="both")
    for ax, (name, part) in zip(axes, groups, strict=True):
        ax.set_title(str(name))
        part = part.assign(coverage=part["coverage"].mask(part["status"] == NOT_COVERED, 0))
        sa, cover = (part.pivot(index="lat", columns="lon", values=v) for v in (value, "coverage"))
        cover = cover.fillna(1)  # A small island has only empty cells about it.
        mesh = ax.pcolormesh(sa.columns, sa.index, sa, cmap=_SHADES, norm=norm, rasterized=True)
        if min(cover.shape) > 1 and (cover < FULL_COVERAGE).any(axis=None):
            levels = [-1, FULL_COVERAGE]
            ax.contourf(cover.columns, cover.index, cover, levels, colors="none", hatches=["////"])
        _draw_sites(ax, frame, named, language)
        _name_sites(ax, frame, named)
    figure.colorbar(mesh, ax=axes, label=label, format="%g", shrink=0.8, ticks=norm.boundaries)
    edge = Text("At or beyond the edge of the source model", "震源モデルの縁辺・対象範囲外")[
        language
    ]
    blank = Text("No value", "値なし")[language]
    keys = [
        Patch(fc="white", ec="#777777", hatch="////", label=edge),
        Patch(fc="white", ec="#777777", label=blank),
    ]
    legend(figure, 3, keys)
    return figure


@styled()
def site_map(frame: Frame, sites: pd.DataFrame, columns: dict[str, str]) -> Figure:
    """A map for each of `columns` (name and label), darker where the value is lower."""
    figure, axes = _maps(frame, len(columns), 2, extra_in=0.5)
    size = float(np.clip(12_000 / len(sites), 2, 30))
    for ax, (column, label) in zip(axes, columns.items(), strict=True):
        # The lowest values are the critical ones, so they are drawn last.
        rows = sites.dropna(subset=column).sort_values(column, ascending=False)
        look: dict[str, Any] = {"cmap": "cividis", "linewidths": 0, "rasterized": True}
        low, high = rows[column].quantile([0, 0.95]) if len(rows) else (0, 1)
        dots = ax.scatter(
            frame.wrap(rows["lon"]), rows["lat"], size, rows[column], vmin=low, vmax=high, **look
        )
        figure.colorbar(dots, ax=ax, label=label, location="bottom", shrink=0.8, extend="max")
    return figure


@styled()
def zone_map(frame: Frame, sites: pd.DataFrame) -> Figure:
    """Each site with the mark of its `zone`, and its name where there is room."""
    tallest_in = _WHOLE_PAGE_IN if len(sites) > 12 else _TALLEST_IN
    figure, (ax,) = _maps(frame, 1, 1, 0.3, tallest_in)
    for index, (zone, rows) in enumerate(sites.groupby("zone")):
        look = {**series(index, marker=True), "linestyle": "none", "markersize": 5.5}
        ax.plot(frame.wrap(rows["lon"]), rows["lat"], label=str(zone), zorder=8, **look)
    _name_sites(ax, frame, sites, tallest_in)
    legend(figure, 3)
    return figure

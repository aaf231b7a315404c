"""Many point sources as one, so that they share a table."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, fields, replace
from functools import cache
from typing import Any

import numpy as np
import shapely

from taishin.core.arrays import Floats
from taishin.seismicity.discrete import Discrete, Variant
from taishin.seismicity.layouts import Layout, Points, Spread
from taishin.seismicity.magnitudes import Magnitudes
from taishin.seismicity.sources import AreaSource, Source

# Up to this many like points stay apart, each with its own exact table and its own rows.
FEW_POINTS = 50
_MOST_BINS = 200
# Nodes of depth lie this share of (depth + 10 km) apart, and this far at most.
_DEPTH_STEP, _DEPTH_STEP_KM = 0.12, 10.0
_OWN = (
    "id",
    "name",
    "name_ja",
    "basis",
    "geometry",
    "magnitudes",
    "depths_km",
    "catalog_depths_km",
)
_SHARED = [field.name for field in fields(AreaSource) if field.name not in _OWN]


@dataclass(frozen=True, eq=False)
class Grid:
    """Points in degrees with annual `rates` [point, bin], and perhaps a depth for each."""

    lon: Floats
    lat: Floats
    rates: Floats
    depth_km: Floats | None = None


@dataclass(frozen=True, kw_only=True)
class GridSource(AreaSource):
    """Point sources that differ only in position, rates and depth. `geometry` is their hull."""

    grid: Grid

    @classmethod
    def of(cls, grid: Grid, centres: Floats, **values: Any) -> "GridSource":
        """With the geometry, the magnitudes and any depths that follow from the grid."""
        lon = grid.lon[0] + (grid.lon - grid.lon[0] + 180) % 360 - 180
        hull = shapely.concave_hull(shapely.multipoints(np.column_stack([lon, grid.lat])), 0.1)
        values.setdefault("magnitudes", Discrete.of(centres, grid.rates.sum(axis=0)))
        if grid.depth_km is not None:
            values["depths_km"] = tuple(_depth_nodes(grid.depth_km).tolist())
            values["depth_weights"] = (1.0,) * len(values["depths_km"])
        return cls(grid=grid, geometry=hull, **values)

    @property
    def kind(self) -> str:
        """`grid`."""
        return "grid"

    def layout(self, magnitudes: Floats) -> Layout:
        """A group for each depth, if the points have their own, and each bin, if their b differ."""
        grid, totals = self.grid, self.grid.rates.sum(axis=0)
        by_bin = grid.rates / np.where(totals > 0, totals, 1)
        alike = by_bin[:, [totals.argmax()]]
        if np.allclose(by_bin[:, totals > 0], alike, rtol=1e-5, atol=0):
            by_bin = alike
        by_depth = np.ones((len(grid.lon), 1))
        if grid.depth_km is not None:
            hats = np.eye(len(self.depths_km))
            by_depth = np.column_stack([np.interp(grid.depth_km, self.depths_km, h) for h in hats])
        bins, depths = by_bin.shape[1], by_depth.shape[1]
        rectangles = [
            replace(r, group=r.bin % bins * depths + self.depths_km.index(r.depth_km) % depths)
            for r in self.rectangles(magnitudes)
        ]
        weights = (by_bin[:, :, None] * by_depth[:, None]).reshape(len(grid.lon), -1)
        return Spread(rectangles, Points(grid.lon, grid.lat, weights))


def gather_points(sources: Sequence[Source]) -> Sequence[Source]:
    """With each large family of like points as one grid, named `first..last`."""
    points = [s for s in sources if isinstance(s, AreaSource) and _is_plain_point(s)]
    grids: dict[int, Source | None] = {}
    for family in _families(points, _likeness):
        ragged = len({c for point in family for c in _unit_bins(point)[0]}) > _MOST_BINS
        for like in _families(family, lambda s: _unit_bins(s)[0]) if ragged else [family]:
            grids |= dict.fromkeys(map(id, like)) | {id(like[0]): _gathered(like)}
    kept = (grids.get(id(source), source) for source in sources)
    return [source for source in kept if source] if grids else sources


def binned_together(bins: Sequence[tuple[Any, Any]]) -> tuple[Floats, Floats]:
    """All the magnitudes of some pairs of magnitudes and rates, and rates [pair, magnitude]."""
    mags = np.concatenate([mags for mags, _ in bins]).round(6)
    centres, column = np.unique(mags, return_inverse=True)
    rates = np.zeros((len(bins), len(centres)))
    row = np.repeat(np.arange(len(bins)), [len(mags) for mags, _ in bins])
    np.add.at(rates, (row, column), np.concatenate([own for _, own in bins]))
    return centres, rates


def _is_plain_point(source: AreaSource) -> bool:
    """Whether nothing about it is drawn, or counted, apart from its neighbours."""
    m = source.magnitudes
    apart = (source.renewal, source.caveat, m.rate_sd, m.b_sd, m.m_max_sd, m.is_dependent)
    return source.kind == "point" and m.is_known and not any(apart)


def _variants(source: Source) -> tuple[Variant, ...]:
    return source.magnitudes.variants if isinstance(source.magnitudes, Discrete) else ()


def _likeness(source: AreaSource) -> object:
    depths = source.depths_km if len(source.depths_km) > 1 else ()
    paths = tuple(variant.path for variant in _variants(source))
    return (depths, paths, *(getattr(source, name) for name in _SHARED if name != "notes"))


def _families(
    points: list[AreaSource], key: Callable[[AreaSource], object]
) -> Iterator[list[AreaSource]]:
    families: dict[object, list[AreaSource]] = {}
    for point in points:
        families.setdefault(key(point), []).append(point)
    return (family for family in families.values() if len(family) > FEW_POINTS)


def _unit_bins(source: Source) -> tuple[tuple[float, ...], Sequence[float]]:
    """The bins' magnitudes, and their rates for a `rate` of 1."""
    m = source.magnitudes
    if isinstance(m, Discrete):
        return m.centres, m.shares
    return _law_bins(m.m_min, m.m_max, 1.0, m.b, m.shape, m.bin_width, m.shares)


@cache
def _law_bins(*law: Any) -> tuple[tuple[float, ...], Sequence[float]]:
    centres, rates = Magnitudes(*law).bins()
    return tuple(centres.tolist()), rates.tolist()


def _gathered(points: list[AreaSource]) -> GridSource:
    first = points[0]
    centres, rates = binned_together([_unit_bins(point) for point in points])
    rates *= np.array([[point.magnitudes.rate] for point in points], dtype=np.float64)
    variants = []
    for k, variant in enumerate(_variants(first)):
        on_path = binned_together([(_unit_bins(p)[0], _variants(p)[k].rates) for p in points])[1]
        variants.append(Variant(variant.path, tuple(on_path.sum(axis=0).tolist())))
    lon, lat = shapely.get_coordinates([point.geometry for point in points]).T
    depths = np.array([p.depths_km[0] for p in points]) if len(first.depths_km) == 1 else None
    values = {name: getattr(first, name) for name in (*_SHARED, "depths_km")}
    return GridSource.of(
        Grid(lon, lat, rates, depths),
        centres,
        id=f"{first.id}..{points[-1].id}",
        magnitudes=Discrete.of(centres, rates.sum(axis=0), variants=tuple(variants)),
        **values,
    )


def _depth_nodes(depths_km: Floats) -> Floats:
    """The depths themselves, or fewer nodes that span them."""
    given = np.unique(depths_km)
    fine = np.linspace(given[0], given[-1], 1000)
    count = np.log1p(fine / 10) / _DEPTH_STEP + fine / _DEPTH_STEP_KM
    steps = math.ceil(count[-1] - count[0])
    if len(given) <= max(steps + 1, 8):
        return given
    return np.interp(np.linspace(count[0], count[-1], steps + 1), count, fine)

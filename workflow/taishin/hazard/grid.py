"""The points of a hazard map, and how well the source model covers the ground about them."""

import math
from collections.abc import Sequence

import numpy as np
import shapely

from taishin.core.arrays import Floats
from taishin.core.errors import InputError
from taishin.core.units import EARTH_RADIUS_KM
from taishin.hazard.shares import Region
from taishin.seismicity.sources import Source

Bounds = tuple[float, float, float, float]

COVERAGE_KM = 100.0
_MARGIN_DEG = 1.5
_ROUND_SPACINGS_DEG = (0.1, 0.2, 0.25, 0.5, 1.0, 2.0, 2.5, 5.0)
_USUAL_POINTS = 2500
_MOST_POINTS = 1_000_000


def bounds_about(lon: Floats, lat: Floats) -> Bounds:
    """West, south, east and north of some sites with a margin, the short way round the earth."""
    rising = np.sort((lon + 180) % 360 - 180)
    gaps = np.diff(rising, append=rising[0] + 360)
    west = rising[(gaps.argmax() + 1) % len(rising)] - _MARGIN_DEG
    east = west + min(360 - gaps.max() + 2 * _MARGIN_DEG, 360)
    return west, max(lat.min() - _MARGIN_DEG, -90), east, min(lat.max() + _MARGIN_DEG, 90)


def grid_points(bounds: Bounds, spacing_deg: float | None = None) -> tuple[Floats, Floats]:
    """The multiples of the spacing within the bounds. Across the date line they run past 180°."""
    west, south, east, north = bounds
    east += 360 * (east < west)
    least = math.sqrt((east - west) * (north - south) / _USUAL_POINTS)
    step = spacing_deg or next((size for size in _ROUND_SPACINGS_DEG if size >= least), 10.0)
    columns, rows = (
        range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)
        for low, high in ((west, east), (south, north))
    )
    count = max(columns.stop - columns.start, 0) * max(rows.stop - rows.start, 0)
    if not 0 < count <= _MOST_POINTS:
        cause = f"a spacing of {step:g}° gives {count:,} points; a map takes 1 to {_MOST_POINTS:,}"
        raise InputError(cause, key="hazard.map.spacing_deg")
    lon, lat = np.meshgrid(
        np.round(np.array(columns) * step, 9), np.round(np.array(rows) * step, 9)
    )
    return lon.ravel(), lat.ravel()


def coverage(sources: Sequence[Source], lon: Floats, lat: Floats) -> Floats:
    """The share of the ground within `COVERAGE_KM` that is in an area or a grid; NaN if none is."""
    polygons = [s.outline for s in sources if s.kind in ("area", "grid") and s.outline.area]
    if not polygons:
        return np.full(len(lon), np.nan)
    region = Region(shapely.union_all(polygons))
    within_km2 = region.area_km2 * region.share_within(lon, lat, np.array([COVERAGE_KM]))[:, 0]
    cap_km2 = 2 * np.pi * EARTH_RADIUS_KM**2 * (1 - math.cos(COVERAGE_KM / EARTH_RADIUS_KM))
    return np.minimum(np.round(within_km2 / cap_km2, 6), 1)

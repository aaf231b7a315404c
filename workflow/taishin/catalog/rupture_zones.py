"""The rupture area of a great earthquake, as its first aftershocks outline it.

A catalogue gives neither the strike of a rupture nor which way it ran from the epicentre. Its
first aftershocks do, so the outline is drawn from them.
"""

import numpy as np
import shapely
from scipy.spatial import KDTree

from taishin.core.arrays import Bools, Floats, Ints
from taishin.core.sphere import local_frames, offsets_km, unit_vectors

# From here on a rupture is longer than the radius of Gardner and Knopoff's window.
GREAT_MW = 7.5

# All assumed. One least magnitude gives catalogues of any depth of detail a like outline.
_OUTLINE_DAYS = 7.0
_OUTLINE_MW = 5.0
_FEWEST_AFTERSHOCKS = 5
_MARGIN_KM = 30.0
_DEPTH_RANGE_KM = 70.0


def rupture_length_km(mw: Floats) -> Floats:
    """The length of a rupture on the plate interface, by Strasser et al. (2010)."""
    return 10 ** (-2.477 + 0.585 * mw)


def in_rupture_area(
    main: int, later: Ints, days: Floats, places: Floats, mw: Floats, link_km: float
) -> Bools:
    """Which of the `later` events lie in the rupture area of `main`.

    `places` is [event, lon/lat/depth]. An aftershock helps to outline the area if steps of at most
    `link_km` lead to it from the epicentre, so that one set off far away does not.
    """
    # Strasser et al. (2010), for the plate interface.
    length_km, area_km2 = rupture_length_km(mw[main]), 10 ** (-3.476 + 0.952 * mw[main])
    origin, points = local_frames(*places[main, :2]), unit_vectors(*places[later, :2].T)
    offsets = np.column_stack(offsets_km(origin, points))
    away_km = np.hypot(*offsets.T)
    # An unknown depth rules nothing out.
    near = (away_km <= length_km) & ~(abs(places[later, 2] - places[main, 2]) > _DEPTH_RANGE_KM)
    first = near & (days[later] - days[main] <= _OUTLINE_DAYS) & (mw[later] >= _OUTLINE_MW)
    outline = _linked(np.vstack([[0.0, 0.0], offsets[first]]), link_km)
    if len(outline) <= _FEWEST_AFTERSHOCKS:
        return near & (away_km <= np.sqrt(area_km2 / np.pi))
    area = shapely.multipoints(outline).convex_hull.buffer(_MARGIN_KM)
    return near & shapely.intersects_xy(area, *offsets.T)


def _linked(points: Floats, link_km: float) -> Floats:
    """The first point, and all that steps of at most `link_km` join to it."""
    joined = newest = np.arange(len(points)) == 0
    while newest.any():
        newest = ~joined & (KDTree(points[newest]).query(points)[0] <= link_km)
        joined = joined | newest
    return points[joined]

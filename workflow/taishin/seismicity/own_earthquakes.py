"""Whether a main shock may be the earthquake that a renewal source has been waiting for.

A catalogue cannot settle that, so these limits only decide when to ask. All are assumed.
"""

from dataclasses import replace

import numpy as np
import shapely

from taishin.catalog.rupture_zones import rupture_length_km
from taishin.core.arrays import Bools, Floats
from taishin.core.sphere import local_frames, offsets_km, unit_vectors
from taishin.seismicity.assignment import Events
from taishin.seismicity.sources import Source

# A source's last earthquake is often dated only to its year.
_SAME_EARTHQUAKE_YR = 1.0
_SMALLER_BY_MW = 0.25
# A giant earthquake takes the smaller patches of its interface with it, but no fault above them.
_LARGER_BY_MW = {"crustal": 1.0}
_DEEPEST_KM = {"crustal": 40.0, "interface": 80.0}
# A rupture may start outside the source and run into it.
_LEAST_REACH_KM, _REACH_IN_LENGTHS = 15.0, 0.25


def may_be_own(source: Source, events: Events) -> Bools:
    """Which of the main shocks fit the source in time, size and place."""
    if source.renewal is None:
        return np.zeros(len(events), bool)
    sizes = source.magnitudes
    fits = is_after_last(source, events.year)
    fits &= sizes.m_min - events.mw <= _SMALLER_BY_MW
    fits &= events.mw - sizes.m_max <= _LARGER_BY_MW.get(source.tectonic, np.inf)
    # An unknown depth rules nothing out.
    fits &= ~(events.depth_km > _DEEPEST_KM.get(source.tectonic, np.inf))
    reach_km = np.maximum(_LEAST_REACH_KM, _REACH_IN_LENGTHS * rupture_length_km(events.mw[fits]))
    fits[fits] = distances_km(source, events.lon[fits], events.lat[fits]) <= reach_km
    return fits


def is_after_last(source: Source, year: Floats | float) -> Bools:
    """Whether a time is too late to be the renewal source's last earthquake, or its aftermath."""
    assert source.renewal is not None
    return np.greater(year, source.renewal.last_event_yr + _SAME_EARTHQUAKE_YR)


def distances_km(source: Source, lon: Floats, lat: Floats) -> Floats:
    """From points to the ground above the source, on a plane that touches its middle."""
    outline = shapely.segmentize(source.outline, 0.5)
    frame = local_frames(*outline.centroid.coords[0][:2])

    def flat(points: Floats) -> Floats:
        return np.column_stack(offsets_km(frame, unit_vectors(*points.T)))

    points = shapely.points(flat(np.column_stack([lon, lat])))
    return shapely.distance(shapely.transform(outline, flat), points)


def with_clock_reset(source: Source, event_yr: float) -> Source:
    """The renewal source after an earthquake of its own, unless it has had a later one."""
    assert source.renewal is not None
    last_yr = max(event_yr, source.renewal.last_event_yr)
    return replace(source, renewal=replace(source.renewal, last_event_yr=last_yr))

"""Recognising one earthquake in two entries, by id or by time and place."""

import re
from collections import Counter
from dataclasses import dataclass

import numpy as np
import pandas as pd

from taishin.catalog.events import Events, Texts
from taishin.catalog.times import duration
from taishin.core.arrays import Bools, Floats, Ints
from taishin.core.errors import InputError
from taishin.core.units import EARTH_RADIUS_KM

# Of entries close enough in time to be compared. Two files of a million events give 2 million.
MAX_PAIRS = 20_000_000

# Row numbers, the ids that we make from times, names, and numbers that a spreadsheet has rounded
# say nothing about identity.
_WEAK_ID = re.compile(r"\d{0,5}|-?\d{8}t[\d.#]+|\D*|.*\s.*|[\d.,]+e\+\d+|\d{6,}0{6}")


@dataclass(frozen=True)
class Tolerance:
    """How far two entries for one earthquake may differ."""

    time_s: float = 30.0
    distance_km: float = 120.0
    magnitude: float = 1.5


# No revision moves an event further; beyond this, two agencies have happened on the same id.
_SAME_ID = Tolerance(86_400.0, 1000.0, np.inf)
# Further apart, two rows of a user's file are earthquakes of one sequence, and no revision.
_REVISED = Tolerance(300.0, 1000.0, np.inf)


def pair_events(first: Events, second: Events, tolerance: Tolerance) -> Ints:
    """For each entry of `second`, the row of `first` that is the same earthquake, or -1.

    Ids are tried first. Of the rest, the closest pairs are made first, and no entry is in two.
    """
    partners = pair_by_id(first, second)
    free = np.setdiff1d(np.flatnonzero(~np.isnat(first.time)), partners)
    free = free[np.argsort(first.time[free], kind="stable")]
    others = np.flatnonzero((partners < 0) & ~np.isnat(second.time))
    reach = duration(np.array(tolerance.time_s, float))
    starts = np.searchsorted(first.time[free], second.time[others] - reach, "left")
    counts = np.searchsorted(first.time[free], second.time[others] + reach, "right") - starts
    if counts.sum() > MAX_PAIRS:
        raise InputError(
            f"more than the limit of {MAX_PAIRS:,} pairs of events lie within "
            f"{tolerance.time_s:g} s of each other; do the catalogues lack times of day?"
        )
    within = np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - counts, counts)
    rows, others = free[np.repeat(starts, counts) + within], np.repeat(others, counts)
    gaps = _gaps(first, rows, second, others, tolerance)
    close = np.flatnonzero(~(gaps > 1).any(0) & ~np.isnan(gaps[1]))
    close = close[np.argsort(np.nansum(gaps[:, close] ** 2, 0), kind="stable")]
    taken: set[int] = set()
    for row, other in zip(rows[close].tolist(), others[close].tolist(), strict=True):
        if row not in taken and partners[other] < 0:
            taken.add(row)
            partners[other] = row
    return partners


def pair_by_id(first: Events, second: Events) -> Ints:
    """For each entry of `second`, the row of `first` with the same id in any case, or -1."""
    known = {key: row for row, key in enumerate(_unique_keys(first)) if key}
    partners = np.array([known.get(key, -1) for key in _unique_keys(second)], np.int64)
    others = np.flatnonzero(partners >= 0)
    apart = (_gaps(first, partners[others], second, others, _SAME_ID) > 1).any(0)
    partners[others[apart]] = -1
    return partners


def repeats(events: Events, updated: Texts, tolerance: Tolerance = _SAME_ID) -> Bools:
    """Which entries of one file repeat or precede another with their id, as in joined exports.

    The one last `updated` stands, or else the first. Entries must lie within `tolerance`, unless
    their times of update show one to be a revision of the other.
    """
    found = np.zeros(len(events), bool)
    shared = np.flatnonzero(pd.Series(events.event_id, dtype=object).duplicated(keep=False))
    frame = events[shared].frame().assign(updated=updated[shared], row=shared)
    frame = frame.sort_values("updated", ascending=False, kind="stable")
    # An entry that lacks a value displaces no other, but a deletion or another kind of event does.
    frame = frame[frame["reason"].isin(["", "deleted", "not_earthquake"])]
    rows = frame["row"].to_numpy()
    standing = frame.groupby("event_id")["row"].transform("first").to_numpy(np.int64)
    near, within_reach = (
        ~(_gaps(events, standing, events, rows, limit) > 1).any(0)
        for limit in (tolerance, _REVISED)
    )
    near |= within_reach & (updated[rows] != updated[standing])
    telling = np.array([bool(key) for key in _keys(events.event_id[rows])], bool)
    identical = frame.duplicated(["event_id", "time", "lon", "lat", "depth_km", "mag"]).to_numpy()
    found[rows] = identical | (near & telling & (rows != standing))
    return found


def _keys(ids: Texts) -> list[str]:
    return ["" if _WEAK_ID.fullmatch(key) else key for key in map(str.lower, ids)]


def _unique_keys(events: Events) -> list[str]:
    """An id that one file gives to several earthquakes is a label, and matches nothing."""
    keys = _keys(events.event_id)
    counts = Counter(key for key, usable in zip(keys, events.usable, strict=True) if usable)
    return [key if counts[key] < 2 else "" for key in keys]


def _gaps(first: Events, rows: Ints, second: Events, others: Ints, limit: Tolerance) -> Floats:
    """The differences in time, place and magnitude as shares of their limits; NaN if unknown."""
    lat, other_lat = np.radians(first.lat[rows]), np.radians(second.lat[others])
    across = np.sin(np.radians(first.lon[rows] - second.lon[others]) / 2) ** 2
    haversine = np.sin((lat - other_lat) / 2) ** 2 + np.cos(lat) * np.cos(other_lat) * across
    differences = [
        (first.time[rows] - second.time[others]) / np.timedelta64(1, "s"),
        2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(haversine, 1))),
        first.mag[rows] - second.mag[others],
    ]
    # The small addition keeps a limit of zero, and a difference just at its limit, working.
    limits = np.array([[limit.time_s], [limit.distance_km], [limit.magnitude]]) + 1e-9
    return np.abs(differences) / limits

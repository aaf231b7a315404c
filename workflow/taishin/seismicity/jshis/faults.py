"""The earthquakes of a download that have faults or regions of their own."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from taishin.core.arrays import Floats
from taishin.core.errors import InputError
from taishin.seismicity.discrete import Discrete, Pattern, Patterns
from taishin.seismicity.jshis.download import RAKES_DEG, Download
from taishin.seismicity.jshis.files import ANY, DIP, KM, MAG, PLACE, STRIKE, Rows
from taishin.seismicity.layouts import Rupture
from taishin.seismicity.occurrence import Renewal
from taishin.seismicity.sources import Source
from taishin.seismicity.surface_sources import ListedSource
from taishin.seismicity.surfaces import Surface

_PROCESSES = ("POI", "BPT", "COM", "BSI", "PSI", "SIM")
_SHARE, _YEARS = (0.0, 1.0), (0.1, 1e8)
_MAGNITUDE_STEP = 0.1
# The files write small probabilities as 0.
_ROUNDING = 1e-4


class Activity(NamedTuple):
    """Cycles a year, of which `share` end in this fault's own earthquake."""

    name: str
    rate: float
    renewal: Renewal | None = None
    share: float = 1.0


class _Shape(NamedTuple):
    code: str
    mw: float
    surfaces: list[Surface]
    depth_km: float | None


def fault_sources(download: Download) -> Iterator[Source]:
    """Those of the shape files of types 1 to 3, and the earthquakes that leave little trace."""
    activities = _activities(download)
    idle = set(activities)
    for match, rows in download.take(r"SHP_TYPE([123])_(([A-Z]+)_([A-Z0-9]+))(.*)"):
        layout, code, prefix, short, part = match.groups()
        if short.startswith("C"):  # Cells, whose own files hold their positions.
            download.unread.add(match[0])
            continue
        if layout == "3":
            names = [name for name in (short + part, short) if name in activities][:1]
            if names and part and names[0] == short:
                raise rows.error(f"{short} is split over several files, whose shares are not given")
            idle -= {*names}
            yield from (_region(download, rows, code, part, n, activities[n]) for n in names)
            if not names:
                download.remark("jshis_missing", short + part)
            continue
        shapes = list(_shapes(rows, layout == "2"))
        families = {shape.code: [shape] for shape in shapes if shape.code in activities}
        if others := [shape for shape in shapes if shape.code not in activities]:
            families |= {short: others} if short in activities and short not in families else {}
            for shape in others if families.get(short) is not others else ():
                download.remark("jshis_missing", shape.code)
        for name, family in families.items():
            idle.discard(name)
            codes = [f"{prefix}_{name}", code, *(f"{prefix}_{shape.code}" for shape in shapes)]
            yield _fault(download, rows, codes, name, family, activities[name])
    for name in sorted(idle):
        download.remark("jshis_missing", name)
    for rows in download.take_case(r"{}_LND_A98F_EQTHR"):
        yield from _faint(download, rows)


def region_ruptures(
    rows: Rows, domains: int, of_bins: Floats, rake_deg: float
) -> tuple[list[Surface], list[Rupture]]:
    """Equally likely rectangles in each domain. `of_bins` has the domain of each magnitude bin."""
    surfaces: list[Surface] = []
    ruptures, missing = [], set(of_bins.tolist())
    for _ in range(domains):
        ((domain, length_km, width_km, count),) = rows.block(
            1, (ANY, (0.1, 2000), (0.1, 2000), (1, 1e6))
        )
        bins = tuple(np.flatnonzero(of_bins == domain).tolist())
        missing.discard(domain)
        for *_, lon, lat, top_km, strike, dip in rows.block(int(count), (*PLACE, KM, STRIKE, DIP)):
            ruptures.append(Rupture((len(surfaces),), rake_deg, bins, 1 / count))
            surfaces.append(Surface.rectangle((lon, lat, top_km), length_km, width_km, strike, dip))
    if missing:
        raise rows.error(f"a magnitude names the domain {min(missing):g}, which has no faults")
    rows.finish()
    return surfaces, [rupture for rupture in ruptures if rupture.bins]


def _activities(download: Download) -> dict[str, Activity]:
    activities: dict[str, Activity] = {}
    for rows in download.take_case(r"ACT_{}_\w+"):
        for fields in rows:
            if len(fields) < 7 or fields[1] not in (*_PROCESSES, "XXX"):
                raise rows.error(f"needs a code, one of {', '.join(_PROCESSES)}, and five numbers")
            activity = _activity(download, rows, fields)
            if activities.setdefault(fields[0], activity) != activity:
                raise rows.error(f"{fields[0]} has another rate on an earlier line or file")
    return activities


def _activity(download: Download, rows: Rows, fields: list[str]) -> Activity:
    """Where a line's recurrence does not give its published chance in 50 years, that holds."""
    (code, process, years, since, alpha, _, in_50), name = fields[:7], ", ".join(fields[7:])
    if process == "XXX":  # The national model gives it no rate.
        return Activity(name, 0.0)
    chance = rows.number(in_50, (0, 1))
    published = Activity(name, -math.log1p(-min(chance, 1 - 1e-9)) / 50)
    standing_in = download.options.case == "average" and "_MAX_" in rows.path.name.upper()
    if process in ("PSI", "SIM") or (process == "COM" and not standing_in):
        download.remark("jshis_poisson", code)
        return published
    recurrence_yr = rows.number(years, _YEARS)
    if process == "POI":
        if math.isclose(chance, -math.expm1(-50 / recurrence_yr), rel_tol=0.1, abs_tol=_ROUNDING):
            return Activity(name, 1 / recurrence_yr)
    else:
        last_yr = rows.epoch_yr - rows.number(since, (0, 1e7))
        renewal = Renewal(recurrence_yr, rows.number(alpha, (0.05, 2)), last_yr, rows.epoch_yr)
        whole = renewal.probability(rows.epoch_yr, 50)
        if process != "COM" and chance <= 1.1 * whole + _ROUNDING:
            # A segment's published chance leaves out the cycles that break its neighbours too.
            share = chance / whole if 0 < chance < 0.99 * whole else 1.0
            if share < 1:
                download.remark("jshis_share_of_cycles", code)
            return Activity(name, 1 / recurrence_yr, renewal, share)
        if standing_in:  # Only the maximum case adds to the renewal.
            download.remark("jshis_renewal_part", code)
            return Activity(name, 1 / recurrence_yr, renewal)
    download.remark("jshis_published_chance", code)
    return published


def _rectangles(rows: Rows, count: str) -> list[Surface]:
    planes = rows.block(rows.count(count), (*PLACE, KM, (0.1, 2000), (0.1, 2000), STRIKE, DIP))
    return [Surface.rectangle(plane[3:6], *plane[6:]) for plane in planes]


def _shapes(rows: Rows, clouds: bool) -> Iterator[_Shape]:
    """Each entry of a file of rectangles or of points, with its magnitude as written."""
    for _ in range(rows.count(rows.fields(2)[1])):
        code, mag, *more = rows.fields(4 if clouds else 3)
        magnitude = rows.number(mag, MAG)
        if clouds:
            depth_km = rows.number(more[0], KM)
            points = rows.block(rows.count(more[1]), (*PLACE, KM))[:, 3:]
            yield _Shape(code, magnitude, [Surface.cloud(points)], depth_km)
        else:
            yield _Shape(code, magnitude, _rectangles(rows, more[0]), None)
    rows.finish()


def _with_activity(
    name: str, activity: Activity, centres: Sequence[float], patterns: Sequence[Pattern]
) -> dict[str, Any]:
    own = [Pattern(weight * activity.share, bins) for weight, bins in patterns]
    magnitudes = Patterns.of_cycles(centres, own, activity.rate)
    return {
        "id": name,
        "name": activity.name,
        "magnitudes": magnitudes,
        "renewal": activity.renewal,
    }


def _fault(
    download: Download,
    rows: Rows,
    codes: list[str],
    name: str,
    shapes: list[_Shape],
    activity: Activity,
) -> Source:
    kind, common = download.kind(rows, codes)
    patterns = _patterns(download, name, [shape.code for shape in shapes])
    surfaces: list[Surface] = []
    ruptures = []
    for index, shape in enumerate(shapes):
        own = tuple(range(len(surfaces), len(surfaces) + len(shape.surfaces)))
        place = (
            None if shape.depth_km is None else np.r_[shape.surfaces[0].centre[:3], shape.depth_km]
        )
        ruptures.append(Rupture(own, RAKES_DEG[kind.tectonic], (index,), hypocentre=place))
        surfaces += shape.surfaces
    common |= _with_activity(
        name, activity, kind.mw([shape.mw for shape in shapes]).tolist(), patterns
    )
    return ListedSource(**common, surfaces=surfaces, ruptures=ruptures)


def _patterns(download: Download, name: str, codes: list[str]) -> list[Pattern]:
    """From such as `0.4: ANN10; 0.6: ANN60 & ANN70`, or else one for each geometry alike."""
    if name not in download.options.patterns:
        if len(codes) > 1:
            download.remark("jshis_equal_patterns", name)
        return [Pattern(1 / len(codes), (index,)) for index in range(len(codes))]
    try:
        entries = [
            entry.split(":") for entry in download.options.patterns[name].strip("; ").split(";")
        ]
        patterns = [
            Pattern(float(weight), tuple(codes.index(code.strip()) for code in events.split("&")))
            for weight, events in entries
        ]
        total = sum(pattern.weight for pattern in patterns)
        if abs(total - 1) <= 1e-3 and all(w > 0 and len({*b}) == len(b) for w, b in patterns):
            return [Pattern(weight / total, bins) for weight, bins in patterns]
    except ValueError:
        pass
    cause = f"needs weights that add up to 1, as in '1: {codes[0]}', of {', '.join(codes)}"
    raise InputError(cause, key=f"jshis.patterns.{name}")


def _region(
    download: Download, rows: Rows, code: str, part: str, name: str, activity: Activity
) -> Source:
    kind, common = download.kind(rows, [code], part)
    domains, count, successive = map(rows.count, rows.fields(4)[1:4])
    _, mags, shares, of_bins = rows.block(count, (ANY, MAG, _SHARE, ANY)).T
    if abs(shares.sum() - 1) > 0.01:
        raise rows.error(f"the magnitudes' probabilities add up to {shares.sum():g}, not 1")
    if successive > 1:
        download.remark("jshis_successive", name)
    patterns = [
        Pattern(p / shares.sum(), tuple(range(k, count * successive, count)))
        for k, p in enumerate(shares)
    ]
    surfaces, ruptures = region_ruptures(
        rows, domains, np.tile(of_bins, successive), RAKES_DEG[kind.tectonic]
    )
    common |= _with_activity(name, activity, np.tile(kind.mw(mags), successive).tolist(), patterns)
    return ListedSource(**common, surfaces=surfaces, ruptures=ruptures)


def _faint(download: Download, rows: Rows) -> Iterator[Source]:
    """A major fault's smaller earthquakes, which break all of it and follow Gutenberg-Richter."""
    code, count = rows.fields(2)[:2]
    kind, common = download.kind(rows, [code])
    for left in range(rows.count(count), 0, -1):
        if rows.ended:
            download.remark("jshis_missing", f"{left} of the {count} entries of {rows.path.name}")
            break
        name, years, low, high, b, planes, *words = rows.fields(6)
        first, last = (rows.number(mag, MAG) for mag in (low, high))
        steps = np.arange(round((abs(last) - abs(first)) / _MAGNITUDE_STEP) + 1) * _MAGNITUDE_STEP
        if not len(steps):
            raise rows.error(f"the greatest magnitude, {high}, is below the least")
        shares = 10 ** (-rows.number(b, (0, 3)) * steps)
        centres = kind.mw(first + np.copysign(steps, first))
        magnitudes = Discrete.of(centres, shares / shares.sum() / rows.number(years, _YEARS))
        surfaces = _rectangles(rows, planes)
        rupture = Rupture(tuple(range(len(surfaces))), RAKES_DEG[kind.tectonic])
        source = ListedSource(
            id=f"{name}_EQTHR",
            magnitudes=magnitudes,
            surfaces=surfaces,
            ruptures=[rupture],
            **common,
        )
        yield replace(source, name=", ".join(words))
    rows.finish()

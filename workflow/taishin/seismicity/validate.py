"""From a source's properties to a source, refusing what is incomplete or contradictory."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, get_args

import numpy as np
import shapely

from taishin.core.arrays import Floats
from taishin.core.sphere import SPHERE
from taishin.seismicity.layouts import Rupture
from taishin.seismicity.magnitudes import FLAT_WIDTH, SAMPLE_CUT, Magnitudes, Shape
from taishin.seismicity.occurrence import Renewal
from taishin.seismicity.pattern_text import read_patterns, read_planes
from taishin.seismicity.properties import FREE_TEXT, Properties
from taishin.seismicity.scaling import DEFAULT_RELATION, RELATIONS, Scaling
from taishin.seismicity.sources import (
    AreaSource,
    FaultSource,
    History,
    Plane,
    Source,
    Tectonic,
    dip_azimuth_deg,
    fault_surface,
)
from taishin.seismicity.surface_sources import ListedSource

RIGIDITY_GPA = 30.0
# Assumed. Crust reaches past the 33 and 35 km that catalogues give when the depth is unknown.
CATALOG_DEPTHS_KM = {"crustal": (0.0, 40.0), "interface": (0.0, 70.0), "slab": (40.0, 300.0)}
_DEPTH_MARGIN_KM = 10.0
_HISTORY = ("history_count", "history_mag", "history_from_yr", "history_to_yr")


def make_source(given: Properties, geometry: shapely.Geometry) -> Source:
    """A line is a fault, a polygon an area source, and a point a point source."""
    tectonic: Tectonic = given.choice("tectonic", get_args(Tectonic))
    common: dict[str, Any] = {
        "id": given.text("id"),
        "tectonic": tectonic,
        "models": given.named_weights("models"),
        "evidence": given.choice("evidence", ("published", "assumed", "unconfirmed"), ""),
        "covers": _covered_ground(given, geometry),
        **{name: given.text(name) for name in FREE_TEXT},
    }
    if tectonic == "crustal" and "plate" in given:
        raise given.error("plate", "is for interface and slab sources; leave it empty")
    common["plate"] = given.choice("plate", ("pacific", "philippine"), "")
    source: Source
    if "planes" in given or "patterns" in given:
        source = _with_rate(given, _patterned(given, geometry, common))
        given.refuse_unused("a fault with patterns")
        return source
    common["magnitudes"] = _magnitudes(given)
    common["scaling"] = Scaling(
        given.choice("scaling", list(RELATIONS), DEFAULT_RELATION[tectonic]),
        given.optional("aspect_ratio", Scaling.aspect_ratio),
    )
    if isinstance(geometry, shapely.MultiLineString):
        geometry = shapely.line_merge(geometry, directed=True)
    if isinstance(geometry, shapely.MultiPoint) and len(geometry.geoms) == 1:
        geometry = geometry.geoms[0]
    if isinstance(geometry, shapely.LineString):
        source = _fault(given, geometry, common)
    elif isinstance(geometry, shapely.Polygon | shapely.MultiPolygon | shapely.Point):
        source = _area(given, geometry, common)
    else:
        cause = f"is a {geometry.geom_type}, not a polygon, one unbroken line or one point"
        raise given.error("geometry", cause)
    source = _with_rate(given, source)
    given.refuse_unused(f"this {source.kind} source with {source.magnitudes.shape} magnitudes")
    return source


def _covered_ground(given: Properties, geometry: shapely.Geometry) -> shapely.Geometry | None:
    text = given.text("covers")
    if text.lower() in ("", "no", "false", "0"):
        return None
    own = text.lower() in ("yes", "true", "1")
    ground = geometry if own else shapely.from_wkt(text, on_invalid="ignore")
    if not isinstance(ground, shapely.Polygon | shapely.MultiPolygon) or not ground.area:
        raise given.error("covers", "must be no, yes on a polygon, or a polygon in WKT")
    if not ground.is_valid:
        raise given.error("covers", f"is not a valid polygon: {shapely.is_valid_reason(ground)}")
    west, south, east, north = ground.bounds
    if max(-south, north) > 90 or max(-west, east) > 360:
        raise given.error("covers", "must be in degrees, with longitude before latitude")
    return ground


def _magnitudes(given: Properties) -> Magnitudes:
    m_min, m_max = given.number("m_min"), given.number("m_max")
    usual: Shape = "characteristic" if m_min == m_max else "exponential"
    shape = given.choice("mfd", get_args(Shape), "incremental" if "bin_rates" in given else usual)
    magnitudes = Magnitudes(m_min, m_max, shape=shape)
    if m_max < m_min or (m_max == m_min and shape != "characteristic"):
        raise given.error("m_max", f"{m_max:g} must be above m_min, {m_min:g}")
    if shape == "incremental":
        rates = given.numbers("bin_rates")
        if not (total := math.fsum(rates)):
            raise given.error("bin_rates", "are all zero")
        return replace(magnitudes, rate=total, shares=tuple(rate / total for rate in rates))
    least_range = FLAT_WIDTH if shape == "youngs_coppersmith" else 0.0
    if m_max - m_min < least_range - 1e-9:
        raise given.error("m_max", f"must be at least {FLAT_WIDTH} above m_min for this mfd")
    m_max_sd = given.optional("m_max_sd", 0.0)
    if m_max_sd and m_max - SAMPLE_CUT * m_max_sd <= m_min:
        raise given.error(
            "m_max_sd", f"is so large that m_max less {SAMPLE_CUT:g} SD is below m_min"
        )
    bin_width = given.optional("bin_width", Magnitudes.bin_width)
    magnitudes = replace(magnitudes, m_max_sd=m_max_sd, bin_width=bin_width)
    if magnitudes.has_b and "b" in given:
        return replace(magnitudes, b=given.number("b"), b_sd=given.optional("b_sd", 0.0))
    return magnitudes


def _area(given: Properties, geometry: shapely.Geometry, common: dict[str, Any]) -> AreaSource:
    depths = given.numbers("depth_km")
    weights = (1 / len(depths),) * len(depths)
    if "depth_weights" in given:
        weights = given.weights("depth_weights", given.numbers("depth_weights"))
        if len(weights) != len(depths):
            raise given.error(
                "depth_weights", f"has {len(weights)} values for {len(depths)} depths"
            )
    top, bottom = _layer(given, "top_km", "bottom_km", (0.0, math.inf))
    if min(depths) < top or max(depths) > bottom:
        raise given.error("depth_km", f"must lie from top_km, {top:g}, to bottom_km, {bottom:g}")
    usual = catalog_depths_km(common["tectonic"], depths)
    plane = Plane(
        given.optional("rake_deg", Plane.rake_deg),
        given.optional("dip_deg", Plane.dip_deg),
        given.optional("strike_deg", None),
    )
    return AreaSource(
        **common,
        geometry=geometry,
        depths_km=depths,
        depth_weights=weights,
        planes=(plane,),
        rupture=given.choice("rupture", ("point", "finite"), "point"),
        top_km=top,
        bottom_km=bottom,
        catalog_depths_km=_layer(given, "catalog_top_km", "catalog_bottom_km", usual),
    )


def catalog_depths_km(tectonic: str, depths_km: Sequence[float]) -> tuple[float, float]:
    """The depths of the events that a source claims, unless it says otherwise."""
    shallow, deep = CATALOG_DEPTHS_KM[tectonic]
    return (
        max(0.0, min(shallow, min(depths_km) - _DEPTH_MARGIN_KM)),
        max(deep, max(depths_km) + _DEPTH_MARGIN_KM),
    )


def turns_back(trace: Floats) -> bool:
    """Whether any segment of longitudes and latitudes [vertex, 2] runs against the mean strike."""
    headings = SPHERE.inv(*trace[:-1].T, *trace[1:].T)[0]
    return bool((np.sin(np.radians(dip_azimuth_deg(trace) - headings)) <= 0).any())


def _trace(given: Properties, trace: shapely.LineString) -> shapely.LineString:
    trace = shapely.remove_repeated_points(trace)
    if turns_back(shapely.get_coordinates(trace)):
        raise given.error("geometry", "the fault's trace turns back on itself")
    return trace


def _patterned(given: Properties, lines: shapely.Geometry, common: dict[str, Any]) -> ListedSource:
    figures, traces = read_planes(given), shapely.get_parts(lines)
    if not all(isinstance(trace, shapely.LineString) and trace.length for trace in traces):
        raise given.error("geometry", "must be one line for each of the planes")
    if len(traces) != len(figures):
        raise given.error("planes", f"lists {len(figures)} planes for {len(traces)} lines")
    for name in ("slip_mm_yr", "bin_rates"):
        if name in given:
            raise given.error(name, "cannot set the rate of patterns; give recurrence_yr")
    (patterns, broken), rake = read_patterns(given, list(figures)), given.optional("rake_deg", 0.0)
    surfaces = [
        fault_surface(shapely.get_coordinates(_trace(given, trace)), **figures[name])
        for name, trace in zip(figures, traces, strict=True)
    ]
    ruptures = [Rupture(planes, rake, (index,)) for index, planes in enumerate(broken)]
    return ListedSource(**common, magnitudes=patterns, surfaces=surfaces, ruptures=ruptures)


def _fault(given: Properties, trace: shapely.LineString, common: dict[str, Any]) -> FaultSource:
    trace = _trace(given, trace)
    top, bottom = _layer(given, "top_km", "bottom_km", (0.0, given.number("bottom_km")))
    return FaultSource(
        **common,
        trace=trace,
        top_km=top,
        bottom_km=bottom,
        dip_deg=given.optional("dip_deg", FaultSource.dip_deg),
        rake_deg=given.optional("rake_deg", FaultSource.rake_deg),
        rupture=given.choice("rupture", ("whole", "floating"), "floating"),
    )


def _layer(
    given: Properties, upper: str, lower: str, usual: tuple[float, float]
) -> tuple[float, float]:
    top, bottom = given.optional(upper, usual[0]), given.optional(lower, usual[1])
    if bottom <= top:
        raise given.error(lower, f"{bottom:g} must be deeper than {upper}, {top:g}")
    return top, bottom


def _with_rate(given: Properties, source: Source) -> Source:
    """The rate comes from one property, or else from the catalogue."""
    ways = [name for name in ("rate", "recurrence_yr", "slip_mm_yr", "bin_rates") if name in given]
    if len(ways) > 1:
        raise given.error(ways[1], f"and {ways[0]} both set the rate; give one")
    if ways and given.choice("smoothing", ("fitted", "none"), "none") == "fitted":
        raise given.error("smoothing", f"needs a polygon whose rate is fitted, without {ways[0]}")
    magnitudes = source.magnitudes
    can_fit = source.kind == "area" and magnitudes.shape == "exponential"
    why = "only a polygon with exponential magnitudes is fitted to the catalogue"
    if not can_fit and magnitudes.has_b and magnitudes.b is None:
        raise given.error("b", f"is missing, and {why}")
    if not ways:
        if isinstance(source, AreaSource) and can_fit:
            smoothing = given.choice("smoothing", ("fitted", "none"), "none") == "fitted"
            return replace(source, history=_history(given, magnitudes), smoothing=smoothing)
        raise given.error("rate", f"is missing, as are recurrence_yr and slip_mm_yr, and {why}")
    if "rate" in given:
        magnitudes = replace(magnitudes, rate=given.number("rate"))
    elif "recurrence_yr" in given:
        magnitudes = replace(magnitudes, rate=1 / given.number("recurrence_yr"))
    elif "slip_mm_yr" in given:
        if not isinstance(source, FaultSource):
            raise given.error("slip_mm_yr", "needs a fault, whose geometry is a line")
        rigidity_pa = 1e9 * given.optional("rigidity_gpa", RIGIDITY_GPA)
        area_m2 = 1e6 * source.length_km * source.width_km
        magnitudes = magnitudes.balanced(rigidity_pa * area_m2 * 1e-3 * given.number("slip_mm_yr"))
    magnitudes = replace(magnitudes, rate_sd=given.optional("rate_sd", 0.0))
    return replace(source, magnitudes=magnitudes, renewal=_renewal(given, magnitudes))


def _renewal(given: Properties, magnitudes: Magnitudes) -> Renewal | None:
    if "aperiodicity" not in given and "last_event_yr" not in given:
        return None
    if magnitudes.rate is None or not magnitudes.is_known or magnitudes.rate > 1:
        cause = "a renewal source needs a known b and a mean interval of a year or more"
        raise given.error("aperiodicity", cause)
    return Renewal(1 / magnitudes.rate, given.number("aperiodicity"), given.number("last_event_yr"))


def _history(given: Properties, magnitudes: Magnitudes) -> History | None:
    if not any(name in given for name in _HISTORY):
        return None
    count, mag, from_yr, to_yr = map(given.number, _HISTORY)
    if not count.is_integer():
        raise given.error("history_count", f"{count:g} is not a whole number")
    if not magnitudes.m_min <= mag < magnitudes.m_max:
        raise given.error("history_mag", "must be at least m_min, and below m_max")
    if to_yr <= from_yr:
        raise given.error("history_to_yr", "must be later than history_from_yr")
    return History(int(count), mag, from_yr, to_yr)

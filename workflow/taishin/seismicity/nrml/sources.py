"""One NRML element as a source."""

import re
from collections.abc import Mapping, Sequence
from itertools import islice
from typing import Any

import numpy as np
import shapely

from taishin.core.arrays import Floats
from taishin.seismicity.discrete import Counts, Pattern
from taishin.seismicity.grids import Grid, GridSource, binned_together
from taishin.seismicity.layouts import Hypocentre, Rupture
from taishin.seismicity.nrml import geometry
from taishin.seismicity.nrml.magnitudes import Binning
from taishin.seismicity.nrml.node import LAWS, Node
from taishin.seismicity.scaling import Scaling
from taishin.seismicity.sources import AreaSource, FaultSource, Plane, Source
from taishin.seismicity.surface_sources import FloatingSource, ListedSource
from taishin.seismicity.surfaces import Surface, cartesian_km, vertices
from taishin.seismicity.validate import catalog_depths_km, turns_back

_Values = dict[str, Any]

_RELATIONS = {
    "WC1994": "wells_coppersmith1994",
    "PeerMSR": "peer",
    "StrasserInterface": "strasser2010_interface",
    "StrasserIntraslab": "strasser2010_slab",
    "Leonard2014_Interplate": "leonard2014",
    "Leonard2014_SCR": "leonard2014_stable",
    "AllenHayesInterfaceLinear": "allen_hayes2017_linear",
    "AllenHayesInterfaceBilinear": "allen_hayes2017_bilinear",
}
# Its area is 10^(M − C) km².
_C_SCALING = re.compile(r"CScalingMSR\.C\s*=\s*(\d\.?\d*)")
_POINT, _TINY = "PointMSR", 1e-9
_OWN = frozenset(["pos", "posList", "occurRates", "magnitudes", *LAWS])
_SHARE, _ASPECT = (0.0, 1.0), (0.01, 1000.0)


def with_magnitudes(
    node: Node, binning: Binning, common: _Values, seen: dict[object, _Values]
) -> Source:
    """A source that has a magnitude distribution. `common` has what every source has."""
    if node.tag in ("areaSource", "pointSource", "multiPointSource"):
        return _spread(node, binning, common, seen)
    holder = node.one("surface") if node.tag == "characteristicFaultSource" else node
    binning.area_km2 = lambda: sum(surface.area_km2 for surface in geometry.surfaces(holder))
    common = common | {"magnitudes": binning.magnitudes(node)}
    rake_deg = node.one("rake").number(like="rake_deg")
    if holder is not node:
        surfaces = geometry.surfaces(holder)
        rupture = Rupture(tuple(range(len(surfaces))), rake_deg, hypocentre=_middle(surfaces))
        return ListedSource(**common, surfaces=surfaces, ruptures=[rupture])
    common |= {"scaling": _scaling(node), "rake_deg": rake_deg}
    hypocentres = _hypocentres(node)
    if node.all("simpleFaultGeometry") and not hypocentres:
        trace, top, bottom, dip = geometry.simple_fault(node.one("simpleFaultGeometry"))
        if not turns_back(trace):
            line = shapely.LineString(trace)
            return FaultSource(**common, trace=line, top_km=top, bottom_km=bottom, dip_deg=dip)
    surfaces = geometry.surfaces(node)
    if len(surfaces) > 1:
        raise node.error(node.tag, "has more than one surface")
    return FloatingSource(**common, surfaces=surfaces, hypocentres=hypocentres or [Hypocentre()])


def with_counts(
    node: Node, span_yr: float, sections: Mapping[str, Surface], exclusive: bool, common: _Values
) -> Source:
    """A source whose ruptures are listed with their chances, and may be mutually `exclusive`."""
    events = [child for child in node.children() if child.tag.endswith("Rupture")]
    if not events:
        raise node.error(node.tag, "lists no rupture; those kept in an HDF5 file are not supported")
    places: dict[Surface, int] = {}
    ruptures, counts = [], []
    for index, event in enumerate(events):
        if node.tag == "multiFaultSource":
            own = _sections(event.one("sectionIndexes"), sections)
            hypocentre = _middle(own)
        else:
            own, hypocentre = (
                geometry.surfaces(event),
                vertices(event.one("hypocenter").places(3, 1)[0]),
            )
        broken = tuple(places.setdefault(surface, len(places)) for surface in own)
        ruptures.append(
            Rupture(broken, event.one("rake").number(like="rake_deg"), (index,), 1, hypocentre)
        )
        counts.append(event.weights("probs_occur", event.numbers("probs_occur")))
    patterns = [Pattern(1, tuple(range(len(events))))]
    if exclusive:
        weights = node.weights("rup_weights", node.numbers("rup_weights"))
        if len(weights) != len(events):
            raise node.error("rup_weights", f"has {len(weights)} values for {len(events)} ruptures")
        patterns = [Pattern(weight, (index,)) for index, weight in enumerate(weights)]
    elif node.text("rup_weights"):
        raise node.error("rup_weights", 'has no effect unless its group has rup_interdep="mutex"')
    mags = [event.one("magnitude").number(like="m_max") for event in events]
    means = [float(np.arange(len(own)) @ own) for own in counts]
    magnitudes = Counts.in_span(mags, counts, means, patterns, span_yr)
    return ListedSource(**common, magnitudes=magnitudes, surfaces=list(places), ruptures=ruptures)


def _sections(node: Node, sections: Mapping[str, Surface]) -> list[Surface]:
    names = node.text("indexes").replace(",", " ").split()
    for name in names or ["(none)"]:
        if name not in sections:
            cause = f"there is no section {name}; give a logic tree that names its <geometryModel>"
            raise node.error("sectionIndexes", cause)
    return [sections[name] for name in names]


def _middle(surfaces: Sequence[Surface]) -> Floats:
    """As in OpenQuake: the centre of the surface nearest to the ground amid their bounds."""
    if len(surfaces) == 1:
        return surfaces[0].centre
    bounds = np.reshape([surface.outline.bounds for surface in surfaces], (-1, 2))
    bounds[:, 0] = bounds[0, 0] + (bounds[:, 0] - bounds[0, 0] + 180) % 360 - 180
    ground = cartesian_km(vertices([*(bounds.min(axis=0) + bounds.max(axis=0)) / 2, 0]))
    squares = [np.square(surface.points_km - ground).sum(axis=1).min() for surface in surfaces]
    return surfaces[int(np.argmin(squares))].centre


def _scaling(node: Node) -> Scaling:
    name, ratio = node.one("magScaleRel").text(), node.one("ruptAspectRatio", "aspectRatioFunction")
    shape: _Values
    if ratio.tag == "ruptAspectRatio":
        shape = {"aspect_ratio": ratio.number(like=_ASPECT)}
    else:
        points = ratio.all("mag_point")
        if ratio.one("type").text() != "linear_piecewise" or len(points) < 2:
            raise node.error(ratio.tag, "must be linear_piecewise, with at least two points")
        pairs = (
            (point.number("mag", "m_max"), point.number("aratio", _ASPECT)) for point in points
        )
        shape = {"aspect_ratios": tuple(sorted(pairs))}
    if name in _RELATIONS:
        return Scaling(_RELATIONS[name], **shape)
    if constant := _C_SCALING.fullmatch(name):
        return Scaling("peer", area_factor=10 ** (4 - float(constant[1])), **shape)
    if name == _POINT:
        return Scaling("peer", area_factor=_TINY, **shape)
    known = ", ".join([*_RELATIONS, "CScalingMSR", _POINT])
    raise node.error("magScaleRel", f"{name!r} is not supported; those read are {known}")


def _depths(node: Node) -> list[tuple[float, float, float | None]]:
    """Each depth's weight, the depth, and any share of a rupture's width that lies above it."""
    depths = node.all("hypoDepth")
    weights = node.weights("hypoDepthDist", [depth.number("probability") for depth in depths])
    top, bottom = geometry.layer(node)
    return [
        (
            weight,
            depth.number("depth", (max(top, 0), bottom)),
            depth.number("fixedDipFrac", _SHARE) if depth.text("fixedDipFrac") else None,
        )
        for weight, depth in zip(weights, depths, strict=True)
    ]


def _hypocentres(node: Node) -> list[Hypocentre]:
    listed = node.all("hypo")
    if node.all("hypoDepthDist"):
        if listed:
            raise node.error("hypoList", "cannot go with hypoDepthDist")
        return [Hypocentre(weight, 0.5, down, depth) for weight, depth, down in _depths(node)]
    weights = node.weights("hypoList", [h.number("weight") for h in listed]) if listed else ()
    return [
        Hypocentre(weight, place.number("alongStrike", _SHARE), place.number("downDip", _SHARE))
        for weight, place in zip(weights, listed, strict=True)
    ]


def _plane(node: Node, weight: float) -> Plane:
    rake, dip, strike = (node.number(name, f"{name}_deg") for name in ("rake", "dip", "strike"))
    return Plane(rake, dip, strike, weight)


def _ruptures(node: Node, tectonic: str) -> _Values:
    """All about an area's or a point's ruptures but their place and their magnitudes."""
    planes = node.all("nodalPlane")
    weights = node.weights("nodalPlaneDist", [plane.number("probability") for plane in planes])
    depth_weights, depths, fractions = zip(*_depths(node), strict=True)
    scaling, (top, bottom) = _scaling(node), geometry.layer(node)
    return {
        "scaling": scaling,
        "rupture": "point" if scaling.area_factor == _TINY else "finite",
        "top_km": top,
        "bottom_km": bottom,
        "depths_km": depths,
        "depth_weights": depth_weights,
        "dip_fractions": tuple(0.5 if share is None else share for share in fractions),
        "catalog_depths_km": catalog_depths_km(tectonic, depths),
        "planes": tuple(map(_plane, planes, weights)),
    }


def _spread(
    node: Node, binning: Binning, common: _Values, seen: dict[object, _Values]
) -> AreaSource:
    """The thousands of points of a grid mostly repeat what has been `seen`."""
    parts = (part for part in islice(node.element.iter(), 1, None) if part.tag not in _OWN)
    key = (common["tectonic"], *((part.tag, part.text, *part.items()) for part in parts))
    if key not in seen:
        seen[key] = _ruptures(node, common["tectonic"])
    values = common | seen[key]
    if node.tag == "multiPointSource":
        lon, lat = node.one("multiPointGeometry").places(2, 1).T
        centres, rates = binned_together(binning.of_points(node.one("multiMFD"), len(lon)))
        return GridSource.of(Grid(lon, lat, rates), centres, **values)
    if node.tag == "areaSource":
        shape = geometry.polygon(node.one("areaGeometry"))
    else:
        (place, *more) = node.one("Point").places(2, 1)
        if more:
            raise node.error("Point", "has more than one position")
        shape = shapely.Point(place)
    return AreaSource(**values, geometry=shape, magnitudes=binning.magnitudes(node))

"""NRML's shapes. Their edges are great circles."""

from itertools import pairwise

import numpy as np
import shapely

from taishin.core.arrays import Floats
from taishin.core.sphere import SPHERE
from taishin.seismicity.nrml.node import SURFACES, Node
from taishin.seismicity.sources import down_dip, fault_surface
from taishin.seismicity.surfaces import Surface

# Our polygons' edges are straight in degrees. Pieces this long stay within 20 m of a great circle.
_PIECE_KM = 20.0


def polygon(node: Node) -> shapely.Polygon:
    """That of an `areaGeometry`."""
    shape = shapely.Polygon(_ring(node.one("exterior")), [*map(_ring, node.all("interior"))])
    if not shape.is_valid or not shape.area:
        raise node.error("Polygon", f"is not a valid shape: {shapely.is_valid_reason(shape)}")
    return shape


def layer(node: Node) -> tuple[float, float]:
    """The upper and the lower seismogenic depth."""
    top, bottom = (
        node.one(f"{side}SeismoDepth").number(like=(-10, 800)) for side in ("upper", "lower")
    )
    if bottom <= top:
        raise node.error("lowerSeismoDepth", f"{bottom:g} must be deeper than the upper, {top:g}")
    return top, bottom


def simple_fault(node: Node) -> tuple[Floats, float, float, float]:
    """The upper edge's longitudes and latitudes, both depths, and the dip."""
    (top_km, bottom_km), dip_deg = layer(node), node.one("dip").number(like="dip_deg")
    trace = _unwrapped(node.one("LineString").places(2, 2))
    trace = trace[np.r_[True, np.diff(trace, axis=0).any(axis=1)]]
    if len(trace) < 2:
        raise node.error("LineString", "has no length")
    # NRML's trace is where the plane would meet the surface; ours lies above its upper edge.
    return down_dip(trace, top_km, dip_deg), top_km, bottom_km, dip_deg


def surfaces(parent: Node) -> list[Surface]:
    """Those that an element holds directly: at least one."""
    found = [_surface(node) for node in parent.children(*SURFACES)]
    if not found or not all(surface.is_cloud or surface.area_km2 > 0 for surface in found):
        raise parent.error(parent.tag, "needs a surface with an area")
    return found


def _ring(node: Node) -> Floats:
    corners, ring = node.places(2, 3), []
    for (x, y), (to_x, to_y) in pairwise([*corners, corners[0]]):
        inner = int(SPHERE.inv(x, y, to_x, to_y)[2] // _PIECE_KM)
        ring += [(x, y), *(SPHERE.npts(x, y, to_x, to_y, inner) if inner else ())]
    return _unwrapped(np.array(ring))


def _surface(node: Node) -> Surface:
    if node.tag == "simpleFaultGeometry":
        return fault_surface(*simple_fault(node))
    if node.tag == "griddedSurface":
        return Surface.cloud(node.places(3, 1))
    if node.tag == "planarSurface":
        names = [[f"{edge}Left", f"{edge}Right"] for edge in ("top", "bottom")]
        return Surface.through([[node.one(name).places(3, 1)[0] for name in row] for row in names])
    lines = [line.places(3, 2) for line in node.children()]
    if len(lines) < 2:
        raise node.error(node.tag, "needs at least two lines")
    if node.tag == "complexFaultGeometry":
        runs = [_unwrapped(line)[-1, :2] - line[0, :2] for line in lines]
        if min(run @ runs[0] for run in runs) <= 0:
            raise node.error(node.tag, "its edges must all run the same way")
    return Surface.between(lines, down_dip=node.tag == "kiteSurface")


def _unwrapped(points: Floats) -> Floats:
    return np.column_stack([np.unwrap(points[:, 0], period=360), points[:, 1:]])

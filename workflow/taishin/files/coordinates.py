"""Users' geometries brought to longitude and latitude, and checked."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
import pyproj
import shapely

from taishin.core.arrays import Floats
from taishin.core.errors import InputError
from taishin.files.cells import TextTable
from taishin.files.headings import heading_key, spellings
from taishin.files.positions import read_degrees

X_HEADINGS = spellings("x,x座標,x坐标,x coord,point x", "m")
Y_HEADINGS = spellings("y,y座標,y坐标,y coord,point y", "m")
EAST_HEADINGS = spellings("easting,x east,y east,x 東,y 東", "m")
NORTH_HEADINGS = spellings("northing,x north,y north,x 北,y 北", "m")
# How far beyond its official zone a plane system is taken to be used.
_MARGIN_DEG = 0.25


def to_lon_lat(
    geometries: Sequence[shapely.Geometry | None], crs: Any, table: TextTable
) -> list[shapely.Geometry]:
    """Plane WGS 84 geometries, one for each row of `table`. No `crs` means WGS 84.

    Only vertices are converted. An edge goes the short way round, so a shape that crosses the date
    line comes back with longitudes beyond ±180°.
    """
    column = "lon" if "lon" in table and "geometry" not in table else "geometry"
    for row, geometry in enumerate(geometries):
        if geometry is None or geometry.is_empty:
            raise table.error(row, column, "is empty")
    given, rows = shapely.get_coordinates(geometries, return_index=True)
    points = given if crs is None else _converted(given, crs, table)
    wrong = ~((np.abs(points[:, 0]) <= 360) & (np.abs(points[:, 1]) <= 90))
    if wrong.any():
        first = int(wrong.argmax())
        raise table.error(rows[first], column, _why_not_on_earth(given[first], crs))
    with np.errstate(invalid="ignore"):
        moved = shapely.set_coordinates(shapely.force_2d(np.array(geometries, object)), points)
    checked = [_unwrapped(geometry) for geometry in moved]
    for row, reason in enumerate(shapely.is_valid_reason(checked)):
        if reason != "Valid Geometry":
            raise table.error(row, column, _why_invalid(reason))
    return checked


def table_points(table: TextTable, crs: str | None) -> tuple[Floats, Any]:
    """The columns `lon` and `lat` as points with east first, and the system that they are in."""
    system = _transformer(crs, table).source_crs if crs else None
    if system is None or not system.is_projected:
        return np.column_stack([read_degrees(table, "lon"), read_degrees(table, "lat")]), crs
    key = heading_key(table.headings["lon"])
    if key not in map(heading_key, (*X_HEADINGS, *EAST_HEADINGS)):
        points, _ = table_points(table, None)
        # Under `lon`, small numbers are degrees; the system is that of some other columns.
        return points, system.geodetic_crs if _like_degrees(points) else crs
    points = np.column_stack([table.numbers("lon"), table.numbers("lat")])
    if key in map(heading_key, X_HEADINGS) and not _like_degrees(points):
        return _east_first(points, crs, table), crs
    return points, crs


def _east_first(points: Floats, crs: Any, table: TextTable) -> Floats:
    """In Japan's plane systems a surveyor's X is the northing, but a GIS writes the easting there.

    So the order is the one that puts every point in the system's own zone.
    """
    system = pyproj.CRS.from_user_input(crs)
    if system.axis_info[0].direction != "north":
        return points
    west, south, east, north = system.area_of_use.bounds if system.area_of_use else (0, 0, 0, 0)
    low, high = np.array([west, south]) - _MARGIN_DEG, np.array([east, north]) + _MARGIN_DEG
    orders = [points[:, ::-1], points]
    places = [_converted(order, crs, table) for order in orders]
    fits = [bool(((low <= place) & (place <= high)).all()) for place in places]
    if sum(fits) == 1:
        return orders[fits.index(True)]
    cause = (
        "in {} this row is at {:.3f}°E {:.3f}°N if X is the northing, as in surveys, and at "
        "{:.3f}°E {:.3f}°N if it is the easting, as in a GIS; head the columns northing and easting"
    ).format(crs, *places[0][0], *places[1][0])
    raise table.error(0, "lon", cause + ("" if any(fits) else ", and check the zone"))


def _like_degrees(points: Floats) -> bool:
    return bool(0 < np.abs(points).max(initial=0) <= 360)


def _converted(points: Floats, crs: Any, table: TextTable) -> Floats:
    transformer = _transformer(crs, table)
    if transformer.source_crs and transformer.source_crs.is_projected and _like_degrees(points):
        cause = (
            "has coordinates that look like degrees, but its system, "
            f"{transformer.source_crs.name}, is in metres; correct its crs or .prj"
        )
        raise InputError(cause, file=table.path)
    return np.column_stack(transformer.transform(*points.T))


def _transformer(crs: Any, table: TextTable) -> pyproj.Transformer:
    try:
        system = pyproj.CRS.from_user_input(crs)
        return pyproj.Transformer.from_crs(system, "OGC:CRS84", always_xy=True)
    except (pyproj.exceptions.ProjError, ValueError, TypeError) as error:
        cause = f"has a coordinate system that cannot be converted to degrees: {str(crs)[:100]}"
        raise InputError(cause, file=table.path) from error


def _why_not_on_earth(point: Floats, crs: Any) -> str:
    x, y = point
    if abs(x) <= 90 < abs(y) <= 360:
        return f"latitude {y:g} is beyond 90°; longitude and latitude ({x:g}, {y:g}) look swapped"
    if crs is None and re.fullmatch(
        r"1[2-5]\d([0-5]\d){2} [2-4]\d([0-5]\d){2}", f"{x:.0f} {y:.0f}"
    ):
        return (
            f"({x:.0f}, {y:.0f}) may be degrees, minutes and seconds run together; if so, head the "
            "columns lon (dms) and lat (dms), and if they are metres, add a column crs"
        )
    if crs is None:
        return (
            f"({x:g}, {y:g}) is not a longitude and latitude; for projected coordinates, "
            "the file must state its coordinate system (a column crs, such as EPSG:6677 for "
            "Japan's zone IX, or a shapefile's .prj)"
        )
    return f"({x:g}, {y:g}) is not on the Earth in the file's coordinate system"


def _why_invalid(reason: str) -> str:
    kind, _, place = reason.rstrip("]").partition("[")
    if "self-intersection" in kind.lower():
        return f"the polygon crosses itself at ({place})"
    return f"is not a valid shape: {kind.lower()} at ({place})"


def _unwrapped(geometry: shapely.Geometry) -> shapely.Geometry:
    if isinstance(geometry, shapely.LineString):
        return shapely.LineString(_short_way(geometry))
    if isinstance(geometry, shapely.Polygon) and not geometry.is_empty:
        shell = _short_way(geometry.exterior)
        if shell[0, 0] != shell[-1, 0]:
            return geometry  # Its long edges are meant: the short way would circle a pole.
        middle = (shell[:, 0].min() + shell[:, 0].max()) / 2
        holes = [_short_way(ring) for ring in geometry.interiors if not ring.is_empty]
        return shapely.Polygon(
            shell,
            [hole + np.array([360 * round((middle - hole[0, 0]) / 360), 0]) for hole in holes],
        )
    if isinstance(geometry, shapely.MultiPolygon | shapely.MultiLineString):
        return type(geometry)([_unwrapped(part) for part in geometry.geoms if not part.is_empty])
    return geometry


def _short_way(line: shapely.LineString) -> Floats:
    points = shapely.get_coordinates(line)
    steps = np.diff(points[:, 0], prepend=points[0, 0])
    # An edge of a full 360° belongs to a belt round the Earth.
    jumps = (np.abs(steps) > 180) & (np.abs(steps) != 360)
    points[:, 0] -= 360 * np.cumsum(np.sign(steps) * jumps)
    return points

"""The positions of floating ruptures on a mesh, each a window of its patches.

As in OpenQuake, every vertex is as likely as any other to be a rupture's upper corner. The rupture
has its length along that row, and goes down until it has its area. One that starts at the top and
is still too small grows along the strike.
"""

from collections.abc import Callable

import numpy as np

from taishin.core.arrays import Bools, Floats, Ints
from taishin.core.errors import InputError
from taishin.seismicity.layouts import Floating, Hypocentre
from taishin.seismicity.surfaces import Surface, on_sphere, steps_km


def windows(layout: Floating, surface: Surface) -> tuple[Ints, Floats, Ints, Floats]:
    """By rupture: bin, weight, [top, bottom, first, last] of its vertices, and hypocentre."""
    along_km = np.pad(np.cumsum(steps_km(surface.mesh), axis=1), ((0, 0), (1, 0)))
    areas_km2 = np.pad(surface.patch_areas_km2.cumsum(axis=0).cumsum(axis=1), ((1, 0), (1, 0)))
    parts = []
    for index, size in enumerate(zip(layout.lengths_km, layout.areas_km2, strict=True)):
        corners, weights = _positions(along_km, areas_km2, *size)
        placed = [_placed(surface.mesh, corners, place) for place in layout.hypocentres]
        chances = np.array([chance for chance, _ in placed])
        if not (chances.sum(axis=0) > 0).all():
            raise InputError("some of its ruptures span none of the depths in hypoDepthDist")
        for chance, (_, points) in zip(chances / chances.sum(axis=0), placed, strict=True):
            used = chance > 0
            bins = np.full(used.sum(), index)
            parts.append((bins, (weights * chance)[used], corners[used], points[used]))
    bins, weights, corners, points = map(np.concatenate, zip(*parts, strict=True))
    return bins, weights, corners, points


def least_within(values: Floats, corners: Ints) -> Floats:
    """[site, window]: the least of values[site, row, column], from four blocks that overlap."""
    top, bottom, first, last = corners.T
    tall, wide = np.log2(bottom - top).astype(int), np.log2(last - first).astype(int)
    least = np.empty((len(values), len(corners)))
    for i in range(tall.max() + 1):
        blocks = values
        for j in range(wide[tall == i].max(initial=-1) + 1):
            k = np.flatnonzero((tall == i) & (wide == j))
            rows, columns = (top[k], bottom[k] - 2**i), (first[k], last[k] - 2**j)
            least[:, k] = np.min([blocks[:, r, c] for r in rows for c in columns], axis=0)
            blocks = np.minimum(blocks[:, :, : -(2**j)], blocks[:, :, 2**j :])
        values = np.minimum(values[:, : -(2**i)], values[:, 2**i :])
    return least


def _positions(
    along_km: Floats, areas_km2: Floats, length_km: float, area_km2: float
) -> tuple[Ints, Floats]:
    """`areas_km2` is the area above and before each vertex."""
    rows, columns = len(areas_km2) - 1, areas_km2.shape[1] - 1
    top, first = np.divmod(np.arange(rows * columns), columns)

    def area(bottom: Ints | int, last: Ints) -> Floats:
        sides = areas_km2[bottom, last] - areas_km2[bottom, first]
        return sides - areas_km2[top, last] + areas_km2[top, first]

    last, short = _ends(
        lambda end: along_km[top, end] - along_km[top, first], length_km, first, columns
    )
    bottom, small = _ends(lambda end: area(end, last), area_km2, top, rows)
    longer, too_small = _ends(lambda end: area(rows, end), area_km2, first, columns)
    last = np.where(small, longer, last)
    fits = (~short | (first == 0)) & (~small | ((top == 0) & (~too_small | (first == 0))))
    # The trapezoidal rule: a rupture at an edge can slide one way only.
    weights = 0.5 ** ((top == 0) | (bottom == rows)) * 0.5 ** ((first == 0) | (last == columns))
    return np.column_stack([top, bottom, first, last])[fits], weights[fits] / weights[fits].sum()


def _ends(
    size: Callable[[Ints], Floats], wanted: float, start: Ints, limit: int
) -> tuple[Ints, Bools]:
    """The end at which a rising size is nearest to that wanted, and whether it falls short."""
    low, high = start, np.full(len(start), limit)
    while (high - low > 1).any():
        middle = (low + high + 1) // 2
        under = (size(middle) < wanted) & (middle < high)
        low, high = np.where(under, middle, low), np.where(under, high, middle)
    below, above = size(low), size(high)
    nearest = np.where((2 * wanted < below + above) & (low > start), low, high)
    return nearest, wanted > above + (above - below) / 2


def _placed(mesh: Floats, corners: Ints, place: Hypocentre) -> tuple[Floats, Floats]:
    """Each window's weight for this hypocentre, and where that lies."""
    top, bottom, first, last = corners.T
    column = first + place.along * (last - first)
    weights, down = np.full(len(top), place.weight), np.full(len(top), place.down or 0.0)
    if place.depth_km is not None:
        shallow, deep = (_between(mesh, row, column)[:, 3] for row in (top, bottom))
        share = (place.depth_km - shallow) / (deep - shallow)
        weights *= np.abs(share - 0.5) <= 0.5 + 1e-6
        down = share.clip(0, 1) if place.down is None else down
    return weights, _between(mesh, top + down * (bottom - top), column)


def _between(mesh: Floats, row: Floats, column: Floats) -> Floats:
    r, c = (
        np.minimum(x.astype(int), n - 2) for x, n in zip((row, column), mesh.shape, strict=False)
    )
    u, v = (row - r)[:, None], (column - c)[:, None]
    upper, lower = (mesh[k, c] * (1 - v) + mesh[k, c + 1] * v for k in (r, r + 1))
    return on_sphere(upper * (1 - u) + lower * u)

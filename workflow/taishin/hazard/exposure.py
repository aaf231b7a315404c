"""What a source's geometry means for a set of sites, in the form of two sparse matrices.

    P(exceedance)[site] = shares[site, row] · weights[row, cell] · P(exceedance)[cell]

A cell is one scenario for the ground-motion model. For an area source a row is an epicentral
distance, so `weights · P` is a table that serves every site. For other sources it is a site.
"""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace
from functools import cache
from typing import Literal, get_args

import numpy as np
from scipy import sparse

from taishin.core.arrays import Bools, Floats, Ints
from taishin.groundmotion.model import Scenario

METRICS = ("rrup_km", "rjb_km", "rhypo_km", "repi_km")
_FARTHEST_KM = 12_000
# What a row is: a site with a few cells, a site with many, a distance, or a distance and direction.
Rows = Literal["sites", "slides", "rings", "sectors"]


@dataclass(frozen=True)
class Outlook:
    """What is asked of a layout: the bins' magnitudes, the sites, and the measures of distance.

    A bin's ruptures count where the measure `cut` is within its `reach_km`.
    """

    magnitudes: Floats
    reach_km: Floats
    cut: str
    lon: Floats
    lat: Floats
    metrics: Sequence[str]
    refinement: int

    @property
    def farthest_km(self) -> float:
        """The longest reach."""
        return float(self.reach_km.max())

    @property
    def measures(self) -> set[str]:
        """All the distances that are needed."""
        return {*self.metrics, self.cut, "rrup_km"}


@dataclass(frozen=True)
class Cells:
    """Scenarios. `distance_km` is the model's own measure, and `bin` the magnitude's bin."""

    bin: Ints
    mag: Floats
    depth_km: Floats
    rake_deg: Floats
    distance_km: Floats

    @classmethod
    def at_distances(
        cls, bins: Ints, mag: Floats, depth_km: Floats, rake_deg: Floats, distances_km: Floats
    ) -> "Cells":
        """A cell for each entry of distances[rupture, node]; the other arrays are by rupture."""
        each = np.repeat(np.arange(len(bins)), distances_km.shape[1])
        return cls(bins[each], mag[each], depth_km[each], rake_deg[each], distances_km.ravel())

    def __len__(self) -> int:
        return len(self.bin)

    def __getitem__(self, index: Ints) -> "Cells":
        return Cells(*(getattr(self, field.name)[index] for field in fields(self)))

    def scenario(self, metric: str, vs30_mps: float | None) -> Scenario:
        """The cells as a model takes them."""
        place = {metric: self.distance_km, "depth_km": self.depth_km}
        return Scenario(self.mag, rake_deg=self.rake_deg, vs30_mps=vs30_mps, **place)


@dataclass(frozen=True)
class Exposure:
    """`weights` are probabilities, given one earthquake in the cell's magnitude bin.

    `moments` are the same times the rupture distance, which disaggregation needs whatever the
    model's own measure is.
    """

    shares: sparse.csr_array
    weights: sparse.csr_array | sparse.csc_array
    moments: sparse.csr_array | sparse.csc_array
    cells: Cells
    rows: Rows

    @classmethod
    def joined(cls, parts: Sequence["Exposure"]) -> "Exposure":
        """The sum of several."""
        if len(parts) == 1:
            return parts[0]
        columns = ([getattr(part.cells, f.name) for part in parts] for f in fields(Cells))
        return cls(
            sparse.hstack([part.shares for part in parts], "csr"),
            sparse.block_diag([part.weights for part in parts], "csr"),
            sparse.block_diag([part.moments for part in parts], "csr"),
            Cells(*map(np.concatenate, columns)),
            max((part.rows for part in parts), key=get_args(Rows).index),
        )

    def by_site(self) -> "Exposure":
        """The same with a row for each site."""
        shares = sparse.eye_array(self.shares.shape[0], format="csr")
        weights, moments = (_times(self.shares, m).tocsr() for m in (self.weights, self.moments))
        return replace(self, shares=shares, weights=weights, moments=moments)

    def from_bin(self, first: int) -> "Exposure":
        """With its bins numbered from `first`."""
        return replace(self, cells=replace(self.cells, bin=self.cells.bin + first))

    def touches(self, cells: Bools) -> Bools:
        """For each site, whether any of the marked cells can occur."""
        return self.shares @ (self.weights @ cells.astype(np.float64)) > 0

    def by_bin(self, bins: int) -> "Exposure":
        """With each pair [site, magnitude bin] standing as a site, and no moments."""
        at = _times(self.shares, self.weights).tocoo()
        places, pairs = (at.row * bins + self.cells.bin[at.col], at.col), at.shape[0] * bins
        weights = sparse.csr_array((at.data, places), (pairs, at.shape[1]))
        none = sparse.csr_array((0, 0))
        return Exposure(sparse.eye_array(pairs, format="csr"), weights, none, self.cells, self.rows)

    def factors(
        self, sites: Ints, bin_rates: Floats, by_depth: bool
    ) -> tuple[sparse.csr_array, sparse.csc_array, Cells]:
        """Shares, annual rates [row, cell] and cells, cut down to what some sites need.

        Unless `by_depth`, cells that differ only in depth become one.
        """
        shares, rows = without_empty_columns(_some_rows(self.shares, sites))
        weights = _some_rows(self.weights, rows).tocsc()
        used = np.flatnonzero(np.diff(weights.indptr))
        cells = self.cells[used]
        # In order of distance, so that neighbouring cells add to the same few rows.
        keys = np.array([cells.bin, cells.depth_km * by_depth, cells.rake_deg, cells.distance_km])
        order = np.lexsort(keys)
        first = np.r_[True, np.diff(keys[:, order]).any(axis=0)]
        starts = np.r_[np.flatnonzero(first), len(used)]
        entries = (bin_rates[cells.bin[order]], used[order], starts)
        merge = sparse.csc_array(entries, (len(self.cells), len(starts) - 1))
        return shares, weights @ merge, cells[order[first]]


def _some_rows(matrix: sparse.sparray, rows: Ints) -> sparse.sparray:
    """With no copy if they are all, in order."""
    return matrix if np.array_equal(rows, np.arange(matrix.shape[0])) else matrix[rows]


def _times(shares: sparse.csr_array, matrix: sparse.sparray) -> sparse.sparray:
    """In the format of the second, which is far the larger."""
    return shares.asformat(matrix.format) @ matrix


def without_empty_columns(matrix: sparse.csr_array) -> tuple[sparse.csr_array, Ints]:
    """The matrix with only the columns that it uses, and their former numbers."""
    used = np.zeros(matrix.shape[1], dtype=bool)
    used[matrix.indices] = True
    renumbered = (np.cumsum(used) - 1)[matrix.indices]
    shape = (matrix.shape[0], int(used.sum()))
    return sparse.csr_array((matrix.data, renumbered, matrix.indptr), shape), np.flatnonzero(used)


def distance_nodes(up_to_km: float, refinement: int, through_km: float) -> Floats:
    """Distances between which probabilities are taken as linear: 0 to `up_to_km` or just beyond.

    One of them is `through_km`, the reach, so that no weight spills over it.
    """
    lattice = _lattice(refinement)
    nodes = np.union1d(lattice, [through_km])
    return nodes[: np.searchsorted(nodes, up_to_km) + 1]


@cache
def _lattice(refinement: int) -> Floats:
    """Steps of 3 % of (r + 10 km) follow geometric spreading; at most 8 km follows damping."""
    distance = np.expm1(np.linspace(0, np.log1p(_FARTHEST_KM), 20_000))
    count = refinement * (np.log1p(distance / 10) / 0.03 + distance / 8)
    return np.interp(np.arange(int(count[-1])), count, distance)

"""Models whose median depends on where a site is, served without a table for each site.

A site's sediments, and its distance from a volcanic front, move ln Sa by an amount that depends on
the earthquake only through its depth. So an area source needs one table for each depth, which each
site reads with its own shift. A fault or a point has a row for each site anyway, and is exact.
"""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np
from scipy import sparse

from taishin.core.arrays import Floats, Ints
from taishin.groundmotion.model import REFERENCE_VS30_MPS, GroundMotionModel, Scenario
from taishin.hazard import ground
from taishin.hazard.exposure import Cells, Rows, without_empty_columns
from taishin.hazard.model import HazardModel
from taishin.hazard.sites import Sites
from taishin.hazard.table import exceedance_table
from taishin.seismicity.sources import Source

# Rates [site, level] at a period and a damping ratio.
Oscillator = Callable[[float, float], Floats]
Factors = tuple[sparse.csr_array, sparse.csc_array, Cells]


def site_fields(motion: GroundMotionModel, sites: Sites) -> dict[str, Floats]:
    """The fields of a scenario that the sites decide, with a value for each site."""
    return {"vs30_mps": sites.vs30_mps, **motion.place_fields(sites.lon, sites.lat, sites.d1400_m)}


def way_for(
    model: HazardModel, source: Source, motion: GroundMotionModel, rows: Rows, exact: bool
) -> Callable[..., Oscillator] | None:
    """How to serve the sites, or None for the tables by Vs30.

    With many values of Vs30, a whole rupture is quickest site by site, and floating ones in tables.
    """
    tabled = rows in ("rings", "sectors") or (rows == "slides" and not exact)
    if motion.reads_place:
        return depth_by_depth if tabled else site_by_site
    # A mix without such a model keeps its tables, and so its numbers from release to release.
    mixed = any(branch.model.reads_place for branch in model.branches(source))
    return site_by_site if mixed and motion.lognormal and not (exact or tabled) else None


def site_by_site(
    model: HazardModel, motion: GroundMotionModel, factors: Factors, sites: Sites, levels_g: Floats
) -> Oscillator:
    """Each pair of a site and a cell is a scenario of its own."""
    shares, cell_rates, cells = factors
    pairs = (shares @ cell_rates).tocoo()
    own = {name: values[pairs.row] for name, values in site_fields(motion, sites).items()}
    scenario = replace(cells[pairs.col].scenario(motion.distance, None), **own)
    rates = sparse.csc_array(
        (pairs.data, pairs.row, np.arange(pairs.nnz + 1)), (len(sites), pairs.nnz)
    )
    cut = model.truncation_sigma
    return partial(
        exceedance_table, motion, scenario, rates, levels_g=levels_g, truncation_sigma=cut
    )


def depth_by_depth(
    model: HazardModel, motion: GroundMotionModel, factors: Factors, sites: Sites, levels_g: Floats
) -> Oscillator:
    """One table for each depth at which the sites' shifts differ."""
    shares, cell_rates, cells = factors
    anomaly_km = motion.anomaly_depth_km(cells.depth_km)
    groups = [np.flatnonzero(anomaly_km == value) for value in np.unique(anomaly_km)]
    tables = [_layer(motion, shares, cell_rates[:, g], cells[g]) for g in groups]
    probe = Scenario(6.5, rrup_km=100.0, depth_km=[[cells.depth_km[g[0]]] for g in groups])
    placed = replace(probe, **site_fields(motion, sites))

    def rates(period_s: float, damping: float) -> Floats:
        there, plain = (motion.ln_median_sigma(s, period_s)[0] for s in (placed, probe))
        total = np.zeros((len(sites), len(levels_g)))
        for (near, own, scenario, weights), shifts in zip(tables, there - plain, strict=True):
            ln_levels = ground.levels_to_shift(levels_g, shifts[near], model.refinement)
            table = exceedance_table(
                motion,
                scenario,
                weights,
                period_s,
                damping,
                np.exp(ln_levels),
                model.truncation_sigma,
            )
            total[near] += ground.shifted(own @ table, ln_levels, shifts[near], levels_g)
        return total

    return rates


def _layer(
    motion: GroundMotionModel, shares: sparse.csr_array, rates: sparse.csc_array, cells: Cells
) -> tuple[Ints, sparse.csr_array, Scenario, sparse.csc_array]:
    """The sites that some cells reach, with their shares, and the cells with their rates."""
    by_cell, rows = without_empty_columns(rates.T)
    own = shares[:, rows]
    near = np.flatnonzero(np.diff(own.indptr))
    return near, own[near], cells.scenario(motion.distance, REFERENCE_VS30_MPS), by_cell.T

"""Tatsumi's studies of sites: one earthquake in a region, and the largest shaking in a lifetime."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from taishin.core.arrays import Floats
from taishin.core.notes import Note
from taishin.hazard.curves import Curves, hazard_curves
from taishin.hazard.model import HazardModel
from taishin.hazard.sites import Sites
from taishin.hazard.spectra import Spectra, read_spectra
from taishin.seismicity.sources import AreaSource

# 0.0002 to 12 g, 5 % apart: closer than the narrowest distribution of equation [6] is wide.
LEVELS_G = np.exp(np.linspace(-8.5, 2.5, 221))
_ANY_DISTANCE_KM = 5000.0


def as_in_the_paper(model: HazardModel, name: str) -> HazardModel:
    """The same sources, all Poisson [28] and all with the named ground-motion model.

    Where that model finds the depth from the magnitude, an area's earthquakes are points.
    """
    sources = [replace(source, renewal=None, models=()) for source in model.gathered]
    if model.build(name, "crustal").distance == "repi_km":
        sources = [replace(s, rupture="point") if isinstance(s, AreaSource) else s for s in sources]
    return replace(model, sources=sources, weights={s.tectonic: {name: 1.0} for s in sources})


def event_spectra(
    model: HazardModel,
    event: AreaSource,
    site: Sites,
    periods_s: Sequence[float],
    non_exceedance: Sequence[float],
    damping: float,
) -> tuple[Spectra, list[Note]]:
    """Spectra given that the source has exactly one earthquake [27], however far away."""
    once = replace(event, magnitudes=replace(event.magnitudes, rate=1.0))
    alone = replace(model, sources=[once], max_distance_km=_ANY_DISTANCE_KM)
    curves = hazard_curves(alone, site, periods_s, LEVELS_G, [damping], [1.0])
    # At one earthquake a year, the annual rate of exceedance is its probability.
    return read_spectra(curves, [1.0], [np.exp(p - 1) for p in non_exceedance]), curves.notes


def lifetime_distribution(curves: Curves, lifetimes_yr: Sequence[float]) -> tuple[Floats, Floats]:
    """The distribution function [30] of the largest Sa, and its density per g.

    Both are `[site, period, damping, lifetime, level]`. The sources must be Poisson.
    """
    cdf = np.exp(-curves.rates[0, ..., None, :] * np.array(lifetimes_yr)[:, None])
    levels_g = curves.axes.levels_g
    return cdf, np.gradient(cdf, np.log(levels_g), axis=-1) / levels_g

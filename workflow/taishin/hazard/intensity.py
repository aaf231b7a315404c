"""Peak ground velocity and JMA intensity at the surface, as Japan's national maps compute them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from taishin.core.arrays import Floats
from taishin.core.notes import Note, Text, merge_notes
from taishin.groundmotion.names import TECTONICS
from taishin.groundmotion.si_midorikawa1999 import SiMidorikawa1999Velocity
from taishin.hazard.curves import hazard_curves
from taishin.hazard.model import HazardModel
from taishin.hazard.notes import reach_notes
from taishin.hazard.sites import Sites

# The instrumental intensity at which each class starts.
INTENSITIES = {"5-": 4.5, "5+": 5.0, "6-": 5.5, "6+": 6.0}
PGV_LEVELS_CM_S = np.array([1.0, 2, 3, 5, 7, 10, 15, 20, 30, 40, 50, 70, 100, 150, 200, 300, 500])

_CUT_SIGMA = 3.0
# The models grow with depth without limit, so deeper earthquakes would shake far too much.
_DEEPEST_KM = 200.0
_CONVENTION = Text(
    "Velocity and intensity follow the national maps' convention for every source above 200 km, "
    "whatever the study's models: the larger horizontal component by Si and Midorikawa (1999), "
    "amplified linearly by Vs30. The sources are the study's, so these are not official figures.",
    "最大速度と震度は、設定した地震動予測式によらず、深さ 200 km 以浅の全震源について"
    "全国地震動予測地図の方法"
    "（司・翠川 1999 による水平2成分の大きい方、Vs30 による線形増幅）で求めている。"
    "震源モデルは本検討のものであり、公表値ではない。",
)
_BY_TYPE = Text(
    "Intensity follows from velocity by Fujimoto and Midorikawa (2005) for crustal "
    "earthquakes and by Midorikawa et al. (1999) for the others, with no further scatter. "
    "That the present national maps divide them so is unconfirmed.",
    "計測震度は、地殻内地震では藤本・翠川 (2005)、その他の地震では翠川ほか (1999) の式で"
    "最大速度から換算し、換算式のばらつきは考慮していない。現行の全国地震動予測地図が"
    "この使い分けによることは未確認である。",
)
_ONE_RELATION = Text(
    "Intensity follows from velocity by Midorikawa et al. (1999) for all earthquakes, with no "
    "further scatter. That the present national maps do so is unconfirmed.",
    "計測震度は、すべての地震について翠川ほか (1999) の式で最大速度から換算し、換算式の"
    "ばらつきは考慮していない。現行の全国地震動予測地図がこの式によることは未確認である。",
)


@dataclass(frozen=True)
class SurfaceHazard:
    """Annual rates [site, lifetime, level], as −ln(1 − P)/t; NaN where no source reaches."""

    pgv: Floats
    intensity: Floats
    notes: list[Note]


def pgv_at(intensity: Floats, crustal: bool) -> Floats:
    """The velocity in cm/s that gives an instrumental intensity of 4 to 7."""
    if crustal:  # I = 2.002 + 2.603 L − 0.213 L², with L = log10 PGV
        return 10 ** ((2.603 - np.sqrt(2.603**2 - 4 * 0.213 * (intensity - 2.002))) / (2 * 0.213))
    return 10 ** ((intensity - 2.68) / 1.72)


def relation_note(relation: str) -> Note:
    """For a value of `hazard.intensity_relation`."""
    return Note(
        "unconfirmed", "intensity_relation", _BY_TYPE if relation == "by_type" else _ONE_RELATION
    )


def by_convention(model: HazardModel, name: str) -> HazardModel:
    """As in the national maps: one model, cut at 3σ, and no source wholly below 200 km."""
    above = (source for source in model.gathered if source.depth_span_km[0] <= _DEEPEST_KM)
    sources = [replace(source, models=()) for source in above]
    weights: dict[str, dict[str, float]] = {tectonic: {name: 1.0} for tectonic in TECTONICS}
    return replace(model, sources=sources, weights=weights, truncation_sigma=_CUT_SIGMA)


def surface_hazard(
    model: HazardModel,
    sites: Sites,
    lifetimes_yr: Sequence[float],
    threads: int = 1,
    relation: str = "by_type",
) -> SurfaceHazard:
    """At `PGV_LEVELS_CM_S`, and for each of `INTENSITIES` or more."""
    model = replace(
        by_convention(model, SiMidorikawa1999Velocity.name),
        build=lambda _, tectonic: SiMidorikawa1999Velocity(tectonic),
    )
    count = len(PGV_LEVELS_CM_S)
    rates = np.zeros((len(sites), len(lifetimes_yr), count + len(INTENSITIES)))
    reached, notes = np.zeros(len(sites), dtype=bool), [Note("method", "surface", _CONVENTION)]
    for crustal in (True, False):
        own = [source for source in model.sources if (source.tectonic == "crustal") == crustal]
        thresholds = pgv_at(np.array(list(INTENSITIES.values())), crustal and relation == "by_type")
        levels, order = np.unique(np.r_[PGV_LEVELS_CM_S, thresholds], return_inverse=True)
        curves = hazard_curves(
            replace(model, sources=own),
            sites,
            [0],
            levels,
            windows_yr=lifetimes_yr,
            threads=threads,
        )
        rates += np.nan_to_num(curves.rates[:, :, 0, 0]).swapaxes(0, 1)[..., order]
        reached |= curves.reached
        # The first holds for half the sources only, and the second points to a table of spectra.
        notes += [n for n in curves.notes if n.code not in ("no_source", "model_extrapolated")]
    rates[~reached] = np.nan
    notes = merge_notes([*reach_notes(sites, reached), *notes])
    return SurfaceHazard(rates[..., :count], rates[..., count:], notes)

"""The isolated structure and its shaking, from the study, and what its tables must say."""

from collections.abc import Mapping

import numpy as np

from taishin.core.arrays import Floats
from taishin.core.notes import Note, Text
from taishin.dynamics.waves import KanaiTajimi, WhiteNoise
from taishin.isolation.isolator import PROPERTIES, Isolator, StationaryShaking
from taishin.study.isolated import IsolatedSettings, IsolatorSettings, Property

_FITTED = Note(
    "fitted",
    "isolated_parameters_fitted",
    Text(
        "Three default parameters of the isolated structure (stiffness ratio, yield displacement "
        "and damping) were fitted to Table 2 of Ootori et al. Agreement with that table shows "
        "consistency and is not an independent validation.",
        "免震構造物の既定値のうち 3 つ（剛比・降伏変位・減衰定数）は大鳥らの表-2 に合わせて定めた。"
        "同表との一致は整合性を示すもので、独立した検証ではない。",
    ),
)
UNSAFE = Note(
    "caution",
    "isolated_correction_unsafe",
    Text(
        "The isolator's equivalent-linear peak is too small below a ductility of 7.5 to 15, and is "
        "extrapolated for stiffness ratios under 0.25. Design with the simulated figures.",
        "免震構造物の等価線形化による最大応答変位は、塑性率が 7.5〜15 "
        "以下では過小（危険側）となり、剛比 0.25 未満では外挿となる。"
        "設計にはシミュレーションの値を用いること。",
    ),
)


def fitted_notes(given: IsolatorSettings) -> list[Note]:
    """The note on the fitted defaults, if the study keeps any of them."""
    names, default = ("stiffness_ratio", "yield_cm", "damping"), IsolatorSettings()
    return [_FITTED] * any(getattr(given, name) == getattr(default, name) for name in names)


def isolator(settings: IsolatedSettings, stiffness_ratio: float | None = None) -> Isolator:
    """The study's structure, with another stiffness ratio if one is given."""
    given = settings.structure
    ratio = stiffness_ratio or given.stiffness_ratio
    return Isolator(given.period_s, ratio, given.yield_cm, given.damping)


def shaking(
    settings: IsolatedSettings, s0: float, f_g_hz: float | None = None
) -> StationaryShaking:
    """The study's shaking: white noise unless there is a ground frequency."""
    form = settings.shaking
    density = WhiteNoise(s0) if f_g_hz is None else KanaiTajimi(s0, f_g_hz, form.ground_damping)
    return StationaryShaking(density, form.duration_s, form.max_hz)


def property_covs(covs: Mapping[Property, float]) -> Floats:
    """Coefficients of variation in the library's order; zero for a property that is not named."""
    named = {str(name): cov for name, cov in covs.items()}
    return np.array([named.get(name, 0.0) for name in PROPERTIES])

"""What the two models of Japan's national hazard maps share: their σ and their deep earthquakes."""

import math
from collections.abc import Collection
from copy import copy
from typing import Self

import numpy as np

from taishin.core.arrays import Floats
from taishin.core.notes import Note, Text
from taishin.groundmotion.empirical import EmpiricalModel
from taishin.groundmotion.model import REFERENCE_DAMPING, Scenario
from taishin.groundmotion.names import Tectonic

LN_10 = math.log(10)
SATURATION_MAG = 8.3

_PGV_TYPE_TERMS = {"crustal": 0.0, "interface": -0.02, "slab": 0.12}
_ANOMALY_FROM_KM = 30.0
_SOUTH_WEST_FROM_KM = 60.0

_NARROW_SIGMA = Text(
    "The national maps' σ (0.35 to 0.53 in ln units) is a convention, and about half the scatter "
    "of records about a regression. It gives much less rare shaking than the other models do.",
    "全国地震動予測地図の σ（自然対数で 0.35～0.53）は慣用値であり、回帰式に対する観測記録の"
    "ばらつきの約半分である。低頻度の強い揺れは他の式よりかなり小さくなる。",
)
_FRONTS = Text(
    "The volcanic fronts and the trench axis, which correct the shaking from deep earthquakes, "
    "were drawn by an AI model through NIED's positions, as others quote them. No "
    "seismologist has reviewed them.",
    "深い地震の異常震域補正に用いる火山フロントと海溝軸は、二次資料による防災科研の座標を"
    "結んで AI モデルが作図したもので、地震学者の確認を受けていない。",
)


def log10_pgv600(tectonic: Tectonic, s: Scenario) -> Floats:
    """Si and Midorikawa's (1999) peak velocity, in cm/s on ground of 600 m/s."""
    m, x = np.minimum(s.mag, SATURATION_MAG), s.rrup_km
    source = 0.58 * m + 0.0038 * s.depth_km + _PGV_TYPE_TERMS[tectonic] - 1.29
    return source - np.log10(x + 0.0028 * 10 ** (m / 2)) - 0.002 * x


def national_sigma(tectonic: Tectonic, s: Scenario) -> Floats:
    """In ln units. It falls with distance in the crust, and with amplitude in subduction."""
    if tectonic == "crustal":
        far = np.log(np.clip(s.rrup_km, 20, 30) / 20) / math.log(30 / 20)
        return LN_10 * (0.23 - 0.03 * far)
    return LN_10 * np.interp(10 ** log10_pgv600(tectonic, s), [25, 50], [0.20, 0.15])


class NationalModel(EmpiricalModel):
    """A model whose component is `component_ratio` times the geometric mean."""

    distance = "rrup_km"
    reads_plate = reads_place = True
    component_ratio: float
    converted = False

    def as_geometric_mean(self) -> Self:
        """With its median divided by `component_ratio`."""
        model = copy(self)
        model.converted = True
        return model

    def anomaly_depth_km(self, depth_km: Floats) -> Floats:
        """The depth beyond 30 km. In the south-west, only earthquakes from 60 km down count."""
        beyond = np.maximum(depth_km - _ANOMALY_FROM_KM, 0)
        if self.arc is None or (self.arc, self.tectonic) == ("nankai", "slab"):
            return 0 * beyond
        return beyond if self.arc == "pacific" else beyond * (depth_km >= _SOUTH_WEST_FROM_KM)

    def notes(self, dampings: Collection[float] = (REFERENCE_DAMPING,)) -> list[Note]:
        """Also the narrow σ, and the lines that the correction for deep earthquakes rests on."""
        notes = [*super().notes(dampings), Note("assumed", "national_sigma", _NARROW_SIGMA)]
        return notes + [Note("unconfirmed", "fronts", _FRONTS)] * (self.tectonic != "crustal")

    @property
    def _ln_divisor(self) -> float:
        return math.log(self.component_ratio) if self.converted else 0.0

    def _component_note(self, component: Text) -> Note:
        name, ratio = self.name, self.component_ratio
        use = Text(
            "It stands alone, so it is used as published; sources that name other models keep "
            "their geometric mean.",
            "単独で用いているため換算していない（他の式を指定した震源は幾何平均のまま）。",
        )
        if self.converted:
            use = Text(
                "It is mixed with other models, so its median is divided by that first.",
                "他の式と併用するため、中央値をこの比で除して幾何平均に換算している。",
            )
        text = Text(
            f"{name} is taken to predict {component.en}, {ratio:g} times their geometric mean. "
            + use.en,
            f"{name} は{component.ja}（幾何平均の {ratio:g} 倍）を予測するものとした。{use.ja}",
        )
        return Note("unconfirmed", "horizontal_component", text)

"""The interface that every ground-motion model has."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Mapping
from copy import copy
from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any, Literal, Self

import numpy as np
from numpy.typing import ArrayLike
from scipy.special import ndtr

from taishin.core.arrays import Bools, Floats
from taishin.core.errors import InputError
from taishin.core.notes import Note, Text
from taishin.groundmotion.arcs import Arc
from taishin.groundmotion.names import Tectonic, model_fault

REFERENCE_DAMPING = 0.05
REFERENCE_VS30_MPS = 760.0

SiteTerm = Literal["shift", "classes", "nonlinear"]
Ranges = Mapping[str, tuple[float, float]]

_SIGNED = ("rake_deg", "arc_km")
_QUANTITIES = {
    "mag": (Text("magnitude", "マグニチュード"), ""),
    "rrup_km": (Text("rupture distance", "断層最短距離"), " km"),
    "rjb_km": (Text("Joyner-Boore distance", "断層面の地表投影からの距離"), " km"),
    "rhypo_km": (Text("hypocentral distance", "震源距離"), " km"),
    "repi_km": (Text("epicentral distance", "震央距離"), " km"),
    "depth_km": (Text("focal depth", "震源深さ"), " km"),
    "vs30_mps": (Text("Vs30", "Vs30"), " m/s"),
}


@dataclass(frozen=True)
class Scenario:
    """Earthquakes and sites: numbers, or arrays that broadcast together.

    Only what a model `needs` must be given. `depth_km` is the depth of the hypocentre.
    `d1400_m` and `arc_km` come from a model's `place_fields`.
    """

    mag: Any
    rrup_km: Any = None
    rjb_km: Any = None
    rhypo_km: Any = None
    repi_km: Any = None
    depth_km: Any = None
    rake_deg: Any = 0.0
    vs30_mps: Any = REFERENCE_VS30_MPS
    d1400_m: Any = None
    arc_km: Any = None

    def __post_init__(self) -> None:
        for name, value in self._given().items():
            values = np.asarray(value, dtype=np.float64)
            if not np.isfinite(values).all() or (name not in _SIGNED and (values < 0).any()):
                raise InputError("must be finite and, unless a rake, not negative", key=name)
            if name == "vs30_mps" and not values.all():
                raise InputError("must be above zero", key=name)
            object.__setattr__(self, name, values)

    @classmethod
    def point(
        cls,
        mag: ArrayLike,
        repi_km: ArrayLike,
        depth_km: ArrayLike,
        rake_deg: ArrayLike = 0.0,
        vs30_mps: ArrayLike = REFERENCE_VS30_MPS,
    ) -> "Scenario":
        """Point ruptures under flat ground, with every distance filled in."""
        slant = np.hypot(np.asarray(repi_km, float), np.asarray(depth_km, float))
        return cls(mag, slant, repi_km, slant, repi_km, depth_km, rake_deg, vs30_mps)

    @cached_property
    def shape(self) -> tuple[int, ...]:
        """The shape to which the given values broadcast."""
        return np.broadcast_shapes(*(value.shape for value in self._given().values()))

    def _given(self) -> dict[str, Any]:
        values = {field.name: getattr(self, field.name) for field in fields(self)}
        return {name: value for name, value in values.items() if value is not None}


def normal_exceedance(epsilon: Floats, truncation_sigma: float | None) -> Floats:
    """P(Z > ε) for a standard normal cut at both tails and renormalised."""
    if truncation_sigma is None:
        return ndtr(-epsilon)
    if truncation_sigma == 0:
        return (epsilon < 0).astype(np.float64)
    tail = ndtr(-truncation_sigma)
    return np.clip((ndtr(-epsilon) - tail) / (1 - 2 * tail), 0, 1)


class GroundMotionModel(ABC):
    """The distribution of spectral acceleration, in g, for one tectonic type of earthquake."""

    name: str
    citation: str
    component: str
    """The horizontal component that the model was fitted to."""

    distance: str
    """The field of `Scenario` that is the model's measure of distance."""

    needs: frozenset[str]
    """The fields of `Scenario` that the model reads at 5 % damping."""

    valid: Ranges
    """The range of the model's data, by field of `Scenario`. It is extrapolated beyond."""

    site_term: SiteTerm = "shift"
    """Whether `table_vs30` gives one value, a few, or a continuum."""

    vs30_corners_mps: Floats | None = None
    """Where a nonlinear site term bends or steps; the first and last are its limits."""

    lognormal: bool = True
    """Whether `ln_median_sigma` describes the distribution in full."""

    reads_plate: bool = False
    """Whether `arc`, which `in_arc` sets, changes the model."""

    reads_place: bool = False
    """Whether it has `place_fields`. They and Vs30 must only shift the median."""

    arc: Arc | None = None

    def __init__(self, tectonic: Tectonic = "crustal") -> None:
        if fault := model_fault(self.name, tectonic):
            raise InputError(fault)
        self.tectonic = tectonic

    @abstractmethod
    def ln_median_sigma(
        self, scenario: Scenario, period_s: float, damping: float = REFERENCE_DAMPING
    ) -> tuple[Floats, Floats]:
        """The median in ln g and the total σ in ln units, each of the scenario's shape."""

    def lognormal_mixture(
        self,
        scenario: Scenario,
        period_s: float,
        damping: float = REFERENCE_DAMPING,
        truncation_sigma: float | None = None,
    ) -> tuple[Floats, Floats, Floats] | None:
        """Weights and ln medians, with the terms as a first axis, and their common σ.

        Each term is to be cut at `truncation_sigma`. None if the distribution is no such sum.
        """
        ln_median, sigma = self.ln_median_sigma(scenario, period_s, damping)
        return np.ones((1, *scenario.shape)), ln_median[None], sigma

    def exceedance(
        self,
        scenario: Scenario,
        period_s: float,
        levels_g: ArrayLike,
        damping: float = REFERENCE_DAMPING,
        truncation_sigma: float | None = None,
    ) -> Floats:
        """The probability that one earthquake exceeds each level; levels are the last axis."""
        mixture = self.lognormal_mixture(scenario, period_s, damping, truncation_sigma)
        if mixture is None:
            raise NotImplementedError(f"{self.name} must give its own exceedance")
        weights, ln_medians, sigma = (part[..., None] for part in mixture)
        total = np.zeros((*scenario.shape, np.atleast_1d(levels_g).shape[-1]))
        for weight, ln_median in zip(weights, ln_medians, strict=True):
            epsilon = (np.log(levels_g) - ln_median) / sigma
            total += weight * normal_exceedance(epsilon, truncation_sigma)
        return np.minimum(total, 1)

    def table_vs30(self, vs30_mps: ArrayLike) -> Floats:
        """A Vs30 at which ln Sa differs from each site's by the same amount in any earthquake."""
        return np.full(np.shape(vs30_mps), REFERENCE_VS30_MPS)

    def in_arc(self, arc: Arc | None) -> Self:
        """The model for the subduction earthquakes of one of Japan's arcs."""
        if not self.reads_plate or self.tectonic == "crustal":
            return self
        model = copy(self)
        model.arc = arc
        return model

    def place_fields(self, lon: Floats, lat: Floats, d1400_m: Floats) -> dict[str, Floats]:
        """The fields of `Scenario` that follow from where sites are. `d1400_m` may be NaN."""
        return {}

    def anomaly_depth_km(self, depth_km: Floats) -> Floats:
        """All that the shift by `place_fields` takes from the earthquake."""
        return np.zeros_like(depth_km)

    def as_geometric_mean(self) -> Self:
        """The model to mix with others."""
        return self

    def check(self, periods_s: Collection[float], dampings: Collection[float]) -> None:
        """Refuse at once a period or damping ratio that the model does not cover."""
        for period_s in periods_s:
            for damping in dampings:
                self.ln_median_sigma(Scenario.point(6.0, 30.0, 10.0), period_s, damping)

    def refusal(self, period_s: float, damping: float = REFERENCE_DAMPING) -> str:
        """Why the model cannot serve this oscillator; empty if it can."""
        try:
            self.check([period_s], [damping])
        except InputError as error:
            return error.cause
        return ""

    def outside(self, scenario: Scenario) -> dict[str, Bools]:
        """Where each given field of the scenario lies beyond `valid`, in the field's own shape."""
        return {
            name: (values < low) | (values > high)
            for name, (low, high) in self.valid.items()
            if (values := getattr(scenario, name)) is not None
        }

    def limits(self, quantities: Collection[str] = ()) -> Text:
        """The valid ranges in words: of the named fields, or else of all but Vs30."""
        spans = [
            (*_QUANTITIES[name], *self.valid[name])
            for name in quantities or [name for name in self.valid if name != "vs30_mps"]
        ]
        return Text(
            ", ".join(f"{label.en} {low:g} to {high:g}{unit}" for label, unit, low, high in spans),
            "、".join(f"{label.ja} {low:g}～{high:g}{unit}" for label, unit, low, high in spans),
        )

    def range_note(self, quantity: str) -> Note:
        """The warning that the model was used beyond `valid[quantity]`."""
        span = self.limits([quantity])
        text = Text(
            f"{self.name} is extrapolated beyond its valid range ({span.en}).",
            f"{self.name} を適用範囲（{span.ja}）の外へ外挿している。",
        )
        return Note("warning", "model_out_of_range", text)

    def notes(self, dampings: Collection[float] = (REFERENCE_DAMPING,)) -> list[Note]:
        """What a reader must know about any result from this model."""
        return []

    def _require(self, scenario: Scenario) -> None:
        missing = sorted(name for name in self.needs if getattr(scenario, name) is None)
        if missing:
            raise InputError(f"{self.name} needs {', '.join(missing)}")

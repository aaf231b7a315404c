"""The `nrml` and `jshis` sections of the study file: how national models are read."""

from itertools import pairwise
from typing import Annotated, Any, Literal

from pydantic import Field, field_validator, model_validator

from taishin.groundmotion.names import Tectonic
from taishin.study.hazard import Weights, adding_up
from taishin.study.section import Positive, Section

Distance = Annotated[float, Field(ge=0, le=5000)]


class RegionSettings(Section):
    """One `tectonicRegion`. A type alone may stand for it, as in `Volcanic: crustal`."""

    tectonic: Tectonic
    """Its type: crustal, interface or slab."""

    models: Weights | None = None
    """Ground-motion models and weights; null for those of its type."""

    max_distance_km: tuple[tuple[float, Distance], ...] | None = Field(default=None, min_length=2)
    """Pairs such as `[[5, 100], [9, 400]]` of magnitude and distance, between which it is linear.
    Magnitudes beyond them do not count. One number serves all; null is `hazard.max_distance_km`."""

    @model_validator(mode="before")
    @classmethod
    def _short_forms(cls, given: Any) -> Any:
        if isinstance(given, dict) and isinstance(km := given.get("max_distance_km"), int | float):
            return given | {"max_distance_km": ((0, km), (11, km))}
        return {"tectonic": given} if isinstance(given, str) else given

    @field_validator("models")
    @classmethod
    def _whole(cls, weights: Weights | None) -> Weights | None:
        return None if weights is None else adding_up(weights)

    @field_validator("max_distance_km")
    @classmethod
    def _rising(cls, pairs: Any) -> Any:
        if any(low[0] >= high[0] for low, high in pairwise(pairs or ())):
            raise ValueError("the magnitudes must rise")
        return pairs


class NrmlSettings(Section):
    """For sources in OpenQuake's NRML: what the engine takes from its job."""

    magnitude_bin: float = Field(default=0.1, ge=0.0001, le=5)
    """The width of Gutenberg-Richter bins. As in OpenQuake, the bounds move to its multiples."""

    investigation_time_yr: Positive | None = None
    """The years for which probabilities hold, where a source model does not say."""

    regions: dict[str, RegionSettings] = Field(default={})
    """By name. A region that is not listed gets the type that its name speaks of."""


class JshisSettings(Section):
    """For a folder of J-SHIS's files: what a download leaves open."""

    case: Literal["average", "maximum"] = "average"
    """The case of the faults' probabilities. If the download has only the other, that is used."""

    m_max: dict[str, Annotated[float, Field(ge=5, le=9.5)]] = Field(default={})
    """The greatest magnitude of cells, as the files count it, by zone (`LND_CGR5_CRUST_08`), by
    earthquake code (`LND_CGR5`), or for all of `crust` or `plate`. Assumed: 7.3 and 7.5. A zone
    with a file of larger earthquakes ends where they start."""

    patterns: dict[str, str] = Field(default={})
    """By fault code, such as `ANNKI: "0.4: ANN10; 0.6: ANN60 & ANN70"`: each pattern's weight and
    the geometries of its earthquakes. Assumed: every geometry alone, and equally likely."""

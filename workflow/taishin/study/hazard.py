"""The `hazard` section of the study file."""

from pathlib import Path
from typing import Literal, Self

from pydantic import Field, ValidationError, ValidationInfo, field_validator, model_validator
from pydantic_core import InitErrorDetails

from taishin.groundmotion.names import MODEL_TECTONICS, NATIONAL_MODEL, model_fault
from taishin.study.groundmotion import ModelOptions
from taishin.study.section import (
    NonNegative,
    NonNegatives,
    Positive,
    Positives,
    Probabilities,
    Section,
    StudyPath,
)

Weights = dict[str, NonNegative]

PERIODS_S = (0, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 1, 1.25, 1.5, 2, 3, 4, 5)
_LEVELS_G = (
    *(0.001, 0.002, 0.003, 0.005, 0.007, 0.01, 0.015, 0.02, 0.03, 0.05, 0.07),
    *(0.1, 0.15, 0.2, 0.3, 0.4, 0.5, 0.7, 1, 1.5, 2, 3, 4, 5),
)


def adding_up(weights: Weights) -> Weights:
    """The weights, if they add up to 1."""
    if abs(sum(weights.values()) - 1) > 2e-3:
        raise ValueError(f"the weights add up to {sum(weights.values()):g}, not 1")
    return weights


class ModelWeights(Section):
    """Ground-motion models and their weights, which add up to 1. A source may name its own. The
    defaults are for Japan: while a type keeps them, its sources elsewhere take the weights for
    abroad in the manual's page on hazard."""

    crustal: Weights = Field(default={NATIONAL_MODEL: 0.5, "zhao2006": 0.25, "boore2014": 0.25})
    """Assumed: half for the national convention, and the rest for a model fitted in Japan and a
    global one with near-fault records."""

    interface: Weights = Field(default={NATIONAL_MODEL: 0.5, "parker2020": 0.5})
    """Assumed: half for the national convention, and half for another model with data to M 9."""

    slab: Weights = Field(default={NATIONAL_MODEL: 0.5, "parker2020": 0.25, "zhao2006": 0.25})
    """Assumed: half for the national convention, and the rest for two with a term for depth."""

    @field_validator("crustal", "interface", "slab")
    @classmethod
    def _whole(cls, weights: Weights) -> Weights:
        return adding_up(weights)


class DesignLevels(Section):
    """The levels of the curves that reliability integrates, evenly spaced in the logarithm."""

    low_g: Positive = 0.001
    """The lowest level."""

    high_g: Positive = 30
    """The highest level. A lifetime β of 4.5 needs rates down to about 1e-9 a year."""

    per_decade: int = Field(default=25, ge=5, le=200)
    """Levels for each factor of ten."""

    @model_validator(mode="after")
    def _rising(self) -> Self:
        if self.high_g <= self.low_g:
            raise ValueError("high_g must be above low_g")
        return self


class DetailSettings(Section):
    """The sites that get curves by source and by model, fractiles and disaggregation."""

    sites: tuple[str, ...] | None = None
    """Their names; null for the first `max_sites` of the site file."""

    max_sites: int = Field(default=12, ge=0)
    """How many sites are taken when none are named."""


class FractileSettings(Section):
    """Uncertainty over models, rates, b-values and maximum magnitudes."""

    fractions: Probabilities = (0.05, 0.16, 0.5, 0.84, 0.95)
    """The fractiles to report."""

    samples: int = Field(default=1000, ge=100, le=100_000)
    """Alternatives sampled."""


class TargetSettings(Section):
    """Which points of the spectra are studied further."""

    periods_s: NonNegatives | None = None
    """Periods; null for those of `hazard.periods_s` nearest to 0, 0.2 and 1 s."""

    lifetime_yr: Positive = 50
    """The lifetime."""

    non_exceedance: Probabilities = (0.9, 0.98)
    """Probabilities of not being exceeded in that lifetime."""


class DisaggregationSettings(TargetSettings):
    """Which earthquakes cause the exceedances, at the `hazard.damping` nearest 5 %."""

    magnitude_bin: float = Field(default=0.5, ge=0.01)
    """Width of the magnitude bins."""

    distance_bin_km: float = Field(default=20, ge=1)
    """Width of the distance bins."""

    epsilon_bin: float = Field(default=1, ge=0.1, le=3)
    """Width of the ε bins."""


class MapSettings(TargetSettings):
    """A hazard map on a regular grid."""

    enabled: bool = True
    """Whether to compute it."""

    bounds: tuple[float, float, float, float] | None = None
    """West, south, east and north in degrees; null for the sites' extent and 1.5° around it."""

    spacing_deg: Positive | None = None
    """Grid spacing; null for a round one that gives at most about 2,500 points."""

    vs30_mps: float = Field(default=760, ge=50, le=5000)
    """The ground at every point."""

    @model_validator(mode="after")
    def _a_box(self) -> Self:
        if self.bounds:
            west, south, east, north = self.bounds
            if not (-90 <= south < north <= 90 and -180 <= west <= 360 and -180 <= east <= 360):
                raise ValueError("bounds must be west, south, east, north, with south below north")
        return self


class HazardSettings(Section):
    """Hazard curves and spectra."""

    periods_s: NonNegatives = PERIODS_S
    """Periods of the curves and spectra; 0 is the peak ground acceleration. A period that a model
    does not cover is refused, or left out with a warning if this default list is kept."""

    levels_g: Positives = _LEVELS_G
    """Levels of the curves. Spectra are read from dense levels of their own."""

    damping: Probabilities = (0.05,)
    """Damping ratios, as fractions of critical."""

    lifetimes_yr: Positives = (10, 30, 50, 100)
    """Lifetimes of the spectra."""

    non_exceedance: Probabilities = (0.5, 0.9, 0.98)
    """Probabilities that a spectrum is not exceeded in a lifetime."""

    truncation_sigma: NonNegative | None = 3
    """Scatter is cut here in both tails and renormalised; null for no cut, 0 for medians alone."""

    max_distance_km: float = Field(default=300, gt=0, le=5000)
    """A rupture counts if the ground above it comes this near (for a point, its epicentre). For
    NRML sources it is the distance to the rupture itself, as in OpenQuake."""

    intensity_relation: Literal["by_type", "midorikawa1999"] = "by_type"
    """From velocity to JMA intensity. Unconfirmed: `by_type` takes Fujimoto and Midorikawa (2005)
    for crustal earthquakes and Midorikawa et al. (1999) for the others, which may serve for all."""

    model_tables: dict[str, StudyPath] = Field(default={})
    """Further ground-motion models as tables, each under a name to use among the weights."""

    models: ModelWeights = ModelWeights()
    model_options: ModelOptions = ModelOptions()
    design_levels: DesignLevels = DesignLevels()
    detail: DetailSettings = DetailSettings()
    fractiles: FractileSettings = FractileSettings()
    disaggregation: DisaggregationSettings = DisaggregationSettings()
    map: MapSettings = MapSettings()

    @field_validator("model_tables")
    @classmethod
    def _new_names(cls, tables: dict[str, Path]) -> dict[str, Path]:
        for name in tables.keys() & MODEL_TECTONICS.keys():
            raise ValueError(f"{name} is the name of a built-in model")
        return tables

    @field_validator("models")
    @classmethod
    def _usable(cls, models: ModelWeights, info: ValidationInfo) -> ModelWeights:
        faults = [
            InitErrorDetails(
                type="value_error", loc=(tectonic,), input=weights, ctx={"error": fault}
            )
            for tectonic, weights in models
            for name in weights
            if name not in (info.data.get("model_tables", weights) or ())
            and (fault := model_fault(name, tectonic))
        ]
        if faults:
            raise ValidationError.from_exception_data(cls.__name__, faults)
        return models

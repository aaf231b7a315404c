"""The `tatsumi` section of the study file."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from taishin.groundmotion.names import CrossingsForm
from taishin.study.section import (
    NonNegative,
    Positive,
    Positives,
    Probabilities,
    Probability,
    Section,
    StudyPath,
)

Magnitude = Annotated[float, Field(ge=3, le=10)]
Vs30 = Annotated[float, Field(ge=50, le=4000)]
LonLat = tuple[Annotated[float, Field(ge=-180, le=360)], Annotated[float, Field(ge=-90, le=90)]]


class DurationSettings(Section):
    """The duration T = scale_s·exp(per_mag·M) + per_km_s·R. Published: Esteva, equation 18."""

    scale_s: Positive = 0.02
    """Scale of the source's duration."""

    per_mag: float = Field(default=0.74, ge=0, le=3)
    """Growth of its logarithm with magnitude."""

    per_km_s: NonNegative = 0.3
    """Seconds added for each kilometre."""


class DepthSettings(Section):
    """The focal depth D = 10^(per_mag·M + offset) km. Published: Iida, equation 19."""

    per_mag: float = Field(default=0.353, ge=0, le=1)
    """Growth of its common logarithm with magnitude."""

    offset: float = Field(default=-1.134, ge=-6, le=3)
    """Its common logarithm at magnitude 0."""

    from_source: bool = False
    """Use each source's own depths and rupture distances instead."""


class TatsumiModelSettings(Section):
    """The relations inside tatsumi1985 and tatsumi1985_scatter."""

    crossings: CrossingsForm = "poisson"
    """First-passage form: poisson (equation 6) or envelope (equation 13)."""

    fourier_table: StudyPath | None = None
    """Your coefficients for McGuire's form: period_s, b1, b2, b3, b4 and, for the scatter, sigma.
    Without it the Fourier amplitude is that of Bayless and Abrahamson (2019)."""

    soft_below_mps: Positive = 400.0
    """With fourier_table, ground is soft (Ys = 1) below this Vs30. Assumed."""

    duration: DurationSettings = DurationSettings()
    depth: DepthSettings = DepthSettings()


class WaveCheckSettings(Section):
    """The test of both first-passage forms against artificial waves. Published: section 5."""

    mag: Magnitude = 8.0
    """Magnitude."""

    hypocentral_km: float = Field(default=100, gt=0, le=1000)
    """Hypocentral distance."""

    period_s: float = Field(default=1.0, ge=0.1, le=10)
    """The oscillator's period."""

    damping: Probabilities = (0.01, 0.02, 0.05)
    """Its damping ratios."""

    waves: int = Field(default=1000, ge=300, le=100_000)
    """Waves with random phases."""


class ScenarioSettings(Section):
    """One earthquake."""

    mag: Magnitude
    """Magnitude."""

    epicentral_km: float = Field(ge=0, le=1000)
    """Epicentral distance."""

    soft: bool = False
    """Whether the site is on soft ground."""


class EventSettings(Section):
    """One earthquake somewhere in a region, by default the expected Tokai earthquake."""

    region: tuple[LonLat, ...] = Field(
        default=((138.85, 34.4), (137.9, 33.85), (137.25, 34.95), (138.1, 35.5)), min_length=3
    )
    """Longitude and latitude of its corners. Assumed: the paper's region exists only as a figure,
    so an AI model drew this outline of the Suruga and Enshu part of the Nankai trough, and no
    seismologist has reviewed it."""

    m_min: Magnitude = 8.0
    """Least magnitude. Published."""

    m_max: Magnitude = 8.6
    """Greatest magnitude. Published."""

    b: float = Field(default=1.0, ge=0, le=3)
    """The b-value between them. Published."""

    @model_validator(mode="after")
    def _magnitudes_rise(self) -> Self:
        if self.m_max <= self.m_min:
            raise ValueError("m_max must be above m_min")
        return self


class TatsumiStudiesSettings(Section):
    """The paper's studies, in its own form and with the scatter of the Fourier amplitude."""

    enabled: bool = False
    """Whether to run them."""

    periods_s: Positives = (0.05, 0.07, 0.1, 0.15, 0.2, 0.3, 0.5, 0.7, 1, 1.5, 2, 3, 5)
    """Periods of the spectra."""

    non_exceedance: Probabilities = (0.1, 0.5, 0.9, 0.99, 0.999)
    """Probabilities of the spectra."""

    damping: Probability = 0.05
    """Damping ratio. Published."""

    lifetime_yr: Positive = 30
    """Lifetime of the sites' spectra. Published."""

    hard_vs30_mps: Vs30 = 760
    """The paper's hard ground (Ys = 0), which replaces each site's own. Assumed."""

    soft_vs30_mps: Vs30 = 200
    """The paper's soft ground (Ys = 1). Assumed."""

    sites: Annotated[tuple[str, ...], Field(min_length=1)] | None = None
    """The sites to compare, by name; null for the first 12 of the site file."""

    focus_site: str = "Tokyo"
    """The site of the single earthquake, soft ground and other damping. Published."""

    other_damping: Probabilities = (0.01, 0.02, 0.1)
    """Further damping ratios at that site. The paper's text names 0.02."""

    density_periods_s: Positives = (0.1, 0.3, 1, 3)
    """Periods of the probability densities."""

    density_lifetimes_yr: Positives = (10, 30, 50, 100)
    """Lifetimes of the probability densities. Published."""

    scenarios: tuple[ScenarioSettings, ...] = Field(
        default=(
            ScenarioSettings(mag=7, epicentral_km=50),
            ScenarioSettings(mag=6, epicentral_km=50),
            ScenarioSettings(mag=7, epicentral_km=150),
            ScenarioSettings(mag=7, epicentral_km=50, soft=True),
        ),
        min_length=1,
    )
    """Earthquakes of given size and distance. The first is published; the others vary it."""

    check: WaveCheckSettings = WaveCheckSettings()
    event: EventSettings = EventSettings()


class TatsumiSettings(Section):
    """Tatsumi's ground-motion model and studies."""

    model: TatsumiModelSettings = TatsumiModelSettings()
    studies: TatsumiStudiesSettings = TatsumiStudiesSettings()

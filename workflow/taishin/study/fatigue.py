"""The `fatigue` section of the study file."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from taishin.study.section import Positive, Positives, Probabilities, Section
from taishin.study.structures import Cov, EnvelopeSettings, Range, Samples, UniqueNames

LastSlope = Annotated[float, Field(ge=0, le=1)]
Corners = tuple[tuple[Positive, Positive], ...]
Exponent = Annotated[float, Field(ge=1, le=20)]
Ductility = Annotated[float, Field(ge=1, le=100)]
_FEWEST_PERIODS, _MOST_PERIODS = 2, 1000


class FatigueStructure(Section):
    """A single mass whose spring wears out. The paper's own is unconfirmed."""

    damping: float = Field(default=0.01, ge=0.001, le=0.5)
    """Viscous damping ratio h. Published."""

    stiffness_ratio: LastSlope = 0.1
    """The last slope over the first, r. Assumed."""

    backbone: Corners = ()
    """Corners of a Masing backbone beyond the yield point (1, 1), as [ductility, force over yield
    force]. With none, the loop is bilinear."""

    exponent: Exponent = 2
    """Fatigue exponent a. Published, as typical of metals."""

    fracture_ductility: Ductility = 10
    """Mean ductility at static fracture, η_F. Assumed."""

    fracture_cov: Cov = 0
    """Its coefficient of variation; it is lognormal."""

    damage_limit: float = Field(default=1, ge=0.1, le=10)
    """Mean damage at failure, C. Published."""

    damage_limit_cov: Cov = 0
    """Its coefficient of variation; it is lognormal."""


class GroundSettings(Section):
    """A Kanai-Tajimi filter."""

    frequency_ratio: float = Field(ge=0.2, le=10)
    """The ground's frequency over the structure's."""

    damping: float = Field(ge=0.05, le=1)
    """The ground's damping ratio."""


class FatigueCase(Section):
    """One excitation, followed from rest. A null property is the structure's own."""

    name: str = Field(min_length=1)
    """The case's name in the tables."""

    s0: float = Field(default=0.2, ge=1e-4, le=100)
    """Dimensionless density, two-sided and per cycle. Published."""

    periods: int = Field(default=30, ge=_FEWEST_PERIODS, le=_MOST_PERIODS)
    """Duration in elastic periods."""

    envelope: EnvelopeSettings | None = None
    """In elastic periods; null for a unit step."""

    ground: GroundSettings | None = None
    """Null for white noise. Broad-band damage exists only with a filter."""

    stiffness_ratio: LastSlope | None = None
    """Replaces the structure's."""

    backbone: Corners | None = None
    """Replaces the structure's."""

    exponent: Exponent | None = None
    """Replaces the structure's."""

    fracture_ductility: Ductility | None = None
    """Replaces the structure's."""

    fracture_cov: Cov | None = None
    """Replaces the structure's."""


class CriticalSettings(Section):
    """White-noise motions for which the critical base shear coefficient is found."""

    densities: Positives = (300,)
    """Densities S₀ in gal²·s, two-sided and per Hz. Assumed."""

    durations_s: Positives = (15,)
    """Durations. Assumed."""


class StrengthSettings(Section):
    """The design that is joined to the sites' hazard. The paper has none."""

    base_shear_coefficient: float = Field(default=0.5, ge=0.001, le=20)
    """Yield force over weight of the structure as designed. Assumed."""

    base_shear_range: Range = (0.01, 8)
    """The coefficients among which the calibration looks."""

    duration_s: Positive = 15
    """Duration of the stationary white noise at every site and level. Assumed; fatigue depends
    strongly on it."""

    samples: Samples = 600
    """Histories in the fragility, and again in its check."""


class FatigueSettings(Section):
    """A structure that fails by random low-cycle fatigue (Minai 1970)."""

    enabled: bool = True
    """Whether the study includes it."""

    sa_period_s: float = Field(default=0.5, ge=0.05, le=10)
    """The structure's elastic period, at which the spectral acceleration measures the shaking.
    Assumed."""

    structure: FatigueStructure = FatigueStructure()
    design: StrengthSettings = StrengthSettings()

    cases: Annotated[tuple[FatigueCase, ...], Field(min_length=1), UniqueNames] = (
        FatigueCase(name="white noise"),
        FatigueCase(name="strong white noise", s0=0.6, periods=15),
        FatigueCase(
            name="filtered noise", s0=0.1, ground=GroundSettings(frequency_ratio=1.25, damping=0.4)
        ),
    )
    """Excitations for which the theory is set beside simulation."""

    histories: Samples = 1000
    """Histories simulated for each case and for each critical motion's duration."""

    reliabilities: Probabilities = (0.1, 0.5, 0.9)
    """Reliabilities for which critical durations and base shear coefficients are found."""

    critical: CriticalSettings = CriticalSettings()

    @model_validator(mode="after")
    def _possible(self) -> Self:
        durations = [("design.duration_s", self.design.duration_s)]
        durations += [("critical.durations_s", value) for value in self.critical.durations_s]
        for key, duration_s in durations:
            if not _FEWEST_PERIODS <= duration_s / self.sa_period_s <= _MOST_PERIODS:
                raise ValueError(
                    f"{key} must be {_FEWEST_PERIODS} to {_MOST_PERIODS} times sa_period_s"
                )
        return self

"""The `isolated` section of the study file."""

from typing import Annotated, Literal

from pydantic import Field

from taishin.study.section import Axis, Positive, Positives, Section
from taishin.study.structures import Cov, EnvelopeSettings, Range, Samples, UniqueNames

StiffnessRatio = Annotated[float, Field(ge=0.01, le=1)]
Frequency = Annotated[float, Field(ge=0.1, le=50)]
Density = Annotated[float, Field(ge=1e-3, le=1e6)]
Property = Literal["k1", "k2", "yield", "damping"]


class IsolatorSettings(Section):
    """A mass on a bilinear spring. The paper's own is unconfirmed."""

    period_s: float = Field(default=1.0, ge=0.1, le=10)
    """Period on the first slope. Published for white noise, assumed for Table 2."""

    stiffness_ratio: StiffnessRatio = 0.5
    """Second slope over first. Fitted to the paper's Table 2."""

    yield_cm: float = Field(default=1.3, ge=0.01, le=100)
    """Yield displacement. Fitted to Table 2."""

    damping: float = Field(default=0.02, ge=0.001, le=0.5)
    """Viscous damping ratio on the first slope. Fitted to Table 2."""


class ShakingSettings(Section):
    """The form of the stationary random shaking."""

    duration_s: float = Field(default=60, ge=1, le=300)
    """Published for white noise, assumed for Table 2."""

    ground_damping: float = Field(default=0.4, ge=0.05, le=1)
    """η of the Kanai-Tajimi spectrum. Recovered from the densities of Table 2."""

    max_hz: float = Field(default=25, ge=10, le=100)
    """Highest frequency in the shaking. Assumed."""


class IsolatedCase(Section):
    """One motion for which the expected peak is found."""

    name: str = Field(min_length=1)
    """The case's name in the tables."""

    s0: Density
    """Density in gal²·s, one-sided and per rad/s."""

    f_g_hz: Frequency | None = None
    """Ground frequency of the Kanai-Tajimi spectrum; null for white noise."""

    stiffness_ratio: StiffnessRatio | None = None
    """Replaces the structure's, if given."""


class CorrectionSettings(Section):
    """The response correction, recomputed by simulation under white noise."""

    stiffness_ratios: Annotated[tuple[StiffnessRatio, ...], Field(min_length=1), Axis] = (
        0.25,
        0.5,
        0.75,
    )
    """Published."""

    s0: Annotated[tuple[Density, ...], Field(min_length=1), Axis] = (25, 100, 250, 500, 750, 1000)
    """Densities in gal²·s. Published."""

    waves: Samples = 50
    """Waves for each pair. The paper has 50."""


class AmplitudeSettings(Section):
    """The effect of the effective amplitude factor, under waves fitted to a spectrum."""

    factors: Annotated[Positives, Field(max_length=200)] = tuple(n / 20 for n in range(1, 21))
    """Effective amplitude over peak. The range is published."""

    waves: int = Field(default=3, ge=1, le=100)
    """The paper has 3."""

    target_cm_per_s: Annotated[
        dict[Annotated[float, Field(ge=0.05, le=20)], Positive], Field(min_length=2)
    ] = Field(default={0.1: 11, 0.16: 25, 0.64: 100, 5: 100})
    """Pseudo-velocity at 5 % damping, by period in seconds. Assumed, since the paper's own is
    unconfirmed."""

    envelope: EnvelopeSettings = EnvelopeSettings(rise=4, plateau=20, decay=12)
    """In seconds. Assumed."""


class ScatterSettings(Section):
    """The scatter of the peak that uncertain properties cause, under white noise."""

    s0: Density = 500
    """Density in gal²·s. Published."""

    varied: Annotated[
        tuple[Annotated[tuple[Property, ...], Field(min_length=1)], ...], Field(min_length=1)
    ] = (
        ("k1",),
        ("k2",),
        ("yield",),
        ("k1", "k2"),
        ("k1", "yield"),
        ("k2", "yield"),
        ("k1", "k2", "yield"),
    )
    """The sets of properties that vary at once, from `k1`, `k2`, `yield` and `damping`."""

    covs: Annotated[tuple[Annotated[Cov, Field(gt=0)], ...], Field(min_length=1), Axis] = (0.1,)
    """Coefficients of variation, each given to every property of a set. Published."""

    structures: Samples = 64
    """Structures sampled for each set. The paper has 25."""

    waves: Samples = 50
    """Waves through which each is run. The paper has 25."""


class ClearanceSettings(Section):
    """The design that is joined to the sites' hazard. The paper has none."""

    clearance_cm: float = Field(default=50, ge=0.1, le=2000)
    """The displacement at which the structure as designed fails. Assumed."""

    clearance_range_cm: Range = (2, 400)
    """The clearances among which the calibration looks."""

    f_g_hz: Frequency | None = 2.5
    """Ground frequency of the shaking at every site; null for white noise. Assumed: the paper's
    value for magnitude 7."""

    covs: dict[Property, Cov] = Field(default={"k1": 0.1, "k2": 0.1, "yield": 0.1})
    """Coefficients of variation of the properties, as in the paper's Table 3."""

    samples: Samples = 600
    """Structures, each with its own wave, in the fragility and again in its check."""


_TABLE_2 = (
    (5, 98.85, 300),
    (5, 175.73, 400),
    (5, 274.58, 500),
    (2.5, 197.70, 300),
    (2.5, 351.46, 400),
    (2.5, 549.16, 500),
    (1.25, 395.40, 300),
)


class IsolatedSettings(Section):
    """A seismically isolated structure (Ootori, Hirata and Ishida 1993)."""

    enabled: bool = True
    """Whether the study includes it."""

    sa_period_s: float = Field(default=1.3, ge=0.1, le=10)
    """Period of the spectral acceleration that measures the shaking. It should be near the
    structure's equivalent period at large displacements."""

    structure: IsolatorSettings = IsolatorSettings()
    shaking: ShakingSettings = ShakingSettings()
    design: ClearanceSettings = ClearanceSettings()

    cases: Annotated[tuple[IsolatedCase, ...], Field(min_length=1), UniqueNames] = tuple(
        IsolatedCase(name=f"{f_g_hz:g} Hz, {gal} gal", f_g_hz=f_g_hz, s0=s0)
        for f_g_hz, s0, gal in _TABLE_2
    )
    """Motions for which the method is set beside simulation: the paper's Table 2."""

    waves: Samples = 400
    """Waves simulated for each case."""

    correction: CorrectionSettings = CorrectionSettings()
    amplitude: AmplitudeSettings = AmplitudeSettings()
    scatter: ScatterSettings = ScatterSettings()

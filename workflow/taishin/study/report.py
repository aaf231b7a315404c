"""The `report` section of the study file."""

from typing import Annotated, Any, Literal

from pydantic import Field

from taishin.study.section import Positive, Section

Step = Annotated[float, Field(ge=0.0001, le=100)]
# In `confirmed`, this and a note's code stand for that note.
NOTE_KEY = "notes."


class RoundingSettings(Section):
    """The steps to which recommended values are rounded, always to the safe side."""

    gamma: Annotated[Step, Field(le=0.5)] = 0.05
    """γ is rounded down."""

    sf: Annotated[Step, Field(le=1)] = 0.1
    """SF is rounded up."""

    coefficient: Annotated[Step, Field(le=1)] = 0.05
    """Seismic and base shear coefficients and C₀ are rounded up."""

    clearance_cm: Step = 5
    """An isolator's clearance is rounded up."""


class Confirmation(Section):
    """That someone has checked a constant."""

    value: Any
    """The value that was checked, as the table of assumptions prints it. If the study's differs in
    its first six digits, the confirmation lapses and the report says so."""

    by: str = Field(min_length=1, max_length=300, pattern=r"\S")
    """Who checked it, or against which text."""


class ReportSettings(Section):
    """The report and its tables. Only the rounding of γ and SF reruns a calculation."""

    language: Literal["en", "ja"] = "en"
    """English or Japanese."""

    title: str | None = Field(default=None, min_length=1, max_length=200)
    """The title of the page; null for the standard one."""

    target_beta: Positive | None = None
    """The one of `calibration.target_betas` that the headline uses; null for the middle one."""

    rounding: RoundingSettings = RoundingSettings()

    confirmed: dict[str, Confirmation] = Field(default={})
    """What has been checked, by its key: a constant such as `piers.code.hinge`, or a note such as
    `notes.fronts`."""

    max_sites: int = Field(default=30, ge=1, le=500)
    """Up to this many sites are all printed in a table. With more, the page prints the detail
    sites of `hazard.detail` and the most critical others; xlsx and CSV hold them all."""

    figure_formats: tuple[Literal["svg", "pdf", "png"], ...] = Field(default=("svg",), min_length=1)
    """The files written for each figure."""

    max_csv_rows: int = Field(default=250_000, ge=0)
    """A result table up to this long is also written whole as CSV. The worksheet `result_files`
    names longer ones."""

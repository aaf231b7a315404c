"""The `seismicity` section of the study file."""

import datetime
from itertools import combinations, pairwise
from typing import Annotated, Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from taishin.study.catalog import Day
from taishin.study.section import Positive, Section

# Agencies revise an origin time by seconds, and a user may round it.
SAME_EARTHQUAKE = datetime.timedelta(minutes=10)


class CompleteSince(Section):
    """One step of a completeness table."""

    year: float = Field(ge=-3000, le=3000)
    """The catalogue holds every event from the start of this year on ..."""

    mag: float = Field(ge=0, le=10)
    """... whose listed Mw is this or more."""


class BPriorSettings(Section):
    """A normal prior on b, for sources that do not give their own b."""

    mean: float = Field(default=0.9, ge=0.3, le=2.5)
    """Assumed. Its mean."""

    sd: float = Field(default=0.15, ge=0, le=1)
    """Assumed. Its standard deviation; 0 fixes b at the mean."""

    applies_to: Literal["all", "thin"] = "all"
    """`thin` leaves the other sources to plain maximum likelihood."""


class OwnEarthquake(Section):
    """Your word on whether an earthquake was the one expected of a renewal source."""

    source: str = Field(coerce_numbers_to_str=True)
    """The source's id."""

    time: datetime.datetime
    """The origin time to within ten minutes, such as 2011-03-11T05:46Z. UTC if it has no zone."""

    own: bool
    """True resets the source's clock to that time. False keeps it, and ends the question."""

    @field_validator("time", mode="before")
    @classmethod
    def _is_no_number(cls, value: Any) -> Any:
        # Left alone, 2011.19 would be read as seconds since 1970.
        if str(value).lstrip("+-").replace(".", "").isdecimal():
            raise ValueError("must be a date and time, such as 2011-03-11T05:46Z")
        return value

    @field_validator("time")
    @classmethod
    def _in_utc(cls, time: datetime.datetime) -> datetime.datetime:
        return time.astimezone(datetime.UTC).replace(tzinfo=None) if time.tzinfo else time


class SeismicitySettings(Section):
    """How recurrence is fitted."""

    completeness: Annotated[tuple[CompleteSince, ...], Field(min_length=1)] | None = None
    """Steps such as `[{year: 1977, mag: 5.5}, {year: 2004, mag: 5.1}]`; null estimates them."""

    b_prior: BPriorSettings = BPriorSettings()

    thin_events: int = Field(default=20, ge=2)
    """Assumed. A source with fewer events in its fit is flagged as thin."""

    held_out_yr: Positive = 10
    """The last years of the catalogue, which the count test forecasts from the earlier ones."""

    start_date: Day | None = None
    """When the structure's life begins, for sources that remember their last earthquake. Null is
    the day of the catalogue's snapshot, or 2026-01-01 if there is none."""

    window_yr: float = Field(default=50, gt=0, le=1000)
    """The years from `start_date` over which the annual rate of such a source is averaged."""

    own_earthquakes: tuple[OwnEarthquake, ...] = ()
    """Your answers where a main shock may be such a source's own, as `{source, time, own}`."""

    sources_date: Day | None = None
    """The sources already allow for the earthquakes before this day, so none is asked about. Null
    asks about all since each source's last; for the bundled sources, those from 2017-07-01."""

    @model_validator(mode="after")
    def _answers_agree(self) -> Self:
        for one, other in combinations(self.own_earthquakes, 2):
            if one.source == other.source and abs(one.time - other.time) <= SAME_EARTHQUAKE:
                raise ValueError(f"own_earthquakes has {one.source} at {one.time} twice")
        for answer in self.own_earthquakes:
            if answer.own and self.start_date and self.start_date <= answer.time.date():
                raise ValueError(
                    f"start_date, {self.start_date}, must be after the earthquake of "
                    f"{answer.time.date()} that resets {answer.source}; move it, or leave it out"
                )
        return self

    @field_validator("completeness")
    @classmethod
    def _improves_with_time(
        cls, steps: tuple[CompleteSince, ...] | None
    ) -> tuple[CompleteSince, ...] | None:
        if steps is None:
            return None
        ordered = tuple(sorted(steps, key=lambda step: step.year))
        for earlier, later in pairwise(ordered):
            if later.year == earlier.year or later.mag >= earlier.mag:
                raise ValueError("each later year must have a smaller magnitude")
        return ordered

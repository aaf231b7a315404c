"""The `catalog` section of the study file."""

from datetime import date, datetime
from itertools import pairwise
from pathlib import Path
from typing import Annotated, Any, Literal, Self
from urllib.parse import urlsplit

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    NaiveDatetime,
    field_validator,
    model_validator,
)

from taishin.core.bundle import DATA
from taishin.study.section import NonNegative, Positive, Section, StudyPath

BUNDLED = DATA / "catalog" / "gcmt_1976-2017.csv"


def _check_bounds(bounds: tuple[float, float, float, float]) -> tuple[float, float, float, float]:
    west, south, east, north = bounds
    if not (-90 <= south < north <= 90 and -180 <= west <= 360 and -180 <= east <= 360):
        raise ValueError("must be [west, south, east, north] in degrees, with south below north")
    if west == east or abs(east - west) > 360:
        raise ValueError("must span more than 0 and at most 360 degrees of longitude")
    return bounds


def _year_as_date(value: Any) -> Any:
    # Left alone, 1976 would be read as seconds since 1970.
    if isinstance(value, int | float):
        if not isinstance(value, int) or not 1 <= value <= 9999:
            raise ValueError("must be a date such as 1976-01-01, or a whole year")
        return date(value, 1, 1)
    return value.date() if isinstance(value, datetime) else value


Bounds = Annotated[tuple[float, float, float, float], AfterValidator(_check_bounds)]
Day = Annotated[date, BeforeValidator(_year_as_date)]
Magnitude = Annotated[float, Field(ge=-5, le=10)]


class CatalogFile(Section):
    """A catalogue file and what it does not say itself. A bare path leaves the rest unstated."""

    file: StudyPath
    """The file, in any format that `taishin catalog` reads."""

    bounds: Bounds | None = None
    """The area that it covers, as [west, south, east, north]. Inferred if null."""

    start: Day | None = None
    """The first day that it covers (UTC). Inferred if null."""

    end: Day | None = None
    """The day at whose start its coverage ends (UTC). Inferred if null."""

    min_mag: Magnitude | None = None
    """The magnitude at which it was cut, on its own scale. Inferred if null."""

    mag_type: str | None = None
    """The type of the magnitudes that have none in the file, such as Mw or Mj."""

    utc_offset_h: float | None = Field(default=None, ge=-12, le=14)
    """The zone of a table's times that state none: 9 for Japan. Null is UTC, or JST for JMA's."""

    date_order: Literal["dmy", "mdy"] | None = None
    """How to read 01/02/2024, where the file's other dates do not settle it."""

    @model_validator(mode="before")
    @classmethod
    def _from_path(cls, value: Any) -> Any:
        return {"file": value} if isinstance(value, str | Path) else value

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.start and self.end and self.start >= self.end:
            raise ValueError("start must be before end")
        return self


class DatedFile(CatalogFile):
    """A file of the catalogue as a job or a snapshot holds it; no key of the study."""

    name: str
    """What the tables call it."""

    fetched: NaiveDatetime | None = None
    """When it was downloaded (UTC), which is when its coverage ends."""


class MatchSettings(Section):
    """How close two files' entries must be to count as one earthquake. All are assumed."""

    time_s: NonNegative = Field(default=30, le=3600)
    """Largest difference in origin time."""

    distance_km: NonNegative = Field(default=120)
    """Largest distance between epicentres."""

    magnitude: NonNegative = Field(default=1.5)
    """Largest difference in magnitude."""


class RelationSettings(Section):
    """Mw = slope × magnitude + intercept, for one type of magnitude within a range."""

    mag_type: str = Field(min_length=1)
    """The type that it converts. Case is ignored, except that mB is not mb."""

    slope: Positive
    """The slope."""

    intercept: float
    """The intercept."""

    min_mag: Magnitude
    """The lowest magnitude for which it holds."""

    max_mag: Magnitude
    """The highest magnitude for which it holds."""

    source: str = "stated in the study"
    """Where it comes from, for the report: a citation, `fitted` or `assumed`."""

    @model_validator(mode="after")
    def _in_order(self) -> Self:
        if self.min_mag >= self.max_mag:
            raise ValueError("min_mag must be below max_mag")
        return self


class ServiceSettings(Section):
    """What `taishin update` asks of an FDSN event service."""

    url: str | None = None
    """The service, such as https://earthquake.usgs.gov/fdsnws/event/1. Null is that one, unless
    `files` lists a catalogue of your own: then nothing is fetched and only the files are reread."""

    bounds: Bounds = Field(default=(110, 20, 150, 48))
    """The area to fetch, as [west, south, east, north]."""

    start: Day = Field(default=date(1976, 1, 1))
    """The first day to fetch (UTC)."""

    min_mag: Magnitude = Field(default=4.5)
    """The lowest magnitude to fetch, on the service's own scales."""

    preferred: bool = False
    """Whether the service's entry is kept, rather than that of `files`, when both have an event."""

    format: Literal["csv", "geojson", "xml", "text"] | None = None
    """The format to ask for. Null tries those that the service is likely to have."""

    max_events: int = Field(default=20000, ge=2)
    """Most events in one request; longer periods are split."""

    timeout_s: Positive = Field(default=60)
    """How long the service may stay silent."""

    retries: int = Field(default=4, ge=0, le=10)
    """How often a failed request is repeated."""

    pause_s: NonNegative = Field(default=0.6)
    """The pause between requests. The first retry waits five times this, and each next double."""

    delay_days: NonNegative = Field(default=0)
    """How far behind the service is known to run. A silence longer than this and chance can
    explain makes `taishin update` exit with 3."""

    @field_validator("url")
    @classmethod
    def _is_web_address(cls, url: str | None) -> str | None:
        if url is not None:
            parts = urlsplit(url)
            if parts.scheme not in ("http", "https") or not parts.hostname or parts.port == 0:
                raise ValueError("must start with https:// or http:// and name a host")
            if parts.username or parts.fragment or not url.isascii() or len(url.split()) > 1:
                raise ValueError("must be ASCII, without spaces, a user name or a #fragment")
        return url


def _relation(mag_type: str, *numbers: float, source: str) -> RelationSettings:
    values = dict(zip(("slope", "intercept", "min_mag", "max_mag"), numbers, strict=True))
    return RelationSettings(mag_type=mag_type, source=source, **values)


class CatalogSettings(Section):
    """The earthquake catalogue."""

    files: tuple[CatalogFile, ...] = Field(
        default=(
            CatalogFile(
                file=BUNDLED,
                bounds=(110, 20, 150, 48),
                start=date(1976, 1, 1),
                end=date(2017, 7, 1),
                mag_type="Mw",
            ),
        )
    )
    """The files to merge, most preferred first. The default is the Global CMT extract."""

    snapshot: str | None = "latest"
    """`latest` adds the last download of `taishin update` to `files`, and null does not. The name
    of a folder in the output's `snapshots/`, or a path to one, is used instead of `files`."""

    match: MatchSettings = MatchSettings()

    to_mw: tuple[RelationSettings, ...] = Field(
        default=(
            _relation("mb", 1.0, 0.06, 4.5, 6.2, source="fitted"),
            _relation("Ms", 0.67, 2.07, 3.0, 6.15, source="Scordilis 2006"),
            _relation("Ms", 0.99, 0.08, 6.15, 8.2, source="Scordilis 2006"),
            _relation("Mj", 1.0, 0.0, 4.5, 8.2, source="assumed"),
        )
    )
    """Conversions to moment magnitude. That for mb is fitted to the USGS's and Global CMT's
    magnitudes around Japan, those for Ms are published, and Mj = Mw is assumed."""

    unconverted: Literal["keep", "set_aside", "error"] = "keep"
    """What becomes of a magnitude for which no relation holds; `keep` takes it as Mw and warns."""

    decluster: bool = True
    """Whether foreshocks and aftershocks are left out of the rates, by Gardner and Knopoff."""

    foreshock_window: float = Field(default=1.0, ge=0, le=1)
    """The time window before a mainshock, as a share of that after it (assumed)."""

    rupture_windows: bool | None = None
    """Whether an earthquake of Mw 7.5 or more also claims the later events in its rupture area.
    Null does so if a source asks for `smoothing`, as the default sources do."""

    service: ServiceSettings = ServiceSettings()

    change_threshold: NonNegative = Field(default=0.05)
    """The relative change in a spectrum, γ or SF beyond which `taishin update` exits with 3."""

    @field_validator("files", mode="before")
    @classmethod
    def _one_or_several(cls, value: Any) -> Any:
        return [value] if isinstance(value, str | dict) else value

    @field_validator("to_mw")
    @classmethod
    def _ranges_apart(cls, relations: tuple[RelationSettings, ...]) -> tuple[RelationSettings, ...]:
        ranges = sorted(
            ("mB" if r.mag_type == "mB" else r.mag_type.lower(), r.min_mag, r.max_mag)
            for r in relations
        )
        for (name, _, top), (other, bottom, _) in pairwise(ranges):
            if name == other and bottom < top:
                raise ValueError(f"two relations for {name} overlap from {bottom:g}")
        return relations

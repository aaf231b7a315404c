"""A study's sources, as it asks for them to be read. A rule needs `SOURCE_KEYS`."""

import difflib
from dataclasses import replace
from datetime import datetime

import numpy as np

from taishin.catalog.times import UNIT, decimal_years
from taishin.core.errors import InputError
from taishin.core.notes import Note, Text
from taishin.seismicity.jshis.download import JshisOptions
from taishin.seismicity.nrml.read import NrmlOptions
from taishin.seismicity.own_earthquakes import with_clock_reset
from taishin.seismicity.read import read_sources
from taishin.seismicity.sources import Source
from taishin.study.schema import Study
from taishin.study.seismicity import SeismicitySettings
from taishin.study.source_files import RegionSettings


def written_sources(study: Study) -> tuple[Source, ...]:
    """As their file has them, with each region's own models and distances."""
    regions = study.nrml.regions
    tectonics = {name: region.tectonic for name, region in regions.items()}
    nrml = NrmlOptions(study.nrml.magnitude_bin, study.nrml.investigation_time_yr, tectonics)
    sources = read_sources(study.sources, nrml, JshisOptions(**dict(study.jshis)))
    present = sorted({source.region for source in sources} - {""})
    for name in sorted(regions.keys() - present):
        cause = f"no source is in this region; theirs are {', '.join(present) or 'not named'}"
        raise InputError(cause, key=f"nrml.regions.{name}")
    return tuple(_in_region(source, regions.get(source.region)) for source in sources)


def study_sources(study: Study) -> tuple[Source, ...]:
    """To compute with: their clocks are reset where `seismicity.own_earthquakes` says so."""
    sources = written_sources(study)
    renewing = {source.id: source for source in sources if source.renewal}
    for answer in study.seismicity.own_earthquakes:
        if answer.source not in renewing:
            close = difflib.get_close_matches(answer.source, renewing, n=1)
            hint = f"; did you mean {close[0]}?" if close else ""
            cause = f"{answer.source!r} is not a renewal source of {study.sources.name}{hint}"
            raise InputError(cause, key="seismicity.own_earthquakes")
        if answer.own:
            renewing[answer.source] = with_clock_reset(
                renewing[answer.source], year_of(answer.time)
            )
    return tuple(renewing.get(source.id, source) for source in sources)


def year_of(time: datetime) -> float:
    """A time in UTC as a decimal year."""
    return float(decimal_years(np.array([time], UNIT))[0])


def answer_notes(settings: SeismicitySettings) -> list[Note]:
    """The user's word on each earthquake, for the record."""
    notes = []
    for answer in settings.own_earthquakes:
        when, name = f"{answer.time:%Y-%m-%d %H:%M} UTC", answer.source
        reset = Text(
            f"The study takes the earthquake of {when} as {name}'s own, and resets its clock.",
            f"設定により、{when} の地震を {name} の固有地震とみなし、経過時間をリセットした。",
        )
        kept = Text(
            f"The study takes the earthquake of {when} not to be {name}'s own.",
            f"設定により、{when} の地震は {name} の固有地震ではないとした。",
        )
        notes.append(Note("assumed", "own_earthquake_answered", reset if answer.own else kept))
    return notes


def _in_region(source: Source, region: RegionSettings | None) -> Source:
    if region is None or not (region.models or region.max_distance_km):
        return source
    cutoff = replace(source.cutoff, by_magnitude=region.max_distance_km or ())
    return replace(source, models=tuple((region.models or {}).items()), cutoff=cutoff)

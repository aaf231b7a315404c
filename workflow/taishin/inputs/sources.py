"""A study's sources, with the clocks reset that the user has said to reset."""

import difflib
from datetime import datetime

import numpy as np

from taishin.catalog.times import UNIT, decimal_years
from taishin.core.errors import InputError
from taishin.core.notes import Note, Text
from taishin.seismicity.own_earthquakes import with_clock_reset
from taishin.seismicity.read import read_sources
from taishin.seismicity.sources import Source
from taishin.study.schema import Study
from taishin.study.seismicity import SeismicitySettings


def study_sources(study: Study) -> tuple[Source, ...]:
    """The sources to compute with. The rule needs `sources` and `seismicity.own_earthquakes`."""
    sources = read_sources(study.sources)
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

"""Fit the sources to the catalogue, and test the fit."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import asdict
from typing import Any

import numpy as np
import pandas as pd
from scipy.special import gammaincinv, ndtr

from taishin.catalog.coverage import coverages_of
from taishin.catalog.times import decimal_years
from taishin.core.arrays import Ints
from taishin.core.errors import InputError
from taishin.inputs.kept import keep_sources
from taishin.inputs.sources import answer_notes, study_sources
from taishin.inputs.start_date import start_date
from taishin.pipeline.job import Job
from taishin.seismicity.assignment import UNASSIGNED, Events
from taishin.seismicity.discrete import Patterns, some_exceed
from taishin.seismicity.estimators import BPrior, aki_utsu
from taishin.seismicity.grids import gather_points
from taishin.seismicity.notes import prior_note, recurrence_notes, renewal_note, smoothing_notes
from taishin.seismicity.occurrence import decimal_year
from taishin.seismicity.recurrence import Fit, FitOptions, count_test, fit_sources
from taishin.seismicity.smoothing import smooth
from taishin.seismicity.sources import Source
from taishin.study.seismicity import SeismicitySettings
from taishin.tables.catalog import COVERAGE, EVENTS
from taishin.tables.definition import Table
from taishin.tables.seismicity import (
    ASSIGNMENTS,
    COMPLETENESS,
    COUNT_TEST,
    DENSITY,
    MAGNITUDE_RATES,
    RECURRENCE,
    SMOOTHING,
)

_Row = dict[str, Any]
_FEWEST_FOR_AKI_UTSU = 5


def run(job: Job) -> None:
    """Write every table of the seismicity stage."""
    settings, sources = job.study.seismicity, study_sources(job.study)
    options = _options(settings)
    columns = ["event_id", "time", "lon", "lat", "depth_km", "mw"]
    frame = job.read(EVENTS, columns, [("mainshock", "==", True)])
    events = Events(decimal_years(frame["time"]), *(frame[c].to_numpy(float) for c in columns[2:]))
    try:
        fits, owner = fit_sources(sources, events, coverages_of(job.read(COVERAGE)), options)
        rows = [_recurrence(source, fits.get(source.id), settings) for source in sources]
    except InputError as error:
        raise InputError(error.cause, file=job.study.sources, key=error.key) from error
    tests = {id_: count_test(f.observed, options, settings.held_out_yr) for id_, f in fits.items()}
    smoothed = {
        id_: smooth(fit.observed, settings.held_out_yr)
        for id_, fit in fits.items()
        if fit.observed.source.smoothing
    }

    notes = list(recurrence_notes(sources, fits, tests))
    if any(fit.observed.source.magnitudes.b is None for fit in fits.values()):
        notes.append(prior_note(options))
    if any(source.renewal for source in sources):
        notes.append(renewal_note(start_date(settings).isoformat(), settings.window_yr))
        notes += answer_notes(settings)
    job.write(RECURRENCE, pd.DataFrame(rows), notes)
    keep_sources(gather_points(sources))
    _write(job, COUNT_TEST, ({"source": id_, **asdict(test)} for id_, test in tests.items()))
    _write(job, MAGNITUDE_RATES, (row for fit in fits.values() for row in _magnitude_rates(fit)))
    _write(job, COMPLETENESS, (row for fit in fits.values() for row in _completeness(fit)))
    job.write(ASSIGNMENTS, _assignments(frame["event_id"], owner, sources, fits))
    choices = [{"source": id_, **vars(found)} for id_, found in smoothed.items()]
    job.write(SMOOTHING, pd.DataFrame(choices, columns=SMOOTHING.names), smoothing_notes(smoothed))
    cells = [
        pd.DataFrame({"source": id_, **vars(found.density)})
        for id_, found in smoothed.items()
        if found.density
    ]
    job.write(DENSITY, pd.concat(cells) if cells else pd.DataFrame(columns=DENSITY.names))


def _write(job: Job, table: Table, rows: Iterable[_Row]) -> None:
    job.write(table, pd.DataFrame(list(rows), columns=table.names))


def _options(settings: SeismicitySettings) -> FitOptions:
    prior, steps = BPrior(settings.b_prior.mean, settings.b_prior.sd), settings.completeness
    return FitOptions(
        completeness=None if steps is None else tuple((step.year, step.mag) for step in steps),
        prior=prior if settings.b_prior.applies_to == "all" else BPrior(),
        thin_prior=prior,
        thin_events=settings.thin_events,
    )


def _recurrence(source: Source, fit: Fit | None, settings: SeismicitySettings) -> _Row:
    magnitudes = fit.magnitudes if fit else source.magnitudes
    assert magnitudes.rate is not None
    excess = fit.observed.excess if fit else np.empty(0)
    history = fit.observed.source.history if fit else None
    b, b_sd = aki_utsu(excess) if len(excess) >= _FEWEST_FOR_AKI_UTSU else (None, None)
    row = {
        "source": source.id,
        "kind": source.kind,
        "tectonic": source.tectonic,
        "n_events": len(excess),
        "n_historical": history.count if history else 0,
        **{
            name: getattr(magnitudes, name) for name in RECURRENCE.names if name in vars(magnitudes)
        },
        "b_sd": magnitudes.b_sd if magnitudes.has_b else None,
        "b_aki_utsu": b,
        "b_aki_utsu_sd": b_sd,
        "window_probability": -math.expm1(-magnitudes.rate * settings.window_yr),
        "status": fit.status if fit else "slip_rate" if magnitudes.moment_rate_nm_yr else "given",
    }
    if source.renewal is None:
        return row
    start_yr = decimal_year(start_date(settings))
    if start_yr < source.renewal.last_event_yr:
        cause = f"last_event_yr is later than seismicity.start_date, {start_date(settings)}"
        raise InputError(cause, key=f"source {source.id!r}")
    # Some cycles of a segment end in a joint rupture, which is another source.
    share = magnitudes.own_share if isinstance(magnitudes, Patterns) else 1.0
    rate = share * source.renewal.mean_rate(start_yr, settings.window_yr)
    chance = source.renewal.probability(start_yr, settings.window_yr)
    if share < 1:
        counts = source.renewal.count_probabilities(start_yr, settings.window_yr)
        chance = float(some_exceed(counts, np.array(share)))
    return row | {
        "rate": rate,
        "rate_sd": rate * magnitudes.rate_sd / magnitudes.rate,
        "window_probability": chance,
        "status": "renewal",
    }


def _magnitude_rates(fit: Fit) -> Iterator[_Row]:
    counts, history = fit.observed.catalog_counts, fit.observed.source.history
    magnitudes, name = fit.magnitudes, fit.observed.source.id
    for index, mag in enumerate(counts.low):
        events, years = counts.events[index:], counts.years[index:]
        total = int(events.sum())
        row = {"source": name, "mag": mag, "n_events": total, "years": years[0]}
        if total and years[0]:
            rate = float((events[years > 0] / years[years > 0]).sum())
            low, high = gammaincinv([total, total + 1], ndtr([-1, 1])) * rate / total
            row |= {"observed_rate": rate, "observed_low": low, "observed_high": high}
        if history and index == np.abs(counts.low - history.mag).argmin():
            row["historical_rate"] = history.count / (history.to_yr - history.from_yr)
        yield row | {"fitted_rate": float(magnitudes.rate_above(mag))}


def _completeness(fit: Fit) -> Iterator[_Row]:
    for window in fit.observed.windows:
        yield {"source": fit.observed.source.id, **asdict(window), "status": fit.completeness}


def _assignments(
    event_ids: pd.Series, owner: Ints, sources: Sequence[Source], fits: Mapping[str, Fit]
) -> pd.DataFrame:
    statuses = np.full(len(owner), "given", dtype=object)
    for index, source in enumerate(sources):
        if source.id in fits:
            statuses[owner == index] = fits[source.id].observed.statuses
    names = np.array([source.id for source in sources], dtype=object)[owner]
    frame = pd.DataFrame({"event_id": event_ids, "source": names, "status": statuses})
    return frame[owner != UNASSIGNED]

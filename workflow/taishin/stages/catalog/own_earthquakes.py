"""Ask about each main shock that may be a renewal source's own, and give the hazard both ways."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date, datetime

import numpy as np
import pandas as pd

from taishin.catalog.times import decimal_years
from taishin.core.arrays import Floats, Ints
from taishin.core.notes import Note, Text
from taishin.hazard.curves import Axes, Curves, few_grounds, hazard_curves
from taishin.hazard.model import HazardModel
from taishin.hazard.sites import read_sites
from taishin.hazard.spectra import read_spectra, spectrum_levels
from taishin.inputs.hazard import study_model, target_oscillators
from taishin.inputs.sources import written_sources, year_of
from taishin.inputs.start_date import day_after, lag_notes, start_date
from taishin.pipeline.job import Job
from taishin.seismicity.assignment import Events
from taishin.seismicity.occurrence import decimal_year
from taishin.seismicity.own_earthquakes import (
    distances_km,
    is_after_last,
    may_be_own,
    with_clock_reset,
)
from taishin.seismicity.sources import Source
from taishin.study.hazard import TargetSettings
from taishin.study.seismicity import SAME_EARTHQUAKE
from taishin.tables.catalog import EVENTS
from taishin.tables.frames import long_form
from taishin.tables.own_earthquakes import OWN_EARTHQUAKES, QUESTION

_MOST_SITES = 10
# The bundled sources were drawn up beside the bundled catalogue, which ends here.
_BUNDLED_SOURCES_DATE = date(2017, 7, 1)
_EVENT = ["event_id", "time", "lon", "lat", "depth_km", "mw"]


@dataclass(frozen=True)
class _Question:
    """Was this row of the catalogue, at `time` (UTC), this source's own earthquake?"""

    source: Source
    event: pd.Series
    time: datetime


def run(job: Job) -> None:
    """`bundled` lists the ids of the bundled renewal sources; `snapshot_day` may be empty."""
    model, events = study_model(job), job.read(EVENTS, [*_EVENT, "mainshock"])
    questions = _questions(job, model.sources, events[events["mainshock"]])
    frames = list(_both_ways(job, model, questions)) if questions else []
    notes = [_asked(job, *pair) for pair in zip(questions, frames, strict=True)]
    notes += _unmatched(job, events)
    known = [date.fromisoformat(job.arguments["snapshot_day"] or "0001-01-01")]
    known += [time.date() for time in events["time"].tail(1) if time.year > 0]
    what = Text("the end of the catalogue", "カタログの末日")
    notes += lag_notes(start_date(job.study.seismicity), max(known), what)
    rows = pd.concat(frames) if frames else pd.DataFrame(columns=OWN_EARTHQUAKES.names)
    job.write(OWN_EARTHQUAKES, rows, notes)


def _questions(job: Job, sources: Sequence[Source], shocks: pd.DataFrame) -> list[_Question]:
    """Those that the study has not answered, the largest earthquake first."""
    settings, found = job.study.seismicity, []
    events = _arrays(shocks)
    for source in sources:
        bundled = source.id in job.arguments["bundled"]
        since = settings.sources_date or (_BUNDLED_SOURCES_DATE if bundled else date.min)
        answered = [a.time for a in settings.own_earthquakes if a.source == source.id]
        known_yr = source.renewal.known_to_yr if source.renewal else 0
        asked = may_be_own(source, events) & (events.year >= max(decimal_year(since), known_yr))
        for _, event in shocks[asked].iterrows():
            # To the minute, as the user will write it, so that the answer gives these figures.
            time = event["time"].tz_localize(None).floor("min").to_pydatetime()
            if all(abs(time - other) > SAME_EARTHQUAKE for other in answered):
                found.append(_Question(source, event[_EVENT], time))
    return sorted(found, key=lambda question: -question.event["mw"])


def _arrays(rows: pd.DataFrame) -> Events:
    return Events(decimal_years(rows["time"]), *(rows[c].to_numpy(float) for c in _EVENT[2:]))


def _both_ways(
    job: Job, model: HazardModel, questions: Sequence[_Question]
) -> Iterator[pd.DataFrame]:
    """For each question, the study's ordinates nearest to 10 % in 50 years."""
    settings, sites = job.study.hazard, read_sites(job.study.sites)
    periods_s, damping = target_oscillators(job, model, TargetSettings(), "hazard")
    lifetime_yr = min(settings.lifetimes_yr, key=lambda years: abs(years - 50))
    chance = min(settings.non_exceedance, key=lambda p: abs(p - 0.9))
    case = {"damping": damping, "lifetime_yr": lifetime_yr, "non_exceedance": chance}
    exact, axes = few_grounds(sites.vs30_mps), Axes(periods_s, [damping], spectrum_levels(model))
    away_km = [distances_km(question.source, sites.lon, sites.lat) for question in questions]
    nearest = [np.argsort(km, kind="stable")[:_MOST_SITES] for km in away_km]
    shown = np.unique(np.concatenate(nearest))

    def rates(sources: Sequence[Source], start: date, at: Ints) -> Floats:
        # The whole study's models, since which are mixed decides their horizontal component.
        part = replace(
            model, sources=sources, start_yr=decimal_year(start), build=lambda *k: model.models[k]
        )
        asked = (periods_s, axes.levels_g, [damping], [lifetime_yr], exact)
        return np.nan_to_num(hazard_curves(part, sites[at], *asked).rates)

    def sa_g(total: Floats) -> Floats:
        curves = Curves(axes, [lifetime_yr], np.maximum(total, 0), total[0, :, 0, 0, 0] > 0, [])
        return read_spectra(curves, [lifetime_yr], [chance]).sa_g[:, :, 0, 0, 0]

    # Rates add up, so a question costs only its own source, however large the model.
    first = start_date(job.study.seismicity)
    starts = [max(first, day_after(question.time)) for question in questions]
    steady = rates([source for source in model.sources if not source.renewal], first, shown)
    renewing = [source for source in model.sources if source.renewal]
    totals = {start: steady + rates(renewing, start, shown) for start in {first, *starts}}
    for question, chosen, start in zip(questions, nearest, starts, strict=True):
        reset = with_clock_reset(question.source, year_of(question.time))
        change = rates([reset], start, chosen) - rates([question.source], start, chosen)
        rows = np.searchsorted(shown, chosen)
        yield long_form(
            {"site": sites[chosen].names, "period_s": periods_s},
            sa_g=sa_g(totals[first][:, rows]),
            reset_sa_g=sa_g(totals[start][:, rows] + change),
        ).assign(source=reset.id, **question.event, **case)


def _asked(job: Job, question: _Question, rows: pd.DataFrame) -> Note:
    source, when = question.source, f"{question.time:%Y-%m-%d %H:%M} UTC"
    name = f"{source.id} ({source.name})" if source.name else source.id
    name_ja = f"{source.id}（{source.name_ja}）" if source.name_ja else name
    mw, effect, key = question.event["mw"], _effect(rows), "seismicity.own_earthquakes"
    entry = f'{{source: "{source.id}", time: {question.time:%Y-%m-%dT%H:%MZ}, own: true}}'
    en = (
        f"The Mw {mw:.1f} earthquake of {when} may be the one expected of the source {name}. The "
        f"results still take that one as yet to come. {effect.en} If the whole source broke, add "
        f"{entry} to the list {key} in the study; if not, add the same with own: false."
    )
    ja = (
        f"{when} の Mw {mw:.1f} の地震は、震源 {name_ja} の固有地震の可能性がある。"
        f"本結果は固有地震が未発生であるとして計算している。{effect.ja}震源全体が破壊したのなら、"
        f"設定のリスト {key} に {entry} を、そうでなければ own: false として加えること。"
    )
    if job.arguments["start_is_stated"] and question.time.date() >= start_date(
        job.study.seismicity
    ):
        day = day_after(question.time)
        en += f" With own: true, also move seismicity.start_date to {day} or later."
        ja += f"own: true の場合は seismicity.start_date も {day} 以降に改めること。"
    return Note("warning", QUESTION, Text(en, ja))


def _effect(rows: pd.DataFrame) -> Text:
    """The ordinate that moves most."""
    change = (rows["reset_sa_g"] / rows["sa_g"] - 1).abs()
    lost = rows["sa_g"].notna() & rows["reset_sa_g"].isna()
    change = change.mask(lost, 1.0)
    if not change.max() > 0.005:
        return Text(
            "Resetting its clock moves the hazard at the nearest sites by under 0.5 %.",
            "経過時間をリセットしても、近傍の地点のハザードの変化は 0.5 % 未満である。",
        )
    row = rows.loc[change.idxmax()]
    what = f"Sa({row.period_s:g} s)" if row.period_s else "PGA"
    percent, years = f"{100 * (1 - row.non_exceedance):g} %", f"{row.lifetime_yr:g}"
    after = Text("no value", "値なし") if lost[row.name] else Text(*[f"{row.reset_sa_g:.2f} g"] * 2)
    return Text(
        f"Resetting its clock would take {what} at {row.site}, for {percent} in {years} years, "
        f"from {row.sa_g:.2f} g to {after.en}.",
        f"経過時間をリセットすると、{row.site} の {what}（{years} 年超過確率 {percent}）は "
        f"{row.sa_g:.2f} g から {after.ja} になる。",
    )


def _unmatched(job: Job, events: pd.DataFrame) -> Iterator[Note]:
    """A mistyped time, or an earthquake since withdrawn, must not lower the hazard unremarked."""
    shocks, answers = _arrays(events), [a for a in job.study.seismicity.own_earthquakes if a.own]
    sources = {source.id: source for source in written_sources(job.study)} if answers else {}
    for answer in answers:
        # The whole day, since a user may give the date alone.
        near = abs(shocks.year - year_of(answer.time)) <= 1 / 365
        source, when = sources[answer.source], f"{answer.time:%Y-%m-%d %H:%M} UTC"
        # Once the sources have taken the earthquake in, the answer changes nothing.
        resets = is_after_last(source, year_of(answer.time))
        if resets and not may_be_own(source, shocks[near]).any():
            text = Text(
                f"The study resets the clock of {source.id} at {when}, but the catalogue has no "
                "earthquake then that fits the source. Check seismicity.own_earthquakes.",
                f"設定では {source.id} の経過時間を {when} にリセットしているが、該当する地震が"
                "カタログにない。seismicity.own_earthquakes を確認すること。",
            )
            yield Note("warning", "own_earthquake_not_found", text)

"""When a main shock is asked about, what the answers do, and the hazard both ways."""

import json
import re
from datetime import date
from pathlib import Path

import numpy as np
import pytest
import yaml
from scipy.stats import invgauss
from shapely import LineString
from shapely.geometry import mapping

from taishin import api
from taishin.core.bundle import CONFIG
from taishin.pipeline.job import Job
from taishin.seismicity.assignment import Events
from taishin.seismicity.own_earthquakes import may_be_own
from taishin.stages.catalog import events, own_earthquakes
from taishin.stages.seismicity import recurrence
from taishin.tables import catalog, seismicity
from taishin.tables.definition import Table
from taishin.tables.own_earthquakes import OWN_EARTHQUAKES
from taishin.update.selection import dated
from tests.update.test_command import FAULT

ORDINARY = "2001-01-01T00:00:00,141,37,10,5.5\n"
GREAT = "2030-07-02T12:00:20,140.15,36.1,12,7.7\n"  # 2030.5
YES = {"source": "fault", "time": "2030-07-02T12:00Z", "own": True}


@pytest.fixture(scope="module")
def bundled():
    return api.read_sources(CONFIG / "sources.geojson")


@pytest.mark.parametrize(
    ("event", "expected"),
    [
        ((2030.5, 135.8, 33.1, 20, 8.7), {"nankai_great"}),
        ((2030.5, 135.8, 33.1, np.nan, 8.0), {"nankai_great"}),
        ((2030.5, 135.8, 33.1, 20, 7.1), set()),
        ((2030.5, 135.8, 33.1, 400, 8.2), set()),
        ((2030.5, -44.2, -33.1, 20, 8.7), set()),
        ((1946.97, 135.8, 33.1, 20, 8.3), set()),  # Its last one, which the source dates to 1946.
        ((2030.5, 135.52, 34.65, 12, 7.0), {"uemachi"}),
        ((2030.5, 135.0, 34.6, 17, 6.9), set()),  # As Kobe's, 35 km away.
    ],
)
def test_a_main_shock_is_asked_about_if_it_fits_the_source(bundled, event, expected):
    shock = Events(*np.array([event]).T)
    assert {source.id for source in bundled if may_be_own(source, shock)[0]} == expected


def write_sources(path, last_event_yr):
    trace = mapping(LineString([(140.1, 35.6), (140.1, 36.4)]))
    properties = FAULT | {"last_event_yr": last_event_yr}
    fault = {"type": "Feature", "properties": properties, "geometry": trace}
    other = fault | {"properties": FAULT | {"id": "old", "m_min": 6.0, "m_max": 6.2}}
    path.write_text(json.dumps({"type": "FeatureCollection", "features": [fault, other]}))
    return path


@pytest.fixture
def ask(tmp_path, monkeypatch):
    """Run the jobs up to the question, and return its table and its notes by their codes."""
    monkeypatch.chdir(tmp_path)
    write_sources(Path("sources.geojson"), 1920)
    Path("sites.csv").write_text("site,lon,lat,vs30_mps\nFar,141,36,400\nNear,140,36,400\n")

    def paths(module):
        return [Path(t.path) for t in vars(module).values() if isinstance(t, Table)]

    def run(rows=GREAT, bundled=(), **keys):
        Path("events.csv").write_text(f"time,lon,lat,depth_km,mw\n{ORDINARY}{rows}")
        hazard = {"periods_s": [1.0], "models": {"crustal": {"zhao2006": 1}}}
        given = {"sites": "sites.csv", "sources": "sources.geojson", "hazard": hazard}
        given |= {"catalog": {"decluster": False}, "seismicity": keys}
        Path("study.yaml").write_text(yaml.safe_dump(given))
        study = dated(api.load_study("study.yaml"), tmp_path, None)
        read, fitted = paths(catalog), paths(seismicity)
        arguments = {"parts": [{"name": "events"}], "rupture_windows": False}
        events.run(Job(study, [], read, files=[Path("events.csv")], arguments=arguments))
        recurrence.run(Job(study, read, fitted))
        stated = "start_date" in keys
        arguments = {"bundled": bundled, "snapshot_day": "", "start_is_stated": stated}
        output = Path(OWN_EARTHQUAKES.path)
        own_earthquakes.run(Job(study, read + fitted, [output], arguments=arguments))
        return api.read_table(output), {n.code: n.text.en for n in api.read_notes(output)}

    return run


def chance_in_50_years():
    return api.read_table(seismicity.RECURRENCE.path)["window_probability"][0]


def passage_time_chance(elapsed_yr):
    intervals = invgauss(0.24**2, scale=100 / 0.24**2)
    return 1 - intervals.sf(elapsed_yr + 50) / intervals.sf(elapsed_yr)


def test_both_ways_are_the_hazards_of_the_sources_as_given_and_as_edited(ask, tmp_path):
    def sa_g(last_event_yr, start_yr):
        sources = api.read_sources(write_sources(tmp_path / "edited.geojson", last_event_yr))
        model = api.HazardModel(sources, {"crustal": {"zhao2006": 1}}, start_yr=start_yr)
        found = api.equal_probability_spectra(
            model, api.read_sites("sites.csv"), [1.0], [50], [0.9]
        )
        return found.sa_g.ravel()[::-1]

    rows, notes = ask()
    assert list(rows["site"]) == ["Near", "Far"] and set(rows["source"]) == {"fault"}
    assert list(rows["sa_g"]) == pytest.approx(sa_g(1920, 2026), rel=1e-6)
    assert list(rows["reset_sa_g"]) == pytest.approx(sa_g(2030.5, 2030 + 183 / 365), rel=1e-6)
    assert (rows["reset_sa_g"] < 0.8 * rows["sa_g"]).all()
    assert chance_in_50_years() == pytest.approx(passage_time_chance(106), rel=1e-6)
    assert "2026-01-01, is 4.5 years before" in notes["start_date_lags"]

    # The warning's own words are the answer.
    answer = yaml.safe_load(re.search(r"\{.*\}", notes["own_earthquake"])[0])
    rows, notes = ask(own_earthquakes=[answer])
    assert (len(rows), notes) == (0, {})
    assert chance_in_50_years() == pytest.approx(passage_time_chance(0.5 / 365), rel=1e-6)


def test_a_further_question_costs_only_its_own_source(ask, monkeypatch):
    computed, curves = [], own_earthquakes.hazard_curves

    def counting(model, *asked):
        computed.extend(source.id for source in model.sources)
        return curves(model, *asked)

    monkeypatch.setattr(own_earthquakes, "hazard_curves", counting)
    rows, _ = ask("".join(GREAT.replace("2030", year) for year in ("2010", "2015", "2020")))
    assert (rows["event_id"].nunique(), computed.count("old")) == (3, 1)


def test_no_ends_that_question_alone_and_keeps_the_clock(ask):
    later = GREAT.replace("T12:00", "T20:30")
    rows, _ = ask(GREAT + later, own_earthquakes=[YES | {"own": False}])
    assert set(rows["time"].dt.hour) == {20}
    assert chance_in_50_years() == pytest.approx(passage_time_chance(106), rel=1e-6)


@pytest.mark.parametrize(
    ("keys", "asked"),
    [({}, True), ({"bundled": ["fault"]}, False), ({"sources_date": date(2011, 1, 1)}, False)],
)
def test_earthquakes_that_the_sources_allow_for_are_not_asked_about(ask, keys, asked):
    assert ("own_earthquake" in ask(GREAT.replace("2030", "2010"), **keys)[1]) == asked


def test_a_reset_without_its_earthquake_is_warned_of(ask):
    assert "own_earthquake_not_found" in ask("", own_earthquakes=[YES])[1]


def test_a_stated_start_date_is_never_moved(ask):
    stated = {"start_date": date(2026, 1, 1)}
    assert "start_date to 2030-07-03 or later" in ask(**stated)[1]["own_earthquake"]
    with pytest.raises(api.InputError, match="must be after the earthquake of 2030-07-02"):
        ask(own_earthquakes=[YES], **stated)


@pytest.mark.parametrize(
    ("answers", "message"),
    [
        ([YES | {"source": "falt"}], "not a renewal source of sources.geojson; did you mean fault"),
        ([YES | {"time": 2030.5}], "must be a date and time"),
        ([YES, YES | {"own": False}], "twice"),
    ],
)
def test_a_faulty_answer_is_refused(ask, answers, message):
    with pytest.raises(api.InputError, match=message):
        ask(own_earthquakes=answers)

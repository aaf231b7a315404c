"""What decides an update's exit code, and what it prints, from stored tables."""

import json
from dataclasses import replace
from datetime import date, datetime
from pathlib import Path

import pandas as pd
import pyarrow as pa
import pytest

from taishin import __version__
from taishin.api import read_notes, read_table
from taishin.files.digest import file_digest
from taishin.pipeline.job import Job
from taishin.stages.catalog import events
from taishin.study.catalog import CatalogSettings
from taishin.study.schema import Study
from taishin.tables import parquet
from taishin.tables.catalog import COVERAGE, EVENTS, SET_ASIDE
from taishin.tables.changes import RULE_DRIFT, SITE_DRIFT
from taishin.tables.seismicity import RECURRENCE
from taishin.update.history import adopt
from taishin.update.refresh import Outcome, take_snapshot
from taishin.update.selection import catalog_files, download_faults
from taishin.update.silence import Silence
from taishin.update.snapshots import statement
from taishin.update.verdict import verdict

UNCHANGED = Outcome("unchanged", "name")


def store(path, table):
    path.parent.mkdir(exist_ok=True)
    parquet.write_parts(path, [table], parquet.provenance({}, []))


def finish(out, start=None):
    store(out / RECURRENCE.path, pa.table({"status": ["renewal"]}))
    study = {"seismicity": {"start_date": str(start or date.today())}}
    outputs = {RECURRENCE.path: file_digest(out / RECURRENCE.path)}
    manifest = {"study": study, "inputs": {}, "outputs": outputs, "program_version": __version__}
    (out / "manifest.json").write_text(json.dumps(manifest))


@pytest.mark.parametrize(("start", "warned"), [(None, False), (date(2020, 1, 1), True)])
def test_a_start_date_that_lags_is_a_warning_and_no_alarm(tmp_path, start, warned):
    finish(tmp_path, start)
    found = verdict(tmp_path, UNCHANGED, CatalogSettings())
    assert ("warning: The start date" in found.text, found.needs_a_look) == (warned, False)


@pytest.mark.parametrize(("delay_days", "look"), [(0, True), (730, False)])
def test_a_silent_service_needs_a_look_unless_it_is_known_to_run_behind(tmp_path, delay_days, look):
    finish(tmp_path)
    outcome = replace(UNCHANGED, silence=Silence(date(2024, 1, 1), 700, 2.0))
    found = verdict(tmp_path, outcome, CatalogSettings(service={"delay_days": delay_days}))
    assert found.needs_a_look == ("no earthquake since 2024-01-01" in found.text) == look


@pytest.mark.parametrize("beyond", [False, True])
def test_drift_needs_a_look_though_the_catalogue_is_unchanged(tmp_path, beyond):
    finish(tmp_path)
    kept = adopt(tmp_path)
    site = dict.fromkeys(SITE_DRIFT.names, 0) | {"site": "Town", "beyond_threshold": beyond}
    store(tmp_path / SITE_DRIFT.path, parquet.to_arrow(SITE_DRIFT, pd.DataFrame([site])))
    no_rules = pd.DataFrame(columns=RULE_DRIFT.names)
    store(tmp_path / RULE_DRIFT.path, parquet.to_arrow(RULE_DRIFT, no_rules))
    found = verdict(tmp_path, UNCHANGED, CatalogSettings())
    assert found.needs_a_look == ("Town: beyond the threshold" in found.text) == beyond

    (kept.folder / RECURRENCE.path).write_text("damaged")
    found = verdict(tmp_path, UNCHANGED, CatalogSettings())
    assert found.needs_a_look and "adopted results are damaged" in found.text


def test_only_finished_results_can_be_adopted(taishin, tmp_path):
    assert "no finished results" in taishin("adopt", "--out", tmp_path, ok=False).stderr


def test_a_downloads_faults_reach_the_tables_and_standard_output(service, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    service.fill(100)
    service.add("xxwrong", datetime(2003, 1, 1), depth=4000.0)
    keys = {"url": service.url, "pause_s": 0, "start": 2000}
    take_snapshot(CatalogSettings(files=[], service=keys), tmp_path, print, datetime(2020, 1, 1))
    settings = CatalogSettings(files=[], service=keys | {"min_mag": 4}, decluster=False)
    (file,) = catalog_files(settings, tmp_path, None)
    arguments = {"parts": [statement(file)], "rupture_windows": False}
    arguments |= download_faults(settings, tmp_path, None)
    outputs = [Path(table.path) for table in (EVENTS, SET_ASIDE, COVERAGE)]
    events.run(Job(Study(catalog=settings), [], outputs, files=[file.file], arguments=arguments))

    # The service stopped in 2008, so the rates must not be spread over the years to 2020.
    assert (read_table(COVERAGE.path)["end"][0].date() - service.quakes[99].time.date()).days == 1
    assert list(read_table(SET_ASIDE.path)["reason"]) == ["impossible"]
    notes = {note.code: note.text.en for note in read_notes(EVENTS.path)}
    finish(tmp_path)
    printed = verdict(tmp_path, UNCHANGED, settings).text
    for code in ("service_silent", "download_impossible_rows", "snapshot_other_query"):
        assert f"warning: {notes[code]}" in printed

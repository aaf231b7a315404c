"""The order of an update, with a stand-in for the study that can be cut off at will."""

import json
from datetime import date

import pandas as pd
import pyarrow as pa
import pytest

from taishin import __version__
from taishin.files.digest import file_digest
from taishin.study.catalog import CatalogSettings
from taishin.tables import parquet
from taishin.update import refresh as module
from taishin.update.history import COMPARED, adopt, other_changes, recall, settle


class KilledError(Exception):
    pass


class Folder:
    """Every table holds the magnitude in the study's file, and γ also holds a `factor`."""

    start = None

    def __init__(self, path):
        self.out, self.file, self.factor = path / "results", path / "events.csv", 1

    def edit(self, mag):
        self.mag = mag
        self.file.write_text(f"time,lon,lat,mw\n2001-01-01,140,35,{mag}\n")

    def provenance(self):
        dated = {"seismicity": {"start_date": str(self.start)}} if self.start else {}
        study = {"catalog": {}, "piers": self.factor, **dated}
        return {"study": study, "inputs": {"events.csv": self.mag}}

    def run(self, stage=None, dies_at=None):
        for name in COMPARED[:2] if stage else COMPARED:
            (self.out / name).parent.mkdir(parents=True, exist_ok=True)
            (self.out / name).unlink(missing_ok=True)
            if name == dies_at:
                raise KilledError
            x = self.mag * (self.factor if name == COMPARED[-1] else 1)
            table = pa.table({"x": [x], "status": ["renewal"]})
            parquet.write_parts(self.out / name, [table], parquet.provenance({}, []))
        if not stage:
            outputs = {name: file_digest(self.out / name) for name in COMPARED}
            manifest = {"outputs": outputs, "program_version": __version__, **self.provenance()}
            (self.out / "manifest.json").write_text(json.dumps(manifest))
        return 0

    def update(self, dies_at=None):
        settings = CatalogSettings(files=[self.file])
        outcome = module.refresh(
            settings, self.out, lambda s: self.run(s, dies_at), print, lambda: self.start
        )
        if dies_at == "the end":
            raise KilledError
        settle(self.out, outcome.snapshot)
        return outcome.state

    def previous(self):
        return pd.read_parquet(recall(self.out, "previous").folder / COMPARED[-1])["x"][0]


@pytest.fixture
def folder(tmp_path, monkeypatch):
    days = iter(pd.date_range("2020-01-01", periods=9).to_pydatetime())
    monkeypatch.setattr(module, "_now", lambda: next(days))
    folder = Folder(tmp_path)
    folder.edit(5)
    return folder


def test_each_change_is_reported_once_and_old_copies_go(folder):
    assert [folder.update(), folder.update()] == ["first", "unchanged"]
    for mag in (6, 7):
        folder.edit(mag)
        assert [folder.update(), folder.update()] == ["changed", "unchanged"]
        assert folder.previous() == mag - 1
    assert len([path for path in (folder.out / "history").iterdir() if path.is_dir()]) == 2


@pytest.mark.parametrize("dies_at", [*COMPARED, "the end"])
@pytest.mark.parametrize("run_between", [False, True])
def test_an_update_that_dies_loses_no_change(folder, dies_at, run_between):
    folder.run()
    folder.edit(6)
    with pytest.raises(KilledError):
        folder.update(dies_at)
    if run_between:
        folder.run()
    assert (folder.update(), folder.previous()) == ("changed", 5)


def test_a_section_that_the_earlier_version_lacked_is_no_edit(folder):
    folder.update()
    now = folder.provenance()
    now["study"] = now["study"] | {"jshis": {"case": "average"}}
    assert other_changes(recall(folder.out, "settled"), now, set()) == []


def test_an_edit_to_the_study_is_left_out_once_run_and_named_otherwise(folder):
    def others():
        return other_changes(recall(folder.out, "previous"), folder.provenance(), {"events.csv"})

    folder.update()
    folder.factor = 2
    folder.run()
    folder.edit(6)
    assert (folder.update(), folder.previous(), others()) == ("changed", 10, [])
    folder.factor = 3
    folder.edit(7)
    assert (folder.update(), folder.previous(), others()) == ("changed", 12, ["piers"])


def test_adopted_results_outlast_every_update(folder):
    folder.update()
    adopt(folder.out)
    for mag in (6, 7, 8):
        folder.edit(mag)
        folder.update()
    assert pd.read_parquet(recall(folder.out, "adopted").folder / COMPARED[-1])["x"][0] == 5


@pytest.mark.parametrize("run_between", [False, True])
def test_a_start_date_that_moved_is_a_change_though_no_event_did(folder, run_between):
    folder.start = date(2026, 1, 1)
    folder.update()
    folder.start = date(2031, 1, 1)
    if run_between:
        folder.run()
    assert [folder.update(), folder.update()] == ["changed", "unchanged"]


def test_damaged_history_is_not_compared_with(folder, capsys):
    folder.update()
    (recall(folder.out, "settled").folder / COMPARED[-1]).write_text("damaged")
    folder.edit(6)
    assert (folder.update(), folder.previous()) == ("changed", 5)
    assert "are damaged" in capsys.readouterr().out


def test_a_study_that_names_a_snapshot_is_not_updated(taishin, tmp_path):
    (tmp_path / "study.yaml").write_text("catalog: {snapshot: old}")
    done = taishin("update", tmp_path / "study.yaml", "--out", tmp_path / "out", ok=False)
    assert "catalog.snapshot: names a snapshot" in done.stderr

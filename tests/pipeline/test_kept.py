"""What is kept to save time: the parsed sources, and the hazard's tables by magnitude."""

import os
import pickle
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from taishin.core.bundle import CONFIG
from taishin.hazard.curves import Axes
from taishin.hazard.model import HazardModel
from taishin.hazard.sites import Sites
from taishin.hazard.uncertainty import break_down
from taishin.inputs.kept import keep_sources, kept_sources
from taishin.seismicity.density import Density
from taishin.seismicity.read import read_sources

RECURRENCE, KEPT = Path("seismicity/recurrence.parquet"), Path(".taishin/kept/sources")


@pytest.fixture
def sources(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    RECURRENCE.parent.mkdir()
    RECURRENCE.write_text("one table")
    keep_sources(read := read_sources(CONFIG / "sources.geojson"))
    return read


def test_they_come_back_as_they_were(sources):
    for kept, read in zip(kept_sources(), sources, strict=True):
        assert (kept.id, kept.magnitudes, kept.renewal) == (read.id, read.magnitudes, read.renewal)
        assert kept.outline.equals_exact(read.outline, 0)


@pytest.mark.parametrize(
    "mishap",
    [
        lambda: RECURRENCE.write_text("another table"),
        lambda: KEPT.write_bytes(KEPT.read_bytes()[:-1]),
        KEPT.unlink,
    ],
)
def test_a_stale_damaged_or_missing_copy_is_not_used(sources, mishap):
    mishap()
    assert kept_sources() is None


def test_a_copy_cannot_call_a_function(sources):
    class Call:
        def __reduce__(self):
            return os.mkdir, ("made",)

    keep_sources([Call()])
    assert kept_sources() is None
    assert not Path("made").exists()
    pickle.loads(KEPT.read_bytes()[32:])
    assert Path("made").exists()


def test_tables_outlast_a_catalogue_but_not_a_model_and_never_change_a_result(copy):
    def run():
        copy.run("--until", "hazard")
        return copy.results("hazard"), tables.stat().st_ino

    tables, events = copy.out / ".taishin/kept/source_curves", copy.path / "events.csv"
    copy.edit("hazard", truncation_sigma=2)
    before, stored = run()
    own, whole = (
        pd.read_parquet(copy.out / f"hazard/{name}curves.parquet") for name in ("source_", "")
    )
    assert own.annual_rate.to_numpy() == pytest.approx(whole.annual_rate.to_numpy(), rel=1e-9)
    events.write_text("".join(events.read_text().splitlines(keepends=True)[:-1000]))
    copy.edit("seismicity", start_date="2030-01-01")
    reused, still = run()
    assert still == stored
    assert reused["hazard/fractiles.parquet"] != before["hazard/fractiles.parquet"]
    tables.unlink()
    (copy.out / "hazard/fractiles.parquet").unlink()
    assert run()[0] == reused


def test_another_density_has_another_table():
    zone = next(source for source in read_sources(CONFIG / "sources.geojson") if source.smoothing)
    centre, store = zone.outline.representative_point(), {}
    sites, axes = Sites.at([centre.x], [centre.y], 760), Axes([0], [0.05], np.array([0.1]))

    def rate(shares, *recall):
        cells = Density(centre.x + np.array([0, 1]), np.full(2, centre.y), np.ones(2), shares)
        known = replace(zone.magnitudes, rate=1, b=1)
        source = replace(zone, magnitudes=known, density=cells, models=(("zhao2006", 1),))
        parts = break_down(HazardModel([source], {}), sites, axes, 50, 10, 0, (), True, *recall)
        return parts.by_window.item()

    for shares in np.array([[0.9, 0.1], [0.1, 0.9], [0.9, 0.1]]):
        assert rate(shares, lambda name, build: store.setdefault(name, build())) == rate(shares)
    assert len(store) == 2

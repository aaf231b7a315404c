"""The copy of the sources that the hazard jobs read in place of the files."""

import os
import pickle
from pathlib import Path

import pytest

from taishin.core.bundle import CONFIG
from taishin.inputs.kept_sources import keep_sources, kept_sources
from taishin.seismicity.read import read_sources

RECURRENCE, KEPT = Path("seismicity/recurrence.parquet"), Path(".taishin/sources")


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

"""A kept figure is used exactly when drawing it again would give the same bytes."""

import pickle
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

from taishin.report import figure_store
from taishin.report.compose import compose
from taishin.report.document import Picture
from taishin.report.figure_store import FigureStore
from taishin.report.figures.chart import Scale, chart
from taishin.report.publish import write_document

LINES = pd.DataFrame({"line": ["a", None], "x": [1.0, 2.0], "y": [3.0, 4.0]})


@pytest.fixture
def drawn(monkeypatch):
    """The names of the figures that are drawn. Only a stand-in is, to keep the tests quick."""
    names = []

    def draw(picture, kinds):
        names.append(picture.name)
        return dict.fromkeys(kinds, b"figure")

    monkeypatch.setattr(figure_store, "_drawn", draw)
    return names


def picture(frame=LINES, label="y", **options):
    return Picture(
        "lines", "", partial(chart, frame, Scale("x", "x"), Scale("y", label), **options)
    )


@pytest.mark.parametrize(
    "other",
    [
        picture(LINES.assign(y=[3.0, np.nextafter(4, 5)])),
        picture(LINES.assign(line=["a", "nan"])),
        picture(LINES.rename(columns={"x": "y", "y": "x"})),
        picture(LINES[::-1]),
        picture(label="加速度"),
        picture(markers=True),
    ],
)
def test_a_figure_is_drawn_again_if_anything_given_to_it_changes(other, drawn, tmp_path):
    for each, count in ((picture(), 1), (picture(), 1), (other, 2), (other, 2)):
        FigureStore(tmp_path).files(each, ["svg"])
        assert len(drawn) == count


def test_other_code_or_another_format_draws_again(drawn, tmp_path):
    for code, kinds in (("one", ["svg"]), ("two", ["svg"]), ("two", ["svg", "pdf"])):
        assert list(FigureStore(tmp_path, code).files(picture(), kinds)) == kinds
    assert len(drawn) == 3


def test_equal_values_are_equal_however_they_lie_in_memory(drawn, tmp_path):
    cut = pd.array(pa.array(["unused", "a", None])[1:], dtype="str")
    for frame in (LINES, LINES.assign(line=cut), pd.concat([LINES[c] for c in LINES], axis=1)):
        FigureStore(tmp_path).files(picture(frame), ["svg"])
    assert len(drawn) == 1


def test_a_figure_that_may_read_a_file_is_never_kept(drawn, tmp_path):
    for _ in range(2):
        FigureStore(tmp_path).files(picture(tmp_path), ["svg"])
    assert len(drawn) == 2


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_a_study_keeps_every_figure_and_another_target_spares_the_hazard(results, drawn, tmp_path):
    store, document = FigureStore(tmp_path), compose(results)
    pictures = document.pictures
    # As the next run's would be, these are other objects, and have passed between processes.
    for each in (*pictures, *pickle.loads(pickle.dumps(document)).pictures):
        store.files(each, ["svg"])
    assert drawn == [each.name for each in pictures]
    drawn.clear()
    report = results.study.report.model_copy(update={"target_beta": 3.2})
    other = replace(results, study=results.study.model_copy(update={"report": report}))
    for each in compose(other, cores=2).pictures:
        store.files(each, ["svg"])
    assert "bridge_betas" in drawn
    assert not {"source_map", "hazard_curves", "hazard_map", "reduction_factors"} & set(drawn)


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_the_report_is_the_same_with_figures_new_kept_or_damaged(make_document, tmp_path):
    store, kept = FigureStore(tmp_path / "store"), tmp_path / "store/lines"

    def report(name, cores=1):
        folder = tmp_path / name
        folder.mkdir()
        write_document(make_document(["A", "B"]), folder, cores=cores, store=store)
        return {path.relative_to(folder): path.read_bytes() for path in folder.rglob("*.*")}

    new, whole, inode = report("new"), kept.read_bytes(), kept.stat().st_ino
    assert report("kept", cores=2) == new and kept.stat().st_ino == inode
    kept.write_bytes(whole.replace(b"<path", b"<moth", 1))
    assert report("damaged") == new and kept.read_bytes() == whole

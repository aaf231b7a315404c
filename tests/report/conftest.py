import os
from functools import partial
from pathlib import Path

import pandas as pd
import pytest

from taishin.core.notes import Note, Text
from taishin.report.document import Chapter, Document, Field, Paragraph, Picture, Sheet
from taishin.report.figures.chart import Scale, chart
from taishin.report.notes import numbered
from taishin.report.publish import write_document
from taishin.stages.report.write import load_results
from taishin.study.load import load_study
from tests.report.study import write_study

AWKWARD_NAMES = [
    "東京",
    "NA",
    "001",
    "=1+1",
    "@SUM(A1)",
    "<script>alert(1)</script>",
    r"\input{x} 50% & $a_b$ #1 ~^",
    "[a](b) | *c*",
    "_first",
    "../up",
    "<r><t>x</t></r>",
    'a "b", c',
]


@pytest.fixture(scope="session")
def run(tmp_path_factory, taishin):
    kept = os.environ.get("TAISHIN_TEST_STUDY")
    folder = Path(kept, "small") if kept else tmp_path_factory.mktemp("study")
    folder.mkdir(parents=True, exist_ok=True)
    write_study(folder)
    printed = taishin("run", "study.yaml", "--out", "out", "--cores", 1, cwd=folder).stdout
    return folder, printed


@pytest.fixture(scope="session")
def results(run):
    study = load_study(run[0] / "study.yaml")
    report = study.report.model_copy(update={"language": "en"})
    return load_results(study.model_copy(update={"report": report}), run[0] / "out")


@pytest.fixture(scope="session")
def names():
    return AWKWARD_NAMES


@pytest.fixture(scope="session")
def make_document():
    def make(names, language="en"):
        frame = pd.DataFrame({"site": names, "gamma": 0.8512, "pf": 1.234e-5, "gap": None})
        fields = (
            Field("site", "Site"),
            Field("gamma", "γ", ".2f", group="Result"),
            Field("pf", "Rate", ".1e", "1/yr", group="Result"),
            Field("gap", "Missing", ".2f"),
        )
        notes = (
            Note("warning", "one", Text(f"About {names[-1]}.", "一地点の警告。"), (names[-1],)),
            Note("assumed", "all", Text("Holds everywhere, σ ≤ 10⁻².", "全地点に該当する。")),
        )
        lines = pd.DataFrame({"panel": names[0], "line": names, "x": 1.0, "y": range(len(names))})
        draw = partial(chart, lines, Scale("x", "x (s)"), Scale("y", "y (g)"))
        blocks = (
            Paragraph(" ".join(names)),
            Sheet("sites", f"Sites such as {names[-1]}", fields, frame, notes=notes),
            Picture("lines", names[-1], draw, notes=notes),
        )
        return numbered(Document(names[-1], "", language, (Chapter("one", "One", blocks),)))

    return make


@pytest.fixture(scope="session")
def written(tmp_path_factory, make_document):
    """A small Japanese document with awkward names, in every format."""
    folder = tmp_path_factory.mktemp("document")
    write_document(make_document(AWKWARD_NAMES, "ja"), folder, ("svg", "pdf"))
    return folder

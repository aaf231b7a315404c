"""The manual's commands and examples, run as they are printed."""

import doctest
import os
import re
import subprocess
import sys
from pathlib import Path

import pandas as pd

from taishin import api
from taishin.core.bundle import DATA, ROOT
from taishin.study.schema import Study
from taishin.study.template import keys_of


def test_the_tutorial_runs(tmp_path):
    page = (ROOT / "docs" / "tutorial.md").read_text("utf-8")
    script = "".join(re.findall(r"```sh\n(.*?)```", page, re.DOTALL))
    (tmp_path / "data").symlink_to(DATA)
    env = {**os.environ, "PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    command = ["bash", "-euo", "pipefail", "-c", script]
    done = subprocess.run(command, cwd=tmp_path, env=env, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert done.stderr.count("seismicity recurrence") == 1
    printed = re.findall(r"```text\n(.*?)```", page, re.DOTALL)
    assert printed and [block for block in printed if block not in done.stdout] == []
    factors = pd.read_parquet(tmp_path / "nagoya/results/calibration/site_factors.parquet")
    assert set(zip(factors.site, factors.status, strict=True)) == {
        ("Nagoya", "ok"),
        ("Tokyo", "ok"),
    }
    assert (factors.achieved_beta - 2.5).abs().max() < 0.05
    own = pd.read_parquet(tmp_path / "nagoya/results/reliability/bridges.parquet")
    beta = own.set_index("bridge").beta
    assert beta["P3"] < 2.5 < beta["P3 redrawn"]


def test_the_python_examples_run_and_name_the_whole_interface(monkeypatch):
    monkeypatch.chdir(ROOT)
    page = (ROOT / "docs" / "python.md").read_text("utf-8")
    examples = doctest.DocTestParser().get_doctest(page.replace("```", ""), {}, "python.md", "", 0)
    outcome = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE).run(examples)
    assert outcome.attempted and not outcome.failed
    assert [name for name in api.__all__ if not re.search(rf"\b{name}\b", page)] == []


def test_the_unconfirmed_items_name_real_keys_and_every_key_that_is_marked_so():
    page = (ROOT / "docs" / "unconfirmed.md").read_text("utf-8")
    keys = {".".join(key.place): key.meaning for key in keys_of(Study())}
    named = set(re.findall(r"`(\w+(?:\.\w+)+)`", page))
    assert named - set(keys) == set()
    marked = [key for key, text in keys.items() if re.search("(?i)unconfirmed|second-hand", text)]
    # A row may name a whole section, or each part of one.
    listed = [k for k in marked for n in named if f"{k}.".startswith(f"{n}.") or n.startswith(k)]
    assert marked and set(marked) - set(listed) == set()


def test_each_method_page_has_its_figure():
    pages = list((ROOT / "docs" / "methods").glob("*.md"))
    assert pages
    assert [p.name for p in pages if f"(../images/{p.stem}.png)" not in p.read_text("utf-8")] == []

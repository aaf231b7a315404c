"""Picking a site in the page."""

import json
import re
import zlib
from base64 import b64decode

import numpy as np
import pytest
from pytest import approx

from tests.report.browser import evaluate
from tests.report.reading import shown, table
from tests.report.study import FAR, NEAR, NOWHERE

pytestmark = pytest.mark.xdist_group("report")


@pytest.fixture(scope="module")
def page(run):
    return (run[0] / "out/report/index.html").read_text(encoding="utf-8")


def test_the_page_holds_the_stored_lines_of_every_site(results, page):
    data = json.loads(zlib.decompress(b64decode(re.search('data-sites="(.*?)"', page)[1])))
    assert data["sites"] == [NEAR, FAR, NOWHERE]
    stored = (
        ("hazard/curves", "period_s == 1", -1, "sa_g", "annual_rate"),
        ("hazard/spectra", "lifetime_yr == 50 and non_exceedance == 0.98", -1, "period_s", "sa_g"),
        ("calibration/design_spectra", "target_beta == 2.5", 0, "period_s", "sa_g"),
    )
    for chart, (name, query, place, x, y) in zip(data["charts"], stored, strict=True):
        line, rows = chart["lines"][place], table(results, name, query)
        for site, values in zip((NEAR, FAR), line["y"], strict=False):
            assert line["x"] == list(rows[x][rows["site"] == site])
            assert values == approx(list(rows[y][rows["site"] == site]), rel=0.005, abs=0)
        assert line["y"][2] is None


def test_without_scripts_the_picker_is_hidden_and_the_page_says_where_the_sites_are(page):
    assert '<div id="picker" hidden' in page
    assert "openquake/" in page[page.index('<section id="any_site"') : page.index('id="picker"')]


PICK = """
  const seen = [];
  for (const name of NAMES) {
    const root = await picked(name), all = (e, what) => [...e.querySelectorAll(what)];
    seen.push({
      name: root.querySelector("h3")?.textContent,
      designs: all(root, "#picked-designs tbody tr").map(r => all(r, "td").map(e => e.textContent)),
      dots: all(root, "figure").map(f => all(f, "circle").map(e => e.cy.baseVal.value)),
      dead: all(root, "a").filter(e => !document.querySelector(e.hash)).length,
    });
  }
  return seen;
"""


def test_in_a_browser_each_site_shows_its_own_spectrum_and_designs(results, page, tmp_path):
    names = [NEAR, FAR, NOWHERE, "no such place"]
    *reached, nowhere, unknown = evaluate(page, PICK.replace("NAMES", json.dumps(names)), tmp_path)
    designs = table(results, "calibration/designs", "target_beta == 2.5")
    spectra = table(results, "calibration/design_spectra", "target_beta == 2.5")
    for site, seen in zip(names, reached, strict=False):
        rows = designs[designs["site"] == site]
        assert (seen["name"], seen["dead"]) == (site, 0)
        assert [row[3] for row in seen["designs"]] == shown(rows["depth_mm"], 0)
        assert [row[8] for row in seen["designs"]] == shown(rows["beta"])
        # Heights fall down the page in proportion to Sa, from the axis at 188.
        heights, sa_g = (
            188 - np.array(seen["dots"][2][:4]),
            spectra["sa_g"][spectra["site"] == site],
        )
        assert heights / heights[0] == approx(list(sa_g / sa_g.iloc[0]), rel=0.01)
    assert nowhere["dots"][:2] == [[], []]
    assert unknown == {"designs": [], "dots": [], "dead": 0}

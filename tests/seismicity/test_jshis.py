"""A small download, invented and written to NIED's file format specification."""

import re

import numpy as np
import pytest
from scipy.stats import invgauss

from taishin.api import (
    HazardModel,
    InputError,
    Scenario,
    Sites,
    ground_motion_model,
    hazard_curves,
    load_study,
    read_sources,
)
from taishin.inputs.sources import study_sources
from taishin.seismicity.assignment import is_covered
from taishin.stages.seismicity.recurrence import _recurrence
from taishin.study.seismicity import SeismicitySettings

HEAD = "#\n# VER. = 1.0\n# DATE = 2020-04-01\n#\n"
RATES = "# EPOCH = 2020-01-01\n# CODE,PROC,AVRACT,NEWACT,ALPHA,P_T30,P_T50,NAME\n"
# The Tokyo datum's columns are a degree off, so that reading them would show.
FILES = {
    "-ATTENUATION_FORMULA": "LND_A98F,1,3,2,0\nPLE_ANNKI,2,1,1,0\nPSE_BFKSM,2,4,1,1\n"
    "PSE_CPCF,2,2,1,1\nPSE_CPCF,3,2,1,1\nLND_CGR5,1,1,2,0\n",
    "-ACT_AVR_LND_A98F_EN": RATES + "F1,POI, 2000.0,-,0.00,1.49e-02,2.47e-02,One, and its name\n"
    "F2,BSI, 1000.0, 900.0,0.24,3.00e-02,5.00e-02,Two\nF12,SIM,-,-,0.00,6.02e-03,1.00e-02,Both\n",
    "-ACT_MAX_LND_A98F_EN": RATES + "F1,POI,500,-,0,5.82E-02,9.52E-02,One,,\n"
    "F2,POI,800,-,0,3.68E-02,6.06E-02,Two\nF12,XXX,-,-,-,-,-,Both\n",
    "-ACT_AVR_PME_MTTL_EN": RATES + "ANNKI,BPT,90.0,74.0,0.22,7.30e-01,9.99e-01,Trough\n"
    "BFKSM,POI,200.0,-,0.00,1.39e-01,2.21e-01,Region\n",
    "-SHP_TYPE1_LND_A98F_EN": "LND_A98F, 3\nF1, 7.0, 1,One\n1,136,36,135.0,35.0,3,30,15,0,90\n"
    "F2,-6.8, 1,Two\n1,136,36,135.0,35.4,2,20,16,90,30\n"
    "F12,-7.3, 2,Both\n1,136,36,135.0,35.0,3,30,15,0,90\n2,136,36,135.0,35.4,2,20,16,90,30\n",
    "_AVR_LND_A98F_EQTHR_EN": "LND_A98F,1\nF1,4000,6.8,7.0,0.9,1,One\n"
    "1,136,36,135,35,3,30,15,0,90\n",
    "-SHP_TYPE2_PLE_ANNKI_EN": "PLE_ANNKI, 2\nANN10,-8.7,20.0,2,West\n1,135,34,134.0,33.0,10\n"
    "2,136,35,135.0,34.0,30\nANN20,-8.3,15.0,1,East\n1,137,35,136.0,34.0,25\n",
    "-SHP_TYPE3_PSE_BFKSM": "PSE_BFKSM,2,2,1\n1,-7.2,0.75,1\n2,-7.5,0.25,2\n1,40,40,2\n"
    "1,142,38,141,37,20,180,15\n2,142,39,141,38,20,180,15\n2,60,60,1\n1,142,38,141,37,20,180,15\n",
    "-SHP_TYPE4_PSE_CPCF_INTRA_01": "PSE_CPCF,2,3\n1,7.6,0.005,1\n2,7.7,0.002,1\n3,7.8,0.001,2\n"
    "1,80,80,1\n1,142,38,141,37,50,180,0\n2,99,99,1\n1,142,38,141,37,50,180,0\n",
    "-ACT_PSE_CPCF_INTRA_CV_SM": "1,142,38,141,37,2.0e-02,0.9,5.0,1,60,0,0\n"
    "2,142,38,141.1,37,1.0e-02,0.9,5.0,1,70,0,0\n",
    "-ACT_LND_CGR5_CRUST_CV_SM": "1,136,36,135.2,35.1,4.0e-03,0.9,5.0,8,3,0,90\n",
    "-ACT_LND_CGR5_CRUST_FR_SS": "1,136,36,135.2,35.1,9.0e-01,0.9,5.0,8,3,0,90\n",
}  # fmt: skip
SITE, LEVELS = Sites.at(135, 34.8, 400), np.array([0.02, 0.2])


@pytest.fixture
def download(tmp_path):
    def make(old="", new="", without="", study=""):
        (tmp_path / "in/sub").mkdir(parents=True, exist_ok=True)
        for name, text in FILES.items():
            path = tmp_path / "in" / ("sub" if "SHP" in name else "") / f"P-Y2020-PRM{name}.csv"
            path.unlink(missing_ok=True)
            if not (without and without in name):
                path.write_text(HEAD + (text.replace(old, new) if old else text), newline="\r\n")
        (tmp_path / "study.yaml").write_text(f"sources: in\njshis: {{{study}}}")
        return {source.id: source for source in study_sources(load_study(tmp_path / "study.yaml"))}

    return make


def chances(source, window_yr=50):
    model = HazardModel([source], {source.tectonic: {"zhao2006": 1}}, start_yr=2020)
    rates = hazard_curves(model, SITE, [0], [1e-6, *LEVELS], windows_yr=[window_yr]).rates
    return -np.expm1(-window_yr * rates[0, 0, 0, 0])


def exceeds(tectonic, mag, ground_km, deep_km, depth_km):
    rrup = np.sqrt(deep_km**2 + ground_km**2 * (1 - deep_km / 6371))
    scenario = Scenario(mag, rrup_km=rrup, depth_km=depth_km, vs30_mps=400)
    return ground_motion_model("zhao2006", tectonic).exceedance(scenario, 0, LEVELS, 0.05, 3)


def notes(sources):
    return {note.code: note for source in sources.values() for note in source.notes}


def test_faults_keep_their_published_chances_and_places(download):
    sources = download()
    assert sources["F1"].name == "One, and its name"
    each = exceeds("crustal", 0.78 * 7 + 1.08, 0.2 * 111.195, 3, 10.5)
    assert chances(sources["F1"]) == pytest.approx(-np.expm1(-np.r_[1, each] / 40), rel=0.003)
    assert [chances(sources[name])[0] for name in ("F2", "F12")] == pytest.approx(
        [0.05, 0.01], 1e-3
    )
    # It dips to the right of its strike: south, for 16 km × cos 30°.
    assert sources["F2"].outline.bounds[1] == pytest.approx(35.4 - 13.856 / 111.195, abs=1e-3)
    assert sources["F2"].depth_span_km == pytest.approx((2, 10))
    mags, rates = sources["F1_EQTHR"].magnitudes.bins()
    assert mags == pytest.approx(0.78 * np.array([6.8, 6.9, 7.0]) + 1.08)
    assert (rates.sum(), rates[0] / rates[2]) == pytest.approx((1 / 4000, 10**0.18))
    assert is_covered(
        list(sources.values()), np.array([135, 121.5]), np.array([35, 25])
    ).tolist() == [True, False]


def test_a_trough_takes_equal_patterns_or_the_studys(download):
    interval = invgauss(0.22**2, scale=90 / 0.22**2)
    first = 1 - interval.sf(84) / interval.sf(74)
    west = exceeds("interface", 8.7, 0.8 * 111.195, 30, 20)
    east = exceeds("interface", 8.3, 127.73, 25, 15)
    sources = download()
    assert "ANNKI" in notes(sources)["jshis_equal_patterns"].text.en
    assert sources["ANNKI"].plate == "philippine"
    expected = first * np.r_[1, (west + east) / 2]
    assert chances(sources["ANNKI"], 10) == pytest.approx(expected, rel=0.004)
    sources = download(study='patterns: {ANNKI: "0.2: ANN20; 0.8: ANN10 & ANN20"}')
    assert "jshis_equal_patterns" not in notes(sources)
    expected = first * np.r_[1, 0.2 * east + 0.8 * (1 - (1 - west) * (1 - east))]
    assert chances(sources["ANNKI"], 10) == pytest.approx(expected, rel=0.004)


def test_regions_and_cells_meet_without_a_gap(download):
    sources = download(study="m_max: {LND_CGR5: 6.8}")
    assert np.ravel(sources["BFKSM"].magnitudes.bins()) == pytest.approx(
        [7.2, 7.5, 0.00375, 0.00125]
    )
    assert [(r.bins, r.weight) for r in sources["BFKSM"].ruptures] == [((0,), 0.5)] * 2 + [
        ((1,), 1)
    ]
    large, cells = sources["PSE_CPCF_INTRA_01_LARGE"], sources["PSE_CPCF_INTRA_01"]
    assert np.ravel(large.magnitudes.bins()) == pytest.approx([7.6, 7.7, 7.8, 0.003, 0.002, 0.001])
    assert (cells.tectonic, cells.plate, cells.depth_span_km) == ("slab", "pacific", (60, 70))
    assert (cells.magnitudes.m_min, cells.magnitudes.m_max) == pytest.approx((5, 7.5))
    assert cells.magnitudes.rate == pytest.approx(0.03 * (1 - 10 ** (-0.9 * 2.6)))
    mj = np.arange(50, 69) / 10
    by_bin = 4e-3 * (10 ** (-0.9 * (mj - 5)) - 10 ** (-0.9 * (mj - 4.9)))
    expected = by_bin @ exceeds("crustal", 0.78 * mj + 1.08, 38.01, 3, 3)
    found = -np.log1p(-chances(sources["LND_CGR5_CRUST_08"])[1:]) / 50
    assert found == pytest.approx(expected, rel=0.02)
    assert "LND_CGR5 (6.8)" in notes(sources)["jshis_m_max"].text.en


def test_what_a_download_lacks_is_said(download):
    assert not {"jshis_missing", "jshis_other_case", "jshis_unread"} & notes(download()).keys()
    sources = download(study="case: maximum")
    assert [sources[name].magnitudes.rate for name in ("F1", "F12")] == [1 / 500, 0]
    assert "ACT_AVR_PME_MTTL" in notes(sources)["jshis_other_case"].text.en
    for without, named in [("TYPE2", "ANNKI"), ("AVR_PME", "ANN10"), ("CGR5", "LND_CGR5")]:
        note = notes(download(without=without))["jshis_missing"]
        assert (note.kind, named in note.text.en) == ("warning", True)
    assert (
        "1 of the 2" in notes(download("LND_A98F,1\nF1", "LND_A98F,2\nF1"))["jshis_missing"].text.en
    )


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"without": "ATTENUATION"}, "has no ATTENUATION_FORMULA file"),
        ({"old": "135.0,35.4,2,20", "new": "35.4,135.0,2,20"}, "EN.csv, line 9: 35.4 is outside"),
        ({"old": "2.0e-02", "new": "x"}, "CV_SM.csv, line 5: 'x' is not a number"),
        ({"old": "LND_A98F, 3", "new": "LND_A98F, 2"}, "follows the last entry"),
        ({"old": "LND_A98F, 3", "new": "LND_A98F, 4"}, "ends before all that it announces"),
        ({"old": "F1,POI", "new": "F1,WEI"}, "one of POI, BPT"),
        ({"old": "BFKSM,POI", "new": "F1,POI"}, "F1 has another rate"),
        ({"old": "# EPOCH", "new": "# EPOK"}, "has no line '# EPOCH"),
        ({"old": "0.75,1", "new": "0.55,1"}, "add up to 0.8"),
        ({"study": 'patterns: {ANNKI: "1: ANN30"}'}, "jshis.patterns.ANNKI: needs weights"),
        ({"study": "m_max: {PSE_CPCF_INTRA_01: 8}"}, "applies to no source"),
    ],
)  # fmt: skip
def test_mistakes_are_named(download, change, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        download(**change)


def test_a_folder_holds_one_edition(download, tmp_path):
    with pytest.raises(InputError, match="holds no J-SHIS parameter file"):
        read_sources(tmp_path)
    download()
    (tmp_path / "in/P-Y2017-PRM-ATTENUATION_FORMULA.csv").write_text("")
    with pytest.raises(InputError, match="mixes the editions Y2017, Y2020"):
        read_sources(tmp_path / "in")


def test_a_published_chance_holds_against_the_recurrence_beside_it(download, tmp_path):
    sources = download("1.49e-02,2.47e-02", "0.00e+00,0.00e+00")
    assert sources["F1"].magnitudes.rate == 0
    assert "F1" in notes(sources)["jshis_published_chance"].text.en
    # The trough's renewal gives 3 %, and only a maximum case has it.
    change = ("90.0,74.0,0.22,7.30e-01,9.99e-01", "300.0,94.0,0.38,5.4e-02,1.0e-01")
    download(*change)
    (average,) = tmp_path.glob("in/*AVR_PME*")
    average.rename(average.with_name(average.name.replace("AVR", "MAX")))
    sources = download(without="AVR_PME", study="case: maximum")
    assert chances(sources["ANNKI"])[0] == pytest.approx(0.1, rel=1e-3)
    sources, interval = download(without="AVR_PME"), invgauss(0.38**2, scale=300 / 0.38**2)
    expected = 1 - interval.sf(144) / interval.sf(94)
    assert chances(sources["ANNKI"])[0] == pytest.approx(expected, rel=1e-3)
    assert "ANNKI" in notes(sources)["jshis_renewal_part"].text.en


def test_a_segments_row_shows_its_own_chance_and_not_that_of_its_cycle(download):
    sources = download()
    row = _recurrence(sources["F2"], None, SeismicitySettings(start_date="2020-01-01"))
    assert (row["window_probability"], 50 * row["rate"]) == pytest.approx((0.05, 0.05), rel=1e-3)
    assert "F2" in notes(sources)["jshis_share_of_cycles"].text.en


def test_japanese_files_in_shift_jis_are_read(download, tmp_path):
    rate = download()["F1"].magnitudes.rate
    for path in list(tmp_path.rglob("*_EN.csv")):
        text = path.read_text().replace("One, and its name", "標津断層帯")
        path.with_name(path.name.replace("_EN", "")).write_text(text, "cp932")
        path.unlink()
    first = read_sources(tmp_path / "in")[0]
    assert (first.name, first.magnitudes.rate) == ("標津断層帯", rate)

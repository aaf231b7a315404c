"""Each warning is given where its cause holds, nowhere else, and travels to what rests on it."""

import re
from html import unescape

import pandas as pd
import pytest

from taishin.api import read_notes

HAZARD = {
    "no_source",
    "thin_sources",
    "sources_unconfirmed",
    "edge_of_model",
    "horizontal_component",
}
RECORDS = {"few_records", "record_set"}
PIERS = RECORDS | {"pier_code_constants", "pier_few_events", "pier_limits"}
AT_SITES = HAZARD | PIERS | {"pier_damping", "pier_default_zone", "pier_no_hazard"}
KINDS = {"isolated_correction_unsafe", "fatigue_theory_unsafe", "house_series_tail", "house_model"}
NEVER = {
    *("not_for_design", "periods_left_out", "isolated_sa_period_far", "house_one_earthquake"),
    *("isolated_parameters_fitted", "fatigue_parameters_assumed"),
    *("house_redrawn", "house_diverged", "pier_no_events", "pier_unknown_zoning"),
    *("pier_paper_sections", "pier_hoop_limit", "pier_lower_tail", "pier_curve_end"),
}


@pytest.fixture(scope="module")
def notes(run):
    """A table's notes, as the sites that each code names."""

    def read(name):
        found = {}
        for note in read_notes(run[0] / f"{name}.parquet"):
            found.setdefault(note.code, set()).update(note.sites)
        return found

    return read


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("seismicity/recurrence", {"thin_sources", "b_prior", "renewal_window"}),
        ("hazard/curves", HAZARD | {"damping_correction"}),
        ("hazard/spectra", HAZARD),
        ("hazard/design_curves", HAZARD),
        ("hazard/fractiles", {"detail_sites", "fractile_sampling"}),
        ("reliability/pier_checks", {"pier_code_constants", "pier_fails_check"}),
        ("reliability/pier_exceedance", PIERS),
        ("reliability/pier_sites", AT_SITES),
        ("reliability/isolated", {"isolated_correction_unsafe"}),
        ("reliability/fatigue_base_shear", {"fatigue_theory_unsafe"}),
        ("reliability/structure_lifetime", HAZARD | RECORDS | KINDS),
        ("reliability/lifetime", AT_SITES | KINDS),
        ("calibration/factors", PIERS | {"pier_gamma_range"}),
        ("calibration/site_factors", AT_SITES),
        ("calibration/site_pairs", AT_SITES),
        ("calibration/relative_coefficients", AT_SITES),
        ("calibration/optimised", AT_SITES | {"pier_gamma_range"}),
        ("calibration/structure_designs", HAZARD | RECORDS | KINDS),
    ],
)
def test_a_table_carries_the_notes_of_all_that_it_rests_on(notes, name, expected):
    assert expected <= notes(name).keys()
    assert not NEVER & notes(name).keys()


@pytest.mark.parametrize(
    ("name", "code", "cause"),
    [
        ("hazard/curves", "no_source", "site == 'Isle'"),
        ("reliability/pier_sites", "pier_default_zone", "site in ['Bay', 'Isle']"),
        ("reliability/pier_sites", "pier_no_hazard", "site == 'Isle'"),
        (
            "reliability/pier_sites",
            "pier_standard_error",
            "standard_error > 0.05 * failure_probability",
        ),
        ("reliability/pier_sites", "pier_extreme_shaking", "sa_50_g > 5"),
        ("reliability/pier_sites", "pier_table_end", "table_end_share > 0.05"),
        (
            "reliability/pier_sites",
            "pier_unusual",
            "height_m < 5 or height_m > 40 or failure_mode in ['shear', 'shear_after_flexure']",
        ),
        ("calibration/site_factors", "pier_gamma_range", "gamma < 0.5 or gamma > 1"),
        ("calibration/site_factors", "pier_not_confirmed", "achieved_beta < target_beta - 0.05"),
        ("calibration/site_factors", "pier_residual", "residual_ratio > 1"),
        ("calibration/optimised_sites", "pier_shortfall", "achieved_beta < target_beta - 0.5"),
        (
            "reliability/structure_lifetime",
            "structure_imprecise",
            "standard_error > 0.05 * failure_probability",
        ),
        ("reliability/structure_lifetime", "structure_no_beta", "site == 'Isle'"),
        ("calibration/structure_designs", "structure_unreached", "status != 'ok'"),
    ],
)
def test_a_warning_names_the_sites_where_its_cause_holds(table, notes, name, code, cause):
    assert notes(name).get(code, set()) == set(table(name).query(cause)["site"])


@pytest.fixture(scope="module")
def printed(run):
    """A committee table as text, with the numbers of the notes that each row cites."""

    def numbers(citation):
        runs = (list(map(int, part.split("–"))) for part in re.findall(r"[\d–]+", citation))
        return {number for ends in runs for number in range(ends[0], ends[-1] + 1)}

    def read(name):
        cells = pd.read_csv(run[0] / f"report/csv/{name}.csv", dtype=str, keep_default_na=False)
        return cells.assign(cited=cells["Notes"].map(numbers)) if "Notes" in cells else cells

    return read


def citing(printed, name, phrase):
    """Whether each row of a table cites the note with a phrase, itself or with all the others."""
    notes, rows = printed("notes"), printed(name)
    (number,) = notes["Note"][notes["Text"].str.contains(phrase)].astype(int)
    by_row = [number in cited for cited in rows.get("cited", [()] * len(rows))]
    whole = number in printed("contents").set_index("Table")["cited"][name]
    return by_row if any(by_row) else [whole] * len(rows)


def test_a_note_on_results_is_cited_by_the_rows_of_which_it_is_true(table, printed):
    factors = table("calibration/site_factors")
    detail = factors[factors["site"].isin(["Hill", "Bay", "Cape"])]
    headline = factors.query("sf == 1.75 and target_beta == 2.7")
    lowest = headline.sort_values("gamma").drop_duplicates(["site", "period_s"])
    causes = {
        "lie outside the 0.5": "gamma < 0.5 or gamma > 1",
        "fail the residual-displacement": "residual_ratio > 1",
    }
    for phrase, cause in causes.items():
        assert 0 < detail.eval(cause).sum() < len(detail)
        assert citing(printed, "site_factors_all", phrase) == list(detail.eval(cause))
        sites = printed("site_factors")["Site"].isin(lowest.query(cause)["site"])
        assert citing(printed, "site_factors", phrase) == list(sites)


def test_a_note_on_one_target_or_structure_is_not_printed_against_another(table, printed):
    left = table("calibration/optimised_sites").query("achieved_beta < target_beta - 0.5")
    short = set(zip(left["target_beta"], left["period_s"] >= 0.75, strict=True))
    rows = printed("recommended_factors")
    bands = zip(rows["Target β"].astype(float), rows["Period (s)"] != "0.4", strict=True)
    assert citing(printed, "recommended_factors", "0.5 below") == [band in short for band in bands]
    assert 0 < len(short) < len(rows)
    for kind, rows in table("reliability/structure_lifetime").groupby("kind"):
        rough = list(rows.eval("standard_error > 0.05 * failure_probability"))
        assert citing(printed, f"{kind}_sites", "are imprecise, with a standard error") == rough


def test_a_pier_of_the_users_own_that_fails_a_check_is_a_warning(run):
    notes = read_notes(run[0] / "reliability/pier_checks.parquet")
    assert [note.kind for note in notes if note.code == "pier_fails_check"] == ["warning"]


def test_every_warning_stands_in_the_first_chapter(run, printed):
    stored = {
        note.text.en
        for path in run[0].glob("*/*.parquet")
        for note in read_notes(path)
        if note.kind == "warning"
    }
    assert stored == set(printed("notes").query("Kind == 'Warning'")["Text"])
    page = unescape((run[0] / "report/index.html").read_text(encoding="utf-8"))
    first = page[: page.index('<section id="bridges"')]
    assert [text for text in stored if text not in first] == []
    for phrase in ("fewer than 10 earthquakes", "The area sources leave ground"):
        assert all(citing(printed, "rules", phrase))

"""The isolated and fatigue stages, from a small study and known hazard curves to their tables."""

from importlib import import_module
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy.special import ndtr

from taishin.core.bundle import CONFIG
from taishin.core.errors import InputError
from taishin.pipeline.job import Job
from taishin.study.load import load_study
from taishin.tables import parquet
from taishin.tables.hazard import DESIGN_CURVES

STUDY = """
calibration: {target_betas: [2.5]}
isolated:
  sa_period_s: 2
  structure: {period_s: 2, stiffness_ratio: 1, damping: 0.05}
  shaking: {duration_s: 10}
  design: {covs: {}, samples: 20}
  cases: [{name: weak, s0: 1, stiffness_ratio: 0.5}, {name: strong, s0: 9000, f_g_hz: 2}]
  waves: 20
  correction: {stiffness_ratios: [0.5], s0: [500], waves: 20}
  amplitude: {factors: [0.5, 1], waves: 1}
  scatter: {varied: [[k1]], structures: 20, waves: 20}
fatigue:
  design: {duration_s: 2, samples: 400}
  critical: {durations_s: [2]}
  histories: 200
  cases:
    - {name: short, periods: 3}
    - {name: filtered, s0: 0.5, periods: 8, ground: {frequency_ratio: 2, damping: 0.6}}
"""
RATES_AT_1_G = {"東京": 2e-4, "calm": 1e-12, "NA": np.nan}


def study_of(text, folder):
    (folder / "study.yaml").write_text(text, encoding="utf-8")
    return load_study(folder / "study.yaml")


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def stage(entry, inputs, outputs, text=STUDY):
        paths = [Path(f"{name}.parquet") for name in outputs]
        job = Job(study_of(text, tmp_path), [Path(f"{name}.parquet") for name in inputs], paths)
        import_module(f"taishin.stages.{entry}").run(job)
        return [parquet.read_table(path) for path in paths]

    return stage


def warnings_of(name):
    notes = parquet.read_notes(Path(f"{name}.parquet"))
    return {note.code: note.sites for note in notes if note.kind in ("warning", "caution")}


def hazard_batches():
    levels = np.geomspace(0.001, 30, 113)
    for batch, (site, rate) in enumerate(RATES_AT_1_G.items()):
        curve = {"site": site, "lifetime_yr": 50.0, "sa_g": levels, "status": "ok"}
        frames = [
            pd.DataFrame({**curve, "period_s": period, "annual_rate": rate * levels**-2.5})
            for period in (0.5, 2.0)
        ]
        path = Path(f"batches/{batch:03d}", DESIGN_CURVES.path)
        Job(None, [], [path]).write(DESIGN_CURVES, frames)
        yield path.with_suffix("")


def test_fragilities_become_lifetimes_and_designs(run):
    inputs = list(hazard_batches())
    for kind in ("isolated", "fatigue"):
        inputs.append(f"reliability/{kind}_fragility")
        run(f"{kind.replace('isolated', 'isolation')}.fragility", [], inputs[-1:])
    outputs = ["reliability/structure_fragilities", "reliability/structure_lifetime"]
    run("reliability.structures", inputs, outputs)
    (lifetime,) = run("reliability.lifetime", outputs[1:], ["reliability/lifetime"])
    (designs,) = run("calibration.structures", inputs, ["calibration/structure_designs"])

    # The isolator is linear, so it fails exactly when the spectral displacement is the clearance.
    cm_per_g, isolated, fatigue = 980.665 / np.pi**2, designs.iloc[0], designs.iloc[3]
    expected = -np.expm1(-50 * 2e-4 * (50 / cm_per_g) ** -2.5)
    assert lifetime["failure_probability"][0] == pytest.approx(expected, rel=0.07)
    needed_g = (50 * 2e-4 / -np.log(ndtr(2.5))) ** 0.4
    assert isolated["design_value"] == pytest.approx(cm_per_g * needed_g, rel=0.03)
    assert lifetime["beta_low"][3] < lifetime["beta"][3] < lifetime["beta_high"][3]
    assert 0 < abs(fatigue["achieved_beta"] - 2.5) < 0.05

    assert lifetime["status"].tolist() == ["ok", "ok", "no_hazard"] * 2
    assert designs["status"].tolist() == ["ok", "below_range", "no_hazard"] * 2
    assert designs["design_value"].isna().tolist() == [False, True, True] * 2
    assert warnings_of("reliability/lifetime")["structure_no_beta"] == ("NA",)
    assert "fatigue_theory_unsafe" in warnings_of("calibration/structure_designs")


def test_an_unsuitable_period_is_warned_of(run):
    name = "reliability/isolated_fragility"
    run("isolation.fragility", [], [name], STUDY.replace("sa_period_s: 2", "sa_period_s: 0.5"))
    assert "isolated_sa_period_far" in warnings_of(name)


def test_the_isolated_studies_flag_low_ductility(run):
    names = [
        f"reliability/isolated{part}" for part in ("", "_correction", "_amplitude", "_scatter")
    ]
    cases, *_ = run("isolation.studies", [], names)
    assert cases["status"].tolist() == ["low_ductility", "ok"]
    assert cases["f_g_hz"].isna().tolist() == [True, False]
    assert cases["peak_cm"][1] == pytest.approx(cases["simulated_peak_cm"][1], rel=0.3)
    assert "isolated_correction_unsafe" in warnings_of(names[0])


def test_the_fatigue_studies_leave_empty_what_does_not_exist(run):
    names = [f"reliability/fatigue{part}" for part in ("", "_history", "_durations", "_base_shear")]
    states, history, durations, shears = run("fatigue.studies", [], names)
    assert states["broad_band_rate"].isna().tolist() == [True, False]
    assert history["broad_band_damage"].isna().equals(history["case"] == "short")
    short = durations[durations["case"] == "short"]
    assert short["periods"].isna().all()
    assert set(short["status"]) == {"not_reached"}
    assert shears["status"].iloc[-1] == "unsafe"
    assert shears["simulated_base_shear_coefficient"].is_monotonic_increasing


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("fatigue: {structure: {exponent: 0.5}}", "exponent"),
        ("fatigue: {design: {duration_s: 0.5}}", "design.duration_s"),
        ("fatigue: {structure: {backbone: [[2, 3]]}}", "fatigue.structure: the backbone"),
        ("fatigue: {cases: [{name: a}, {name: a}]}", "two cases"),
        ("isolated: {design: {clearance_range_cm: [50, 10]}}", "clearance_range_cm"),
    ],
)
def test_bad_settings_are_named(run, text, cause):
    with pytest.raises(InputError, match=cause):
        run("fatigue.fragility", [], ["reliability/fatigue_fragility"], text)


def test_the_full_size_studies_load():
    assert len(load_study(CONFIG / "studies" / "ootori1993.yaml").isolated.cases) == 16
    assert load_study(CONFIG / "studies" / "minai1970.yaml").fatigue.histories == 4000

from dataclasses import astuple, replace

import numpy as np
import pytest
from scipy.special import ndtr

from taishin.core.errors import InputError
from taishin.core.seeds import generator
from taishin.dynamics.ductility import DuctilityCurves
from taishin.piers.cases import PeriodSites, PierRecords, PierSites
from taishin.piers.exceedance import record_exceedance, run_trials
from taishin.piers.fragility import FailureShares
from taishin.piers.lifetime import PeriodDemand, PierLifetime
from taishin.piers.samples import ModelError
from taishin.piers.setup import sample_pier
from taishin.reliability.lifetime import Lifetime, SampledFragility, Shaking, resampled_ratio
from taishin.reliability.resampling import Resampling
from taishin.study.piers import PiersSettings

LEVELS = np.geomspace(0.001, 30, 113)


def power_law(rate_at_1g, levels=LEVELS):
    return Shaking.from_curves(levels, np.outer(rate_at_1g, levels**-3), 50)


def model(sampled, curves, shaking, seed=0):
    demand = PeriodDemand(1.0, curves, shaking)
    return PierLifetime.draw(sampled, demand, np.random.default_rng(seed))


def resampling(count=200):
    events = [str(record // 2) for record in range(40)]
    return Resampling.of(events, count, 0.9, np.random.default_rng(0))


def test_driving_levels_of_a_threshold():
    shaking = power_law([1e-5])
    life = Lifetime(SampledFragility.from_thresholds(np.array([[1.3]]), shaking), shaking)
    assert life.driving_sa_g[0] == pytest.approx(1.3 * np.array([0.9, 0.5, 0.1]) ** (-1 / 3), 0.01)
    assert life.curve_end_share == life.curve_start_share == 0


def test_a_missing_value_is_refused_before_it_becomes_a_place_in_a_table():
    shaking, missing = power_law([1e-5]), np.array([np.nan])
    ratios = np.array([1.0, 8.0])
    shares = FailureShares(DuctilityCurves(ratios, ratios[None]), shaking)
    for strength, capacity in ((missing, np.ones(1)), (np.ones(1), missing)):
        with pytest.raises(ValueError, match="a strength and a capacity"):
            shares.fragility(strength, capacity)
    with pytest.raises(ValueError, match="a threshold under each motion"):
        resampled_ratio(missing[None], np.ones(1), shaking, np.ones((1, 1)))


def test_a_short_curve_is_noticed_at_either_end():
    shaking = power_law([1e-5], np.geomspace(0.5, 1, 5))
    life = Lifetime(SampledFragility.from_thresholds(np.array([[0.1, 3]]), shaking), shaking)
    assert life.curve_end_share == pytest.approx(1 / 8, 0.01)
    assert life.curve_start_share == pytest.approx(1, 0.01)


def test_a_curve_may_end_in_zeros_but_may_not_rise():
    shaking = Shaking.from_curves(np.array([0.1, 1, 10]), np.array([[1e-2, 0, 0], [0, 0, 0]]), 50)
    assert shaking.rate.sum(axis=1) == pytest.approx([1e-2, 0])
    with pytest.raises(InputError, match="must not rise"):
        Shaking.from_curves(np.array([0.1, 1]), np.array([1e-3, 1e-2]), 50)


@pytest.mark.parametrize("lognormal", [False, True])
def test_the_model_error_has_its_moments(lognormal):
    error, scores = ModelError(1.16, 0.25, lognormal), np.random.default_rng(0).normal(size=200_000)
    values = error.at(scores)
    assert (values.mean(), values.std()) == pytest.approx((1.16, 0.25), abs=0.002)
    assert error.below(values[:9]) == pytest.approx(ndtr(scores[:9]))


def test_a_pier_without_capacity_fails_though_its_iddr_is_negative(rectangle):
    scores = np.full((1, 1000), -4.5)
    trials = run_trials(rectangle, 10, 2.0, lambda q: q, scores)
    assert ((trials.demand - 1) / (trials.capacity - 1)).max() < 0
    assert trials.exceedance()[0] == 1


def test_a_tall_pier_has_a_median_iddr_but_no_mean(rectangle):
    scores = np.random.default_rng(0).normal(size=(5, 1000))
    iddr = run_trials(rectangle, 40, 1.8, lambda q: q, scores).iddr()
    assert np.isnan(iddr["mean_iddr"])
    assert 0 < iddr["median_iddr"] < 1


@pytest.mark.parametrize(("reduction", "spread"), [(3.5, 1), (1.0, 1.6)])
def test_counted_and_integrated_exceedance_agree(rectangle, curves, reduction, spread):
    scores = np.random.default_rng(0).normal(0, spread, (40, 1000))
    counted, error = run_trials(rectangle, 10, reduction, curves.demand, scores).exceedance(spread)
    integrated = record_exceedance(rectangle, 10, reduction, curves.demand).mean()
    assert counted == pytest.approx(integrated, abs=3 * error)
    assert error < 0.1 * integrated


def test_each_level_is_judged_by_its_own_demand():
    dipping = DuctilityCurves(np.array([1.0, 2, 3, 4, 6, 50]), np.array([[1.0, 5, 5, 3, 3, 50]]))
    shaking = power_law([1e-5])
    fails = FailureShares(dipping, shaking).fragility(np.ones(2), np.array([4.0, -1.0]))
    assert np.interp([1.2, 2.5, 5, 12], shaking.sa_g, fails[0]) == pytest.approx([0, 1, 0, 1])
    assert fails[1].min() == 1


@pytest.mark.parametrize(("lognormal", "scale"), [(False, 3e-7), (True, 2e-6)])
def test_beta_of_4_5_is_accurate_and_its_error_honest(rectangle, curves, lognormal, scale):
    sampled = replace(rectangle, error=ModelError(1.16, 0.25, lognormal))
    shaking = Shaking.from_curves(LEVELS, scale / (1e-5 + LEVELS**3), 50)
    # Every sample with 201 model errors, by the records' closed form R = μ^(1/p).
    scores = np.linspace(-7, 4, 201)[:, None, None]
    capacity = np.maximum(sampled.error.at(scores) * sampled.ductility(24)[:250, None], 0)
    ratio = np.where(capacity > 1, capacity ** (1 / np.linspace(0.8, 1.6, 40)), capacity)
    strength = sampled.pier.capacity(24).yield_coefficient(1.0) * sampled.overstrength[:250, None]
    rate = np.interp(strength * ratio, LEVELS, 1 / (1e-5 + LEVELS**3)).mean(axis=2)
    chance = -np.expm1(-50 * scale * rate).mean(axis=1)
    expected = np.average(chance, weights=np.exp(-(scores.ravel() ** 2) / 2))
    runs = [Lifetime(model(sampled, curves, shaking, s).fragility(24), shaking) for s in range(12)]
    found = np.array([[run.failure_probability[0], run.standard_error[0]] for run in runs])
    assert 4.1 < runs[0].beta < 4.6
    assert found[:, 0].mean() == pytest.approx(expected, 0.03)
    assert 0.3 * found[:, 0].std() < found[:, 1].mean() < 0.05 * expected


def test_the_normal_tail_is_seen_to_drive_a_small_probability(rectangle, curves):
    shaking = power_law([1e-3, 1e-7])
    found = model(rectangle, curves, shaking).assess(24, shaking, resampling())
    assert found["tail_share"][0] < 0.1 < 0.5 < found["tail_share"][1]
    assert found["gain_lognormal"][0] < 0.1 < found["gain_lognormal"][1]


def test_a_short_ductility_table_is_noticed(rectangle, curves):
    shaking = power_law([1e-3])
    short = DuctilityCurves(curves.strength_ratios[:65], curves.ductility[:, :65])
    shares = [
        model(rectangle, table, shaking).assess(10, shaking, resampling())["table_end_share"]
        for table in (curves, short)
    ]
    assert shares[0] < 1e-6 < 0.5 < shares[1]


def test_resampled_beta_follows_a_full_recalculation(rectangle, curves):
    shaking, drawn = power_law([2e-3]), resampling(12)
    base = model(rectangle, curves, shaking)
    exact = []
    for weights in drawn.weights:
        rows = np.repeat(curves.ductility, np.round(40 * weights).astype(int), axis=0)
        again = model(rectangle, replace(curves, ductility=rows), shaking)
        exact.append(Lifetime(again.fragility(24), shaking).beta[0])
    shifts = np.array(exact) - Lifetime(base.fragility(24), shaking).beta
    assert shifts.std() > 0.01
    assert base.beta_shifts(24, shaking, drawn)[0] == pytest.approx(shifts, abs=0.002)


def test_records_of_one_earthquake_are_drawn_together():
    weights = resampling().weights
    assert (weights[:, ::2] == weights[:, 1::2]).all()
    alone = Resampling.of(["one"] * 4, 50, 0.9, np.random.default_rng(0))
    assert np.isnan(alone.mean_limits(np.arange(4.0))).all()


def test_the_check_run_shares_neither_sections_nor_scores_with_the_main_one(rectangle, curves):
    other = sample_pier(PiersSettings(samples=1000), "rectangular", generator(2, "test"))
    shaking = power_law([1e-3])
    records = PierRecords({"a": rectangle}, {"a": other}, None, resampling(), [], 0)
    here = PeriodSites(shaking, np.ones(1), PeriodDemand(1.0, curves, shaking))
    sites = PierSites(np.array(["x"]), np.ones(1), np.array(["II"]), {1.0: here}, records, [])
    main, check = sites.model("a", 1.0), sites.model("a", 1.0, "check")
    for run, given in ((main, rectangle), (check, other)):
        np.testing.assert_array_equal(astuple(run.sampled.sections), astuple(given.sections))
    assert not np.isin(main.scores, check.scores).any()

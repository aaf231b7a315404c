"""What needs all the sites at once: coefficients relative to one of them, and the optimised set."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import asdict
from itertools import groupby, product
from typing import Any

import numpy as np
import pandas as pd

from taishin.core.arrays import Bools, Floats
from taishin.core.errors import InputError
from taishin.core.status import NOT_COVERED, Statuses, first_cause
from taishin.piers.cases import PierSites
from taishin.piers.lifetime import BETA_CAP, at_heights, capped_beta, range_status
from taishin.piers.optimum import Case, optimise, recommend
from taishin.piers.rule import MeanRule, in_paper_range
from taishin.study.schema import Study
from taishin.tables.calibration import (
    OPTIMISED_SITES,
)
from taishin.tables.frames import by_site, long_form

# The heights and failure probabilities of one section at one period, site by site.
Curves = Callable[[str, float], pd.DataFrame]
Cases = Mapping[tuple[str, float], Case]
Required = Mapping[tuple[str, float], tuple[Floats, Statuses]]


def check_names(key: str, given: Iterable[str], known: Iterable[str]) -> None:
    """Refuse a name under `calibration.<key>` that the study lacks."""
    unknown = sorted(set(given) - set(known))
    if unknown:
        raise InputError(f"the study has nothing named {unknown[0]}", key=f"calibration.{key}")


def _required(required: pd.DataFrame) -> Required:
    """The heights and statuses of the piers that meet the targets, as [site, target]."""
    count, found = required["target_beta"].nunique(), {}
    for _, rows in required.groupby(["section", "period_s"], observed=True):
        heights, status = (
            rows[name].to_numpy().reshape(-1, count) for name in ("height_m", "status")
        )
        found[rows["section"].iloc[0], rows["period_s"].iloc[0]] = heights, status
    return found


def relative_coefficients(
    study: Study, sites: PierSites, required: pd.DataFrame
) -> Iterator[pd.DataFrame]:
    """The khc that each site needs, and its ratio to the reference site's."""
    names, factors = sites.names.tolist(), study.piers.safety_factors
    fit = sites.names[sites.covered].tolist() or names
    reference = study.calibration.reference_site or ("Tokyo" if "Tokyo" in fit else fit[0])
    check_names("reference_site", [reference], names)
    at, regional = names.index(reference), sites.regional_factor[:, None, None]
    meeting = _required(required)
    for (name, sampled), period in product(sites.records.main.items(), study.piers.periods_s):
        heights, status = meeting[name, period]
        khc = sampled.pier.capacity(heights[..., None]).energy_coefficient(period, factors)
        yield long_form(
            {"site": sites.names, "target_beta": study.calibration.target_betas, "sf": factors},
            section=name,
            period_s=period,
            lifetime_yr=study.reliability.lifetime_yr,
            required_khc=khc,
            reference_site=reference,
            relative_coefficient=khc / khc[at],
            regional_factor=regional,
            relative_regional_factor=regional / regional[at],
            status=first_cause(status[..., None], (NOT_COVERED, ~sites.covered[at])),
        )


def optimised_sets(
    study: Study, sites: PierSites, required: pd.DataFrame, curves: Curves
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The best γ of each target, band and SF, and the β that the recommended ones leave."""
    cases, rows, frames = _cases(study, sites, curves), [], []
    edges = study.calibration.band_edges_s
    for target in study.calibration.target_betas:
        meeting = _required(required[required["target_beta"] == target])
        for _, band in groupby(study.piers.periods_s, lambda t: sum(t >= edge for edge in edges)):
            periods = list(band)
            members = {key: case for key, case in cases.items() if key[1] in periods}
            sets = [_set(sites, members, meeting, sf, target) for sf in study.piers.safety_factors]
            chosen = recommend(np.array([row["rms_miss"] for row, _ in sets]))
            span = {"period_from_s": periods[0], "period_to_s": periods[-1]}
            for index, (row, by_case) in enumerate(sets):
                rows.append(row | span | {"recommended": index == chosen})
                frames += by_case if index == chosen else []
    optimised = pd.DataFrame(rows).assign(lifetime_yr=study.reliability.lifetime_yr)
    left = by_site(frames) if frames else pd.DataFrame(columns=OPTIMISED_SITES.names)
    return optimised, left


def _cases(study: Study, sites: PierSites, curves: Curves) -> Cases:
    settings, cases = study.calibration, {}
    weights = sites.covered * [settings.site_weights.get(name, 1.0) for name in sites.names]
    for name, period in product(study.piers.sections, study.piers.periods_s):
        model, here = sites.model(name, period), sites.periods[period]
        heights, probability = curves(name, period).to_numpy().T.reshape(2, len(sites.names), -1)
        cases[name, period] = Case(
            MeanRule.of(model.sampled.pier, period, here.demand.curves),
            model,
            here.shaking,
            heights[0],
            capped_beta(probability),
            here.khc,
            weights * settings.section_weights.get(name, 1.0) * ~here.shaking.no_hazard,
        )
    return cases


def _set(
    sites: PierSites, cases: Cases, meeting: Required, sf: float, target: float
) -> tuple[dict[str, Any], list[pd.DataFrame]]:
    """The row of one band, SF and target, and the β that its γ leaves at each site."""
    row = {"sf": sf, "target_beta": target, "rms_miss": np.nan, "status": "no_cases"}
    if not any(case.weight.any() for case in cases.values()):
        return row, []
    optimum = optimise(list(cases.values()), sf, target, sites.records.resampling)
    status = first_cause(
        ("no_common_gamma", np.isnan(optimum.gamma)),
        ("above_height_range", np.equal(optimum.gamma, 0)),
        ("below_height_range", np.isinf(optimum.gamma)),
    )
    row |= {**asdict(optimum), "status": status.item()}
    if row["status"] != "ok":
        return row, []
    frames = [_left(sites, key, case, optimum.gamma, sf, target) for key, case in cases.items()]
    left = pd.concat(frames, ignore_index=True)
    left = left[(left["status"] != "no_hazard") & np.tile(sites.covered, len(frames))]
    bounds = left.loc[left["status"].str.endswith("too_short") & (left["weight"] > 0), "status"]
    if len(bounds):
        return row | {"status": bounds.iloc[0], "rms_miss": np.nan}, []
    worst = left.loc[left["achieved_beta"].idxmin()]
    least = [_least_gamma(*meeting[key], case, sf, sites.covered) for key, case in cases.items()]
    return row | {
        "in_paper_range": in_paper_range(np.array(optimum.gamma)).item(),
        "achieved_beta": np.average(left["achieved_beta"], weights=left["weight"]),
        "worst_beta": worst["achieved_beta"],
        **{f"worst_{column}": worst[column] for column in ("site", "section", "period_s")},
        "gamma_all_sites": np.min(least),
    }, frames


def _left(
    sites: PierSites, key: tuple[str, float], case: Case, gamma: float, sf: float, target: float
) -> pd.DataFrame:
    name, period = key
    model, heights = sites.model(*key, "check"), case.heights_m(gamma, sf)
    checked = at_heights(model.check, heights, case.shaking)
    checked |= at_heights(model.ends, heights, case.shaking)
    return long_form(
        {"site": sites.names},
        section=name,
        period_s=period,
        lifetime_yr=case.shaking.lifetime_yr,
        target_beta=target,
        sf=sf,
        gamma=gamma,
        weight=case.weight,
        **checked,
        status=first_cause(
            ("no_hazard", sites.periods[period].shaking.no_hazard),
            range_status(checked),
            ("no_failure", checked["achieved_beta"] >= BETA_CAP),
            ("certain_failure", checked["achieved_beta"] <= -BETA_CAP),
        ),
    )


def _least_gamma(
    heights_m: Floats, status: Statuses, case: Case, sf: float, covered: Bools
) -> float:
    """NaN if a site has no γ, unless that is because any γ would do there."""
    gamma = case.rule.gamma(heights_m[:, 0], sf, case.khc)
    easy = np.isin(status[:, 0], ["no_hazard", "below_height_range"])
    return np.min(gamma[covered & ~easy], initial=np.inf)

"""The committee's answer: spectra, factors, the designs that they give, and what moves them."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from functools import cache, partial
from typing import Any

import numpy as np
import pandas as pd

from taishin.bridges import setup
from taishin.bridges.bridge import Bridge
from taishin.bridges.calibration import MeanReduction, Portfolio
from taishin.bridges.comparison import compared, influences, summary
from taishin.bridges.family import NO_SECTION, Family
from taishin.bridges.reliability import Assessor
from taishin.bridges.rules import Designer, Rule
from taishin.bridges.site_spectra import DesignSites, SiteSpectra
from taishin.bridges.spectra import read_spectra
from taishin.core.arrays import Floats
from taishin.core.errors import InputError
from taishin.study.bridge_descriptions import PlannedBridge
from taishin.study.schema import Study
from taishin.tables.bridges import DESIGNS
from taishin.tables.frames import long_form

RULES = ("code", "recommended", "zoned")
# The places of a site, a bridge and its section.
Design = tuple[int, int, int]


@dataclass(frozen=True)
class Answer:
    """The rows of the committee's tables."""

    spectra: pd.DataFrame
    reductions: pd.DataFrame
    designs: pd.DataFrame
    recommended: pd.DataFrame
    influences: pd.DataFrame


def answer(study: Study, sites: DesignSites, assessor: Assessor) -> Answer:
    """Calibrate for each target β, and design the portfolio by each rule."""
    settings, life_yr = study.bridges, study.reliability.lifetime_yr
    planned = settings.portfolio or setup.standard_portfolio()
    designer, targets = _designer(study, planned, sites, assessor), study.calibration.target_betas
    all_spectra = SiteSpectra.for_targets(np.array(targets), sites, assessor, settings.spectra)
    code = designer.code_rule()
    rules: dict[tuple[str, float], Rule | None] = {}
    for spectra in all_spectra:
        found = (code, *_calibrated(designer, spectra, spectra.target_beta - settings.tolerance))
        rules |= {(name, spectra.target_beta): r for name, r in zip(RULES, found, strict=True)}

    by_target = dict(zip(targets, all_spectra, strict=True))
    other = _under_other_motion(study, designer.portfolio)
    rows = pd.DataFrame(_designs(designer, rules, by_target, list(planned), sites, other))
    rows = compared(rows.reindex(columns=[*DESIGNS.names, "weight", "shifts"]), settings.tolerance)
    recommended = pd.DataFrame(
        {"rule": name, "target_beta": target, "edition": settings.code.edition}
        | ({"gamma": rule.gamma, "sf": rule.loads[1].sf} if rule else {})
        | summary(rows[rows["target_beta"] == target], name)
        for (name, target), rule in rules.items()
    )
    table = designer.reduction
    return Answer(
        pd.concat(spectra.frame(sites, assessor, designer.code) for spectra in all_spectra),
        long_form(
            {"period_s": table.periods_s, "ductility": table.ductilities}, mean_r=table.mean_r
        ),
        rows.assign(lifetime_yr=life_yr),
        recommended.assign(lifetime_yr=life_yr),
        pd.DataFrame(influences(rows, by_target, sites, assessor)),
    )


def _designer(
    study: Study, planned: Mapping[str, PlannedBridge], sites: DesignSites, assessor: Assessor
) -> Designer:
    model, detailing, families = setup.bridge_model(study), setup.detailing(study.bridges), []
    # Bridges that differ only in their springs share the analysis of their columns.
    rigid = cache(partial(Family.of, detailing=detailing, model=model))
    for name, plan in planned.items():
        try:
            family = rigid(Bridge(plan.height_m, plan.deck_kn), plan.width_mm)
            family = family.mounted(setup.bridge_of(plan), model)
            families.append(family.within(assessor.hazard.periods_s))
        except InputError as error:
            raise InputError(error.cause, key=f"bridges.portfolio.{name}") from error
    # Only factors that a code could print are tried, so no rounding is left to do.
    steps, (least, most) = study.report.rounding, study.bridges.gamma_range
    places = range(math.ceil(least / steps.gamma - 1e-9), math.floor(most / steps.gamma + 1e-9) + 1)
    factors = np.ceil(np.array(study.piers.safety_factors) / steps.sf - 1e-9) * steps.sf
    return Designer(
        Portfolio(families, model, assessor),
        sites.places,
        setup.study_code(study),
        MeanReduction.of(assessor.table),
        (np.array(places) * steps.gamma).round(9),
        np.unique(factors.round(9)).tolist(),
    )


def _under_other_motion(study: Study, portfolio: Portfolio) -> Portfolio:
    """β judges every earthquake by one type of motion. This shows how much that choice matters."""
    piers = study.piers.model_copy(update={"motion": "I" if study.piers.motion == "II" else "II"})
    model = setup.bridge_model(study.model_copy(update={"piers": piers}))
    return Portfolio(portfolio.families, model, portfolio.assessor.with_error(model.error))


def _calibrated(designer: Designer, spectra: SiteSpectra, least_beta: float) -> list[Rule | None]:
    """The rule with the sites' own spectra, and that with their zones'."""
    if not spectra.zones:
        return [None, None]
    known, zoned = np.flatnonzero(spectra.status == "ok"), np.array(list(spectra.zones))
    own = partial(read_spectra, designer.reduction.periods_s, spectra.sa_g[known])

    def of_zones(period_s: Floats) -> Floats:
        return np.array([spectrum.at(period_s) for _, spectrum in spectra.zones.values()])

    return [
        designer.calibrated(sites, khc, spectra.weights[sites], least_beta)
        for sites, khc in ((known, own), (zoned, of_zones))
    ]


def _designs(
    designer: Designer,
    rules: Mapping[tuple[str, float], Rule | None],
    spectra: Mapping[float, SiteSpectra],
    names: list[str],
    sites: DesignSites,
    other_motion: Portfolio,
) -> Iterator[dict[str, Any]]:
    """A row for each site, bridge, target and rule. A site without a zone has no zoned rows."""
    portfolio = designer.portfolio
    # The code is one rule for all targets.
    designs_of = cache(lambda rule: dict(designer.designs(rule)) if rule else {})
    found = {key: designs_of(rule) for key, rule in rules.items()}
    assessed = _assessed(
        portfolio, {(*at, section) for each in found.values() for at, (section, _) in each.items()}
    )
    for site, bridge in np.ndindex(len(sites.names), len(names)):
        family = portfolio.families[bridge]
        for (rule, target), designs in found.items():
            weight, status = spectra[target].weights[site], spectra[target].status[site]
            if rule == "zoned" and not weight:
                continue
            row: dict[str, Any] = {"site": sites.names[site], "bridge": names[bridge], "rule": rule}
            row |= {"target_beta": target, "counted": weight > 0, "weight": weight}
            row |= family.bridge.columns() | {"width_mm": family.layouts[0].width_mm}
            if (site, bridge) not in designs:
                yield row | {"status": "no_factors" if status == "ok" else status}
                continue
            section, columns = designs[site, bridge]
            if section == NO_SECTION:
                yield row | {"status": "no_section"}
                continue
            row |= columns | assessed.get((site, bridge, section), {"status": "no_ductility"})
            if rule == "recommended" and row["status"] == "ok":
                row["beta_other_motion"] = other_motion.beta(bridge, section)[site]
            yield row


def _assessed(portfolio: Portfolio, designs: Iterable[Design]) -> dict[Design, dict[str, Any]]:
    """β and its limits for each design whose section has ductility."""
    sites, found = defaultdict(list), {}
    for site, bridge, section in sorted(designs):
        if section != NO_SECTION:
            sites[bridge, section].append(site)
    reals = {key: real for key in sites if (real := portfolio.real(*key))}
    # In the order of period, so that the alternatives of each are refined once.
    for key, real in sorted(reals.items(), key=lambda item: item[1].period_s):
        columns = portfolio.assessor.assess(real, np.array(sites[key]))
        for row, site in enumerate(sites[key]):
            found[site, *key] = {name: each[row] for name, each in columns.items()}
    return found

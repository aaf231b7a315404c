"""The three rules for one target β: the code, the recommended one, and that with zones."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import numpy as np

from taishin.bridges.calibration import MeanReduction, Portfolio, cheapest_factors
from taishin.bridges.checks import Load, Resistance, check
from taishin.bridges.family import NO_SECTION
from taishin.bridges.places import Code, Place
from taishin.core.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class Rule:
    """A rule's loads at `sites`, and its γ; None for the code, which has none."""

    sites: Ints
    loads: Sequence[Load]
    gamma: float | None = None


@dataclass(frozen=True)
class Designer:
    """Designs a portfolio at the sites' `places`, and calibrates rules on it."""

    portfolio: Portfolio
    places: Sequence[Place]
    code: Code
    reduction: MeanReduction
    gammas: Floats
    safety_factors: Sequence[float]

    def code_rule(self) -> Rule:
        """The code at every site."""
        return Rule(np.arange(len(self.places)), self.code.loads(self.places))

    def calibrated(
        self, sites: Ints, spectra: Callable[[Floats], Floats], weights: Floats, least_beta: float
    ) -> Rule | None:
        """The rule with `spectra[case, period]` at `sites`, and the cheapest factors that keep β
        above `least_beta` wherever the weight is not zero.

        A site's spectrum holds earthquakes of both types, so it is checked under both. The least
        strength and the residual displacement stay as in the code.
        """
        base, counted = self.code.loads([self.places[site] for site in sites]), weights > 0
        like = partial(replace, khc=spectra, reduction=self.reduction, system_ductility=True)
        loads = [like(load) for load in base]
        # SF moves only R̄, so one check without any reduction serves them all.
        elastic = [replace(load, reduction=lambda _, mu: np.ones_like(mu)) for load in loads]
        found = [
            family.cheapest(check(family.resistances, elastic), self.gammas, reduction)[:, counted]
            for family, reduction in zip(self.portfolio.families, self._reductions, strict=True)
        ]
        picks = dict(zip(self.safety_factors, np.stack(found, axis=1), strict=True))
        best = cheapest_factors(self.portfolio, picks, sites[counted], weights[counted], least_beta)
        if not best:
            return None
        return Rule(sites, [replace(load, sf=best[0]) for load in loads], self.gammas[best[1]])

    @cached_property
    def _reductions(self) -> list[Floats]:
        """For each family, R̄ as `[sf, motion, section]`."""

        def mean_r(resistance: Resistance, sf: float) -> Floats:
            ductility = resistance.allowable_ductility(resistance.system.whole, sf)
            return self.reduction(resistance.system.period_s, ductility)

        return [
            np.array([[mean_r(r, sf) for r in family.resistances] for sf in self.safety_factors])
            for family in self.portfolio.families
        ]

    def designs(self, rule: Rule) -> Iterator[tuple[tuple[int, int], tuple[int, dict[str, Any]]]]:
        """For each site and bridge, its section and the columns that describe that design."""
        gamma = rule.gamma or 1
        for bridge, family in enumerate(self.portfolio.families):
            checked = check(family.resistances, rule.loads)
            # A γ without bound leaves the section to the other checks.
            picks = family.cheapest(checked, np.array([gamma, 1e9]))
            system = family.resistances[self.portfolio.model.motion].system
            for case, (section, without) in enumerate(picks.tolist()):
                columns = {}
                if section != NO_SECTION:
                    columns = family.columns(section) | system.columns(section)
                    columns |= checked.columns(case, section, gamma)
                    columns["gamma_matters"] = section != without if rule.gamma else None
                yield (int(rule.sites[case]), bridge), (section, columns)

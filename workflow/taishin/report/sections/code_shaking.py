"""The paper's calibration: γ and SF for a target exceedance under the code's shaking."""

from functools import partial

from taishin.report.document import Block
from taishin.report.figures.chart import Scale, chart
from taishin.report.reshape import spread, with_gaps
from taishin.report.results import Columns, Results, nearest
from taishin.report.sections import common
from taishin.report.sections.common import (
    ON_PIERS,
    limit_fields,
    no_value,
    percent,
    period_name,
    scale,
    sf_name,
)
from taishin.report.sections.factors import (
    exact_gamma,
    reference_sf,
    rounding_sentence,
    with_rounded_gamma,
    with_rounded_sf,
)
from taishin.tables.calibration import (
    EXCEEDANCE_CURVES,
    FACTORS,
    PAIRS,
)


def _factors(results: Results) -> list[Block]:
    say, sf = results.say, reference_sf(results)
    rows, rounded = with_rounded_gamma(results, results.read(FACTORS))
    chosen = rows[rows["sf"] == sf]

    def target(share: float) -> str:
        return say(f"Exceedance {percent(share)}", f"応答超過確率 {percent(share)}")

    values = [rounded, exact_gamma(results)]
    frame, fields = spread(chosen, ["section", "period_s"], "target_exceedance", values, target)
    frame, gaps = with_gaps(frame, chosen, ["section", "period_s"], results.term)
    lines = chosen.assign(
        panel=chosen["section"].map(results.term),
        line=chosen["target_exceedance"].map(target),
        low=chosen["gamma_low"],
        high=chosen["gamma_high"],
    )
    draw = partial(
        chart,
        lines,
        scale(results, FACTORS, "period_s"),
        scale(results, FACTORS, "gamma"),
        markers=True,
        empty=no_value(results),
    )
    everything: Columns = [
        *("section", "period_s:g", "sf:.2f", "target_exceedance:%"),
        rounded,
        "gamma:.3f",
        *limit_fields(results, "gamma", ".3f"),
        *(
            "in_paper_range",
            "mean_r:.2f",
            "allowable_ductility:.2f",
            "height_m:.1f",
            "failure_mode",
            "achieved_exceedance:.2%",
            "achieved_se:.2%",
            "status",
        ),
    ]
    title = f"{FACTORS.title[results.language]} ({sf_name(sf)})"
    caption = say(
        f"γ against period at {sf_name(sf)}. ", f"固有周期と安全係数 γ の関係（{sf_name(sf)}）。"
    ) + common.limits_sentence(results)
    return [
        results.sheet(
            "factors",
            [FACTORS],
            frame,
            ["section", "period_s:g", *fields, *gaps],
            title=title,
            explanation=rounding_sentence(results),
            upstream=ON_PIERS,
            behind={FACTORS: chosen},
        ),
        results.picture("factors", caption, draw, [FACTORS], ON_PIERS),
        results.sheet("factors_all", [FACTORS], rows, everything, upstream=ON_PIERS, on_page=False),
    ]


def _pairs(results: Results) -> list[Block]:
    say, sf = results.say, reference_sf(results)
    curves = results.read(EXCEEDANCE_CURVES, sf=sf)
    curves = curves.assign(
        panel=curves["section"].map(results.term),
        line=curves["period_s"].map(period_name),
        value=100 * curves["exceedance"],
    )
    gamma = scale(results, PAIRS, "gamma")
    share = Scale("value", say("Exceedance probability (%)", "応答超過確率 (%)"), low=0)
    rows, rounded = with_rounded_sf(results, results.read(PAIRS))
    target = nearest(rows["target_exceedance"], 0.05)
    chosen = rows[rows["target_exceedance"] == target]
    lines = chosen.assign(
        panel=chosen["section"].map(results.term),
        line=chosen["period_s"].map(period_name),
        low=chosen["sf_low"],
        high=chosen["sf_high"],
    )
    draw = partial(chart, markers=True, empty=no_value(results))
    columns: Columns = [
        "section",
        "period_s:g",
        "target_exceedance:%",
        "gamma:.2f",
        rounded,
        "sf:.2f",
        *limit_fields(results, "sf"),
        "achieved_exceedance:.2%",
        "status",
    ]
    return [
        results.picture(
            "exceedance_by_gamma",
            say(
                f"The exceedance that each γ leaves, at {sf_name(sf)}.",
                f"安全係数 γ と応答超過確率の関係（{sf_name(sf)}）。",
            ),
            partial(draw, curves, gamma, share),
            [EXCEEDANCE_CURVES],
            ON_PIERS,
        ),
        results.picture(
            "pairs",
            say(
                f"The pairs of γ and SF that give an exceedance of {percent(target)}. Pairs above "
                "a line are safer.",
                f"応答超過確率 {percent(target)} を与える γ と SF の組。"
                "線より上の組は安全側である。",
            ),
            partial(draw, lines, gamma, scale(results, PAIRS, "sf")),
            [PAIRS],
            ON_PIERS,
        ),
        results.sheet("pairs", [PAIRS], rows, columns, upstream=ON_PIERS, on_page=False),
    ]


def under_code_shaking(results: Results) -> list[Block]:
    """γ given SF, then SF given γ."""
    return [*_factors(results), *_pairs(results)]

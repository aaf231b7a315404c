"""The paper's idealised piers: one least-squares set of factors, beside the 1996 code."""

from dataclasses import replace

import numpy as np
import pandas as pd

from taishin.report.document import Block, Field, Paragraph, Sheet
from taishin.report.notes import list_names
from taishin.report.reshape import deciding, lowest, spread, with_gaps
from taishin.report.results import Behind, Columns, Results
from taishin.report.rounding import number_text, round_safely
from taishin.report.sections import common
from taishin.report.sections.common import ON_BOTH, limit_fields, listed, sf_name, step_digits
from taishin.report.sections.common_set_picture import site_picture
from taishin.report.sections.factors import (
    band_name,
    exact_gamma,
    gamma_digits,
    reference_sf,
    rounding_sentence,
    terms_sentence,
    uncovered,
    weights_sentence,
    without_hazard,
)
from taishin.tables.calibration import OPTIMISED, OPTIMISED_SITES, SITE_FACTORS
from taishin.tables.reliability import PIER_SITES

_NOTABLE_BETA = 0.05


def common_set(results: Results) -> pd.DataFrame:
    """The recommended row of each target and band, rounded; a band without one keeps its status."""
    rounding = results.study.report.rounding
    rows = results.read(OPTIMISED)
    rows = lowest(rows.assign(rank=~rows["recommended"]), ["target_beta", "period_from_s"], "rank")
    return rows.assign(
        band=rows.apply(band_name, axis=1),
        sf_rounded=round_safely(rows["sf"].where(rows["recommended"]), rounding.sf, "up"),
        gamma_rounded=round_safely(rows["gamma"], rounding.gamma, "down"),
        everywhere=round_safely(rows["gamma_all_sites"], rounding.gamma, "down"),
    )


def behind_set(results: Results, rows: pd.DataFrame) -> Behind:
    """The piers behind some rows of the optimised set, each with its band."""
    piers, starts = results.read(OPTIMISED_SITES), np.unique(rows["period_from_s"])
    piers["period_from_s"] = starts[np.searchsorted(starts, piers["period_s"], "right") - 1]
    return {OPTIMISED_SITES: piers, OPTIMISED: rows}


def recommended_sheet(results: Results, rows: pd.DataFrame) -> Sheet:
    """One set of factors for all sites, for each target."""
    say, steps = results.say, results.study.report.rounding
    advised, exact = say("Recommended", "推奨値"), say("γ before rounding", "丸める前の γ")
    achieved = say("β achieved", "達成される β")
    columns: Columns = [
        Field("target_beta", say("Target β", "目標 β"), "g"),
        Field("band", say("Period", "固有周期"), unit="s"),
        Field(
            "gamma_rounded", "γ", gamma_digits(results, rows["gamma"]), group=advised, strong=True
        ),
        Field("sf_rounded", "SF", step_digits(steps.sf), group=advised, strong=True),
        exact_gamma(results, exact),
        *limit_fields(results, "gamma", group=exact),
        Field("achieved_beta", say("Mean", "平均"), ".2f", group=achieved),
        Field("worst_beta", say("Worst", "最小"), ".2f", group=achieved),
        Field("worst_site", say("At", "地点"), group=achieved),
        Field(
            "everywhere",
            say("γ for every site", "全地点で目標を満たす γ"),
            gamma_digits(results, rows["gamma_all_sites"]),
        ),
        *common.status_column(rows),
    ]
    explanation = weights_sentence(results) + say(
        "Some sites may fall short of the target; the last γ reaches it, at the same SF, at every "
        "site whose hazard is known. The β achieved is that of the factors before rounding, from "
        "an independent run; its mean is weighted as the fit is. ",
        "目標に達しない地点もありうる。最後の列の γ は、同じ SF で、ハザードが既知のすべての地点が"
        "目標を満たす値である。達成される β は、丸める前の係数について独立な計算で検証した値で、"
        "その平均には最適化と同じ重みを用いた。",
    )
    return results.sheet(
        "recommended_factors",
        [OPTIMISED],
        rows,
        columns,
        title=say(
            "Recommended γ and SF, one set for all sites", "安全係数 γ と SF の推奨値（全地点共通）"
        ),
        explanation=explanation
        + rounding_sentence(results)
        + " "
        + common.limits_sentence(results),
        upstream=ON_BOTH,
        behind=behind_set(results, rows),
    )


def site_sheet(results: Results) -> Sheet:
    """Each site's most critical pier by the code, the γ that it needs, and β with the set."""
    say, target, sf = results.say, results.target_beta, reference_sf(results)
    limits = ["beta", "beta_low", "beta_high", "status"]
    pier = ["site", "section", "period_s", "sf"]
    today = results.read(PIER_SITES, [*pier, "regional_factor", *limits])
    worst = lowest(today, ["site", "sf"], "beta")
    now = say("β of the 1996 code", "1996 年版示方書の β")
    beta = Field("beta", "β", ".2f", group=now)
    frame, betas = spread(worst, ["site", "regional_factor"], "sf", [beta], sf_name)
    last = lowest(worst.assign(rank=-worst["sf"]), ["site"], "rank")
    wanted = [*pier, "target_beta", "gamma", "gamma_low", "gamma_high", "status"]
    needs = results.read(SITE_FACTORS, wanted, target_beta=target, sf=sf)
    shared = results.read(OPTIMISED_SITES, target_beta=target).drop(columns="gamma")
    for part in (last, lowest(needs, ["site"], "gamma"), lowest(shared, ["site"], "achieved_beta")):
        frame = frame.merge(part.filter(regex="^(site|beta|gamma|achieved)"), on="site", how="left")
    frame["gamma_rounded"] = round_safely(
        frame["gamma"], results.study.report.rounding.gamma, "down"
    )
    cases = pd.concat([part[["site", "status"]] for part in (today, needs, shared)])
    frame, gaps = with_gaps(frame, cases, ["site"], results.term)
    own = say(
        f"γ for β = {target:g} at {sf_name(sf)}", f"β = {target:g} に必要な γ（{sf_name(sf)}）"
    )
    columns: Columns = [
        "site",
        Field("regional_factor", "cz", ".2f"),
        *betas[:-1],
        replace(betas[-1], strong=True),
        *limit_fields(results, "beta", group=now),
        Field(
            "gamma_rounded",
            say("Rounded", "推奨値"),
            gamma_digits(results, frame["gamma"]),
            group=own,
            strong=True,
        ),
        exact_gamma(results, own),
        *limit_fields(results, "gamma", group=own),
        Field("achieved_beta", say("β with the common set", "共通の係数による β"), ".2f"),
        *gaps,
    ]
    explanation = say(
        "Each value is the lowest over the sections and periods that have a result. The 1996 code "
        "is its spectrum times the regional factor cz, with the equal-energy rule; the limits "
        "of its β are those of the last SF. ",
        "各値は、結果が得られた断面・固有周期のうちの最小値である。1996 年版示方書による設計とは、"
        "設計水平震度の標準値に"
        "地域別補正係数 cz を乗じ、エネルギー一定則を用いる設計をいう。その β の限界は最後の SF に"
        "対する値である。",
    )
    years, rule = results.study.reliability.lifetime_yr, common.piers_code(results)
    return results.sheet(
        "sites",
        [PIER_SITES, SITE_FACTORS, OPTIMISED_SITES],
        frame,
        columns,
        title=say(
            f"β over {years:g} years under {rule}, and the γ that each site needs",
            f"{rule}の信頼性指標 β（{years:g} 年）と各地点に必要な γ",
        ),
        explanation=explanation + common.limits_sentence(results),
        upstream=ON_BOTH,
        behind={
            SITE_FACTORS: deciding(needs, ["site"], "gamma"),
            PIER_SITES: deciding(today, ["site", "sf"], "beta"),
            OPTIMISED_SITES: deciding(shared, ["site"], "achieved_beta"),
        },
        critical="beta",
    )


def advice(results: Results, rows: pd.DataFrame) -> tuple[str, str]:
    """The set for the headline target, and how far it can be relied on."""
    say, target = results.say, results.target_beta
    years = results.study.reliability.lifetime_yr
    bands = rows[rows["target_beta"] == target]
    found = bands.dropna(subset="gamma")
    text = say(
        f"For a target β of {target:g} over {years:g} years, ",
        f"{years:g} 年間の目標 β = {target:g} に対し、",
    )
    if found.empty:
        return text + say(
            "no set of factors was found; the report's table says why.",
            "係数は求まらなかった。理由は報告書の表に示す。",
        ), ""
    digits, sets = gamma_digits(results, found["gamma"]), []
    for sf, part in found.groupby("sf_rounded", sort=False):
        gammas = listed(
            results,
            (
                f"{number_text(row.gamma_rounded, digits)} (T = {row.band} s)"
                for row in part.itertuples()
            ),
        )
        sets.append(say(f"{sf_name(sf)} with γ = {gammas}", f"{sf_name(sf)} で γ = {gammas}"))
    text += say(
        f"the best single set is {'; '.join(sets)}. ",
        f"全地点共通の最適な係数は {'、'.join(sets)} である。",
    )
    if len(found) < len(bands):
        text += say(
            "None was found for the other periods. ", "その他の固有周期では求まらなかった。"
        )
    return text, _qualifications(results, found)


def _qualifications(results: Results, found: pd.DataFrame) -> str:
    say, text = results.say, ""
    doubt = ((found["gamma_high"] - found["gamma_low"]) / 2 / found["gamma"]).max()
    if pd.notna(doubt):
        level = common.percent(results.study.reliability.confidence)
        text += say(
            f"The choice of records leaves γ uncertain by up to ±{100 * doubt:.0f} % ({level} "
            "limits). ",
            f"強震記録の選び方による γ の不確かさは最大 ±{100 * doubt:.0f} %（{level} 信頼区間）で"
            "ある。",
        )
    worst = found.sort_values("worst_beta").iloc[0]
    if pd.notna(worst["worst_beta"]):
        text += say(
            f"In the worst case, at {worst['worst_site']}, the set leaves β = "
            f"{worst['worst_beta']:.2f}. ",
            f"この係数による β の最小値は {worst['worst_site']} の {worst['worst_beta']:.2f} で"
            "ある。",
        )
    if worst["worst_beta"] < results.target_beta and found["everywhere"].notna().all():
        digits = gamma_digits(results, found["gamma_all_sites"])
        gammas = listed(results, (number_text(gamma, digits) for gamma in found["everywhere"]))
        known = say(" whose hazard is known", "ハザードが既知の") * bool(without_hazard(results))
        text += say(
            f"To reach the target at every site{known} takes γ = {gammas} instead. ",
            f"{known}すべての地点で目標を満たすには、γ = {gammas} とする必要がある。",
        )
    if not found["in_paper_range"].all():
        text += say(
            "A γ outside 0.5 to 1.0 is beyond the range that Adachi and Unjoh studied.",
            "0.5〜1.0 を外れる γ は、足立・運上の検討範囲外である。",
        )
    return text.rstrip()


def _against_code(results: Results, sites: pd.DataFrame) -> str:
    """A β outside the source model may be far too high, so no sentence rests on it."""
    outside = sites["site"].isin(uncovered(results))
    names = list_names(list(sites.loc[outside, "site"]), results.language)
    left_out = results.say(
        f"Outside the source model, and not counted here: {names}.",
        f"{names} は震源モデルの対象範囲外のため、ここでは除いた。",
    ) * bool(names)
    sites = sites[~outside]
    text = _code(results, sites) + _weaker(results, sites) if len(sites) else ""
    return results.say(" ", "").join(filter(None, (text, left_out)))


def _code(results: Results, sites: pd.DataFrame) -> str:
    say, target = results.say, results.target_beta
    rule = common.piers_code(results, capital=True)
    known = sites.dropna(subset="beta").sort_values("beta", kind="stable")
    if known.empty:
        return say(
            f"{rule} has no β at any site; the table says why.",
            f"{rule}の β はどの地点でも求まらなかった。理由は表に示す。",
        )
    low, high, short = known.iloc[0], known.iloc[-1], int((known["beta"] < target).sum())
    piers = results.read(PIER_SITES, ["site", "sf", "status"])
    piers = piers[(piers["sf"] == piers["sf"].max()) & piers["site"].isin(known["site"])]
    sf, lacking = sf_name(piers["sf"].max()), (~piers["status"].isin(["ok", "no_failure"])).sum()
    unknown = len(sites) - len(known)
    others = say(
        f" Sites without a β: {unknown:,}.", f"このほか {unknown:,} 地点では β が求まらない。"
    ) * bool(unknown)
    others += say(
        f" Piers that have no β and may be worse: {lacking:,}.",
        f"β が求まらず、これを下回りうる橋脚が {lacking:,} 基ある。",
    ) * bool(lacking)
    if len(known) == 1:
        return say(
            f"{rule} with {sf} achieves β = {low['beta']:.2f} at {low['site']}.{others}",
            f"{rule}の β は、{sf} のとき {low['site']} で {low['beta']:.2f} である。{others}",
        )
    text = say(
        f"{rule} with {sf} achieves from β = {low['beta']:.2f} at {low['site']} to "
        f"{high['beta']:.2f} at {high['site']}",
        f"{rule}の β は、{sf} のとき {low['site']} の {low['beta']:.2f} から {high['site']} の "
        f"{high['beta']:.2f} の範囲にあり、",
    )
    if short:
        text += say(
            f", and misses the target at {short:,} of {len(known):,} sites.",
            f"{len(known):,} 地点中 {short:,} 地点で目標に達しない。",
        )
    else:
        text += say(", which meets the target.", "目標を満たしている。")
    return text + others


def _weaker(results: Results, sites: pd.DataFrame) -> str:
    """A least-squares set can take safety from the sites that have least, which must be said."""
    losing = sites["achieved_beta"] < sites["beta"].clip(upper=results.target_beta) - _NOTABLE_BETA
    if not losing.any():
        return ""
    names = list_names(list(sites.loc[losing, "site"]), results.language)
    return results.say(
        f" The single set is less safe than the 1996 code, and short of the target, at {names}.",
        f"{names} では、共通の係数による β が 1996 年版示方書と目標のいずれも下回る。",
    )


def _idealised(results: Results) -> str:
    """What kind of pier the set is for, and how many such piers the code would refuse."""
    target, sf = results.target_beta, reference_sf(results)
    ratios = results.read(SITE_FACTORS, ["residual_ratio"], target_beta=target, sf=sf)
    failing, count = (ratios["residual_ratio"] > 1).sum(), ratios["residual_ratio"].count()
    return results.say(
        "These factors are for the paper's idealised piers, whose height and weight follow from a "
        "section and a period, and which only the strength check sizes.",
        "これらの係数は論文の理想化した橋脚に対するものである。その橋脚高と重量は断面と固有周期から"
        "定まり、耐力の照査のみを考慮している。",
    ) + results.say(
        f" Of the {count:,} piers that the sites' own γ give for β = {target:g} at {sf_name(sf)}, "
        f"{failing:,} fail the residual-displacement check.",
        f"各地点の γ（β = {target:g}、{sf_name(sf)}）による橋脚 {count:,} 基のうち、{failing:,} "
        "基は残留変位の照査を満たさない。",
    ) * bool(count)


def within_calibration(results: Results) -> list[Block]:
    """The set as a part of the calibration chapter, where the bridges give the answer."""
    rows, sites = common_set(results), site_sheet(results)
    title = results.say(
        "Least-squares γ and SF for idealised piers, one set for all sites",
        "理想化した橋脚に対する最小二乗法による γ と SF（全地点共通）",
    )
    aside = results.say(
        " They go with the code's spectrum, and are not the recommendation of the first chapter.",
        "示方書のスペクトルと組で用いる値であり、第 1 章の推奨値とは異なる。",
    )
    return [
        Paragraph(_idealised(results) + aside),
        Paragraph("".join(advice(results, rows))),
        Paragraph(_against_code(results, sites.frame)),
        replace(recommended_sheet(results, rows), title=title),
        sites,
        site_picture(results, sites),
    ]


def as_answer(results: Results) -> list[Block]:
    """The set as the opening chapter of a study without bridges."""
    rows, sites = common_set(results), site_sheet(results)
    return [
        Paragraph("".join(advice(results, rows)), finding=True),
        Paragraph(_against_code(results, sites.frame), finding=True),
        Paragraph(_idealised(results)),
        Paragraph(terms_sentence(results)),
        replace(recommended_sheet(results, rows), committee=True),
        replace(sites, committee=True),
        site_picture(results, sites),
    ]

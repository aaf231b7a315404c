"""The calibration of γ and SF: under the code's shaking, at each site, and as one set."""

from functools import partial

import pandas as pd

from taishin.report.document import Block, Chapter, Field, Heading, Paragraph, Picture, Sheet
from taishin.report.figures.bars import Comparison, dot_plot
from taishin.report.figures.chart import chart
from taishin.report.reshape import deciding, lowest, spread, with_gaps
from taishin.report.results import Columns, Results
from taishin.report.rounding import round_safely
from taishin.report.sections import common
from taishin.report.sections.code_shaking import under_code_shaking
from taishin.report.sections.common import (
    ON_BOTH,
    limit_fields,
    no_value,
    period_name,
    scale,
    sf_name,
)
from taishin.report.sections.common_set import behind_set, within_calibration
from taishin.report.sections.factors import (
    band_name,
    exact_gamma,
    reference_sf,
    rounding_sentence,
    weights_sentence,
    with_rounded_gamma,
    with_rounded_sf,
)
from taishin.report.sections.piers import drivers
from taishin.tables.bridges import RECOMMENDED
from taishin.tables.calibration import (
    OPTIMISED,
    OPTIMISED_SITES,
    RELATIVE_COEFFICIENTS,
    SITE_FACTORS,
    SITE_PAIRS,
    SITE_PIERS,
)


def _site_factors(results: Results) -> list[Block]:
    say, sf, target = results.say, reference_sf(results), results.target_beta
    wanted = ["site", "section", "period_s", "sf", "target_beta", "gamma", "achieved_beta"]
    rows = results.read(SITE_FACTORS, [*wanted, "status"], sf=sf, target_beta=target)
    governing, rounded = with_rounded_gamma(results, lowest(rows, ["site", "period_s"], "gamma"))
    values = [
        rounded,
        exact_gamma(results),
        Field("achieved_beta", say("β checked", "検証した β"), ".2f"),
    ]
    frame, fields = spread(
        governing,
        ["site"],
        "period_s",
        values,
        period_name,
    )
    frame, gaps = with_gaps(frame, rows, ["site"], results.term)
    frame["least"] = frame[[f.name for f in fields if f.name.startswith("gamma")]].min(axis=1)
    title = say(
        f"γ for β = {target:g} at each site and period, {sf_name(sf)}",
        f"目標 β = {target:g} に必要な地点・固有周期別の γ（{sf_name(sf)}）",
    )
    explanation = say(
        "The lowest γ of the sections, with the β that an independent run finds for it before "
        "rounding. A γ outside the paper's range of 0.5 to 1.0 is given as it is. ",
        "各断面の γ の最小値と、丸める前の値について独立な計算で検証した β を示す。"
        "論文の検討範囲（0.5〜1.0）を外れる γ もそのまま示す。",
    )
    detailed, rounded = with_rounded_gamma(results, results.read(SITE_FACTORS, site=results.shown))
    everything: Columns = [
        *("site", "section", "period_s:g", "sf:.2f", "target_beta:g"),
        rounded,
        "gamma:.3f",
        *limit_fields(results, "gamma", ".3f"),
        *(
            "in_paper_range",
            "achieved_beta:.2f",
            "relative_se:.1%",
            "khc:.2f",
            "mean_r:.2f",
            "allowable_ductility:.2f",
            "height_m:.1f",
            "failure_mode",
            "status",
        ),
    ]
    return [
        results.sheet(
            "site_factors",
            [SITE_FACTORS],
            frame,
            ["site", *fields, *gaps],
            title=title,
            explanation=explanation + rounding_sentence(results),
            upstream=ON_BOTH,
            behind={SITE_FACTORS: deciding(rows, ["site", "period_s"], "gamma")},
            critical="least",
        ),
        results.sheet(
            "site_factors_all",
            [SITE_FACTORS],
            detailed,
            everything,
            explanation=results.of_shown(),
            upstream=ON_BOTH,
            on_page=False,
        ),
    ]


def _site_pairs(results: Results) -> list[Block]:
    say, target = results.say, results.target_beta
    rows, rounded = with_rounded_sf(results, results.read(SITE_PAIRS, site=results.shown))
    chosen = rows[rows["target_beta"] == target]
    # A γ at which one section has no SF has none that serves them all.
    lines = (
        chosen.groupby(["site", "period_s", "gamma"], sort=False)["sf"]
        .max(skipna=False)
        .reset_index()
    )
    lines = lines.assign(panel=lines["site"], line=lines["period_s"].map(period_name))
    x, y = scale(results, SITE_PAIRS, "gamma"), scale(results, SITE_PAIRS, "sf", log=True)
    none = say("No SF at these γ", "該当する SF なし")
    caption = say(
        f"The SF with which every section reaches β = {target:g} at each γ. Where a line is "
        "missing, none was found.",
        f"各 γ について、全断面が β = {target:g} を満たす SF。線のない範囲では SF が求まらない。",
    )
    columns: Columns = [
        "site",
        "section",
        "period_s:g",
        "target_beta:g",
        "gamma:.2f",
        rounded,
        "sf:.2f",
        *limit_fields(results, "sf"),
        "achieved_beta:.2f",
        "status",
    ]
    piers = results.read(SITE_PIERS, site=results.shown, target_beta=target)
    strongest = lowest(piers.assign(rank=-piers["yield_coefficient"]), ["site"], "rank")
    title = say(
        f"What drives the strongest pier that each site needs for β = {target:g}",
        f"目標 β = {target:g} を満たす橋脚（降伏震度が最大のもの）の支配要因",
    )
    return [
        results.picture(
            "site_pairs",
            caption + results.of_shown(),
            partial(chart, lines, x, y, markers=True, empty=none),
            [SITE_PAIRS],
            ON_BOTH,
        ),
        results.sheet(
            "site_pairs",
            [SITE_PAIRS],
            rows,
            columns,
            explanation=results.of_shown(),
            upstream=ON_BOTH,
            on_page=False,
        ),
        drivers(results, "target_drivers", SITE_PIERS, strongest, title),
    ]


def _relative(results: Results) -> list[Sheet | Picture]:
    say, table, target = results.say, RELATIVE_COEFFICIENTS, results.target_beta
    rows = results.read(table, sf=reference_sf(results), target_beta=target)
    reference = rows["reference_site"].iloc[0]
    step = results.study.report.rounding.coefficient
    rows["rank"] = -rows["required_khc"]
    governing = lowest(rows, ["site", "period_s"], "rank")
    governing["required_khc"] = round_safely(governing["required_khc"], step, "up")
    values = [
        Field("required_khc", "khc", common.step_digits(step)),
        Field("relative_coefficient", say("Ratio", "比"), ".2f", strong=True),
    ]
    keys = ["site", "regional_factor", "relative_regional_factor"]
    frame, fields = spread(governing, keys, "period_s", values, period_name)
    frame, gaps = with_gaps(frame, rows, ["site"], results.term)
    code = say("Code", "示方書")
    columns: Columns = [
        "site",
        *fields,
        Field("regional_factor", "cz", ".2f", group=code),
        Field("relative_regional_factor", say("Ratio", "比"), ".2f", group=code, strong=True),
        *gaps,
    ]
    sf = sf_name(reference_sf(results))
    explanation = say(
        f"khc is the seismic coefficient with which equal-energy design at {sf} reaches β = "
        f"{target:g}, for the section that needs most, rounded up to a step of {step:g}. The "
        f"ratio is that section's khc before rounding over its khc at {reference}.",
        f"khc は、エネルギー一定則（{sf}）による設計が β = {target:g} を満たす設計水平震度で、"
        f"最大となる断面の値を {step:g} 刻みで切り上げた。比は、"
        f"その断面の丸める前の khc を {reference} の値で除したものである。",
    )
    shown = governing[governing["site"].isin(results.shown)]
    points = pd.concat(
        [
            shown.assign(
                line=shown["period_s"].map(period_name), value=shown["relative_coefficient"]
            ),
            shown.drop_duplicates("site").assign(
                line=say("Code's regional factor", "地域別補正係数"),
                value=shown["relative_regional_factor"],
            ),
        ]
    )
    label = say(f"Coefficient relative to {reference}", f"{reference} に対する比")
    draw = partial(
        dot_plot,
        results.shown,
        [Comparison("", label, points.assign(row=points["site"]), 1.0)],
        no_value(results),
    )
    caption = say(
        "The coefficient that each site needs, beside the code's regional factor.",
        "各地点に必要な設計水平震度の比と地域別補正係数の比。",
    )
    return [
        results.sheet(
            "relative_coefficients",
            [table],
            frame,
            columns,
            explanation=explanation,
            upstream=ON_BOTH,
            behind={table: deciding(rows, ["site", "period_s"], "rank")},
            critical=f"-{fields[-1].name}",
        ),
        results.picture(
            "relative_coefficients", caption + results.of_shown(), draw, [table], ON_BOTH
        ),
    ]


def _optimised(results: Results) -> list[Sheet]:
    say, target = results.say, results.target_beta
    rows = results.read(OPTIMISED)
    rows["band"] = rows.apply(band_name, axis=1)
    worst = say("Worst case", "最も厳しい場合")
    columns: Columns = [
        Field("band", say("Period", "固有周期"), unit="s"),
        *(Field("sf", "SF", ".2f"), Field("gamma", "γ", ".3f"), *limit_fields(results, "gamma")),
        Field("rms_miss", say("Rms miss of β", "β の RMS 誤差"), ".3f"),
        Field("worst_beta", "β", ".2f", group=worst),
        Field("worst_site", say("Site", "地点"), group=worst),
        Field("section", say("Section", "断面"), group=worst),
        *("recommended", *common.status_column(rows)),
    ]
    rows["section"] = rows["worst_section"]
    explanation = weights_sentence(results).rstrip()
    title = say(
        f"The candidates for one set, β = {target:g}", f"全地点共通の係数の候補（β = {target:g}）"
    )
    checked = [
        "site",
        "section",
        "period_s:g",
        "target_beta:g",
        "sf:.2f",
        "gamma:.3f",
        "achieved_beta:.2f",
        "relative_se:.1%",
        "status",
    ]
    return [
        results.sheet(
            "candidates",
            [OPTIMISED],
            rows[rows["target_beta"] == target],
            columns,
            title=title,
            explanation=explanation,
            upstream=ON_BOTH,
            behind=behind_set(results, rows),
        ),
        results.sheet(
            "common_set_sites",
            [OPTIMISED_SITES],
            results.read(OPTIMISED_SITES, site=results.shown),
            checked,
            explanation=results.of_shown(),
            upstream=ON_BOTH,
            on_page=False,
        ),
    ]


def calibration(results: Results) -> Chapter:
    """From the reliability to the factors."""
    say = results.say
    blocks: tuple[Block, ...] = (
        Paragraph(
            say(
                "A pier is designed so that its yield force is khc·W/(γ·R), with W its weight and "
                "R the mean reduction factor at the allowable ductility μa = 1 + (δu − "
                "δy)/(SF·δy).",
                "橋脚の降伏耐力を khc·W/(γ·R) として設計する。W は重量、"
                "R は許容塑性率 μa = 1 + (δu − δy)/(SF·δy) に対する荷重低減係数の平均値である。",
            )
        ),
        Heading(
            say(
                "Under the code's shaking, as in the paper",
                "設計地震動に対する安全係数（論文の方法）",
            )
        ),
        *under_code_shaking(results),
        Heading(say("For a target β at each site", "各地点の目標 β に対する安全係数")),
        *_site_factors(results),
        *_relative(results),
        *_site_pairs(results),
        Heading(say("One set for all sites", "全地点に共通の安全係数")),
        *(within_calibration(results) if results.has(RECOMMENDED) else ()),
        *_optimised(results),
    )
    return Chapter(
        "calibration", say("Calibration on idealised piers", "理想化した橋脚による較正"), blocks
    )

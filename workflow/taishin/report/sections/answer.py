"""The answer: the rule that a code could adopt, and what it does to bridges beside the code."""

from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd

from taishin.report.document import (
    Block,
    Chapter,
    Field,
    Heading,
    Paragraph,
    Picture,
    Remarks,
    Sheet,
)
from taishin.report.figures.bars import Comparison, dot_plot
from taishin.report.results import Columns, Results
from taishin.report.sections import common, findings, own_bridges
from taishin.report.sections.bridge_terms import ON_DESIGNS, counted_designs, rule_name, statistics
from taishin.report.sections.bridges import site_sheet
from taishin.report.sections.changes import alerts, headline
from taishin.report.sections.common_set import as_answer
from taishin.report.sections.factors import terms_sentence
from taishin.tables.bridges import DESIGNS, RECOMMENDED
from taishin.tables.changes import SITE_CHANGES


def _rules(results: Results, designs: pd.DataFrame) -> pd.DataFrame:
    """Each rule and target. The code has one row, unless the targets count different sites."""
    rows = results.read(RECOMMENDED)
    parts = [
        designs[(designs["rule"] == rule) & (designs["target_beta"] == target)]
        for rule, target in zip(rows["rule"], rows["target_beta"], strict=True)
    ]
    rows["no_section"] = [(part["status"] == "no_section").sum() for part in parts]
    for years in (50, 100):
        name = f"beta_{years}_yr"
        rows[f"sd_{name}"] = [statistics(part[name], part["weight"])[2] for part in parts]
    code = rows["rule"] == "code"
    changes = ["steel_change", "concrete_change", "cost_change"]
    rows[changes] *= 100
    rows.loc[code, ["sf", *changes]] = np.nan
    if len(rows[code].drop(columns="target_beta").drop_duplicates()) == 1:
        rows = pd.concat([rows[code][:1].assign(target_beta=np.nan), rows[~code]])
    # As text, the target is repeated beside the rule where the page has to split the table.
    targets = rows["target_beta"].map("{:g}".format, na_action="ignore")
    return rows.assign(rule=[rule_name(results, r) for r in rows["rule"]], target_beta=targets)


def _rules_sheet(results: Results, designs: pd.DataFrame) -> Sheet:
    say, steps, rows = results.say, results.study.report.rounding, _rules(results, designs)
    life = results.study.reliability.lifetime_yr

    def betas(years: float, suffix: str = "") -> list[Field]:
        group = say(f"β over {years:g} years", f"{years:g} 年間の β")
        labels = {"least": say("Least", "最小"), "mean": say("Mean", "平均"), "sd": "σ"}
        fields = [Field(f"{x}_beta{suffix}", labels[x], ".2f", group=group) for x in labels]
        return fields if suffix else fields + common.limit_fields(results, "mean_beta", group=group)

    change = say("Change (%)", "増減 (%)")
    columns: Columns = [
        Field("rule", say("Rule", "設計法")),
        Field("target_beta", say("Target", "目標")),
        Field("gamma", "γ", common.step_digits(steps.gamma), strong=True),
        Field("sf", "SF", common.step_digits(steps.sf), strong=True),
        *betas(life),
        *(field for years in (50, 100) if years != life for field in betas(years, f"_{years}_yr")),
        Field("steel_change", say("Steel", "鉄筋"), ".0f", group=change),
        Field("concrete_change", say("Concrete", "コンクリート"), ".0f", group=change),
        Field("cost_change", say("Cost", "費用"), ".0f", group=change),
        *[Field("no_section", say("No section", "断面なし"), "d")] * bool(rows["no_section"].any()),
        *common.status_column(rows[rows["status"] != "no_section"]),
    ]
    explanation = say(
        "Over the portfolio at the sites that count, with the study's weights. σ is the standard "
        "deviation between designs, and the limits are the means of the designs' own. Changes are "
        "from the code, over the bridges that both can design. Bridges with no section are left "
        "out, so rows that lack some cover lighter demands than the rest.",
        "対象地点の橋梁群について、地点の重みを用いて集計した。σ は設計間の標準偏差、限界は各設計の"
        "限界の平均である。増減は示方書に対する値で、双方で設計できる橋を対象とする。"
        "断面のない橋は除いたので、その行は条件の厳しい橋を含まない。",
    )
    edition = results.study.bridges.code.edition
    title = say(
        f"Recommended γ and SF, beside the code of {edition} (important bridge, both motions)",
        f"γ と SF の推奨値と示方書 {edition} 年版（B 種の橋、タイプ I・II）との比較",
    )
    return results.sheet(
        "rules",
        [RECOMMENDED, DESIGNS],
        rows,
        columns,
        title=title,
        explanation=explanation,
        upstream=ON_DESIGNS,
    )


def _picture(results: Results) -> Picture:
    say, target, years = results.say, results.target_beta, results.study.reliability.lifetime_yr
    table = site_sheet(results)
    sites = list(table.printed["site"].unique())
    rows = results.read(DESIGNS, target_beta=target, site=sites, rule=["code", "recommended"])
    counts = dict(zip(rows["site"], rows["counted"], strict=True))
    names = {site: site if counts[site] else f"* {site}" for site in sites}
    lines = {
        "code": rule_name(results, "code") + say(", Types I and II", "（タイプ I・II）"),
        "recommended": say("Recommended rule", "推奨する設計法"),
    }
    points = rows.groupby(["rule", "site"], as_index=False)["beta"].agg(
        value="mean", low="min", high="max"
    )
    bridges = rows["bridge"].nunique()
    comparison = Comparison(
        say(f"Mean and range of {bridges} bridges", f"{bridges} 橋の平均と範囲")
        + say(" (* not counted in the calibration)", "（* は較正の対象外）")
        * (not all(counts.values())),
        say(f"Reliability index β over {years:g} years", f"信頼性指標 β（{years:g} 年）"),
        points.assign(row=points["site"].map(names), line=points["rule"].map(lines)),
        target,
        say(f"Target β = {target:g}", f"目標 β = {target:g}"),
    )
    caption = say(
        "β of the bridges that each rule designs. A bar runs from the least to the greatest, and "
        "is not a confidence interval.",
        "各設計法で設計した橋の β。横線は最小値から最大値までの範囲で、信頼区間ではない。",
    )
    caption += say(
        " Bridges without a section or a β are left out.", "断面や β が求まらない橋は除いた。"
    ) * bool(rows["beta"].isna().any())
    caption += say(
        " It covers the detail sites and the most critical others.",
        "詳細地点と、その他で最も厳しい地点を示す。",
    ) * (table.excerpt is not None)
    draw = partial(dot_plot, list(names.values()), [comparison], common.no_value(results))
    return Picture("bridge_betas", caption, draw, (DESIGNS.path,))


def _for_bridges(results: Results) -> list[Block]:
    every_target, target = counted_designs(results), results.target_beta
    designs = every_target[every_target["target_beta"] == target]
    rules = results.read(RECOMMENDED, target_beta=target).set_index("rule")
    scope = (
        findings.zoning(results, rules, designs),
        findings.without_gamma(results, designs),
        findings.left_out(results, every_target),
    )
    found = (
        findings.advice(results, rules, designs),
        findings.against_code(results, rules, designs),
        findings.limits(results, rules),
        results.say(" ", "").join(filter(None, scope)),
        headline(results) if results.has(SITE_CHANGES) else "",
    )
    sheets = [_rules_sheet(results, every_target), *own_bridges.most_critical(results)]
    return [
        *(Paragraph(text, finding=True) for text in found if text),
        Paragraph(terms_sentence(results)),
        _picture(results),
        *(replace(sheet, notes_follow=True) for sheet in sheets),
        Heading(results.say("Read these with the answer", "結論に関する注")),
        Remarks(tuple(note for sheet in sheets for note in sheet.notes)),
    ]


def answer(results: Results) -> Chapter:
    """The opening chapter. A study without bridges has only the paper's piers to offer."""
    blocks = _for_bridges(results) if results.has(RECOMMENDED) else as_answer(results)
    first = [Paragraph(text, finding=True) for text in alerts(results)]
    return Chapter("answer", results.say("The answer", "結論"), (*first, *blocks))

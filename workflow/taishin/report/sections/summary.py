"""The decision on two pages. Every list in it is bounded, so that any study fits in 800 words."""

from collections.abc import Iterator
from dataclasses import replace

import pandas as pd
from scipy.special import ndtr

from taishin.report.document import Block, Field, Heading, Paragraph, Sheet
from taishin.report.results import Results
from taishin.report.sections import decision_pictures as pictures
from taishin.report.sections import own_bridges
from taishin.report.sections.answer import notices, rules_sheet
from taishin.report.sections.findings import DUCTILITY, STRENGTH, Findings, not_counted
from taishin.report.sections.influences import influences
from taishin.report.sections.summary_piers import PierFindings
from taishin.tables.bridges import RECOMMENDED
from taishin.tables.changes import SITE_CHANGES

_TARGETS, _CAUSES = 3, 5


def _beta_means(results: Results) -> Paragraph:
    target, chance = results.target_beta, f"{100 * ndtr(-results.target_beta):.2g} %"
    return Paragraph(
        results.say(
            f"Higher β is safer: {target:g} means a {chance} lifetime chance that a pier reaches "
            "its ultimate displacement δu, which is not collapse.",
            f"β は大きいほど安全。{target:g} は終局変位 δu（倒壊ではない）への到達確率 {chance}。",
        )
    )


def _rule(results: Results, found: Findings, roomy: bool) -> Iterator[Block]:
    say, least = results.say, results.target_beta - results.study.bridges.tolerance
    if pd.isna(found.rule["gamma"]):
        return
    yield Heading(say("The rule", "設計法"))
    yield pictures.rule_spectra(results)
    yield Paragraph(
        say(
            f"A pier carrying the weight W needs the strength {STRENGTH}. Sa(T) is the spectrum at "
            "its period T. R̄ is the earthquake records' mean force reduction at the ductility "
            f"{DUCTILITY}, where δy is the yield displacement. The code's other checks remain.",
            f"重量 W を支える橋脚の耐力を {STRENGTH} とする。Sa(T) は固有周期のスペクトル値、R̄ は"
            f"許容塑性率 {DUCTILITY} での強震記録の平均荷重低減係数、δy は降伏変位。"
            "他の照査は示方書と同じ。",
        )
    )
    yield Paragraph(
        say(
            f"γ and SF are the cheapest pair that keeps every β at {least:g} or more. They hold "
            "only with these spectra and R̄ (tables.xlsx), not with the code's.",
            f"γ と SF は β が {least:g} 以上となる最安の組。このスペクトルと "
            "R̄（tables.xlsx）専用で、示方書には流用不可。",
        )
    )
    if roomy:
        safer = say("A smaller γ or a larger SF is safer. ", "γ は小、SF は大ほど安全。")
        yield Paragraph(safer + found.zoning(priced=False))


def _scope(results: Results, found: Findings) -> str:
    say, bridges, sites = results.say, *(found.designs[k].nunique() for k in ("bridge", "site"))
    assumed = say(" assumed", "仮定した") * (results.study.bridges.portfolio is None)
    abroad = any(note.code == "bridge_abroad" for note in results.warnings())
    parts = (
        say(
            f"Each rule designs {bridges:,}{assumed} bridge{'s' * (bridges > 1)}, each with one "
            f"concrete pier, at {sites:,} site{'s' * (sites > 1)}.",
            f"{assumed} RC 単柱橋脚 {bridges:,} 基を {sites:,} 地点で設計した。",
        )
        * bool(sites),
        say("Outside Japan the code is only a yardstick.", "国外では示方書は目安にすぎない。")
        * abroad,
        not_counted(results, brief=True),
        own_bridges.in_brief(results),
    )
    return say(" ", "").join(filter(None, parts))


def _options(results: Results, roomy: bool) -> Sheet:
    """The code, the nearest targets and the zones, from the first chapter's table."""
    say, sheet, target = results.say, rules_sheet(results), results.target_beta
    targets = sorted(results.study.calibration.target_betas, key=lambda each: abs(each - target))
    rule, own = sheet.frame["rule"], sheet.frame["target_beta"]
    shown = (own == target) | sheet.frame["target"].isna()
    others = sheet.frame[(rule == "recommended") & own.isin(targets[1 : _TARGETS * roomy])]
    rows = pd.concat([sheet.frame[shown], others.assign(rule_name=say("Other target", "別の目標"))])
    labels = {
        "least_beta": say("Least β", "最小 β"),
        "mean_beta": say("Mean β", "平均 β"),
        "cost_change": say("Cost change (%)", "費用増減 (%)"),
    }
    kept = (
        "rule_name",
        "target",
        "gamma",
        "sf",
        *labels,
        *["no_section"] * rows["no_section"].any().item(),
    )
    fields = tuple(
        replace(field, label=labels.get(field.name, field.label), group="", strong=False)
        for field in sheet.fields
        if field.name in kept
    )
    lines = (
        say("Each target has its own spectra.", "スペクトルは目標ごとに異なる。")
        * bool(len(others)),
        say(
            "No section: cases where every size tried fails, left out of β and cost.",
            "断面なしの件は β と費用から除く。",
        )
        * ("no_section" in kept),
    )
    return Sheet("options", "", fields, rows, say(" ", "").join(filter(None, lines)))


def _causes(results: Results, rows: pd.DataFrame, explanation: str) -> list[Block]:
    say, rows = results.say, rows.head(_CAUSES)
    fields = (
        Field("rank", "", "d"),
        Field("cause", say("Cause", "要因")),
        Field("beta_down", say("β down", "β の低下"), ".2f"),
        Field("beta_up", say("β up", "β の上昇"), ".2f"),
    )
    return [
        Heading(say("What could most change the decision", "結論を左右する主な要因")),
        Paragraph(explanation),
        Sheet("causes", "", fields, rows.assign(rank=range(1, len(rows) + 1))),
    ] * bool(len(rows))


def _doubts(results: Results, omitted: str) -> Iterator[Block]:
    say, constants, warnings = results.say, results.constants, results.warnings()
    drawn = (
        say("the", "") if constants.drawn_by_ai == len(results.sources) else say("some", "一部の")
    )
    parts = (
        say(
            f"An AI model drew {drawn} earthquake sources, and no seismologist has reviewed them.",
            f"{drawn}震源は AI モデルが作成し、地震学者の査読はない。",
        )
        * bool(constants.drawn_by_ai and not constants.confirmed_by("sources")),
        say("The records are not Japanese.", "強震記録は大半が国外のもの。")
        * any(note.code == "record_set_not_japanese" for note in warnings),
        say(
            "Before adopting a number, see index.html for its warnings "
            f"({len(warnings)}) and unconfirmed inputs ({constants.open_count()}).",
            f"採用前に index.html の警告 {len(warnings)} 件と未確認事項 {constants.open_count()} "
            "件を参照。",
        ),
    )
    yield Heading(say("What the limits leave out", "区間に含まれないもの"))
    yield Paragraph(omitted)
    yield Paragraph(say(" ", "").join(filter(None, parts)))


def _for_bridges(results: Results) -> Iterator[Block]:
    # A notice takes the room of the other targets, and of a sentence that the table repeats.
    say, found, roomy = results.say, Findings(results), not notices(results)
    yield from found.verdict()
    yield _beta_means(results)
    yield from _update(results)
    yield from _rule(results, found, roomy)
    yield Heading(say("Which piers", "対象とする橋脚"))
    yield Paragraph(_scope(results, found))
    yield from pictures.bridge_piers(results)
    yield Heading(say("Where safety falls and rises", "安全性の増減"))
    yield Paragraph(found.gains_and_losses())
    yield pictures.bridge_betas(results)
    yield _options(results, roomy)
    for sheet in influences(results):
        explanation = say(
            "Ranked by how far each alone moves the mean β.",
            "各要因による平均 β の変化量の順。",
        )
        yield from _causes(results, sheet.frame, explanation)
    yield from _doubts(
        results,
        say(
            "The sources' shapes, the timing of great earthquakes, the ground, and any bias of the "
            "records or the capacity formula are not measured, and could matter more. Laboratory "
            "columns move further than δu, and scatter more.",
            "震源形状、更新過程、地盤条件、強震記録と評価式の偏りは未評価で、さらに影響しうる。"
            "載荷実験値は δu より大きく、ばらつきも大きい。",
        ),
    )


def _for_piers(results: Results) -> Iterator[Block]:
    say, found = results.say, PierFindings(results)
    yield from found.verdict()
    yield _beta_means(results)
    yield from _update(results)
    yield Heading(say("The rule", "設計法"))
    yield pictures.code_spectra(results)
    yield Paragraph(found.rule())
    yield Heading(say("Which piers", "対象とする橋脚"))
    yield Paragraph(found.scope())
    yield pictures.idealised_piers(results)
    yield Heading(say("Where safety falls and rises", "安全性の増減"))
    yield Paragraph(found.gains_and_losses())
    yield pictures.pier_betas(results, found.pairs)
    explanation = say(
        "Ranked by the measured shift of the mean β of the piers that just meet the target.",
        "目標を満たす橋脚の平均 β の変化の計算値の順。",
    )
    yield from _causes(results, found.causes(), explanation)
    yield from _doubts(
        results,
        say(
            "The hazard's uncertainty, and any bias of the records or the capacity formula, are "
            "not measured, and could matter more.",
            "ハザードの不確かさ、強震記録と評価式の偏りは未評価で、影響はより大きいおそれがある。",
        ),
    )


def _update(results: Results) -> Iterator[Block]:
    if results.has(SITE_CHANGES):
        moved = results.read(SITE_CHANGES)["beyond_threshold"]
        text = results.say(
            f"The update moved {moved.sum():,} of {len(moved):,} sites beyond the threshold.",
            f"更新で {len(moved):,} 地点中 {moved.sum():,} 地点がしきい値超過。",
        )
        yield Paragraph(text)


def summary_blocks(results: Results) -> tuple[Block, ...]:
    """For the page `summary.html`, the terminal and the first worksheet."""
    body = _for_bridges(results) if results.has(RECOMMENDED) else _for_piers(results)
    return tuple(block for block in (*notices(results), *body) if block != Paragraph(""))

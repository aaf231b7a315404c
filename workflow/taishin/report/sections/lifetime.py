"""What the other kinds of structure share: a fragility, and each site's β and design value."""

from dataclasses import replace
from functools import partial

from taishin.kinds import FRAGILITY_KINDS, FragilityKind
from taishin.report.document import Block, Chapter, Field, Paragraph, Picture, Sheet
from taishin.report.figures.chart import Scale, chart, stack
from taishin.report.reshape import with_gaps
from taishin.report.results import Columns, Results, Upstream
from taishin.report.rounding import round_safely
from taishin.report.sections.common import HAZARD, scale, step_digits
from taishin.tables.structures import FRAGILITIES, STRUCTURE_DESIGNS, STRUCTURE_RELIABILITY

_LEAST_PROBABILITY = 1e-4


def _upstream(kind: FragilityKind) -> Upstream:
    """The shared tables carry the notes of all kinds, of which only one's belong here."""
    return Upstream((kind.fragility, *HAZARD), tuple(k.fragility for k in FRAGILITY_KINDS))


def _table(results: Results, kind: FragilityKind) -> list[Sheet]:
    say, target = results.say, results.target_beta
    variable, unit = kind.variable.label[results.language], kind.variable.unit
    step = getattr(results.study.report.rounding, kind.rounding)
    digits = ".3f" if kind.rounding == "coefficient" else ".1f"
    today = results.read(STRUCTURE_RELIABILITY, kind=kind.name)
    designs = results.read(STRUCTURE_DESIGNS, kind=kind.name)
    designs["rounded"] = round_safely(designs["design_value"], step, "up")
    needed = designs[designs["target_beta"] == target]
    keys = ["site", "structure"]
    frame = today.drop(columns="design_value").merge(needed, on=keys)
    statuses = frame.melt(keys, ["status_x", "status_y"], value_name="status").drop_duplicates(
        [*keys, "status"]
    )
    frame, gaps = with_gaps(frame, statuses[statuses["status"] != "ok"], keys, results.term)
    built, several = say("As designed", "現設計"), frame["structure"].nunique() > 1
    asked = say(f"{variable} for β = {target:g}", f"β = {target:g} に必要な{variable}")
    rounded = Field(
        "rounded", say("Rounded", "推奨値"), step_digits(step), unit, asked, strong=True
    )
    approximation = say("Paper's method", "近似解")
    columns: Columns = [
        *(keys if several else keys[:1]),
        Field("failure_probability", "Pf", ".1e", group=built),
        Field("beta", "β", ".2f", group=built, strong=True),
        Field("approximate_beta", say("β by the paper's method", "近似解の β"), ".2f", group=built),
        rounded,
        Field("design_value", say("Value", "計算値"), digits, unit, asked, step=step),
        Field("design_error", say("SE", "標準誤差"), ".2g", unit, asked),
        Field("approximate_design_value", approximation, digits, unit, asked),
        Field("achieved_beta", say("β checked", "検証した β"), ".2f"),
        *gaps,
    ]
    values = ", ".join(f"{value:g} {unit}".strip() for value in today["design_value"].unique())
    years = results.study.reliability.lifetime_yr
    explanation = say(
        f"{variable} as designed: {values}. Pf is the failure probability in {years:g} years. "
        "Design values come from simulation and are rounded up to a step of "
        f"{f'{step:g} {unit}'.strip()}; the paper's method is for comparison only.",
        f"現設計の{variable}は {values} である。Pf は {years:g} 年間の破壊確率である。"
        f"必要値はシミュレーションによる値を {f'{step:g} {unit}'.strip()} 刻みで切り上げた。"
        "近似解（論文の方法）は比較のためにのみ示す。",
    )
    name = kind.label[results.language]
    title = say(
        f"{name.capitalize()}: β at each site, and the design that reaches the target",
        f"{name}：各地点の β と目標を満たす設計値",
    )
    everything: Columns = [
        *keys,
        "target_beta:g",
        replace(rounded, group=""),
        f"design_value:{digits}",
        "design_error:.2g",
        "achieved_beta:.2f",
        "status",
    ]
    upstream = _upstream(kind)
    return [
        results.sheet(
            f"{kind.name}_sites",
            [STRUCTURE_RELIABILITY, STRUCTURE_DESIGNS],
            frame,
            columns,
            title=title,
            explanation=explanation,
            behind={STRUCTURE_RELIABILITY: today, STRUCTURE_DESIGNS: needed},
            critical="beta",
            upstream=upstream,
        ),
        results.sheet(
            f"{kind.name}_designs",
            [STRUCTURE_DESIGNS],
            designs[designs["site"].isin(results.shown)],
            everything,
            title=say(f"{variable} for every target β", f"各目標 β に必要な{variable}"),
            explanation=results.of_shown(),
            on_page=False,
            upstream=upstream,
        ),
    ]


def _fragility(results: Results, kind: FragilityKind) -> Picture:
    say, rows = results.say, results.read(FRAGILITIES, kind=kind.name)
    names = {
        "failure_probability": say("Simulation", "シミュレーション"),
        "approximate_probability": say("Paper's method", "近似解"),
    }
    lines = stack(
        rows.assign(
            panel=rows["structure"].map(results.term)
            + rows["period_s"].map(", T = {:.3g} s".format)
        ),
        names,
    )
    lines = lines.dropna(subset="value")
    # The part between failure being negligible and certain.
    telling = lines.loc[lines["value"].between(_LEAST_PROBABILITY, 0.999), "sa_g"]
    if len(telling) > 1:
        lines = lines[lines["sa_g"].between(telling.min() / 1.3, telling.max() * 1.3)]
    error = (2 * lines["standard_error"]).where(lines["line"] == names["failure_probability"])
    lines = lines.assign(low=lines["value"] - error, high=lines["value"] + error)
    y = Scale(
        "value", results.label(FRAGILITIES, "failure_probability"), True, _LEAST_PROBABILITY, 1.3
    )
    draw = partial(chart, lines, scale(results, FRAGILITIES, "sa_g", log=True), y)
    caption = say(
        "Fragility as designed. The band is two standard errors wide on each side.",
        "現設計のフラジリティ曲線。帯は標準誤差の ±2 倍を示す。",
    )
    return results.picture(f"{kind.name}_fragility", caption, draw, [FRAGILITIES], _upstream(kind))


def at_sites(results: Results, kind: FragilityKind, *introduction: str) -> list[Block]:
    """The opening of a kind's chapter."""
    sites, *rest = _table(results, kind)
    # This chapter is where the assumptions of the kind's fragility belong.
    sites = replace(sites, notes=(*sites.notes, *results.notes_at([kind.fragility.path])))
    return [*map(Paragraph, introduction), sites, *rest, _fragility(results, kind)]


def plain_chapter(results: Results, kind: FragilityKind) -> Chapter:
    """The chapter of a kind that has none of its own."""
    title = kind.label[results.language].capitalize()
    return Chapter(kind.name, title, tuple(at_sites(results, kind)))

"""The piers: scatter and checks, Adachi and Unjoh's studies, and the 1996 code at each site."""

from functools import partial

import pandas as pd

from taishin.report.document import Block, Chapter, Field, Heading, Paragraph, Picture, Sheet
from taishin.report.figures.chart import Scale, chart
from taishin.report.reshape import lowest, spread, with_gaps
from taishin.report.results import Columns, Results
from taishin.report.sections import common
from taishin.report.sections.common import ON_BOTH, ON_PIERS, no_value, period_name, scale, sf_name
from taishin.study.pier_sections import PAPER_PIERS
from taishin.tables.definition import Table
from taishin.tables.reliability import (
    PIER_CHECKS,
    PIER_EXCEEDANCE,
    PIER_FRAGILITY,
    PIER_IDDR,
    PIER_SITES,
    SECTIONS,
)


def _scatter(results: Results) -> Sheet:
    say, rows = results.say, results.read(SECTIONS)
    rows["order"] = rows.groupby("quantity", sort=False).ngroup()
    names = list(rows["quantity"].unique())
    values = [
        Field("mean", say("Mean", "平均値"), ".3f"),
        Field("cov", say("COV", "変動係数"), ".3f"),
    ]
    frame, fields = spread(
        rows,
        ["section"],
        "order",
        values,
        lambda index: results.term(names[int(index)]).capitalize(),
    )
    error = rows["mean_se"].max()
    explanation = say(
        f"Means are relative to the nominal section; their standard error is at most {error:.4f}.",
        f"平均値は基準値に対する比で、その標準誤差は {error:.4f} 以下である。",
    )
    if any(pier in PAPER_PIERS.values() for pier in results.study.piers.sections.values()):
        explanation += say(
            " For the default sections, compare Table 2 of Adachi and Unjoh (2000).",
            "既定の断面の値は、足立・運上 (2000) の表-2 に対応する。",
        )
    return results.sheet(
        "section_scatter", [SECTIONS], frame, ["section", *fields], explanation=explanation
    )


def _checks(results: Results) -> Sheet:
    columns: Columns = [
        *(
            "section",
            Field("sf", "SF", ".2f"),
            "height_m:g",
            "period_s:.2f",
            Field("khc", "khc", ".2f"),
        ),
        Field("yield_displacement_mm", "δy", ".1f", "mm"),
        Field("ultimate_displacement_mm", "δu", ".1f", "mm"),
        Field("allowable_ductility", "μa", ".2f"),
        Field("flexural_capacity_kn", "Pu", "d", "kN"),
        Field("shear_capacity_kn", "Ps", "d", "kN"),
        *("failure_mode", "strength_ratio:.2f", "residual_ratio:.2f"),
    ]
    explanation = results.say(
        "δy and δu are the yield and ultimate displacements, μa the allowable ductility, and Pu "
        "and Ps the flexural and shear capacities. A ratio of at most 1 passes.",
        "δy は降伏変位、δu は終局変位、μa は許容塑性率、Pu は終局水平耐力、Ps はせん断耐力である。"
        "比が 1 以下であれば照査を満たす。",
    )
    return results.sheet(
        "pier_checks", [PIER_CHECKS], results.read(PIER_CHECKS), columns, explanation=explanation
    )


def _iddr(results: Results) -> list[Sheet]:
    say, rows = results.say, results.read(PIER_IDDR)
    sf = rows["sf"].min()
    chosen = rows[
        (rows["sf"] == sf) & (rows["yield_displacement"] == results.study.piers.yield_displacement)
    ]
    values = [
        Field("mean_iddr", say("Mean IDDR", "IDDR の平均"), ".2f"),
        Field("median_iddr", say("Median", "中央値"), ".2f"),
        Field("exceedance", say("Exceedance", "応答超過確率"), ".1%"),
    ]
    groups = [
        say("Materials only", "材料のばらつきのみ"),
        say("With model error", "評価式の誤差を考慮"),
    ]
    keys = ["section", "design_rule", "response_rule"]
    frame, fields = spread(
        chosen, keys, "model_error", values, lambda with_error: groups[int(with_error)]
    )
    explanation = say(
        "IDDR is (μD − 1)/(μC − 1), with μD the demand and μC the capacity in ductility. "
        "Exceedance counts μD > μC. The mean is left empty where μC can fall to 1, as it then "
        "does not exist.",
        "塑性状態率 IDDR は (μD − 1)/(μC − 1)（μD は応答塑性率、μC はじん性率）である。"
        "応答超過確率は μD > μC となる割合である。μC が 1 まで低下しうる場合は"
        "平均値が存在しないため空欄とした。",
    )
    everything: Columns = [
        *keys,
        "sf:.2f",
        "yield_displacement",
        "model_error",
        "mean_iddr:.3f",
        "mean_iddr_se:.3f",
        "median_iddr:.3f",
        "dropped_share:.2%",
        "exceedance:.2%",
    ]
    title = f"{PIER_IDDR.title[results.language]} ({sf_name(sf)})"
    return [
        results.sheet(
            "iddr", [PIER_IDDR], frame, [*keys, *fields], title=title, explanation=explanation
        ),
        results.sheet("iddr_all", [PIER_IDDR], rows, everything, on_page=False),
    ]


def _by_period(results: Results, name: str, rows: pd.DataFrame, caption: str) -> list[Picture]:
    """The exceedance and the IDDR against period, in a panel for each section."""
    say, table = results.say, PIER_EXCEEDANCE
    rows = rows.assign(panel=rows["section"].map(results.term))
    x = scale(results, table, "period_s", low=0)
    shares = rows.assign(
        value=100 * rows["exceedance"],
        low=100 * rows["exceedance_low"],
        high=100 * rows["exceedance_high"],
    )
    y = Scale("value", say("Exceedance probability (%)", "応答超過確率 (%)"), low=0)
    draw = partial(chart, markers=True, empty=no_value(results))
    first = say(
        f"How often demand exceeds capacity under the code's shaking, {caption}. Bands are "
        "confidence limits.",
        f"設計地震動に対する応答超過確率（{caption}）。帯は信頼区間を示す。",
    )
    second = say(
        "The mean IDDR of the same piers. A line ends where the mean no longer exists.",
        "同じ橋脚の塑性状態率 IDDR の平均値。平均値が存在しない範囲には線を描いていない。",
    )
    return [
        results.picture(
            f"exceedance_{name}", first, partial(draw, shares, x, y), [table], ON_PIERS
        ),
        results.picture(
            f"iddr_{name}",
            second,
            partial(draw, rows, x, scale(results, table, "mean_iddr", low=0)),
            [table],
            ON_PIERS,
        ),
    ]


def _studies(results: Results) -> list[Block]:
    say, rows = results.say, results.read(PIER_EXCEEDANCE)
    whole = rows[rows["capacity_ratio"] == rows["capacity_ratio"].max()]
    low, high = rows["height_m"].agg(["min", "max"])
    caption = say(
        f"for piers {low:g} to {high:g} m high designed by the equal-energy rule",
        f"エネルギー一定則で設計した高さ {low:g}〜{high:g} m の橋脚",
    )
    if (ratio := rows["capacity_ratio"].max()) != 1:
        share = common.percent(ratio)
        caption += say(f", with {share} of their deformation capacity", f"、変形性能 {share}")
    blocks: list[Block] = [
        *_by_period(results, "by_sf", whole.assign(line=whole["sf"].map(sf_name)), caption)
    ]
    if rows["capacity_ratio"].nunique() > 1:
        cut = rows[rows["sf"] == rows["sf"].max()].sort_values(
            "capacity_ratio", ascending=False, kind="stable"
        )
        names = say("Capacity ", "変形性能 ") + cut["capacity_ratio"].map(common.percent)
        sf = sf_name(rows["sf"].max())
        blocks += _by_period(
            results,
            "by_capacity",
            cut.assign(line=names),
            say(f"with the deformation capacity cut, at {sf}", f"変形性能を低減した場合、{sf}"),
        )
    columns: Columns = [
        *(
            "section",
            "capacity_ratio:%",
            "sf:.2f",
            "height_m:g",
            "period_s:.2f",
            "allowable_ductility:.2f",
            "exceedance:.2%",
        ),
        *common.limit_fields(results, "exceedance", ".2%"),
        *("mean_iddr:.3f", "median_iddr:.3f", "status"),
    ]
    return [
        *blocks,
        results.sheet(
            "pier_exceedance", [PIER_EXCEEDANCE], rows, columns, upstream=ON_PIERS, on_page=False
        ),
    ]


def _fragility(results: Results) -> Picture:
    rows = results.read(PIER_FRAGILITY)
    rows = rows[(rows["sf"] == rows["sf"].max()) & rows["probability"].between(1e-4, 0.999)]
    lines = rows.assign(
        panel=rows["section"].map(results.term), line=rows["period_s"].map(period_name)
    )
    x, y = (
        scale(results, PIER_FRAGILITY, "sa_g", log=True),
        scale(results, PIER_FRAGILITY, "probability", low=0, high=1),
    )
    sf, rule = sf_name(rows["sf"].max()), common.piers_code(results)
    caption = results.say(
        f"Fragility of piers designed by {rule} with {sf} and a regional factor of 1.",
        f"{rule}による橋脚のフラジリティ曲線（{sf}、地域別補正係数 1）。",
    )
    return results.picture(
        "pier_fragility", caption, partial(chart, lines, x, y), [PIER_FRAGILITY], ON_PIERS
    )


def _today(results: Results) -> list[Sheet]:
    say, rows = results.say, results.read(PIER_SITES, site=results.shown)
    sf, years = rows["sf"].max(), results.study.reliability.lifetime_yr
    chosen = rows[rows["sf"] == sf]
    values = [Field("beta", "β", ".2f", strong=True), Field("failure_probability", "Pf", ".1e")]
    frame, fields = spread(chosen, ["site", "section"], "period_s", values, period_name)
    frame, gaps = with_gaps(frame, chosen, ["site", "section"], results.term)
    error = (chosen["standard_error"] / chosen["failure_probability"]).max()
    explanation = say(
        f"Pf is the failure probability in {years:g} years.",
        f"Pf は {years:g} 年間の破壊確率である。",
    )
    if pd.notna(error):
        explanation += say(
            f" Its standard error from sampling the piers is at most {100 * error:.1f} % of it.",
            f"橋脚の標本抽出による相対標準誤差は {100 * error:.1f} % 以下である。",
        )
    everything: Columns = [
        *(
            "site",
            "section",
            "period_s:g",
            "sf:.2f",
            "ground_class",
            "regional_factor:.2f",
            "khc:.2f",
            "height_m:.1f",
        ),
        *(
            "yield_coefficient:.3f",
            "failure_mode",
            "residual_ratio:.2f",
            "failure_probability:.2e",
            "standard_error:.1e",
            "beta:.2f",
        ),
        *common.limit_fields(results, "beta"),
        "status",
    ]
    rule = common.piers_code(results)
    title = say(
        f"β of {rule} by section and period, {sf_name(sf)}",
        f"{rule}の断面・固有周期別の信頼性指標（{sf_name(sf)}）",
    )
    return [
        results.sheet(
            "today",
            [PIER_SITES],
            frame,
            ["site", "section", *fields, *gaps],
            title=title,
            explanation=explanation + results.of_shown(),
            upstream=ON_BOTH,
            behind={PIER_SITES: chosen},
        ),
        results.sheet(
            "today_all",
            [PIER_SITES],
            rows,
            everything,
            title=say(f"β of {rule}", f"{rule}の信頼性指標"),
            explanation=results.of_shown(),
            upstream=ON_BOTH,
            on_page=False,
        ),
        drivers(
            results,
            "today_drivers",
            PIER_SITES,
            lowest(chosen, ["site"], "beta"),
            say(
                f"What drives the lowest β at each site, {sf_name(sf)}",
                f"各地点の最小の β の支配要因（{sf_name(sf)}）",
            ),
        ),
    ]


def drivers(results: Results, name: str, table: Table, rows: pd.DataFrame, title: str) -> Sheet:
    """The shaking levels and the uncertainties behind one pier at each site."""
    say = results.say
    levels, gains = (
        say("Sa of the failures", "破壊に寄与する Sa"),
        say("Rise of β without the scatter of", "ばらつきを除いた場合の β の増分"),
    )
    columns: Columns = [
        *("site", "section", "period_s:g"),
        *(Field(f"sa_{share}_g", f"{share}\xa0%", ".2f", "g", levels) for share in (10, 50, 90)),
        Field("gain_records", say("Records", "地震波"), ".2f", group=gains),
        Field("gain_model_error", say("Model", "評価式"), ".2f", group=gains),
        Field("gain_materials", say("Materials", "材料"), ".2f", group=gains),
        Field("gain_lognormal", say("Rise if lognormal", "対数正規での増分"), ".2f"),
        Field("tail_share", say("Lower tail", "下側の裾"), ".1%"),
        *common.status_column(rows),
    ]
    explanation = say(
        "10, 50 and 90 % of the failures occur below the three levels. The last two values show "
        "how much rests on the lower tail of the capacity's model error: the rise of β with a "
        "lognormal error, and the share of failures beyond three standard deviations.",
        "破壊の 10、50、90 % がそれぞれの Sa 以下で生じる。"
        "最後の 2 つの値は変形性能の評価誤差の下側の裾への依存度で、"
        "対数正規分布とした場合の β の増分と、平均値を標準偏差の 3 倍以上下回る誤差による破壊の"
        "割合である。",
    )
    return results.sheet(
        name,
        [table],
        rows,
        columns,
        title=title,
        explanation=explanation + results.of_shown(),
        upstream=ON_BOTH,
    )


def piers(results: Results) -> Chapter:
    """From the section to the reliability of the code's design."""
    say = results.say
    blocks: tuple[Block, ...] = (
        Paragraph(
            say(
                "Reinforced-concrete piers are studied after Adachi and Unjoh (2000). A pier "
                "fails when its ductility demand exceeds its capacity, which varies with the "
                "materials and with the error of the capacity formula.",
                "鉄筋コンクリート橋脚を足立・運上 (2000) の方法で評価する。"
                "応答塑性率がじん性率を上回ることを破壊とし、じん性率には材料特性のばらつきと"
                "評価式の誤差を考慮する。",
            )
        ),
        _scatter(results),
        _checks(results),
        Heading(say("Under the code's shaking", "設計地震動に対する信頼性")),
        *_iddr(results),
        *_studies(results),
        Heading(say("Over a lifetime at each site", "各地点の供用期間中の信頼性")),
        _fragility(results),
        *_today(results),
        results.remarks("reliability/pier", "reliability/section", "reliability/code"),
    )
    return Chapter("piers", say("Bridge piers", "橋脚の信頼性"), blocks)

"""The hazard at each site: curves, spectra beside the code's, and what causes it."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from taishin.report.document import (
    Block,
    Chapter,
    Field,
    Heading,
    Paragraph,
    Picture,
    Sheet,
    SiteChart,
)
from taishin.report.figures.bars import disaggregation, share_bars
from taishin.report.figures.chart import chart
from taishin.report.figures.maps import Frame, hazard_map
from taishin.report.reshape import spread, with_gaps
from taishin.report.results import Columns, Results, nearest
from taishin.report.sections.common import (
    ON_HAZARD,
    ON_SOURCES,
    no_value,
    percent,
    period_name,
    scale,
    status_column,
)
from taishin.report.sections.intensity import both_conventions, surface_shaking
from taishin.report.sections.sources import land, named_sites
from taishin.tables.hazard import (
    CONTROLLING,
    CURVES,
    DISAGGREGATION,
    FRACTILES,
    MAP,
    MODEL_CURVES,
    SPECTRA,
)
from taishin.tables.reliability import CODE_SPECTRUM, PIER_SITES

# Rarer or weaker shaking than this is not drawn, unless there is little else.
_LEAST_RATE, _LEAST_LEVEL_G = 1e-6, 0.01
_LEAST_SHARE_DRAWN = 0.001
_SOURCES_NAMED = 4


def _damping(results: Results) -> float:
    return nearest(results.study.hazard.damping, 0.05)


def _lifetime(results: Results) -> float:
    return nearest(results.study.hazard.lifetimes_yr, results.study.reliability.lifetime_yr)


def _periods(results: Results, wanted: tuple[float, ...] = (0, 0.2, 1)) -> list[float]:
    return sorted({nearest(results.periods_s, period) for period in wanted})


def _chance(results: Results, non_exceedance: float, years: float) -> str:
    chance = percent(1 - non_exceedance)
    return results.say(f"{chance} in {years:g} years", f"{years:g} 年超過確率 {chance}")


def _damped(results: Results) -> str:
    damping = percent(_damping(results))
    return results.say(f"{damping} damping", f"減衰定数 {damping}")


def _levels(results: Results) -> Sheet:
    years, say = _lifetime(results), results.say
    chances = results.study.hazard.non_exceedance[-2:]
    rows = results.read(
        SPECTRA,
        period_s=_periods(results),
        damping=_damping(results),
        lifetime_yr=years,
        non_exceedance=list(chances),
    )
    frame = results.sites
    fields: list[Field] = []
    for index, chance in enumerate(chances):
        value = Field(f"sa_{index}", "", ".3f", "g", _chance(results, chance, years))
        part = rows[rows["non_exceedance"] == chance].rename(columns={"sa_g": value.name})
        wide, made = spread(part, ["site"], "period_s", [value], period_name)
        frame, fields = frame.merge(wide, on="site"), [*fields, *made]
    frame, gaps = with_gaps(frame, rows, ["site"], results.term)
    place = [
        Field("lon", say("Longitude", "経度"), ".2f", "°"),
        Field("lat", say("Latitude", "緯度"), ".2f", "°"),
        Field("vs30_mps", "Vs30", "d", "m/s"),
    ]
    return results.sheet(
        "hazard_levels",
        [SPECTRA, CURVES],
        frame,
        ["site", *place, *fields, *gaps],
        title=say(
            f"Spectral acceleration at each site, {_damped(results)}",
            f"各地点の加速度応答スペクトル値（{_damped(results)}）",
        ),
        explanation=say(
            "Each level is exceeded with the probability in its heading. PGA is the peak ground "
            "acceleration.",
            "見出しの確率で超過される値を示す。PGA は最大地動加速度である。",
        ),
        upstream=ON_SOURCES,
        critical=f"-{fields[-1].name}",
    )


def _all_spectra(results: Results) -> Sheet:
    rows = results.read(SPECTRA, site=results.shown)
    keys = ["site", "damping", "lifetime_yr", "non_exceedance"]
    frame, fields = spread(rows, keys, "period_s", [Field("sa_g", "", ".3f", "g")], period_name)
    frame, gaps = with_gaps(frame, rows, keys, results.term)
    columns: Columns = ["site", "damping:%", "lifetime_yr:g", "non_exceedance:%", *fields, *gaps]
    return results.sheet(
        "spectra", [SPECTRA], frame, columns, explanation=results.of_shown(), on_page=False
    )


def _curve_chart(results: Results, lines: pd.DataFrame, **options: Any) -> Callable[[], Figure]:
    rates = lines["annual_rate"]
    floor = min(_LEAST_RATE, rates.max() / 1000) if rates.max() > 0 else _LEAST_RATE
    strong = lines[lines["sa_g"] >= _LEAST_LEVEL_G]
    if strong.loc[strong["annual_rate"] > floor, "sa_g"].nunique() > 5:
        lines = strong
    y = scale(results, CURVES, "annual_rate", log=True, low=floor)
    x = scale(results, CURVES, "sa_g", log=True)
    return partial(
        chart, lines.assign(panel=lines["site"]), x, y, empty=results.term("no_source"), **options
    )


def _curves(results: Results) -> Picture:
    wanted: dict[str, Any] = {
        "site": results.shown,
        "damping": _damping(results),
        "period_s": _periods(results),
    }
    rows = results.read(CURVES, **wanted)
    caption = results.say(
        f"Mean hazard curves, {_damped(results)}. The folder openquake/ has those of every site "
        "and period.",
        f"平均ハザード曲線（{_damped(results)}）。全地点・全周期の曲線は openquake/ にある。",
    )
    draw = _curve_chart(results, rows.assign(line=rows["period_s"].map(period_name)))
    return results.picture("hazard_curves", caption + results.of_shown(), draw, [CURVES])


def _uncertainty(results: Results) -> list[Picture]:
    say, (period,) = results.say, _periods(results, (1,))
    wanted: dict[str, Any] = {
        "site": results.shown,
        "damping": _damping(results),
        "period_s": period,
    }
    pictures = []
    rows = results.read(FRACTILES, **wanted) if results.has(FRACTILES) else pd.DataFrame()
    if len(rows):
        mean = say("Mean", "平均")
        names = [mean if pd.isna(fraction) else percent(fraction) for fraction in rows["fractile"]]
        caption = say(
            f"Fractiles of the hazard at {period_name(period)}, over whichever of the "
            "ground-motion models, rates, b-values and maximum magnitudes are uncertain.",
            f"{period_name(period)} のフラクタイルハザード曲線。地震動予測式、発生率、b 値、"
            "最大マグニチュードのうち、不確定性を与えたものによる。",
        )
        draw = _curve_chart(results, rows.assign(line=names), guides=[mean])
        pictures.append(results.picture("hazard_fractiles", caption, draw, [FRACTILES]))
    rows = results.read(MODEL_CURVES, **wanted) if results.has(MODEL_CURVES) else pd.DataFrame()
    if len(rows) and rows["model"].nunique() > 1:
        caption = say(
            f"The hazard at {period_name(period)} if one ground-motion model had all the weight "
            "wherever it is used. Mixed models are converted to the geometric mean.",
            "各地震動予測式に、それを用いる震源での全重みを与えた場合の"
            f"ハザード曲線（{period_name(period)}）。併用する式は幾何平均に換算している。",
        )
        draw = _curve_chart(results, rows.assign(line=rows["model"]))
        pictures.append(results.picture("hazard_models", caption, draw, [MODEL_CURVES]))
    return pictures


def _spectra(results: Results) -> Picture:
    say, years, motion = results.say, _lifetime(results), results.study.piers.motion
    rows = results.read(SPECTRA, site=results.shown, damping=_damping(results), lifetime_yr=years)
    rows["line"] = [_chance(results, chance, years) for chance in rows["non_exceedance"]]
    zones = results.read(
        PIER_SITES, ["site", "ground_class", "regional_factor"], site=results.shown
    )
    code = zones.drop_duplicates("site").merge(
        results.read(CODE_SPECTRUM, motion=motion), on="ground_class"
    )
    code = code[code["period_s"] <= max(rows["period_s"].max(), 1)]
    name = say(f"Code khc, Type {motion}", f"設計水平震度 khc（タイプ {motion}）")
    code = code.assign(
        line=name, sa_g=np.maximum(code["regional_factor"] * code["khc0"], code["least_khc"])
    )
    lines = pd.concat([rows, code], ignore_index=True)
    # A logarithmic axis opens up the short periods, but has no place for the peak acceleration.
    # Too few periods are drawn as points, as a line would suggest a shape.
    periods = rows.loc[rows["period_s"] > 0, "period_s"]
    if log := periods.nunique() > 5:
        lines = lines[lines["period_s"] >= periods.min()]
    x, y = scale(results, SPECTRA, "period_s", log), scale(results, SPECTRA, "sa_g", low=0)
    caption = say(
        f"Equal-probability spectra ({_damped(results)}) beside the code's coefficient for the "
        "site's ground class and regional factor.",
        f"等確率応答スペクトル（{_damped(results)}）と、各地点の地盤種別・地域別補正係数に"
        "よる設計水平震度。",
    )
    draw = partial(
        chart,
        lines.assign(panel=lines["site"]),
        x,
        y,
        dots=[] if log else list(rows["line"].unique()),
        guides=[name],
        empty=no_value(results),
    )
    return results.picture("spectra", caption + results.of_shown(), draw, [SPECTRA, CODE_SPECTRUM])


def _causes(results: Results) -> list[Block]:
    say = results.say
    rows = (
        results.read(CONTROLLING, site=results.shown)
        if results.has(CONTROLLING)
        else pd.DataFrame()
    )
    if rows.empty:
        return []
    period, chance = nearest(rows["period_s"], 1), rows["non_exceedance"].max()
    level = f"{period_name(period)}, {_chance(results, chance, rows['lifetime_yr'].iloc[0])}"
    rows = rows[(rows["period_s"] == period) & (rows["non_exceedance"] == chance)]
    columns: Columns = [
        "site",
        Field("sa_g", "Sa", ".3f", "g"),
        *("mean_mag:.1f", "mean_distance_km:d", "mean_epsilon:.1f", "source", "source_share:.0%"),
        *("extrapolated_share:.0%", *status_column(rows)),
    ]
    blocks: list[Block] = [
        Heading(say("Which earthquakes cause it", "ハザードを支配する地震")),
        results.sheet(
            "controlling_earthquakes",
            [CONTROLLING],
            rows.assign(source=rows["source"].map(results.source_names)),
            columns,
            title=f"{CONTROLLING.title[results.language]} ({level})",
            explanation=say(
                "ε is the number of standard deviations by which the level exceeds an "
                "earthquake's median shaking. The last share comes from ground-motion models used "
                "outside their valid ranges.",
                "ε は、その地震の地震動の中央値から対象レベルまでの差を標準偏差で測った値である。"
                "最後の列は、適用範囲外で用いた地震動予測式による寄与率である。",
            )
            + results.of_shown(),
        ),
    ]
    bins = results.read(DISAGGREGATION, site=results.shown, period_s=period, non_exceedance=chance)
    return blocks + (
        _disaggregation(results, bins.assign(panel=bins["site"]), level) if len(bins) else []
    )


def _disaggregation(results: Results, bins: pd.DataFrame, level: str) -> list[Block]:
    say = results.say
    weighted = bins.assign(epsilon=bins["epsilon"] * bins["share"])
    discs = weighted.groupby(["panel", "mag", "distance_km"], sort=False, as_index=False)[
        ["share", "epsilon"]
    ].sum()
    discs = discs[discs["share"] >= _LEAST_SHARE_DRAWN].assign(
        epsilon=discs["epsilon"] / discs["share"]
    )
    distance, mag = (results.label(DISAGGREGATION, name) for name in ("distance_km", "mag"))
    caption = say(
        f"Disaggregation by magnitude, distance and ε ({level}). A disc's area is its share of "
        f"the exceedances; shares under {percent(_LEAST_SHARE_DRAWN)} are not drawn.",
        f"マグニチュード・距離・ε によるハザードの再分解（{level}）。円の面積は寄与率を表す。"
        f"{percent(_LEAST_SHARE_DRAWN)} 未満は描いていない。",
    )
    draw = partial(disaggregation, discs, distance, mag, say("Mean ε", "平均 ε"))
    bars = []
    for site, part in bins.groupby("panel", sort=False):
        shares = part.groupby("source")["share"].sum().sort_values(ascending=False, kind="stable")
        bars += [(site, results.source_names[s], v) for s, v in shares[:_SOURCES_NAMED].items()]
        if len(shares) > _SOURCES_NAMED:
            bars.append((site, say("All others", "その他"), shares[_SOURCES_NAMED:].sum()))
    by_source = partial(
        share_bars,
        pd.DataFrame(bars, columns=["panel", "row", "share"]),
        say("Share (%)", "寄与率 (%)"),
    )
    return [
        results.picture("disaggregation", caption, draw, [DISAGGREGATION]),
        results.picture(
            "disaggregation_sources",
            say(f"The same by source ({level}).", f"震源別の寄与率（{level}）。"),
            by_source,
            [DISAGGREGATION],
        ),
    ]


def _map(results: Results) -> list[Block]:
    if not results.has(MAP):
        return []
    say = results.say
    grid = results.read(MAP, [name for name in MAP.names if name != "geometry"])
    periods = {nearest(grid["period_s"], wanted) for wanted in (0, 1)}
    chances = sorted(grid["non_exceedance"].unique())[-2:]
    grid = grid[grid["period_s"].isin(periods) & grid["non_exceedance"].isin(chances)]
    grid = grid.sort_values(["period_s", "non_exceedance"], kind="stable")
    if grid["sa_g"].isna().all():
        return [
            Paragraph(
                say(
                    "No point of the hazard map has a value.",
                    "ハザードマップに値のある格子点はない。",
                )
            )
        ]
    years, vs30 = grid["lifetime_yr"].iloc[0], grid["vs30_mps"].iloc[0]
    grid["panel"] = [
        f"{period_name(t)}, {_chance(results, p, years)}"
        for t, p in zip(grid["period_s"], grid["non_exceedance"], strict=True)
    ]
    frame = Frame.around(grid["lon"], grid["lat"], 0.1, land())
    draw = partial(
        hazard_map, frame, grid, named_sites(results), results.label(MAP, "sa_g"), results.language
    )
    caption = say(
        f"Hazard map for ground with Vs30 = {vs30:g} m/s, which need not be that of the sites.",
        f"Vs30 = {vs30:g} m/s の地盤に対するハザードマップ。"
        "各地点の地盤条件とは必ずしも一致しない。",
    )
    return [
        Heading(MAP.title[results.language]),
        results.picture("hazard_map", caption, draw, [MAP], ON_HAZARD),
    ]


def site_charts(results: Results) -> list[SiteChart]:
    """The curves and spectra of every site, for the page to draw."""
    say, years, damping = results.say, _lifetime(results), _damping(results)
    curves = results.read(CURVES, damping=damping, period_s=_periods(results))
    names = {period: period_name(period) for period in _periods(results)}
    curves = curves.assign(
        line=curves["period_s"].map(names), x=curves["sa_g"], y=curves["annual_rate"]
    )
    rows = results.read(SPECTRA, damping=damping, lifetime_yr=years)
    names = {p: _chance(results, p, years) for p in rows["non_exceedance"].unique()}
    rows = rows.assign(line=rows["non_exceedance"].map(names), x=rows["period_s"], y=rows["sa_g"])
    log = sum(period > 0 for period in results.periods_s) > 5
    sa, period = results.label(SPECTRA, "sa_g"), results.label(SPECTRA, "period_s")
    mean = say("Mean hazard curves, ", "平均ハザード曲線、") + _damped(results)
    equal = say("Equal-probability spectra, ", "等確率応答スペクトル、") + _damped(results)
    return [
        SiteChart(mean, sa, results.label(CURVES, "annual_rate"), curves, floor=_LEAST_RATE),
        SiteChart(equal, period, sa, rows[rows["x"] > 0] if log else rows, log),
    ]


def hazard(results: Results) -> Chapter:
    """From the rates to the shaking at each site."""
    blocks: tuple[Block, ...] = (
        _levels(results),
        *both_conventions(results, _lifetime(results)),
        _spectra(results),
        _all_spectra(results),
        _curves(results),
        *_uncertainty(results),
        *_causes(results),
        *_map(results),
        *surface_shaking(results),
        results.remarks("hazard/"),
    )
    return Chapter("hazard", results.say("Hazard", "地震ハザード"), blocks)

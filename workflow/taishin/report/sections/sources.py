"""The earthquakes, the sources and their recurrence."""

from functools import partial

import pandas as pd
import shapely

from taishin.core.bundle import COASTLINES
from taishin.report.document import Block, Chapter, Field, Paragraph, Picture, Sheet
from taishin.report.figures.chart import Scale, chart, stack
from taishin.report.figures.maps import Frame, source_map
from taishin.report.results import Columns, Results, Upstream
from taishin.report.sections.common import scale
from taishin.tables.catalog import COVERAGE, EVENTS
from taishin.tables.hazard import DISAGGREGATION
from taishin.tables.seismicity import (
    ASSIGNMENTS,
    COMPLETENESS,
    COUNT_TEST,
    MAGNITUDE_RATES,
    RECURRENCE,
    SMOOTHING,
)

_EVENTS_DRAWN = 4000
_FITS_A_FIGURE = 20
_FITS_DRAWN = 40
# A table of particulars with more sources than this takes pages, and stays in the workbook.
_SHORT = 20
_KM_PER_DEGREE = 111.2
_FITTED = ("fitted", "thin", "empty")


def land() -> shapely.Geometry:
    """The bundled coastlines."""
    shapes = shapely.get_parts(shapely.from_geojson(COASTLINES.read_bytes()))
    return shapely.multipolygons(shapely.get_parts(shapes))


def map_frame(results: Results, margin_deg: float) -> Frame:
    """A map that holds every site."""
    return Frame.around(results.sites["lon"], results.sites["lat"], margin_deg, land())


def named_sites(results: Results) -> pd.DataFrame:
    """The sites that are named on a map."""
    return results.sites[results.sites["site"].isin(results.shown)]


def _overview(results: Results, events: pd.DataFrame) -> Paragraph:
    say, coverage = results.say, results.read(COVERAGE)
    recurrence = results.read(RECURRENCE, ["n_events", "status"])
    fitted, used = recurrence["status"].isin(_FITTED).sum(), recurrence["n_events"].sum()
    text = say(
        f"The catalogue holds {len(events):,} earthquakes, of which {events['mainshock'].sum():,} "
        f"count as main shocks. Sources fitted to it: {fitted:,} of {len(recurrence):,}",
        f"カタログの地震は {len(events):,} 個で、うち本震は {events['mainshock'].sum():,} 個で"
        f"ある。震源 {len(recurrence):,} 個のうち、カタログから推定したものは {fitted:,} 個",
    )
    text += say(f", with {used:,} main shocks", f"（用いた本震 {used:,} 個）") * bool(fitted)
    text += say(". ", "である。")
    if len(coverage):
        first, last = (str(day)[:10] for day in (coverage["start"].min(), coverage["end"].max()))
        text += say(
            f"Observation runs from {first} to {last}. ",
            f"観測期間は {first} から {last} までである。",
        )
    return Paragraph(text)


def _map(results: Results, events: pd.DataFrame) -> Picture:
    frame = map_frame(results, min(results.study.hazard.max_distance_km / _KM_PER_DEGREE, 10) + 0.5)
    inside = events[events["mainshock"] & frame.holds(events)]
    drawn = inside.nlargest(_EVENTS_DRAWN, "mw")
    tectonic = {source.id: source.tectonic for source in results.sources}
    owners = results.read(ASSIGNMENTS, ["event_id", "source"]).drop_duplicates("event_id")
    drawn = drawn.merge(owners, on="event_id", how="left")
    drawn["tectonic"] = drawn["source"].map(tectonic)
    caption = results.say(
        "Sites, main shocks and sources. The numbers, where there is room, are those of the next "
        "table. Coastlines are "
        "drawn for East Asia only.",
        "地点、本震および震源。番号は次の表の震源番号である。海岸線は東アジアに限って描く。",
    )
    if len(drawn) < len(inside):
        caption += results.say(
            f" The largest {len(drawn):,} of {len(inside):,} main shocks are drawn.",
            f"本震 {len(inside):,} 個のうち規模の大きい {len(drawn):,} 個を示す。",
        )
    sites = (results.sites, named_sites(results))
    draw = partial(source_map, frame, results.sources, drawn, *sites, results.language)
    return results.picture("source_map", caption, draw, [EVENTS, ASSIGNMENTS])


def _numbered(results: Results, frame: pd.DataFrame) -> pd.DataFrame:
    numbers = {source.id: number for number, source in enumerate(results.sources, 1)}
    return frame.assign(
        number=frame["source"].map(numbers), name=frame["source"].map(results.source_names)
    ).sort_values("number", kind="stable")


def _recurrence(results: Results) -> Sheet:
    say = results.say
    tests = results.read(COUNT_TEST, ["source", "status"])
    verdicts = dict(zip(tests["source"], map(results.term, tests["status"]), strict=True))
    frame = _numbered(results, results.read(RECURRENCE))
    frame["test"] = frame["source"].map(verdicts)
    # A source whose figures are given has no count of events and no error of fitting.
    unfitted = ~frame["status"].isin(_FITTED)
    for name in ("n_events", "rate_sd", "b_sd"):
        frame[name] = frame[name].mask(unfitted & (frame[name] == 0))
    rate, error = results.label(RECURRENCE, "rate"), say("SE", "標準誤差")
    value, size = say("Value", "値"), say("Magnitude", "マグニチュード")
    columns: Columns = [
        Field("number", say("No.", "番号"), "d"),
        Field("name", say("Source", "震源")),
        "n_events:d",
        Field("m_min", say("Min", "最小"), ".1f", group=size),
        Field("m_max", say("Max", "最大"), ".1f", group=size),
        Field("rate", value, ".3g", group=rate),
        Field("rate_sd", error, ".2g", group=rate),
        Field("b", value, ".2f", group=say("b", "b値")),
        Field("b_sd", error, ".2f", group=say("b", "b値")),
        Field("b_aki_utsu", say("Aki-Utsu", "宇津・安芸"), ".2f", group=say("b", "b値")),
        "status",
        Field("test", say("Count test", "地震数の検定")),
    ]
    explanation = say(
        "The rate counts earthquakes from the minimum to the maximum magnitude. The count test "
        "repeats a source's fit without the last years, and compares its forecast for them with "
        "what happened.",
        "年発生率は最小から最大マグニチュードまでの地震の頻度である。地震数の検定では、"
        "最近の期間を除いて"
        "推定した頻度による予測を、その期間の実際の地震数と比べた。",
    )
    return results.sheet(
        "recurrence",
        [RECURRENCE, COUNT_TEST],
        frame,
        columns,
        explanation=explanation,
        upstream=Upstream((EVENTS,)),
    )


def _smoothing(results: Results) -> list[Sheet]:
    frame = _numbered(results, results.read(SMOOTHING))
    if frame.empty:
        return []
    columns: Columns = [
        Field("number", results.say("No.", "番号"), "d"),
        Field("name", results.say("Source", "震源")),
        "n_events:d",
        "width_km:.0f",
        "uniform_share:.2f",
        "gain:.2f",
        "n_forecast:d",
        "forecast_gain:.2f",
        "status",
    ]
    explanation = results.say(
        "In a smoothed source, earthquakes fall more often near past ones. The kernel's width and "
        "the share left uniform are those that best forecast years held out of the catalogue. A "
        "gain of 1.5 means that each held-out epicentre was 1.5 times as likely as under uniform "
        "rates. The gain in the last years is the fairer test: they had no part in its choice. "
        "It is exactly 1 where the earlier years chose uniform rates.",
        "平滑化した震源では、過去の地震の近くほど発生頻度が高いとした。"
        "平滑化の幅と一様分布の割合は、"
        "カタログから除いた期間の地震を最もよく予測する値である。確率利得 1.5 は、"
        "除いた地震の1個あたりの尤度が一様分布の 1.5 倍であることを表す。"
        "検証期間の確率利得は、その期間を使わずに選んだ値によるため、より公正な検定である。"
        "それ以前の期間で一様分布が選ばれた場合は 1 となる。",
    )
    short = len(frame) <= _SHORT
    return [
        results.sheet(
            "smoothing", [SMOOTHING], frame, columns, explanation=explanation, on_page=short
        )
    ]


def _fits(results: Results) -> list[Picture]:
    say = results.say
    rates = _numbered(results, results.read(MAGNITUDE_RATES))
    sources = list(rates["source"].unique())
    caption = say(
        "Annual rate of earthquakes of each magnitude or more: observed, with 16 % and 84 % "
        "limits, "
        "and fitted.",
        "各マグニチュード以上の地震の年発生率。観測値（16 %・84 % 限界つき）と推定値を示す。",
    )
    if len(sources) > _FITS_DRAWN:
        shares = results.read(DISAGGREGATION).groupby("source")["share"].sum()
        caption += say(
            f" Of {len(sources):,} fitted sources, {_FITS_DRAWN} are drawn, with preference for "
            "those that add most to the disaggregated hazard.",
            f"推定した {len(sources):,} 震源のうち、再分解での寄与が大きいものを優先して "
            f"{_FITS_DRAWN} 震源を示す。",
        )
        chosen = sorted(sources, key=lambda source: -shares.get(source, 0))[:_FITS_DRAWN]
        sources = [source for source in sources if source in chosen]
    names = {
        "fitted_rate": say("Fitted", "推定値"),
        "observed_rate": say("Observed", "観測値"),
        "historical_rate": say("Historical", "歴史地震"),
    }
    # One point for each magnitude at which there are events, not one for every bin below it.
    above = rates.groupby("source")["n_events"].shift(-1, fill_value=0)
    rates.loc[rates["n_events"] == above, ["observed_rate", "observed_low"]] = None
    lines = stack(rates.assign(panel=rates["number"].astype(str) + " " + rates["name"]), names)
    observed = lines["line"] == names["observed_rate"]
    lines = lines.assign(low=lines["observed_low"].where(observed), high=lines["observed_high"])
    x = scale(results, MAGNITUDE_RATES, "mag")
    y = Scale("value", say("Cumulative rate (1/yr)", "累積発生率 (1/年)"), log=True)
    figures = -(-len(sources) // _FITS_A_FIGURE)
    pictures = []
    for index in range(figures):
        some = sources[index * len(sources) // figures : (index + 1) * len(sources) // figures]
        draw = partial(
            chart, lines[lines["source"].isin(some)], x, y, dots=list(names.values())[1:]
        )
        text = (
            caption
            if index == 0
            else say("Observed and fitted rates, continued.", "観測値と推定値（続き）。")
        )
        pictures.append(results.picture(f"recurrence_{index + 1}", text, draw, [MAGNITUDE_RATES]))
    return pictures


def source_basis(results: Results) -> Sheet:
    """Where each source's figures come from, in the source file's own words."""
    say = results.say
    basis = pd.DataFrame(
        [(source.id, source.evidence, source.basis) for source in results.sources],
        columns=["source", "evidence", "basis"],
    )
    described: Columns = [
        Field("number", say("No.", "番号"), "d"),
        Field("source", "ID"),
        Field("evidence", say("Evidence", "根拠の区分")),
        Field("basis", say("Basis", "根拠")),
    ]
    frame = _numbered(results, basis[basis["basis"] != ""])
    title = say("The basis of each source", "各震源の設定根拠")
    return results.sheet(
        "source_basis", [], frame, described, title=title, on_page=len(frame) <= _SHORT
    )


def _particulars(results: Results) -> list[Sheet]:
    period = ["from_yr:.1f", "to_yr:.1f"]
    wanted = (
        ("completeness", COMPLETENESS, ["source", "mag:.1f", *period, "status"]),
        (
            "count_test",
            COUNT_TEST,
            ["source", *period, "observed:d", "expected:.1f", "p_value:.3f", "status"],
        ),
    )
    return [
        results.sheet(name, [table], results.read(table), columns, on_page=False)
        for name, table, columns in wanted
    ]


def sources(results: Results) -> Chapter:
    """From the catalogue to the rates."""
    events = results.read(EVENTS, ["event_id", "lon", "lat", "mw", "mainshock"])
    blocks: tuple[Block, ...] = (
        _overview(results, events),
        _map(results, events),
        _recurrence(results),
        *_smoothing(results),
        *_fits(results),
        *_particulars(results),
        results.remarks("catalog/", "seismicity/"),
    )
    return Chapter("sources", results.say("Earthquakes and sources", "地震と震源モデル"), blocks)

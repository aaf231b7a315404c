"""What a reader must know about a source model and its fit."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import compress

import numpy as np

from taishin.core.arrays import Bools, Floats
from taishin.core.notes import Note, NoteKind, Text, at_sites, listed
from taishin.core.sphere import SPHERE
from taishin.core.status import NOT_COVERED
from taishin.seismicity.assignment import covers, is_covered, overlapping_pairs
from taishin.seismicity.recurrence import CountTest, Fit, FitOptions
from taishin.seismicity.smoothing import Smoothing
from taishin.seismicity.sources import Source

_NEAR_KM = 100.0
_BEARINGS_DEG = np.arange(0.0, 360.0, 30.0)

# The kind, and the text in English and Japanese, of each note that names sources.
_ABOUT_SOURCES: dict[str, tuple[NoteKind, str, str]] = {
    # A warning follows at the sites whose hazard rests on them.
    "thin_sources": (
        "caution",
        "Few events support the rates of {names}; their b leans on its prior unless it is given.",
        "{names} は地震数が少ない。b値は、指定がなければ事前分布に強く依存する。",
    ),
    "empty_sources": (
        "warning",
        "The catalogue has no usable event in {names}, so half an event is assumed in each. Add a "
        "longer catalogue, or give the rate.",
        "{names} には使用できる地震がないため、それぞれ0.5個の地震を仮定した。"
        "より長期のカタログを加えるか、発生率を指定すること。",
    ),
    "above_m_max": (
        "warning",
        "Events larger than m_max in {names} are left out; raise m_max or add a fault.",
        "{names} では最大マグニチュードを超える地震が発生しており、推定から除いた。"
        "m_max の見直しか断層の追加が必要である。",
    ),
    "overlapping_sources": (
        "warning",
        "These sources overlap: {names}. Each event counts once, for the smaller polygon or the "
        "nearer depth, but each rate is spread over its whole polygon.",
        "次の震源は重なっている：{names}。各地震は面積の小さい方または深さの近い方に一度だけ"
        "数えるが、発生率はそれぞれの領域全体に分布させる。",
    ),
    "doubtful_cover": (
        "warning",
        "{names} reach beyond the events of the catalogue, so their rates may be too low. "
        "State its bounds under catalog.files.",
        "{names} はカタログの地震の分布範囲を超えており、発生率が過小の可能性がある。"
        "catalog.files に bounds を指定すること。",
    ),
    "completeness_assumed": (
        "warning",
        "Too few events to estimate completeness for {names}: every listed magnitude is taken as "
        "complete. Give seismicity.completeness.",
        "{names} は地震数が少なく完全性を推定できないため、収録された全規模を完全とみなした。"
        "seismicity.completeness を指定すること。",
    ),
    "unknown_depths": (
        "assumed",
        "Events of unknown depth went to the shallowest source at their epicentre: {names}.",
        "深さ不明の地震は、震央位置で最も浅い震源に割り当てた：{names}。",
    ),
    "other_depths": (
        "assumed",
        "Some earthquakes under {names} are at depths that no source takes, and are left out; see "
        "catalog_top_km and catalog_bottom_km.",
        "{names} の範囲には、どの震源の深さ範囲にも入らないため除いた地震がある"
        "（catalog_top_km、catalog_bottom_km を参照）。",
    ),
    "historical_counts": (
        "assumed",
        "The fits of {names} include the historical counts that the source file states.",
        "{names} の推定には、震源ファイルに記載された歴史地震の数を含む。",
    ),
    "count_test_failed": (
        "fitted",
        "In {names}, the count of the held-out years differs from its forecast at the 5 % level; "
        "one source in twenty does so by chance.",
        "{names} では、検証期間の地震数が有意水準5 %で予測と異なる（20震源に1つは偶然に生じる）。",
    ),
    "sources_published": (
        "published",
        "The recurrence of {names} is published; see each source's basis.",
        "{names} の発生間隔は公表値による（各震源の根拠を参照）。",
    ),
    "sources_assumed": (
        "assumed",
        "The geometry and magnitude limits of {names} are assumed; see each source's basis.",
        "{names} の形状とマグニチュードの範囲は仮定値である（各震源の根拠を参照）。",
    ),
    "sources_unconfirmed": (
        "unconfirmed",
        "Some figures of {names} were not checked against their origin; see each source's basis.",
        "{names} の一部の値は出典と照合していない（各震源の根拠を参照）。",
    ),
}


def recurrence_notes(
    sources: Sequence[Source], fits: Mapping[str, Fit], tests: Mapping[str, CountTest]
) -> Iterator[Note]:
    """The doubts about a fitted model, each naming its sources."""
    named = {
        "thin_sources": [name for name, fit in fits.items() if fit.status == "thin"],
        "empty_sources": [name for name, fit in fits.items() if fit.status == "empty"],
        "above_m_max": [name for name, f in fits.items() if "above_m_max" in f.observed.statuses],
        "overlapping_sources": [" + ".join(pair) for pair in overlapping_pairs(sources)],
        "doubtful_cover": [name for name, fit in fits.items() if fit.doubtful_cover],
        "completeness_assumed": [name for name, f in fits.items() if f.completeness == "assumed"],
        "unknown_depths": [
            n for n, f in fits.items() if np.isnan(f.observed.events.depth_km).any()
        ],
        "other_depths": [name for name, fit in fits.items() if fit.n_other_depths],
        "historical_counts": [name for name, fit in fits.items() if fit.observed.source.history],
        "count_test_failed": [name for name, t in tests.items() if t.status.startswith("too_")],
    }
    for evidence in ("published", "assumed", "unconfirmed"):
        named[f"sources_{evidence}"] = [s.id for s in sources if s.evidence == evidence]
    for code, names in named.items():
        if names:
            kind, en, ja = _ABOUT_SOURCES[code]
            some = listed(names)
            yield Note(kind, code, Text(en.format(names=some.en), ja.format(names=some.ja)))
    yield from dict.fromkeys(note for source in sources for note in source.notes)


def smoothing_notes(smoothed: Mapping[str, Smoothing]) -> Iterator[Note]:
    """What smoothing assumes, if any source has it."""
    if any(found.density for found in smoothed.values()):
        text = Text(
            "In a smoothed source, earthquakes of every size are taken to fall where the "
            "catalogue's main shocks did. Its rate and b are not changed, and the fractiles hold "
            "no uncertainty of this pattern.",
            "平滑化した震源では、どの規模の地震もカタログの本震と同じ空間分布で発生するとした。"
            "発生率とb値は変えておらず、フラクタイルはこの分布の不確かさを含まない。",
        )
        yield Note("assumed", "smoothed_seismicity", text)


def prior_note(options: FitOptions) -> Note:
    """The prior on b, in words."""
    mean, sd = options.thin_prior.mean, options.thin_prior.sd
    everywhere = options.prior == options.thin_prior
    text = Text(
        f"Rates are fitted by Weichert's method, with a normal prior on b of {mean:g} ± "
        f"{sd:g} for {'every fitted source' if everywhere else 'thin sources'}.",
        "発生率は Weichert の方法で推定した。"
        f"{'全震源' if everywhere else '地震数の少ない震源'}"
        f"のb値に正規事前分布 {mean:g} ± {sd:g} を用いた。",
    )
    return Note("assumed", "b_prior", text)


def renewal_note(start: str, window_yr: float) -> Note:
    """The dates for which the rates of renewal sources hold."""
    text = Text(
        f"The annual rate of a renewal source is its mean over {window_yr:g} years from {start}, "
        "given no event since its last. Each lifetime is its own window from that date.",
        f"更新過程（BPT分布）の震源の発生率は、最新活動以後に地震がないとした {start} から"
        f"{window_yr:g}年間の平均である。供用期間ごとの値は、同日からのその期間について求めた。",
    )
    return Note("method", "renewal_window", text)


def coverage_notes(
    sources: Sequence[Source], names: Sequence[str], lon: Floats, lat: Floats
) -> list[Note]:
    """The warning that gives sites outside the model their status."""
    text = Text(
        "The source model does not cover the site, so its hazard may be far too low. Its results "
        "move no common factor, and have the status not_covered in place of any that rests on the "
        "hazard. Draw sources for it.",
        "この地点は震源モデルの対象範囲外であり、ハザードを大きく過小評価しているおそれがある。"
        "結果は共通の係数に用いず、ハザードに依存する状態はすべて「震源モデルの対象範囲外」"
        "（not_covered）とした。震源を追加すること。",
    )
    outside = compress(names, ~is_covered(sources, lon, lat))
    return at_sites(Note("warning", NOT_COVERED, text), outside)


def site_notes(
    sources: Sequence[Source], names: Sequence[str], lon: Floats, lat: Floats
) -> Iterator[Note]:
    """Each source's caveat for the sites in it, and warnings at the model's edge and beyond."""

    def named(chosen: Bools) -> tuple[str, ...]:
        return tuple(compress(names, chosen))

    for source in sources:
        if source.caveat and (sites := named(covers(source.outline, lon, lat))):
            text = Text(source.caveat, source.caveat_ja or source.caveat)
            yield Note("assumed", "source_caveat", text, sites)
    yield from coverage_notes(sources, names, lon, lat)
    polygons = [source.outline for source in sources if source.kind == "area"]
    if not polygons:
        return
    polygons += [source.outline for source in sources if source.kind == "grid"]
    around = np.broadcast_arrays(lon[:, None], lat[:, None], _BEARINGS_DEG, _NEAR_KM)
    from_lon, from_lat, bearings, distances = (values.ravel() for values in around)
    ring_lon, ring_lat, _ = SPHERE.fwd(from_lon, from_lat, bearings, distances)
    covered = np.any([covers(polygon, ring_lon, ring_lat) for polygon in polygons], axis=0)
    if sites := named(is_covered(sources, lon, lat) & ~covered.reshape(len(lon), -1).all(axis=1)):
        text = Text(
            f"The area sources leave ground within {_NEAR_KM:g} km of the site uncovered; any "
            "earthquakes there are missing from its hazard.",
            f"地点から{_NEAR_KM:g} km以内に領域震源のない範囲があり、"
            "そこでの地震はハザードに含まれない。",
        )
        yield Note("warning", "edge_of_model", text, sites)

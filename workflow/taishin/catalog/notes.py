"""What a reader must be told about the catalogue."""

from collections import Counter
from collections.abc import Iterable

from taishin.catalog.coverage import Coverage
from taishin.catalog.magnitudes import Relation
from taishin.catalog.zones import JST_H
from taishin.core.notes import Note, NoteKind, Text

_REASONS = {
    "not_earthquake": Text("not earthquakes", "地震以外"),
    "deleted": Text("deleted", "削除済み"),
    "no_time": Text("without a time", "発震時刻なし"),
    "no_position": Text("without a position", "震央なし"),
    "no_magnitude": Text("without a magnitude", "マグニチュードなし"),
    "duplicate": Text("duplicates", "重複"),
    "unconverted": Text("not convertible to Mw", "Mwに換算できない"),
}
_SOURCES: dict[str, tuple[NoteKind, str]] = {
    "assumed": ("assumed", "仮定"),
    "fitted": ("fitted", "データへの当てはめ"),
}


def read_in_zone(name: str, zone_h: float) -> Note:
    """The zone was taken from the format or the headings."""
    code, zone = "catalog_zone", Text(f"UTC{zone_h:+g}", f"UTC{zone_h:+g} ")
    if zone_h == JST_H:
        code, zone = "catalog_jst", Text("Japan Standard Time", "日本標準時")
    text = Text(
        f"The times in {name} were read as {zone.en} and converted to UTC.",
        f"{name} の時刻は{zone.ja}として読み、UTCに換算した。",
    )
    return Note("assumed", code, text)


def other_zone_in_title(name: str, title_h: float, zone_h: float) -> Note:
    """A title may give the zone of the events, or only that of the download."""
    text = Text(
        f"The text above the headings of {name} names UTC{title_h:+g}, but its times were read as "
        f"UTC{zone_h:+g}. State utc_offset_h.",
        f"{name} の見出しより上に UTC{title_h:+g} を示す記載があるが、時刻は UTC{zone_h:+g} "
        "として読んだ。utc_offset_h を指定すること。",
    )
    return Note("warning", "catalog_zone_in_title", text)


def chosen_magnitudes(name: str, count: int) -> Note:
    """The file lists several magnitudes and prefers none."""
    text = Text(
        f"{name} prefers none of the magnitudes of {count:,} of its events. Mw was taken, or else "
        "Mj, Ms, mb or ML, in that order.",
        f"{name} の{count:,}件は複数のマグニチュードに優先の指定がないため、"
        "Mw、Mj、Ms、mb、ML の順に採用した。",
    )
    return Note("assumed", "catalog_mag_chosen", text)


def lacks(name: str, what: Text) -> Note:
    """A column that a file can do without may be there under a heading that is not known."""
    text = Text(
        f"No column for the {what.en} was recognised in {name}.",
        f"{name} には{what.ja}の列が見つからなかった。",
    )
    return Note("warning", "catalog_column_missing", text)


def shallow_depths(name: str) -> Note:
    """Some services have written kilometres where QuakeML wants metres."""
    text = Text(
        f"The depths in {name} were read as metres, as its format says, and so every large event "
        "is shallower than 800 m. They are probably kilometres; correct the file.",
        f"{name} の深さは書式どおりメートルとして読んだが、大きな地震がすべて800 mより浅くなる。"
        "キロメートルの値と思われるので、ファイルを修正すること。",
    )
    return Note("warning", "catalog_depth_unit", text)


def set_aside(reasons: Iterable[str]) -> Note:
    """How many entries were set aside, by reason."""
    counts = Counter(reasons)
    listed = [(counts[reason], text) for reason, text in _REASONS.items() if counts[reason]]
    text = Text(
        "Entries set aside: " + ", ".join(f"{n:,} {text.en}" for n, text in listed) + ".",
        "除外した記録：" + "、".join(f"{text.ja} {n:,}件" for n, text in listed) + "。",
    )
    return Note("method", "catalog_set_aside", text)


def inferred(coverage: Coverage) -> Note:
    """The coverage was not stated."""
    parts = [Text("area", "範囲")] * coverage.area_inferred
    parts += [Text("period", "期間")] * coverage.period_inferred
    text = Text(
        f"The {' and '.join(part.en for part in parts)} that {coverage.catalog} covers had to be "
        "inferred from its events. State bounds, start and end under catalog.files.",
        f"{coverage.catalog} の収録{'と'.join(part.ja for part in parts)}は地震の分布から推定した。"
        "catalog.files の bounds、start、end で指定できる。",
    )
    return Note("assumed", "catalog_coverage_inferred", text)


def long_silence(name: str) -> Note:
    """A wrong start or end, a mistyped year, or periods joined in one file."""
    text = Text(
        f"{name} has no events for over a tenth of its period. If it does not cover that time, "
        "the rates are too low; correct its start, end or dates, or split it into two files.",
        f"{name} には収録期間の1割を超える空白がある。その間を収録していなければ発生頻度が"
        "過小になるので、start、end、日付を修正するか、ファイルを分けること。",
    )
    return Note("warning", "catalog_long_silence", text)


def unmatched(name: str, matched: int, shared: int) -> Note:
    """Two files that overlap have few earthquakes in common."""
    text = Text(
        f"Only {matched} of the {shared} larger events of {name} within an earlier file's coverage "
        "were recognised there, so many may count twice. Check utc_offset_h and catalog.match.",
        f"{name} の大きな地震のうち、先のファイルの収録範囲にある{shared}件中{matched}件しか"
        "同定できず、二重に数えている恐れがある。utc_offset_h と catalog.match を確認すること。",
    )
    return Note("warning", "catalog_few_matches", text)


def converted(relation: Relation, count: int) -> Note:
    """A relation that was used."""
    name, source = relation.mag_type, relation.source
    kind, source_ja = _SOURCES.get(source, ("method", source))
    formula = "Mw = " + (name if relation.slope == 1 else f"{relation.slope:g} {name}")
    if relation.intercept:
        formula += f" {'+' if relation.intercept > 0 else '−'} {abs(relation.intercept):g}"
    limits = f"{relation.min_mag:g} ≤ {name} ≤ {relation.max_mag:g}"
    text = Text(
        f"{count:,} magnitudes were converted by {formula} for {limits} ({source}).",
        f"{count:,}件のマグニチュードを {formula}（{limits}、{source_ja}）で換算した。",
    )
    return Note(kind, "catalog_mw_relation", text)


def untyped(count: int) -> Note:
    """Magnitudes of no stated type."""
    text = Text(
        f"{count:,} magnitudes of no stated type were taken as Mw. State mag_type under "
        "catalog.files.",
        f"種別の記載がない{count:,}件のマグニチュードをMwとみなした。"
        "catalog.files の mag_type で指定できる。",
    )
    return Note("assumed", "catalog_mag_untyped", text)


def unconverted(types: Iterable[str], largest: float, kept: bool) -> Note:
    """Magnitudes for which no relation holds."""
    counts = Counter(types)
    listed = ", ".join(f"{name[:20]} {count:,}" for name, count in counts.most_common(5))
    listed += ", …" * (len(counts) > 5)
    fate = Text("taken as Mw", "そのままMwとみなした") if kept else Text("set aside", "除外した")
    text = Text(
        f"No relation in catalog.to_mw holds for {counts.total():,} magnitudes ({listed}; the "
        f"largest is {largest:g}). They were {fate.en}.",
        f"{counts.total():,}件のマグニチュード（{listed}、最大 {largest:g}）は catalog.to_mw の"
        f"換算式の適用範囲外であり、{fate.ja}。",
    )
    return Note("warning", "catalog_mag_unconverted", text)


def declustered(mainshocks: int, events: int) -> Note:
    """Declustering was on."""
    text = Text(
        f"Gardner-Knopoff windows leave {mainshocks:,} mainshocks of {events:,} earthquakes. The "
        "windows were drawn for southern California, and the hazard leaves out aftershocks.",
        f"Gardner-Knopoffの方法で前震・余震を除き、{events:,}件のうち{mainshocks:,}件を本震とした。"
        "この時空間窓は南カリフォルニアのものであり、ハザードは余震を含まない。",
    )
    return Note("method", "catalog_declustered", text)


RUPTURE_WINDOWS = Note(
    "assumed",
    "catalog_rupture_windows",
    Text(
        "After an earthquake of Mw 7.5 or more, events in its rupture area, as its first week of "
        "aftershocks outlines it, also count as aftershocks for about three years.",
        "Mw 7.5 以上の地震については、直後1週間の余震分布から求めた震源域内で"
        "その後約3年間に発生した地震も余震とした。",
    ),
)
NOT_DECLUSTERED = Note(
    "assumed",
    "catalog_not_declustered",
    Text(
        "Declustering is off: any foreshocks and aftershocks count as independent earthquakes.",
        "余震の除去は行っていない。前震・余震も独立な地震として数えている。",
    ),
)

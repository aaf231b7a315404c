"""What a reader must know about the record set on which a table rests."""

from collections.abc import Sequence

from taishin.core.notes import Note, Text
from taishin.files.headings import unused_notes
from taishin.records.formats.knet import BOREHOLE
from taishin.records.index import unused_columns
from taishin.records.processing import has_offset
from taishin.records.read import KNET
from taishin.records.record import Record
from taishin.records.selection import USED
from taishin.study.records import RecordsSettings

_DEFAULT_SET = Note(
    "warning",
    "record_set_not_japanese",
    Text(
        "The default records (FEMA P695) are not a Japanese set: at most two stations are in "
        "Japan, and no great subduction earthquake is among them. Give your own with "
        "records.index before adopting a factor.",
        "既定の強震記録（FEMA P695）は日本の記録群ではない。日本の観測点は多くとも2地点で、"
        "海溝型巨大地震を含まない。"
        "係数を採用する前に records.index で対象とする記録を指定すること。",
    ),
)
_CLASS_FROM_VS30 = Note(
    "assumed",
    "ground_class_from_vs30",
    Text(
        "Records with no stated ground class were classed by Vs30 (I above 600 m/s, II above "
        "200 m/s, otherwise III), not by the ground period that the code prescribes.",
        "地盤種別の記載がない記録は、地盤の特性値ではなく AVS30 により区分した"
        "（600 m/s 超を I 種、200 m/s 超を II 種、それ以下を III 種）。",
    ),
)
_DIRECTION_UNKNOWN = Note(
    "assumed",
    "record_direction_unknown",
    Text(
        "Records whose direction neither the file nor the index states were taken as horizontal.",
        "ファイルにも一覧表にも成分の記載がない記録は、水平成分とみなした。",
    ),
)
_METADATA_UNKNOWN = Note(
    "warning",
    "record_metadata_unknown",
    Text(
        "Some records were left out because they do not state what records.select asks for; "
        "the table of records lists them.",
        "records.select の条件に必要な情報がないため除外した記録がある（強震記録一覧を参照）。",
    ),
)
_OFFSET = Note(
    "warning",
    "record_offset",
    Text(
        "The mean of some records (mean_g in the table of records) exceeds 0.5 % of their peak, "
        "which distorts the response at long periods. Consider records.processing.",
        "加速度の平均値（強震記録一覧の mean_g）が最大値の 0.5 % を超える記録があり、"
        "長周期の応答に誤差を生じる。records.processing による補正を検討すること。",
    ),
)
_BOREHOLE = Note(
    "warning",
    "record_in_borehole",
    Text(
        "KiK-net borehole records (NS1, EW1) are among those used; they are not surface motion.",
        "KiK-net の地中記録（NS1、EW1）を使用している。これらは地表の地震動ではない。",
    ),
)
# With fewer, the standard error of a mean reduction factor can exceed a tenth of it.
_FEW_COMPONENTS, _FEW_EVENTS = 20, 5
_FEW = Note(
    "warning",
    "few_records",
    Text(
        f"Fewer than {_FEW_COMPONENTS} components or {_FEW_EVENTS} earthquakes are used, so the "
        "statistics of the records and their confidence limits are rough.",
        f"使用した記録が {_FEW_COMPONENTS} 成分未満または {_FEW_EVENTS} 地震未満であり、"
        "記録の統計量とその信頼限界の精度は低い。",
    ),
)


def batch_notes(
    settings: RecordsSettings, index_name: str, listed: Sequence[tuple[Record, str]]
) -> list[Note]:
    """The notes that one batch of records, each with its status, gives cause for."""
    used = [record for record, status in listed if status == USED]
    by_vs30 = any(not r.ground_class and r.vs30_mps is not None for r, _ in listed)
    causes = {
        _DEFAULT_SET: settings.index is None,
        _CLASS_FROM_VS30: settings.select.ground_classes is not None and by_vs30,
        _DIRECTION_UNKNOWN: any(record.vertical is None for record in used),
        _METADATA_UNKNOWN: any(status.endswith("_unknown") for _, status in listed),
        _OFFSET: any(map(has_offset, used)),
        _BOREHOLE: any(r.format == KNET and r.component in BOREHOLE for r in used),
    }
    notes = [_which_set(settings, index_name), *(note for note, holds in causes.items() if holds)]
    return notes + unused_notes(
        index_name, unused_columns(settings.index) if settings.index else ()
    )


def size_notes(events: Sequence[str]) -> list[Note]:
    """How many components are used, from the earthquake of each (empty if it is not known)."""
    count, named = len(events), len(set(events) - {""})
    en, ja = f"{count} horizontal components", f"水平 {count} 成分"
    if all(events):
        en, ja = f"{en} of {named} earthquakes", f"{named} 地震の{ja}"
    size = Note("method", "record_count", Text(f"Records used: {en}.", f"使用した記録：{ja}。"))
    few = count < _FEW_COMPONENTS or (all(events) and named < _FEW_EVENTS)
    return [size, _FEW] if few else [size]


def _which_set(settings: RecordsSettings, index_name: str) -> Note:
    if settings.index is None:
        name = Text("FEMA P695, far-field and near-field", "FEMA P695（遠距離および震源近傍）")
    else:
        name = Text(f"the records listed in {index_name}", f"{index_name} の記録")
    options = "; ".join(
        f"{key} = {', '.join(value) if isinstance(value, tuple) else value}"
        for key, value in (*settings.select, *settings.processing)
        if value not in (None, "none")
    )
    damping = f"{100 * settings.damping:g} %"
    return Note(
        "method",
        "record_set",
        Text(
            f"Record set: {name.en}{options and f' ({options})'}. Demand is that of an "
            f"elastic-perfectly-plastic oscillator with {damping} damping.",
            f"強震記録：{name.ja}{options and f'（{options}）'}。"
            f"応答は減衰定数 {damping} の完全弾塑性型1自由度系による。",
        ),
    )

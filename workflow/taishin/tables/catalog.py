"""The tables of the catalogue stage."""

from dataclasses import replace

from taishin.core.notes import Text
from taishin.tables.definition import Column, Table

EVENT_ID = Column(
    "event_id", "str", Text("Event", "地震ID"), "The file's own id, or one made from the time."
)
TIME = Column("time", "time", Text("Origin time (UTC)", "発震時刻（UTC）"))
LON = Column("lon", "float", Text("Longitude", "経度"), "From -180 to 180.", "°")
LAT = Column("lat", "float", Text("Latitude", "緯度"), unit="°")
DEPTH = Column(
    "depth_km", "float", Text("Depth", "震源深さ"), "Empty if unknown.", "km", optional=True
)
MW = Column("mw", "float", Text("Moment magnitude", "モーメントマグニチュード"))
_MAG = Column("mag", "float", Text("Magnitude", "マグニチュード"), "As read.")
_MAG_TYPE = Column(
    "mag_type", "str", Text("Magnitude type", "マグニチュードの種別"), "Blank if not stated."
)
_CATALOG = Column("catalog", "str", Text("Catalogue", "カタログ"), "The file or the download.")

EVENTS = Table(
    "catalog/events.parquet",
    Text("Earthquakes", "地震カタログ"),
    "The merged catalogue in order of time, each earthquake once.",
    (
        EVENT_ID,
        TIME,
        LON,
        LAT,
        DEPTH,
        _MAG,
        _MAG_TYPE,
        MW,
        Column(
            "mw_basis",
            "str",
            Text("Basis of Mw", "Mwの根拠"),
            "`reported` as Mw; `converted` by a relation; or taken as Mw although it has "
            "`no_type`, has `no_relation` or is `out_of_range` of its relations.",
        ),
        Column(
            "mainshock",
            "bool",
            Text("Mainshock", "本震"),
            "True for every event if declustering is off.",
        ),
        _CATALOG,
    ),
)

SET_ASIDE = Table(
    "catalog/set_aside.parquet",
    Text("Entries set aside", "除外した記録"),
    "Every entry that was read and is not among the earthquakes, with the reason.",
    (
        _CATALOG,
        Column("line", "int", Text("Line", "行"), "Empty for GeoJSON and QuakeML.", optional=True),
        EVENT_ID,
        *(
            replace(column, meaning="Empty if unknown.", optional=True)
            for column in (TIME, LON, LAT, DEPTH, _MAG)
        ),
        _MAG_TYPE,
        Column(
            "reason",
            "str",
            Text("Reason", "理由"),
            "`not_earthquake`, `deleted`, `no_time`, `no_position`, `no_magnitude`, `duplicate`, "
            "`unconverted`, or for a download `impossible`.",
        ),
        Column(
            "detail",
            "str",
            Text("Detail", "詳細"),
            "The kind of event, the id of the entry that was kept, or the impossible row.",
        ),
    ),
)

COVERAGE = Table(
    "catalog/coverage.parquet",
    Text("Catalogue coverage", "カタログの収録範囲"),
    "The area, period and magnitudes that each file or download covers, most preferred first.",
    (
        _CATALOG,
        Column("west", "float", Text("West", "西端"), unit="°"),
        Column("south", "float", Text("South", "南端"), unit="°"),
        Column("east", "float", Text("East", "東端"), "Above 180 across the date line.", "°"),
        Column("north", "float", Text("North", "北端"), unit="°"),
        Column("start", "time", Text("Start (UTC)", "開始（UTC）")),
        Column(
            "end",
            "time",
            Text("End (UTC)", "終了（UTC）"),
            "For a download, its date, or where the service fell silent.",
        ),
        Column(
            "min_mw",
            "float",
            Text("Lowest Mw", "Mwの下限"),
            "Where the file was cut, as Mw. It need not be complete down to this.",
        ),
        Column("area_inferred", "bool", Text("Area inferred", "範囲は推定")),
        Column("period_inferred", "bool", Text("Period inferred", "期間は推定")),
    ),
)

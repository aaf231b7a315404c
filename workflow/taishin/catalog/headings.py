"""The headings by which a catalogue's columns are known, in order of preference.

They are compared without case, width, spaces or punctuation, so `Depth/km` is `depth km`. The
heading of a time may also state its zone.
"""

import itertools
import math
import re
from collections.abc import Sequence

from taishin.catalog.zones import ZONE_CELL, heading_zone_h, without_zone
from taishin.files.cells import NUMERIC, WHOLE, Column
from taishin.files.headings import Vocabulary, spellings
from taishin.files.positions import PLACE_COLUMNS, name_parts

# Columns that hold one type of magnitude, and that type. The first with a value is used.
MAGNITUDES = {
    "mw": "Mw", "mag": "", "mj": "Mj", "ms": "Ms", "mb": "mb", "ml": "ML", "eq_primary": "",
    "eq_mag_unk": "", "eq_mag_mfa": "Mfa",
}  # fmt: skip
# Headings of the time that mark an agency's own list, and the type of its magnitudes. The
# misspelling is that of the English list of Taiwan's Central Weather Administration.
CWA_ENGLISH = "orgindate"
AGENCY_TYPES = {"地震の発生日": "Mj", "地震時間": "ML", CWA_ENGLISH: "ML"}


def _scale(name: str, others: str = "") -> list[str]:
    words = ("magnitude", "mag", "eq mag", "規模", "震级", "マグニチュード")
    return [*spellings(others or name), *(f"{word} {name}" for word in words)]


TIME_COLUMNS = {
    "time": spellings(
        "origin time,datetime,origin datetime,event time,timestamp,ot,o time,time of day,hhmmss,"
        "time hhmmss,hhmm,time hhmm,地震の発生時刻,地震発生時刻,発生時刻,発震時刻,発震時,震源時,"
        "発生日時,発震日時,日時,時刻,地震時間,發震時間,發震時刻,发震时刻,发震时间,時間,时间"
    ),
    "date": spellings(
        f"origin date,event date,{CWA_ENGLISH},yyyymmdd,date yyyymmdd,地震の発生日,発生日,"
        "発生年月日,年月日,日付,发震日期,發震日期,日期"
    ),
    "year": spellings("yr,yyyy,decimal year,年,西暦"),
    "month": spellings("mo,mon,月"),
    "day": spellings("dy,dd,da,day of month,日"),
    "day_of_year": spellings("doy,jday,julday,julian day,yday,ddd,通日,通算日"),
    "hour": spellings("hr,hh,ho,hours,時,时"),
    "minute": spellings("mn,min,mi,minutes,mins,分"),
    "second": spellings("sec,seconds,secs,ss,se,sc,ss.s,ss.ss,sec s,second s,秒"),
}
COLUMNS = {
    "event_id": spellings("id,evid,event,eq id,public id,unid,地震ID,編號"),
    **TIME_COLUMNS,
    "time_zone": spellings(
        "tz,utc offset,gmt offset,tz offset,時差,タイムゾーン,時刻系,時區,时区", "h,hours"
    ),
    **PLACE_COLUMNS,
    "depth_km": spellings(
        "depth,focal depth,dep,hypo depth,jma depth,epi depth,h km,"
        "深さ,震源の深さ,震源深さ,深度,震源深度",
        "km,千米,公里",
    ),
    "depth_m": ["深さ m", "深度 m", "focal depth m"],
    "mag": ["magnitude", "m", *spellings("magnitude,マグニチュード,規模,地震規模,震级,震級", "m")],
    "mw": _scale("mw", "moment magnitude,mt magnitude mw,モーメントマグニチュード,矩震级"),
    "mj": _scale("mj", "mjma,jma magnitude,jma magnitude mj,気象庁マグニチュード"),
    "ms": _scale("ms"),
    "mb": _scale("mb"),
    "ml": _scale("ml", "local magnitude,芮氏規模"),
    **dict.fromkeys(("eq_primary", "eq_mag_unk", "eq_mag_mfa"), ()),
    "mag_type": spellings("magnitude type,m type,震级类型"),
    "event_type": spellings("type,evtype,etype,事件类型"),
    "status": [],
    "updated": ["last update"],
}
REQUIRED = ("lat", "lon")

_TIMES = Vocabulary(TIME_COLUMNS)
# Letters that mean a part of a time only in a row of such parts: `MM` is a month or a minute.
_LETTERS = {
    "year": "y|yy", "month": r"m|mm\d?", "day": "d|date", "hour": "h", "minute": r"m|mm\d?|m\d",
    "second": r"s",
}  # fmt: skip
_RUNS = (
    ("year", "month", "day"), ("day", "month", "year"), ("month", "day", "year"),
    ("hour", "minute", "second"), ("day", "hour", "minute"), ("date", "hour", "minute"),
    ("day_of_year", "hour", "minute"), ("time", "second"),
)  # fmt: skip
_CLOCK = r".*\d ?[:時时] ?\d.*"
_DATE_AND_CLOCK = rf".*\d{{4}}\D{_CLOCK}"


def name_columns(columns: Sequence[Column]) -> None:
    """Name the columns that are known by their zone, their neighbours or their cells."""
    name_parts(columns)
    for before, column in zip([None, *columns], columns, strict=False):
        if not column.name:
            _name_zoned(column, after_date=before is not None and before.name == "date")
    # Of dates and times in several zones, a pair in one zone belongs together.
    dates, times = ([c for c in columns if c.name == name] for name in ("date", "time"))
    for date, time in itertools.product(dates, times):
        zone_h = heading_zone_h(date.heading)
        if zone_h is not None and zone_h == heading_zone_h(time.heading):
            date.rank = time.rank = -2
            break
    for run in _RUNS:
        for start in range(len(columns) - len(run) + 1):
            pairs = list(zip(run, columns[start:], strict=False))
            if all(column.name == name or _may_be(column, name) for name, column in pairs):
                for name, column in pairs:
                    column.name = name
                break


def _name_zoned(column: Column, after_date: bool) -> None:
    if column.holds(ZONE_CELL):
        column.name, column.rank = "time_zone", 100
    elif (zone_h := heading_zone_h(column.heading)) is not None:
        bare = _TIMES.column(without_zone(column.heading))
        column.name, column.rank = bare.name, bare.rank
        if not bare.key:
            name = "time_zone" if column.holds(r"[+-]?\d\d?(\.\d+)?") else ""
            column.name, column.rank = "time" if column.holds(_CLOCK) else name, 100
        if column.name == "time" and math.isnan(zone_h):
            # A local time in no stated zone is the last resort, unless the date goes with it.
            column.rank = 0 if after_date else 200
        elif column.name == "time" and column.holds(_DATE_AND_CLOCK):
            column.rank = -1


def _may_be(column: Column, name: str) -> bool:
    return (
        column.name in ("", "mag", "date")
        and re.fullmatch(_LETTERS.get(name, "(?!)"), column.key) is not None
        and column.holds(NUMERIC if name == "second" else WHOLE)
    )

"""Tables as people and agencies lay them out. The earthquakes are invented."""

import io
import json
import zipfile
from pathlib import Path

import openpyxl
import pytest

from taishin.catalog.dates import TimeOptions
from taishin.catalog.merge import merge
from taishin.catalog.read import parse_catalog, read_catalog
from taishin.catalog.times import iso_texts
from taishin.core.errors import InputError

TIME = "2003-11-20T16:47:12.000Z"  # 01:47 on the 21st in Japan, and day 324 of the year.
EVENT = (TIME, 138.9, 37.3, 13, 6.2)


def read(text, **options):
    data = text if isinstance(text, bytes) else text.encode()
    return parse_catalog(data, Path("sample"), TimeOptions(**options))


def first(text, **options):
    events = read(text, **options).events
    assert events.usable[0]
    columns = (events.lon, events.lat, events.depth_km, events.mag)
    return (iso_texts(events.time)[0], *(column[0] for column in columns))


def timed(headings, cells):
    return f"{headings},lat,lon,depth,mag\n{cells},37.3,138.9,13,6.2\n"


def placed(headings, cells):
    return f"time,{headings},depth,mag\n{TIME},{cells},13,6.2\n"


PARTS = "year,month,day,hour,minute,second"


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("YYYY,MM,DD,HH,MM,SS", "2003,11,20,16,47,12"),
        ("yyyy,mm,dd,hh,mm.1,ss.ss", "2003,11,20,16,47,12"),
        ("Y,M,D,h,m,s", "2003,11,20,16,47,12"),
        ("DD,MM,YYYY,HH,MM,SS", "20,11,2003,16,47,12"),
        ("hh,mm,ss,mm,dd,yyyy", "16,47,12,11,20,2003"),
        ("year,mo,day,hr,mm,sec", "2003,11,20,16,47,12"),
        ("year,mm,dd,time", "2003,11,20,16:47:12"),
        ("year,month,date,time", "2003,11,20,16:47:12"),
        ("date,h,m,s", "2003-11-20,16,47,12"),
        ("yyyymmdd,hhmmss", "20031120,164712"),
        ("date,hhmmss (JST)", "20031121,14712"),
        ("date,hhmm (JST),sec", "20031121,147,12"),
        ("yr,mo,dy,hr,mn,sc", "2003,11,20,16,47,12"),
        ("year,jday,hour,min,sec", "2003,324,16,47,12"),
        ("Year,DOY,Time", "2003,324,16:47:12"),
        (f"{PARTS},doy", "2003,11,20,16,47,12,324"),
        ("date,time,sec", "2003-11-20,16:47,12.0"),
        ("date,time,s", "2003-11-20,16:47:00,12"),
        ("time,seconds", "2003-11-20 16:47,12"),
        ("日付,時刻,秒", "2003/11/21,01:47,12"),
        ("time,year,month,day,hour", "2003-11-20 16:47:12,2003,11,20,16"),
        ("date,hour", "2003-11-20 16:47:12,16"),
        ("time,se,min", "2003-11-20 16:47:12,0.3,2"),
        ("date_time", "2003 11 20 16 47 12"),
        ("Year,Month,Day,Time (UTC+9)", "2003,11,21,01:47:12"),
        ("Date,Time (GMT+08:00)", "2003-11-21,00:47:12"),
        ("time (UTC-3:30)", "2003-11-20 13:17:12"),
        ("JST", "2003-11-21 01:47:12"),
        ("UTC time", "2003-11-20 16:47:12"),
        ("year,month,day,hour (JST),min,sec", "2003,11,21,1,47,12"),
        ("日時(UTC)", "2003-11-20 16:47:12"),
        ("发震时刻(国际时)", "2003-11-20 16:47:12"),
        ("发震时刻", "2003-11-21 00:47:12"),
        (f"{PARTS},time (JST)", "2003,11,20,16,47,12,2003-11-21 01:47:12"),
        (f"{PARTS},time (JST)", "2003,11,21,1,47,12,2003-11-21 01:47:12"),
        (f"{PARTS},time (JST)", "2003,11,20,16,47,12,01:47:12"),
        (f"{PARTS},time", "2003,11,21,1,47,12,2003-11-20T16:47:12Z"),
        ("年,月,日,時,分,秒,time (UTC)", "2003,11,21,1,47,12,2003-11-20 16:47:12"),
        ("time,time (UTC)", "2003-11-21 01:47:12,2003-11-20 16:47:12"),
        ("date (JST),time", "2003-11-21,2003-11-20 16:47:12"),
        ("local time,time", "2003-11-21 01:47:12,2003-11-20 16:47:12"),
        ("date,time (JST),time (UTC)", "2003-11-21,01:47:12,16:47:12"),
        ("date (JST),date (UTC),time (UTC)", "2003-11-21,2003-11-20,16:47:12"),
        ("No.,Orgin date", "12,2003-11-21 00:47:12"),
        ("time,outcome,correction", "2003-11-20 16:47:12,none,+00:03"),
        ("date,time,timezone", "2003-11-21,01:47:12,JST"),
        ("date,time,zone", "2003-11-21,01:47:12,+09:00"),
        ("time,utc_offset", "2003-11-21 01:47:12,9"),
        ("time,TZ", "2003-11-21 00:47:12,Asia/Taipei"),
        ("日時,時刻系", "2003-11-20 16:47:12,UTC"),
        ("time,tz", f"{TIME},540"),
        ("time (UTC),timezone", "2003-11-20 16:47:12,Asia/Tokyo"),
        ("time,zone,time error,duration (s),weekday", "2003-11-20 16:47:12,9,0.3,20,4"),
    ],
)
def test_a_time_in_any_columns(headings, cells):
    assert first(timed(headings, cells)) == EVENT


@pytest.mark.parametrize(
    ("headings", "cells", "cause"),
    [
        ("year,mnth,dom", "2003,11,20", "column mnth: .* month"),
        ("year,Monat,Tag", "2003,11,20", "column Monat"),
        ("year,mes,dia", "2003,11,20", "column mes: .* month"),
        ("year,day,hour", "2003,20,16", "none for the month"),
        ("year,mmdd", "2003,1120", "column mmdd"),
        ("time,offset", "2003-11-21 01:47:12,+9", "column offset: .* may hold the zone"),
        ("date,time (local),time (UTC)", "2003-11-21,01:47:12,16:47:12", "zone of .* not known"),
        ("year,jday", "2003,366", "no day 366"),
        ("date,hrmn", "2003-11-20,1647", "column hrmn"),
        ("year,month,day,hour,minute,Sek", "2003,11,20,16,47,12", "column Sek: .* second"),
        ("Origin time (WIB)", "2003-11-20 23:47:12", "zone of .* not known"),
        ("date,Time (PST)", "2003-11-20,08:47:12", r"column Time \(PST\)"),
        ("date,Uhrzeit", "2003-11-20,16:47", "column Uhrzeit: .* time of day"),
        ("date,hora,minuto", "2003-11-20,16,47", "column hora"),
        ("date,time,secnod", "2003-11-20,16:47,12", "column secnod"),
        ("date,time,half", "2003-11-20,4:47:12,PM", "column half: .* AM and PM"),
        ("local time", "2003-11-21 01:47:12", "zone of column local time is not known"),
        ("time,timezone", "2003-11-21 00:47:12,CST", "'CST' is not a known zone"),
        ("time,zone", "2003-11-20 08:47:12,PST", "column zone: .* may hold the zone"),
        ("time,hours from UTC", "2003-11-21 01:47:12,9", "may hold the zone"),
        ("date (UTC),time (JST)", "2003-11-20,01:47:12", "different zones"),
        (f"{PARTS},time", "2003,11,20,16,47,12,2003-11-21 01:47:12", "differs from column hour"),
    ],
)
def test_a_part_of_a_time_is_never_dropped(headings, cells, cause):
    with pytest.raises(InputError, match=cause):
        read(timed(headings, cells))


def test_the_option_settles_an_unknown_zone_and_a_title_draws_a_warning():
    assert first(timed("local time", "2003-11-21 01:47:12"), utc_offset_h=9) == EVENT
    assert first(timed("time,timezone", "2003-11-21 00:47:12,CST"), utc_offset_h=8) == EVENT
    assert not read("After Ekström\n" + timed("time", "2003-11-21 01:47:12")).notes
    (note,) = read("All times are JST\n" + timed("time", "2003-11-21 01:47:12")).notes
    assert (note.kind, note.code) == ("warning", "catalog_zone_in_title")


def test_a_moment_magnitude_that_is_passed_over_draws_a_warning():
    warning, _ = read(timed("time,Mw_GCMT", f"{TIME},6.9")).notes
    assert (warning.kind, "head it Mw" in warning.text.en) == ("warning", True)


def test_hours_apart_two_rows_with_one_label_are_no_revision():
    rows = "Town2003,2003-11-20 12:26,2020-01-01,37.3,138.9,13,6.0\nTown2003,2003-11-20 15:03,2021"
    assert read(timed("id,time,updated", rows)).events.usable.all()


def test_a_lone_m_beside_a_year_is_the_magnitude():
    assert first("year,M,lat,lon,depth\n1703,8,35,140,10\n")[1:] == (140, 35, 10, 8)
    assert first("year,lat,lon,M\n1703,35,140,8\n")[1:3] == (140, 35)


@pytest.mark.parametrize(
    ("headings", "cells", "sign"),
    [
        ("緯度(度),緯度(分),経度(度),経度(分)", "37,18.0,138,54.0", 1),
        ("北緯,分,秒,東経,分,秒", "37,17,60,138,54,0", 1),
        ("纬度(°),纬度(′),经度(°),经度(′)", "37,18,138,54", 1),
        ("lon_deg,lat_deg,lon_min,lat_min", "138,37,54,18", 1),
        ("latd,latm,lats,lond,lonm,lons", "37,18,0.0,138,54,0.0", 1),
        ("lat,,lon,", "37,18,138,54", 1),
        ("lat,Unnamed: 2,lon,Unnamed: 4", "37,18,138,54", 1),
        ("lat,lon", "37 18 00,138:54:00", 1),
        ("lat,lon", "37-18-00N,138°54′E", 1),
        ("緯度(度分秒),経度(度分秒)", "371800.0,1385400", 1),
        ("lat,lon,lat_deg,lat_min,lon_deg,lon_min", "37.3,138.9,37,18,138,54", 1),
        ("lat,lon,lat_min,lat_max", "37.3,138.9,37.1,37.5", 1),
        ("lat,lat_err,lon,lon_err,ns,direction", "37.3,2,138.9,3,14,W", 1),
        ("lat,min,lon,min", "-37,18,-138,54", -1),
        ("lat,NS,lon,EW", "37.3,S,138.9,W", -1),
        ("lat,NS,lon,EW", "3.73E+01,S,1.389E+02,W", -1),
        ("N/S,lat,E/W,lon", "s,37.3,w,138.9", -1),
        ("lat,lon,lat_hem,lon_hem", "37.3,138.9,South,West", -1),
        ("lat,min,hem,lon,min,hem", "37,18,S,138,54,W", -1),
        ("lat,,lon,", "37.3,S,138.9,W", -1),
        ("lat,NS,lon,EW", "-37.3,S,-138.9,W", -1),
        ("Latitude (S),Longitude (W)", "37.3,138.9", -1),
        ("Latitude (ºS),Longitude (ºW)", "37.3,138.9", -1),
        ("LatS,LonW", "37.3,138.9", -1),
        ("緯度,経度,南北,東西", "37.3,138.9,南,西", -1),
        ("lat,min,lon,min", "37S,18,138W,54", -1),
        ("南緯,西経", "37.3,138.9", -1),
    ],
)
def test_a_position_in_any_columns(headings, cells, sign):
    assert first(placed(headings, cells)) == (TIME, sign * 138.9, sign * 37.3, 13, 6.2)


@pytest.mark.parametrize(
    ("headings", "cells", "cause"),
    [
        ("lat,Bogenminuten,lon,Bogenminuten", "37,18,138,54", "column Bogenminuten: .* minutes"),
        ("lat,lon,lat2,lon2", "37,138,18,54", "column lat2"),
        ("latd,lond,latm,lonm,lats,lons", "37,138,17,53,59.5,59.5", "column latm"),
        ("lat,lat_min,lon", "37,18,138", "no column of minutes"),
        ("lat,lat_min,lon,lon_min", "37.3,18,138,54", "not a possible angle"),
        ("lat,lat_min,lon,lon_min", "37,75,138,54", "not a possible angle"),
        ("lat,lat_min,lon,lon_min", "37,,138,54", "no minutes"),
        ("lat,NS,lon,EW", "-37.3,N,138.9,E", "not a possible angle"),
        ("lat,lon,hemisphere", "37.3,138.9,SW", "column hemisphere"),
        ("lat,lat_sign,lon", "37.3,-1,138.9", "column lat_sign"),
        ("lat,a,lon,b", "37.3,S,138.9,W", "column a: .* hemisphere"),
        ("lat,lon,depth unit", "37.3,138.9,m", "not kilometres"),
        ("lat,lon,a,b", "37.3,138.9,S,W", "column a: .* hemisphere"),
        ("lat (dms),lon (dms)", "37.1800,138.5400", "may be decimal degrees"),
    ],
)
def test_a_part_of_a_position_is_never_dropped(headings, cells, cause):
    with pytest.raises(InputError, match=cause):
        read(placed(headings, cells))


ISC = (
    "DATA_TYPE EVENT_CATALOGUE\nISC Bulletin\n--EVENT--|--ORIGIN (PRIME HYPOCENTRE)--|--\n"
    "  EVENTID,TYPE,AUTHOR   ,DATE      ,TIME       ,LAT     ,LON      ,DEPTH,DEPFIX,AUTHOR   ,"
    "TYPE  ,MAG  \n"
    "  9900001,  ke,ISC      ,2003-11-20,16:47:12.00, 37.3000, 138.9000, 13.0,      ,ISC      ,"
    "mb    , 6.0,NEIC     ,Mw    , 6.3,GCMT     ,MW    , 6.2,ISC      ,MS    , 6.4\n"
    "  9900002,  kn,ISC      ,2003-12-02,09:03:12.00, 35.3000, 140.9000,  0.0,TRUE  ,ISC      ,"
    "mb    , 5.1\n"
    "  9900003,  se,ISC      ,2003-12-03,09:03:12.00, 35.3000, 140.9000, 10.0,TRUE  \n"
    "\nSTOP\n\nAgencies whose data contributed, by name\n"
)
DAILY = (
    "年   月 日 時 分 秒    緯度       経度       深さ(km)  Ｍ   震央地名\n-------------\n"
    "2003 11 21 01:47 12.0  37°18.0'N 138°54.0'E   13     6.2  架空県北部\n"
    "2003 11 21 19:30  7.0  34° 6.0'N 135° 9.0'E    7       -  架空県南部\n"
)
NDK = (
    "PDE  2003/11/20 16:47:12.0  37.30  138.90  13.0 6.0 6.1 TEST REGION\n"
    "C200311201647A   B: 80  170  40 S: 90  200  50 M: 60  100 125 CMT: 1 TRIHD:  3.0\n"
    "CENTROID:      3.0 0.1  37.31 0.01  138.91 0.01  12.0  0.0 FIX  S-20040101000000\n"
    "25  2.000 0.010 -0.500 0.010 -1.500 0.010  0.100 0.010  0.200 0.010 -0.900 0.010\n"
    "V10   2.010 86 290   0.050  1  30  -2.060  4 120   2.512  30 41   90 210 49   90\n"
)
CWA = (
    "編號,地震時間,經度,緯度,規模,深度,位置\n"
    "小區域有感地震,2003-11-21 00:47:12,138.9,37.3,6.2,13,某處\n"
)
CENC = (
    "序号,发震日期（北京时间）,经度(°),纬度(°),震源深度(Km),震级类型,震级,震中位置,事件类型\n"
    "1,2003-11-21 00:47:12,138.9,37.3,13,Ms,6.2,某地,天然地震\n"
)
TWO_ROWS = "発震時,,,,,,緯度,,経度,,深さ,M\n年,月,日,時,分,秒,度,分,度,分,(km),\n"
LISTS = {
    "isc": (ISC, "MW"),
    "isc_page": (f"<!DOCTYPE html>\n<html><h1>ISC</h1><pre>\n{ISC}</pre></html>", "MW"),
    "jma_daily": (DAILY, "Mj"),
    "jma_page": (f"<html><pre>{DAILY}</pre><p>2003 11</p>".replace("°", "&deg;"), "Mj"),
    "ndk": (NDK, "Mw"),  # 2.512e25 dyne cm is Mw 6.2.
    "fnet": (
        "Search Condition\n20 <= Latitude(N) <= 50\nSearch Result, Total Number: 1\n"
        "Origin Time(UT)\tLatitude(N)\tLongitude(E)\tJMA Depth(km)\tJMA Magnitude(Mj)\tStrike\t"
        "Mo(Nm)\tMT Depth(km)\tMT Magnitude(Mw)\n"
        "2003/11/20,16:47:12.00\t37.3\t138.9\t13.00\t6.5\t22;200\t2.5e+18\t11\t6.2\n",
        "Mw",
    ),
    "noaa": (
        "I_D\tYEAR\tMONTH\tDAY\tHOUR\tMINUTE\tSECOND\tFOCAL_DEPTH\tEQ_PRIMARY\tEQ_MAG_MW\t"
        "EQ_MAG_MS\tEQ_MAG_MB\tLATITUDE\tLONGITUDE\n"
        "1\t2003\t11\t20\t16\t47\t12\t13\t6.2\t\t6.2\t5.9\t37.3\t138.9\n",
        "Ms",
    ),
    "cwa": (CWA, "ML"),
    "cwa_big5": (CWA.encode("big5"), "ML"),
    "cenc": (CENC, "Ms"),
    "cenc_gbk": (CENC.encode("gbk"), "Ms"),
    "cenc_quick": (
        "震级(M),发震时刻(UTC+8),纬度(°),经度(°),深度(千米)\n"
        "6.2,2003-11-21 00:47:12,37.3,138.9,13\n",
        "",
    ),
    "two_rows": (f"{TWO_ROWS}2003,11,21,1,47,12,37,18,138,54,13,6.2\n", ""),
    "units_row": (
        "Time,Lat,Lon,Depth,Magnitude\n(JST),(deg),(deg),m,Mw\n"
        "2003-11-21 01:47:12,37.3,138.9,13000,6.2\n",
        "Mw",
    ),
    "units_twice": (
        f"time,lat,,lon,,depth (km),mag\n-,°,-,°,-,km,-\n{TIME},37,18,138,54,13,6.2",
        "",
    ),
    "groups_row": (f"time,Epicentre,,depth,mag\n,lat,lon,,\n{TIME},37.3,138.9,13,6.2\n", ""),
    "spaced": (f"# time lat lon depth (km) mag\n---- ---\n{TIME} 37.3 138.9 13 6.2\n", ""),
    "geojson_jst": (
        json.dumps(
            {
                "type": "Feature",
                "geometry": {"type": "Point", "coordinates": [138.9, 37.3, 13]},
                "properties": {"time_jst": "2003-11-21 01:47:12", "mag": 6.2, "lat_min": 18},
            }
        ),
        "",
    ),
}


@pytest.mark.parametrize("name", LISTS)
def test_the_agencies_own_lists(name):
    text, mag_type = LISTS[name]
    assert first(text) == EVENT
    assert read(text).events.mag_type[0] == mag_type


def test_rows_without_an_earthquake_are_set_aside_and_damaged_ones_refused():
    assert list(read(ISC + ISC).events.reason[:4]) == [
        "",
        "not_earthquake",
        "no_magnitude",
        "duplicate",
    ]
    assert list(read(DAILY).events.reason) == ["", "no_magnitude"]
    for text, cause in [
        (
            ISC.replace("140.9000,  0.0,TRUE  ,ISC      ,mb    , 5.1", "14"),
            "line 6: is not a whole",
        ),
        (ISC.replace("NEIC     ,", ""), "line 5: .* not in threes"),
        (DAILY[:-20], "line 4: is not a whole row"),
        (NDK + NDK[:200], "line 6: .* cut short"),
        (NDK.replace("37.30", "3x.30"), "line 1: .* NDK"),
    ]:
        with pytest.raises(InputError, match=cause):
            read(text)


def test_merged_headings_in_a_zipped_workbook():
    book, stream, zipped = openpyxl.Workbook(), io.BytesIO(), io.BytesIO()
    book.active.append(["time", "depth", "mag", "緯度", None, None, "経度"])
    book.active.append([TIME, 13, 6.2, 37, 18, 0, 138, 54, 0])
    book.save(stream)
    with zipfile.ZipFile(zipped, "w") as archive:
        archive.writestr("folder/events.xlsx", stream.getvalue())
        archive.writestr("__MACOSX/folder/._events.xlsx", "")
    assert first(zipped.getvalue()) == EVENT


@pytest.mark.parametrize("label", ["North Bay", "Bay2010", "2.01004E+13", "20100400000000", "主震"])
def test_a_repeated_label_drops_no_earthquake(label):
    headings = "id,time,lat,lon,mag\n"
    fore = f"{label},2010-04-14T12:26Z,32.7,130.8,5.6\n"
    main = f"{label},2010-04-14T19:03Z,32.9,131,7\n"
    both = read(headings + fore + main).events
    assert both.usable.all()
    merged = merge([read(headings + fore).events, both])
    assert merged.mag[merged.usable].tolist() == [5.6, 7]


@pytest.mark.parametrize(
    ("types", "preferred", "mag"),
    [("mb MS Mw", "", 6.2), ("ML mb Ms", "", 6.2), ("Mwp mb ML", "", 6.1), ("mb MS Mw", "m0", 6.0)],
)
def test_quakeml_takes_the_preferred_or_the_best_magnitude(types, preferred, mag):
    magnitudes = "".join(
        f'<magnitude publicID="m{i}"><mag><value>6.{i}</value></mag><type>{kind}</type></magnitude>'
        for i, kind in enumerate(types.split())
    )
    reading = read(
        f"<quakeml><event><preferredMagnitudeID>{preferred}</preferredMagnitudeID>{magnitudes}"
        "</event></quakeml>"
    )
    assert reading.events.mag[0] == mag
    assert ["of 1 of its events" in note.text.en for note in reading.notes] == [True] * (
        not preferred
    )


def test_unused_columns_are_listed_once_without_a_warning():
    (note,) = read(timed("time,rms,place", f"{TIME},0.3,Nowhere")).notes
    assert (note.kind, note.text.en) == (
        "method",
        "These columns of sample are not used: rms, place.",
    )


@pytest.mark.parametrize(
    ("name", "kind"),
    [("ndk/tests/data/multiple_events.ndk", "NDK"), ("nied/tests/data/FNETMTCATALOG", "FNETMT")],
)
def test_real_files_agree_with_obspy(name, kind):
    import obspy

    path = Path(obspy.__file__).parent / "io" / name
    if not path.is_file():
        pytest.skip("this ObsPy ships without its test data")
    ours, theirs = read_catalog(path).events, obspy.read_events(path, format=kind)
    assert ours.mag.tolist() == [event.preferred_magnitude().mag for event in theirs]
    hypocentres = [event.origins[0] for event in theirs]
    assert ours.lon.tolist() == [place.longitude for place in hypocentres]
    assert ours.depth_km == pytest.approx([place.depth / 1000 for place in hypocentres])
    assert list(map(obspy.UTCDateTime, iso_texts(ours.time))) == [h.time for h in hypocentres]

import re
import zipfile

import geopandas
import pandas as pd
import pytest

from taishin.core.errors import InputError
from taishin.hazard.sites import Sites, read_sites

FRAME = pd.DataFrame(
    {
        "site": ["東京", "NA", "001"],
        "lon": [139.75, 139.5, 140.125],
        "lat": [35.5, 35.25, 36.0],
        "vs30_mps": [400, 760, 1100],
    }
)


def points():
    geometry = geopandas.points_from_xy(FRAME.lon, FRAME.lat)
    return geopandas.GeoDataFrame(FRAME[["site", "vs30_mps"]], geometry=geometry, crs=4326)


def unmarked_shift_jis(path):
    points().to_crs(6677).to_file(path, encoding="cp932")
    path.with_suffix(".cpg").unlink()


def zipped(path):
    points().to_file(path.with_name("part.shp"))
    with zipfile.ZipFile(path, "w") as archive:
        for part in path.parent.glob("part.*"):
            archive.write(part, part.name)


def zipped_folder(path):
    unmarked_shift_jis(path.with_name("part.shp"))
    with zipfile.ZipFile(path, "w") as archive:
        for part in path.parent.glob("part.*"):
            archive.write(part, f"地点/{part.name}")
            archive.writestr(f"__MACOSX/地点/._{part.name}", "")


def zipped_table(path):
    FRAME.to_csv(path, index=False, compression="zip")


def projected_table(path):
    place = points().to_crs(32654).geometry
    FRAME.assign(lon=place.x, lat=place.y, crs="EPSG:32654").to_csv(path, index=False)


WRITERS = {
    "plain.csv": lambda path: FRAME.to_csv(path, index=False),
    "japanese.csv": lambda path: FRAME.to_csv(
        path, index=False, encoding="cp932", header=["地点名", "経度", "緯度", "AVS30"]
    ),
    "european.csv": lambda path: FRAME.to_csv(path, sep=";", decimal=",", encoding="utf-16"),
    "projected.csv": projected_table,
    "book.xlsx": lambda path: FRAME.to_excel(path, index=False, startrow=2),
    "points.geojson": lambda path: points().to_file(path),
    "points.gpkg": lambda path: points().to_crs(3857).to_file(path),
    "points.shp": lambda path: points().to_crs(32654).to_file(path),
    "points.gml": lambda path: points().to_file(path),
    "legacy.shp": unmarked_shift_jis,
    "points.zip": zipped,
    "folder.zip": zipped_folder,
    "table.zip": zipped_table,
}


@pytest.mark.parametrize("name", WRITERS)
def test_names_and_places_survive_every_format(tmp_path, name):
    WRITERS[name](tmp_path / name)
    sites = read_sites(tmp_path / name)
    assert sites.names == ("東京", "NA", "001")
    for column in ("lon", "lat", "vs30_mps"):
        assert getattr(sites, column) == pytest.approx(FRAME[column].to_numpy(), abs=1e-7)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("a,35.6,139.7,400", "line 2, column lon: latitude 139.7 is beyond 90°; longitude and"),
        ("a,139,35,400\na,140,35,400", "line 3, column site: 'a' is repeated; line 2"),
        (",139,35,400", "line 2, column site: is empty"),
        ("a,139,35,0.4", "0.4 is outside 50 to 4000"),
        ("a,139,35,", "column vs30_mps: is empty"),
        ("", "has no rows"),
    ],
)
def test_faults_in_a_table_are_named(tmp_path, rows, message):
    path = tmp_path / "sites.csv"
    path.write_text(f"site,lon,lat,vs30_mps\n{rows}\n")
    with pytest.raises(InputError, match=re.escape(message)):
        read_sites(path)


def table(tmp_path, headings, cells):
    (tmp_path / "sites.csv").write_text(f"site,vs30,{headings}\nA,400,{cells}\n", "utf-8")
    return read_sites(tmp_path / "sites.csv")


# In zone VI, whose origin is 36°N 136°E, this place is 144 km south and 46 km west.
@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("lat_deg,lat_min,lon_deg,lon_min", "34,42,135,30"),
        ("緯度,,,経度,,", "34,42,0,135,30,0"),
        ("緯度,,,経度,,\n,m/s,度,分,秒,度,分,秒", "34,41,60,135,30,0"),
        ("緯度(度),経度(度),測地系", "34.7,135.5,世界測地系"),
        ("北緯,東経", "34°42′00″,135度30分"),
        ("X,Y,crs", "-144102.9,-45805.7,EPSG:6674"),
        ("Y座標(m),X座標(m),EPSG", "-45805.7,-144102.9,6674"),
        ("X,Y,crs", "-45805.7,-144102.9,EPSG:6674"),
        ("northing,easting,crs", "-144102.9,-45805.7,EPSG:6674"),
        ("lon,lat,crs", "135.5,34.7,EPSG:6674"),
        ("lon,lat,X,Y,crs", "135.5,34.7,-144102.9,-45805.7,EPSG:6674"),
        ("x,y,crs", "135.5,34.7,EPSG:6668"),
    ],
)
def test_a_position_in_any_columns(tmp_path, headings, cells):
    sites = table(tmp_path, headings, cells)
    assert (sites.lon[0], sites.lat[0]) == pytest.approx((135.5, 34.7), abs=1e-5)


@pytest.mark.parametrize(
    ("headings", "cells", "message"),
    [
        ("X,Y,crs", "-35000,-8000,EPSG:6677", "head the columns northing and easting$"),
        ("X,Y,crs", "-900000,-800000,EPSG:6677", "check the zone"),
        ("X,Y,crs", "35.67,139.75,EPSG:6677", "look like degrees"),
        ("lon,lat", "1353036,344124", "may be degrees, minutes and seconds"),
        ("X,Y,系", "-35000,-8000,9", "EPSG:6677"),
        ("lon,lat,測地系", "135.5,34.7,日本測地系", "column 測地系: .* like crs"),
        *(
            (f"lon,lat,{heading}", "135.5,34.7,0.7", "is not read, but looks like regional_factor")
            for heading in ("regional_facter", "zone coefficient", "地域係数", "c2z", "Z")
        ),
        ("lon,lat,soil class", "135.5,34.7,III", "looks like ground_class"),
        ("lon,lat,d1400_km", "135.5,34.7,1.2", "looks like d1400_m"),
    ],
)
def test_a_column_that_may_matter_is_named(tmp_path, headings, cells, message):
    with pytest.raises(InputError, match=message):
        table(tmp_path, headings, cells)


def test_harmless_columns_are_listed(tmp_path):
    others = ("elevation", "region", "soil type", "d1100", "importance factor", "direction", "src")
    sites = table(tmp_path, f"lon,lat,{','.join(others)}", "135,35,12,Kinki,clay,300,1.2,NS,survey")
    assert (sites.unused_columns, sites.lat[0]) == (others, 35)


def test_a_projected_shapefile_needs_its_prj(tmp_path):
    points().to_crs(32654).to_file(tmp_path / "sites.shp")
    (tmp_path / "sites.prj").unlink()
    with pytest.raises(InputError, match=r"\.prj"):
        read_sites(tmp_path / "sites.shp")


def test_several_layers_are_not_chosen_between(tmp_path):
    for layer in ("old", "new"):
        points().to_file(tmp_path / "sites.gpkg", layer=layer)
    with pytest.raises(InputError, match="2 layers"):
        read_sites(tmp_path / "sites.gpkg")


@pytest.mark.parametrize("name", ["points.geojson", "points.gpkg", "points.shp", "points.zip"])
def test_a_file_cut_short_is_refused(tmp_path, name):
    path = tmp_path / name
    WRITERS[name](path)
    path.write_bytes(path.read_bytes()[: path.stat().st_size * 3 // 4])
    with pytest.raises(InputError):
        read_sites(path)


def test_sites_are_made_from_numbers_and_indexed():
    sites = Sites.at([139, 140, 141], 35)[[2, 0]]
    assert (sites.names, sites.lon.tolist()) == (("3", "1"), [141, 139])

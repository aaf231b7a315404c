import contextlib
import re

import geopandas
import numpy as np
import pytest
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from taishin.core.errors import InputError
from taishin.seismicity.properties import COLUMNS
from taishin.seismicity.read import read_sources

SQUARE = shapely.box(139, 35, 140, 36)
TRACE = shapely.LineString([(0, 0), (0, 0.5)])
AREA = {"id": "001", "tectonic": "crustal", "m_min": 5, "m_max": 7.5, "depth_km": 10}
FAULT = {"id": "f", "tectonic": "crustal", "m_min": 7, "m_max": 7, "bottom_km": 15, "rate": 0.01}

NRML = """<?xml version="1.0" encoding="utf-8"?>
<nrml xmlns="http://openquake.org/xmlns/nrml/0.5" xmlns:gml="http://www.opengis.net/gml">
<sourceModel name="test"><sourceGroup tectonicRegion="Active Shallow Crust">
<areaSource id="a" name="関東"><areaGeometry><gml:Polygon><gml:exterior><gml:LinearRing>
<gml:posList>139 35 140 35 140 36</gml:posList></gml:LinearRing></gml:exterior></gml:Polygon>
<upperSeismoDepth>0</upperSeismoDepth><lowerSeismoDepth>20</lowerSeismoDepth></areaGeometry>
<magScaleRel>WC1994</magScaleRel><ruptAspectRatio>1.5</ruptAspectRatio>
<truncGutenbergRichterMFD aValue="4" bValue="1" minMag="5" maxMag="7"/>
<nodalPlaneDist><nodalPlane probability="0.3" strike="0" dip="90" rake="0"/>
<nodalPlane probability="0.7" strike="90" dip="45" rake="90"/></nodalPlaneDist>
<hypoDepthDist><hypoDepth probability="0.25" depth="4"/><hypoDepth probability="0.75" depth="8"/>
</hypoDepthDist></areaSource>
<pointSource id="p" tectonicRegion="Subduction IntraSlab"><pointGeometry>
<gml:Point><gml:pos>139 35</gml:pos></gml:Point>
<upperSeismoDepth>40</upperSeismoDepth><lowerSeismoDepth>90</lowerSeismoDepth></pointGeometry>
<magScaleRel>PointMSR</magScaleRel><ruptAspectRatio>1</ruptAspectRatio>
<incrementalMFD minMag="6.1" binWidth="0.2"><occurRates>0.02 0 0.01</occurRates></incrementalMFD>
<nodalPlaneDist><nodalPlane probability="1" strike="0" dip="90" rake="0"/></nodalPlaneDist>
<hypoDepthDist><hypoDepth probability="1" depth="60"/></hypoDepthDist></pointSource>
<simpleFaultSource id="f"><simpleFaultGeometry><gml:LineString><gml:posList>0 0 0 1</gml:posList>
</gml:LineString><dip>45</dip><upperSeismoDepth>10</upperSeismoDepth>
<lowerSeismoDepth>20</lowerSeismoDepth></simpleFaultGeometry>
<magScaleRel>PeerMSR</magScaleRel><ruptAspectRatio>2</ruptAspectRatio>
<YoungsCoppersmithMFD minMag="5" bValue="1" binWidth="0.1" characteristicMag="6.75"
 characteristicRate="0.005"/><rake>90</rake></simpleFaultSource>
</sourceGroup></sourceModel></nrml>"""
KM_PER_DEGREE = 111.195


def test_the_fewest_properties_make_a_point_rupture_area(write_sources):
    (source,) = read_sources(write_sources((SQUARE, AREA | {"OBJECTID": 4})))
    assert (source.id, source.kind, source.rupture) == ("001", "area", "point")
    assert (source.depths_km, source.planes[0].rake_deg) == ((10,), 0)
    assert not source.magnitudes.is_known


def test_lists_and_weights_are_read_as_json_or_as_text(write_sources):
    as_json = {"depth_km": [5, 10], "depth_weights": [0.25, 0.75], "models": {"x": 0.4, "y": 0.6}}
    as_text = {"depth_km": "5, 10", "depth_weights": "0.25;0.75", "models": '{"x": 0.4, "y": 0.6}'}
    first, second = (read_sources(write_sources((SQUARE, AREA | p))) for p in (as_json, as_text))
    assert first == second
    assert first[0].models == (("x", 0.4), ("y", 0.6))
    assert first[0].depth_weights == (0.25, 0.75)


def test_a_fault_dips_to_the_right_of_its_trace(write_sources):
    (fault,) = read_sources(write_sources((TRACE, FAULT | {"dip_deg": 30, "top_km": 5})))
    assert (fault.length_km, fault.width_km) == pytest.approx((KM_PER_DEGREE / 2, 20), 1e-4)
    assert fault.lower_edge[0] == pytest.approx([10 * 3**0.5 / KM_PER_DEGREE, 0], abs=1e-5)


@pytest.mark.parametrize(
    ("suffix", "crs"), [(".gpkg", 6677), (".shp", 32654), (".geojson", 3857), (".parquet", 6668)]
)
def test_every_format_and_projection_gives_the_same_sources(write_sources, tmp_path, suffix, crs):
    given = AREA | {"name": "関東", "catalog_bottom_km": 33.125, "rate": 1.234, "b": 1}
    original = write_sources((SQUARE, given), (SQUARE, AREA | {"id": "NA"}))
    frame, path = geopandas.read_file(original).to_crs(crs), tmp_path / f"other{suffix}"
    with pytest.warns() if suffix == ".shp" else contextlib.nullcontext():
        (frame.to_parquet if suffix == ".parquet" else frame.to_file)(path)
    for source, expected in zip(read_sources(path), read_sources(original), strict=True):
        assert source.geometry.hausdorff_distance(expected.geometry) < 1e-7
        assert vars(source) | {"geometry": None} == vars(expected) | {"geometry": None}


def test_a_table_carries_geometry_as_wkt(write_sources, tmp_path):
    path = tmp_path / "sources.csv"
    path.write_text(f"ID;Tectonic;Mmin;Mmax;Depth (km);WKT\n001;Crustal;5;7,5;10,0;{SQUARE.wkt}\n")
    assert read_sources(path) == read_sources(write_sources((SQUARE, AREA)))


def test_a_mistyped_column_is_not_quietly_fitted(tmp_path):
    path = tmp_path / "sources.csv"
    path.write_text(f"id;tectonic;m_min;m_max;depth_km;rat;wkt\na;slab;5;7;60;1;{SQUARE.wkt}\n")
    with pytest.raises(InputError, match="looks like rate;"):
        read_sources(path)


def test_an_attribute_named_place_is_no_mistyped_plate(write_sources):
    assert read_sources(write_sources((SQUARE, AREA | {"place": "Kanto"})))[0].plate == ""


def test_text_that_a_shapefile_has_cut_is_refused(write_sources, tmp_path):
    original = write_sources((SQUARE, AREA | {"covers": SQUARE.buffer(1).wkt}))
    with pytest.warns(RuntimeWarning):
        geopandas.read_file(original).to_file(tmp_path / "cut.shp")
    with pytest.raises(InputError, match="covers: is cut short"):
        read_sources(tmp_path / "cut.shp")


def test_a_polygon_across_the_date_line_goes_the_short_way(write_sources):
    ring = [(179, 0), (-179, 0), (-179, 2), (179, 2)]
    hole = [(-179.5, 0.5), (-179.5, 1), (179.5, 1), (179.5, 0.5)]
    (source,) = read_sources(write_sources((shapely.Polygon(ring, [hole]), AREA)))
    assert source.geometry.area == pytest.approx(3.5)


@pytest.mark.parametrize(
    ("shape", "given", "message"),
    [
        (shapely.Polygon([(0, 0), (1, 1), (1, 0), (0, 1)]), AREA, "crosses itself at (0.5 0.5)"),
        (shapely.box(35, 139, 36, 140), AREA, "look swapped"),
        (shapely.box(4e5, 4e6, 5e5, 5e6), AREA, "must state its coordinate system"),
        (SQUARE, AREA | {"m_max": 4}, "m_max: 4 must be above m_min"),
        (SQUARE, AREA | {"tectonic": "oceanic"}, "not one of crustal, interface, slab"),
        (SQUARE, AREA | {"rates": 0.1}, "looks like rate;"),
        (SQUARE, AREA | {"rate": -1}, "rate: -1 is outside"),
        (SQUARE, AREA | {"b": "one"}, "'one' is not a number"),
        (SQUARE, AREA | {"depth_km": "5,10"}, "is ambiguous"),
        (SQUARE, AREA | {"depth_km": "5 9", "depth_weights": "0.5 0.6"}, "add up to 1, not 1.1"),
        (SQUARE, AREA | {"slip_mm_yr": 2}, "needs a fault"),
        (SQUARE, AREA | {"rate_sd": 2}, "rate_sd: has no effect"),
        (SQUARE, AREA | {"history_count": 2}, "history_mag: is missing"),
        (shapely.Point(0, 0), AREA | {"b": 1}, "rate: is missing"),
        (TRACE, FAULT | {"recurrence_yr": 100}, "both set the rate"),
        (TRACE, FAULT | {"aperiodicity": 0.24}, "last_event_yr: is missing"),
        (TRACE, FAULT | {"top_km": 20}, "must be deeper than top_km"),
        (shapely.LineString([(0, 0), (0, 1), (0.1, 0.5)]), FAULT, "turns back"),
    ],
)
def test_faults_in_a_source_are_named(write_sources, shape, given, message):
    with pytest.raises(InputError, match=re.escape(message)):
        read_sources(write_sources((shape, given)))


def test_a_repeated_id_is_refused(write_sources):
    with pytest.raises(InputError, match="feature 2, id: '001' is repeated; feature 1"):
        read_sources(write_sources((SQUARE, AREA), (SQUARE, AREA)))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_nrml_sources_keep_openquakes_meaning(tmp_path, encoding):
    path = tmp_path / "model.txt"
    path.write_text(NRML, encoding)
    area, point, fault = read_sources(path)
    assert (area.name, area.rupture, area.depth_weights) == ("関東", "finite", (0.25, 0.75))
    assert area.magnitudes.rate == pytest.approx(0.1 - 0.001)
    assert [(p.weight, p.dip_deg) for p in area.planes] == [(0.3, 90), (0.7, 45)]
    assert (point.kind, point.tectonic, point.rupture) == ("point", "slab", "point")
    assert np.array(point.magnitudes.bins()) == pytest.approx(
        np.array([[6.1, 6.3, 6.5], [0.02, 0, 0.01]])
    )
    assert fault.upper_edge[0] == pytest.approx([10 / KM_PER_DEGREE, 0], abs=1e-5)
    assert fault.magnitudes.bins()[1][-5:] == pytest.approx([0.001] * 5)


def test_arbitrary_magnitudes_keep_their_values(tmp_path):
    listed = "<arbitraryMFD><occurRates>2 1</occurRates><magnitudes>6.32 6.1</magnitudes>"
    path = tmp_path / "model.xml"
    path.write_text(re.sub("<incrementalMFD.*MFD>", listed + "</arbitraryMFD>", NRML), "utf-8")
    centres, rates = read_sources(path)[1].magnitudes.bins()
    assert dict(zip(centres, rates, strict=True)) == pytest.approx({6.1: 1, 6.32: 2})


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("simpleFaultSource", "oddFaultSource", "oddFaultSource: is not supported"),
        ("incrementalMFD", "multiMFD", "'p', multiMFD: is not supported"),
        ("WC1994", "CEUS2011", "'CEUS2011' is not supported"),
        ("Active Shallow Crust", "Type B", "'Type B' names no type"),
        ("<sourceGroup", '<sourceGroup cluster="true"', "clusters of ruptures"),
        ("<sourceGroup", '<sourceGroup grp_probability="0.5"', "grp_probability: needs"),
        ("<sourceGroup", '<sourceGroup rup_interdep="mutex"', "non-parametric sources only"),
        ('depth="60"', 'depth="60" weight="1"', "'p', weight: is not a known attribute"),
        ("<rake>90</rake>", "<rake>90</rake><slipRate>2</slipRate>", "'f', slipRate: is not"),
        ("<dip>45</dip>", "<dip>45</dip><dip>60</dip>", "dip: appears 2 times"),
        ("sourceModel", "siteModel", "holds <siteModel>"),
        ('id="p"', 'id="a"', "is repeated"),
        ("139 35 140 35 140 36", "35 139 35 140 36 140", "may be swapped"),
        ("<nrml", '<!DOCTYPE x [<!ENTITY e "v">]><nrml', "entities"),
    ],
)
def test_what_nrml_cannot_give_is_refused_by_name(tmp_path, old, new, message):
    path = tmp_path / "model.xml"
    path.write_text(NRML.replace(old, new), "utf-8")
    with pytest.raises(InputError, match=re.escape(message)):
        read_sources(path)


ODD = st.sampled_from(["", "0", "-1", "1e308", "nan", "0 0 0 0", "0.5", "7", "x", "1e-320"])


def read_or_refuse(path):
    with contextlib.suppress(InputError):
        for source in read_sources(path):
            if source.magnitudes.is_known:
                assert source.magnitudes.bins()[1].sum() == pytest.approx(source.magnitudes.rate)
            assert source.outline.is_valid


@settings(max_examples=150)
@given(st.sampled_from(list(re.finditer(r'(?<=[">])[\d. ]*\d(?=["<])', NRML))), ODD)
def test_any_number_in_nrml_is_read_or_refused(tmp_path_factory, place, value):
    path = tmp_path_factory.getbasetemp() / "fuzz.xml"
    path.write_text(NRML[: place.start()] + value + NRML[place.end() :], "utf-8")
    read_or_refuse(path)


@settings(max_examples=150)
@given(
    st.sampled_from([(SQUARE, AREA), (TRACE, FAULT)]),
    st.dictionaries(st.sampled_from(list(COLUMNS)), ODD, max_size=2),
)
def test_any_property_is_read_or_refused(tmp_path_factory, feature, changes):
    row = feature[1] | changes | {"wkt": feature[0].wkt}
    path = tmp_path_factory.getbasetemp() / "fuzz.csv"
    path.write_text(";".join(row) + "\n" + ";".join(map(str, row.values())) + "\n")
    read_or_refuse(path)

"""Grids and meshes, against point sources one by one and against sums over a flat earth."""

from dataclasses import replace

import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from taishin.api import (
    AreaSource,
    FaultSource,
    HazardModel,
    Magnitudes,
    Scenario,
    Sites,
    ground_motion_model,
    hazard_curves,
)
from taishin.hazard.areas import spread_exposures
from taishin.hazard.curves import Axes
from taishin.hazard.disaggregation import disaggregate
from taishin.hazard.exposure import Outlook
from taishin.hazard.uncertainty import break_down
from taishin.hazard.windows import least_within
from taishin.seismicity.grids import FEW_POINTS
from taishin.seismicity.layouts import Rupture
from taishin.seismicity.scaling import Scaling
from taishin.seismicity.sources import Cutoff, Plane
from taishin.seismicity.surface_sources import FloatingSource, ListedSource
from taishin.seismicity.surfaces import Surface

KM = np.degrees(1 / 6371)
PLACES_KM = np.array([[8.0, 20.0], [-12.0, 35.0], [30.0, -25.0], [70.0, 90.0]])
SITES = Sites.at(*(PLACES_KM * KM).T, 500)
LEVELS = np.array([0.01, 0.05, 0.2, 0.5])
# One for each measure of distance.
MODELS = ["zhao2006", "boore2014", "tatsumi1985_scatter"]


def rates(sources, name="zhao2006", sites=SITES, **options):
    model = HazardModel(sources, {sources[0].tectonic: {name: 1}}, **options)
    return np.nan_to_num(hazard_curves(model, sites, [0.2], LEVELS).rates[0, :, 0, 0])


def points(own_b=False, own_depths=False, tectonic="crustal", **shared):
    random = np.random.default_rng(3)
    return [
        AreaSource(
            id=f"p{k}",
            tectonic=tectonic,
            geometry=shapely.Point(random.uniform(-60, 60, 2) * KM),
            depths_km=(random.uniform(30, 120) if own_depths else 9.0,),
            magnitudes=Magnitudes(
                5.5,
                random.choice([6.5, 7.3]) if own_b else 7.0,
                random.uniform(0.001, 0.01),
                random.uniform(0.7, 1.2) if own_b else 0.9,
                bin_width=0.25,
            ),
            **shared,
        )
        for k in range(FEW_POINTS + 2)
    ]


@pytest.mark.parametrize(
    ("name", "options"),
    [
        ("zhao2006", {}),
        ("zhao2006", {"own_b": True, "cutoff": Cutoff(True, ((5, 30), (8, 90)))}),
        ("boore2014", {"rupture": "finite", "planes": (Plane(90, 30, 70),), "bottom_km": 20}),
        ("boore2014", {"rupture": "finite", "own_b": True, "bottom_km": 20}),
        ("parker2020", {"own_depths": True, "own_b": True, "tectonic": "slab"}),
        ("morikawa_fujiwara2013_nied", {"own_depths": True, "tectonic": "slab"}),
    ],
)
def test_like_points_share_a_table_and_keep_their_hazard(name, options):
    sources = points(**options)
    model = HazardModel(sources, {sources[0].tectonic: {name: 1}})
    assert [source.id for source in model.gathered] == ["p0..p51"]
    apart = rates(sources[:30], name) + rates(sources[30:], name)
    assert rates(sources, name) == pytest.approx(apart, rel=0.02, abs=1e-6)


def test_points_that_differ_otherwise_stay_apart():
    sources = points()
    sources[3] = replace(sources[3], planes=(Plane(90),))
    sources[9] = replace(sources[9], magnitudes=replace(sources[9].magnitudes, rate_sd=1e-3))
    assert len(HazardModel(sources, {"crustal": {"zhao2006": 1}}).gathered) == len(sources)


def test_a_grid_has_fractiles_and_disaggregation():
    sources = points(own_b=True)
    whole, *halves = (
        HazardModel(part, {"crustal": {"zhao2006": 1}})
        for part in (sources, sources[:30], sources[30:])
    )
    parts = break_down(whole, SITES, Axes([0.2], [0.05], LEVELS), samples=10)
    assert parts.alternatives[3, :, 0, 0] == pytest.approx(rates(sources), rel=1e-6)
    ours, *apart = (
        disaggregate(model, SITES[:1], [0.2], np.array([[[0.2]]]))[0, 0, 0]
        for model in (whole, *halves)
    )
    for name in ("mag", "distance_km"):
        total = sum(getattr(part, name) @ part.rate for part in apart)
        assert getattr(ours, name) @ ours.rate == pytest.approx(total, rel=0.01)


FAULT = FaultSource(
    id="f",
    tectonic="crustal",
    trace=shapely.LineString(np.array([[0, 0], [0, 60]]) * KM),
    top_km=2,
    bottom_km=18,
    dip_deg=40,
    rake_deg=90,
    magnitudes=Magnitudes(5.8, 7.6, 0.05, 0.6, bin_width=0.3),
)
EDGES = [np.c_[FAULT.upper_edge, [2, 2]], np.c_[FAULT.lower_edge, [18, 18]]]
COMMON = {"id": "f", "tectonic": "crustal", "magnitudes": FAULT.magnitudes}


@pytest.mark.parametrize("name", MODELS)
def test_a_plane_as_a_mesh_is_the_same_fault(name):
    surface = Surface.between(EDGES)
    floating = FloatingSource(**COMMON, surfaces=[surface], rake_deg=90)
    assert rates([floating], name) == pytest.approx(rates([FAULT], name), rel=0.03, abs=1e-5)
    profiles = Surface.between(list(np.stack(EDGES, axis=1)), down_dip=True)
    whole = ListedSource(**COMMON, surfaces=[profiles], ruptures=[Rupture((0,), 90)])
    expected = rates([replace(FAULT, rupture="whole")], name)
    assert rates([whole], name) == pytest.approx(expected, rel=0.003, abs=1e-7)


def test_ruptures_float_on_a_listric_fault_as_a_direct_sum_has_it():
    """The fault runs 50 km north. It is vertical to 8 km, and then dips east at 30°."""
    east, deep = np.array([0, 0, 12 * 3**0.5]), np.array([0, 8, 20.0])
    edges = [
        np.array([[x * KM, 0, z], [x * KM, 50 * KM, z]]) for x, z in zip(east, deep, strict=True)
    ]
    magnitudes = Magnitudes(6.3, 6.3, 1.0, shape="characteristic")
    source = FloatingSource(
        **COMMON | {"magnitudes": magnitudes},
        surfaces=[Surface.between(edges)],
        rake_deg=0,
        scaling=Scaling("peer", 2),
    )
    length, width = 2 * 10**1.15 / 2**0.5, 10**1.15 / 2**0.5
    starts, tops = ((np.arange(40) + 0.5) / 40 * room for room in (50 - length, 32 - width))
    down = tops[:, None] + np.linspace(0, width, 41)
    x, z = (np.interp(down, [0, 8, 32], values) for values in (east, deep))
    for (site_x, site_y), found in zip(PLACES_KM, rates([source]), strict=True):
        beyond = np.abs(site_y - np.clip(site_y, starts, starts + length))
        rrup = np.hypot(np.hypot(site_x - x, z).min(axis=1)[:, None], beyond)
        scenario = Scenario(6.3, rrup_km=rrup, depth_km=z[:, [20]], vs30_mps=500)
        chances = ground_motion_model("zhao2006").exceedance(scenario, 0.2, LEVELS, 0.05, 3)
        assert found == pytest.approx(chances.mean(axis=(0, 1)), rel=0.03, abs=2e-4)


def test_a_rupture_of_several_surfaces_is_as_near_as_the_nearest():
    cloud = np.array([[-20, 40, 12], [-25, 45, 14], [-20, 50, 12]]) * [KM, KM, 1]
    plane = Surface.rectangle((0, 0, 3), 30, 10, 90, 90)
    source = ListedSource(
        **COMMON | {"magnitudes": Magnitudes(7, 7, 1.0, shape="characteristic")},
        surfaces=[plane, Surface.cloud(cloud)],
        ruptures=[Rupture((0, 1))],
    )
    model = HazardModel([source], {"crustal": {"zhao2006": 1}})
    exposure = model.exposures(source, np.array([7.0]), SITES)["rrup_km"]
    expected = np.sqrt([20**2 + 9, 8**2 + 5**2 + 12**2, 25**2 + 9, 40**2 + 90**2 + 9])
    assert exposure.shares @ exposure.moments.sum(axis=1) == pytest.approx(expected, rel=0.002)


@pytest.mark.parametrize("kind", ["point", "area", "fault", "listed", "floating"])
def test_a_cutoff_may_take_the_rupture_distance_and_leave_magnitudes_out(kind):
    law = Magnitudes(6.0, 7.0, 0.1, 1.0, bin_width=0.5)
    deep = replace(FAULT, top_km=60, bottom_km=80, dip_deg=90, magnitudes=law)
    common = COMMON | {"magnitudes": law}
    mesh = {"surfaces": [Surface.rectangle((0, 0, 60), 60, 20, 0, 90)]}
    source = {
        "point": AreaSource(**common, geometry=shapely.Point(0, 0), depths_km=(60,)),
        "area": AreaSource(**common, geometry=shapely.box(0, 0, 0.2, 0.2), depths_km=(60,)),
        "fault": deep,
        "listed": ListedSource(**common, **mesh, ruptures=[Rupture((0,))]),
        "floating": FloatingSource(**common, **mesh, rake_deg=0),
    }[kind]
    site = SITES[:1]
    assert rates([source], sites=site, max_distance_km=55).any()
    assert not rates([replace(source, cutoff=Cutoff(True))], sites=site, max_distance_km=55).any()
    upper = replace(law, m_min=6.5, rate=law.bins()[1][1])
    cut = replace(source, cutoff=Cutoff(True, ((6.5, 200), (9, 200))))
    expected = rates([replace(source, magnitudes=upper)], sites=site)
    assert rates([cut], sites=site, max_distance_km=1) == pytest.approx(expected, rel=1e-3)


@given(st.integers(1, 20), st.integers(1, 20), st.integers(0, 99))
def test_the_least_in_a_window_is_that_of_its_patches(rows, columns, seed):
    random = np.random.default_rng(seed)
    values = random.random((2, rows, columns))
    top, first = random.integers(rows, size=9), random.integers(columns, size=9)
    corners = np.c_[top, random.integers(top, rows) + 1, first, random.integers(first, columns) + 1]
    expected = [values[:, a:b, c:d].min(axis=(1, 2)) for a, b, c, d in corners]
    assert (least_within(values, corners) == np.transpose(expected)).all()


def test_an_epicentral_distance_leaves_no_weight_on_a_neighbouring_node():
    zone = AreaSource(
        id="zone",
        tectonic="crustal",
        magnitudes=Magnitudes(5, 5.2, 1, 1),
        geometry=shapely.box(-1, -1, 1, 1),
        depths_km=(10,),
        rupture="finite",
    )
    (spread,) = spread_exposures(
        zone.layout(mags := np.array([5.1])),
        Outlook(mags, np.array([50.0]), "rjb_km", SITES.lon, SITES.lat, ["repi_km"], 1),
    )
    # A row is one epicentral distance whatever the direction, and here it is a node as well.
    assert np.diff(spread["repi_km"].weights.tocsr().indptr)[:20].tolist() == [1] * 20

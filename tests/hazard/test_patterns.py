import json

import numpy as np
import pytest
from scipy.stats import invgauss

from taishin.core.errors import InputError
from taishin.groundmotion.model import Scenario
from taishin.groundmotion.registry import ground_motion_model
from taishin.hazard.curves import Axes, hazard_curves
from taishin.hazard.disaggregation import disaggregate
from taishin.hazard.model import HazardModel
from taishin.hazard.sites import Sites
from taishin.hazard.uncertainty import break_down
from taishin.seismicity.assignment import UNASSIGNED, Events, assign_events
from taishin.seismicity.read import read_sources

KM = np.degrees(1 / 6371)
# Along the equator, dipping north: two planes of 100 km and a deeper one beside the second.
LINES = [[[0, 0], [-100, 0]], [[100, 0], [0, 0]], [[100, 20], [0, 20]]]
GIVEN = {
    "id": "trough",
    "tectonic": "interface",
    "m_min": 7.5,
    "m_max": 8.3,
    "rake_deg": 90,
    "planes": "west 5 25 45; east 5 25 45; deep 25 45 45",
    "patterns": "0.3: west+east+deep 8.3; 0.5: west 7.9 & east 7.7; 0.2: east 7.7",
    "recurrence_yr": 40,
}
PLACES_KM = np.array([[30.0, 90.0], [-60.0, -10.0]])
LEVELS = np.array([0.02, 0.2, 0.5, 1.0])
SITES = Sites.at(*(PLACES_KM * KM).T, 400)


@pytest.fixture
def read(tmp_path):
    def make(kind="MultiLineString", **changes):
        given = {name: value for name, value in (GIVEN | changes).items() if value is not None}
        geometry = {"type": kind, "coordinates": (np.array(LINES) * KM).tolist()}
        if kind == "Point":
            geometry["coordinates"] = [0, 0]
        path = tmp_path / "sources.geojson"
        path.write_text(json.dumps({"type": "Feature", "properties": given, "geometry": geometry}))
        return read_sources(path)

    return make


def hazard(sources, **options):
    return HazardModel(sources, {"interface": {"zhao2006": 1}}, start_yr=2000, **options)


def chance(mag, east_km, deep_km, depth_km):
    """[site, level] for a rupture whose nearest point is found among points on a flat earth."""
    x, z = np.meshgrid(np.linspace(*east_km, 201), np.linspace(5, deep_km, 201))
    points = np.stack([x, z - 5, z], axis=-1)[(x >= 0) | (z <= 25)]
    rrup = [np.linalg.norm(points - [*place, 0], axis=1).min() for place in PLACES_KM]
    scenario = Scenario(mag, rrup_km=np.array(rrup), depth_km=depth_km, rake_deg=90, vs30_mps=400)
    return ground_motion_model("zhao2006", "interface").exceedance(scenario, 0.2, LEVELS, 0.05, 3)


@pytest.fixture(scope="module")
def direct():
    whole = chance(8.3, (-100, 100), 45, (15 + 15 + 35) / 3)
    west, east = chance(7.9, (-100, 0), 25, 15), chance(7.7, (0, 100), 25, 15)
    either = 1 - (1 - west) * (1 - east)
    return 0.3 * whole + 0.5 * either + 0.2 * east, whole, west, east


def test_a_cycle_counts_once_if_either_rupture_of_a_pair_exceeds(read, direct):
    for exact in (True, False):
        curves = hazard_curves(hazard(read()), SITES, [0.2], LEVELS, exact_vs30=exact)
        assert curves.rates[0, :, 0, 0] == pytest.approx(direct[0] / 40, rel=0.015)


def test_renewal_agrees_with_simulated_cycles(read, direct):
    model = hazard(read(aperiodicity=0.4, last_event_yr=1970))
    rates = hazard_curves(model, SITES, [0.2], LEVELS, windows_yr=[60]).rates[0, 0, 0, 0]
    random, count = np.random.default_rng(1), 200_000
    times = invgauss(0.4**2, scale=40 / 0.4**2).rvs((count, 6), random).cumsum(axis=1)
    times = times[times[:, 0] > 30]
    pattern = random.choice(3, times.shape, p=[0.3, 0.5, 0.2])
    for level, rate in enumerate(rates):
        whole, west, east = (random.random(times.shape) < p[0, level] for p in direct[1:])
        exceeds = np.choose(pattern, [whole, west | east, east]) & (times < 90)
        share = exceeds.any(axis=1).mean()
        error = np.sqrt(share * (1 - share) / len(times))
        assert -np.expm1(-60 * rate) == pytest.approx(share, abs=4 * error + 0.01 * share)


def test_fractiles_and_disaggregation_rest_on_the_same_cycles(read, direct):
    model = hazard(read(rate_sd=0.005))
    parts = break_down(model, SITES, Axes([0.2], [0.05], LEVELS), samples=4000)
    assert parts.by_source["trough"][:, 0, 0] == pytest.approx(direct[0] / 40, rel=0.015)
    spread = parts.alternatives[:, 0, 0, 0] / (direct[0][0] / 40)
    assert spread.mean(axis=0) == pytest.approx(1, rel=0.03)
    assert spread.std(axis=0) == pytest.approx(0.2, rel=0.06)
    found = disaggregate(model, SITES, [0.2], np.tile(LEVELS, (2, 1, 1)))[1, 0, 1]
    _, whole, west, east = (p[1, 1] for p in direct)
    paired = 0.5 * (1 - (1 - west) * (1 - east)) / (west + east)
    by_mag = [found.rate[found.mag == mag].sum() * 40 for mag in (8.3, 7.9, 7.7)]
    assert by_mag == pytest.approx([0.3 * whole, paired * west, (paired + 0.2) * east], rel=0.015)
    assert found.distance_km[found.mag == 7.9] == pytest.approx(np.hypot(10, 5), rel=0.002)


def test_only_ruptures_within_reach_count(read, direct):
    rates = hazard_curves(hazard(read(), max_distance_km=30), SITES, [0.2], LEVELS).rates[0]
    assert np.isnan(rates[0]).all()
    assert rates[1, 0, 0] == pytest.approx((0.3 * direct[1] + 0.5 * direct[2])[1] / 40, rel=0.015)


def test_catalogue_events_on_any_plane_belong_to_it(read):
    lon, lat = np.array([[-50, 10], [50, 35], [-50, 35], [50, 10]]).T * KM
    events = Events(np.zeros(4), lon, lat, np.full(4, 20.0), np.array([7.9, 8.0, 8.0, 6.5]))
    assert assign_events(events, read()).tolist() == [0, 0, UNASSIGNED, UNASSIGNED]


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"planes": None}, "planes and patterns go together"),
        ({"patterns": None}, "planes and patterns go together"),
        ({"planes": "west 5 25 45; east 5 25 45"}, "2 planes for 3 lines"),
        ({"planes": "west 5 25; east 5 25 45; deep 25 45 45"}, "not a name of one word"),
        ({"planes": "west 25 5 45; east 5 25 45; deep 25 45 45"}, "deeper than its top"),
        ({"planes": "west 5 25 45; west 5 25 45; deep 25 45 45"}, "more than once"),
        ({"patterns": "0.9: west+east+deep 8.3"}, "add up to 1"),
        ({"patterns": "west+east+deep 8.3"}, "weight and a colon"),
        ({"patterns": "1: west+east+deep"}, "not planes and a magnitude"),
        ({"patterns": "1: west+east+deep 9"}, "outside 7.5 to 8.3"),
        ({"patterns": "1: west+east+dep 8"}, "'dep' is not one of"),
        ({"patterns": "1: west+east 8"}, "no pattern breaks deep"),
        ({"patterns": "1: west+east 8 & east+deep 8"}, "breaks a plane twice"),
        ({"kind": "Point"}, "one line for each"),
        ({"dip_deg": 10}, "has no effect"),
        ({"recurrence_yr": None}, "is missing"),
        ({"recurrence_yr": None, "slip_mm_yr": 40}, "give recurrence_yr"),
    ],
)
def test_mistakes_are_named(read, changes, cause):
    with pytest.raises(InputError, match=cause):
        read(**changes)

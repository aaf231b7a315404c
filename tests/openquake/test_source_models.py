"""NRML's sources and logic trees, against closed forms and simulation."""

import re

import numpy as np
import pytest
from scipy.integrate import quad

from taishin.api import (
    HazardModel,
    InputError,
    Scenario,
    Sites,
    ground_motion_model,
    hazard_curves,
    read_sources,
)
from taishin.hazard.curves import Axes
from taishin.hazard.disaggregation import disaggregate
from taishin.hazard.uncertainty import break_down
from taishin.openquake.study import convert_job
from taishin.seismicity.nrml.read import NrmlOptions
from taishin.seismicity.nrml.regions import tectonic_in

KM = np.degrees(1 / 6371)
SITE, LEVELS = Sites.at(0, 0, 760), np.array([0.01, 0.1, 0.4])
TRACE = "<gml:LineString><gml:posList>0.2 0 0.2 0.5</gml:posList></gml:LineString><dip>90</dip>"
LAYER = "<upperSeismoDepth>0</upperSeismoDepth><lowerSeismoDepth>15</lowerSeismoDepth>"
FAULT = f"<simpleFaultGeometry>{TRACE}{LAYER}</simpleFaultGeometry>"


def hazard(path):
    return HazardModel(read_sources(path), {"crustal": {"sadigh1997": 1}})


def rates(path):
    return hazard_curves(hazard(path), SITE, [0], LEVELS).rates[0, 0, 0, 0]


def chance(mag, rrup_km):
    scenario = Scenario(mag, rrup_km=rrup_km)
    return ground_motion_model("sadigh1997").exceedance(scenario, 0, LEVELS, 0.05, 3)


def plane(east_km):
    """Vertical, running north past the site, and reaching the surface."""
    corners = {"topLeft": (-0.1, 0), "topRight": (0.1, 0)}
    corners |= {"bottomLeft": (-0.1, 12), "bottomRight": (0.1, 12)}
    inner = (f'<{k} lon="{east_km * KM}" lat="{y}" depth="{z}"/>' for k, (y, z) in corners.items())
    return f"<planarSurface>{''.join(inner)}</planarSurface>"


def listed(name, *events, more=""):
    ruptures = "".join(
        f'<singlePlaneRupture probs_occur="{counts}"><magnitude>{mag}</magnitude><rake>0</rake>'
        f'<hypocenter lon="0" lat="0" depth="6"/>{plane(km)}</singlePlaneRupture>'
        for mag, km, counts in events
    )
    return f'<nonParametricSeismicSource id="{name}" {more}>{ruptures}</nonParametricSeismicSource>'


def characteristic(name, mag, rate, *east_km):
    return (
        f'<characteristicFaultSource id="{name}"><arbitraryMFD><occurRates>{rate}</occurRates>'
        f"<magnitudes>{mag}</magnitudes></arbitraryMFD><rake>0</rake>"
        f"<surface>{''.join(map(plane, east_km))}</surface></characteristicFaultSource>"
    )


def test_a_characteristic_fault_of_several_planes_takes_the_nearest(nrml, write):
    path = write(m=nrml.model(characteristic("c", 7, 0.01, 40, -15, 25)))
    assert rates(path) == pytest.approx(0.01 * chance(7, 15), rel=0.002)


def test_exclusive_and_non_parametric_sources_agree_with_simulated_spans(nrml, write):
    members = listed("a:1", (7, 10, "0.3 0.5 0.2"), (6.5, 20, "0.6 0.4"))
    members += characteristic("a:2", 7.5, 0.03, 30)
    group = 'src_interdep="mutex" srcs_weights="0.7 0.3" grp_probability="0.8"'
    path = write(m=nrml.model(members, group, years=40))
    random, count = np.random.default_rng(2), 400_000
    which = random.choice(3, count, p=[0.56, 0.24, 0.2])
    events = [
        (random.choice(3, count, p=[0.3, 0.5, 0.2]) * (which == 0), chance(7, 10)),
        (random.choice(2, count, p=[0.6, 0.4]) * (which == 0), chance(6.5, 20)),
        (random.poisson(40 * 0.03, count) * (which == 1), chance(7.5, 30)),
    ]
    share = (sum(random.binomial(n[:, None], p) for n, p in events) > 0).mean(axis=0)
    found = rates(path)
    assert -np.expm1(-40 * found) == pytest.approx(share, abs=4 * 0.5 / count**0.5)
    parts = break_down(hazard(path), SITE, Axes([0], [0.05], LEVELS), samples=5)
    assert parts.by_source["a:1|a:2"][0, 0, 0] == pytest.approx(found)
    causes = disaggregate(hazard(path), SITE, [0], LEVELS[None, None])[0, 0, 1]
    assert causes.rate.sum() == pytest.approx(found[1], rel=1e-4)
    assert set(causes.mag) == {6.5, 7, 7.5}


def test_ruptures_that_exclude_each_other_share_one_probability(nrml, write):
    source = listed("a", (7, 10, "0.5 0.5"), (6, 20, "0.1 0.9"), more='rup_weights="0.25 0.75"')
    path = write(m=nrml.model(source, 'rup_interdep="mutex"'))
    expected = 0.25 * 0.5 * chance(7, 10) + 0.75 * 0.9 * chance(6, 20)
    assert -np.expm1(-50 * rates(path)) == pytest.approx(expected, rel=0.003)
    with pytest.raises(InputError, match="rup_weights: has no effect"):
        read_sources(write(m=nrml.model(source)))


def test_a_multi_fault_source_takes_its_sections_from_the_tree(nrml, write):
    sections = "".join(f'<section id="{k}">{plane(km)}</section>' for k, km in enumerate([30, 12]))
    ruptures = "".join(
        f'<multiPlanesRupture probs_occur="0.9 0.1"><magnitude>{mag}</magnitude><rake>0</rake>'
        f'<sectionIndexes indexes="{indexes}"/></multiPlanesRupture>'
        for mag, indexes in [(6.5, "0"), (7, "0,1")]
    )
    path = write(
        sections=nrml.document(f"<geometryModel>{sections}</geometryModel>"),
        m=nrml.model(f'<multiFaultSource id="f">{ruptures}</multiFaultSource>'),
        tree=nrml.tree(("sourceModel", "", ("b", "sections.xml m.xml", 1))),
    )
    none = (1 - 0.1 * chance(6.5, 30)) * (1 - 0.1 * chance(7, 12))
    assert np.exp(-50 * rates(path)) == pytest.approx(none, rel=1e-3)


def test_a_multi_point_source_is_its_points(nrml, write):
    laws = [(3.0, 0.8, 5.0, 6.5), (4.2, 1.1, 5.4, 7.0)]
    columns = zip(("a_val", "b_val", "min_mag", "max_mag"), *laws, strict=True)
    each = "".join(f"<{tag}>{one} {other}</{tag}>" for tag, one, other in columns)
    magnitudes = f'<multiMFD kind="truncGutenbergRichterMFD" size="2">{each}</multiMFD>'
    place = "<gml:posList>0.1 0 -0.3 0</gml:posList>"
    together = rates(write(m=nrml.model(nrml.point("g", magnitudes, 0, "multiPoint", place))))
    apart = nrml.point("a", nrml.law(*laws[0]), 0.1) + nrml.point("b", nrml.law(*laws[1]), -0.3)
    assert together == pytest.approx(rates(write(m=nrml.model(apart))), rel=0.005)


def moment(a, b, low, high):
    return quad(lambda m: b * np.log(10) * 10 ** (a - b * m + 1.5 * m + 9.05), low, high)[0]


def test_a_logic_tree_gives_the_mean_of_its_paths_and_samples_them(nrml, write):
    def alone(*sources):
        return rates(write(one=nrml.model("".join(sources))))

    def balanced(b, high):
        return nrml.law(4 + np.log10(moment(4, 1, 5, 7) / moment(4, b, 5, high)), b, 5, high)

    p, q, extra = nrml.point("p", lon=0.1), nrml.point("q", lon=0.3), nrml.point("x", lon=-0.2)
    paths = [
        (0.6 * 0.5, alone(nrml.point("p", balanced(0.8, 7), 0.1), q)),
        (0.6 * 0.5, alone(nrml.point("p", balanced(1.1, 7), 0.1), q)),
        (0.4 * 0.25, alone(nrml.point("p", balanced(1, 7.4), 0.5), extra)),
        (0.4 * 0.75, alone(nrml.point("p", balanced(1, 7.4), 0.5))),
    ]
    path = write(
        first=nrml.model(p + q),
        second=nrml.model(nrml.point("p", lon=0.5)),
        extra=nrml.model(extra),
        none=nrml.model(""),
        tree=nrml.tree(
            ("sourceModel", "", ("A", "first.xml", 0.6), ("B", "second.xml", 0.4)),
            ("extendModel", 'applyToBranches="B"',
             ("X", "extra.xml", 0.25), ("N", "none.xml", 0.75)),
            ("bGRRelative", 'applyToBranches="A" applyToSources="p"',
             ("l", -0.2, 0.5), ("h", 0.1, 0.5)),
            ("maxMagGRRelative", 'applyToBranches="X N" applyToSources="p"', ("m", 0.4, 1)),
        ),
    )  # fmt: skip
    assert [source.id for source in read_sources(path)] == ["p@A", "q", "p@B", "x"]
    assert rates(path) == pytest.approx(sum(weight * own for weight, own in paths), rel=1e-6)
    drawn = break_down(hazard(path), SITE, Axes([0], [0.05], LEVELS), samples=2000).alternatives
    for weight, own in paths:
        taken = np.isclose(drawn[:, 0, 0, 0], own, rtol=1e-6, atol=0).all(axis=1)
        assert taken.mean() == pytest.approx(weight, abs=0.03)


def test_many_points_under_a_tree_become_one_grid(nrml, write):
    def points(a, high):
        return "".join(nrml.point(k, nrml.law(a, 1, 5, high), k / 100) for k in range(60))

    own = [rates(write(m=nrml.model(points(a, high)))) for a, high in [(3, 6), (3, 7.5)]]
    changes = ("abMaxMagAbsolute", "", ("l", "3 1 6", 0.3), ("h", "3 1 7.5", 0.7))
    path = write(
        m=nrml.model(points(1, 7)), t=nrml.tree(("sourceModel", "", ("A", "m.xml", 1)), changes)
    )
    assert len(hazard(path).gathered) == 1
    drawn = break_down(hazard(path), SITE, Axes([0], [0.05], LEVELS), samples=100).alternatives
    assert np.sort(drawn[:, 0, 0, 0], axis=0)[[29, 30]] == pytest.approx(np.array(own), rel=1e-5)


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (("setMSRAbsolute", "", ("m", "WC1994", 1)), "setMSRAbsolute: is not supported"),
        (("bGRAbsolute", 'applyToSources="z"', ("m", 1, 1)), "no model has a source 'z'"),
        (("bGRAbsolute", 'applyToBranches="Z"', ("m", 1, 1)), "no earlier branch is called 'Z'"),
        (("bGRAbsolute", 'applyToSourceType="point"', ("m", 1, 1)), "not a known attribute"),
        (("bGRAbsolute", "", ("m", 1, 0.8)), "add up to 1, not 0.8"),
        (("abGRAbsolute", "", ("m", 1, 1)), "takes 2 numbers"),
        (("bGRAbsolute", 'applyToSources="c"', ("m", 1, 1)), "and this has none"),
        (("bGRRelative", 'applyToSources="p"', ("m", -1.5, 1)), "not plausible"),
    ],
)
def test_a_tree_that_cannot_be_followed_is_refused(nrml, write, change, cause):
    sources = nrml.model(nrml.point("p") + characteristic("c", 7, 0.01, 9))
    path = write(m=sources, tree=nrml.tree(("sourceModel", "", ("A", "m.xml", 1)), change))
    with pytest.raises(InputError, match=re.escape(cause)):
        read_sources(path)


def fault(magnitudes, scaling="PeerMSR", shape="<ruptAspectRatio>2</ruptAspectRatio>"):
    size = f"<magScaleRel>{scaling}</magScaleRel>{shape}<rake>90</rake>"
    return f'<simpleFaultSource id="f">{FAULT}{size}{magnitudes}</simpleFaultSource>'


def test_slip_gives_the_rate_that_releases_its_moment(nrml, write):
    law = (
        '<truncGutenbergRichterMFD slipRate="5" rigidity="32" bValue="0.9" minMag="5" maxMag="7"/>'
    )
    (source,) = read_sources(write(m=nrml.model(fault(law))))
    a = np.log10(source.magnitudes.rate / (10**-4.5 - 10**-6.3))
    released = 32e9 * 5e-3 * (0.5 / KM * 1e3 * 15e3)
    assert moment(a, 0.9, 0, 7) * 10**0.05 == pytest.approx(released, rel=0.002)


def test_two_slopes_share_the_moment_by_gamma(nrml, write):
    figures = 'minMag="4" maxMag="7.5" bGR="1" bAC="0.3" deltaMagAC="1" gamma="0.9" totalRate="2"'
    path = write(m=nrml.model(fault(f"<alternativeCharacteristicMFD {figures}/>")))
    centres, own = read_sources(path, NrmlOptions(0.01))[0].magnitudes.bins()
    moments, upper = own * 10 ** (1.5 * centres), centres > 6.5
    slopes = [-np.diff(np.log10(own[side])).mean() / 0.01 for side in (~upper, upper)]
    assert [own.sum(), *slopes] == pytest.approx([2, 1, 0.3])
    # The lower slope's moment counts from far below M 4, where 10^(−0.5 × 2.5) of it lies.
    lower = moments[~upper].sum() / (1 - 10**-1.25)
    assert moments[upper].sum() / lower == pytest.approx(9, rel=0.002)


@pytest.mark.parametrize(
    ("name", "mag", "log_area"),
    [
        ("Leonard2014_SCR", 7, 7 - 4.19),
        ("CScalingMSR.C = 3.90", 7, 3.1),
        ("AllenHayesInterfaceLinear", 8, -3.63 + 0.96 * 8),
        ("AllenHayesInterfaceBilinear", 8, -5.62 + 1.22 * 8),
        ("AllenHayesInterfaceBilinear", 9, 2.23 + 0.31 * 9),
    ],
)
def test_scaling_relations_and_an_aspect_ratio_that_grows(nrml, write, name, mag, log_area):
    points = '<mag_point mag="6" aratio="1"/><mag_point mag="8" aratio="3"/>'
    shape = f"<type>linear_piecewise</type><mag_points>{points}</mag_points>"
    text = fault(nrml.law(), name, f"<aspectRatioFunction>{shape}</aspectRatioFunction>")
    length, width = read_sources(write(m=nrml.model(text)))[0].scaling.dimensions_km(mag, 90, 1e4)
    assert (np.log10(length * width), length / width) == pytest.approx((log_area, min(mag - 5, 3)))


def test_rounded_magnitudes_are_noted(nrml, write):
    sources = nrml.point("a", nrml.law(high=6.5)) + nrml.point("b", nrml.law(high=6.6))
    a, b = read_sources(write(m=nrml.model(sources)), NrmlOptions(0.2))
    assert a.magnitudes == b.magnitudes
    assert ([note.code for note in a.notes], b.notes) == (["rounded_magnitudes"], ())


@pytest.mark.parametrize(
    ("name", "tectonic"),
    [
        ("Stable Continental Interior", "crustal"),
        ("Volcanic", "crustal"),
        ("Shallow Subduction Interface", "interface"),
        ("Subduction IntraSlab30", "slab"),
        ("AbrahamsonEtAl2015SInterHigh", "interface"),
        ("McVerry2006Asc", "crustal"),
        ("Subduction Shallow", None),
        ("Interface and slab", None),
        ("AtkinsonMacias2009Cascadia", None),
    ],
)
def test_a_name_gives_a_type_only_if_it_is_plain(name, tectonic):
    assert tectonic_in(name) == tectonic


def test_the_hypocentre_of_several_planes_is_in_the_one_nearest_their_middle(nrml, write):
    # Their bounds' middle is at 50 km. The plane 15 km from it is buried, and so farther off.
    buried = plane(35).replace('depth="0"', 'depth="30"').replace('depth="12"', 'depth="42"')
    text = characteristic("c", 7, 0.01, 0, 75, 100).replace("<surface>", f"<surface>{buried}")
    x, y, _, depth_km = read_sources(write(m=nrml.model(text)))[0].ruptures[0].hypocentre
    assert (6371 * np.arctan2(y, x), depth_km) == pytest.approx((75, 6))


def kite(mag, *bottoms_km):
    profiles = "".join(
        f"<profile><gml:LineString><gml:posList>0 {k / 2} 0 0.01 {k / 2} {km}</gml:posList>"
        "</gml:LineString></profile>"
        for k, km in enumerate(bottoms_km)
    )
    law = f"<arbitraryMFD><occurRates>1</occurRates><magnitudes>{mag}</magnitudes></arbitraryMFD>"
    text = fault(law).replace(FAULT, f"<kiteSurface>{profiles}</kiteSurface>")
    return text.replace("simpleFaultSource", "kiteFaultSource")


def test_what_openquake_would_take_otherwise_is_named(nrml, write):
    def codes(text):
        return [note.code for note in read_sources(write(m=nrml.model(text)))[0].notes]

    # A rupture of M 6.5 is 12.6 km wide.
    assert codes(kite(6.5, 13, 13)) == []
    assert codes(kite(6.5, 12, 12)) == ["kite_overflows"]
    assert codes(kite(6.5, 10, 13)) == ["kite_uneven"]
    rings = {"exterior": "0 0 1 0 0 1", "interior": "0.1 0.1 0.3 0.1 0.1 0.3"}
    shape = "".join(
        f"<gml:{k}><gml:LinearRing><gml:posList>{v}</gml:posList></gml:LinearRing></gml:{k}>"
        for k, v in rings.items()
    )
    holed = nrml.point("a", kind="area", place=f"<gml:Polygon>{shape}</gml:Polygon>")
    assert codes(holed) == ["polygon_holes"]
    path = write(
        m=nrml.model(kite(6.5, 12, 12)),
        job="[a]\nsites = 0 0\nsource_model_file = m.xml\ngsim = BooreEtAl2014\n"
        "width_of_mfd_bin = 0.1\ninvestigation_time = 1\ntruncation_level = 3\n"
        "maximum_distance = 99\nintensity_measure_types_and_levels = {'PGA': [0.1]}",
    )
    assert any("of f are wider" in line for line in convert_job(path).not_carried)

"""A note on a default, or on one result, is not given to a study that lacks it."""

import pandas as pd

from taishin.fatigue.setup import assumptions
from taishin.isolation.setup import fitted_notes
from taishin.piers.notes import default_zones, section_notes
from taishin.piers.warnings import optimum_notes, result_notes, zoning_notes
from taishin.study.fatigue import FatigueStructure
from taishin.study.isolated import IsolatorSettings
from taishin.study.pier_sections import PAPER_PIERS
from taishin.study.piers import PiersSettings, ZoningSettings
from taishin.tables.reliability import PIER_SITES


def said(notes):
    return " ".join(note.text.en for note in notes)


def test_a_structure_of_the_users_own_is_not_said_to_be_fitted_or_assumed():
    assert "were fitted" in said(fitted_notes(IsolatorSettings(damping=0.1)))
    assert not fitted_notes(IsolatorSettings(stiffness_ratio=0.2, yield_cm=3, damping=0.1))
    own = FatigueStructure(stiffness_ratio=0.2, fracture_ductility=8)
    assert "Minai" in said(assumptions(own, 0.5))
    assert "Minai" not in said(assumptions(own, 0.8))


def test_the_wall_is_spoken_of_only_if_the_study_has_it():
    assert "wall" in said(section_notes(PiersSettings()))
    circle = PiersSettings(sections={"P1": PAPER_PIERS["circular"]})
    assert "wall" not in said(section_notes(circle))


def test_the_lower_tail_is_warned_of_without_the_papers_count_of_tests():
    text = said(result_notes(PIER_SITES, pd.DataFrame({"status": ["ok"], "gain_lognormal": 0.3})))
    assert "lower tail" in text and "tests" not in text


def test_a_set_that_meets_the_target_is_not_said_to_miss_it():
    rows = pd.DataFrame({"site": ["a"], "status": "ok", "achieved_beta": 2.6, "target_beta": 2.5})
    assert "falls below" not in said(optimum_notes(rows, rows))


def test_default_zones_are_told_from_the_users_own():
    (note,) = default_zones(ZoningSettings(), ["Osaka", "Nara"])
    assert note.sites == ("Osaka",)
    assert not said(zoning_notes(ZoningSettings(), ["Nara"]))
    own = ZoningSettings(zones={"Osaka": "B"})
    assert not default_zones(own, ["Osaka"])
    assert "Osaka" in said(zoning_notes(own, ["Nara"]))

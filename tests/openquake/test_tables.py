"""Models as tables. Our own models stand in for OpenQuake's, which the tests do not have."""

import json

import numpy as np
import pytest
import shapely

from taishin.api import (
    AreaSource,
    HazardModel,
    InputError,
    Magnitudes,
    Scenario,
    Sites,
    ground_motion_model,
    hazard_curves,
    load_study,
)
from taishin.inputs.hazard import hazard_model
from taishin.openquake.export_models import Model, RefusalError, tabulate
from taishin.seismicity.sources import Plane


class StandIn(Model):
    def __init__(self, name, tectonic="crustal", extra=lambda **_: 0):
        self.own, self.periods_s, self.extra = (
            ground_motion_model(name, tectonic),
            [0, 0.5, 1],
            extra,
        )

    def values(self, mag, distance_km, depth_km, vs30_mps, rake):
        given = {self.own.distance: distance_km, "depth_km": depth_km, "vs30_mps": vs30_mps}
        scenario = Scenario(mag, rake_deg=rake, **given)
        found = np.array([self.own.ln_median_sigma(scenario, p) for p in self.periods_s])
        return np.stack([found[:, 0] + self.extra(rake=rake), np.log(found[:, 1])])


@pytest.fixture(scope="module", params=[("boore2014", "crustal"), ("zhao2006", "slab")])
def table(request, tmp_path_factory):
    model, path = StandIn(*request.param), tmp_path_factory.mktemp("tables") / "model.npz"
    arrays = tabulate(model)
    about = {"format": 1, "origin": "a test", "component": "c", "distance": model.own.distance}
    about["largest_error"] = arrays.pop("largest_error")
    np.savez(path, about=json.dumps(about), **arrays)
    return model.own, path


def test_a_table_follows_its_model_across_steps_of_ground_and_rake(table):
    (own, path), random = table, np.random.default_rng(5)
    scenario = Scenario.point(
        random.uniform(5, 8.5, 500),
        random.uniform(0, 200, 500),
        random.uniform(1, 130, 500),
        random.choice([-150, -149.9, -30, 0, 30, 30.1, 90, 150, 180], 500),
        random.choice([180, 200, 200.01, 299.99, 300, 450, 600, 600.01, 1100, 1101], 500),
    )
    tabulated = ground_motion_model(str(path), own.tectonic)
    for period_s, damping in [(0, 0.05), (1, 0.05), (0.5, 0.2)]:
        ours, theirs = (m.ln_median_sigma(scenario, period_s, damping) for m in (tabulated, own))
        assert np.array(ours) == pytest.approx(np.array(theirs), abs=0.015)
    with pytest.raises(InputError, match=r"holds mag from 3 to 9\.8, not 9\.9"):
        tabulated.ln_median_sigma(Scenario.point(9.9, 10, 10), 1)
    assert "not 2 s" in tabulated.refusal(2)


def test_a_study_names_a_table_and_gets_its_models_hazard(table, tmp_path):
    own, path = table
    study = tmp_path / "study.yaml"
    weights = f"models: {{{own.tectonic}: {{mine: 1}}}}"
    study.write_text(f"hazard: {{model_tables: {{mine: {path}}}, {weights}}}")
    zone = AreaSource(
        id="a",
        tectonic=own.tectonic,
        geometry=shapely.box(0, 0, 1, 1),
        depths_km=(22,),
        planes=(Plane(90),),
        magnitudes=Magnitudes(5, 7.5, 0.5, 1),
    )
    sites, work = Sites.at(0.5, 0.4, np.linspace(180, 1150, 20)), ([1.0], [0.02, 0.1, 0.3])
    ours = hazard_curves(hazard_model(load_study(study), [zone]), sites, *work)
    direct = HazardModel([zone], {own.tectonic: {own.name: 1}})
    expected = hazard_curves(direct, sites, *work, exact_vs30=True).rates
    assert ours.rates == pytest.approx(expected, rel=0.02, abs=1e-6)
    assert "tabulated_model" in {note.code for note in ours.notes}
    study.write_text(f"hazard: {{{weights}}}")
    with pytest.raises(InputError, match=f"hazard.models.{own.tectonic}: 'mine' is not a ground"):
        load_study(study)


def test_a_model_that_no_table_can_hold_is_refused():
    with pytest.raises(RefusalError, match="rake continuously"):
        tabulate(StandIn("sadigh1997", extra=lambda rake: np.sin(np.radians(rake))))


def test_another_file_is_no_table(tmp_path):
    np.savez(tmp_path / "other.npz", x=[1])
    (tmp_path / "text.npz").write_text("mag,median")
    for name in ("other", "text", "absent"):
        with pytest.raises(InputError, match="is not a ground-motion table"):
            ground_motion_model(str(tmp_path / f"{name}.npz"))

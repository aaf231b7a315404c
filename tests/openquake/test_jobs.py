"""Whole jobs as studies. The expected rates of `cases/` are from OpenQuake 3.26.2."""

import json
import re
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from taishin.api import InputError, hazard_curves, load_study, read_sites
from taishin.cli.main import main
from taishin.inputs.hazard import hazard_model
from taishin.inputs.sources import study_sources
from taishin.openquake.study import convert_job

CASES = Path(__file__).with_name("cases")
JOB = """[general]
description = two regions
calculation_mode = classical
sites = 0.3 0.1, 0.05 0, 9 9
[other]
source_model_logic_tree_file = tree.xml
gsim_logic_tree_file = models.xml
width_of_mfd_bin = 0.5
reference_vs30_value = 800
reference_depth_to_1pt0km_per_sec = 40
investigation_time = 30
intensity_measure_types_and_levels = {"PGA": logscale(0.01, 1, 3), "SA(1.0)": [0.05], "PGV": [9]}
truncation_level = 2
maximum_distance = {"default": 150, "Zone 7": [(5, 20), (7, 80)]}
minimum_magnitude = {"Zone 7": 6, "default": 0}
rupture_mesh_spacing = 5
poes = 0.1
new_option = 3
"""


@pytest.fixture
def job(nrml, write):
    def make(old="", new="", model="BooreEtAl2014"):
        return write(
            crust=nrml.model(nrml.point("c")),
            other=nrml.model(nrml.point("z", lon=0.6), region="Zone 7"),
            tree=nrml.tree(("sourceModel", "", ("A", "crust.xml other.xml", 1))),
            models=nrml.tree(
                (
                    "gmpeModel",
                    'applyToTectonicRegionType="Active Shallow Crust"',
                    ("a", "[SadighEtAl1997]", 0.3),
                    ("b", model, 0.7),
                ),
                ("gmpeModel", 'applyToTectonicRegionType="Zone 7"', ("c", "ZhaoEtAl2006SSlab", 1)),
            ),
            job=JOB.replace(old, new) if old else JOB + new,
        )

    return make


@pytest.mark.parametrize("case", sorted(path.parent.name for path in CASES.glob("*/expected.csv")))
def test_a_job_gives_openquakes_rates(tmp_path, case):
    assert main(["init", str(tmp_path), "--from", str(CASES / case / "job.ini")]) == 0
    study, expected = (
        load_study(tmp_path / "study.yaml"),
        pd.read_csv(CASES / case / "expected.csv"),
    )
    sites, hazard = read_sites(study.sites), study.hazard
    model = hazard_model(study, study_sources(study))
    ours = np.nan_to_num(hazard_curves(model, sites, hazard.periods_s, hazard.levels_g).rates[0])
    assert sites.lon == pytest.approx(expected["lon"][:: ours[0].size])
    # OpenQuake's faults are meshes of 1 km. Its polygon is hazardlib's grid of 0.5 km, summed.
    counted = expected["rate"] > 1e-5
    assert ours.ravel()[counted] == pytest.approx(expected["rate"][counted], rel=0.05)
    assert (ours.ravel()[~counted] < 2e-5).all()


def test_a_negative_binomial_source_is_refused_and_nothing_is_written(tmp_path, capsys):
    assert main(["init", str(tmp_path), "--from", str(CASES / "negative_binomial/job.ini")])
    assert "source 'p', tom: NegativeBinomialTOM is not supported" in capsys.readouterr().err
    assert not list(tmp_path.iterdir())


def test_the_workflow_runs_a_job_and_follows_its_source_files(job, tmp_path, taishin):
    from taishin.api import Scenario, ground_motion_model

    said = taishin("init", tmp_path / "s", "--from", job()).stderr
    for name in ("PGV", "rupture_mesh_spacing", "new_option: not known", "use_rates"):
        assert name in said
        assert name in (tmp_path / "s/study.yaml").read_text()
    command = ["run", tmp_path / "s/study.yaml", "--out", tmp_path / "out"]
    taishin(*command, "--until", "hazard")
    curves = pd.read_parquet(tmp_path / "out/hazard/curves.parquet")
    assert curves["site"].unique().tolist() == ["site_0", "site_1", "site_2"]
    mags, levels = np.array([5.25, 5.75, 6.25, 6.75]), [0.01, 0.05, 0.1, 1]
    by_bin = 10 ** (4.25 - mags) - 10 ** (3.75 - mags)

    def rates(name, tectonic, km):
        scenario = Scenario.point(mags, km, 10, 0, 800)
        return ground_motion_model(name, tectonic).exceedance(scenario, 0, levels, 0.05, 2)

    near, far = 0.05 * 111.195, 0.55 * 111.195
    crust = 0.3 * rates("sadigh1997", "crustal", near) + 0.7 * rates("boore2014", "crustal", near)
    # At 62 km, only the slab's last bin is within its reach of 57.5 and 72.5 km.
    expected = by_bin @ crust + by_bin[3] * rates("zhao2006", "slab", far)[3]
    found = curves.query("site == 'site_1' and period_s == 0")["annual_rate"]
    assert found.tolist() == pytest.approx(expected, rel=0.005)
    source = tmp_path / "s/sources/crust.xml"
    source.write_text(source.read_text().replace('aValue="4.0"', 'aValue="4.5"'))
    assert (
        "seismicity_recurrence" in taishin(*command, "--until", "hazard", "--", "--dry-run").stdout
    )


def test_sites_take_the_ground_of_the_nearest_point_of_a_site_model(job, tmp_path):
    rows = "lon,lat,vs30,z1pt0,z2pt5\n9,9,300,50,1\n0,0,450,50,2\n0.3,0.1,900,50,3\n"
    (tmp_path / "ground.csv").write_text(rows)
    files = convert_job(job(new="site_model_file = ground.csv", model="AkkarBommer2010")).files
    assert [row.split(b",")[-1] for row in files["sites.csv"].split()[1:]] == [
        b"900",
        b"450",
        b"300",
    ]
    listed = json.loads(files["models/models.json"])
    # Our Sadigh is for rock alone.
    assert list(listed["models"]) == ["SadighEtAl1997", "AkkarBommer2010"]
    assert listed["fixed"] == {"z1pt0": 50, "vs30measured": 0, "backarc": 0}
    files = convert_job(job("sites = 0.3 0.1, 0.05 0, 9 9", "site_model_file = ground.csv")).files
    assert files["sites.csv"].split()[1:3] == [b"site_0,9.0,9.0,300", b"site_1,0.0,0.0,450"]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("", "shift_hypo = true", "shift_hypo: changes the hazard"),
        ("", "amplification_csv = a.csv", "amplification_csv: changes the hazard"),
        ("9 9", "9 9 -0.5", "must all be at the surface"),
        ('"PGA": logscale(0.01, 1, 3), "SA(1.0)": [0.05], ', "", "has only PGV"),
        ("logscale(0.01, 1, 3)", "open('x')", "cannot be read"),
        ('"default": 150, ', "", "no usable value for 'Active Shallow Crust'"),
        ("truncation_level = 2", "", "truncation_level: is missing"),
        ("= models.xml", "= tree.xml", "sourceModel: is not supported"),
        ("[general]", "", "is not an OpenQuake job.ini"),
    ],
)
def test_what_would_change_the_hazard_is_refused(job, old, new, cause):
    with pytest.raises(InputError, match=re.escape(cause)):
        convert_job(job(old, new))

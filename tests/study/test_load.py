import pytest

from taishin.core.errors import InputError
from taishin.study.keys import restricted
from taishin.study.load import load_study
from taishin.study.schema import Study
from taishin.study.template import keys_of


@pytest.fixture
def load(tmp_path):
    def read(text, encoding="utf-8"):
        (tmp_path / "study.yaml").write_text(text, encoding=encoding)
        return load_study(tmp_path / "study.yaml")

    return read


@pytest.mark.parametrize("text", ["", "# nothing\n", "hazard:\n", "{}"])
def test_a_study_that_sets_nothing_is_the_default(load, text):
    assert load(text) == load_study() == Study()


def test_sections_merge_while_lists_and_weights_are_replaced(load):
    study = load("hazard: {periods_s: [1, 0], models: {crustal: {sadigh1997: 1}}}")
    assert study.hazard.periods_s == (0, 1)
    assert study.hazard.models.crustal == {"sadigh1997": 1}
    assert study.hazard.models.slab == Study().hazard.models.slab
    assert study.hazard.lifetimes_yr == Study().hazard.lifetimes_yr


def test_scalars_read_as_an_engineer_means_them(load):
    study = load("seed: 010\nhazard: {levels_g: [1e-3, .5], truncation_sigma: null}", "utf-16")
    assert (study.seed, study.hazard.levels_g) == (10, (0.001, 0.5))
    assert study.hazard.truncation_sigma is None


def test_paths_are_relative_to_the_study(load, tmp_path):
    (tmp_path / "地点 1.csv").touch()
    study = load("sites: 地点 1.csv", "cp932")
    assert study.sites == tmp_path / "地点 1.csv"
    assert study.sources == Study().sources


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("seed: 1\nhazzard: {}", r"line 2, hazzard: unknown key; did you mean hazard\?"),
        ("hazard:\n  period_s: [1]", r"line 2, hazard.period_s: .* did you mean periods_s\?"),
        ("truncation_sigma: 2", r"did you mean hazard.truncation_sigma\?"),
        ("hazard:\n  periods_s:\n  - 1\n  - -2", r"line 4, hazard.periods_s\[1\]: .* not -2$"),
        ("hazard: {periods_s: 1}", "should be a list"),
        ("hazard: {periods_s: []}", "at least 1"),
        ("hazard: {periods_s: [1, 1.0]}", "1 is listed more than once"),
        ("hazard: {max_distance_km: .nan}", "max_distance_km"),
        ("hazard: 3", "should hold keys and values"),
        ("seed: 1\nseed: 2", "line 2, seed: is given twice; it is also on line 1"),
        ("sites: absent.csv", "line 1, sites: there is no file .*absent.csv"),
        ("seed: [1\n", "line 2: is not valid YAML"),
        ("- seed", "should hold keys and values"),
        ("seed: !!python/object/apply:os.getpid []", "not valid YAML"),
        ("seed: " + "[" * 5000, "nested more deeply"),
        ("seed: &a [*a]", "expands past the limit"),
    ],
    ids=range(16),
)
def test_a_fault_is_named_with_its_place(load, text, message):
    with pytest.raises(InputError, match=f"study.yaml.*{message}"):
        load(text)


def test_a_job_can_read_only_the_keys_that_it_declares():
    study = restricted(Study(), ["seed", "hazard.periods_s"])
    assert (study.seed, study.hazard.periods_s) == (Study().seed, Study().hazard.periods_s)
    assert not hasattr(study, "sites")
    assert not hasattr(study.hazard, "levels_g")
    assert hasattr(Study().hazard, "levels_g")


def test_every_key_is_explained():
    assert [key.place for key in keys_of(Study()) if not key.meaning] == []


def test_the_starter_study_shows_the_true_defaults(taishin, tmp_path):
    taishin("init", tmp_path)
    file = tmp_path / "study.yaml"
    own = {"sites": tmp_path / "sites.csv", "sources": tmp_path / "sources.geojson"}
    assert load_study(file) == Study().model_copy(update=own)
    lines = [line.removeprefix("# ") for line in file.read_text("utf-8").splitlines()]
    edited = "\n".join(lines)
    file.write_text(edited, "utf-8")
    assert load_study(file) == Study().model_copy(update=own)

    assert "exists already" in taishin("init", tmp_path, ok=False).stderr
    assert file.read_text("utf-8") == edited


@pytest.mark.parametrize(
    ("piers", "zone", "zones"),
    [
        ("zoning: {zone: C}", "C", {}),
        ("zoning: {zone: A}", "A", {}),
        ("zoning: {zone: Z}, code: {regional_factors: {Z: 1.2}}", "Z", {}),
        ("zoning: {zones: {Nara: Z}}, code: {regional_factors: {Z: 1.2}}", None, {"Nara": "Z"}),
        ("code: {regional_factors: {A: 1.0, C: 0.8}}", "A", Study().piers.zoning.zones),
    ],
)
def test_the_default_zones_do_not_leak_into_a_studys_own(tmp_path, piers, zone, zones):
    (tmp_path / "study.yaml").write_text(f"piers: {{{piers}}}")
    zoning = load_study(tmp_path / "study.yaml").piers.zoning
    assert (zoning.zone, zoning.zones) == (zone, zones)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("hazard:\n\u3000max_distance_km: 200", "line 2: has a full-width space"),
        ("hazard:\n  max_distance_km:\u3000200", "line 2: has a full-width space"),
        ("hazard:\n  max_distance_km：200", "line 2: has a full-width colon"),
        ("hazard：\n  max_distance_km: 200", "line 1: has a full-width colon"),
        ("hazard: {periods_s: [0，1]}", "line 1: has a full-width comma"),
        ("hazard: {max_distance_km: ２００}", "line 1: has a full-width number"),
        ("# 注：\u3000距離\nhazard: {max_distance: 200}", r"^[^\n]*line 2.*unknown key[^\n]*$"),
    ],
)
def test_a_full_width_mark_is_named_as_the_cause(tmp_path, text, cause):
    (tmp_path / "study.yaml").write_text(text, "utf-8")
    with pytest.raises(InputError, match=cause):
        load_study(tmp_path / "study.yaml")

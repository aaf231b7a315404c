"""Fragilities to and from the table that a kind of structure supplies."""

from collections.abc import Iterator

import pandas as pd

from taishin.core.notes import Note, Text
from taishin.kinds import FRAGILITY_KINDS, FragilityKind
from taishin.pipeline.job import Job
from taishin.reliability.fragility import Fragility, Structure
from taishin.tables.frames import long_form
from taishin.tables.hazard import DESIGN_CURVES

_METHODS = ("simulation", "check", "approximation")
_AXES = ["group", "design_value", "sa_g"]
_VALUES = ["method", "nominal", "period_s", "samples", "failure_probability"]
_MEAN_RATE = Note(
    "method",
    "structure_mean_rate",
    Text(
        "These probabilities follow from the mean rate of failure, which is slightly on the safe "
        "side for an uncertain structure. Their standard errors cover the sampling only, not the "
        "hazard or the model.",
        "破壊確率は平均破壊率から求めており、構造物に不確定性がある場合はわずかに安全側となる。"
        "標準誤差は標本抽出によるもののみで、ハザードやモデルの不確定性は含まない。",
    ),
)


def fragility_frame(kind: FragilityKind, structure: Structure) -> pd.DataFrame:
    """The rows of `kind.fragility`."""
    frame = pd.concat(_rows(getattr(structure, name)).assign(method=name) for name in _METHODS)
    nominal = frame["design_value"] == structure.nominal
    return frame.assign(**_labels(kind), period_s=structure.period_s, nominal=nominal)


def structures(job: Job) -> Iterator[tuple[dict[str, str], Structure]]:
    """Each structure among the job's inputs, after the columns that name it in every table."""
    for kind in _supplied(job):
        rows = job.read(kind.fragility, [*_AXES, *_VALUES])
        first = rows[rows["nominal"]].iloc[0]
        fragilities = (_fragility(rows[rows["method"] == name]) for name in _METHODS)
        yield _labels(kind), Structure(first["design_value"], first["period_s"], *fragilities)


def fragility_notes(job: Job) -> list[Note]:
    """The notes of the fragilities."""
    return [note for kind in _supplied(job) for note in job.notes(kind.fragility)]


def inherited_notes(job: Job) -> list[Note]:
    """The notes of the fragilities and of the hazard, which hold for whatever follows from them."""
    return [*fragility_notes(job), _MEAN_RATE, *job.notes(DESIGN_CURVES)]


def _supplied(job: Job) -> list[FragilityKind]:
    return [kind for kind in FRAGILITY_KINDS if job.has(kind.fragility)]


def _labels(kind: FragilityKind) -> dict[str, str]:
    return {"structure": kind.name, "kind": kind.name, "design_variable": kind.variable.name}


def _rows(fragility: Fragility) -> pd.DataFrame:
    groups = range(len(fragility.samples))
    return long_form(
        {"group": groups, "design_value": fragility.design_values, "sa_g": fragility.sa_g},
        samples=fragility.samples[:, None, None],
        failure_probability=fragility.probability,
    )


def _fragility(rows: pd.DataFrame) -> Fragility:
    rows = rows.sort_values(_AXES)
    groups, design_values, sa_g = (rows[axis].unique() for axis in _AXES)
    shape = (groups.size, design_values.size, sa_g.size)
    probability = rows["failure_probability"].to_numpy().reshape(shape)
    samples = rows["samples"].to_numpy().reshape(shape)[:, 0, 0]
    return Fragility(design_values, sa_g, probability, samples)

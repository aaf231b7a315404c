"""The lifetime reliability of each structure that supplies a fragility, as designed."""

import pandas as pd

from taishin.core.notes import Note, Text
from taishin.inputs.design_curves import site_shaking
from taishin.inputs.fragilities import fragility_notes, inherited_notes, structures
from taishin.pipeline.job import Job
from taishin.reliability.design_lifetime import fragility_as_built, lifetime_as_built
from taishin.tables.frames import long_form
from taishin.tables.row_notes import at_rows
from taishin.tables.structures import FRAGILITIES, STRUCTURE_RELIABILITY

_IMPRECISE_ROWS = "standard_error > 0.05 * failure_probability"
_IMPRECISE = Text(
    "The lifetime failure probability of an isolated structure, fatigue structure or house has a "
    "standard error above 5 %. More samples, or for the house more records, would lower it.",
    "免震構造物・低サイクル疲労・木造住宅の破壊確率に、標準誤差が 5 % を超えるものがある。"
    "標本数（木造住宅では地震波数）を増やすと小さくなる。",
)
_MISSING = Text(
    "An isolated structure, fatigue structure or house has no lifetime β; its status says why.",
    "免震構造物・低サイクル疲労・木造住宅に β を算定できないものがある。理由は状態の欄に示す。",
)


def run(job: Job) -> None:
    """Write the nominal fragilities and their integrals over each site's hazard."""
    found = list(structures(job))
    curves = (pd.DataFrame(labels | fragility_as_built(structure)) for labels, structure in found)
    job.write(FRAGILITIES, curves, fragility_notes(job))
    frame = pd.concat(
        long_form({"site": names}, **labels, **lifetime_as_built(structure, shaking))
        for labels, structure in found
        for names, shaking in site_shaking(job, structure.period_s)
    )
    causes = {
        Note("warning", "structure_imprecise", _IMPRECISE): _IMPRECISE_ROWS,
        Note("warning", "structure_no_beta", _MISSING): "status != 'ok'",
    }
    notes = [
        held
        for note, where in causes.items()
        for held in at_rows(note, STRUCTURE_RELIABILITY, frame, where)
    ]
    job.write(STRUCTURE_RELIABILITY, frame, [*notes, *inherited_notes(job)])

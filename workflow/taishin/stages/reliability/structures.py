"""The lifetime reliability of each structure that supplies a fragility, as designed."""

import pandas as pd

from taishin.core.notes import Note, Text
from taishin.inputs.design_curves import site_shaking
from taishin.inputs.fragilities import fragility_notes, inherited_notes, structures
from taishin.kinds import FRAGILITY_KINDS
from taishin.pipeline.job import Job
from taishin.reliability.design_lifetime import fragility_as_built, lifetime_as_built
from taishin.tables.frames import long_form
from taishin.tables.row_notes import at_rows
from taishin.tables.structures import FRAGILITIES, STRUCTURE_RELIABILITY

_IMPRECISE_ROWS = "standard_error > 0.05 * failure_probability"
_MISSING = Text(
    "An isolated structure, fatigue structure or house has no lifetime β; its status says why.",
    "免震構造物・低サイクル疲労・木造住宅に β を算定できないものがある。理由は状態の欄に示す。",
)


def _imprecise(frame: pd.DataFrame) -> Text:
    rough = set(frame.query(_IMPRECISE_ROWS)["kind"])
    labels = [kind.label for kind in FRAGILITY_KINDS if kind.name in rough]
    en, ja = ", ".join(label.en for label in labels), "・".join(label.ja for label in labels)
    return Text(
        f"Some failure probabilities ({en}) are imprecise, with a standard error above 5 %. Raise "
        "design.samples in that structure's settings, or for a house add records in records.index.",
        f"{ja}の破壊確率に、標準誤差が 5 % を超えるものがある。その構造物の design.samples を"
        "増やすか、木造住宅では records.index に強震記録を加えること。",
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
        Note("warning", "structure_imprecise", _imprecise(frame)): _IMPRECISE_ROWS,
        Note("warning", "structure_no_beta", _MISSING): "status != 'ok'",
    }
    notes = [
        held
        for note, where in causes.items()
        for held in at_rows(note, STRUCTURE_RELIABILITY, frame, where)
    ]
    job.write(STRUCTURE_RELIABILITY, frame, [*notes, *inherited_notes(job)])

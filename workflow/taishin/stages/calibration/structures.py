"""The design value at which each structure reaches each target β, site by site."""

import pandas as pd

from taishin.calibration.design_variable import calibrate
from taishin.core.notes import Note, Text
from taishin.inputs.design_curves import site_shaking
from taishin.inputs.fragilities import inherited_notes, structures
from taishin.pipeline.job import Job
from taishin.tables.frames import by_site, long_form
from taishin.tables.row_notes import at_rows
from taishin.tables.structures import STRUCTURE_DESIGNS

_UNREACHED = Text(
    "For some targets no clearance, base shear coefficient or C₀ was found, or a second simulation "
    "did not confirm it; the status says which.",
    "一部の目標 β について、クリアランス・ベースシヤー係数・C₀ が求まらないか、"
    "再計算で確認できなかった。理由は状態の欄に示す。",
)


def run(job: Job) -> None:
    """Calibrate on the simulation, and confirm on its independent repeat."""
    frame = pd.concat(
        by_site(
            long_form({"site": names}, **labels, **columns)
            for columns in calibrate(structure, shaking, job.study.calibration.target_betas)
        )
        for labels, structure in structures(job)
        for names, shaking in site_shaking(job, structure.period_s)
    )
    note = Note("warning", "structure_unreached", _UNREACHED)
    warning = at_rows(note, STRUCTURE_DESIGNS, frame, "status != 'ok'")
    job.write(STRUCTURE_DESIGNS, frame, [*warning, *inherited_notes(job)])

"""The paper's calibration: γ and SF for target exceedances under the code's shaking."""

from taishin.inputs.piers import read_pier_records
from taishin.piers import notes as pier_notes
from taishin.piers import warnings as pier_warnings
from taishin.piers.paper_factors import paper_factors
from taishin.pipeline.job import Job
from taishin.tables.calibration import EXCEEDANCE_CURVES, FACTORS, PAIRS
from taishin.tables.frames import settled


def run(job: Job) -> None:
    """Write γ given SF, SF given γ, and the exceedance of every listed pair."""
    records = read_pier_records(job, job.study.piers.periods_s)
    given_sf, given_gamma, curves = paper_factors(job.study, records)

    notes = [*records.notes, pier_notes.MEAN_RULE, pier_notes.COUNTED_CHECK]
    warnings = [
        *pier_warnings.result_notes(FACTORS, given_sf),
        *pier_warnings.unconfirmed_notes(FACTORS, given_sf),
    ]
    own = pier_warnings.unconfirmed_notes(PAIRS, given_gamma)
    job.write(FACTORS, settled(FACTORS, given_sf), [*notes, *warnings])
    job.write(PAIRS, settled(PAIRS, given_gamma), [*notes, pier_notes.PAIRS, *own])
    notes = [*records.notes, pier_notes.MEAN_RULE, pier_notes.IDDR]
    job.write(EXCEEDANCE_CURVES, settled(EXCEEDANCE_CURVES, curves), notes)

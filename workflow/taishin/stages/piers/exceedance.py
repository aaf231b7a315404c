"""Equal-energy design under records: reduction factors, exceedance by height, and fragilities."""

import numpy as np
import pandas as pd

from taishin.inputs.piers import read_pier_records
from taishin.piers import notes as pier_notes
from taishin.piers import warnings as pier_warnings
from taishin.piers.rule_studies import code_fragilities, exceedance_by_height, reduction_statistics
from taishin.pipeline.job import Job
from taishin.tables.frames import settled
from taishin.tables.records import RECORDS
from taishin.tables.reliability import PIER_EXCEEDANCE, PIER_FRAGILITY, REDUCTION_STATISTICS

# The paper quotes the scatter at this ductility, besides those of its figures.
_QUOTED_DUCTILITY = 5.0


def run(job: Job) -> None:
    """Write the three tables."""
    piers, spectra = job.study.piers, job.study.records
    records = read_pier_records(job, [*spectra.periods_s, *piers.periods_s])

    ductilities = np.union1d(spectra.ductilities, [_QUOTED_DUCTILITY])
    statistics = pd.concat(
        reduction_statistics(
            records.table, period, ductilities, piers.ground_class, records.resampling
        )
        for period in spectra.periods_s
    )
    notes = [*job.notes(RECORDS), pier_notes.MIRANDA]
    job.write(REDUCTION_STATISTICS, settled(REDUCTION_STATISTICS, statistics, ["miranda"]), notes)

    by_height = pd.DataFrame(
        row for name in piers.sections for row in exceedance_by_height(piers, name, records)
    )
    notes = [*records.notes, pier_notes.IDDR, pier_notes.BY_HEIGHT]
    notes += pier_warnings.missing_notes(PIER_EXCEEDANCE, by_height)
    job.write(PIER_EXCEEDANCE, settled(PIER_EXCEEDANCE, by_height), notes)

    job.write(PIER_FRAGILITY, code_fragilities(piers, records), records.notes)

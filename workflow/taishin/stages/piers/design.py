"""What needs no records: the code spectrum, each pier's checks, and IDDR under the two rules."""

from typing import Any

import pandas as pd

from taishin.core.seeds import generator
from taishin.inputs.piers import sampled_piers
from taishin.piers import notes as pier_notes
from taishin.piers import setup
from taishin.piers.rule_studies import code_spectra, rule_iddr, section_checks
from taishin.pipeline.job import Job
from taishin.tables.reliability import CODE_SPECTRUM, PIER_CHECKS, PIER_IDDR, SECTION_SAMPLES


def run(job: Job) -> None:
    """Write the three tables."""
    piers, notes = job.study.piers, job.notes(SECTION_SAMPLES)
    checks: list[dict[str, Any]] = []
    iddr: list[dict[str, Any]] = []
    for name, sampled in sampled_piers(job).items():
        with setup.about_section(name):
            checks += section_checks(piers, name, sampled)
        iddr += rule_iddr(piers, name, sampled, generator(job.study.seed, "rule trials", name))
    checked = pd.DataFrame(checks)
    job.write(CODE_SPECTRUM, code_spectra(piers), [pier_notes.CODE])
    job.write(PIER_CHECKS, checked, [*notes, *pier_notes.check_notes(piers, checked)])
    job.write(PIER_IDDR, pd.DataFrame(iddr), [*notes, pier_notes.IDDR])

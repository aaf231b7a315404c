"""γ and SF for each target β, at each site of a batch."""

from itertools import product

from taishin.inputs.piers import read_pier_sites
from taishin.piers import notes as pier_notes
from taishin.piers import warnings as pier_warnings
from taishin.piers.site_factors import site_factors
from taishin.pipeline.job import Job
from taishin.tables.calibration import SITE_FACTORS, SITE_PAIRS, SITE_PIERS, STRENGTH_CURVES
from taishin.tables.frames import by_site, settled


def run(job: Job) -> None:
    """Write the curves of strength, the piers that meet the targets, and their factors."""
    piers, sites = job.study.piers, read_pier_sites(job)
    cases = product(piers.sections, piers.periods_s)
    parts = [site_factors(job.study, sites, name, period) for name, period in cases]
    curves, found, given_sf, given_gamma = map(by_site, zip(*parts, strict=True))
    notes = [*sites.notes, *pier_warnings.result_notes(SITE_PIERS, found)]
    job.write(STRENGTH_CURVES, curves, sites.notes)
    job.write(SITE_PIERS, settled(SITE_PIERS, found), notes)
    notes += [pier_notes.MEAN_RULE, pier_notes.INTEGRATED_CHECK]
    own = [pier_notes.PAIRS, *pier_warnings.unconfirmed_notes(SITE_PAIRS, given_gamma)]
    job.write(SITE_PAIRS, settled(SITE_PAIRS, given_gamma), [*notes, *own])
    notes += pier_warnings.result_notes(SITE_FACTORS, given_sf)
    notes += pier_warnings.unconfirmed_notes(SITE_FACTORS, given_sf)
    job.write(SITE_FACTORS, settled(SITE_FACTORS, given_sf), notes)

"""Hazard curves and equal-probability spectra for a batch of sites."""

import numpy as np

from taishin.files.headings import unused_notes
from taishin.hazard.curves import few_grounds, hazard_curves
from taishin.hazard.notes import off_curve_notes
from taishin.hazard.sites import read_sites
from taishin.hazard.spectra import read_spectra, spectrum_levels
from taishin.inputs.hazard import source_notes, study_model, study_periods
from taishin.pipeline.job import Job
from taishin.tables.frames import curve_frame, spectrum_frame
from taishin.tables.hazard import CURVES, SPECTRA


def run(job: Job) -> None:
    """One pass serves the study's levels and the dense ones that the spectra are read from."""
    settings, model, everywhere = job.study.hazard, study_model(job), read_sites(job.study.sites)
    sites = everywhere[job.batch(job.study.batches.sites)]
    periods_s, notes = study_periods(job, model)
    dense_g = spectrum_levels(model)
    curves = hazard_curves(
        model,
        sites,
        periods_s,
        np.union1d(settings.levels_g, dense_g),
        settings.damping,
        list(dict.fromkeys([job.study.seismicity.window_yr, *settings.lifetimes_yr])),
        few_grounds(everywhere.vs30_mps),
        job.threads,
    )
    notes += [*curves.notes, *source_notes(job, model, sites)]
    notes += unused_notes(job.study.sites.name, everywhere.unused_columns)
    axes = {"site": sites.names, "period_s": periods_s, "damping": settings.damping}
    rates = curves.at(settings.levels_g).rates[0]
    job.write(CURVES, curve_frame({**axes, "sa_g": settings.levels_g}, rates), notes)
    spectra = read_spectra(curves.at(dense_g), settings.lifetimes_yr, settings.non_exceedance)
    axes |= {"lifetime_yr": settings.lifetimes_yr, "non_exceedance": settings.non_exceedance}
    off_curve = curves.reached & spectra.status.any(axis=(1, 2, 3, 4))
    job.write(SPECTRA, spectrum_frame(axes, spectra), notes + off_curve_notes(sites, off_curve))

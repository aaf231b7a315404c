"""Intensity, velocity and spectral levels by the national convention, for a batch of sites."""

from itertools import compress

import numpy as np
import pandas as pd

from taishin.core.notes import Note, Text, at_sites
from taishin.groundmotion.names import NATIONAL_MODEL
from taishin.groundmotion.national import NationalModel
from taishin.hazard.curves import hazard_curves
from taishin.hazard.intensity import (
    INTENSITIES,
    PGV_LEVELS_CM_S,
    by_convention,
    relation_note,
    surface_hazard,
)
from taishin.hazard.japan import in_japan
from taishin.hazard.model import HazardModel
from taishin.hazard.notes import off_curve_notes
from taishin.hazard.sites import Sites, read_sites
from taishin.hazard.spectra import read_spectra, spectrum_levels
from taishin.inputs.hazard import source_notes, study_model, target_oscillators
from taishin.pipeline.job import Job
from taishin.study.hazard import TargetSettings
from taishin.tables.frames import probability_frame, spectrum_frame
from taishin.tables.intensity import INTENSITY, NATIONAL_SPECTRA, PGV_CURVES

_ABROAD = Text(
    "The convention for velocity and intensity is Japan's, so sites elsewhere get no value.",
    "最大速度と震度の算定法は日本のものであるため、国外の地点では算定していない。",
)


def run(job: Job) -> None:
    """Only the sites in Japan cost anything."""
    model, lifetimes = study_model(job), job.study.hazard.lifetimes_yr
    sites = read_sites(job.study.sites)[job.batch(job.study.batches.sites)]
    inside, relation = in_japan(sites.lon, sites.lat), job.study.hazard.intensity_relation
    japanese = sites[np.flatnonzero(inside)]
    notes = at_sites(Note("method", "outside_japan", _ABROAD), compress(sites.names, ~inside))
    pgv, intensity = (
        np.full((len(sites), len(lifetimes), len(levels)), np.nan)
        for levels in (PGV_LEVELS_CM_S, INTENSITIES)
    )
    if len(japanese):
        found = surface_hazard(model, japanese, lifetimes, job.threads, relation)
        pgv[inside], intensity[inside] = found.pgv, found.intensity
        notes += [*found.notes, *source_notes(job, model, japanese)]
    for table, levels, rates, own in (
        (PGV_CURVES, {"pgv_cm_s": PGV_LEVELS_CM_S}, pgv, []),
        (
            INTENSITY,
            {"intensity": list(INTENSITIES)},
            intensity,
            [relation_note(relation)] * len(japanese[:1]),
        ),
    ):
        frame = probability_frame({"site": sites.names, "lifetime_yr": lifetimes, **levels}, rates)
        frame["status"] = frame["status"].where(frame["site"].isin(japanese.names), "outside_japan")
        job.write(table, frame, notes + own)
    job.write(NATIONAL_SPECTRA, *_spectra(job, model, japanese))


def _spectra(job: Job, model: HazardModel, sites: Sites) -> tuple[pd.DataFrame, list[Note]]:
    settings, used = job.study.hazard, model.models.values()
    mixed = any(
        m.name == NATIONAL_MODEL and isinstance(m, NationalModel) and m.converted for m in used
    )
    if not mixed or not len(sites):
        return pd.DataFrame(columns=NATIONAL_SPECTRA.names), []
    periods_s, damping = target_oscillators(job, model, TargetSettings(), "hazard")
    alone, lifetimes = by_convention(model, NATIONAL_MODEL), settings.lifetimes_yr
    curves = hazard_curves(
        alone, sites, periods_s, spectrum_levels(alone), [damping], lifetimes, threads=job.threads
    )
    spectra = read_spectra(curves, lifetimes, settings.non_exceedance)
    axes = {
        "site": sites.names,
        "period_s": periods_s,
        "damping": [damping],
        "lifetime_yr": lifetimes,
        "non_exceedance": settings.non_exceedance,
    }
    off_curve = curves.reached & spectra.status.any(axis=(1, 2, 3, 4))
    # These two describe the study's mean: its component, and its table of shares out of range.
    of_mean = ("horizontal_component", "model_extrapolated")
    notes = [note for note in curves.notes if note.code not in of_mean]
    notes += [*source_notes(job, model, sites), *off_curve_notes(sites, off_curve)]
    return spectrum_frame(axes, spectra), notes

"""Design spectra, the recommended factors, and the portfolio as each rule designs it."""

from itertools import compress

import numpy as np

from taishin.bridges import notes as bridge
from taishin.bridges.committee import answer
from taishin.bridges.setup import place_of
from taishin.bridges.site_spectra import DesignSites
from taishin.core.notes import Text
from taishin.core.status import uncovered_sites
from taishin.hazard.japan import in_japan
from taishin.hazard.sites import read_sites
from taishin.inputs.bridges import bridge_notes, read_assessor
from taishin.inputs.hazard import chosen_sites
from taishin.pipeline.job import Job
from taishin.tables import bridges as tables
from taishin.tables.frames import by_site
from taishin.tables.hazard import DESIGN_CURVES
from taishin.tables.records import RECORDS


def run(job: Job) -> None:
    """Write the committee's five tables."""
    study, everywhere = job.study, read_sites(job.study.sites)
    names, assessor = read_assessor(job)
    at = everywhere[chosen_sites(everywhere, names, 0, "bridges.sites")]
    grounds = zip(names, at.vs30_mps, at.regional_factor, strict=True)
    outside = uncovered_sites(job.notes(DESIGN_CURVES))
    weights = study.calibration.site_weights | dict.fromkeys(outside, 0.0)
    sites = DesignSites(
        names,
        [
            place_of(study, name, vs30, at.ground_classes.get(name), cz)
            for name, vs30, cz in grounds
        ],
        in_japan(at.lon, at.lat),
        np.array([weights.get(name, 1.0) for name in names]),
    )
    found = answer(study, sites, assessor)

    left_out = [] if study.bridges.sites else bridge.sites_left_out(len(names), len(everywhere))
    unzoned = list(compress(names, np.isnan(at.regional_factor)))
    # Outside the source model, the one warning of that stands for all the statuses.
    designs, spectra = (
        rows[~rows["site"].isin(outside)] for rows in (found.designs, found.spectra)
    )
    notes = [
        *left_out,
        *bridge.status_notes(
            tables.DESIGNS, designs, Text("Some designs", "一部の設計"), cautions=["below_target"]
        ),
        *bridge.design_notes(study, sites),
        *bridge_notes(job, assessor, unzoned),
    ]
    missing = bridge.status_notes(
        tables.DESIGN_SPECTRA, spectra, Text("Some spectra", "一部の設計スペクトル")
    )
    for table, frame, its_notes in (
        (
            tables.DESIGN_SPECTRA,
            by_site([found.spectra]),
            [*left_out, *missing, *job.notes(DESIGN_CURVES)],
        ),
        (tables.RULE_REDUCTIONS, found.reductions, job.notes(RECORDS)),
        (tables.DESIGNS, found.designs, notes),
        (tables.RECOMMENDED, found.recommended, notes),
        (tables.INFLUENCES, found.influences, notes),
    ):
        job.write(table, frame.reindex(columns=table.names), its_notes)

"""The lifetime β of piers designed by the 1996 code, at each site of a batch."""

from functools import cache
from itertools import product

import numpy as np
import pandas as pd

from taishin.bridges.shaking import BridgeHazard
from taishin.inputs.bridges import read_hazard
from taishin.inputs.piers import read_pier_sites
from taishin.piers import notes as pier_notes
from taishin.piers import warnings as pier_warnings
from taishin.piers.cases import PierSites
from taishin.piers.site_factors import code_lifetime
from taishin.pipeline.job import Job
from taishin.tables.bridges import BRIDGE_CURVES
from taishin.tables.frames import by_site, settled
from taishin.tables.reliability import PIER_LIFETIME, PIER_SITES


def run(job: Job) -> None:
    """Write the piers' full table, and their rows of the lifetime table."""
    piers, sites = job.study.piers, read_pier_sites(job)
    frame = by_site(
        code_lifetime(piers, sites, name, period)
        for name, period in product(piers.sections, piers.periods_s)
    )
    frame["kind"] = "pier"
    if job.has(BRIDGE_CURVES):
        frame = frame.join(_hazard_limits(frame, sites, *read_hazard(job)))
    notes = [
        *sites.notes,
        pier_notes.todays_rule(piers),
        *pier_warnings.result_notes(PIER_SITES, frame),
    ]
    kept = ["failure_probability", "standard_error"]
    frame.loc[~frame["status"].isin(["ok", "no_failure", "certain_failure"]), kept] = np.nan
    job.write(PIER_SITES, settled(PIER_SITES, frame, kept), notes)
    job.write(PIER_LIFETIME, settled(PIER_LIFETIME, frame, kept), notes)


def _hazard_limits(
    frame: pd.DataFrame, sites: PierSites, names: list[str], hazard: BridgeHazard
) -> pd.DataFrame:
    tail, model, limits = (1 - sites.records.resampling.confidence) / 2, cache(sites.model), {}
    for row in frame[(frame["status"] == "ok") & frame["site"].isin(names)].itertuples():
        fragility = model(row.section, row.period_s).fragility(row.height_m)
        shifts = hazard.beta_shifts(fragility, names.index(row.site), row.period_s)
        limits[row.Index] = row.beta + np.quantile(shifts, [tail, 1 - tail])
    return pd.DataFrame.from_dict(limits, "index", float, ["hazard_beta_low", "hazard_beta_high"])

"""Hazard curves in the layout of the OpenQuake engine's CSV export."""

import numpy as np
import pandas as pd

from taishin import __version__


def intensity_measure(period_s: float) -> str:
    """OpenQuake's name for a period: PGA, SA(0.2), SA(1.0)."""
    return f"SA({float(period_s)})" if period_s else "PGA"


def hazard_curve_csv(curves: pd.DataFrame, sites: pd.DataFrame, years: float) -> str:
    """The curves of one period and damping as probabilities of exceedance in `years`.

    The rows follow `sites`. OpenQuake takes no empty value, and zero would claim that there is no
    hazard, so a site that no source reaches has no row; the first line counts them.
    """
    rates = curves.pivot(index="site", columns="sa_g", values="annual_rate").loc[sites["site"]]
    probabilities = -np.expm1(-years * rates.to_numpy(float))
    imt = intensity_measure(curves["period_s"].iloc[0])
    about = (
        f"generated_by='taishin {__version__}', kind='mean', "
        f"investigation_time={float(years)}, imt='{imt}'"
    )
    reached = ~np.isnan(probabilities).any(axis=1)
    if not reached.all():
        about += f", sites_without_source={np.sum(~reached)}"
    names = ["lon", "lat", "depth", *(f"poe-{level:.7f}" for level in rates.columns)]
    row = "%.5f,%.5f,0.00000" + ",%.6E" * rates.shape[1]
    values = np.column_stack([sites["lon"], sites["lat"], probabilities])[reached]
    lines = ["#" + "," * (len(names) - 1) + f'"{about}"', ",".join(names)]
    return "\n".join([*lines, *(row % tuple(numbers) for numbers in values.tolist())]) + "\n"

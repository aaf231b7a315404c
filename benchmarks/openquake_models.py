"""The models that stand in for OpenQuake's, and some tables, against OpenQuake at random points."""

import sys
import tempfile
from collections.abc import Iterator

import numpy as np

from benchmarks.harness import Row, report, run_peer
from taishin.groundmotion.model import Scenario
from taishin.groundmotion.registry import ground_motion_model
from taishin.openquake import export_models
from taishin.openquake.models import OWN_MODELS

_TABLED = (
    "BooreAtkinson2008",
    "AkkarEtAlRjb2014",
    "AbrahamsonEtAl2015SSlab",
    "YoungsEtAl1997SInter",
)
_PERIODS_S, _POINTS = [0, 0.2, 0.35, 1], 2000


def rows() -> Iterator[Row]:
    """The largest difference of the median or σ, where the median reaches 0.001 g."""
    random = np.random.default_rng(1)
    spans = {
        "mag": (4.5, 9),
        "distance_km": (1, 300),
        "depth_km": (2, 150),
        "vs30_mps": (150, 1500),
    }
    points = {name: random.uniform(*span, _POINTS).round(2) for name, span in spans.items()}
    points["rake"] = random.integers(-12, 13, _POINTS) * 15.0
    with tempfile.TemporaryDirectory() as folder:
        work = {"exporter": export_models.__file__, "folder": folder, "periods_s": _PERIODS_S}
        names = {"models": [*OWN_MODELS, *_TABLED], "tabled": _TABLED}
        theirs = run_peer("openquake", "openquake_tables.py", **work, **names, **points)[0]
        models = {name: ground_motion_model(*own) for name, own in OWN_MODELS.items()}
        models |= {name: ground_motion_model(f"{folder}/{name}.npz") for name in _TABLED}
    for name, model in models.items():
        place = {model.distance: points["distance_km"], "depth_km": points["depth_km"]}
        scenario = Scenario(
            points["mag"], rake_deg=points["rake"], vs30_mps=points["vs30_mps"], **place
        )
        ln_median, sigma = np.stack(
            [model.ln_median_sigma(scenario, p) for p in _PERIODS_S], axis=1
        )
        counted = theirs[name][0] >= np.log(1e-3)
        counted &= (points["vs30_mps"] > 750) | (name != "SadighEtAl1997")
        misses = 100 * np.expm1(
            np.abs(np.array([ln_median, np.log(sigma)]) - theirs[name]) * counted
        )
        listed = misses[:, [0, 1, 3]].max() if name in OWN_MODELS else misses.max()
        detail = f"{misses[:, 2].max():.1f} % at 0.35 s, which OpenQuake interpolates otherwise"
        if name in OWN_MODELS:
            yield Row(f"{name}, our own", listed, "%", 0.001, True, detail)
        else:
            yield Row(f"{name}, as a table", listed, "%", 1.3, True)
    taken = list(theirs["taken"])
    detail = f"{taken.count('set')} more with values of the site held fixed"
    yield Row(
        "Models whose inputs a table holds", taken.count("yes"), f"of {len(taken)}", detail=detail
    )


if __name__ == "__main__":
    sys.exit(report(rows()))

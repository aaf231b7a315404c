"""Some models' values and tables, and how many of all OpenQuake's models a table can take."""

import logging
import re
import runpy
import sys
import warnings
from pathlib import Path

import numpy as np
from openquake.hazardlib.gsim import get_available_gsims

warnings.simplefilter("ignore")
logging.disable(logging.WARNING)
work = dict(np.load(sys.argv[1]))
script, periods = runpy.run_path(str(work["exporter"])), work["periods_s"].tolist()
settings = {"fixed": {"backarc": 0}, "vs30_mps": ()}
points = {name: work[name] for name in ("mag", "distance_km", "depth_km", "vs30_mps", "rake")}
values = {
    name: script["Model"](name, periods, settings).values(**points)
    for name in work["models"].tolist()
}
for name in work["tabled"].tolist():
    script["export"](name, Path(str(work["folder"]), f"{name}.npz"), periods, settings)


def is_taken(name):
    """`yes`, `no`, or `set` if values of the site must be held fixed."""
    try:
        script["Model"](name, [0, 1], {"fixed": {}})
    except Exception as error:
        return (
            "set" if "--set" in str(error) and not re.search(r"\b(lat|lon)\b", str(error)) else "no"
        )
    return "yes"


taken = [is_taken(name) for name, model in get_available_gsims().items() if model.__name__ == name]
np.savez(sys.argv[2], taken=taken, **values)

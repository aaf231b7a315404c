"""The mean chances of the last calculation under a home folder, as [site, measure, level]."""

import sys
from pathlib import Path

import h5py
import numpy as np

work = dict(np.load(sys.argv[1]))
last = max(Path(str(work["home"]), "oqdata").glob("calc_*.hdf5"), key=lambda p: p.stat().st_mtime)
with h5py.File(last) as store:
    chances = store["hcurves-stats" if "hcurves-stats" in store else "hcurves-rlzs"][:, 0]
    np.savez(sys.argv[2], chances=chances, lon=store["sitecol/lon"], lat=store["sitecol/lat"])

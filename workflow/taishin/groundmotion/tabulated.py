"""Any lognormal model as a table, such as `openquake/export_models.py` writes."""

import json
import zipfile
from collections.abc import Collection
from functools import cached_property, lru_cache
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy.ndimage import map_coordinates

from taishin.core.arrays import Floats
from taishin.core.errors import InputError
from taishin.core.notes import Note, Text
from taishin.groundmotion.coefficients import Coefficients, Row
from taishin.groundmotion.damping import DAMPING_NOTE
from taishin.groundmotion.empirical import EmpiricalModel
from taishin.groundmotion.model import REFERENCE_DAMPING, Scenario
from taishin.groundmotion.names import Tectonic

FORMAT = 1
_DISTANCES = ("rrup_km", "rjb_km", "rhypo_km", "repi_km")
# The table's axes after the period, and the scale on which each is interpolated.
_SCALES: dict[str, Any] = {
    "mag": np.asarray,
    "distance_km": lambda km: np.log(km + 5),
    "depth_km": np.asarray,
    "vs30_mps": np.log,
}
# A table that starts this near to 0, where its model has no value, serves from 0.
_NEARLY_ZERO_KM = 1.0


class TabulatedModel(EmpiricalModel):
    """ln median in g and σ by period, magnitude, distance, depth, Vs30 and class of rake.

    The model does not depend on an axis that has one node. Nothing is extrapolated.
    """

    def __init__(self, path: Path, tectonic: Tectonic = "crustal", name: str = "") -> None:
        self.path, self.tectonic, self.name = path, tectonic, name or path.stem
        try:
            self._table = _read(path, path.stat().st_mtime_ns)
        except (OSError, ValueError, KeyError, TypeError, zipfile.BadZipFile) as error:
            cause = f"is not a ground-motion table of format {FORMAT}: {error}"
            raise InputError(cause, file=path) from error
        about = self._table["about"]
        self.citation, self.component = about["origin"], about["component"]
        self.distance, self.valid = about["distance"], {}
        self._fields = dict(zip(_SCALES, ["mag", self.distance, *list(_SCALES)[2:]], strict=True))
        varying = [field for axis, field in self._fields.items() if len(self._table[axis]) > 1]
        self.needs = frozenset([*varying, "rake_deg"])
        if "vs30_mps" in varying:
            self.site_term, self.vs30_corners_mps = "nonlinear", self._table["vs30_mps"]

    @cached_property
    def coefficients(self) -> Coefficients:
        """A row for each period, with its place in the table."""
        periods = self._table["period_s"].tolist()
        return Coefficients(
            self.name, tuple({"period_s": p, "place": k} for k, p in enumerate(periods))
        )

    def table_vs30(self, vs30_mps: ArrayLike) -> Floats:
        """Each site's own, if Vs30 matters at all."""
        own = self.site_term == "nonlinear"
        return np.asarray(vs30_mps, dtype=np.float64) if own else super().table_vs30(vs30_mps)

    def check(self, periods_s: Collection[float], dampings: Collection[float]) -> None:
        """With an earthquake that the table is sure to hold."""
        first = Scenario(**{field: self._table[axis][-1] for axis, field in self._fields.items()})
        for period_s in periods_s:
            for damping in dampings:
                self.ln_median_sigma(first, period_s, damping)

    def notes(self, dampings: Collection[float] = (REFERENCE_DAMPING,)) -> list[Note]:
        """Where the table is from, and how well it fits."""
        error = f"{100 * self._table['about']['largest_error']:.1f} %"
        text = Text(
            f"{self.name} is a table of {self.citation}, for the component {self.component}. Its "
            f"median and σ were within {error} of the model at random points. The range of the "
            "model's data is not known here, so its use beyond that is not flagged.",
            f"{self.name} は {self.citation} を数表化したものである（成分：{self.component}）。"
            f"無作為に選んだ点での中央値と σ の誤差は {error} 以内であった。"
            "元の式の適用範囲は不明のため、範囲外での使用は警告されない。",
        )
        other = any(value != REFERENCE_DAMPING for value in dampings)
        return [Note("assumed", "tabulated_model", text), *[DAMPING_NOTE] * other]

    def _tabulated(self, c: Row, s: Scenario) -> tuple[Floats, Floats]:
        places = [
            self._place(axis, field, s)
            for axis, field in self._fields.items()
            if field in self.needs
        ]
        if self._table["rake_class"].any():
            # Even entries are the multiples of half a degree, and odd ones all that lies between.
            halves = 2 * (s.rake_deg + 180)
            places.append(
                self._table["rake_class"][(np.floor(halves) + np.ceil(halves)).astype(int)]
            )
        at = np.array(
            [np.broadcast_to(place, s.shape).ravel() for place in places], dtype=np.float64
        )
        ln_median, sigma = (
            map_coordinates(
                self._table[name][int(c["place"])].squeeze(), at, np.float64, 1, "nearest"
            )
            for name in ("ln_median", "sigma")
        )
        return ln_median.reshape(s.shape), sigma.reshape(s.shape)

    def _place(self, axis: str, field: str, s: Scenario) -> Any:
        nodes, values, scale = self._table[axis], getattr(s, field), _SCALES[axis]
        low = 0 if axis.endswith("_km") and nodes[0] <= _NEARLY_ZERO_KM else nodes[0]
        if (beyond := (values < low - 1e-9) | (values > nodes[-1] + 1e-9)).any():
            cause = f"holds {field} from {low:g} to {nodes[-1]:g}, not {values[beyond].flat[0]:g}"
            raise InputError(cause, file=self.path)
        return np.interp(scale(values), scale(nodes), np.arange(len(nodes)))


@lru_cache(maxsize=64)
def _read(path: Path, _changed: int) -> dict[str, Any]:
    with np.load(path, allow_pickle=False) as stored:
        table = {
            name: stored[name]
            for name in (*_SCALES, "period_s", "rake_class", "ln_median", "sigma")
        }
        about = json.loads(str(stored["about"]))
    if about["format"] != FORMAT:
        raise ValueError(f"it has format {about['format']}, which needs a later taishin")
    axes = [table[name] for name in ("period_s", *_SCALES)]
    shape = (*map(len, axes), table["rake_class"].max() + 1)
    if table["ln_median"].shape != shape or table["sigma"].shape != shape:
        raise ValueError(f"ln_median and sigma must have the shape {shape}")
    if any((np.diff(axis) <= 0).any() for axis in axes) or table["rake_class"].shape != (1441,):
        raise ValueError("its axes must rise, and rake_class must have 1,441 entries")
    if about["distance"] not in _DISTANCES or min(shape[1:3]) < 2:
        raise ValueError(f"it needs magnitudes, and distances of one of {', '.join(_DISTANCES)}")
    return table | {
        "about": {n: about[n] for n in ("origin", "component", "distance", "largest_error")}
    }

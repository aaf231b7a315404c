"""Write OpenQuake's ground-motion models as tables for taishin. Run it with OpenQuake's Python.

    python export_models.py BooreAtkinson2008 AkkarBommer2010 --out models
    python export_models.py AbrahamsonEtAl2015SSlab --set backarc=0 --periods 0 0.2 1
    python export_models.py --list models/models.json

A model may depend on magnitude, one distance, focal depth, Vs30 and classes of rake, and on values
of the site that `--set` holds fixed. Any other is refused. This file needs nothing of taishin.
"""

import argparse
import json
import logging
import re
import sys
import warnings
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

PERIODS_S = (0, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 1, 1.25, 1.5, 2, 3, 4, 5)
# What one axis may add to the error of ln median or ln σ; the aim for all together; and the limit.
_TOLERANCE, _GOOD_ERROR, _LARGEST_ERROR = 0.003, 0.012, 0.05
_NEGLIGIBLE_LN_G = np.log(1e-5)
_MOST_RAKE_CLASSES, _MOST_VALUES = 8, 40_000_000
_CONTEXTS, _CHECKS, _ROUNDS = 30, 3000, 3
_USUAL = {"mag": 6.5, "distance_km": 30.0, "depth_km": 15.0, "vs30_mps": 760.0, "rake": 0.0}
# The ends of each axis: the first of each list at which the model gives a value.
_ENDS: dict[str, tuple[list[float], list[float]]] = {
    "mag": ([3, 3.5, 4, 4.5, 5, 5.5, 6], [9.8, 9.5, 9, 8.5, 8, 7.5, 7, 6.5]),
    "distance_km": ([0, 0.1, 1], [2500, 1500, 1000, 500, 300, 200]),
    "depth_km": ([0, 1], [700, 300, 200, 100, 50, 30]),
    "vs30_mps": ([100, 140, 150, 180, 200, 360, 450, 760], [3000, 2000, 1500, 1100, 800, 760]),
}
_SCALES: dict[str, Any] = {
    "mag": np.asarray,
    "distance_km": lambda km: np.log(km + 5),
    "depth_km": np.asarray,
    "vs30_mps": np.log,
}


class RefusalError(Exception):
    """Why a model cannot be a table."""


class Model:
    """One of OpenQuake's models, at those of the periods that it covers."""

    def __init__(self, text: str, periods_s: Sequence[float], settings: dict[str, Any]) -> None:
        from openquake.hazardlib import valid

        self.gsim, self.settings = valid.gsim(text, settings.get("folder", "")), settings
        sites, distances = (
            set(self.gsim.REQUIRES_SITES_PARAMETERS),
            set(self.gsim.REQUIRES_DISTANCES),
        )
        ruptures = set(self.gsim.REQUIRES_RUPTURE_PARAMETERS)
        self.fixed = {name: value for name, value in settings["fixed"].items() if name in sites}
        if len(distances) != 1 or not distances <= {"rrup", "rjb", "rhypo", "repi"}:
            raise RefusalError(f"it needs the distances {', '.join(sorted(distances)) or 'none'}")
        if others := ruptures - {"mag", "rake", "hypo_depth"}:
            raise RefusalError(f"it needs the rupture's {', '.join(sorted(others))}")
        if others := sites - {"vs30", *self.fixed}:
            raise RefusalError(f"it needs the site's {', '.join(sorted(others))}; see --set")
        if (
            "mixture_model" in f"{text} {self.gsim}"
            or hasattr(self.gsim, "get_poes")
            or "AvgPoe" in text
        ):
            raise RefusalError("it is not lognormal")
        self.distance = distances.pop()
        self.periods_s, causes = [], []
        for period_s in sorted(set(periods_s)):
            try:
                self._maker = self._maker_for([period_s])
                self.periods_s += [period_s] * bool(np.isfinite(self.values(**_USUAL)).all())
            except Exception as error:  # Each model has its own way to say so.
                causes.append(f"{type(error).__name__}: {error}")
        if not self.periods_s:
            raise RefusalError(
                f"it gives no PGA or Sa with a σ at the periods asked. {''.join(causes[:1])}"
            )
        self._maker = self._maker_for(self.periods_s)

    def _maker_for(self, periods_s: Sequence[float]) -> Any:
        from openquake.hazardlib.contexts import ContextMaker

        measures = [f"SA({float(period)})" if period else "PGA" for period in periods_s]
        known = {measure.__name__ for measure in self.gsim.DEFINED_FOR_INTENSITY_MEASURE_TYPES}
        if missing := {measure.partition("(")[0] for measure in measures} - known:
            raise RefusalError(f"it has no {missing.pop()}")
        self._measures = measures
        job = {
            "imtls": {measure: [1.0] for measure in measures},
            "truncation_level": 3.0,
            "mags": ["6.50"],
        }
        return ContextMaker(
            "*",
            [self.gsim],
            job | {"horiz_comp_to_geom_mean": self.settings.get("geometric_mean", False)},
        )

    def values(self, **given: Any) -> Array:
        """[ln median or ln σ, period, ...] for arrays that broadcast together."""
        arrays = dict(zip(given, np.broadcast_arrays(*given.values()), strict=True))
        names = {"distance_km": self.distance, "depth_km": "hypo_depth", "vs30_mps": "vs30"}
        columns = {names.get(name, name): values.ravel() for name, values in arrays.items()}
        order = np.argsort(columns["mag"], kind="stable")
        context = self._maker.new_ctx(len(order))
        # OpenQuake always has a rupture distance, and some models read it without saying so.
        for name, values in {"rrup": columns[self.distance], **columns, **self.fixed}.items():
            if name in context.dtype.names:
                context[name] = values[order] if np.ndim(values) else values
        try:
            found = self._maker.get_mean_stds([context], split_by_mag=False)[:2, 0]
        except ValueError:  # Some models take one magnitude at a time.
            found = self._maker.get_mean_stds([context], split_by_mag=True)[:2, 0]
        # OpenQuake puts the measures in an order of its own.
        found = found[:, [[str(m) for m in self._maker.imts].index(m) for m in self._measures]]
        found[1] = np.log(found[1])
        return found[..., np.argsort(order)].reshape(2, -1, *arrays["mag"].shape)

    def gives(self, **given: Any) -> bool:
        """Whether it has values for the usual earthquake with these changes."""
        try:
            return bool(np.isfinite(self.values(**_USUAL | given)).all())
        except Exception:
            return False


def tabulate(model: Model, vs30_mps: Sequence[float] = ()) -> dict[str, Any]:
    """The arrays of the table, for any Vs30 that the model takes or else for the range given."""
    lattices = {axis: _lattice(model, axis) for axis in _ENDS}
    if narrow := not model.gives(vs30_mps=lattices["vs30_mps"]):
        if not vs30_mps:
            raise RefusalError("it has no value for some Vs30; see --vs30")
        ends = [min(vs30_mps), max(vs30_mps) + 1e-3]
        lattices["vs30_mps"] = np.unique(np.r_[ends, lattices["vs30_mps"].clip(ends[0], ends[1])])
    random = np.random.default_rng(0)
    contexts = _random_points(lattices, random, _CONTEXTS)
    rakes = np.linspace(-180, 180, 1441)
    by_rake = np.nan_to_num(np.moveaxis(model.values(**contexts | {"rake": rakes[:, None]}), 2, 0))
    classes: dict[bytes, int] = {}
    rake_class = np.array([classes.setdefault(r.round(5).tobytes(), len(classes)) for r in by_rake])
    if len(classes) > _MOST_RAKE_CLASSES:
        raise RefusalError("it varies with the rake continuously")
    for _ in range(_ROUNDS):
        grid = {axis: _nodes(model, contexts, axis, own) for axis, own in lattices.items()}
        if narrow:  # One node would claim that Vs30 does not matter.
            grid["vs30_mps"] = np.union1d(grid["vs30_mps"], lattices["vs30_mps"][[0, -1]])
        table = {"period_s": np.array(model.periods_s, float), **grid, "rake_class": rake_class}
        table |= _filled(model, grid | {"rake": rakes[np.unique(rake_class, return_index=True)[1]]})
        points = _random_points(lattices, random, _CHECKS)
        misses = _misses(model, table, points)
        if misses.max() <= _GOOD_ERROR:
            break
        worst = np.argsort(misses)[-_CONTEXTS:]  # The next table must suit these points too.
        contexts = {name: np.r_[values, points[name][worst]] for name, values in contexts.items()}
    if misses.max() > _LARGEST_ERROR:
        raise RefusalError(f"its table is {100 * misses.max():.0f} % off at some points")
    return table | {"largest_error": float(misses.max())}


def _nodes(model: Model, contexts: dict[str, Array], axis: str, lattice: Array) -> Array:
    """Those of the lattice that the tolerance needs, with the other axes at each context."""
    along = model.values(**contexts | {axis: lattice[:, None]})
    along[0] = np.maximum(along[0], _NEGLIGIBLE_LN_G)
    return lattice[
        _knots(_SCALES[axis](lattice), np.moveaxis(along, 2, 0).reshape(len(lattice), -1))
    ]


def _filled(model: Model, grid: dict[str, Array]) -> dict[str, Array]:
    if np.prod([len(model.periods_s), *map(len, grid.values())]) > _MOST_VALUES:
        raise RefusalError("its table would be too large; ask for fewer periods")
    others = dict(zip(list(grid)[1:], np.ix_(*list(grid.values())[1:]), strict=True))
    table = np.stack(
        [model.values(mag=m, **others).astype(np.float32) for m in grid["mag"]], axis=2
    )
    table[~np.isfinite(table)] = np.nan
    return {"ln_median": table[0], "sigma": np.exp(table[1])}


def _lattice(model: Model, axis: str) -> Array:
    """Close nodes, and a pair about each round number, at which a model may have a step."""
    ends = [
        next((end for end in side if model.gives(**{axis: end})), _USUAL[axis])
        for side in _ENDS[axis]
    ]
    if axis == "mag":  # OpenQuake itself rounds magnitudes to hundredths.
        return np.arange(round(100 * ends[0]), round(100 * ends[1]) + 1) / 100
    step = {"distance_km": 10, "depth_km": 5, "vs30_mps": 5}[axis]
    rounds = np.r_[
        np.arange(0, 250 * step, step),
        np.arange(0, 3000, 50),
        np.arange(31.0) * (axis == "depth_km"),
    ]
    smooth = np.geomspace(ends[0] + 1, ends[1] + 1, 250) - 1
    nodes = np.unique(np.r_[ends, smooth.round(2), rounds - 1e-3, rounds, rounds + 1e-3])
    return nodes[(ends[0] <= nodes) & (nodes <= ends[1])]


def _random_points(
    lattices: dict[str, Array], random: np.random.Generator, count: int
) -> dict[str, Array]:
    points = {"rake": random.uniform(-180, 180, count)}
    for axis, nodes in lattices.items():
        drawn = np.exp(random.uniform(np.log(nodes[0] + 5), np.log(nodes[-1] + 5), count)) - 5
        points[axis] = drawn.round(2).clip(nodes[0], nodes[-1])
    return points


def _knots(places: Array, curves: Array) -> list[int]:
    """The nodes between which every curve [node, k] is straight within the tolerance."""
    if not (np.abs(curves - curves[0]) > 1e-6).any():
        return [len(places) // 2]
    knots, spans = {0, len(places) - 1}, [(0, len(places) - 1)]
    while spans:
        low, high = spans.pop()
        share = ((places[low:high] - places[low]) / (places[high] - places[low]))[:, None]
        misses = np.abs(curves[low:high] - curves[low] * (1 - share) - curves[high] * share)
        misses = np.nan_to_num(misses, posinf=0).max(axis=1)
        if misses.max() > _TOLERANCE:
            knots.add(worst := low + int(misses.argmax()))
            spans += [(low, worst), (worst, high)]
    return sorted(knots)


def _misses(model: Model, table: dict[str, Array], points: dict[str, Array]) -> Array:
    """Each point's largest relative error of the median or σ, where the median reaches 0.001 g."""
    from scipy.ndimage import map_coordinates

    places = [
        np.interp(f(points[n]), f(table[n]), np.arange(len(table[n]))) for n, f in _SCALES.items()
    ]
    places.append(table["rake_class"][2 * (2 * (points["rake"] + 180)).astype(int) + 1])
    found = [
        [map_coordinates(values, places, order=1, mode="nearest") for values in table[name]]
        for name in ("ln_median", "sigma")
    ]
    true = model.values(**points)
    misses = np.abs([found[0] - true[0], np.log(found[1]) - true[1]])
    return np.expm1(np.nan_to_num(misses * (true[0] >= np.log(1e-3))).max(axis=(0, 1)))


def export(text: str, path: Path, periods_s: Sequence[float], settings: dict[str, Any]) -> str:
    """Write one table, and say how it turned out."""
    from openquake.baselib import __version__

    model = Model(text, periods_s, settings)
    if missing := sorted(set(settings.get("needed_s", ())) - set(model.periods_s)):
        raise RefusalError(f"it has no value at {missing[0]:g} s")
    arrays = tabulate(model, settings["vs30_mps"])
    fixed = "".join(f", {name} = {value}" for name, value in model.fixed.items())
    component = str(getattr(model.gsim.DEFINED_FOR_INTENSITY_MEASURE_COMPONENT, "value", "unknown"))
    about = {
        "format": 1,
        "origin": f"{' '.join(text.split())} (OpenQuake {__version__}{fixed})",
        "component": component
        + ", converted to the geometric mean" * settings.get("geometric_mean", False),
        "distance": f"{model.distance}_km",
        "largest_error": arrays.pop("largest_error"),
    }
    path.parent.mkdir(parents=True, exist_ok=True)
    np.savez_compressed(path, about=json.dumps(about), **arrays)
    left = [f"{period:g}" for period in sorted(set(periods_s) - set(model.periods_s))]
    return (
        f"within {100 * about['largest_error']:.1f} %"
        + f"; it has no {', '.join(left)} s" * bool(left)
    )


def main(arguments: Sequence[str] | None = None) -> int:
    """Export each model that can be. The exit code is 1 if any was refused."""
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawTextHelpFormatter
    )
    parser.add_argument("models", nargs="*", help="as in a logic tree: a name, or TOML")
    parser.add_argument("--out", type=Path, default=Path(), help="the folder for the tables")
    parser.add_argument("--periods", type=float, nargs="+", default=PERIODS_S, help="0 is PGA")
    parser.add_argument("--set", action="append", default=[], metavar="NAME=NUMBER")
    parser.add_argument("--vs30", type=float, nargs=2, default=(), help="if it refuses some values")
    parser.add_argument("--list", type=Path, help="the models of `taishin init --from`")
    given = parser.parse_args(arguments)
    try:
        settings: dict[str, Any] = {
            "vs30_mps": given.vs30,
            "fixed": {n: float(v) for n, v in (pair.split("=") for pair in given.set)},
        }
    except ValueError:
        parser.error("--set takes NAME=NUMBER")
    models = {re.sub(r"\W+", "_", text).strip("_")[:80]: text for text in given.models}
    if given.list:
        listed = json.loads(given.list.read_text(encoding="utf-8"))
        settings = listed | {"fixed": listed["fixed"] | settings["fixed"]}
        models, given.out = listed["models"], given.list.parent
        given.periods = [*given.periods, *listed["needed_s"]]
    warnings.simplefilter("ignore")
    logging.disable(logging.WARNING)
    refused = not models
    for name, text in models.items():
        try:
            outcome = export(text, given.out / f"{name}.npz", given.periods, settings)
        except ImportError as error:
            parser.error(f"{error}; run this with the Python of your OpenQuake")
        except Exception as error:
            cause = error if isinstance(error, RefusalError) else f"{type(error).__name__}: {error}"
            outcome, refused = f"refused: {cause}", True
        print(f"{name}: {outcome}", file=sys.stderr)
    return int(refused)


if __name__ == "__main__":
    sys.exit(main())

"""The parameters of a `job.ini`, with a record of those that were used."""

import ast
import configparser
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from taishin.core.errors import InputError
from taishin.files.text import read_text

# These change the hazard, unless they are off, in ways that a study cannot follow.
_REFUSED = (
    "amplification_csv amplification_file discard_trts infer_occur_rates minimum_distance "
    "region reqv_file reqv_hdf5 shift_hypo site_labels source_id source_nodes "
    "floating_x_step floating_y_step sm_lt_path smlt_branch"
)
_LEFT = {
    "taishin integrates without a mesh, so a coarse one makes OpenQuake's result differ": (
        "rupture_mesh_spacing complex_fault_mesh_spacing area_source_discretization"
    ),
    "taishin makes none of these approximations": (
        "pointsource_distance ps_grid_spacing collapse_level minimum_intensity "
        "collapse_gsim_logic_tree"
    ),
    "the mean takes every path of the logic trees, with no sampling": (
        "number_of_logic_tree_samples sampling_method"
    ),
    "see hazard.disaggregation and hazard.detail in the study": (
        "poes_disagg iml_disagg coordinate_bin_width num_epsilon_bins epsilon_star disagg_outputs "
        "num_rlzs_disagg disagg_by_src max_sites_disagg mag_bin_width distance_bin_width"
    ),
    "taishin writes its own tables": (
        "hazard_maps uniform_hazard_spectra mean mean_hazard_curves individual_rlzs "
        "individual_curves std max export_dir exports postproc_func postproc_args"
    ),
    "these only steer the engine": (
        "random_seed concurrent_tasks minimum_engine_version split_sources split_by_gsim tile_spec"
    ),
}
_SCALES: dict[str, Any] = {
    "logscale": np.geomspace,
    "linscale": np.linspace,
    "sqrscale": lambda low, high, count: np.linspace(low**0.5, high**0.5, count) ** 2,
}


class Job:
    """Sections do not matter, as in the engine."""

    def __init__(self, path: Path) -> None:
        parser = configparser.ConfigParser(interpolation=None, strict=False)
        try:
            parser.read_string(read_text(path))
        except configparser.Error as error:
            cause = f"is not an OpenQuake job.ini: {error.message.splitlines()[0]}"
            raise InputError(cause, file=path) from error
        self.path = path
        self._given = {
            k: v.strip() for s in parser.sections() for k, v in parser[s].items() if v.strip()
        }
        self._unused = set(self._given)
        self.remarks: list[str] = []
        if refused := [key for key in _REFUSED.split() if self.flag(key)]:
            raise self.error(
                ", ".join(refused), "changes the hazard in a way that taishin cannot follow"
            )

    def __contains__(self, key: str) -> bool:
        return key in self._given

    def error(self, key: str, cause: str) -> InputError:
        """For one parameter."""
        return InputError(cause, file=self.path, key=key)

    def text(self, key: str, default: str | None = None) -> str:
        """As written. Without a default it must be there."""
        if key not in self and default is None:
            raise self.error(key, "is missing")
        self._unused.discard(key)
        return self._given.get(key, default or "")

    def flag(self, key: str) -> bool:
        """Whether it is given, and not as false or 0."""
        return self.text(key, "false").lower() not in ("false", "0", "0.", "0.0", "none")

    def file(self, key: str) -> Path:
        """Relative to the job."""
        return self.path.parent / self.text(key)

    def numbers(self, key: str, text: str | None = None) -> list[float]:
        """Separated by spaces or commas."""
        try:
            words = re.split(r"[\s,]+", (text or self.text(key)).strip("[], "))
            if np.isfinite(values := [float(word) for word in words]).all():
                return values
        except InputError:
            raise
        except ValueError:
            pass
        raise self.error(key, "must be numbers")

    def number(self, key: str) -> float:
        """One that must be there."""
        value, *more = self.numbers(key)
        if more:
            raise self.error(key, "must be one number")
        return value

    def value(self, key: str) -> Any:
        """Written as in Python. `logscale(a, b, n)` and its like become lists; nothing is run."""

        def scale(call: re.Match[str]) -> str:
            low, high, count = self.numbers(key, call[2])
            return str(
                [float(f"{x:.12g}") for x in _SCALES[call[1]](low, high, min(int(count), 10_000))]
            )

        text = self.text(key)
        try:
            return ast.literal_eval(re.sub(rf"({'|'.join(_SCALES)})\s*\(([^()]*)\)", scale, text))
        except (ValueError, SyntaxError, TypeError, RecursionError, MemoryError) as error:
            raise self.error(key, f"cannot be read: {text[:60]!r}") from error

    def not_carried(self) -> Iterator[str]:
        """A line for each remark and each group of unused parameters, with the reason."""
        yield from self.remarks
        unused = {key for key in self._unused if self._given[key] != "0" or "samples" not in key}
        for reason, keys in _LEFT.items():
            if own := [key for key in keys.split() if key in unused]:
                yield f"{', '.join(own)}: {reason}"
                unused -= {*own}
        if unused:
            yield f"{', '.join(sorted(unused))}: not known; check that the hazard needs none"

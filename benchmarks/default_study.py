"""The default study from nothing, compilation included, and what a committee then asks of it."""

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import yaml

from benchmarks.harness import Row, measure, report
from taishin.study.load import load_study

TAISHIN = [sys.executable, "-m", "taishin"]


def _shorter_catalogue(folder: Path) -> dict[str, Any]:
    """The bundled one without its last year, which moves the rate of every fitted zone."""
    (bundled,) = load_study().catalog.files
    head, *events = bundled.file.read_text().splitlines(keepends=True)
    file, end = folder / "events.csv", "2016-07-01"
    file.write_text("".join([head, *(line for line in events if line < end)]))
    return bundled.model_dump(mode="json") | {"file": str(file), "end": end}


def rows() -> Iterator[Row]:
    """Measure on two cores. Each change is made to the study before it."""
    with tempfile.TemporaryDirectory() as name:
        folder, keys = Path(name), dict[str, Any]()
        (study := folder / "study.yaml").touch()
        command = [*TAISHIN, "run", study, "--out", folder / "results", "--cores", "2"]
        env = {"NUMBA_CACHE_DIR": f"{folder}/compiled"}
        cold = measure(command, env)
        yield Row("Default study", cold.wall_s, "s", 120, True, f"{cold.cpu_s:.0f} CPU s")
        yield Row("Default study, peak memory", cold.peak_mb, "MB", 2000, True)
        idle_s = min(measure(command, env).wall_s for _ in range(3))
        yield Row("A run with nothing to do", idle_s, "s", 3, True)
        for work, target_s, change in (
            (
                "A target β that was not computed",
                10,
                {"calibration": {"target_betas": [2, 2.75, 3]}},
            ),
            ("Another of the computed targets", 10, {"report": {"target_beta": 3}}),
            ("A new catalogue", 30, {"catalog": {"files": [_shorter_catalogue(folder)]}}),
        ):
            study.write_text(yaml.safe_dump(keys := keys | change))
            used = measure(command, env)
            yield Row(work, used.wall_s, "s", target_s, True, f"{used.cpu_s:.0f} CPU s")
    help_s = min(measure([*TAISHIN, "--help"]).wall_s for _ in range(3))
    yield Row("taishin --help", help_s, "s", 0.3, True)


if __name__ == "__main__":
    sys.exit(report(rows()))

"""Whole commands, start-up included: `taishin run --until hazard` beside `oq run`, on `jobs/`."""

import re
import shutil
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd
import yaml

from benchmarks.harness import ROOT, Row, measure, peer_python, report, run_peer

# Each job's folder, the copies of each of its point sources, and the target without detail.
_JOBS = {
    "One area, 1,000 sites": ("area", 1, 5),
    "1,000 points, 100 sites": ("points", 1, 5),
    "200 faults, 100 sites": ("faults", 1, 2.5),
    "10,000 points, 100 sites": ("points", 10, 25),
}
_POINT = re.compile(r'(?s)(<pointSource id=")(.*?<gml:pos>)(\S+)(.*?</pointSource>)')
_LEAST_RATE = 1e-4


def _copy(name: str, copies: int, folder: Path) -> None:
    """Further copies of a point lie between it and the next to the east."""
    shutil.copytree(ROOT / "benchmarks" / "jobs" / name, folder)
    model = folder / "source_model.xml"

    def several(point: re.Match[str]) -> str:
        start, head, lon, rest = point.groups()
        return "".join(f"{start}{k}_{head}{float(lon) + k / 100:.2f}{rest}" for k in range(copies))

    model.write_text(_POINT.sub(several, model.read_text()))
    study = yaml.safe_load((folder / "study.yaml").read_text())
    study["hazard"]["detail"] = {"max_sites": 0}
    (folder / "bare.yaml").write_text(yaml.safe_dump(study))


def _ours(folder: Path, study: str) -> float:
    shutil.rmtree(out := folder / "out", ignore_errors=True)
    command = [sys.executable, "-m", "taishin", "run", folder / study, "--out", out]
    return measure([*command, "--until", "hazard"]).cpu_s


def _misses(folder: Path, home: str) -> np.ndarray:
    """Of our rates against the engine's, where either is above 1e-4."""
    theirs = run_peer("openquake", "openquake_stored.py", home=home)[0]
    curves = pd.read_parquet(folder / "out/hazard/curves.parquet")
    years = float(re.findall(r"investigation_time = (\S+)", (folder / "job.ini").read_text())[0])
    engine = -np.log1p(-theirs["chances"].astype(float)) / years
    sites = pd.read_csv(folder / "sites.csv")
    gaps = np.hypot(*(theirs[axis][:, None] - sites[axis].to_numpy() for axis in ("lon", "lat")))
    ours = curves["annual_rate"].fillna(0).to_numpy().reshape(engine.shape)[gaps.argmin(axis=1)]
    counted = np.isfinite(engine) & (np.maximum(ours, engine) > _LEAST_RATE)
    return np.abs(ours[counted] / engine[counted].clip(1e-30) - 1)


def rows() -> Iterator[Row]:
    """CPU time of all processes: the better of two runs, so that compilation does not count."""
    oq = peer_python("openquake").with_name("oq")
    with tempfile.TemporaryDirectory() as home:
        # One process is the engine's cheapest way, since each worker imports it again.
        env = {"HOME": home, "CI": "1", "OQ_DISTRIBUTE": "no", "PYTHONPATH": ""}
        Path(home, "oqdata").mkdir()
        measure([oq, "engine", "--upgrade-db", "--yes"], env)
        for place, (work, (name, copies, target)) in enumerate(_JOBS.items()):
            _copy(name, copies, folder := Path(home, str(place)))
            # Seven minutes of the engine's need no second try.
            tries = range(2 if copies == 1 else 1)
            engine_s = min(measure([oq, "run", folder / "job.ini"], env).cpu_s for _ in tries)
            whole_s = min(_ours(folder, "study.yaml") for _ in range(2))
            bare_s = min(_ours(folder, "bare.yaml") for _ in range(2))
            detail = f"{engine_s:.1f} against {bare_s:.1f} CPU s"
            yield Row(
                f"{work}, the engine's time over ours",
                engine_s / bare_s,
                "×",
                target,
                detail=detail,
            )
            yield Row(
                "  With fractiles and disaggregation",
                whole_s / bare_s,
                "× ours",
                2,
                True,
                f"{whole_s:.1f} CPU s",
            )
            misses = 100 * _misses(folder, home)
            detail = f"95 % are within {np.quantile(misses, 0.95):.1f} %"
            yield Row("  Median difference of the rates", np.median(misses), "%", 5, True, detail)


if __name__ == "__main__":
    sys.exit(report(rows()))

"""From the catalogue to the piers' site factors, at 1,000 and 10,000 sites with their own Vs30.

One of the three sections is run, and the other kinds of structure are left out.
"""

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import pandas as pd
import yaml

from benchmarks.harness import Row, Usage, job_cpu_s, measure, report
from taishin.core.seeds import generator
from taishin.study.pier_sections import PAPER_PIERS

SIZES = (1000, 10_000)


def run(folder: Path, count: int) -> tuple[Usage, float]:
    """What the run used, and the CPU time of the piers' jobs that depend on the sites."""
    random = generator(0, "benchmark sites")
    bounds = {"lon": (135.0, 140.5), "lat": (34.7, 36.5), "vs30_mps": (200, 800)}
    sites = pd.DataFrame({name: random.uniform(*ends, count) for name, ends in bounds.items()})
    sites.to_csv(folder / "sites.csv", index_label="site")
    study = {
        "sites": "sites.csv",
        "piers": {"sections": {"rectangular": PAPER_PIERS["rectangular"].model_dump(mode="json")}},
        **{kind: {"enabled": False} for kind in ("bridges", "isolated", "fatigue", "house")},
    }
    (folder / "study.yaml").write_text(yaml.safe_dump(study), encoding="utf-8")
    out = folder / f"results_{count}"
    command = [sys.executable, "-m", "taishin", "run", folder / "study.yaml", "--out", out]
    usage = measure([*command, "--until", "calibration", "--cores", "2"])
    factors = pd.read_parquet(out / "calibration/site_factors.parquet").dropna(subset="gamma")
    worst = (factors["achieved_beta"] - factors["target_beta"]).abs().max()
    if factors["site"].nunique() != count or worst > 0.05:
        raise RuntimeError(f"sites are missing, or a factor misses its β by {worst:.3f}")
    logs = [*out.glob("logs/pier_site*.log"), out / "logs/pier_committee.log"]
    return usage, sum(map(job_cpu_s, logs))


def rows() -> Iterator[Row]:
    """Ten times the sites may take ten times as long, with a tenth more for noise."""
    with tempfile.TemporaryDirectory() as folder:
        (small, small_s), (large, large_s) = (run(Path(folder), count) for count in SIZES)
    detail = f"{small.cpu_s:.0f} and {large.cpu_s:.0f} CPU s; {large.wall_s:.0f} s on two cores"
    yield Row(
        "10 × the sites, whole chain", large.cpu_s / small.cpu_s, "× the time", 11, True, detail
    )
    detail = f"{small_s:.0f} and {large_s:.0f} CPU s"
    yield Row("10 × the sites, piers alone", large_s / small_s, "× the time", 11, True, detail)
    yield Row("10,000 sites through to site factors", large.peak_mb, "MB", 4000, at_most=True)


if __name__ == "__main__":
    sys.exit(report(rows()))

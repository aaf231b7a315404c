"""What the benchmarks share: peers' environments, measuring a process, and the printed rows.

A peer's environment `NAME` is built from `peers/NAME.txt` and then, without dependencies, from
`peers/NAME.no-deps.txt` if that exists. A peer's script is given two paths: it reads its work from
the first `.npz` file, and saves its answers and its own timing to the second.
"""

import contextlib
import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import psutil

ROOT = Path(__file__).resolve().parents[1]
PEERS = ROOT / "benchmarks" / "peers"


@dataclass(frozen=True)
class Usage:
    """What a process and its children used."""

    wall_s: float
    cpu_s: float
    peak_mb: float


@dataclass(frozen=True)
class Row:
    """A measured figure and its target, which is a floor unless `at_most`; None for no target."""

    work: str
    value: float
    unit: str
    target: float | None = None
    at_most: bool = False
    detail: str = ""

    @property
    def met(self) -> bool:
        """Whether the target holds."""
        if self.target is None:
            return True
        return self.value <= self.target if self.at_most else self.value >= self.target


def report(rows: Iterable[Row]) -> int:
    """Print each row as it comes, and return the exit code: 1 if a target was missed."""
    missed = False
    for row in rows:
        line = f"{row.work}: {row.value:,.4g} {row.unit}".rstrip()
        if row.target is not None:
            line += f" (target {'≤' if row.at_most else '≥'} {row.target:g}: "
            line += "met)" if row.met else "MISSED)"
        print(line + (f"; {row.detail}" if row.detail else ""), flush=True)
        missed |= not row.met
    return int(missed)


def best_cpu_s(work: Callable[[], object], repeats: int = 3) -> float:
    """The least CPU time of several calls, so that compilation and cold caches do not count."""
    times = []
    for _ in range(repeats):
        start = time.process_time()
        work()
        times.append(time.process_time() - start)
    return min(times)


def measure(command: Sequence[str | Path], env: Mapping[str, str] | None = None) -> Usage:
    """Run a command. Its peak memory is the most that all of its processes held at once."""
    with tempfile.TemporaryFile() as output:
        start, before, peak = time.perf_counter(), os.times(), 0
        process = psutil.Popen(
            command, env={**os.environ, **(env or {})}, cwd=ROOT, stdout=output, stderr=output
        )
        while process.poll() is None:
            with contextlib.suppress(psutil.Error):
                family = [process, *process.children(recursive=True)]
                peak = max(peak, sum(member.memory_info().rss for member in family))
            with contextlib.suppress(psutil.TimeoutExpired):
                process.wait(0.2)
        wall_s, after = time.perf_counter() - start, os.times()
        if process.returncode:
            output.seek(0)
            raise RuntimeError(f"{command} failed:\n{output.read().decode()[-4000:]}")
    cpu_s = sum(after[2:4]) - sum(before[2:4])
    return Usage(wall_s, cpu_s, peak / 1e6)


def job_cpu_s(log: Path) -> float:
    """The CPU time that a job of the workflow states at the end of its log."""
    return float(log.read_text().rpartition(" took ")[2].split()[0])


def peer_python(name: str) -> Path:
    """The interpreter of a peer's environment, built on first use under `$TAISHIN_PEERS`."""
    home = Path(os.environ.get("TAISHIN_PEERS", ROOT / ".venv-peers")) / name
    python, stamp = home / "bin" / "python", home / "installed.txt"
    steps = [(PEERS / f"{name}.txt", []), (PEERS / f"{name}.no-deps.txt", ["--no-deps"])]
    steps = [(file, flags) for file, flags in steps if file.is_file()]
    wanted = "".join(file.read_text() for file, _ in steps)
    if not stamp.is_file() or stamp.read_text() != wanted:
        print(f"installing the peer environment {name}", file=sys.stderr)
        subprocess.run([sys.executable, "-m", "venv", home], check=True)
        for file, flags in steps:
            subprocess.run([python, "-m", "pip", "install", "-q", *flags, "-r", file], check=True)
        stamp.write_text(wanted)
    return python


def run_peer(name: str, script: str, **work: Any) -> tuple[dict[str, Any], Usage]:
    """Run `peers/<script>` on one core in the environment `name`, and return what it saved."""
    python = peer_python(name)
    # OpenSeesPy finds its BLAS only on the library path; CI stops OpenQuake's version check.
    libraries = map(str, python.parents[1].glob("lib/*/site-packages/openseespy*/lib"))
    env = {"CI": "1", "LD_LIBRARY_PATH": os.pathsep.join(libraries), "PYTHONPATH": ""}
    env |= {f"{library}_NUM_THREADS": "1" for library in ("OMP", "OPENBLAS", "NUMBA")}
    with tempfile.TemporaryDirectory() as folder:
        given, answered = Path(folder, "work.npz"), Path(folder, "answers.npz")
        np.savez(given, **work)
        usage = measure([python, "-P", PEERS / script, given, answered], env)
        with np.load(answered) as answers:
            return dict(answers), usage

"""Starting Snakemake on a study, and telling the user how it goes."""

import json
import os
import re
import subprocess
import sys
import time
from collections.abc import Iterable, Sequence
from pathlib import Path

from taishin.core.bundle import ROOT
from taishin.pipeline.folder import RESULTS_LIST, STAGES
from taishin.pipeline.lock import INHERITED, folder_lock
from taishin.pipeline.messages import ERROR, KILLED, NO_MEMORY, OUT_OF_MEMORY, print_error
from taishin.pipeline.seal import seals_behind

# Set for Snakemake when the user has passed it no arguments.
PLAIN_RUN = "TAISHIN_PLAIN_RUN"
_SNAKEMAKE = "import taishin.core.lazy_collector, snakemake.cli; snakemake.cli.main()"
_SERVER_FIRST = "import taishin.pipeline.worker as worker; worker.start_server(); "


def run_study(
    study: str | Path | None,
    out: str | Path,
    *,
    until: str | None = None,
    cores: int | None = None,
    snakemake_args: Sequence[str] = (),
) -> int:
    """Bring the results in `out` up to date, and return an exit code: 0, or 1 on failure.

    Progress and warnings go to standard error. With `snakemake_args`, Snakemake's own output is
    shown whole.
    """
    out = Path(out).resolve()
    script = _SERVER_FIRST * _likely_work(study, out) + _SNAKEMAKE
    command = [sys.executable, "-P", "-c", script, until or "all"]
    command += ["--config", f"out={out.as_uri()}"]
    command += [f"study={Path(study).resolve().as_uri()}"] if study else []
    command += ["--snakefile", str(ROOT / "Snakefile"), "--directory", str(out)]
    command += ["--cores", str(cores or "all"), *snakemake_args]
    env = {**os.environ, INHERITED: str(out), "PYTHONUTF8": "1"}
    with folder_lock(out) as lock:
        (out / RESULTS_LIST).unlink(missing_ok=True)
        with subprocess.Popen(
            command,
            env=env if snakemake_args else env | {PLAIN_RUN: "1"},
            pass_fds=lock,
            stdout=None if snakemake_args else subprocess.PIPE,
            stderr=None if snakemake_args else subprocess.STDOUT,
            encoding="utf-8",
            errors="replace",
        ) as snakemake:
            unexplained = _show_progress(snakemake.stdout) if snakemake.stdout else []
        if snakemake.returncode:
            _explain(snakemake.returncode, unexplained)
            return 1
        if (out / RESULTS_LIST).exists():
            _show_warnings(out, until)
    return 0


def _likely_work(study: str | Path | None, out: Path) -> bool:
    """Whether the study is newer than the last run. This decides only when libraries are loaded."""
    try:
        last_s = (out / RESULTS_LIST).stat().st_mtime
        return study is not None and Path(study).stat().st_mtime > last_s
    except OSError:
        return True


def _explain(code: int, lines: list[str]) -> None:
    """A process that the system kills for its memory has no chance to say so itself."""
    text = "".join(lines)
    if code == -9:
        print_error(KILLED)
    elif NO_MEMORY.search(text):
        print_error(OUT_OF_MEMORY)
    else:
        sys.stderr.write(text)


def _show_progress(lines: Iterable[str]) -> list[str]:
    """Print a line for each finished job, and our own messages.

    Returns what else Snakemake said, unless one of those messages has explained a failure.
    """
    start, rule, errors, rest = time.monotonic(), "", set(), []
    for line in lines:
        if finished := re.match(r"Finished jobid: \d+ \(Rule: (\w+)\)", line):
            rule = finished[1]
        elif steps := re.match(r"(\d+) of (\d+) steps", line):
            done = "done" if rule in (*STAGES, "all") else rule.replace("_", " ")
            _say(f"[{steps[1]:>2}/{steps[2]}] {time.monotonic() - start:4.0f} s  {done}")
        elif line.startswith("Nothing to be done"):
            _say("Nothing to be done: the results are up to date.")
        elif line.startswith("warning: "):
            _say(line.rstrip())
        elif line.startswith(ERROR):
            if line not in errors:  # Every batch meets the same fault.
                _say(line.rstrip())
            errors.add(line)
        else:
            rest.append(line)
    return [] if errors else rest


def _show_warnings(out: Path, until: str | None) -> None:
    results = json.loads((out / RESULTS_LIST).read_bytes())
    wanted = results[until] if until else [name for names in results.values() for name in names]
    seals = seals_behind(out, wanted)
    warnings = [
        warning
        for names in results.values()
        for name in names
        if (seal := seals.get(name))
        for warning in seal.warnings
    ]
    for warning in distinct(warnings):
        _say(f"warning: {warning}")


def distinct(warnings: Iterable[str]) -> list[str]:
    """Leave out each `sites: text` whose sites an earlier line with that text has named."""
    named: dict[str, set[str]] = {}
    kept = []
    for warning in warnings:
        head, _, text = warning.partition(": ")
        sites, known = set(head.split(", ")) if text else {head}, named.setdefault(text, set())
        if not sites <= known:
            kept.append(warning)
            known |= sites
    return kept


def _say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)

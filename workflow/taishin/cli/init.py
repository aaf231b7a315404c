"""`taishin init`."""

import argparse
import shlex
import subprocess
import sys
from collections.abc import Mapping
from pathlib import Path

from taishin.core.bundle import CONFIG
from taishin.core.errors import InputError
from taishin.files.atomic import write_bytes

_COPIED = {"sites": "sites.csv", "sources": "sources.geojson"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the arguments."""
    parser.add_argument("folder", type=Path, metavar="DIR", help="made if it does not exist")
    parser.add_argument(
        "--from", dest="job", type=Path, metavar="JOB.ini", help="take over an OpenQuake job"
    )
    parser.add_argument(
        "--openquake",
        metavar="PYTHON",
        help="the Python of your OpenQuake, to export the job's ground-motion models at once",
    )


def run(args: argparse.Namespace) -> int:
    """Write `study.yaml` with its sites and sources: the default ones, or those of a job."""
    if args.job:
        return _from_job(args.folder, args.job, args.openquake)
    if args.openquake:
        raise InputError("goes with --from", key="--openquake")
    from taishin.study.template import starter_text

    files = {name: (CONFIG / name).read_bytes() for name in _COPIED.values()}
    _write(args.folder, files | {"study.yaml": starter_text(_COPIED).encode()})
    _say(f"Wrote {', '.join(files)}, study.yaml in {args.folder}. Edit them, then:")
    _say_run(args.folder)
    return 0


def _from_job(folder: Path, job: Path, python: str | None) -> int:
    from taishin.openquake.study import LIST, SCRIPT, convert_job

    converted = convert_job(job)
    _write(folder, converted.files)
    _say(f"Wrote study.yaml, sites.csv and sources/ in {folder}. Not carried over:")
    _say("\n".join(f"  - {remark}" for remark in converted.not_carried or ["nothing"]))
    if LIST in converted.files:
        export = [python or "python", str(folder / SCRIPT), "--list", str(folder / LIST)]
        if not python:
            _say("Some ground-motion models must be tables. With OpenQuake's Python, run:")
            _say(f"    {shlex.join(export)}")
        elif _fails(export):
            raise InputError(
                "cannot run until its refused models are replaced", file=folder / "study.yaml"
            )
    _say("Then:")
    _say_run(folder, "--until", "hazard")
    return 0


def _fails(command: list[str]) -> bool:
    try:
        return bool(subprocess.run(command, check=False).returncode)
    except OSError as error:
        raise InputError(f"cannot run {command[0]}: {error.strerror}", key="--openquake") from error


def _write(folder: Path, files: Mapping[str, bytes]) -> None:
    for name in reversed(list(files)):
        if (folder / name).exists():
            raise InputError("exists already; nothing was written", file=folder / name)
    for name, content in files.items():
        write_bytes(folder / name, content)


def _say_run(folder: Path, *more: str) -> None:
    command = ["taishin", "run", folder / "study.yaml", "--out", folder / "results", *more]
    _say(f"    {shlex.join(map(str, command))}")


def _say(text: str) -> None:
    print(text, file=sys.stderr)

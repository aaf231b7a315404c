"""`taishin run`."""

import argparse
import time
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

from taishin.core.bundle import ROOT
from taishin.core.errors import InputError
from taishin.pipeline.folder import STAGES
from taishin.pipeline.launch import run_study
from taishin.pipeline.lock import require_posix


def add_study_arguments(parser: argparse.ArgumentParser) -> None:
    """The arguments of every command that runs a study."""
    parser.add_argument(
        "study", nargs="?", type=Path, metavar="STUDY.yaml", help="default: the bundled study"
    )
    parser.add_argument(
        "--out", type=Path, default=Path("results"), metavar="DIR", help="default: results"
    )
    parser.add_argument("--cores", type=_core_count, metavar="N", help="default: all")
    parser.epilog = "Arguments after -- go to Snakemake."
    parser.set_defaults(snakemake_args=[])


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the arguments."""
    add_study_arguments(parser)
    parser.add_argument("--until", choices=STAGES, metavar="STAGE", help=", ".join(STAGES))
    parser.add_argument("--slurm", action="store_true", help="send the jobs to Slurm")


def run(args: argparse.Namespace) -> int:
    """Run the study, then print the headline table and where the results are."""
    require_posix()
    import_module("taishin.core.lazy_collector")
    if not args.out.exists():
        from taishin.study.load import load_study

        load_study(args.study)  # A faulty study is refused before the folder is made.
    started = time.time()
    profile = _slurm_profile() if args.slurm else []
    code = run_study(
        args.study,
        args.out,
        until=args.until,
        cores=args.cores,
        snakemake_args=[*profile, *args.snakemake_args],
    )
    if code:
        return code
    summary = args.out / "report" / "summary.txt"
    # Snakemake's own arguments can stop a run early, and then a report in the folder is an old one.
    if args.snakemake_args and not (summary.exists() and summary.stat().st_mtime > started):
        return 0
    if args.until in (None, "report"):
        print(summary.read_text(encoding="utf-8"))
        print(f"Summary: {summary.with_suffix('.html')}")
        print(f"Report: {summary.with_name('index.html')}")
    else:
        print(f"Tables: {args.out / args.until}")
    return 0


def _slurm_profile() -> list[str]:
    if find_spec("snakemake_executor_plugin_slurm") is None:
        raise InputError("--slurm needs the package snakemake-executor-plugin-slurm; install it")
    return ["--profile", str(ROOT / "profiles" / "slurm")]


def _core_count(text: str) -> int | None:
    if text == "all":
        return None
    if not text.isdecimal() or int(text) < 1:
        raise argparse.ArgumentTypeError(f"{text!r} is neither a positive whole number nor 'all'")
    return int(text)

"""`taishin update`."""

import argparse
import re
import sys
from datetime import date

from taishin.cli.run import add_study_arguments
from taishin.core.errors import InputError
from taishin.pipeline.launch import run_study
from taishin.pipeline.lock import folder_lock, require_posix

NEEDS_A_LOOK = 3


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the arguments."""
    add_study_arguments(parser)
    parser.epilog = (
        f"{parser.epilog} The exit code is {NEEDS_A_LOOK} if someone should look: results moved "
        "beyond catalog.change_threshold, an earthquake may be a renewal source's own, or the "
        "service has fallen silent. It is 1 or 2 if the update failed, and otherwise 0."
    )


def run(args: argparse.Namespace) -> int:
    """Refresh the catalogue, rerun the study and print what moved."""
    require_posix()
    from taishin.study.load import load_study
    from taishin.update.history import settle
    from taishin.update.refresh import refresh
    from taishin.update.selection import dated
    from taishin.update.verdict import verdict

    study = load_study(args.study)
    if study.catalog.snapshot not in (None, "latest"):
        cause = "names a snapshot, which never changes; use taishin run, or set it to latest"
        raise InputError(cause, file=args.study, key="catalog.snapshot")
    if any(re.fullmatch(r"--dry.*|-[pqrFk]*n[pqrFk]*", word) for word in args.snakemake_args):
        raise InputError("an update cannot be a dry run, since it stores a snapshot first")

    def run_until(stage: str | None) -> int:
        return run_study(
            args.study, args.out, until=stage, cores=args.cores, snakemake_args=args.snakemake_args
        )

    def start_date() -> date | None:
        return dated(study, args.out, args.study).seismicity.start_date

    with folder_lock(args.out):
        outcome = refresh(study.catalog, args.out, run_until, _say, start_date)
        if outcome.state == "failed":
            _say("error: the study did not finish; the next update will report the whole change")
            return 1
        found = verdict(args.out, outcome, study.catalog)
        print(found.text)
        print(f"Report: {args.out / 'report' / 'index.html'}", flush=True)
        # Last of all: a change is better reported twice than never.
        settle(args.out, outcome.snapshot)
    return NEEDS_A_LOOK if found.needs_a_look else 0


def _say(message: str) -> None:
    """Progress goes to standard error, but a caveat belongs with what a scheduler mails."""
    print(message, file=sys.stdout if message.startswith("warning: ") else sys.stderr, flush=True)

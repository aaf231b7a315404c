"""`taishin adopt`."""

import argparse
from pathlib import Path

from taishin.core.errors import InputError
from taishin.pipeline.lock import folder_lock, require_posix


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Declare the arguments."""
    parser.add_argument(
        "--out", type=Path, default=Path("results"), metavar="DIR", help="default: results"
    )
    parser.epilog = "Nothing is fetched or computed. Earlier adopted results are replaced."


def run(args: argparse.Namespace) -> int:
    """Keep the folder's results as those from which every update measures the drift."""
    require_posix()
    from taishin.update.history import adopt, finished_tables

    refusal = InputError("holds no finished results; run the whole study first", file=args.out)
    if not args.out.is_dir():
        raise refusal
    with folder_lock(args.out):
        if not finished_tables(args.out):
            raise refusal
        snapshot = adopt(args.out).snapshot
    print(f"Adopted the results in {args.out}" + f", of snapshot {snapshot}" * bool(snapshot) + ".")
    print("Each update will now also measure the drift from them.")
    return 0

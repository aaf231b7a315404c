"""The `taishin` command. A command's module is imported only when it runs, to keep help quick."""

import argparse
import io
import os
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from importlib import import_module
from pathlib import Path

from taishin import __version__
from taishin.pipeline.messages import report_failure

# Each has a module here with `add_arguments(parser)` and `run(args) -> exit code`.
COMMANDS = {
    "run": "run a study",
    "init": "write a commented study to edit",
    "update": "refresh the catalogue, rerun what changed and say what moved",
    "adopt": "keep the present results as those from which updates measure the drift",
    "catalog": "print the events of catalogue files as CSV",
    "spectrum": "print a record's elastic and constant-ductility spectra as CSV",
    "verify": "recompute the checks against papers and other programs",
}


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command line and return its exit code."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        # Data is UTF-8 in any locale, and a terminal that lacks γ still gets the rest.
        sys.stdout.reconfigure(
            encoding=None if sys.stdout.isatty() else "utf-8", errors="backslashreplace"
        )
    words = list(sys.argv[1:] if argv is None else argv)
    parser = argparse.ArgumentParser(
        prog="taishin",
        description="From an earthquake catalogue to the safety factors of a seismic design code.",
    )
    parser.add_argument("--version", action="version", version=f"taishin {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    passed_on: list[str] = []
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary)
        if words[:1] == [name]:
            import_module(f"taishin.cli.{name}").add_arguments(command)
            if command.get_default("snakemake_args") is not None and "--" in words:
                split = words.index("--")
                words, passed_on = words[:split], words[split + 1 :]
                command.set_defaults(snakemake_args=passed_on)
    args = parser.parse_args(words)
    try:
        with _writable_cache():
            code: int = import_module(f"taishin.cli.{args.command}").run(args)
        sys.stdout.flush()
    except BrokenPipeError:
        # The reader, such as `head`, has what it wants. Keep the final flush from failing too.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 0
    except Exception as error:
        return report_failure(error)
    except KeyboardInterrupt:
        print("interrupted", file=sys.stderr)
        return 130
    return code


@contextmanager
def _writable_cache() -> Iterator[None]:
    """Snakemake and Numba fail without a cache folder, and a container's home may be read-only."""
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")  # noqa: PTH111
    with ExitStack() as stack:
        try:
            Path(home).mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=home).close()
        except OSError:
            spare = stack.enter_context(tempfile.TemporaryDirectory(prefix="taishin-cache-"))
            os.environ["XDG_CACHE_HOME"] = spare
        yield

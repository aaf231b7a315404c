"""How a process under Snakemake tells the user that it has failed."""

import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager

from taishin.core.errors import InputError

ERROR = "error: "
BAD_INPUT = 2
_LESS_MEMORY = "try --cores 1, smaller batches.sites or batches.records, or more memory"
OUT_OF_MEMORY = f"out of memory; {_LESS_MEMORY}"
KILLED = f"a process was killed, most likely for lack of memory; {_LESS_MEMORY}"
# How Python, the loader, C++ and OpenBLAS each say it.
NO_MEMORY = re.compile(
    r"MemoryError|[Cc]annot allocate memory|failed to map segment|can't start new thread"
    r"|bad_alloc|Memory allocation (still )?failed"
)


def print_error(error: object) -> None:
    """Print an error with every line marked, so that it can be picked out of Snakemake's output."""
    print("\n".join(ERROR + line for line in str(error).splitlines()), file=sys.stderr, flush=True)


def report_failure(error: Exception) -> int:
    """Print the cause of bad input, or of a lack of disk or memory, and return the exit code.

    Anything else is a bug, and is raised again for its traceback.
    """
    if _lacks_memory(error):
        print_error(OUT_OF_MEMORY)
    elif isinstance(error, InputError | OSError):
        print_error(error)
        return BAD_INPUT if isinstance(error, InputError) else 1
    else:
        raise error
    return 1


@contextmanager
def refusing_bad_input() -> Iterator[None]:
    """End the process with the cause and no traceback, unless the failure is a bug."""
    try:
        yield
    except Exception as error:
        raise SystemExit(report_failure(error)) from None


def _lacks_memory(error: BaseException | None) -> bool:
    """Causes count too, since a reader takes any failure of its library for a damaged file."""
    if error is None:
        return False
    told = isinstance(error, ImportError | RuntimeError | OSError) and NO_MEMORY.search(str(error))
    earlier = error.__cause__ or error.__context__
    return isinstance(error, MemoryError) or bool(told) or _lacks_memory(earlier)

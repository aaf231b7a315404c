"""Each job is a process forked from one server, which has imported the libraries for them all."""

import atexit
import multiprocessing
import os
import tempfile
from contextlib import suppress
from functools import cache
from importlib import import_module
from multiprocessing import forkserver, util
from multiprocessing.connection import wait
from threading import Lock
from typing import Any

from taishin.pipeline.messages import KILLED, print_error, refusing_bad_input

_START = "taishin.stages.start"
_POLLING = Lock()
# A socket's path has about 100 bytes, of which Python's own names take 32.
_LONGEST_TMPDIR = 68
# The exit codes of a job that the system has ended for its memory, and of one whose server it has.
_KILLED_CODES = (-9, 255)


class JobError(Exception):
    """A job has ended badly, and has said why."""

    def __init__(self, code: int) -> None:
        super().__init__(f"the job ended with the code {code}")
        self.code = code


@cache
def start_server() -> None:
    """Returns at once, so the server's imports overlap Snakemake's planning."""
    # Threaded BLAS sums in an order that depends on the core count.
    os.environ |= {f"{library}_NUM_THREADS": "1" for library in ("OMP", "OPENBLAS", "MKL")}
    # No file in the output folder may pass for a module.
    os.environ["PYTHONSAFEPATH"] = "1"
    _place_socket()
    forkserver.set_forkserver_preload(["taishin.core.lazy_collector", _START])
    forkserver.ensure_running()
    # Only a child that is waited for counts in the command's CPU time.
    with suppress(AttributeError):
        atexit.register(forkserver._forkserver._stop)  # type: ignore[attr-defined]


def _place_socket() -> None:
    """The server's socket lies in the temporary folder, unless its path would be too long there."""
    usual = tempfile.gettempdir()
    if len(os.fsencode(usual)) > _LONGEST_TMPDIR:
        tempfile.tempdir = "/tmp"
        util.get_temp_dir()
        tempfile.tempdir = usual


def in_worker(function: str, *arguments: Any) -> None:
    """Call a function, given by its full name, in a process of its own."""
    start_server()
    process = multiprocessing.get_context("forkserver").Process(
        target=_call, args=(function, arguments)
    )
    # Starting a process polls all the others, and an exit code that two threads read is lost.
    with _POLLING:
        process.start()
    wait([process.sentinel])
    with _POLLING:
        process.join()
    if process.exitcode in _KILLED_CODES:
        print_error(KILLED)
    if process.exitcode:
        raise JobError(process.exitcode)


def run_job(params: Any, inputs: Any, outputs: Any, log: Any, threads: int) -> None:
    """The `run` of every rule."""
    files = ([str(file) for file in names] for names in (inputs, outputs))
    in_worker(f"{_START}.run", params.job, *files, str(log), threads)


def _call(function: str, arguments: tuple[Any, ...]) -> None:
    module, _, name = function.rpartition(".")
    with refusing_bad_input():
        getattr(import_module(module), name)(*arguments)

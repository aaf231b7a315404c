"""How a job starts. The jobs' server imports this once, and so what most of them need."""

import gc
import json
import logging
import resource
from collections.abc import Sequence
from importlib import import_module
from pathlib import Path

import numpy as np

from taishin.hazard.ground import shifted
from taishin.pipeline.folder import STATE
from taishin.pipeline.job import Job
from taishin.pipeline.lock import job_lock
from taishin.study.keys import restricted
from taishin.study.schema import Study

import_module("taishin.inputs.hazard")
# The first use of any compiled kernel sets Numba up, which takes a third of a second.
shifted(np.ones((1, 6)), np.arange(6.0), np.zeros(1), np.exp([2.0]))
# A job then collects as usual, but never searches what was imported.
gc.freeze()
gc.set_threshold(700, 10, 10)


def run(
    name: str, inputs: Sequence[str], outputs: Sequence[str], log_file: str, threads: int
) -> None:
    """Run one job in the output folder. Its log ends with the CPU time and memory that it took."""
    with job_lock(Path()):
        logging.basicConfig(filename=log_file, filemode="w", format="%(asctime)s %(message)s")
        logging.captureWarnings(True)
        log = logging.getLogger("taishin")
        log.setLevel(logging.INFO)
        log.info("started %s on %d threads", name, threads)
        try:
            order = json.loads(Path(STATE, "jobs", f"{name}.json").read_bytes())
            job = Job(
                study=restricted(Study.model_validate(order["study"]), order["keys"]),
                inputs=[Path(file) for file in inputs],
                outputs=[Path(file) for file in outputs],
                threads=threads,
                files=[Path(file) for file in order["files"]],
                arguments=order["arguments"],
                digests=order["digests"],
                name=name,
                keys=order["keys"],
            )
            import_module(f"taishin.stages.{order['entry']}").run(job)
        except Exception:
            log.exception("failed")
            raise
        log.info("wrote %s", ", ".join(outputs))
        own, others = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
        log.info("took %.2f CPU s and %.0f MB", sum(own[:2] + others[:2]), own.ru_maxrss / 1024)

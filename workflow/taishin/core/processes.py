"""Parallel work that holds the interpreter lock, and so gains nothing from threads."""

import multiprocessing
import os
from collections.abc import Callable, Sequence
from multiprocessing.connection import Connection
from typing import Any, TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")


def process_map(work: Callable[[Item], Result], items: Sequence[Item], cores: int) -> list[Result]:
    """`work` on each item, in order, shared among forked copies of this process.

    A pool would wait for ever if a worker or its parent were killed, and keep the job's lock.
    """
    cores = min(cores, len(items))
    if cores <= 1 or not hasattr(os, "fork"):
        return [work(item) for item in items]
    context = multiprocessing.get_context("fork")

    def serve(share: int, unused: Connection, pipe: Connection) -> None:
        unused.close()
        try:
            pipe.send([work(item) for item in items[share::cores]])
        except Exception as error:
            pipe.send(error)

    workers = []
    for share in range(1, cores):
        ours, theirs = context.Pipe(duplex=False)
        worker = context.Process(target=serve, args=(share, ours, theirs), daemon=True)
        worker.start()
        theirs.close()
        workers.append((worker, ours))
    results: list[Any] = [None] * len(items)
    results[::cores] = [work(item) for item in items[::cores]]
    for share, (worker, pipe) in enumerate(workers, 1):
        try:
            answer = pipe.recv()
        except EOFError:
            worker.join()
            if worker.exitcode == -9:  # As the system ends a process when memory runs out.
                raise MemoryError from None
            raise
        worker.join()
        if isinstance(answer, Exception):
            raise answer
        results[share::cores] = answer
    return results

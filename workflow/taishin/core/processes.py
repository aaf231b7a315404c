"""Parallel work that holds the interpreter lock, and so gains nothing from threads."""

import multiprocessing
import os
from collections.abc import Callable, Sequence
from multiprocessing.connection import Connection
from typing import TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")

# Each is one byte, so that all fit in a pipe and none can be split.
_TICKETS = 256


def process_map(work: Callable[[Item], Result], items: Sequence[Item], cores: int) -> list[Result]:
    """`work` on each item, in order, shared among forked copies of this process.

    Whichever process is free takes the next item, so the longest should come first. A pool would
    wait for ever if a worker or its parent were killed, and keep the job's lock.
    """
    cores = min(cores, len(items), _TICKETS)
    if cores <= 1 or not hasattr(os, "fork"):
        return [work(item) for item in items]
    context = multiprocessing.get_context("fork")
    tickets, issue = os.pipe()
    os.write(issue, bytes(range(cores, min(len(items), _TICKETS))))
    os.close(issue)

    def take(first: int) -> dict[int, Result]:
        done, ticket = dict[int, Result](), bytes([first])
        while ticket:
            done |= {at: work(items[at]) for at in range(ticket[0], len(items), _TICKETS)}
            ticket = os.read(tickets, 1)
        return done

    def serve(first: int, unused: Connection, pipe: Connection) -> None:
        unused.close()
        try:
            pipe.send(take(first))
        except Exception as error:
            pipe.send(error)

    workers = []
    try:
        for first in range(1, cores):
            ours, theirs = context.Pipe(duplex=False)
            worker = context.Process(target=serve, args=(first, ours, theirs), daemon=True)
            worker.start()
            theirs.close()
            workers.append((worker, ours))
        results = take(0)
    finally:
        # After an error, this leaves the workers nothing more to start.
        os.read(tickets, _TICKETS)
        os.close(tickets)
    for worker, pipe in workers:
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
        results |= answer
    return [results[at] for at in range(len(items))]

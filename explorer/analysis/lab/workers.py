"""Errands run on every core, in processes that can be stopped at any moment."""

import multiprocessing
import os
import signal
from collections.abc import Callable, Generator, Iterable
from contextlib import suppress
from multiprocessing.connection import Connection, wait
from typing import Any, TypeVar

from explorer.model.errors import InputError
from explorer.progress import Progress

T = TypeVar("T")

_WINDOWS_LIMIT = 60
"""Windows cannot wait on more pipes at once."""


def cores() -> int:
    allowed = getattr(os, "sched_getaffinity", None)
    return len(allowed(0)) if allowed else min(os.cpu_count() or 1, _WINDOWS_LIMIT)


def in_workers(
    errands: Iterable[Callable[[Progress], T]], report: Callable[[float], None]
) -> Generator[tuple[int, T], None, None]:
    """Yield each errand's number and answer as it ends. Errands and answers must pickle.

    An errand is taken only when a worker is free. `report` is told several times a second how many
    are done, counting fractions, and stops them all by raising. So does closing this generator.
    """
    pending, workers, done = enumerate(errands), list[_Worker](), 0
    try:
        while True:
            busy = {worker.pipe: worker for worker in workers if worker.errand is not None}
            if len(busy) < cores() and (errand := next(pending, None)):
                if len(busy) == len(workers):
                    workers.append(_Worker())
                next(worker for worker in workers if worker.errand is None).begin(*errand)
                continue
            if not busy:
                return
            report(done + sum(worker.fraction for worker in busy.values()))
            ready = wait(list(busy), timeout=0.05)
            for pipe, worker in busy.items():
                for answer in worker.listen() if pipe in ready else ():
                    done += 1
                    yield answer
    finally:
        for worker in workers:
            worker.stop()


class _Worker:
    def __init__(self) -> None:
        # A forked copy of a process with threads, such as the window's, can deadlock.
        context = multiprocessing.get_context("spawn")
        self.pipe, far_end = context.Pipe()
        self.errand: int | None = None
        self.fraction = 0.0
        self._process = context.Process(target=_serve, args=(far_end,), daemon=True)
        self._process.start()
        far_end.close()

    def begin(self, number: int, errand: object) -> None:
        self.errand, self.fraction = number, 0.0
        with suppress(OSError):  # `listen` reports a worker that has died.
            self.pipe.send(errand)

    def listen(self) -> list[tuple[int, Any]]:
        """Take one message, and return the answer if it was one."""
        try:
            kind, value = self.pipe.recv()
        except (EOFError, OSError):
            raise InputError("A worker process was ended, perhaps for lack of memory.") from None
        if kind == "error":
            raise value
        if kind == "progress" or self.errand is None:
            self.fraction = value
            return []
        number, self.errand = self.errand, None
        return [(number, value)]

    def stop(self) -> None:
        self._process.kill()
        self._process.join()
        self.pipe.close()


def _serve(pipe: "Connection[Any, Any]") -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the parent to handle.
    with suppress(EOFError, OSError):
        while True:
            errand = pipe.recv()
            try:
                pipe.send(("answer", errand(lambda fraction: pipe.send(("progress", fraction)))))
            except Exception as error:
                pipe.send(("error", error))

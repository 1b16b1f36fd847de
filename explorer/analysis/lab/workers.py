"""Running tasks in other processes: on every core, or on an executor that the user brings."""

import itertools
import os
import pickle
import queue
import signal
import sys
import threading
import time
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, Executor, Future, ThreadPoolExecutor
from contextlib import closing, contextmanager
from typing import Any, TypeVar

import cloudpickle

from explorer.model.errors import InputError
from explorer.progress import Progress, part, silent

T = TypeVar("T")
Computation = Callable[[Progress], T]
"""One task. It may be a lambda, or use functions from a script or a notebook."""
_Submit = Callable[[bytes], Future[bytes]]

_POLL_SECONDS = 0.05
_IDLE_SECONDS = 120
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
"""Every core has a worker already."""


class _CannotSend(InputError):
    """A task uses something that another process cannot rebuild, such as an open file."""


def cores() -> int:
    """How many workers to start."""
    import loky

    return int(loky.cpu_count())


def run_all(
    tasks: Sequence[Computation[T]], progress: Progress = silent, executor: Executor | None = None
) -> list[T]:
    """The tasks' answers, in order. A single task is not worth a worker."""
    if len(tasks) == 1 and executor is None:
        return [tasks[0](progress)]
    with closing(as_finished(tasks, lambda done: progress(done / len(tasks)), executor)) as answers:
        by_number = dict(answers)
    return [by_number[number] for number in range(len(tasks))]


def as_finished(
    tasks: Iterable[Computation[T]],
    report: Callable[[float], None],
    executor: Executor | None = None,
) -> Generator[tuple[int, T], None, None]:
    """Yield each task's number and answer as it ends.

    `report` is told several times a second how many are done, and stops them all by raising. So
    does closing this generator. An `executor` gets all tasks at once, and is left running. Without
    one a task is taken only when a core is free, and one that cannot be sent away runs right here.
    """
    if executor is not None and not isinstance(executor, Executor):
        raise InputError(
            f"The executor is a {type(executor).__name__}. Use a concurrent.futures.Executor; "
            "a Dask client gives one with get_executor()."
        )
    pending = enumerate(tasks)
    running: dict[Future[bytes], tuple[int, Computation[T]]] = {}
    finished: queue.SimpleQueue[Future[bytes]] = queue.SimpleQueue()
    room = cores() if executor is None else sys.maxsize
    done = 0
    with _own_workers() if executor is None else _borrowed(executor, running) as submit:
        while True:
            for number, task in itertools.islice(pending, room - len(running)):
                future = _send(submit, task)
                running[future] = number, task
                future.add_done_callback(finished.put)
            if not running:
                return
            report(done)
            try:
                future = finished.get(timeout=_POLL_SECONDS)
            except queue.Empty:
                continue
            number, task = running.pop(future)
            try:
                answer = _unpack(future.result())
            except _CannotSend:
                if executor is not None:
                    raise
                answer = task(part(report, done, done + 1))
            done += 1
            yield number, answer


def _send(submit: _Submit, task: Computation[Any]) -> Future[bytes]:
    """Tasks and answers travel as bytes, since not every executor can pickle a lambda itself."""
    try:
        packed = cloudpickle.dumps(task)
    except Exception as error:
        refused: Future[bytes] = Future()
        refused.set_exception(_CannotSend(f"A rule cannot be sent to the workers: {error}"))
        return refused
    return submit(packed)


def _perform(packed: bytes) -> bytes:
    """What a worker does."""
    return bytes(cloudpickle.dumps(_unpack(packed)(silent)))


def _unpack(packed: bytes) -> Any:
    try:
        return pickle.loads(packed)
    except Exception as error:
        raise _CannotSend(f"A worker cannot load a rule: {error}") from error


@contextmanager
def _borrowed(executor: Executor, running: Iterable[Future[bytes]]) -> Iterator[_Submit]:
    try:
        yield lambda packed: executor.submit(_perform, packed)
    finally:
        for future in running:
            future.cancel()


@contextmanager
def _own_workers() -> Iterator[_Submit]:
    """Loky's workers are fresh processes, which never run the caller's script again."""
    import loky

    pool = loky.ProcessPoolExecutor(
        cores(),
        timeout=_IDLE_SECONDS,
        initializer=_prepare_worker,
        initargs=(os.getpid(),),
        env=_ONE_THREAD,
    )
    try:
        # Ctrl+C cannot interrupt a thread other than the main one in the middle of a launch.
        with ThreadPoolExecutor(1, initializer=_block_interrupts) as launcher:
            yield lambda packed: launcher.submit(pool.submit, _perform, packed).result()
    except BrokenExecutor:
        raise InputError("A worker process was ended, perhaps for lack of memory.") from None
    finally:
        pool.shutdown(kill_workers=True)


def _block_interrupts() -> None:
    """Processes that this thread starts are deaf to Ctrl+C from their first instruction on."""
    if sys.platform != "win32":
        from multiprocessing import resource_tracker

        resource_tracker.ensure_running()  # Started later, it would unblock the signal.
        signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGINT])


def _prepare_worker(parent: int) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C is for the parent to handle.
    threading.Thread(target=_end_with, args=(parent,), daemon=True).start()


def _end_with(parent: int) -> None:
    """A parent that is killed cannot stop its workers. On Windows they end once they are idle."""
    while sys.platform == "win32" or os.getppid() == parent:
        time.sleep(0.5)
    os._exit(1)

"""Solving within a time limit, in a way that can always be stopped.

HiGHS does not answer to interrupts in all of its phases, so it runs in a process that we can kill.
"""

import contextlib
import os
import pickle
import subprocess
import sys
import threading
import time

from explorer.analysis import highs
from explorer.analysis.highs import Program, Solution, run_highs
from explorer.model.numbers import short_text
from explorer.progress import Progress

DEFAULT_TIME_LIMIT = 60.0

_TINY = 20_000
"""An LP with so few entries is solved sooner than a process starts."""
_GRACE = 1.0
"""The seconds that HiGHS gets beyond the limit to hand in what it has."""


class OutOfReach(Exception):
    """A value cannot be computed. The message tells the user why."""


class Clock:
    """A time limit, which reports the part of it that is used as progress."""

    def __init__(self, seconds: float, progress: Progress) -> None:
        self._seconds = seconds
        self._progress = progress
        self._start = time.monotonic()

    def left(self) -> float:
        """The seconds that remain. This is where a cancellation is raised."""
        self.report()
        return self._seconds - (time.monotonic() - self._start)

    def report(self, _stage: float = 0.0) -> None:
        """A `Progress` for a stage of the work."""
        self._progress(min(1.0, (time.monotonic() - self._start) / self._seconds))

    def check(self) -> None:
        if self.left() <= 0:
            raise OutOfReach(f"the time limit of {short_text(self._seconds)} s ran out")


def solve(program: Program, clock: Clock) -> Solution:
    """The optimal solution, or the best one so far when time runs out."""
    clock.check()
    if not program.binaries and len(program.entry_row) <= _TINY:
        return run_highs(program, max(0.0, clock.left()))
    answers: list[Solution | str] = [Solution()]
    request = tuple(program), max(0.0, clock.left())
    child = _start_child()
    talk = threading.Thread(target=_converse, args=(child, request, answers), daemon=True)
    try:
        talk.start()
        while talk.is_alive() and clock.left() > -_GRACE:
            talk.join(0.05)
        if not talk.is_alive() and child.wait():
            raise OutOfReach("the solver stopped unexpectedly, perhaps for lack of memory")
    finally:
        child.kill()
        child.wait()
        talk.join()
    if isinstance(answers[0], str):
        raise OutOfReach(f"the solver failed ({answers[0]})")
    return answers[0]


def _start_child() -> "subprocess.Popen[bytes]":
    try:
        return subprocess.Popen(
            [sys.executable, "-P", "-m", highs.__name__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    except OSError as error:
        raise OutOfReach(f"the solver could not be started ({error.strerror})") from None


def _converse(
    child: "subprocess.Popen[bytes]", request: object, answers: list[Solution | str]
) -> None:
    """Send the request, and keep the latest answer or error until the child is gone."""
    assert child.stdin and child.stdout
    with contextlib.suppress(OSError, EOFError, pickle.UnpicklingError), child:
        pickle.dump(request, child.stdin)
        child.stdin.flush()
        while True:
            answer = pickle.load(child.stdout)
            answers[0] = answer if isinstance(answer, str) else Solution(*answer)

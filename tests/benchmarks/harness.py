"""What every benchmark shares: how to time, and how to report."""

import math
import os
import subprocess
import sys
import time
from typing import NamedTuple


class Row(NamedTuple):
    """A line of the table. Of several rows for one work, the strongest baseline comes first."""

    work: str
    ours: str
    baseline: str = ""
    result: str = ""
    target: str = ""
    met: bool | None = None
    """None where there is no target."""

    def __str__(self):
        met = {True: "yes", False: "**no**", None: ""}[self.met]
        return f"| {' | '.join((*self[:-1], met))} |"


def best_times(*works, repeats=5, seconds=2):
    """The least wall-clock time of each work, in seconds.

    They take turns, and quick ones go on for `seconds`, so that no disturbance can decide a ratio.
    """
    best = [math.inf] * len(works)
    deadline = time.perf_counter() + seconds
    rounds = 0
    while rounds < repeats or time.perf_counter() < deadline:
        rounds += 1
        for number, work in enumerate(works):
            start = time.perf_counter()
            work()
            best[number] = min(best[number], time.perf_counter() - start)
    return best


def best_time(work, repeats=5):
    return best_times(work, repeats=repeats)[0]


def python(*arguments, **settings):
    """Run a whole process, with these environment variables. Returns what it prints as errors."""
    environment = {**os.environ, **{name: str(value) for name, value in settings.items()}}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    command = [sys.executable, *map(str, arguments)]
    done = subprocess.run(
        command, env=environment, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True
    )
    assert done.returncode == 0, done.stderr
    return done.stderr


def peak_memory():
    """The most that this process has held, in bytes."""
    if sys.platform == "win32":
        import psutil

        return psutil.Process().memory_info().peak_wset
    import resource

    unit = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit


def duration(seconds):
    return f"{seconds:.3g} s" if seconds >= 0.9995 else f"{seconds * 1000:.3g} ms"


def faster(work, ours, name, baseline, factor=None):
    """A row whose target, if any, is to be `factor` times as fast as the baseline called `name`."""
    ratio = baseline / ours
    row = Row(work, duration(ours), f"{name}: {duration(baseline)}", f"{ratio:,.1f}× as fast")
    if factor is None:
        return row
    target = "faster" if factor == 1 else f"{factor}× as fast"
    return row._replace(target=target, met=ratio >= factor)


def at_most(work, ours, name, baseline, factor=None):
    """A row whose target, if any, is to take at most `factor` times as long as the baseline."""
    ratio = ours / baseline
    row = Row(work, duration(ours), f"{name}: {duration(baseline)}", f"{ratio:.2f}× as long")
    if factor is None:
        return row
    return row._replace(target=f"at most {factor}×", met=ratio <= factor)

"""What every benchmark shares: how to time, and how to report."""

import time
from typing import NamedTuple


class Row(NamedTuple):
    work: str
    ours: str
    baseline: str
    result: str
    target: str
    met: bool


def best_time(work, repeats=5):
    """The least wall-clock time of several runs, in seconds.

    Quick work is repeated for a few seconds, so that a brief disturbance cannot decide a ratio.
    """
    times = []
    while len(times) < repeats or sum(times) < 4:
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def duration(seconds):
    return f"{seconds:.3g} s" if seconds >= 0.9995 else f"{seconds * 1000:.3g} ms"


def faster(work, ours, name, baseline, factor):
    """A row whose target is to be `factor` times as fast as the baseline called `name`."""
    ratio = baseline / ours
    against = f"{name}: {duration(baseline)}"
    target = "faster" if factor == 1 else f"{factor}× faster"
    return Row(work, duration(ours), against, f"{ratio:,.1f}× faster", target, ratio >= factor)


def at_most(work, ours, name, baseline, factor):
    """A row whose target is to take at most `factor` times as long as the baseline."""
    ratio = ours / baseline
    against = f"{name}: {duration(baseline)}"
    return Row(
        work, duration(ours), against, f"{ratio:.2f}×", f"at most {factor}×", ratio <= factor
    )

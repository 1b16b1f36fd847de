"""The relaxation z^P as a bracket that is true however early the search stops."""

import math
import time
from dataclasses import dataclass

from explorer.analysis.frank_wolfe import (
    LOWER,
    ROUNDING,
    SWEEPS,
    UPPER,
    Descent,
    begin_descent,
    descend,
    discount_variance,
)
from explorer.model.instance import Instance
from explorer.progress import Progress, part, silent

DEFAULT_GAP = 0.01

_MAX_SWEEPS = 100_000
_PIECES_PER_REPORT = 1_000_000
_INTERPRETER_SLOWNESS = 200


@dataclass(frozen=True)
class Relaxation:
    """lower ≤ z^P ≤ upper."""

    lower: float
    upper: float
    discounted: float = -math.inf
    """A lower end for the relaxation whose first term is times 1 − CV². It is at most OPT."""
    timed_out: bool = False

    @property
    def gap(self) -> float:
        return self.upper / self.lower - 1 if self.lower else 0.0


def unhindered_cost(instance: Instance, fraction: float = 1.0) -> float:
    """Σ w (r + fraction × least p), rounded down.

    The optimum is at least this. For z^P, where a job runs on many machines at once, take a half.
    """
    end = instance.release + fraction * instance.cells.mean.min(axis=1)
    return math.fsum(instance.weight * end) * (1 - ROUNDING)


def relax(
    instance: Instance,
    gap: float = DEFAULT_GAP,
    progress: Progress = silent,
    time_limit: float = math.inf,
) -> Relaxation:
    """Narrow the bracket until upper ≤ (1 + gap) × lower, or until time or patience runs out."""
    if not instance.jobs:
        return Relaxation(0.0, 0.0)
    deadline = time.monotonic() + time_limit
    descent = begin_descent(instance, part(progress, 0, 0.1))
    varies = 0 < instance.delta < math.inf
    known = unhindered_cost(instance, 0.5)
    late = _narrow(descent, gap, known, deadline, part(progress, 0.1, 0.8 if varies else 1))
    lower = max(known, float(descent.state[LOWER]))
    upper = float(descent.state[UPPER])
    if not varies:
        return Relaxation(lower, upper, timed_out=late)
    progress(0.8)
    discount_variance(descent, instance)
    known = max(unhindered_cost(instance), lower / (1 + instance.delta / 2))
    late |= _narrow(descent, gap, known, deadline, part(progress, 0.8, 1))
    return Relaxation(lower, upper, float(descent.state[LOWER]), late)


def _narrow(
    descent: Descent, gap: float, known: float, deadline: float, progress: Progress
) -> bool:
    """Sweep until the gap is reached. Returns whether the deadline came first."""
    pieces = len(descent.pieces.job)
    state = descent.state
    last = state[SWEEPS] + _MAX_SWEEPS
    while state[SWEEPS] < last:
        # The gap falls about as one over the number of sweeps.
        loop = descend.sized(pieces * 0.25 / gap)
        slowness = 1 if descend.is_compiled else _INTERPRETER_SLOWNESS
        sweeps = min(_MAX_SWEEPS, 1 + _PIECES_PER_REPORT // (pieces * slowness))
        if loop(descent, sweeps, float(gap), known):
            break
        if time.monotonic() >= deadline:
            return True
        progress(gap / (state[UPPER] / max(state[LOWER], known) - 1))
    return False

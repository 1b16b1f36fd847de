"""OPT: the least expected cost of any policy that knows all jobs, but no time before it ends."""

from dataclasses import replace
from fractions import Fraction

import numpy as np

from explorer.analysis.optimum.arc_flow import arc_flow_optimum
from explorer.analysis.optimum.best_policy import best_policy_cost
from explorer.analysis.optimum.result import Optimum
from explorer.analysis.optimum.subsets import fits_subsets, subset_optimum
from explorer.analysis.solver import DEFAULT_TIME_LIMIT, Clock, OutOfReach
from explorer.model.instance import Instance
from explorer.model.numbers import SMALLEST, exact_text
from explorer.progress import Progress, silent

__all__ = ["Optimum", "optimum"]


def optimum(
    instance: Instance, time_limit: float = DEFAULT_TIME_LIMIT, progress: Progress = silent
) -> Optimum:
    """Hand placements and pins are ignored. For a run, pass its `problem`."""
    clock = Clock(time_limit, progress)
    first = float(instance.release.min()) if instance.jobs else 0.0
    if not first:
        return _solve(instance, clock)
    # As they are written, since 0.3 − 0.1 in floating point is no multiple of 0.1.
    releases, index = np.unique(instance.release, return_inverse=True)
    written = [Fraction(exact_text(release)) for release in releases.tolist()]
    from_zero = np.array([float(release - written[0]) for release in written])[index]
    from_zero[from_zero < SMALLEST] = 0.0
    return _solve(replace(instance, release=from_zero), clock).delayed(instance, first)


def _solve(instance: Instance, clock: Clock) -> Optimum:
    try:
        if instance.delta > 0:
            value = best_policy_cost(instance, clock)
            note = "The optimum is proven by dynamic programming over all policies."
            return Optimum(value, True, value, note)
        if fits_subsets(instance):
            return subset_optimum(instance, clock)
        return arc_flow_optimum(instance, clock)
    except OutOfReach as reason:
        return Optimum(None, False, None, f"No optimum: {reason}.")

"""OPT: the least expected cost of any policy that knows all jobs, but no time before it ends."""

from explorer.analysis.optimum.arc_flow import arc_flow_optimum
from explorer.analysis.optimum.best_policy import best_policy_cost
from explorer.analysis.optimum.result import Optimum
from explorer.analysis.optimum.subsets import fits_subsets, subset_optimum
from explorer.analysis.solver import DEFAULT_TIME_LIMIT, Clock, OutOfReach
from explorer.model.instance import Instance
from explorer.progress import Progress, silent

__all__ = ["Optimum", "optimum"]


def optimum(
    instance: Instance, time_limit: float = DEFAULT_TIME_LIMIT, progress: Progress = silent
) -> Optimum:
    """Hand placements and pins are ignored. For a run, pass its `problem`."""
    clock = Clock(time_limit, progress)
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

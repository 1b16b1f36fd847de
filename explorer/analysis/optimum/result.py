"""What a search for the optimum found."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from explorer.model.arrays import Floats, Ints
from explorer.model.instance import BY_POLICY, Instance
from explorer.policies.greedy_eager import GreedyEager
from explorer.policies.sequencing import chain
from explorer.replay.trace import run_policy


@dataclass(frozen=True, eq=False)
class Optimum:
    """The optimum, or else the best schedule and the best bound that were found."""

    value: float | None
    """The least cost found, which is OPT if `proven`. None if the instance is out of reach."""
    proven: bool
    bound: float | None
    """OPT is at least this."""
    note: str
    """A sentence on how the value was proven, or on why it is unproven or missing."""
    machine: Ints | None = field(default=None, repr=False)
    """With `start`, the schedule by row, if every time is fixed."""
    start: Floats | None = field(default=None, repr=False)

    def delayed(self, instance: Instance, by: float) -> "Optimum":
        """The same for `instance`, in which every release comes `by` later."""
        if self.value is None or self.bound is None:
            return self
        extra = by * float(instance.weight.sum())
        value = self.value + extra
        start = None
        if self.machine is not None and self.start is not None:
            value, _, start = Candidate.of(instance, self.machine, self.start)
        bound = value if self.proven else min(value, self.bound + extra)
        return replace(self, value=value, bound=bound, start=start)


class Candidate(NamedTuple):
    """A schedule of fixed times, by row."""

    cost: float
    machine: Ints
    start: Floats

    @classmethod
    def of(cls, instance: Instance, machine: Ints, turn: Floats | Ints) -> "Candidate":
        """Each machine runs its jobs by rising `turn`, as early as it can."""
        mean = instance.cells.mean[np.arange(len(machine)), machine]
        start, end, _ = chain(machine, np.lexsort((turn, machine)), instance.release, mean)
        return cls(float((instance.weight * end).sum()), machine, start)

    @classmethod
    def greedy(cls, instance: Instance) -> "Candidate":
        """One to show in case nothing better is found in time."""
        free = replace(instance, placed=np.full(len(instance.jobs), BY_POLICY))
        trace = run_policy(free, GreedyEager())
        machine = trace.schedule.jobs.machine
        start = trace.schedule.nominal.start
        return cls.of(instance, machine[trace.arrival_of], start[trace.arrival_of])

    def proven_optimum(self, method: str) -> Optimum:
        note = f"The optimum is proven by {method}."
        return Optimum(self.cost, True, self.cost, note, self.machine, self.start)

    def unproven(self, bound: float, reason: Exception) -> Optimum:
        note = f"The best schedule found is not proven optimal: {reason}."
        return Optimum(self.cost, False, bound, note, self.machine, self.start)

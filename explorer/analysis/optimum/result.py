"""What a search for the optimum found."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from explorer.model.arrays import Floats, Ints
from explorer.model.instance import BY_POLICY, Instance
from explorer.model.numbers import short_text
from explorer.policies.greedy_eager import GreedyEager
from explorer.policies.sequencing import chain
from explorer.replay.trace import run_policy


@dataclass(frozen=True, eq=False)
class Optimum:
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
        machine, start = trace.schedule.jobs.machine, trace.schedule.nominal.start
        return cls.of(instance, machine[trace.arrival_of], start[trace.arrival_of])

    def proven_optimum(self, method: str) -> Optimum:
        note = f"The optimum is proven by {method}."
        return Optimum(self.cost, True, self.cost, note, self.machine, self.start)

    def unproven(self, bound: float, reason: Exception) -> Optimum:
        span = f"{short_text(bound, 6)} and {short_text(self.cost, 6)}"
        note = f"The optimum lies between {span}, but is not proven: {reason}."
        return Optimum(self.cost, False, bound, note, self.machine, self.start)

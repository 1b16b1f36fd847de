"""The cost Σ wC of the first k jobs alone, for many k at once and for any processing times."""

from dataclasses import dataclass
from weakref import WeakKeyDictionary

import numpy as np

from explorer.model.arrays import Floats, Ints
from explorer.policies.policy import Policy
from explorer.policies.sequencing import Placed, Plan, Timetable
from explorer.replay.trace import Trace

_MOST_COPIES = 30_000
"""Every arrival has its point while that takes no more copies of jobs than this."""


@dataclass(frozen=True, eq=False)
class PrefixCosts:
    """Machines do not affect each other, so all prefixes are sequenced as one schedule.

    Whenever a machine has gained a job since the last count, that schedule gets a further machine
    with a copy of its queue. A prefix costs what the latest copies of its machines cost.
    """

    counts: Ints
    """The numbers of arrivals that have a point, rising."""
    policy: Policy
    copies: Placed
    plan: Plan
    original: Ints
    """For each copy, the job that it stands for."""
    latest: Ints
    """By count and machine: the copy of its queue, or one past the last copy if it is empty."""
    nominal: Floats

    @classmethod
    def of(cls, trace: Trace) -> "PrefixCosts":
        jobs = trace.schedule.jobs
        counts = _counts(trace)
        used, machine = np.unique(jobs.machine, return_inverse=True)
        sizes = np.zeros((len(counts), len(used)), np.int64)
        np.add.at(sizes, (counts.searchsorted(np.arange(len(machine)), "right"), machine), 1)
        grown = sizes > 0
        queue_sizes = sizes.cumsum(axis=0)[grown]
        numbers = np.where(grown, grown.cumsum().reshape(grown.shape) - 1, -1)
        latest = np.maximum.accumulate(numbers, axis=0)
        latest[latest < 0] = len(queue_sizes)
        queue = np.repeat(np.arange(len(queue_sizes)), queue_sizes)
        place = np.arange(len(queue)) - (queue_sizes.cumsum() - queue_sizes)[queue]
        by_machine = np.argsort(machine, kind="stable")
        first = machine[by_machine].searchsorted(np.nonzero(grown)[1])
        original = by_machine[first[queue] + place]
        copies = Placed._make(column[original] for column in jobs)._replace(machine=queue)
        plan = trace.policy.plan(copies, trace.schedule.plan.rank[original])
        nominal = _costs(copies, plan.nominal, latest)
        costs = cls(counts, trace.policy, copies, plan, original, latest, nominal)
        costs.realized(trace.schedule.length)  # So that no step waits for the compiler.
        return costs

    def realized(self, lengths: Floats) -> Floats:
        """The cost for each count up to `len(lengths)`, if the first jobs take these times."""
        padded = np.append(lengths, 0.0).take(self.original, mode="clip")
        timetable = self.policy.realize(self.copies, self.plan, padded)
        return _costs(self.copies, timetable, self.latest)[self.counts <= len(lengths)]


_OF_PLAN: WeakKeyDictionary[Plan, PrefixCosts] = WeakKeyDictionary()


def prefix_costs(trace: Trace) -> PrefixCosts:
    """Worked out once for a run and all its other draws. The window does so in the background."""
    plan = trace.schedule.plan
    if plan not in _OF_PLAN:
        _OF_PLAN[plan] = PrefixCosts.of(trace)
    return _OF_PLAN[plan]


def _costs(copies: Placed, timetable: Timetable, latest: Ints) -> Floats:
    by_queue = np.append(np.bincount(copies.machine, copies.weight * timetable.end), 0.0)
    costs: Floats = by_queue[latest].sum(axis=1)
    return costs


def _counts(trace: Trace) -> Ints:
    queues = np.bincount(trace.schedule.jobs.machine)
    if (queues * (queues + 1) // 2).sum() <= _MOST_COPIES:
        return np.arange(1, len(trace.rows) + 1)
    return checkpoints(trace)


def checkpoints(trace: Trace) -> Ints:
    """Some numbers of arrivals of a long run: even steps, and closer ones at the cheap start."""
    count = len(trace.rows)
    steps = 24 if trace.costs.size <= 1_000_000 else 8
    early = np.geomspace(1, count / steps, 12)
    even = np.linspace(count / steps, count, steps)
    return np.unique(np.concatenate([early, even]).round().astype(np.int64))

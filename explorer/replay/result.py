"""A run as programs see it. Its public members are part of the API."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from explorer.model.display import notebook_html
from explorer.model.instance import Instance
from explorer.replay.trace import Trace


class JobResult(NamedTuple):
    """Where one job went, what each machine would have cost, and when the job ran."""

    name: str
    machine: str
    costs: list[float | None]
    """cost(j→i) for each machine, None where the job cannot run."""
    nominal_start: float
    nominal_end: float
    realized_start: float
    realized_end: float


class Result:
    """What a policy did with an instance."""

    def __init__(self, trace: Trace) -> None:
        self._trace = trace
        guarantee = trace.guarantee
        self.instance: Instance = trace.instance
        self.policy: str = trace.policy.name
        self.seed: int = trace.seed
        self.delta: float = trace.instance.delta
        self.guarantee: float | None = guarantee.ratio if guarantee else None
        self.guarantee_claimed: bool = guarantee is not None and guarantee.claimed
        self.nominal_cost: float = trace.schedule.nominal_cost
        self.realized_cost: float = trace.schedule.realized_cost
        self.notes: list[str] = trace.notes

    @cached_property
    def jobs(self) -> list[JobResult]:
        """A record for each job, in the order of the instance's rows."""
        return list(map(JobResult, *self._columns()))

    def _columns(self) -> list[Sequence[Any]]:
        """The fields of `JobResult`, each for all jobs."""
        schedule = self._trace.schedule
        by_row = self._trace.arrival_of
        machines = [self.instance.machines[i] for i in schedule.jobs.machine[by_row].tolist()]
        costs = self._trace.costs[by_row]
        if (barred := np.isinf(costs)).any():
            costs = costs.astype(object)
            costs[barred] = None
        times = np.array([*schedule.nominal[:2], *schedule.realized[:2]])[:, by_row].tolist()
        return [self.instance.jobs, machines, costs.tolist(), *times]

    def to_json(self) -> dict[str, object]:
        """The object that `run --json` prints."""
        rows = zip(*self._columns(), strict=True)
        jobs = [  # The fields of `JobResult`, written out because dict(zip(…)) is slower.
            {
                "name": name,
                "machine": machine,
                "costs": costs,
                "nominal_start": start,
                "nominal_end": end,
                "realized_start": realized_start,
                "realized_end": realized_end,
            }
            for name, machine, costs, start, end, realized_start, realized_end in rows
        ]
        return {
            "policy": self.policy,
            "seed": self.seed,
            "delta": self.delta if math.isfinite(self.delta) else None,
            "guarantee": self.guarantee,
            "guarantee_claimed": self.guarantee_claimed,
            "nominal_cost": self.nominal_cost,
            "realized_cost": self.realized_cost,
            "jobs": jobs,
        }

    def __repr__(self) -> str:
        return f"<Result of {self.policy}: nominal cost {self.nominal_cost:g}>"

    def _repr_html_(self) -> str | None:
        return notebook_html(self)


def trace_of(result: Result) -> Trace:
    """The full record behind a result, for the rest of this package."""
    return result._trace

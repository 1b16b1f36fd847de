"""An assignment rule written by a user as one Python function."""

import math
from collections.abc import Callable
from dataclasses import dataclass

from explorer.model.arrays import Floats
from explorer.model.errors import InputError, quoted
from explorer.model.numbers import short_text as n
from explorer.policies.policy import Policy, Situation, Term
from explorer.policies.queues import WEIGHT, WORK
from explorer.policies.shop import Arrivals, Assignment, Shop, advance, in_batches, open_shop, place
from explorer.progress import Progress


@dataclass(frozen=True)
class Option:
    """An arriving job on one machine where it can run. Times are those of the nominal schedule."""

    machine: int
    weight: float
    release: float
    mean: float
    free_at: float
    """When the machine ends its running job; the release if it runs none."""
    waiting_means: Floats
    """The jobs that wait on the machine, by falling priority."""
    waiting_weights: Floats


class Rule(Policy):
    """Sends each job where `cost(option)` is least. Machines run as under greedy-time."""

    def __init__(self, name: str, cost: Callable[[Option], float], c: float | None = None) -> None:
        super().__init__(c)
        self.name = name
        self.cost = cost
        self.summary = " ".join((cost.__doc__ or "Your own assignment rule.").split())

    @property
    def key(self) -> tuple[object, ...]:
        return *super().key, self.cost

    def assign(self, jobs: Arrivals, progress: Progress) -> Assignment:
        shop = open_shop(jobs, self.c)

        def place_jobs(first: int, last: int) -> None:
            for job in range(first, last):
                for machine, mean in enumerate(jobs.mean[job].tolist()):
                    advance(shop, machine, jobs.release[job])
                    if mean < math.inf:
                        shop.assigned.costs[job, machine] = self._ask(_option(shop, job, machine))
                place(shop, job)

        return in_batches(shop, place_jobs, progress, cells=1_000)

    def _ask(self, option: Option) -> float:
        cost = self.cost(option)
        try:
            if math.isfinite(cost):
                return cost
        except TypeError:
            pass
        raise InputError(f"The rule {quoted(self.name)} gave {cost!r}, not a finite number.")

    def explain(self, situation: Situation) -> list[Term]:
        return [Term("your rule", "its value", situation.costs, lambda i: n(situation.costs[i]))]


def _option(shop: Shop, job: int, machine: int) -> Option:
    queues, release = shop.waiting, float(shop.jobs.release[job])
    blocks = queues.blocks[machine, : queues.length[machine]]
    entries = queues.entry[blocks]
    filled = queues.size[blocks, None] > range(entries.shape[2])
    return Option(
        machine=machine,
        weight=float(shop.jobs.weight[job]),
        release=release,
        mean=float(shop.jobs.mean[job, machine]),
        free_at=max(release, float(shop.free_at[machine])),
        waiting_means=entries[:, WORK][filled],
        waiting_weights=entries[:, WEIGHT][filled],
    )

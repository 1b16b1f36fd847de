"""A policy written by a user as one or two Python functions."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from explorer.model.arrays import Floats
from explorer.model.errors import InputError, quoted
from explorer.model.numbers import short_text as n
from explorer.policies.policy import Policy, Situation, Term
from explorer.policies.queues import WEIGHT, WORK, insert_by
from explorer.policies.sequencing import Placed, rank_levels
from explorer.policies.shop import Arrivals, Assignment, Shop, advance, in_batches, open_shop, send
from explorer.policies.user_code import CodePlace, UserCodeError
from explorer.progress import Progress, part, silent

_CALLS_PER_REPORT = 1_000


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
    """The jobs that wait on the machine, by rising rank, which by default is falling w/p."""
    waiting_weights: Floats
    cv2: float = 0.0
    """The variance of the job's time on this machine, over its squared mean."""


@dataclass(frozen=True)
class QueuedJob:
    """A job on its machine, as a rule's `rank` sees it."""

    weight: float
    release: float
    mean: float
    cv2: float


class Rule(Policy):
    """A user's own policy. Each arriving job goes to the machine where `cost(option)` is least.

    A free machine starts its available job of least `rank(job)`, by default that of highest w/p.
    Jobs are held back as under greedy-time, unless the rule is `eager`.
    """

    ignores = ""

    def __init__(
        self,
        name: str,
        cost: Callable[[Option], float],
        c: float | None = None,
        *,
        rank: Callable[[QueuedJob], float] | None = None,
        eager: bool = False,
    ) -> None:
        if not isinstance(name, str) or not callable(cost):
            raise InputError('A rule needs a name and a function, as in Rule("mine", cost).')
        if rank is not None and not callable(rank):
            raise InputError(f"The rank of {quoted(name)} is {rank!r}. Use a function of a job.")
        if eager:
            self.default_c = None
        super().__init__(c)
        self.name = name
        self.cost = cost
        self.rank = rank
        self.eager = eager
        self._identity = object()  # A copy with another c shares it.
        self._cost_place = CodePlace.of(cost)
        self._rank_place = CodePlace.of(rank or cost)
        described = " ".join(function.__doc__ or "" for function in (cost, rank) if function)
        self.summary = " ".join(described.split()) or "Your own rule."

    @property
    def key(self) -> tuple[object, ...]:
        return *super().key, self._identity

    def assign(self, jobs: Arrivals, progress: Progress) -> Assignment:
        shop = open_shop(jobs, self.c)
        ranking_share = 0.1 if self.rank else 0.0
        priority = self._priorities(jobs, part(progress, 0, ranking_share))

        def place_jobs(first: int, last: int) -> None:
            for job in range(first, last):
                for machine, mean in enumerate(jobs.mean[job].tolist()):
                    advance(shop, machine, jobs.release[job])
                    if mean < math.inf:
                        option = _option(shop, job, machine)
                        shop.assigned.costs[job, machine] = self._ask(self.cost, option)
                chosen = send(shop, job)
                work = jobs.mean[job, chosen]
                insert_by(shop.waiting, chosen, job, work, jobs.weight[job], priority[job, chosen])

        return in_batches(shop, place_jobs, part(progress, ranking_share, 1), _CALLS_PER_REPORT)

    def ranks(self, jobs: Placed, cv2: Floats, progress: Progress = silent) -> Floats:
        if self.rank is None:
            return super().ranks(jobs, cv2)
        ranks = np.empty(len(cv2))
        columns = (jobs.weight.tolist(), jobs.release.tolist(), jobs.mean.tolist(), cv2.tolist())
        for number, job in enumerate(map(QueuedJob, *columns)):
            if number % _CALLS_PER_REPORT == 0:
                progress(number / len(ranks))
            ranks[number] = self._ask(self.rank, job)
        return ranks

    def explain(self, situation: Situation) -> list[Term]:
        return [Term("your rule", "its value", situation.costs, lambda i: n(situation.costs[i]))]

    def _priorities(self, jobs: Arrivals, progress: Progress) -> Floats:
        """By job and machine, a positive number that falls as the rank rises, for the queues."""
        if self.rank is None:
            return jobs.weight[:, None] / jobs.mean
        job, machine = np.nonzero(np.isfinite(jobs.mean))
        cells = Placed(machine, jobs.weight[job], jobs.release[job], jobs.mean[job, machine])
        ranks = self.ranks(cells, jobs.cv2[job, machine], progress)
        priority = np.zeros(jobs.mean.shape)
        priority[job, machine] = 2 * len(job) - rank_levels(ranks)
        return priority

    def _ask(self, function: Callable[[Any], float], argument: Option | QueuedJob) -> float:
        """Call the user's function. A cost must be finite, while a rank may be infinite."""
        is_cost = isinstance(argument, Option)
        place = self._cost_place if is_cost else self._rank_place
        try:
            answer = function(argument)
        except (Exception, SystemExit) as error:
            raise UserCodeError.of(error, place) from error
        try:
            if math.isfinite(answer) or (not is_cost and math.isinf(answer)):
                return answer
        except (TypeError, OverflowError):
            pass
        wanted = "cost, which is not a finite number" if is_cost else "rank, which is not a number"
        raise InputError(f"{place}: The rule {quoted(self.name)} gave {answer!r} as a {wanted}.")


def _option(shop: Shop, job: int, machine: int) -> Option:
    queues = shop.waiting
    release = float(shop.jobs.release[job])
    blocks = queues.blocks[machine, : queues.length[machine]].tolist()
    waiting = np.concatenate([queues.entry[each, :, : queues.size[each]] for each in blocks], 1)
    return Option(
        machine=machine,
        weight=float(shop.jobs.weight[job]),
        release=release,
        mean=float(shop.jobs.mean[job, machine]),
        free_at=max(release, float(shop.free_at[machine])),
        waiting_means=waiting[WORK],
        waiting_weights=waiting[WEIGHT],
        cv2=float(shop.jobs.cv2[job, machine]),
    )

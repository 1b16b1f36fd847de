"""Jäger's α-point policy (arXiv 2208.06815). The assignment cost is our reconstruction."""

import heapq
import itertools
import math
from collections.abc import Iterator

import numpy as np

from explorer.kernels import Kernel, helper
from explorer.model.arrays import ONE_PLUS_TOLERANCE, Floats, Ints, levels
from explorer.model.numbers import short_text as n
from explorer.policies.guarantee import DualScaling, Guarantee
from explorer.policies.interference import interference_terms
from explorer.policies.policy import Policy, Situation, Term
from explorer.policies.queues import (
    PRIORITY,
    WEIGHT,
    WORK,
    Queues,
    around,
    empty_queues,
    insert,
    is_empty,
    refresh,
    remove,
)
from explorer.policies.sequencing import Placed, Plan, chain
from explorer.policies.shop import Arrivals, Assignment, Shop, in_batches, open_shop, place
from explorer.progress import Progress

ALPHA = (math.sqrt(5) - 1) / 2


class AlphaPoint(Policy):
    """Sequences by α-points. docs/theory.md proves its guarantee for the cost used here."""

    name = "alpha-point"
    summary = (
        "Each machine keeps a virtual preemptive schedule, and a job may start once 61.8% of it "
        "is virtually done. After Jäger; the assignment cost is our reconstruction."
    )
    default_c = None
    holds_until = waits_for = "α-point"
    ignores = "the rule counts only what is left in its virtual preemptive schedule"
    dual_scaling = DualScaling(1, 2, 2)

    def assign(self, jobs: Arrivals, progress: Progress) -> Assignment:
        shop = open_shop(jobs, 0.0)
        points = np.full(len(jobs.weight), np.inf)
        loop = _place_jobs.sized(jobs.mean.size)
        return in_batches(shop, lambda first, last: loop(shop, points, first, last), progress)

    def plan(self, jobs: Placed, rank: Floats) -> Plan:
        """The α-points take the place of `rank`."""
        points, _ = _virtual_schedule(jobs, math.inf)
        order = np.lexsort((levels(points), jobs.machine))
        return Plan(chain(jobs.machine, order, points, jobs.mean), points, points, rank=points)

    def explain(self, situation: Situation) -> list[Term]:
        weight = situation.weight
        release = situation.release
        mean = situation.mean
        own = Term(
            "own time",
            "w × (r + p)",
            weight * (release + mean),
            lambda i: f"{n(weight)}×({n(release)} + {n(mean[i])})",
        )
        _, left = _virtual_schedule(situation.earlier, release)
        return [own, *interference_terms(situation, left)]

    def theorem(self, delta: float) -> Guarantee:
        return Guarantee(6 + 2 * math.sqrt(5), delta, "(3 + √5)(2 + Δ)")


def virtual_pieces(
    weight: Floats, release: Floats, mean: Floats
) -> Iterator[tuple[int, float, float]]:
    """One machine's virtual schedule, cut at every release and end. Jobs come by release.

    Yields (job, time, weight left): how much of the job's weight is left when the piece ends.
    """
    priority = (weight / mean).tolist()
    left = mean.tolist()
    waiting: list[tuple[float, int]] = []
    for job, (now, following) in enumerate(itertools.pairwise([*release.tolist(), math.inf])):
        heapq.heappush(waiting, (-priority[job], job))
        while waiting and now < following:
            running = waiting[0][1]
            end = now + left[running]
            now = min(end, following)
            left[running] = end - now
            if end == now:
                heapq.heappop(waiting)
            yield running, now, left[running] * priority[running]


def _virtual_schedule(jobs: Placed, until: float) -> tuple[Floats, Floats]:
    """The α-points reached by `until`, and the fraction of each job that is left then."""
    count = len(jobs.machine)
    machines = int(jobs.machine.max(initial=0)) + 1
    queues = empty_queues(count, machines)
    points = np.full(count, np.inf)
    left = np.zeros(count)
    machine = np.array(jobs.machine)
    weight, release, mean = np.array(jobs[1:])
    _replay.sized(count * 4)(
        queues, machine, weight, release, mean, until, np.zeros(machines), points
    )
    filled = np.arange(queues.job.shape[1]) < queues.size[:, None]
    left[queues.job[filled]] = queues.entry[:, WORK, :-1][filled]
    return points, left / mean


@Kernel
def _replay(
    queues: Queues,
    machine: Ints,
    weight: Floats,
    release: Floats,
    mean: Floats,
    until: float,
    clock: Floats,
    points: Floats,
) -> None:
    for job in range(len(machine)):
        _run_virtually(queues, machine[job], clock, release[job], weight, points)
        insert(queues, machine[job], job, mean[job], weight[job])
    for each in range(len(clock)):
        _run_virtually(queues, each, clock, until, weight, points)


@Kernel
def _place_jobs(shop: Shop, points: Floats, first: int, last: int) -> None:
    for job in range(first, last):
        weight = shop.jobs.weight[job]
        release = shop.jobs.release[job]
        for machine in range(len(shop.free_at)):
            _run_virtually(shop.waiting, machine, shop.free_at, release, shop.jobs.weight, points)
            mean = shop.jobs.mean[job, machine]
            if mean < math.inf:
                ahead, behind = around(shop.waiting, machine, weight / mean)
                shop.assigned.costs[job, machine] = (
                    weight * (release + mean + ahead) + mean * behind
                )
        place(shop, job)


@helper
def _run_virtually(
    queues: Queues, machine: int, clock: Floats, until: float, weight: Floats, points: Floats
) -> None:
    """Work on the job of highest priority from the machine's clock to `until`."""
    while clock[machine] < until and not is_empty(queues, machine):
        block = queues.blocks[machine, 0]
        job = queues.job[block, 0]
        priority = queues.entry[block, PRIORITY, 0]
        end = clock[machine] + queues.entry[block, WORK, 0]
        point = end - (1 - ALPHA) * weight[job] / priority
        if points[job] == math.inf and point <= until * ONE_PLUS_TOLERANCE:
            points[job] = point
        clock[machine] = min(end, until)
        if end <= until * ONE_PLUS_TOLERANCE:
            remove(queues, machine, 0, 0)
        else:
            queues.entry[block, WORK, 0] = end - until
            queues.entry[block, WEIGHT, 0] = (end - until) * priority
            refresh(queues, machine, 0)
    clock[machine] = max(clock[machine], until)

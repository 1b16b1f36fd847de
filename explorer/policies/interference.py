"""The greedy cost that several policies share: a job's own term plus its interference I."""

import math

import numpy as np

from explorer.kernels import Kernel
from explorer.model.arrays import Flags, Floats
from explorer.model.numbers import short_text as n
from explorer.policies.policy import Situation, Term
from explorer.policies.queues import around_all
from explorer.policies.shop import Arrivals, Assignment, Shop, advance, in_batches, open_shop, place
from explorer.progress import Progress


def assign_greedily(jobs: Arrivals, c: float, stretch: float, progress: Progress) -> Assignment:
    """Place each job where w (stretch × modified release + p) + I is least."""
    shop = open_shop(jobs, c)
    loop = _place_jobs.sized(jobs.mean.size)
    scratch = np.zeros((3, len(shop.free_at)))
    return in_batches(shop, lambda first, last: loop(shop, first, last, stretch, scratch), progress)


@Kernel
def _place_jobs(shop: Shop, first: int, last: int, stretch: float, scratch: Floats) -> None:
    priority = scratch[0]
    ahead = scratch[1]
    behind = scratch[2]
    for job in range(first, last):
        weight = shop.jobs.weight[job]
        release = shop.jobs.release[job]
        for machine in range(len(shop.free_at)):
            advance(shop, machine, release)
            priority[machine] = weight / shop.jobs.mean[job, machine]
        around_all(shop.waiting, priority, ahead, behind)
        for machine in range(len(shop.free_at)):
            mean = shop.jobs.mean[job, machine]
            if mean < math.inf:
                own = stretch * max(release, shop.c * mean) + mean + ahead[machine]
                shop.assigned.costs[job, machine] = weight * own + mean * behind[machine]
        place(shop, job)


def interference_terms(situation: Situation, left: Floats | Flags) -> list[Term]:
    """The two halves of I, with the fraction `left` of each earlier job still counting."""
    weight = situation.weight
    mean = situation.mean
    earlier = situation.earlier
    outranks = situation.outranks
    ahead = situation.per_machine(left * earlier.mean, outranks)
    behind = situation.per_machine(left * earlier.weight, ~outranks)
    return [
        Term(
            "waiting",
            "w × work ahead",
            weight * ahead,
            lambda i: f"{n(weight)}×{n(ahead[i])}",
            (left > 0) & outranks,
        ),
        Term(
            "delaying others",
            "p × weight behind",
            mean * behind,
            lambda i: f"{n(mean[i])}×{n(behind[i])}",
            (left > 0) & ~outranks,
        ),
    ]

"""The online-time rule as printed in section 6. Its guarantee does not hold."""

import math
from typing import NamedTuple

import numpy as np

from explorer.kernels import Kernel, helper
from explorer.model.arrays import ONE_PLUS_TOLERANCE, Floats, Ints
from explorer.model.numbers import short_text as n
from explorer.policies.guarantee import DualScaling, Guarantee, h
from explorer.policies.policy import Policy, Situation, Term
from explorer.policies.queues import around, locate
from explorer.policies.sequencing import Placed, dispatch_one
from explorer.policies.shop import Arrivals, Assignment, Shop, advance, in_batches, open_shop, place
from explorer.progress import Progress


class GreedyTime2020(Policy):
    """Charges a job the exact rise of its machine's nominal cost."""

    name = "greedy-time-2020"
    summary = (
        "The rule as printed in 2020: each job goes where the nominal cost rises least. "
        "Its guarantee is only claimed: it rests on a wrong lemma, and fails on some instances."
    )
    default_c = 1.0
    ignores = "a job that would run later, and no later than before, adds nothing"
    dual_scaling = DualScaling(4 / 3, 4, 3)

    def assign(self, jobs: Arrivals, progress: Progress) -> Assignment:
        shop = open_shop(jobs, self.c)
        trial = _empty_trial(*jobs.mean.shape)
        loop = _place_jobs.sized(jobs.mean.size)
        return in_batches(shop, lambda a, b: loop(shop, trial, a, b), progress, cells=1_000)

    def explain(self, situation: Situation) -> list[Term]:
        weight = situation.weight
        mean = situation.mean
        earlier = situation.earlier
        count = len(earlier.machine)
        machines = len(mean)
        # Machines do not affect each other, so one plan tries the job on all of them at once.
        trial = Placed(
            np.append(earlier.machine, np.arange(machines)),
            np.append(earlier.weight, np.full(machines, weight)),
            np.append(earlier.release, np.full(machines, situation.release)),
            np.append(earlier.mean, mean),
        )
        end = self.plan(trial, trial.mean / trial.weight).nominal.end
        before = situation.plan.nominal.end
        moved = np.abs(end[:count] - before) > before * (ONE_PLUS_TOLERANCE - 1)
        shift = situation.per_machine(earlier.weight * (end[:count] - before), moved)
        own = end[count:]
        unfinished = end[:count] > situation.release * ONE_PLUS_TOLERANCE
        ahead = unfinished & (end[:count] < own[earlier.machine])
        return [
            Term(
                "own completion", "w × C", weight * own, lambda i: f"{n(weight)}×{n(own[i])}", ahead
            ),
            Term("delaying others", "Σ w × shift", shift, lambda i: n(shift[i]), moved),
        ]

    def theorem(self, delta: float) -> Guarantee:
        return Guarantee(6 * h(delta), delta, "(6 + 3Δ) h(Δ)", claimed=True)


class _Trial(NamedTuple):
    """Scratch space for one machine's waiting jobs and a newcomer, by priority."""

    job: Ints
    available: Floats
    length: Floats
    start: Floats
    turns: Ints
    heaps: Ints
    planned: Floats
    """By job: its start in its machine's present plan."""
    plan_is_fresh: Ints
    """By machine: whether `planned` holds."""
    all_available: Floats
    """By machine: the latest modified release of its jobs."""


def _empty_trial(count: int, machines: int) -> _Trial:
    job, turns = np.zeros((2, count), np.int64)
    available, length, start, planned = np.zeros((4, count))
    heaps = np.zeros((2, count), np.int64)
    fresh = np.zeros(machines, np.int64)
    return _Trial(job, available, length, start, turns, heaps, planned, fresh, np.zeros(machines))


@Kernel
def _place_jobs(shop: Shop, trial: _Trial, first: int, last: int) -> None:
    for job in range(first, last):
        for machine in range(len(shop.free_at)):
            advance(shop, machine, shop.jobs.release[job])
            if shop.jobs.mean[job, machine] < math.inf:
                shop.assigned.costs[job, machine] = _rise(shop, trial, job, machine)
        chosen = place(shop, job)
        trial.plan_is_fresh[chosen] = 0
        trial.all_available[chosen] = max(trial.all_available[chosen], shop.available[job])


@helper
def _rise(shop: Shop, trial: _Trial, job: int, machine: int) -> float:
    weight = shop.jobs.weight[job]
    mean = shop.jobs.mean[job, machine]
    free = max(shop.free_at[machine], shop.jobs.release[job])
    if max(trial.all_available[machine], shop.c * mean) <= free:
        # Nothing is held back any more, so the machine runs by priority without a gap.
        ahead, behind = around(shop.waiting, machine, weight / mean)
        return float(weight * (free + ahead + mean) + mean * behind)
    if not trial.plan_is_fresh[machine]:
        for rank in range(_simulate(shop, trial, machine, free, -1)):
            trial.planned[trial.job[rank]] = trial.start[rank]
        trial.plan_is_fresh[machine] = 1
    trial.planned[job] = 0.0
    shop.available[job] = max(shop.jobs.release[job], shop.c * mean)
    rise = weight * mean
    for rank in range(_simulate(shop, trial, machine, free, job)):
        other = trial.job[rank]
        rise += shop.jobs.weight[other] * (trial.start[rank] - trial.planned[other])
    return float(rise)


@helper
def _simulate(shop: Shop, trial: _Trial, machine: int, free: float, newcomer: int) -> int:
    """Schedule the waiting jobs, and the newcomer unless it is -1. Returns how many they are."""
    queues = shop.waiting
    count = 0
    at_place = -1
    at_slot = -1
    if newcomer >= 0:
        priority = shop.jobs.weight[newcomer] / shop.jobs.mean[newcomer, machine]
        at_place, at_slot = locate(queues, machine, priority)
    for position in range(queues.length[machine]):
        block = queues.blocks[machine, position]
        for slot in range(queues.size[block] + 1):
            if position == at_place and slot == at_slot:
                trial.job[count] = newcomer
                count += 1
            if slot < queues.size[block]:
                trial.job[count] = queues.job[block, slot]
                count += 1
    for rank in range(count):
        trial.available[rank] = shop.available[trial.job[rank]]
        trial.length[rank] = shop.jobs.mean[trial.job[rank], machine]
    dispatch_one(
        0, count, free, trial.available, trial.length, trial.start, trial.turns, trial.heaps
    )
    return count

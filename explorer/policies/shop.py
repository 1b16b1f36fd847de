"""The machines as an online policy sees them: the nominal schedule up to the present arrival."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from explorer.kernels import helper
from explorer.model.arrays import ONE_PLUS_TOLERANCE, Floats, Ints
from explorer.model.instance import BY_POLICY
from explorer.policies.queues import Queues, empty_queues, insert, is_empty, remove
from explorer.progress import Progress


class Arrivals(NamedTuple):
    """The jobs in order of arrival. Policies number them in this order."""

    weight: Floats
    release: Floats
    mean: Floats
    """By job and machine; infinite where the job cannot run."""
    placed: Ints
    cv2: Floats
    """By job and machine: the time's variance over its squared mean."""


class Assignment(NamedTuple):
    """Where each job went, and the costs that decided it."""

    machine: Ints
    costs: Floats
    """cost(j→i) by job and machine; infinite where the job cannot run."""


class Shop(NamedTuple):
    """The state of a run in the middle of its arrivals."""

    jobs: Arrivals
    assigned: Assignment
    c: float
    waiting: Queues
    available: Floats
    """Each placed job's modified release."""
    free_at: Floats
    """When each machine ends the last job that it started."""
    next_start: Floats
    """No machine starts a waiting job before this."""


def open_shop(jobs: Arrivals, c: float) -> Shop:
    count, machines = jobs.mean.shape
    return Shop(
        jobs,
        Assignment(np.zeros(count, np.int64), np.full((count, machines), np.inf)),
        float(c),
        empty_queues(count, machines),
        available=np.zeros(count),
        free_at=np.zeros(machines),
        next_start=np.full(machines, np.inf),
    )


def in_batches(
    shop: Shop, place_jobs: Callable[[int, int], None], progress: Progress, cells: int = 20_000
) -> Assignment:
    """Call `place_jobs(first, last)` over all arrivals, reporting between the batches."""
    count, machines = shop.jobs.mean.shape
    batch = max(1, cells // machines)
    for first in range(0, count, batch):
        progress(first / count)
        place_jobs(first, min(count, first + batch))
    return shop.assigned


@helper
def advance(shop: Shop, machine: int, now: float) -> None:
    """Start the machine's jobs that start before `now`."""
    while shop.next_start[machine] * ONE_PLUS_TOLERANCE < now:
        _start_next(shop, machine)


@helper
def _start_next(shop: Shop, machine: int) -> None:
    """Start the best job that is available at `next_start`, or learn when one will be."""
    queues = shop.waiting
    time = shop.next_start[machine]
    soonest = math.inf
    for place in range(queues.length[machine]):
        block = queues.blocks[machine, place]
        for slot in range(queues.size[block]):
            job = queues.job[block, slot]
            if shop.available[job] <= time * ONE_PLUS_TOLERANCE:
                remove(queues, machine, place, slot)
                end = max(time, shop.available[job]) + shop.jobs.mean[job, machine]
                shop.free_at[machine] = end
                shop.next_start[machine] = math.inf if is_empty(queues, machine) else end
                return
            soonest = min(soonest, shop.available[job])
    shop.next_start[machine] = soonest


@helper
def cheapest(costs: Floats, job: int) -> int:
    """The machine of least cost; of equal ones, the lowest."""
    least = math.inf
    for machine in range(costs.shape[1]):
        least = min(least, costs[job, machine])
    for machine in range(costs.shape[1]):
        if costs[job, machine] <= least + abs(least) * (ONE_PLUS_TOLERANCE - 1):
            return machine
    return 0


@helper
def place(shop: Shop, job: int) -> int:
    """Queue a job whose costs are filled in, by its priority w/p, and return its machine."""
    machine = send(shop, job)
    insert(shop.waiting, machine, job, shop.jobs.mean[job, machine], shop.jobs.weight[job])
    return machine


@helper
def send(shop: Shop, job: int) -> int:
    """Settle a job's machine and its modified release. The caller must then queue it."""
    machine: int = shop.jobs.placed[job]
    if machine == BY_POLICY:
        machine = cheapest(shop.assigned.costs, job)
    mean = shop.jobs.mean[job, machine]
    shop.assigned.machine[job] = machine
    shop.available[job] = max(shop.jobs.release[job], shop.c * mean)
    could_start = max(shop.free_at[machine], shop.available[job])
    shop.next_start[machine] = min(shop.next_start[machine], could_start)
    return machine

"""A baseline that ignores the job."""

import math

from explorer.kernels import Kernel
from explorer.model.arrays import ONE_PLUS_TOLERANCE
from explorer.model.numbers import short_text as n
from explorer.policies.policy import Policy, Situation, Term
from explorer.policies.queues import total_work
from explorer.policies.shop import Arrivals, Assignment, Shop, advance, in_batches, open_shop, place
from explorer.progress import Progress


class LeastLoaded(Policy):
    """Sends each job where the least nominal work is left."""

    name = "least-loaded"
    summary = (
        "A baseline: each job goes to the eligible machine with the least nominal work left, "
        "however slowly it runs there. Machines run as under greedy-time."
    )
    cost_name = "load"

    def assign(self, jobs: Arrivals, progress: Progress) -> Assignment:
        shop = open_shop(jobs, self.c)
        loop = _place_jobs.sized(jobs.mean.size)
        return in_batches(shop, lambda first, last: loop(shop, first, last), progress)

    def explain(self, situation: Situation) -> list[Term]:
        end = situation.plan.nominal.end
        waiting = situation.waiting
        busy = ~waiting & (end > situation.release * ONE_PLUS_TOLERANCE)
        running = situation.per_machine(end - situation.release, busy)
        queued = situation.per_machine(situation.earlier.mean, waiting)
        return [
            Term("running job", "time left", running, lambda i: n(running[i]), busy),
            Term("queue", "Σ p", queued, lambda i: n(queued[i]), waiting),
        ]


@Kernel
def _place_jobs(shop: Shop, first: int, last: int) -> None:
    for job in range(first, last):
        now = shop.jobs.release[job]
        for machine in range(len(shop.free_at)):
            advance(shop, machine, now)
            if shop.jobs.mean[job, machine] < math.inf:
                free_at = shop.free_at[machine]
                running = free_at - now if free_at > now * ONE_PLUS_TOLERANCE else 0.0
                shop.assigned.costs[job, machine] = running + total_work(shop.waiting, machine)
        place(shop, job)

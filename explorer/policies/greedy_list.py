"""The online-list rule of section 4."""

from dataclasses import replace

from explorer.model.arrays import Floats
from explorer.model.numbers import short_text as n
from explorer.policies.guarantee import DualScaling, Guarantee
from explorer.policies.interference import assign_greedily, interference_terms
from explorer.policies.policy import Policy, Situation, Term
from explorer.policies.sequencing import Placed, Plan
from explorer.policies.shop import Arrivals, Assignment
from explorer.progress import Progress


class GreedyList(Policy):
    """The greedy rule for jobs that are all there from the start, and are seen one by one."""

    name = "greedy-list"
    summary = (
        "The list model: jobs come row by row, each goes where it adds least to the cost, "
        "and all run from time 0 by falling priority w/p."
    )
    default_c = None
    uses_releases = False
    dual_scaling = DualScaling(1, 2, 2)

    def assign(self, jobs: Arrivals, progress: Progress) -> Assignment:
        return assign_greedily(jobs, 0.0, 0.0, progress)

    def plan(self, jobs: Placed, rank: Floats) -> Plan:
        """Each job starts as soon as its predecessor ends, even before its nominal start."""
        return replace(super().plan(jobs, rank), earliest=jobs.release)

    def explain(self, situation: Situation) -> list[Term]:
        weight = situation.weight
        mean = situation.mean
        own = Term("own time", "w × p", weight * mean, lambda i: f"{n(weight)}×{n(mean[i])}")
        return [own, *interference_terms(situation, situation.waiting)]

    def theorem(self, delta: float) -> Guarantee:
        return Guarantee(4.0, delta, "4 + 2Δ")

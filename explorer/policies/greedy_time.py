"""The online-time rule as corrected in 2021."""

import numpy as np

from explorer.model.numbers import short_text as n
from explorer.policies.guarantee import DualScaling, Guarantee, h
from explorer.policies.interference import assign_greedily, interference_terms
from explorer.policies.policy import Policy, Situation, Term
from explorer.policies.shop import Arrivals, Assignment
from explorer.progress import Progress


class GreedyTime(Policy):
    """The greedy rule for jobs with release times, and the default policy."""

    name = "greedy-time"
    summary = (
        "The corrected rule for release times: each job goes where an upper estimate of its "
        "added cost is least, and is held back until its modified release max(r, c·p)."
    )
    dual_scaling = DualScaling(32 / 23, 16 / 3, 23 / 6)

    def assign(self, jobs: Arrivals, progress: Progress) -> Assignment:
        return assign_greedily(jobs, self.c, 1 + 1 / self.c, progress)

    def explain(self, situation: Situation) -> list[Term]:
        weight = situation.weight
        mean = situation.mean
        stretch = 1 + 1 / self.c
        available = np.maximum(situation.release, self.c * mean)
        own = Term(
            "own time",
            "w × ((1 + 1/c) × modified release + p)",
            weight * (stretch * available + mean),
            lambda i: f"{n(weight)}×({n(stretch)}×{n(available[i])} + {n(mean[i])})",
        )
        return [own, *interference_terms(situation, situation.waiting)]

    def theorem(self, delta: float) -> Guarantee:
        return Guarantee(368 / 51 * h(delta), delta, "(368/51)(1 + Δ/2) h(Δ)")

"""A baseline that ignores the queues."""

import numpy as np

from explorer.model.arrays import ONE_PLUS_TOLERANCE
from explorer.model.instance import BY_POLICY
from explorer.model.numbers import short_text as n
from explorer.policies.policy import Policy, Situation, Term
from explorer.policies.shop import Arrivals, Assignment
from explorer.progress import Progress


class FastestMachine(Policy):
    """Sends each job where its own mean time is least."""

    name = "fastest-machine"
    summary = (
        "A baseline: each job goes where its mean time is least, whatever waits there. "
        "Machines run as under greedy-time."
    )
    cost_name = "mean time"
    ignores = "the rule looks only at the new job's own mean time"

    def assign(self, jobs: Arrivals, progress: Progress) -> Assignment:
        fastest = np.argmax(
            jobs.mean <= jobs.mean.min(axis=1, keepdims=True) * ONE_PLUS_TOLERANCE, axis=1
        )
        return Assignment(np.where(jobs.placed == BY_POLICY, fastest, jobs.placed), jobs.mean)

    def explain(self, situation: Situation) -> list[Term]:
        return [Term("own time", "p", situation.mean, lambda i: n(situation.mean[i]))]

"""Remark 2: the greedy assignment on machines that never wait."""

from dataclasses import replace

from explorer.policies.greedy_time import GreedyTime
from explorer.policies.policy import Policy, Situation, Term
from explorer.policies.shop import Arrivals, Assignment
from explorer.progress import Progress


class GreedyEager(Policy):
    """Shows what forced idleness is for, by doing without it."""

    name = "greedy-eager"
    summary = (
        "Assigns as greedy-time does, with costs from that policy's nominal schedule, but a free "
        "machine at once starts its released job of highest priority."
    )
    eager = True
    ignores = "the rule counts only the jobs that greedy-time would not have started"

    def assign(self, jobs: Arrivals, progress: Progress) -> Assignment:
        return GreedyTime(self.c).assign(jobs, progress)

    def explain(self, situation: Situation) -> list[Term]:
        patient = GreedyTime(self.c)
        plan = patient.plan(situation.earlier, situation.plan.rank)
        return patient.explain(replace(situation, plan=plan))

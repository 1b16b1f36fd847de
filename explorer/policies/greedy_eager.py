"""Remark 2: the greedy assignment on machines that never wait."""

from dataclasses import replace

from explorer.policies.greedy_time import GreedyTime
from explorer.policies.policy import Policy, Situation, Term
from explorer.policies.sequencing import Placed, Plan, dispatch
from explorer.policies.shop import Arrivals, Assignment
from explorer.progress import Progress


class GreedyEager(Policy):
    name = "greedy-eager"
    summary = (
        "Assigns as greedy-time does, with costs from that policy's nominal schedule, but a free "
        "machine at once starts its released job of highest priority."
    )
    ignores = "the rule counts only the jobs that greedy-time would not have started"

    def assign(self, jobs: Arrivals, progress: Progress) -> Assignment:
        return GreedyTime(self.c).assign(jobs, progress)

    def plan(self, jobs: Placed) -> Plan:
        rank = jobs.mean / jobs.weight
        return Plan(dispatch(jobs.machine, rank, jobs.release, jobs.mean), jobs.release, None, rank)

    def explain(self, situation: Situation) -> list[Term]:
        patient = GreedyTime(self.c)
        return patient.explain(replace(situation, plan=patient.plan(situation.earlier)))

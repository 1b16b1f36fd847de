"""Why a job went where it did."""

from dataclasses import dataclass

import numpy as np

from explorer.model.arrays import TOLERANCE, Floats
from explorer.model.numbers import short_text
from explorer.policies.policy import Situation, Term
from explorer.policies.shop import cheapest
from explorer.replay.moment import Moment


@dataclass(frozen=True, eq=False)
class Decision:
    job: int
    mean: Floats
    costs: Floats
    terms: list[Term]
    best: int
    """The policy's choice."""
    chosen: int
    """Where the job went, which the user may have decided."""
    reason: str


def latest_decision(moment: Moment) -> Decision | None:
    """The placing of the last job to have arrived."""
    if moment.arrived == 0:
        return None
    trace, job, before = moment.trace, moment.arrived - 1, moment.before_arrival
    jobs, costs = trace.schedule.jobs, trace.costs[job]
    mean = trace.instance.cells.mean[trace.rows[job]]
    situation = Situation(
        float(jobs.weight[job]),
        float(jobs.release[job]),
        np.where(np.isfinite(mean), mean, 1.0),
        before.jobs,
        before.plan,
        costs,
    )
    terms = trace.policy.explain(situation)
    best, chosen = cheapest(trace.costs, job), int(jobs.machine[job])
    return Decision(
        job, mean, costs, terms, best, chosen, _reason(moment, terms, mean, best, chosen)
    )


def _reason(moment: Moment, terms: list[Term], mean: Floats, best: int, chosen: int) -> str:
    trace, job = moment.trace, moment.arrived - 1
    name, machines, costs = trace.name(job), trace.instance.machines, trace.costs[job]
    what = trace.policy.cost_name
    if chosen != best:
        mine, least = _told_apart(costs[chosen], costs[best])
        return (
            f"You sent {name} to {machines[chosen]}, at a {what} of {mine}. "
            f"The policy would choose {machines[best]}, at {least}."
        )
    opening = f"{name} goes to {machines[best]}"
    others = np.where(np.arange(len(costs)) == best, np.inf, costs)
    rival = cheapest(others[None], 0)
    if np.isinf(others[rival]):
        return f"{opening}, the only machine that can run it."
    if costs[rival] <= costs[best] + abs(costs[best]) * TOLERANCE:
        return (
            f"{opening}: it ties with {machines[rival]} at a {what} of "
            f"{short_text(costs[best])}, and a tie goes to the machine listed first."
        )
    least, second = _told_apart(costs[best], costs[rival])
    sentence = f"{opening}: its {what} there is {least}, against {second} on {machines[rival]}."
    if len(terms) == 1:
        return sentence
    decisive = max(terms, key=lambda term: term.values[rival] - term.values[best])
    if mean[rival] < mean[best]:
        return f"{sentence} {machines[rival]} is faster, but loses on “{decisive.label}”."
    return f"{sentence} The largest saving is on “{decisive.label}”."


def _told_apart(one: float, other: float) -> tuple[str, str]:
    """Two numbers with enough digits to differ, if they do."""
    digits = next((d for d in range(4, 14) if short_text(one, d) != short_text(other, d)), 4)
    return short_text(one, digits), short_text(other, digits)

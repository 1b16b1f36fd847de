"""Why a job went where it did."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from explorer.model.arrays import TOLERANCE, Flags, Floats, Ints
from explorer.model.numbers import exact_text, short_text
from explorer.policies.policy import Situation, Term
from explorer.policies.shop import cheapest
from explorer.replay.events import Side
from explorer.replay.moment import Moment
from explorer.replay.trace import Trace

_MOST_NAMED = 3


class Summand(NamedTuple):
    """One term of a job's cost on one machine."""

    term: int
    """Its place in `Decision.terms`."""
    text: str
    """As in "waiting (B): 2×3 = 6"."""
    rows: Ints
    """The jobs behind it. A term that no other job enters has the arriving one."""


@dataclass(frozen=True, eq=False)
class Decision:
    """The placing of one job, with all that the policy weighed. Columns are by machine."""

    moment: Moment
    """Just after the job's arrival."""
    mean: Floats
    costs: Floats
    terms: list[Term]
    best: int
    """The policy's choice."""
    chosen: int
    """Where the job went, which the user may have decided."""

    @property
    def job(self) -> int:
        return self.moment.arrived - 1

    @property
    def row(self) -> int:
        return int(self.moment.trace.rows[self.job])

    @property
    def heading(self) -> str:
        trace = self.moment.trace
        weight = short_text(trace.schedule.jobs.weight[self.job])
        when = f" at {trace.time_text(self.moment.now)}" if trace.policy.uses_releases else ""
        return f"{trace.name(self.job)} arrives{when} with weight {weight}"

    @property
    def constant_text(self) -> str:
        """As in "c = 2/3", for a policy that has the constant."""
        policy = self.moment.trace.policy
        return "" if policy.default_c is None else f"c = {exact_text(policy.c)}"

    @cached_property
    def shared(self) -> Floats:
        """For each term, the least that it is on any eligible machine."""
        eligible = np.isfinite(self.costs)
        return np.array([term.values[eligible].min() for term in self.terms])

    def summands(self, machine: int) -> list[Summand]:
        """The terms of the cost on an eligible machine, less those that are 0 for want of jobs."""
        trace = self.moment.trace
        summands = []
        for number, term in enumerate(self.terms):
            jobs = np.array([self.job])
            label = term.label
            if term.jobs is not None and len(others := self._on(machine, term.jobs)):
                jobs = others
                label = f"{label} ({self._names(others)})"
            elif term.jobs is not None and not term.values[machine]:
                continue
            sides = dict.fromkeys([term.working(machine), short_text(term.values[machine])])
            summands.append(Summand(number, f"{label}: {' = '.join(sides)}", trace.rows[jobs]))
        return summands

    @cached_property
    def ignored(self) -> Flags:
        """The earlier jobs that are unfinished on an eligible machine, and yet in no term."""
        before = self.moment.before_placing
        if not before.trace.policy.ignores:
            return np.zeros(self.job, bool)
        ignored = ~before.ended(Side.NOMINAL) & np.isfinite(self.costs)[self._earlier_machines]
        for term in self.terms:
            if term.jobs is not None:
                ignored &= ~term.jobs
        return ignored

    @property
    def ignored_text(self) -> str:
        """A sentence on the jobs that the chart shows and the rule leaves out, if there are any."""
        jobs = np.flatnonzero(self.ignored)
        trace = self.moment.trace
        if not len(jobs):
            return ""
        jobs = jobs[np.argsort(self._earlier_machines[jobs] != self.chosen, kind="stable")]
        are, do = ("is", "does") if len(jobs) == 1 else ("are", "do")
        subject = self._names(jobs)
        if self.moment.started(Side.NOMINAL)[jobs].all():
            subject += f" {are} already running, and"
        return f"{subject} {do} not count: {trace.policy.ignores}."

    @property
    def reason(self) -> str:
        """In a sentence or two, why the chosen machine won."""
        trace = self.moment.trace
        costs = self.costs
        best = self.best
        chosen = self.chosen
        name = trace.name(self.job)
        machines = trace.instance.machines
        what = trace.policy.cost_name
        if chosen != best:
            mine, least = _distinct_texts(costs[chosen], costs[best])
            return (
                f"{name} is sent to {machines[chosen]} by hand, at a {what} of {mine}. "
                f"The policy would choose {machines[best]}, at {least}."
            )
        opening = f"{name} goes to {machines[best]}"
        others = np.where(np.arange(len(costs)) == best, np.inf, costs)
        second = cheapest(others[None], 0)
        if np.isinf(others[second]):
            return f"{opening}, the only machine that can run it."
        if costs[second] <= costs[best] + abs(costs[best]) * TOLERANCE:
            return (
                f"{opening}: it ties with {machines[second]} at a {what} of "
                f"{short_text(costs[best])}, and a tie goes to the machine listed first."
            )
        least, more = _distinct_texts(costs[best], costs[second])
        sentence = f"{opening}: its {what} there is {least}, against {more} on {machines[second]}."
        if len(self.terms) == 1:
            return sentence
        decisive = max(self.terms, key=lambda term: term.values[second] - term.values[best])
        if self.mean[second] < self.mean[best]:
            return f"{sentence} {machines[second]} is faster, but loses on “{decisive.label}”."
        return f"{sentence} The largest saving is on “{decisive.label}”."

    @property
    def _earlier_machines(self) -> Ints:
        return self.moment.trace.schedule.jobs.machine[: self.job]

    def _on(self, machine: int, jobs: Flags) -> Ints:
        return np.flatnonzero(jobs & (self._earlier_machines == machine))

    def _names(self, jobs: Ints) -> str:
        """As in "A, B and C", or "A, B and 7 more"."""
        named = len(jobs) if len(jobs) <= _MOST_NAMED else _MOST_NAMED - 1
        words = [self.moment.trace.name(job) for job in jobs[:named].tolist()]
        if named < len(jobs):
            words.append(f"{len(jobs) - named:,} more")
        comma = "; " if any("," in word for word in words[:named]) else ", "
        return " and ".join(filter(None, [comma.join(words[:-1]), *words[-1:]]))


def decision_of(trace: Trace, job: int) -> Decision:
    """The placing of a job, which is numbered by its arrival."""
    return latest_decision(Moment.after_arrival(trace, job + 1))


def latest_decision(moment: Moment) -> Decision:
    """The placing of the last job to have arrived. There must be one."""
    trace = moment.trace
    job = moment.arrived - 1
    if not moment.is_arrival:
        return decision_of(trace, job)
    jobs = trace.schedule.jobs
    before = moment.before_placing.schedule
    mean = trace.instance.cells.mean[trace.rows[job]]
    situation = Situation(
        float(jobs.weight[job]),
        float(jobs.release[job]),
        np.where(np.isfinite(mean), mean, 1.0),
        before.jobs,
        before.plan,
        trace.costs[job],
    )
    terms = trace.policy.explain(situation)
    best = cheapest(trace.costs, job)
    return Decision(moment, mean, trace.costs[job], terms, best, int(jobs.machine[job]))


def _distinct_texts(one: float, other: float) -> tuple[str, str]:
    """Two numbers with enough digits to differ, if they do."""
    digits = next((d for d in range(4, 14) if short_text(one, d) != short_text(other, d)), 4)
    return short_text(one, digits), short_text(other, digits)

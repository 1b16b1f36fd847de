"""Running a policy on an instance, and the immutable record of that run."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from explorer.model.arrays import Flags, Floats, Ints, rising_order
from explorer.model.instance import BY_POLICY, Instance
from explorer.model.numbers import counted, exact_text, short_text
from explorer.policies.catalog import policy_named
from explorer.policies.guarantee import Guarantee
from explorer.policies.policy import Policy
from explorer.policies.sequencing import Placed, Plan, Timetable
from explorer.policies.shop import Arrivals, cheapest
from explorer.progress import Progress, silent
from explorer.replay.draws import uniforms
from explorer.replay.events import Events, list_events


@dataclass(frozen=True, eq=False)
class Schedule:
    """The nominal and realized schedules of some jobs. Columns are in order of arrival."""

    jobs: Placed
    plan: Plan
    length: Floats
    """The realized processing times."""
    realized: Timetable

    @classmethod
    def of(cls, policy: Policy, jobs: Placed, rank: Floats, length: Floats) -> "Schedule":
        plan = policy.plan(jobs, rank)
        return cls(jobs, plan, length, policy.realize(jobs, plan, length))

    @property
    def nominal(self) -> Timetable:
        return self.plan.nominal

    @property
    def nominal_cost(self) -> float:
        return float((self.jobs.weight * self.nominal.end).sum())

    @property
    def realized_cost(self) -> float:
        return float((self.jobs.weight * self.realized.end).sum())


@dataclass(frozen=True, eq=False)
class Trace:
    """One run. A job is numbered by its arrival, from 0; `rows` leads back to the instance."""

    instance: Instance
    policy: Policy
    rows: Ints
    costs: Floats
    """cost(j→i) by arrival and machine; infinite where the job cannot run."""
    schedule: Schedule

    @property
    def seed(self) -> int:
        return self.instance.settings.seed

    @cached_property
    def arrival_of(self) -> Ints:
        """For each row of the instance, the job's number."""
        return np.argsort(self.rows)

    def name(self, job: int) -> str:
        return self.instance.jobs[int(self.rows[job])]

    @cached_property
    def time_digits(self) -> int:
        """The significant digits that tell a job's start from its end."""
        jobs = self.schedule.jobs
        spread = jobs.release.max(initial=0.0) / np.median(jobs.mean) if len(self.rows) else 0.0
        return min(15, max(6, math.ceil(math.log10(spread + 1)) + 3))

    def time_text(self, time: float) -> str:
        """A moment, with enough digits to tell a job's start from its end."""
        return short_text(time, self.time_digits)

    @cached_property
    def events(self) -> Events:
        return list_events(self.schedule.jobs, self.schedule.plan, self.schedule.realized)

    def prefix(self, count: int) -> Schedule:
        """The schedule as it would be if no job came after the first `count`."""
        if count == len(self.rows):
            return self.schedule
        jobs = Placed._make(column[:count] for column in self.schedule.jobs)
        rank = self.schedule.plan.rank[:count]
        return Schedule.of(self.policy, jobs, rank, self.schedule.length[:count])

    def trial(self, job: int, machine: int) -> tuple[Placed, Plan]:
        """The jobs up to and including `job`, and their plan, if that job went to `machine`."""
        machines = np.append(self.schedule.jobs.machine[:job], machine)
        rows = self.rows[: job + 1]
        jobs = Placed._make(column[: job + 1] for column in self.schedule.jobs)
        jobs = jobs._replace(machine=machines, mean=self.instance.cells.mean[rows, machines])
        newcomer = Placed._make(column[job:] for column in jobs)
        own_rank = self.policy.ranks(newcomer, _cv2(self.instance, rows[job:], machine))
        return jobs, self.policy.plan(jobs, np.append(self.schedule.plan.rank[:job], own_rank))

    def lengths(self, seeds: Ints, jobs: Ints | slice = slice(None)) -> Floats:
        """The times that the jobs draw on their machines, by job and seed. Pins are ignored."""
        rows = self.rows[jobs]
        machines = self.schedule.jobs.machine[jobs]
        draws = uniforms(self.instance.draw_key[rows], seeds)
        return self.instance.cells.quantiles(rows, machines, draws)

    def redrawn(self, instance: Instance) -> "Trace":
        """The run of an instance that differs from ours in nothing that the policy sees."""
        jobs = self.schedule.jobs
        plan = self.schedule.plan
        length = _realized_lengths(instance, self.rows, jobs.machine)
        schedule = Schedule(jobs, plan, length, self.policy.realize(jobs, plan, length))
        return replace(self, instance=instance, schedule=schedule)

    @cached_property
    def problem(self) -> Instance:
        """The instance as the policy sees it, which is the one that its bounds are about."""
        if self.policy.uses_releases or not self.instance.has_releases:
            return self.instance
        return replace(self.instance, release=np.zeros(len(self.rows)))

    @cached_property
    def overruled(self) -> Flags:
        """The jobs placed by hand on another machine than the policy's choice."""
        overruled: Flags = self.instance.placed[self.rows] != BY_POLICY
        for job in np.flatnonzero(overruled).tolist():
            overruled[job] = cheapest(self.costs, job) != self.schedule.jobs.machine[job]
        return overruled

    @property
    def why_no_guarantee(self) -> str | None:
        policy = self.policy
        if policy.theorem(0.0) is None:
            return f"No guarantee is known for {policy.name}."
        if not policy.has_default_c:
            return f"No guarantee: the analysis needs c = {exact_text(policy.default_c or 0)}."
        if self.overruled.any():
            jobs = counted(int(self.overruled.sum()), "job")
            return f"The guarantee no longer applies, with {jobs} placed by hand."
        if math.isinf(self.instance.delta):
            return "No guarantee: a time has infinite variance."
        return None

    @property
    def guarantee(self) -> Guarantee | None:
        return None if self.why_no_guarantee else self.policy.theorem(self.instance.delta)

    @property
    def notes(self) -> list[str]:
        """What a reader of the results should know about this run."""
        if self.policy.uses_releases or not self.instance.has_releases:
            return []
        count = counted(int(np.count_nonzero(self.instance.release)), "release time")
        return [f"{self.policy.name} takes jobs by row and treats {count} as 0."]


def set_up(
    instance: Instance, policy: Policy | None, seed: int | None = None, c: float | None = None
) -> tuple[Instance, Policy]:
    """The arguments of `run_policy`, with the instance's own settings for what is not given."""
    instance = instance.with_overrides(policy.name if policy else None, seed, c)
    policy = policy or policy_named(instance.settings.policy)
    return instance, policy.with_c(instance.settings.c)


def run_policy(
    instance: Instance, policy: Policy | None = None, progress: Progress = silent
) -> Trace:
    """Run `policy`, or else the one in the instance's settings, with the instance's seed."""
    policy = policy or policy_named(instance.settings.policy, instance.settings.c)
    release = instance.release if policy.uses_releases else np.zeros(len(instance.jobs))
    rows = rising_order(release)
    arrivals = Arrivals(
        instance.weight[rows],
        release[rows],
        instance.cells.mean[rows],
        instance.placed[rows],
        _cv2(instance, rows, slice(None)),
    )
    machine, costs = policy.assign(arrivals, progress)
    jobs = Placed(machine, arrivals.weight, arrivals.release, instance.cells.mean[rows, machine])
    length = _realized_lengths(instance, rows, machine)
    rank = policy.ranks(jobs, _cv2(instance, rows, machine), lambda _: progress(1.0))
    return Trace(instance, policy, rows, costs, Schedule.of(policy, jobs, rank, length))


def _cv2(instance: Instance, rows: Ints, machines: Ints | int | slice) -> Floats:
    return instance.cells.shape_cv2[instance.cells.shape[rows, machines]]


def _realized_lengths(instance: Instance, rows: Ints, machine: Ints) -> Floats:
    draws = uniforms(instance.draw_key[rows], instance.settings.seed)
    pinned = instance.pinned[rows]
    return np.where(np.isnan(pinned), instance.cells.quantiles(rows, machine, draws), pinned)

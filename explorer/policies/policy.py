"""The interface behind every policy."""

import copy
import math
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar, NamedTuple, final

import numpy as np

from explorer.model.arrays import ONE_PLUS_TOLERANCE, Flags, Floats
from explorer.policies.guarantee import DualScaling, Guarantee
from explorer.policies.sequencing import Placed, Plan, Timetable, chain, dispatch
from explorer.policies.shop import Arrivals, Assignment
from explorer.progress import Progress, silent


class Term(NamedTuple):
    """One summand of cost(j→i)."""

    label: str
    symbols: str
    values: Floats
    """One a machine. Meaningless where the job cannot run."""
    working: Callable[[int], str]
    """For a machine, `symbols` with the numbers filled in."""
    jobs: Flags | None = None
    """The earlier jobs that count in it, each on its own machine. None if no other job can."""


@dataclass(frozen=True)
class Situation:
    """An arrival, and the jobs before it."""

    weight: float
    release: float
    mean: Floats
    """One a machine; 1 where the job cannot run, so that arithmetic stays finite."""
    earlier: Placed
    plan: Plan
    """The policy's plan for the earlier jobs."""
    costs: Floats

    def per_machine(self, values: Floats, where: Flags) -> Floats:
        """Sum a value of the earlier jobs, machine by machine."""
        sums = np.bincount(self.earlier.machine, values * where, len(self.mean))
        return sums.astype(np.float64)

    @property
    def outranks(self) -> Flags:
        """The earlier jobs whose priority is at least the newcomer's on their machine."""
        own = self.weight / self.mean[self.earlier.machine]
        return self.earlier.weight / self.earlier.mean >= own / ONE_PLUS_TOLERANCE

    @property
    def waiting(self) -> Flags:
        """The earlier jobs that have not started in the plan."""
        return self.plan.nominal.start * ONE_PLUS_TOLERANCE >= self.release


class Policy(ABC):
    """Assigns jobs as they arrive and sequences each machine.

    Unless it says otherwise, a policy holds a job back until max(r, c·p), runs the available job of
    least rank in the nominal schedule, and never starts a job before its nominal start.
    """

    name: str
    summary: str
    """A sentence or two for the user."""
    default_c: float | None = 2 / 3
    """None for a policy without the constant."""
    eager = False
    """Whether nothing is held back, so that a free machine starts a released job at once."""
    uses_releases: ClassVar[bool] = True
    """False if it takes the jobs by row and treats every release as 0."""
    holds_until: ClassVar[str] = "modified release"
    """What `Plan.available` is called."""
    waits_for: ClassVar[str] = "nominal start"
    """What `Plan.earliest` is called."""
    cost_name: ClassVar[str] = "cost"
    """What the number that `assign` minimises is called."""
    ignores: ClassVar[str] = "the rule counts only the jobs that have not started"
    """Why an unfinished job may be in no term. It follows "A does not count: ".

    Empty if nothing can be said."""
    dual_scaling: ClassVar[DualScaling | None] = None
    """None for a policy whose costs give no dual certificate."""

    def __init__(self, c: float | None = None) -> None:
        self.c = 0.0
        if self.default_c is not None:
            self.c = self.default_c if c is None else c

    def with_c(self, c: float | None) -> "Policy":
        """This policy with another constant, if it has one and `c` is given."""
        if c is None or self.default_c is None:
            return self
        other = copy.copy(self)
        other.c = c
        return other

    @abstractmethod
    def assign(self, jobs: Arrivals, progress: Progress) -> Assignment:
        """Place each job, looking at no later one."""

    @abstractmethod
    def explain(self, situation: Situation) -> list[Term]:
        """The terms that add up to an arrival's costs."""

    def ranks(self, jobs: Placed, cv2: Floats, progress: Progress = silent) -> Floats:
        """A number for each job on its machine: of the available ones, the least runs first.

        A job's rank must not depend on the other jobs. By default it is p/w.
        """
        return jobs.mean / jobs.weight

    def plan(self, jobs: Placed, rank: Floats) -> Plan:
        """The nominal schedule of jobs that have their machines and `ranks`."""
        available = jobs.release if self.eager else np.maximum(jobs.release, self.c * jobs.mean)
        nominal = dispatch(jobs.machine, rank, available, jobs.mean)
        return Plan(nominal, available, None if self.eager else nominal.start, rank)

    @final
    def realize(self, jobs: Placed, plan: Plan, length: Floats) -> Timetable:
        """The schedule when the jobs take these lengths.

        It follows from the plan alone, which is what lets the analyses replay a policy.
        """
        if plan.earliest is None:
            return dispatch(jobs.machine, plan.rank, plan.available, length)
        return chain(jobs.machine, plan.nominal.order, plan.earliest, length)

    def theorem(self, delta: float) -> Guarantee | None:
        """The guarantee at the policy's own c, for a finite Δ."""
        return None

    @property
    def key(self) -> tuple[object, ...]:
        """Equal for two policies only if they schedule alike."""
        return type(self), self.name, self.c

    @property
    def has_default_c(self) -> bool:
        return math.isclose(self.c, self.default_c or 0.0, rel_tol=1e-12)

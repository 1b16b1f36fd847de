"""The search itself: annealing runs on every core, from scratch and from the best so far."""

import itertools
import math
import string
import time
from collections.abc import Generator, Iterator
from contextlib import closing, suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np

from explorer.analysis.lab.generators import check_count, numbered
from explorer.analysis.lab.search.annealing import anneal, assess, random_candidate
from explorer.analysis.lab.search.evaluation import RELEASE, TIMES, WEIGHT
from explorer.analysis.lab.search.tidying import is_robust, tidied
from explorer.analysis.lab.workers import in_workers
from explorer.analysis.optimum import Optimum, optimum
from explorer.kernels import INTERPRETED_WORK
from explorer.model.arrays import Floats
from explorer.model.cells import Cells
from explorer.model.errors import InputError
from explorer.model.instance import Instance
from explorer.model.numbers import short_text
from explorer.model.settings import Settings
from explorer.policies.catalog import policy_named
from explorer.policies.policy import Policy
from explorer.progress import Progress, silent
from explorer.replay.trace import Trace, run_policy

MAX_JOBS, MAX_MACHINES, MAX_SECONDS = 12, 12, 86_400
_FEW_JOBS = 6
"""With more, rounding a candidate takes longer in plain Python than the compiler does."""
UNSEARCHED = (
    "This is only a random instance: the time ran out before the search had started. Its first "
    "use takes some seconds more, to compile."
)


@dataclass(frozen=True, eq=False)
class Finding:
    """An instance, the policy's run on it, and its exact optimum."""

    trace: Trace
    optimal: Optimum
    searched: bool
    """False for the random instance that stands in until the first run has ended."""

    @classmethod
    def of(cls, instance: Instance, searched: bool = True) -> "Finding":
        return cls(run_policy(instance), optimum(instance, time_limit=math.inf), searched)

    @property
    def cost(self) -> float:
        return self.trace.schedule.nominal_cost

    @property
    def optimum(self) -> float:
        assert self.optimal.proven and self.optimal.value
        return self.optimal.value

    @property
    def ratio(self) -> float:
        return self.cost / self.optimum

    @property
    def instance(self) -> Instance:
        name = f"A bad case for {self.trace.policy.name}"
        return replace(self.trace.instance, name=name, description=f"Found by search. {self}")

    def __str__(self) -> str:
        cost, least = short_text(self.cost, 6), short_text(self.optimum, 6)
        found = f"Cost {cost} over the optimum {least}: ratio {short_text(self.ratio)}."
        guarantee = self.trace.guarantee
        if guarantee is None:
            return f"{found} {self.trace.why_no_guarantee}"
        kind = "claimed" if guarantee.claimed else "proven"
        promise = f"the {kind} guarantee of {short_text(guarantee.ratio)}"
        if self.ratio <= guarantee.ratio:
            return f"{found} This is within {promise}."
        if guarantee.claimed:
            return f"{found} This refutes {promise}."
        return f"{found} This exceeds {promise}, so this program has a bug."


class SearchSpec(NamedTuple):
    settings: Settings
    """The policy, its c, and the seed of the search."""
    jobs: int
    machines: int

    @property
    def policy(self) -> Policy:
        return policy_named(self.settings.policy, self.settings.c)


class Climb(NamedTuple):
    """A run that set a record."""

    ratio: float
    """Before rounding."""
    table: Floats
    finding: Finding


class _TimeIsUp(Exception):
    pass


def search(
    spec: SearchSpec, seconds: float, progress: Progress = silent
) -> Generator[Finding, None, None]:
    """Yield ever worse instances: one at once, and the others within `seconds`.

    On first use, run 0 spends seconds in the compiler. Neither the deadline nor Cancel waits for
    it, and the other workers meanwhile make brief runs in plain Python.
    """
    check_count("The number of jobs", spec.jobs, 1, MAX_JOBS)
    check_count("The number of machines", spec.machines, 1, MAX_MACHINES)
    if not 0 < seconds <= MAX_SECONDS:
        raise InputError(f"The time is {seconds:g} seconds. Use over 0, up to {MAX_SECONDS:,}.")
    began, best = time.monotonic(), _stand_in(spec)
    record: Climb | None = None
    brief = spec.jobs <= _FEW_JOBS
    yield best

    def watch_clock(runs: float) -> None:
        spent = (time.monotonic() - began) / seconds
        if spent >= 1:
            raise _TimeIsUp
        progress(spent)

    def runs() -> Iterator[partial[Climb | None]]:
        for number in itertools.count():
            yield partial(climb, spec, number, record, brief and number > 0)

    with suppress(_TimeIsUp), closing(in_workers(runs(), watch_clock)) as answers:
        for number, found in answers:
            brief = brief and number > 0
            if found is None:
                continue
            if record is None or found.ratio > record.ratio:
                record = found
            if found.finding.ratio > best.ratio:
                yield (best := found.finding)
            elif not best.searched:
                yield (best := replace(best, searched=True))


def climb(
    spec: SearchSpec,
    number: int,
    record: Climb | None,
    brief: bool = False,
    progress: Progress = silent,
) -> Climb | None:
    """The search's run with this number, or None unless it beats `record`."""
    policy, rng = spec.policy, np.random.default_rng([spec.settings.seed, number])
    if record is not None and rng.random() < 0.4:
        start = record.table
    else:
        start = random_candidate(policy, spec.jobs, spec.machines, rng)
    # Early runs are short, to give an answer soon.
    steps = int(min(1 + number / 4, rng.uniform(1, 2 * spec.jobs)) * 30_000)
    steps = INTERPRETED_WORK // 2 if brief else steps
    ratio, table = anneal(policy, start, steps, 10 ** rng.uniform(-2.7, -1.3), rng)
    if record is not None and ratio < record.ratio * (1 + 2e-4):
        return None
    tidy = tidied(policy, table)
    return None if tidy is None else Climb(ratio, table, Finding.of(instance_of(spec, tidy)))


def instance_of(spec: SearchSpec, table: Floats) -> Instance:
    return Instance.create(
        numbered("M", spec.machines),
        list(string.ascii_uppercase[: spec.jobs]),
        Cells.from_means(table[:, TIMES:].copy()),
        table[:, WEIGHT],
        table[:, RELEASE],
        settings=replace(spec.settings, seed=0),
    )


def _stand_in(spec: SearchSpec) -> Finding:
    rng = np.random.default_rng(spec.settings.seed)
    while True:
        table = random_candidate(spec.policy, spec.jobs, spec.machines, rng)
        table = assess(spec.policy, table)[1]
        table[:, TIMES:] = np.ceil(table[:, TIMES:])
        if is_robust(spec.policy, table):
            return Finding.of(instance_of(spec, table), searched=False)

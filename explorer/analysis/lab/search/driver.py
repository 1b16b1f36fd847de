"""The search itself: annealing runs on every core, from scratch and from the best so far."""

import itertools
import math
import string
import time
from collections.abc import Generator, Iterator
from contextlib import closing, nullcontext, suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np

from explorer.analysis.lab.generators import check_count, check_number, numbered
from explorer.analysis.lab.search.annealing import anneal, assess, random_candidate
from explorer.analysis.lab.search.evaluation import RELEASE, TIMES, WEIGHT, has_fast_cost
from explorer.analysis.lab.search.tidying import is_robust, tidied
from explorer.analysis.lab.workers import as_finished
from explorer.analysis.optimum import Optimum, optimum
from explorer.kernels import compiling
from explorer.model.arrays import Floats
from explorer.model.cells import Cells
from explorer.model.errors import InputError
from explorer.model.instance import Instance
from explorer.model.numbers import short_text
from explorer.model.settings import MAX_SEED, Settings
from explorer.policies.catalog import storable
from explorer.policies.policy import Policy
from explorer.progress import Progress, silent
from explorer.replay.result import Result
from explorer.replay.trace import Trace, run_policy

MAX_JOBS = 12
MAX_MACHINES = 12
MAX_SECONDS = 86_400
DEFAULT_JOBS = 4
DEFAULT_MACHINES = 2
DEFAULT_SECONDS = 20

_FEW_JOBS = 6
"""With more, rounding a candidate takes longer in plain Python than the compiler does."""
_BRIEF_STEPS = 2_500
_FAST_STEPS = 30_000
_PLAIN_STEPS = 800
"""The steps of the first run: while the compiler works, after that, and without a fast cost."""
_RUNS_TO_LENGTHEN = 4
"""After so many runs, a run may be longer by the length of the first."""
_FROM_RECORD = 0.4
"""The share of the runs that start from the best candidate so far."""
_LOG_HEAT = (-2.7, -1.3)
"""The range of a run's first temperature, as powers of 10."""
_LEAST_GAIN = 2e-4
"""The share by which a run must beat the record to be worth rounding."""
_STAND_IN_ATTEMPTS = 30
_UNSEARCHED = (
    "This is only a random instance: the time ran out before the search had ended its first run. "
    "Give it some seconds more."
)


@dataclass(frozen=True, eq=False, repr=False)
class WorstCase:
    """An instance, the policy's run on it, and its exact optimum.

    `instance`, `result`, `cost`, `optimum`, `ratio`, `notes` and `to_json` are part of the API.
    """

    trace: Trace
    optimal: Optimum
    searched: bool
    """False for the random instance that stands in until the first run has ended."""

    @classmethod
    def of(
        cls, instance: Instance, policy: Policy | None = None, searched: bool = True
    ) -> "WorstCase":
        """`instance` gets a name, and the verdict as its description."""
        bare = cls(run_policy(instance, policy), optimum(instance, time_limit=math.inf), searched)
        name = f"A bad case for {bare.trace.policy.name}"
        named = replace(instance, name=name, description=f"Found by search. {bare}")
        return replace(bare, trace=replace(bare.trace, instance=named))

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
        """As a file holds it, which names the default policy in place of a user's own."""
        return storable(self.trace.instance)

    @property
    def result(self) -> Result:
        return Result(self.trace)

    @property
    def notes(self) -> list[str]:
        return [] if self.searched else [_UNSEARCHED]

    def to_json(self) -> dict[str, object]:
        """The object that `search --json` prints."""
        figures = {"ratio": self.ratio, "cost": self.cost, "optimum": self.optimum}
        return {"policy": self.trace.policy.name, **figures}

    def __repr__(self) -> str:
        cost = short_text(self.cost, 6)
        least = short_text(self.optimum, 6)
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
    """What to search for: a bad instance of this size for this policy."""

    policy: Policy
    jobs: int
    machines: int
    seed: int = 0


class RecordRun(NamedTuple):
    """The outcome of a run that beat all earlier ones."""

    ratio: float
    """Before rounding."""
    table: Floats
    rounded: Floats
    """The candidate to show."""


class _TimeIsUp(Exception):
    """Ends the search, from the callback that the workers report to."""


def search(
    spec: SearchSpec, seconds: float, progress: Progress = silent
) -> Generator[WorstCase, None, None]:
    """Yield ever worse instances: one at once, and the others within `seconds`.

    On first use, run 0 spends seconds in the compiler. Neither the deadline nor Cancel waits for
    it, and the other workers meanwhile make brief runs in plain Python.
    """
    check_count("The number of jobs", spec.jobs, 1, MAX_JOBS)
    check_count("The number of machines", spec.machines, 1, MAX_MACHINES)
    check_count("The seed", spec.seed, 0, MAX_SEED)
    check_number("The time", seconds)
    if not 0 < seconds <= MAX_SECONDS:
        raise InputError(f"The time is {seconds:g} seconds. Use over 0, up to {MAX_SECONDS:,}.")
    spec = SearchSpec(spec.policy, *map(int, spec[1:]))
    began = time.monotonic()
    best = _stand_in(spec)
    record: RecordRun | None = None
    brief = spec.jobs <= _FEW_JOBS and has_fast_cost(spec.policy)
    yield best

    def watch_clock(runs: float) -> None:
        spent = (time.monotonic() - began) / seconds
        if spent >= 1:
            raise _TimeIsUp
        progress(spent)

    def runs() -> Iterator[partial[RecordRun | None]]:
        for number in itertools.count():
            yield partial(run_once, spec, number, record, brief and number > 0)

    with suppress(_TimeIsUp), closing(as_finished(runs(), watch_clock)) as answers:
        for number, found in answers:
            brief = brief and number > 0
            if found is None:
                continue
            if record is None or found.ratio > record.ratio:
                record = found
            case = WorstCase.of(instance_of(spec, found.rounded), spec.policy)
            if case.ratio > best.ratio:
                yield (best := case)
            elif not best.searched:
                yield (best := replace(best, searched=True))


def run_once(
    spec: SearchSpec,
    number: int,
    record: RecordRun | None,
    brief: bool = False,
    progress: Progress = silent,
) -> RecordRun | None:
    """The search's annealing run with this number, or None unless it beats `record`."""
    policy = spec.policy
    rng = np.random.default_rng([spec.seed, number])
    if record is not None and rng.random() < _FROM_RECORD:
        start = record.table
    else:
        start = random_candidate(policy, spec.jobs, spec.machines, rng)
    # Early runs are short, to give an answer soon.
    length = min(1 + number / _RUNS_TO_LENGTHEN, rng.uniform(1, 2 * spec.jobs))
    is_fast = has_fast_cost(policy)
    steps = int(length * (_FAST_STEPS if is_fast else _PLAIN_STEPS))
    heat = 10 ** rng.uniform(*_LOG_HEAT)
    with compiling() if is_fast and not brief else nullcontext():
        ratio, table = anneal(policy, start, _BRIEF_STEPS if brief else steps, heat, rng, progress)
        if record is not None and ratio < record.ratio * (1 + _LEAST_GAIN):
            return None
        rounded = tidied(policy, table)
    return None if rounded is None else RecordRun(ratio, table, rounded)


def instance_of(spec: SearchSpec, table: Floats) -> Instance:
    policy = spec.policy
    return Instance.create(
        numbered("M", spec.machines),
        list(string.ascii_uppercase[: spec.jobs]),
        Cells.from_means(table[:, TIMES:].copy()),
        table[:, WEIGHT],
        table[:, RELEASE],
        settings=Settings(policy.name, c=None if policy.has_default_c else policy.c or None),
    )


def _stand_in(spec: SearchSpec) -> WorstCase:
    rng = np.random.default_rng(spec.seed)
    for _ in range(_STAND_IN_ATTEMPTS):
        table = random_candidate(spec.policy, spec.jobs, spec.machines, rng)
        table = assess(spec.policy, table)[1]
        table[:, TIMES:] = np.ceil(table[:, TIMES:])
        if is_robust(spec.policy, table):
            return WorstCase.of(instance_of(spec, table), spec.policy, searched=False)
    raise InputError(
        f"{spec.policy.name} cannot be searched: it does not schedule an instance the same way "
        "twice. A rule must keep no state and draw no random numbers."
    )

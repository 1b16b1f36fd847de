"""The expected cost of a run: exact where that is cheap, and else by Monte Carlo."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from explorer.analysis.exact import exact_starts, used_cv2
from explorer.analysis.rare_delays import has_rare_delays
from explorer.analysis.sampling import add_up
from explorer.model.arrays import Floats
from explorer.model.numbers import short_text
from explorer.policies.guarantee import h
from explorer.progress import Progress, part, silent
from explorer.replay.trace import Trace

LUCKY = 0.05
TYPICAL = 0.5
UNLUCKY = 0.95
"""Quantiles of the total cost, for `Expected.seed_at`."""

Z95 = 1.959963984540054
"""A 95% interval reaches this many standard errors to each side."""

_FIRST_DRAWS = 250
_DRAWS_PER_CV2 = 100
"""With fewer draws than this for each unit of CV², the rare long times may not show up at all."""


@dataclass(frozen=True, eq=False)
class Expected:
    """A run's expected cost and expected starts: exact, or a Monte Carlo estimate."""

    value: float
    exact: bool
    half_width: float
    """Of the 95% interval; 0 if exact."""
    method: str
    """A phrase that says how the value was found, and warns if the interval is not reliable."""
    start: Floats = field(repr=False)
    """Each job's expected start, in order of arrival."""
    start_half_width: Floats = field(repr=False)
    costs: Floats = field(repr=False)
    """The total cost under the seeds 0, 1, 2, …, with pins ignored."""
    reliable: bool = True
    """False if rare outcomes weigh too much for the interval to be trusted."""

    def seed_at(self, quantile: float) -> int:
        """The lowest seed whose cost is this quantile of the sampled costs."""
        cost = np.quantile(self.costs, quantile, method="inverted_cdf")
        return int(np.argmax(self.costs == cost))

    def __str__(self) -> str:
        return self._text(self.value, self.half_width)

    def start_text(self, job: int) -> str:
        return self._text(self.start[job], self.start_half_width[job])

    def _text(self, value: float, half_width: float) -> str:
        if self.exact:
            return short_text(value)
        if not half_width:
            return f"about {short_text(value)}"
        return f"about {short_text(value)} ± {short_text(half_width, 2)}"


def default_draws(jobs: int) -> int:
    """Whole thousands that make about 30 million times, within limits."""
    return 1_000 * min(100, max(1, 30_000 // max(jobs, 1)))


def expected_cost(trace: Trace, progress: Progress = silent, draws: int | None = None) -> Expected:
    """The same run always gives the same answer. `costs` has `draws` entries, even if exact."""
    *_, last = refine_expected(trace, progress, draws, in_steps=False)
    return last


def exact_cost(trace: Trace, progress: Progress = silent) -> Expected | None:
    """The exact value, if there is one in reach. It samples no `costs`."""
    found = exact_starts(trace, progress)
    if found is None:
        return None
    start, method = found
    jobs = trace.schedule.jobs
    value = float((jobs.weight * (start + jobs.mean)).sum())
    return Expected(value, True, 0.0, f"exact: {method}", start, np.zeros(len(start)), np.zeros(0))


def refine_expected(
    trace: Trace, progress: Progress = silent, draws: int | None = None, in_steps: bool = True
) -> Iterator[Expected]:
    """Answers from ever more draws. The last is that of `expected_cost`."""
    draws = draws or default_draws(len(trace.rows))
    exact = exact_cost(trace, part(progress, 0, 0.05))
    if exact and used_cv2(trace) == 0:
        yield replace(exact, costs=np.full(draws, exact.value))
        return
    for estimate in estimates(trace, part(progress, 0.05, 1), draws, in_steps):
        yield replace(exact, costs=estimate.costs) if exact else estimate


def estimates(
    trace: Trace, progress: Progress, draws: int, in_steps: bool = True
) -> Iterator[Expected]:
    """Monte Carlo alone, with four times the draws at each answer, or with all at once."""
    costs = np.zeros(draws)
    delays, squares = np.zeros((2, len(trace.rows)))
    done = 0
    while done < draws:
        seeds = range(done, min(draws, max(_FIRST_DRAWS, 4 * done)) if in_steps else draws)
        totals = add_up(trace, seeds, part(progress, done / draws, seeds.stop / draws))
        costs[done : seeds.stop] = totals.costs
        delays += totals.delays
        squares += totals.squares
        done = seeds.stop
        yield _estimate(trace, costs[:done], delays / done, squares / done)


def _estimate(trace: Trace, costs: Floats, delay: Floats, square: Floats) -> Expected:
    draws = len(costs)
    spread = Z95 / math.sqrt(max(draws - 1, 1))
    method = f"Monte Carlo estimate from {draws:,} draws, with a 95% interval"
    if doubt := why_unreliable(trace, costs):
        method += f" that cannot be trusted, because {doubt}"
    return Expected(
        value=float(costs.mean()),
        exact=False,
        half_width=spread * float(costs.std()),
        method=method,
        start=trace.schedule.nominal.start + delay,
        start_half_width=spread * np.sqrt(np.maximum(square - delay**2, 0)),
        costs=costs,
        reliable=not doubt,
    )


def why_unreliable(trace: Trace, costs: Floats) -> str | None:
    """Why the 95% interval from these sampled costs cannot be trusted, if it cannot."""
    cv2 = used_cv2(trace)
    if math.isinf(cv2):
        return "a time has infinite variance"
    if len(costs) < _DRAWS_PER_CV2 * max(cv2, 0.3) or has_rare_delays(trace, costs):
        return "the draws are too few to show the rare long delays"
    return None


def start_limit(trace: Trace, job: int) -> float | None:
    """Lemma 8's bound on a job's expected start, h(Δ) × its nominal start, where it applies.

    It needs a fixed order in which no job is held past its nominal start, so it covers every policy
    but those whose order depends on the draw, with any c and any hand placements.
    """
    if trace.schedule.plan.earliest is None:
        return None
    return h(trace.instance.delta) * float(trace.schedule.nominal.start[job])


def start_sentence(trace: Trace, expected: Expected, job: int) -> str:
    """A job's expected start against Lemma 8. The job is given by its arrival."""
    opening = f"Expected start of {trace.name(job)}: {expected.start_text(job)}."
    limit = start_limit(trace, job)
    nominal = trace.schedule.nominal.start[job]
    if limit is None:
        return f"{opening} Lemma 8 does not cover {trace.policy.name}, whose order varies by draw."
    product = f"{short_text(h(trace.instance.delta))} × {short_text(nominal)}"
    return f"{opening} Lemma 8 allows h(Δ) × nominal start = {product} = {short_text(limit)}."

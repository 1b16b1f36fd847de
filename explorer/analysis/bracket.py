"""The optimum between two estimates: penalised hindsight below, the best policy found above."""

import math
import time
from collections.abc import Iterator
from dataclasses import dataclass, replace

from explorer.analysis.bounds import quick_floor
from explorer.analysis.expected import Z95, Expected, default_draws, expected_cost, why_unreliable
from explorer.analysis.optimum import Optimum, optimum
from explorer.analysis.prices.draws import CellDraws, Deadline
from explorer.analysis.prices.floor import (
    MAX_CELLS,
    MAX_JOBS,
    Prices,
    all_cells,
    best_prices,
    is_too_large,
)
from explorer.analysis.prices.hindsight import hindsight_floors
from explorer.analysis.prices.planner import Planner
from explorer.analysis.solver import DEFAULT_TIME_LIMIT
from explorer.model.arrays import Floats
from explorer.model.instance import Instance
from explorer.model.numbers import short_text
from explorer.policies.catalog import POLICIES
from explorer.policies.greedy_eager import GreedyEager
from explorer.progress import Progress, part, silent
from explorer.replay.trace import Trace, run_policy

PLANNER = "priced planner"

_OPTIMUM_SHARE = 0.25
"""The part of the time limit that the exact optimum may take."""
_PILOT_BATCHES = 3
_FINAL_BATCHES = 40
_FIRST_SEED = 10**9
_OTHER_LUCK = 0x5DEECE66D
"""Flipping these bits of the draw keys gives draws that took no part in a choice."""


@dataclass(frozen=True)
class Estimate:
    """A value with the half width of its 95% interval, which is 0 if the value is exact."""

    value: float
    half_width: float

    def __str__(self) -> str:
        if not self.half_width:
            return short_text(self.value, 6)
        return f"about {short_text(self.value)} ± {short_text(self.half_width, 2)}"


@dataclass(frozen=True)
class PolicyCost(Estimate):
    """A policy's expected cost."""

    name: str
    reliable: bool = True
    """False if the interval cannot be trusted."""

    @classmethod
    def of(cls, name: str, expected: Expected) -> "PolicyCost":
        return cls(expected.value, expected.half_width, name, expected.reliable)


@dataclass(frozen=True)
class Bracket:
    """Where the optimum lies: from `low` to `high`, the outer ends of two 95% intervals."""

    estimated_floor: Estimate
    """From penalised hindsight, or else the proven floor, where that is no lower."""
    best_policy: PolicyCost
    floor: float
    """A proven floor."""
    exact: bool = False
    """Whether the optimum is proven, so that both ends are the optimum."""
    notes: tuple[str, ...] = ()
    """What makes it wider or less sure than it could be."""

    @property
    def is_estimate(self) -> bool:
        return bool(self.estimated_floor.half_width or self.best_policy.half_width)

    @property
    def low(self) -> float:
        return max(self.floor, self.estimated_floor.value - self.estimated_floor.half_width)

    @property
    def high(self) -> float:
        return max(self.low, self.best_policy.value + self.best_policy.half_width)

    @property
    def label(self) -> str:
        if self.exact:
            return "optimum"
        return "optimum (estimate)" if self.is_estimate else "optimum (range)"

    def with_known(self, floor: float, policy: PolicyCost) -> "Bracket":
        """Narrowed by a proven floor, and by a policy if that is surely cheaper."""
        if self.exact:
            return self
        is_cheaper = policy.reliable and policy.value + policy.half_width < self.best_policy.value
        best = policy if is_cheaper else self.best_policy
        return replace(self, floor=max(self.floor, floor), best_policy=best)


def bracket(
    instance: Instance,
    time_limit: float = DEFAULT_TIME_LIMIT,
    progress: Progress = silent,
    known: Optimum | None = None,
) -> Bracket:
    """For a run, pass its `problem`. `known` is what a search for the optimum has found."""
    deadline = Deadline(time.monotonic() + time_limit)
    best = known or optimum(instance, time_limit * _OPTIMUM_SHARE, part(progress, 0, 0.05))
    if best.proven and best.value is not None:
        exact = PolicyCost(best.value, 0.0, "optimum")
        return Bracket(Estimate(best.value, 0.0), exact, best.value, exact=True)
    instance = instance.untouched()
    prices = best_prices(instance, part(progress, 0.05, 0.08), deadline.at - time.monotonic())
    quick = quick_floor(instance, part(progress, 0.08, 0.1))
    floor = max(quick.value, prices.floor if prices else 0.0, best.bound or 0.0)
    run, pilot = _best_built_in(instance, deadline, part(progress, 0.1, 0.15))
    planned = None
    lower = Estimate(floor, 0.0)
    if prices:
        planned = _planner_cost(instance, prices, pilot, deadline, part(progress, 0.15, 0.55))
    upper = planned or _fresh_cost(run, part(progress, 0.55, 0.6))
    if best.value is not None and best.value < upper.value:
        upper = PolicyCost(best.value, 0.0, "the solver's schedule")
    if prices and instance.delta:
        estimate = _hindsight(instance, prices, deadline, part(progress, 0.6, 1))
        lower = estimate if estimate.value > floor else lower
    notes = [best.note] if best.value is not None and not known else []
    return Bracket(lower, upper, floor, notes=(*notes, *_notes(instance, upper, deadline)))


def _best_built_in(
    instance: Instance, deadline: Deadline, progress: Progress
) -> tuple[Trace, float]:
    """The run that is cheapest on a few draws, and its cost on them."""
    fitting = (p for p in POLICIES.values() if p.uses_releases or not instance.has_releases)
    policies = sorted(fitting, key=lambda policy: policy is not GreedyEager)  # It mostly wins.
    draws = default_draws(len(instance.jobs)) // 10

    def pilots() -> Iterator[tuple[Trace, float]]:
        for number, policy in enumerate(policies):
            if number and deadline.has_come():
                return
            stage = part(progress, number / len(policies), (number + 1) / len(policies))
            run = run_policy(instance, policy(), part(stage, 0, 0.3))
            yield run, expected_cost(run, part(stage, 0.3, 1), draws).value

    return min(pilots(), key=lambda pilot: pilot[1])


def _fresh_cost(run: Trace, progress: Progress) -> PolicyCost:
    other = replace(run.instance, draw_key=run.instance.draw_key ^ _OTHER_LUCK)
    return PolicyCost.of(run.policy.name, expected_cost(run.redrawn(other), progress))


def _planner_cost(
    instance: Instance, prices: Prices, to_beat: float, deadline: Deadline, progress: Progress
) -> PolicyCost | None:
    """The priced planner's cost, unless a pilot finds it no cheaper than `to_beat`."""
    grid = prices.grid
    cells = all_cells(instance, grid)
    draws = CellDraws(instance, grid, cells, _FIRST_SEED)
    planner = Planner(cells, prices.by_slot)
    lessons = draws.take(planner.batch if instance.delta else 1)
    planner.tune(lessons, deadline, part(progress, 0, 0.6))
    if not instance.delta:
        cost = grid.cost(instance, float(planner.costs(draws.take(1))[0]))
        return PolicyCost(cost, 0.0, PLANNER) if cost < to_beat else None
    pilot = planner.sample(draws, _PILOT_BATCHES, deadline, part(progress, 0.6, 0.65))
    if grid.cost(instance, float(pilot.mean())) >= to_beat:
        return None
    in_slots = planner.sample(draws, _FINAL_BATCHES, deadline, part(progress, 0.65, 1))
    costs = grid.cost(instance, in_slots)
    estimate = _estimate(costs)
    # The planner has no one schedule, so that of greedy-eager shows which delays are rare.
    doubt = why_unreliable(run_policy(instance, GreedyEager()), costs)
    return PolicyCost(estimate.value, estimate.half_width, PLANNER, reliable=not doubt)


def _hindsight(
    instance: Instance, prices: Prices, deadline: Deadline, progress: Progress
) -> Estimate:
    cells = all_cells(instance, prices.grid)
    draws = CellDraws(instance, prices.grid, cells, 2 * _FIRST_SEED)
    floors = hindsight_floors(cells, prices.by_slot, draws, deadline, progress)
    return _estimate(prices.grid.cost(instance, floors))


def _estimate(values: Floats) -> Estimate:
    """The mean of eight or more values. The factor is close above Student's quantile."""
    errors = Z95 * (1 + 1.25 / (len(values) - 2))
    spread = float(values.std(ddof=1)) / math.sqrt(len(values))
    return Estimate(float(values.mean()), errors * spread)


def _notes(instance: Instance, upper: PolicyCost, deadline: Deadline) -> Iterator[str]:
    if not upper.reliable:
        yield "The best policy's interval cannot be trusted, as rare long delays weigh too much."
    if is_too_large(instance):
        limits = f"{MAX_JOBS} jobs and {MAX_CELLS:,} eligible cells"
        yield f"Penalised hindsight and the priced planner are tried only up to {limits}."
    if deadline.was_met:
        yield "The time limit cut the bracket's work short, so it could be narrower."

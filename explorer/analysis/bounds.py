"""The floor under the optimum, the ceiling over the expected cost, and what they say."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple

from explorer.analysis.expected import Expected
from explorer.analysis.prices.floor import best_prices
from explorer.analysis.relaxation import DEFAULT_GAP, Relaxation, relax, unhindered_cost
from explorer.analysis.verdict import ratio_phrase
from explorer.model.instance import Instance
from explorer.model.numbers import short_text
from explorer.policies.guarantee import Guarantee
from explorer.progress import Progress, part, silent
from explorer.replay.trace import Trace

if TYPE_CHECKING:
    from explorer.analysis.bracket import Bracket

PRICE_FLOOR = "prices on machine time"


class Floor(NamedTuple):
    """No policy has a lower expected cost, even one that knows all jobs from the start."""

    value: float
    source: str

    def raised_to(self, other: "Floor") -> "Floor":
        """The higher of the two. A gain of mere rounding keeps this source."""
        source = other.source if other.value > self.value * (1 + 1e-9) else self.source
        return Floor(max(self.value, other.value), source)


@dataclass(frozen=True)
class Bounds:
    """What is proven about a run: floor ≤ OPT ≤ expected cost ≤ ceiling."""

    floor: float
    floor_source: str
    relaxation: Relaxation
    delta: float
    guarantee: Guarantee | None
    why_no_guarantee: str | None
    timed_out: bool = False
    """Whether a time limit cut the work short, so that another run may find a higher floor."""

    @property
    def ceiling(self) -> float | None:
        """K × z^P, which the expected cost does not exceed."""
        return self.guarantee.factor * self.relaxation.upper if self.guarantee else None

    @property
    def claimed(self) -> bool:
        """Whether the ceiling is only claimed, so that the cost may exceed it."""
        return self.guarantee is not None and self.guarantee.claimed

    def raised_to(self, floor: Floor) -> "Bounds":
        value, source = Floor(self.floor, self.floor_source).raised_to(floor)
        return replace(self, floor=value, floor_source=source)

    def with_prices(
        self, problem: Instance, progress: Progress = silent, time_limit: float = math.inf
    ) -> "Bounds":
        """With the price floor of `problem`, which is the instance that these bounds are about."""
        prices = best_prices(problem, progress, time_limit)
        if prices is None:
            return self
        raised = self.raised_to(Floor(prices.floor, PRICE_FLOOR))
        return replace(raised, timed_out=self.timed_out or prices.timed_out)

    def verdict(
        self, expected: Expected, optimum: float | None = None, bracket: "Bracket | None" = None
    ) -> str:
        """In plain words. A proven `optimum` gives the true ratio, and a `bracket` a range."""
        if not self.floor:
            return "There are no jobs, so the cost is 0."
        on_instance = ratio_phrase(expected, self.floor, optimum, bracket)
        return f"Expected cost {expected}: {on_instance}. {self._worst_case}"

    @property
    def _worst_case(self) -> str | None:
        if self.guarantee is None:
            return self.why_no_guarantee
        ratio = short_text(self.guarantee.ratio, 3)
        if self.claimed:
            return (
                f"The printed guarantee of {ratio} × is only claimed, and fails on some instances."
            )
        return f"The worst-case guarantee is {ratio} ×."


def cost_bounds(
    trace: Trace,
    progress: Progress = silent,
    gap: float = DEFAULT_GAP,
    time_limit: float = math.inf,
) -> Bounds:
    """The bounds of `trace.problem`. They depend on neither the seed nor the pins."""
    quick = quick_bounds(trace, part(progress, 0, 0.3), gap, time_limit)
    return quick.with_prices(trace.problem, part(progress, 0.3, 1), time_limit)


def refine_bounds(trace: Trace, progress: Progress = silent) -> Iterator[Bounds]:
    """The quick bounds, and then those of `cost_bounds`."""
    quick = quick_bounds(trace, part(progress, 0, 0.3))
    yield quick
    yield quick.with_prices(trace.problem, part(progress, 0.3, 1))


def quick_bounds(
    trace: Trace,
    progress: Progress = silent,
    gap: float = DEFAULT_GAP,
    time_limit: float = math.inf,
) -> Bounds:
    """The bounds without the price floor."""
    problem = trace.problem
    relaxation = relax(problem, gap, progress, time_limit)
    floor = _best_floor(problem, relaxation)
    theorem = trace.guarantee, trace.why_no_guarantee
    return Bounds(*floor, relaxation, problem.delta, *theorem, relaxation.timed_out)


def instance_floor(
    instance: Instance, progress: Progress = silent, gap: float = DEFAULT_GAP
) -> Floor:
    """The best proven floor, which `cost_bounds` gives for any run of the instance."""
    quick = quick_floor(instance, part(progress, 0, 0.3), gap)
    prices = best_prices(instance, part(progress, 0.3, 1))
    return quick.raised_to(Floor(prices.floor, PRICE_FLOOR)) if prices else quick


def quick_floor(instance: Instance, progress: Progress = silent, gap: float = DEFAULT_GAP) -> Floor:
    """The best floor but for the price floor."""
    return _best_floor(instance, relax(instance, gap, progress))


def _best_floor(instance: Instance, relaxation: Relaxation) -> Floor:
    scaled = "the relaxation z^P" + (" over 1 + Δ/2" if instance.delta else "")
    floors = (
        Floor(unhindered_cost(instance), "every job at once on its fastest machine"),
        Floor(relaxation.lower / (1 + instance.delta / 2), scaled),
        Floor(relaxation.discounted, "the relaxation with each time's own CV²"),
    )
    return max(floors, key=lambda floor: floor.value)

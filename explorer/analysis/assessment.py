"""A run's expected cost and bounds, as `bounds` prints them. Its members are public API."""

import math
from dataclasses import dataclass, replace

from explorer.analysis import optimum as optimal
from explorer.analysis.bounds import Bounds, cost_bounds
from explorer.analysis.bracket import Bracket, Estimate, PolicyCost, bracket
from explorer.analysis.dual import Dual, certificate, why_no_certificate
from explorer.analysis.expected import Expected, default_draws, estimates, exact_cost
from explorer.analysis.optimum import Optimum
from explorer.analysis.relaxation import DEFAULT_GAP
from explorer.analysis.slot_lp import SlotLPs, slot_lps
from explorer.analysis.solver import DEFAULT_TIME_LIMIT
from explorer.model.errors import InputError
from explorer.model.numbers import short_text
from explorer.progress import Progress, part, silent
from explorer.replay.trace import Trace


@dataclass(frozen=True, eq=False, repr=False)
class Assessment:
    """A run's expected cost, with all that is known about the optimum."""

    policy: str
    expected: Expected
    bounds: Bounds
    dual: Dual | None
    lps: SlotLPs | None
    """None, like `optimum` and `bracket`, unless it was asked for."""
    optimum: Optimum | None
    notes: list[str]
    """Why a value is missing, or weaker than was asked for."""
    bracket: Bracket | None = None

    def combined(self) -> "Assessment":
        """With each part narrowed by what the others prove."""
        bounds = self.bounds
        best = self.optimum
        found = self.bracket
        if self.lps and self.lps.floor:
            bounds = bounds.raised_to(self.lps.floor)
        if best and best.value is not None and best.bound is not None:
            best = replace(best, bound=min(best.value, max(best.bound, bounds.floor)))
        if found:
            found = found.with_known(bounds.floor, PolicyCost.of(self.policy, self.expected))
        return replace(self, bounds=bounds, optimum=best, bracket=found)

    @property
    def estimated_floor(self) -> Estimate | None:
        """With `tight`: the penalised hindsight bound, which is an estimate."""
        return self.bracket.estimated_floor if self.bracket else None

    @property
    def best_policy(self) -> PolicyCost | None:
        """With `tight`: the cheapest policy found, which the optimum is not above."""
        return self.bracket.best_policy if self.bracket else None

    @property
    def floor(self) -> float:
        return self.bounds.floor

    @property
    def ceiling(self) -> float | None:
        return self.bounds.ceiling

    @property
    def verdict(self) -> str:
        proven = self.optimum.value if self.optimum and self.optimum.proven else None
        if self.bracket and self.bracket.exact:
            proven = self.bracket.low
        return self.bounds.verdict(self.expected, proven, self.bracket)

    def to_json(self) -> dict[str, object]:
        """The object that `bounds --json` prints."""
        bounds = self.bounds
        best = self.optimum
        result: dict[str, object] = {
            "policy": self.policy,
            "expected_cost": _members(self.expected, "value", "exact", "half_width", "reliable"),
            "floor": bounds.floor,
            "floor_source": bounds.floor_source,
            "ceiling": bounds.ceiling,
            "ceiling_claimed": bounds.claimed,
            "relaxation": _members(bounds.relaxation, "lower", "upper"),
            "dual": _members(self.dual, "value", "feasible") if self.dual else None,
        }
        if self.lps:
            result |= {"lp_p": self.lps.p, "lp_s": self.lps.s}
        if best:
            found = best.value is not None
            result["optimum"] = _members(best, "value", "proven", "bound") if found else None
        if self.bracket:
            result["estimated_floor"] = _members(self.estimated_floor, "value", "half_width")
            result["best_policy"] = _members(self.best_policy, "name", "value", "half_width")
        return result

    def __repr__(self) -> str:
        return f"<Assessment of {self.policy}. {self.verdict}>"


def _members(owner: object, *names: str) -> dict[str, object]:
    return {name: getattr(owner, name) for name in names}


def assess(
    trace: Trace,
    lp: bool = False,
    optimum: bool = False,
    gap: float = DEFAULT_GAP,
    time_limit: float = DEFAULT_TIME_LIMIT,
    progress: Progress = silent,
    tight: bool = False,
) -> Assessment:
    """The relaxation, the prices, the LPs, the optimum and the bracket each get `time_limit`."""
    check_limits(gap, time_limit)
    count = 3 + lp + optimum + tight
    stages = (part(progress, stage / count, (stage + 1) / count) for stage in range(count))
    expected = _expected(trace, next(stages))
    bounds = cost_bounds(trace, next(stages), gap, time_limit)
    dual = certificate(trace, next(stages))
    lps = slot_lps(trace.problem, time_limit, next(stages)) if lp else None
    best = optimal.optimum(trace.problem, time_limit, next(stages)) if optimum else None
    found = bracket(trace.problem, time_limit, next(stages), best) if tight else None
    reached = short_text(100 * bounds.relaxation.gap, 2)
    notes = [
        not expected.reliable and f"The expected cost is a {expected.method}.",
        bounds.relaxation.gap > gap and f"The relaxation stopped at a gap of {reached}%.",
        bounds.timed_out and "The time limit cut the floor short. It holds, but could be higher.",
        why_no_certificate(trace),
        lps and lps.note,
        best and not best.proven and best.note,
        *(found.notes if found else ()),
    ]
    said = [note for note in notes if isinstance(note, str) and note]
    return Assessment(trace.policy.name, expected, bounds, dual, lps, best, said, found).combined()


def check_limits(gap: float, time_limit: float) -> None:
    if not 0 < gap < math.inf:
        raise InputError(f"The gap is {gap:g}. Use a fraction above 0, such as 0.01 for 1%.")
    if not time_limit > 0:
        raise InputError(f"The time limit is {time_limit:g}. Use a number of seconds above 0.")


def _expected(trace: Trace, progress: Progress) -> Expected:
    """As `expected_cost`, without sampling where the value is exact."""
    if exact := exact_cost(trace, part(progress, 0, 0.05)):
        return exact
    *_, last = estimates(
        trace, part(progress, 0.05, 1), default_draws(len(trace.rows)), in_steps=False
    )
    return last

"""The chain dual ≤ z^P and floor ≤ optimum ≤ expected ≤ ceiling, as marks for a number line."""

from dataclasses import dataclass

from explorer.analysis.bounds import Bounds
from explorer.analysis.dual import Dual
from explorer.analysis.expected import Expected
from explorer.analysis.optimum import Optimum
from explorer.analysis.slot_lp import SlotLPs
from explorer.figures.palette import ROLE_COLOURS
from explorer.model.numbers import short_text

_PROOF_COLOUR = ROLE_COLOURS["nominal"]


@dataclass(frozen=True)
class Mark:
    label: str
    low: float
    high: float
    """Equal to `low` unless the mark is an interval."""
    text: str
    """The value in words and digits."""
    explanation: str
    colour: str
    claimed: bool = False
    """It is not known to be a bound."""
    estimate: bool = False


def chain_marks(
    bounds: Bounds,
    expected: Expected,
    dual: Dual | None = None,
    lps: SlotLPs | None = None,
    optimum: Optimum | None = None,
) -> list[Mark]:
    """In the order of the chain. A dual value can be 0 or less."""
    if lps and lps.floor:
        bounds = bounds.raised_to(lps.floor)
    marks = [_dual(dual)] if dual else []
    marks += [_relaxation(bounds), *_slot_lps(lps or SlotLPs()), _floor(bounds)]
    return [*marks, *_optimum(optimum), _expected(expected), *_ceiling(bounds)]


def _span(low: float, high: float) -> str:
    ends = dict.fromkeys(short_text(end, 6) for end in (low, high))
    return " to ".join(ends)


def _mark(label: str, low: float, high: float, why: str, colour: str, **kind: bool) -> Mark:
    return Mark(label, low, high, _span(low, high), why, colour, **kind)


def _dual(dual: Dual) -> Mark:
    label, fails = "dual" if dual.feasible else "dual (infeasible)", not dual.feasible
    value = dual.value
    return _mark(label, value, value, dual.summary, _PROOF_COLOUR, claimed=fails)


def _relaxation(bounds: Bounds) -> Mark:
    why = (
        "The relaxation in continuous time: every time is its mean, and jobs may be split and "
        "interrupted. It lies in this range, and is at most (1 + Δ/2) × the optimum."
    )
    low, high = bounds.relaxation.lower, bounds.relaxation.upper
    return _mark("z^P", low, high, why, _PROOF_COLOUR)


def _slot_lps(lps: SlotLPs) -> list[Mark]:
    marks = []
    if lps.p is not None:
        why = "The relaxation over unit time slots. It is at least z^P."
        marks.append(_mark("slot LP (P)", lps.p, lps.p, why, _PROOF_COLOUR))
    if lps.s is not None:
        why = "The slot LP that takes each time's variance into account. It is at most the optimum."
        marks.append(_mark("slot LP (S)", lps.s, lps.s, why, ROLE_COLOURS["floor"]))
    return marks


def _floor(bounds: Bounds) -> Mark:
    why = f"No policy has a lower expected cost. Source: {bounds.floor_source}."
    return _mark("floor", bounds.floor, bounds.floor, why, ROLE_COLOURS["floor"])


def _optimum(optimum: Optimum | None) -> list[Mark]:
    if optimum is None or optimum.value is None or optimum.bound is None:
        return []
    label = "optimum" if optimum.proven else "optimum (not proven)"
    why = f"The least expected cost of any policy that knows all jobs in advance. {optimum.note}"
    return [_mark(label, optimum.bound, optimum.value, why, ROLE_COLOURS["realized"])]


def _expected(expected: Expected) -> Mark:
    low, high = expected.value - expected.half_width, expected.value + expected.half_width
    label = "expected" if expected.exact else "expected (estimate)"
    text = _span(low, high) if expected.exact else str(expected)
    why = f"This policy's cost on average ({expected.method})."
    return Mark(label, low, high, text, why, ROLE_COLOURS["expected"], estimate=not expected.exact)


def _ceiling(bounds: Bounds) -> list[Mark]:
    if bounds.guarantee is None or bounds.ceiling is None:
        return []
    factor, claimed = short_text(bounds.guarantee.factor), bounds.claimed
    promise = "The printed theorem, which is false, claims" if claimed else "The theorem proves"
    why = f"{promise} that the expected cost is at most {factor} × z^P."
    label, colour = "ceiling (claimed)" if claimed else "ceiling", ROLE_COLOURS["ceiling"]
    return [_mark(label, bounds.ceiling, bounds.ceiling, why, colour, claimed=claimed)]

"""The chain dual ≤ z^P and floor ≤ optimum ≤ expected ≤ ceiling, as marks for a number line."""

from dataclasses import dataclass

from explorer.analysis.assessment import Assessment
from explorer.analysis.bounds import Bounds
from explorer.analysis.bracket import Bracket, Estimate
from explorer.analysis.dual import Dual
from explorer.analysis.expected import Expected
from explorer.analysis.optimum import Optimum
from explorer.analysis.slot_lp import SlotLPs
from explorer.figures.palette import ROLE_COLOURS
from explorer.model.numbers import short_text

_PROOF_COLOUR = ROLE_COLOURS["nominal"]
_OPTIMUM = "The least expected cost of any policy that knows all jobs in advance."


@dataclass(frozen=True)
class Mark:
    """One value or interval of the chain."""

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


def chain_marks(report: Assessment) -> list[Mark]:
    """In the order of the chain. A dual value can be 0 or less."""
    bounds = report.bounds
    marks = [_dual(report.dual)] if report.dual else []
    marks += [_relaxation(bounds), *_slot_lps(report.lps or SlotLPs()), _floor(bounds)]
    if report.bracket and not (report.optimum and report.optimum.proven):
        marks += _bracket(report.bracket)
    else:
        marks += _optimum(report.optimum)
    return [*marks, _expected(report.expected), *_ceiling(bounds)]


def _span(low: float, high: float) -> str:
    ends = dict.fromkeys(short_text(end, 6) for end in (low, high))
    return " to ".join(ends)


def _mark(label: str, low: float, high: float, why: str, colour: str, **kind: bool) -> Mark:
    return Mark(label, low, high, _span(low, high), why, colour, **kind)


def _dual(dual: Dual) -> Mark:
    label = "dual" if dual.feasible else "dual (infeasible)"
    fails = not dual.feasible
    value = dual.value
    return _mark(label, value, value, dual.summary, _PROOF_COLOUR, claimed=fails)


def _relaxation(bounds: Bounds) -> Mark:
    why = (
        "The relaxation in continuous time: every time is its mean, and jobs may be split and "
        "interrupted. It lies in this range, and is at most (1 + Δ/2) × the optimum."
    )
    low = bounds.relaxation.lower
    high = bounds.relaxation.upper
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
    why = f"{_OPTIMUM} {optimum.note}"
    return [_mark(label, optimum.bound, optimum.value, why, ROLE_COLOURS["optimum"])]


def _bracket(bracket: Bracket) -> list[Mark]:
    if not bracket.is_estimate:
        return [_mark(bracket.label, bracket.low, bracket.high, _OPTIMUM, ROLE_COLOURS["optimum"])]
    marks = []
    if bracket.estimated_floor.value > bracket.floor:
        why = (
            "The optimum is at least this: the mean cost of a scheduler that sees every time in "
            "advance, but pays a penalty for using it."
        )
        marks.append(_estimate("hindsight floor", bracket.estimated_floor, why))
    why = f"The optimum is at most this: the expected cost of {bracket.best_policy.name}."
    return [*marks, _estimate("best policy", bracket.best_policy, why)]


def _estimate(label: str, estimate: Estimate, why: str) -> Mark:
    low = estimate.value - estimate.half_width
    high = estimate.value + estimate.half_width
    if estimate.half_width:
        label += " (estimate)"
        why += " The interval is one of 95%."
    return Mark(label, low, high, str(estimate), why, ROLE_COLOURS["optimum"], estimate=low < high)


def _expected(expected: Expected) -> Mark:
    low = expected.value - expected.half_width
    high = expected.value + expected.half_width
    label = "expected" if expected.exact else "expected (estimate)"
    text = _span(low, high) if expected.exact else str(expected)
    why = f"This policy's cost on average ({expected.method})."
    return Mark(label, low, high, text, why, ROLE_COLOURS["expected"], estimate=not expected.exact)


def _ceiling(bounds: Bounds) -> list[Mark]:
    if bounds.guarantee is None or bounds.ceiling is None:
        return []
    factor = short_text(bounds.guarantee.factor)
    claimed = bounds.claimed
    promise = "The printed theorem, which is false, claims" if claimed else "The theorem proves"
    why = f"{promise} that the expected cost is at most {factor} × z^P."
    label = "ceiling (claimed)" if claimed else "ceiling"
    colour = ROLE_COLOURS["ceiling"]
    return [_mark(label, bounds.ceiling, bounds.ceiling, why, colour, claimed=claimed)]

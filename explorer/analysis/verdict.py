"""The ratio of an expected cost to the optimum, in words that stay true after rounding."""

from decimal import ROUND_CEILING, ROUND_FLOOR, Context
from typing import TYPE_CHECKING

from explorer.analysis.expected import Expected
from explorer.model.numbers import short_text

if TYPE_CHECKING:
    from explorer.analysis.bracket import Bracket

_UNTRUSTED = "by an estimate that cannot be trusted"
_MARGIN = 1e-9
"""The floors' allowance for rounding must not push a ratio to the next digit."""


def ratio_phrase(
    expected: Expected, floor: float, optimum: float | None, bracket: "Bracket | None"
) -> str:
    """The most that can be said, from a proven optimum, or else a bracket, or else the floor."""
    if optimum is not None:
        return _true_ratio(expected, optimum)
    return _at_most(expected, floor) if bracket is None else _range(expected, bracket)


def _true_ratio(expected: Expected, optimum: float) -> str:
    about = "" if expected.exact else "about "
    phrase = f"{about}{short_text(expected.value / optimum, 3)} × the optimum on this instance"
    return phrase if expected.reliable else f"{phrase}, {_UNTRUSTED}"


def _at_most(expected: Expected, floor: float) -> str:
    phrase = f"at most {_highest_ratio(expected, floor)} × the optimum on this instance"
    if not expected.reliable:
        return f"{phrase}, {_UNTRUSTED}"
    return phrase if expected.exact else f"{phrase}, with 95% confidence"


def _range(expected: Expected, bracket: "Bracket") -> str:
    lowest = (expected.value - expected.half_width) / bracket.high
    least = _three_digits(lowest * (1 + _MARGIN), ROUND_FLOOR)
    most = _highest_ratio(expected, bracket.low)
    ratio = least if least == most else f"between {least} and {most}"
    phrase = f"{ratio} times the optimum on this instance"
    if not (expected.reliable and bracket.best_policy.reliable):
        return f"{phrase}, {_UNTRUSTED}"
    if expected.exact and not bracket.is_estimate:
        return phrase
    return f"{phrase}, by estimates with 95% intervals"


def _highest_ratio(expected: Expected, floor: float) -> str:
    highest = (expected.value + expected.half_width) / floor
    return _three_digits(highest * (1 - _MARGIN), ROUND_CEILING)


def _three_digits(ratio: float, rounding: str) -> str:
    return short_text(float(Context(3, rounding).create_decimal(max(1.0, ratio))))

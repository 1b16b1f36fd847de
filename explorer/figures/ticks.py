"""Where an axis has its ticks, on screen and on paper.

`room` is the number of ticks that fit along the axis.
"""

import math
from collections.abc import Iterator
from decimal import Decimal
from itertools import count

from explorer.model.numbers import short_text

Ticks = list[tuple[float, str]]
"""The position and the label of each tick."""

LEAST_DECADES = 0.8
"""A logarithmic axis that spans fewer has ticks that are evenly spaced in value."""


def round_steps(low: float, high: float, room: float, whole: bool = False) -> Iterator[Decimal]:
    """The distances between ticks that fit, shortest first: 1, 2 or 5 times a power of ten."""
    least = (exact(high) - exact(low)) / exact(max(room, 2))
    if whole:
        least = max(least, Decimal(1))
    for power in count(least.adjusted()):
        steps = (Decimal(factor).scaleb(power) for factor in (1, 2, 5))
        yield from (step for step in steps if step >= least)


def multiples(step: Decimal, low: float, high: float) -> list[Decimal]:
    """The multiples of `step` from `low` to `high`, forgiving a rounding error at either end."""
    slack = Decimal("1e-9")
    first = math.ceil(exact(low) / step - slack)
    last = math.floor(exact(high) / step + slack)
    return [k * step for k in range(first, last + 1)]


def log_values(low: float, high: float, room: float) -> list[Decimal]:
    """The round values whose decimal logarithms lie from `low` to `high`."""
    per_decade = max(room, 2) / (high - low)
    factors: tuple[int, ...] = (1,)
    if per_decade >= 2.5:
        factors = (1, 2, 5)
    elif per_decade >= 1.6:
        factors = (1, 3)
    stride = math.ceil(1 / per_decade)
    return [
        Decimal(factor).scaleb(power)
        for power in range(math.floor(low), math.ceil(high) + 1)
        for factor in factors
        if power % stride == 0 and low <= power + math.log10(factor) <= high
    ]


def linear_ticks(low: float, high: float, room: float, whole: bool = False) -> Ticks:
    """Ticks with plain labels, which have enough digits to tell them apart."""
    step = next(round_steps(low, high, room, whole))
    size = float(step)
    digits = max(4, math.ceil(math.log10(max(abs(low), abs(high), size) / size)) + 1)
    values = map(float, multiples(step, low, high))
    return [(value, _label(value, digits, brief=size >= 1e5)) for value in values]


def log_ticks(low: float, high: float, room: float) -> Ticks:
    """Like `linear_ticks`, for an axis whose positions are decimal logarithms."""
    if high - low < LEAST_DECADES:
        ticks = linear_ticks(10**low, 10**high, room)
        return [(math.log10(value), text) for value, text in ticks if value > 0]
    return [
        (math.log10(value), _label(value, 4, brief=high > 6 and value >= 1e4))
        for value in map(float, log_values(low, high, room))
    ]


def exact(value: float) -> Decimal:
    """The decimal number that a float prints as."""
    return Decimal(repr(float(value)))


def _label(value: float, digits: int, brief: bool) -> str:
    """With `brief`, in powers of ten, since long rows of zeros collide and cannot be counted."""
    if not brief or not value:
        return short_text(value, digits)
    mantissa, _, power = f"{value:.{digits}e}".partition("e")
    return f"{mantissa.rstrip('0').rstrip('.')}e{int(power)}"

"""Round numbers for an axis on screen, with their labels."""

import math

from explorer.model.numbers import short_text

Ticks = list[tuple[float, str]]


def linear_ticks(low: float, high: float, room: float, whole: bool = False) -> Ticks:
    """At most about `room` ticks, with enough digits to tell them apart."""
    rough = (high - low) / max(room, 2)
    unit = 10.0 ** math.floor(math.log10(rough))
    step = next(factor * unit for factor in (1, 2, 5, 10) if factor * unit >= rough)
    step = max(step, 1.0) if whole else step
    digits = max(4, math.ceil(math.log10(max(abs(low), abs(high), step) / step)) + 1)
    multiples = range(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)
    return [(k * step, _label(k * step, digits, brief=step >= 1e5)) for k in multiples]


def log_ticks(low: float, high: float, room: float) -> Ticks:
    """Like `linear_ticks`, for an axis whose positions are decimal logarithms."""
    if high - low < 1:
        ticks = linear_ticks(10**low, 10**high, room)
        return [(math.log10(value), text) for value, text in ticks if value > 0]
    per_decade = max(room, 2) / (high - low)
    factors = (1, 2, 5) if per_decade >= 2.5 else (1, 3) if per_decade >= 1.7 else (1,)
    powers = range(math.floor(low), math.ceil(high) + 1, math.ceil(1 / per_decade))
    values = (factor * 10.0**power for power in powers for factor in factors)
    shown = [value for value in values if low <= math.log10(value) <= high]
    return [
        (math.log10(value), _label(value, 4, brief=high > 6 and value >= 1e4)) for value in shown
    ]


def _label(value: float, digits: int, brief: bool) -> str:
    """With `brief`, in powers of ten, since long rows of zeros collide and cannot be counted."""
    if not brief or not value:
        return short_text(value, digits)
    mantissa, _, power = f"{value:.{digits}e}".partition("e")
    return f"{mantissa.rstrip('0').rstrip('.')}e{int(power)}"

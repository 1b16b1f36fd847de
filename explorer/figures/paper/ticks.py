"""Axes whose ticks are round, short and apart, at any magnitude."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from itertools import count

from explorer.figures.paper.page import Axis, Label, joined
from explorer.figures.paper.typesetter import Typesetter

MOST_DIGITS = 6
"""Ticks that would need more are counted from an offset, or in a power of ten."""


def linear_axis(
    pen: Typesetter,
    span: tuple[float, float],
    length: float,
    name: str,
    *,
    unit: str = "",
    whole: bool = False,
    upright: bool = False,
) -> Axis:
    start, end = (Decimal(repr(float(value))) for value in span)
    for step in _steps((end - start) / 50, whole):
        offset = _offset(start, end, step)
        power = _power(max(abs(start - offset), abs(end - offset)))
        values = [k * step for k in range(math.ceil(start / step), math.floor(end / step) + 1)]
        labels: list[Label] = [
            (_digits((v - offset).scaleb(-power), step.scaleb(-power)),) for v in values
        ]
        needed = 1.9 * pen.size if upright else pen.widest(labels, pen.size) + 2 * pen.size
        if float(step / (end - start)) * length >= needed or len(values) <= 2:
            break
    title = pen.wrapped(_title(pen, name, unit, offset, power), length)
    return Axis(*span, length, tuple(zip(map(float, values), labels, strict=True)), pen.size, title)


def log_axis(pen: Typesetter, span: tuple[float, float], length: float, name: str) -> Axis:
    """An upright axis. Over less than a decade its ticks are evenly spaced in value."""
    low, high = map(math.log10, span)
    if high - low < 0.8:
        even = linear_axis(pen, span, length * (span[0] / span[1]) ** 0.3, name, upright=True)
        return replace(even, length=length, log=True)
    room = length / (high - low) / (1.4 * pen.size)
    factors = (1, 2, 5) if room >= 1 / math.log10(2) else (1, 3) if room >= 2.1 else (1,)
    stride = math.ceil(1 / room)
    plain = low > -4 and high < MOST_DIGITS
    ticks = tuple(
        (float(value), (_digits(value, value),) if plain else _scientific(factor, power))
        for power in range(math.floor(low), math.floor(high) + 1)
        for factor in factors
        if power % stride == 0 and span[0] <= (value := Decimal(factor).scaleb(power)) <= span[1]
    )
    return Axis(
        *span, length, ticks, pen.size, pen.wrapped(_capitalized(pen, name), length), log=True
    )


def within(axis: Axis, pen: Typesetter, left: float, right: float) -> Axis:
    """Without the ticks whose labels would stick out further than this."""

    def fits(value: float, label: Label) -> bool:
        at, half = (value - axis.start) * axis.scale, pen.width(label, axis.size) / 2
        return half - left <= at <= axis.length + right - half

    return replace(axis, ticks=tuple(tick for tick in axis.ticks if fits(*tick)))


def _steps(least: Decimal, whole: bool) -> Iterator[Decimal]:
    for power in count(max(least.adjusted(), 0) if whole else least.adjusted()):
        yield from (Decimal(factor).scaleb(power) for factor in (1, 2, 5))


def _offset(start: Decimal, end: Decimal, step: Decimal) -> Decimal:
    if max(abs(start), abs(end)) < step * 10 ** (MOST_DIGITS - 1):
        return Decimal(0)
    grain = Decimal(1).scaleb((end - start).adjusted() + 1)
    roundest = math.floor(end / grain) * grain
    return roundest if roundest - start < (end - start) / 4 else math.floor(start / grain) * grain


def _power(largest: Decimal) -> int:
    return 0 if -2 <= largest.adjusted() < MOST_DIGITS else largest.adjusted() // 3 * 3


def _digits(value: Decimal, step: Decimal) -> str:
    return f"{value:.{max(0, -step.adjusted())}f}".replace("-", "−") if value else "0"


def _scientific(factor: int, power: int) -> Label:
    times = "" if factor == 1 else rf"{factor}{{\times}}"
    return "", f"{times}10^{{{power}}}", ""


def _capitalized(pen: Typesetter, name: str) -> Label:
    """A word gets a capital, and a symbol such as t or β does not."""
    return pen.label(re.sub("^[a-z](?=[a-z]{2})", lambda first: first[0].upper(), name))


def _title(pen: Typesetter, name: str, unit: str, offset: Decimal, power: int) -> Label:
    title = _capitalized(pen, name)
    if offset:
        sign = "−" if offset > 0 else "+"
        title = joined(title, (f" {sign} {abs(offset).normalize():,f}",))
    lead, times = ("in units of ", "") if offset else ("", r"{\times}")
    scale: Label = (lead, f"{times}10^{{{power}}}", " " if unit else "") if power else ()
    return joined(title, (" (",), scale, pen.label(unit), (")",)) if power or unit else title

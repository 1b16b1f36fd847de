"""Axes on paper: ticks whose labels are short and apart at any magnitude, and a title."""

import math
from dataclasses import replace
from decimal import Decimal

from explorer.figures.paper.page import ChartAxis, Label, joined
from explorer.figures.paper.typesetter import Typesetter
from explorer.figures.ticks import LEAST_DECADES, exact, log_values, multiples, round_steps
from explorer.model.numbers import grouped

MOST_DIGITS = 6
"""Ticks that would need more are counted from an offset, or in a power of ten."""
_PITCH = 1.9
"""The least distance between ticks, in font sizes."""


def linear_axis(
    typesetter: Typesetter,
    span: tuple[float, float],
    length: float,
    name: Label,
    *,
    unit: str = "",
    whole: bool = False,
    upright: bool = False,
) -> ChartAxis:
    """The axis with the most ticks whose labels keep apart."""
    start, end = map(exact, span)
    size = typesetter.size
    for step in round_steps(*span, min(length / (_PITCH * size), 25), whole):
        offset = _offset(start, end, step)
        power = _power(max(abs(start - offset), abs(end - offset)))
        values = multiples(step, *span)
        labels: list[Label] = [
            (_digits((value - offset).scaleb(-power), step.scaleb(-power)),) for value in values
        ]
        needed = typesetter.widest(labels, size) + 2 * size
        if upright or float(step / (end - start)) * length >= needed or len(values) <= 2:
            break
    title = typesetter.wrapped(_title(name, typesetter.label(unit), offset, power), length)
    return ChartAxis(
        *span, length, tuple(zip(map(float, values), labels, strict=True)), size, title
    )


def log_axis(
    typesetter: Typesetter, span: tuple[float, float], length: float, name: Label
) -> ChartAxis:
    """An upright logarithmic axis."""
    low, high = map(math.log10, span)
    if high - low < LEAST_DECADES:
        squeezed = length * (span[0] / span[1]) ** 0.3
        even = linear_axis(typesetter, span, squeezed, name, upright=True)
        return replace(even, length=length, log=True)
    plain = low > -4 and high < MOST_DIGITS
    ticks = tuple(
        (float(value), (_digits(value, value),) if plain else _scientific(value))
        for value in log_values(low, high, length / (_PITCH * typesetter.size))
    )
    title = typesetter.wrapped(name, length)
    return ChartAxis(*span, length, ticks, typesetter.size, title, log=True)


def within(axis: ChartAxis, typesetter: Typesetter, left: float, right: float) -> ChartAxis:
    """Without the ticks whose labels would stick out further than this."""

    def fits(value: float, label: Label) -> bool:
        half = typesetter.width(label, axis.size) / 2
        return half - left <= (value - axis.start) * axis.scale <= axis.length + right - half

    return replace(axis, ticks=tuple(tick for tick in axis.ticks if fits(*tick)))


def _offset(start: Decimal, end: Decimal, step: Decimal) -> Decimal:
    if max(abs(start), abs(end)) < step * 10 ** (MOST_DIGITS - 1):
        return Decimal(0)
    grain = Decimal(1).scaleb((end - start).adjusted() + 1)
    roundest = math.floor(end / grain) * grain
    return roundest if roundest - start < (end - start) / 4 else math.floor(start / grain) * grain


def _power(largest: Decimal) -> int:
    return 0 if -2 <= largest.adjusted() < MOST_DIGITS else largest.adjusted() // 3 * 3


def _digits(value: Decimal, step: Decimal) -> str:
    text = grouped(f"{value:.{max(0, -step.adjusted())}f}")
    return text.replace("-", "−") if value else "0"


def _scientific(value: Decimal) -> Label:
    power = value.adjusted()
    factor = int(value.scaleb(-power))
    times = "" if factor == 1 else rf"{factor}{{\times}}"
    return "", f"{times}10^{{{power}}}", ""


def _title(name: Label, unit: Label, offset: Decimal, power: int) -> Label:
    """The name, with what a reader needs to turn a tick's label into its value."""
    if offset:
        sign = "−" if offset > 0 else "+"
        name = joined(name, (f" {sign} {abs(offset).normalize():,f}",))
    if power:
        lead, times = ("in units of ", "") if offset else ("", r"{\times}")
        unit = joined((lead, f"{times}10^{{{power}}}", " " if any(unit) else ""), unit)
    return joined(name, (" (",), unit, (")",)) if any(unit) else name

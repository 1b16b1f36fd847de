"""Numbers as text, in both directions."""

import math
import re
from fractions import Fraction

from explorer.model.errors import InputError, quoted

SMALLEST = 1e-30
LARGEST = 1e30
"""The range of a number other than 0. Within it no cost or bound overflows."""

_DECIMAL = r"(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:e[+-]?[0-9]+)?"
_NUMBER = re.compile(rf"([+-]?)\s*({_DECIMAL})(?:\s*/\s*({_DECIMAL}))?", re.IGNORECASE)


def parse_number(text: str) -> float:
    """Read a decimal or a fraction."""
    match = _NUMBER.fullmatch(text.strip().replace("−", "-"))
    if match is None:
        hint = " Write decimals with a point." if re.fullmatch(r"[\d\s.]+,[\d\s,.]+", text) else ""
        raise InputError(
            f"{quoted(text.strip())} is not a number such as 5, 2.5, 2/3 or 1e3.{hint}"
        )
    sign, top, bottom = match.groups()
    divisor = float(bottom or 1)
    if divisor == 0:
        raise InputError(f"{quoted(text.strip())} divides by 0.")
    value = float(top) / divisor
    is_zero = not top.lower().partition("e")[0].strip("0.")
    if not is_zero and not SMALLEST <= value <= LARGEST:
        raise out_of_range(quoted(text.strip()))
    return -value if sign == "-" and value else value


def out_of_range(what: str) -> InputError:
    return InputError(f"{what} is out of range: numbers go from {SMALLEST:g} to {LARGEST:g}.")


def exact_text(value: float) -> str:
    """The shortest text that `parse_number` reads back as this very number."""
    text = repr(float(value)).removesuffix(".0")
    if len(text) > 15 and 1e-3 <= value < 1e6:
        fraction = Fraction(value).limit_denominator(1000)
        if fraction.numerator / fraction.denominator == value:
            return str(fraction)
    return text


def short_text(value: float, digits: int = 4) -> str:
    """A number with the digits that matter. Whole digits are kept up to 10^13, and grouped."""
    text = typable_text(value, digits)
    return grouped(text) if abs(value) >= 999 else text


def typable_text(value: float, digits: int = 4) -> str:
    """`short_text` without the grouping, for a field whose text is read back."""
    if math.isinf(value):
        return "∞" if value > 0 else "−∞"
    if 10**digits - 0.5 <= abs(value) < 1e13:
        return f"{value:.0f}"
    mantissa, e, exponent = f"{value + 0.0:.{digits}g}".partition("e")
    return f"{mantissa}e{int(exponent)}" if e else mantissa


def grouped(number: str) -> str:
    """The text of a number with its whole digits in threes, as in 12,345.678."""
    return re.sub(r"[0-9]+", lambda whole: f"{int(whole[0]):,}", number, count=1)


def tidy(value: float) -> float:
    """Drop the rounding noise of a product, so that 3 × 0.1 is written as 0.3."""
    rounded = float(f"{value:.13g}")
    return rounded if abs(rounded - value) <= 4 * math.ulp(value) else float(value)


def counted(count: int, noun: str) -> str:
    """A count with its noun, as in "1 job" and "1,200 jobs"."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"

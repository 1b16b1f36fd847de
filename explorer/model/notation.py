"""The cell notation. Text is parsed, never evaluated."""

import difflib
import math
import re
from collections.abc import Callable

from explorer.model.by_mean import SPREAD_FAMILIES, ByMean, Exponential, Fixed
from explorer.model.continuous import Normal, Pert, Triangular, Uniform
from explorer.model.discrete import MAX_VALUES, Discrete, Geometric, RandInt, Samples
from explorer.model.distribution import Distribution
from explorer.model.errors import InputError, quoted
from explorer.model.numbers import LARGEST, SMALLEST, exact_text, out_of_range, parse_number

INELIGIBLE = "-"
MAX_CV2 = 1e6
ALLOWED = "A time is a number, a distribution such as exp(4) or {1: 0.9, 20: 0.1}, or - for none."

_INFINITE = {"inf", "+inf", "infinity", "∞"}
_CANNOT_RUN = {"", INELIGIBLE, "–", "—", "−", *_INFINITE}
_CALL = re.compile(r"([a-z]+)\s*\((.*)\)", re.DOTALL)
_ALIASES = {"exponential": "exp"}
_PARAMETERS = {
    "exp": ("mean",),
    "geometric": ("mean",),
    "randint": ("low", "high"),
    "uniform": ("low", "high"),
    "triangular": ("low", "mode", "high"),
    "pert": ("low", "mode", "high"),
    "normal": ("mean", "sd"),
}
FAMILIES = (*_PARAMETERS, *SPREAD_FAMILIES, "samples")


def parse_cell(cell: str | float | None) -> Distribution | None:
    """The distribution that a cell stands for, or None where the job cannot run."""
    text = "" if cell is None else str(cell).strip().lower()
    if text in _CANNOT_RUN:
        return None
    result = _parse(text, str(cell).strip())
    if result.mean == 0:
        raise InputError("The mean time must be above 0. Write - where a job cannot run.")
    if not SMALLEST <= result.mean <= LARGEST:
        raise out_of_range(f"The mean {result.mean:g}")
    return result


def _parse(text: str, typed: str) -> Distribution:
    if text[0] == "{":
        if text[-1] != "}":
            raise InputError("The closing } is missing, as in {1: 0.9, 20: 0.1}.")
        return _listed(_split(text[1:-1]))
    if call := _CALL.fullmatch(text):
        return _family(_ALIASES.get(call[1], call[1]), _split(call[2]))
    if text.count("(") > text.count(")"):
        raise InputError("The closing ) is missing, as in exp(4).")
    if text[0] not in "0123456789.+-−":
        raise InputError(f"{quoted(typed)} is not a time. {ALLOWED}")
    return Fixed(_time(text))


def _split(text: str) -> list[str]:
    if text.count(",") >= MAX_VALUES:
        raise InputError(f"A cell can list at most {MAX_VALUES:,} values.")
    return text.split(",") if text.strip() else []


def _time(text: str, what: str = "A time") -> float:
    value = parse_number(text)
    if value < 0:
        raise InputError(f"{what} cannot be negative, and {exact_text(value)} is.")
    return value


def _listed(entries: list[str]) -> Discrete:
    pairs = [entry.split(":") for entry in entries]
    if not pairs or any(len(pair) != 2 for pair in pairs):
        raise InputError("Write each entry as value: probability, as in {1: 0.9, 20: 0.1}.")
    chances = tuple(_time(chance, "A probability") for _, chance in pairs)
    total = math.fsum(chances)
    if abs(total - 1) > 1e-9:
        raise InputError(
            f"The probabilities add up to {total:.10g}, and must add up to 1. "
            "Fractions such as 1/3 are allowed."
        )
    return Discrete(tuple(_time(value) for value, _ in pairs), chances)


def _family(name: str, arguments: list[str]) -> Distribution:
    if name == "samples":
        if not arguments:
            raise InputError("samples needs at least one time, as in samples(3, 4, 9).")
        return Samples.of(*map(_time, arguments))
    if name in SPREAD_FAMILIES:
        return _with_spread(name, arguments)
    if name not in _PARAMETERS:
        close = difflib.get_close_matches(name[:20], FAMILIES, 1)
        advice = f"Did you mean {close[0]}?" if close else f"Use one of {', '.join(FAMILIES)}."
        raise InputError(f"There is no distribution called {quoted(name)}. {advice}")
    names = _PARAMETERS[name]
    given = _bind(arguments, names)
    if given is None or given.keys() != set(names):
        raise InputError(f"Write {name}({', '.join(names)}), with a number for each.")
    values = [_time(given[key], f"The {key} of {name}") for key in names]
    if "low" in names and values != sorted(values):
        raise InputError(f"{name} needs {' ≤ '.join(names)}.")
    return _build(name, values)


def _build(name: str, values: list[float]) -> Distribution:
    if name == "geometric" and values[0] < 1:
        raise InputError("geometric takes the values 1, 2, …, so its mean must be at least 1.")
    if name == "randint" and any(value % 1 for value in values):
        raise InputError("randint needs whole numbers. Use uniform for a continuous range.")
    if (name == "normal" and values[1] == 0) or (
        "low" in _PARAMETERS[name] and values[0] == values[-1]
    ):
        return Fixed(values[0])
    builders: dict[str, Callable[..., Distribution]] = {
        "exp": Exponential,
        "geometric": Geometric,
        "randint": RandInt,
        "uniform": Uniform,
        "triangular": Triangular,
        "pert": Pert,
        "normal": Normal,
    }
    return builders[name](*values)


def _with_spread(name: str, arguments: list[str]) -> Distribution:
    # Elsewhere gamma(2, 3) means shape and scale, so the second number must say what it is.
    given = _bind(arguments, ("mean",))
    if given is None or given.keys() not in ({"mean", "cv2"}, {"mean", "sd"}):
        raise InputError(f"Write {name}(mean=4, cv2=0.5) or {name}(mean=4, sd=2).")
    mean = _time(given.pop("mean"), "The mean")
    ((key, text),) = given.items()
    if name == "pareto" and text.strip() in _INFINITE:
        return SPREAD_FAMILIES[name](mean, math.inf)
    spread = _time(text, f"The {key}")
    if mean == 0 or spread == 0:
        return Fixed(mean)
    return with_spread(name, mean, spread if key == "cv2" else (spread / mean) ** 2)


def with_spread(name: str, mean: float, cv2: float) -> ByMean:
    """The member of a family in `SPREAD_FAMILIES` with this mean and a finite CV²."""
    if not SMALLEST <= cv2 <= MAX_CV2:
        raise InputError(
            f"The CV² is {cv2:g}, and must be from {SMALLEST:g} to {MAX_CV2:,.0f}. "
            "For infinite variance write pareto(mean=4, cv2=inf)."
        )
    return SPREAD_FAMILIES[name](mean, cv2)


def _bind(arguments: list[str], positional: tuple[str, ...]) -> dict[str, str] | None:
    """Each argument under its name, or None if one has no name or comes twice."""
    given: dict[str, str] = {}
    for place, argument in enumerate(arguments):
        key, equals, value = argument.rpartition("=")
        if not equals and place >= len(positional):
            return None
        given[key.strip().replace("²", "2") if equals else positional[place]] = value
    return given if len(given) == len(arguments) else None

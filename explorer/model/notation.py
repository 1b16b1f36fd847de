"""The cell notation. Text is parsed, never evaluated."""

import math
import re

from explorer.model.by_mean import SPREAD_FAMILIES, ByMean, Exponential, Fixed
from explorer.model.continuous import Normal
from explorer.model.discrete import MAX_VALUES, Discrete, Geometric, Samples
from explorer.model.distribution import Distribution
from explorer.model.errors import InputError, quoted
from explorer.model.families import BY_NAME
from explorer.model.numbers import LARGEST, SMALLEST, exact_text, out_of_range, parse_number
from explorer.model.suggestions import family_called, respelled

INELIGIBLE = "-"
MAX_CV2 = 1e6
ALLOWED = "A time is a number, a distribution such as exp(4) or {1: 0.9, 20: 0.1}, or - for none."

_INFINITE = {"inf", "+inf", "infinity", "∞"}
_CANNOT_RUN = {"", INELIGIBLE, "–", "—", "−", *_INFINITE}
_CALL = re.compile(r"([^\W\d_]+)\s*\((.*)\)", re.DOTALL)
_ALIASES = {"exponential": "exp"}
_CAUTIONS: dict[type, str] = {
    Exponential: "Its number is the mean, not the rate.",
    Geometric: "Its number is the mean, not the probability.",
    Normal: "Its second number is the standard deviation, not the variance.",
}
FAMILIES = tuple(BY_NAME)
"""The names that may stand before a bracket."""


def parse_cell(cell: str | float | None) -> Distribution | None:
    """The distribution that a cell stands for, or None where the job cannot run."""
    typed = "" if cell is None else str(cell).strip()
    if typed.lower() in _CANNOT_RUN:
        return None
    try:
        return _usable_time(typed)
    except InputError as error:
        if advice := _advice(typed).strip():
            raise InputError(f"{str(error).removesuffix(ALLOWED).strip()} {advice}") from None
        raise


def abridged(cell: Distribution, limit: int) -> str:
    """The cell's notation. A list of over `limit` characters is cut between two entries."""
    text = str(cell)
    cut = text.rfind(", ", 0, limit)
    return f"{text[:cut]}, …{text[-1]}" if len(text) > limit and cut > 0 else text


def _usable_time(typed: str) -> Distribution:
    result = _parse(typed.lower(), typed)
    if result.mean == 0:
        raise InputError("The mean time must be above 0. Write - where a job cannot run.")
    if not SMALLEST <= result.mean <= LARGEST:
        raise out_of_range(f"The mean {result.mean:g}")
    return result


def _advice(typed: str) -> str:
    """What to write in place of text that was refused, or "" if there is no better guess."""
    try:
        meant = _usable_time(respelled(typed) or typed)
    except InputError:
        meant = None
    caution = _CAUTIONS.get(type(meant), "")
    call = _CALL.fullmatch(typed.lower())
    if call is None or _ALIASES.get(call[1], call[1]) in BY_NAME:
        return f"Did you mean {meant}? {caution}" if meant else ""
    if family := family_called(call[1]):
        name = family.name or family.label.lower()
        return f"Did you mean {name}? Write {meant or family.example}. {caution}"
    return f"Use one of {', '.join(FAMILIES)}."


def _parse(text: str, typed: str) -> Distribution:
    if text[0] == "{":
        if text[-1] != "}":
            raise InputError("The closing } is missing, as in {1: 0.9, 20: 0.1}.")
        return _listed(_split(text[1:-1]))
    if call := _CALL.fullmatch(text):
        name = _ALIASES.get(call[1], call[1])
        if name not in BY_NAME:
            as_typed = typed.partition("(")[0].strip()
            raise InputError(f"There is no distribution called {quoted(as_typed)}.")
        return _family(name, _split(call[2]))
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
    family = BY_NAME[name]
    names = tuple(parameter.name for parameter in family.parameters)
    given = _bind(arguments, names)
    if given is None or given.keys() != set(names):
        raise InputError(f"Write {name}({', '.join(names)}), with a number for each.")
    return family.make([_time(given[key], f"The {key} of {name}") for key in names])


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

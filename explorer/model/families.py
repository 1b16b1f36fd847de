"""Every family of distributions, declared once for the parser, the cell form and the help page."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from explorer.model.by_mean import SPREAD_FAMILIES, Exponential, Fixed
from explorer.model.continuous import Normal, Pert, Triangular, Uniform
from explorer.model.discrete import Discrete, Geometric, RandInt, Samples
from explorer.model.distribution import Distribution
from explorer.model.errors import InputError


class Parameter(NamedTuple):
    """One argument of a family, and one field of the cell form."""

    name: str
    """In the notation, as in uniform(low=2, high=6)."""
    label: str
    start: str
    """The field's first text, which keeps the cell's mean: {mean}, {low} and {high} at half and
    one and a half times it, {sd} at a quarter of it, and the whole number {top} near twice it."""


@dataclass(frozen=True)
class Family:
    """A class of distributions, with how it is written and explained."""

    kind: type[Distribution]
    label: str
    notation: str
    """A format string with a place for each parameter."""
    parameters: tuple[Parameter, ...]
    example: str
    meaning: str
    nicknames: tuple[str, ...] = ()
    """What textbooks call it, in lower case. These are not read, but get a "did you mean"."""
    checked: Callable[..., Distribution] | None = None
    """Makes a member from the parameters' values, if they need more checks than `kind` makes."""

    @property
    def name(self) -> str:
        """The word before the bracket, or "" for a family that is written without one."""
        word, bracket, _ = self.notation.partition("(")
        return word if bracket else ""

    def make(self, values: list[float]) -> Distribution:
        """The member with these parameters, none of them negative."""
        names = [parameter.name for parameter in self.parameters]
        if "low" in names and values != sorted(values):
            raise InputError(f"{self.name} needs {' ≤ '.join(names)}.")
        member = (self.checked or self.kind)(*values)
        return Fixed(values[0]) if "low" in names and values[0] == values[-1] else member


def _geometric(mean: float) -> Distribution:
    if mean < 1:
        raise InputError("geometric takes the values 1, 2, …, so its mean must be at least 1.")
    return Geometric(mean)


def _randint(low: float, high: float) -> Distribution:
    if low % 1 or high % 1:
        raise InputError("randint needs whole numbers. Use uniform for a continuous range.")
    return RandInt(low, high)


def _normal(mean: float, sd: float) -> Distribution:
    return Normal(mean, sd) if sd else Fixed(mean)


_MEAN = Parameter("mean", "Mean", "{mean}")
_LOW = Parameter("low", "Least", "{low}")
_MODE = Parameter("mode", "Most likely", "{mean}")
_HIGH = Parameter("high", "Most", "{high}")
_SPREAD_NICKNAMES = {"gamma": ("γ", "ga", "erlang"), "lognormal": ("ln", "logn", "lnorm")}

ALL_FAMILIES = (
    Family(
        Fixed,
        "Fixed",
        "{}",
        (Parameter("time", "Time", "{mean}"),),
        example="2.5",
        meaning="A fixed time; 2/3 and 1e3 are numbers too",
        nicknames=("d", "det", "deterministic", "const", "constant", "fixed"),
    ),
    Family(
        Discrete,
        "Values with probabilities",
        "{{{}}}",
        (Parameter("entries", "Value: probability, …", "{low}: 0.5, {high}: 0.5"),),
        example="{1: 0.9, 20: 0.1}",
        meaning="Values with their probabilities; a value may be 0",
        nicknames=("discrete", "bernoulli", "twopoint"),
    ),
    Family(
        Samples,
        "Measured times",
        "samples({})",
        (Parameter("times", "Times", "{low}, {mean}, {high}"),),
        example="samples(3, 4, 4, 9)",
        meaning="Measured times, equally likely",
        nicknames=("empirical", "choice"),
    ),
    Family(
        RandInt,
        "Whole numbers in a range",
        "randint({}, {})",
        (_LOW._replace(start="1"), _HIGH._replace(start="{top}")),
        example="randint(1, 6)",
        meaning="Whole numbers, both ends included",
        nicknames=("du", "dunif", "discreteuniform", "randbetween"),
        checked=_randint,
    ),
    Family(
        Uniform,
        "Uniform",
        "uniform({}, {})",
        (_LOW, _HIGH),
        example="uniform(2, 6)",
        meaning="Any time in the range",
        nicknames=("u", "uni", "unif", "rand"),
    ),
    Family(
        Exponential,
        "Exponential",
        "exp({})",
        (_MEAN,),
        example="exp(4)",
        meaning="Exponential, by its mean and not its rate",
        nicknames=("e", "m", "expo", "expon", "exponential"),
    ),
    Family(
        Geometric,
        "Geometric on 1, 2, …",
        "geometric({})",
        (_MEAN,),
        example="geometric(4)",
        meaning="On 1, 2, …, by its mean",
        nicknames=("geo", "geom"),
        checked=_geometric,
    ),
    *(
        Family(
            kind,
            name.title(),
            name + "(mean={}, cv2={})",
            (_MEAN, Parameter("cv2", "CV²", "0.5")),
            example=f"{name}(mean=4, cv2=0.5)",
            meaning="By its mean, and cv2 or sd",
            nicknames=_SPREAD_NICKNAMES.get(name, ()),
        )
        for name, kind in SPREAD_FAMILIES.items()
    ),
    Family(
        Triangular,
        "Triangular",
        "triangular({}, {}, {})",
        (_LOW, _MODE, _HIGH),
        example="triangular(1, 2, 6)",
        meaning="Least, most likely, most",
        nicknames=("tri", "tria", "triang"),
    ),
    Family(
        Pert,
        "PERT",
        "pert({}, {}, {})",
        (_LOW, _MODE, _HIGH),
        example="pert(1, 2, 6)",
        meaning="Least, most likely, most, with a beta density",
        nicknames=("betapert",),
    ),
    Family(
        Normal,
        "Normal, cut off at 0",
        "normal({}, {})",
        (
            _MEAN._replace(label="Mean before the cut"),
            Parameter("sd", "Standard deviation", "{sd}"),
        ),
        example="normal(5, 1)",
        meaning="Mean and sd, cut off at 0; the moments used are the cut-off ones",
        nicknames=("n", "norm", "gauss", "gaussian"),
        checked=_normal,
    ),
)

BY_NAME = {family.name: family for family in ALL_FAMILIES if family.name}
BY_KIND = {family.kind: family for family in ALL_FAMILIES}

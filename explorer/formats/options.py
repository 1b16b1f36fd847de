"""What a reader is told, what it asks, and what it hands back."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Literal, NamedTuple, get_args

from explorer.model.errors import InputError, quoted
from explorer.model.instance import Instance
from explorer.model.numbers import LARGEST, SMALLEST

Decimal = Literal["point", "comma"]
Dates = Literal["month/day", "day/month", "day.month", "days"]
Rows = Literal["jobs", "machines"]


@dataclass(frozen=True)
class ReadOptions:
    """Answers to what a file leaves open. Each field is a flag of the same name."""

    machines: int | None = None
    """How many machines an ETC matrix or an SWF log has."""
    speeds: tuple[float, ...] | None = None
    """For an SWF log: a machine of each speed."""
    job_range: tuple[int, int] | None = None
    """For an SWF log: the first and last job to keep, counted from 1 in order of submission."""
    decimal: Decimal | None = None
    dates: Dates | None = None
    """What was typed where a spreadsheet made a date. Or "days": releases are real dates."""
    rows: Rows | None = None
    columns: tuple[str, ...] | None = None
    """What the first columns of a table without a header hold."""
    skip_column: tuple[str, ...] = ()
    sheet: str | None = None
    encoding: str | None = None

    def __post_init__(self) -> None:
        if self.machines is not None and self.machines < 1:
            raise InputError(f"The number of machines is {self.machines}. It must be 1 or more.")
        if self.speeds is not None:
            if not self.speeds or not all(SMALLEST <= speed <= LARGEST for speed in self.speeds):
                raise InputError("Every speed must be above 0, as in 1, 2, 4.")
            if self.machines not in (None, len(self.speeds)):
                raise InputError(f"{self.machines} machines need {self.machines} speeds.")
        if self.job_range is not None and not 1 <= self.job_range[0] <= self.job_range[1]:
            raise InputError("A range of jobs starts at 1 or later and does not run backwards.")
        for name, kind in (("decimal", Decimal), ("dates", Dates), ("rows", Rows)):
            if (value := getattr(self, name)) not in (None, *get_args(kind)):
                allowed = " or ".join(get_args(kind))
                raise InputError(f"Cannot use {quoted(value)} as {name}. Give {allowed}.")
        roles = () if self.columns == ("times",) else self.columns or ()
        if len({*roles} & {"job", "weight", "release"}) < len(roles):
            raise InputError(
                f"Cannot use {quoted(','.join(roles))} as columns. "
                "List job, weight and release in the order of the first columns, or write times."
            )


DEFAULTS = ReadOptions()


@dataclass(frozen=True)
class Reading:
    instance: Instance
    notes: tuple[str, ...] = ()
    """What was assumed."""
    native: bool = False
    """Whether the file is our own JSON."""
    unread: tuple[str, ...] = ()
    """What else the file holds. Saving over it would drop this."""
    options: ReadOptions = DEFAULTS
    """The answers with which the file was read."""


class Choice(NamedTuple):
    label: str
    value: object
    """For the `ReadOptions` field."""
    argument: str
    """The same, as it is typed after the flag."""


class Ambiguity(InputError):
    """The file can be read in several ways. The `ReadOptions` field `option` settles which."""

    def __init__(self, question: str, option: str, choices: Sequence[Choice] = ()) -> None:
        super().__init__(question, option, choices)
        self.question, self.option, self.choices = question, option, tuple(choices)
        self.file = ""

    @property
    def flag(self) -> str:
        return "--" + self.option.replace("_", "-")

    @property
    def remedy(self) -> str:
        ways = (f"{self.flag} {choice.argument} ({choice.label})" for choice in self.choices)
        return f"Use {' or '.join(ways)}."

    def __str__(self) -> str:
        return f"{self.file}{': ' if self.file else ''}{self.question} {self.remedy}"


class NeedsMachines(Ambiguity):
    """A log has run times but no machines. `speeds` settles that as well as `machines`."""

    def __init__(self, question: str, jobs: int) -> None:
        super().__init__(question, "machines")
        self.jobs = jobs
        self.args = (question, jobs)  # To be rebuilt from, when it leaves a worker process.

    @property
    def remedy(self) -> str:
        return (
            "Use --machines M for equal machines, or --speeds 1,2,4. "
            "Add --job-range 1-500 for a part of the log."
        )


def located(error: InputError, place: str) -> InputError:
    """The same error, saying first where it arose."""
    if isinstance(error, Ambiguity):
        error.question = f"{place}: {error.question}"
        return error
    return InputError(f"{place}: {error}")


@contextmanager
def inside(place: str) -> Iterator[None]:
    """Name `place` in any `InputError` of the block."""
    try:
        yield
    except InputError as error:
        raise located(error, place) from None

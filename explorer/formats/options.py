"""What a reader is told, what it asks, and what it hands back."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any, Literal, NamedTuple, get_args

from explorer.model.by_mean import SPREAD_FAMILIES
from explorer.model.errors import InputError, quoted
from explorer.model.instance import Instance
from explorer.model.numbers import LARGEST, SMALLEST

Decimal = Literal["point", "comma"]
Dates = Literal["month/day", "day/month", "day.month", "days"]
Rows = Literal["jobs", "machines"]
Unit = Literal["seconds", "minutes", "hours", "days"]

ROLES = {
    "job": "Job name",
    "group": "Group",
    "weight": "Weight",
    "release": "Release",
    "machine": "Machine name",
    "time": "Time",
    "sd": "Std. deviation",
    "variance": "Variance",
    "cv2": "CV²",
    "cv": "CV",
    "probability": "Probability",
    "count": "Count",
    "placed": "Placed on",
    "pinned": "Pinned time",
    "draw_key": "Draw key",
    "palette_index": "Palette index",
    "skip": "Leave out",
}
"""What a column can hold, with the words for it in the window."""

FORMATS = {
    "table": "A table",
    "header-row": "A table whose first row holds the headings",
    "no-header": "A table without headings",
    "matrix": "A size line, then a line for each job",
    "machine-rows": "A size line, then a line for each machine",
    "etc": "An ETC matrix: times job by job, however the lines break",
    "pairs": "Pairs of machine and time (SOA)",
    "fjsplib": "FJSPLIB, with one operation a job",
    "orlib-wt": "OR-Library weighted tardiness",
    "swf": "A log in the Standard Workload Format",
    "sacct": "A log of Slurm's sacct",
    "batsim": "A workload or job table of Batsim",
}
"""The values of `--format`. A file with a size line also takes an order, as in job-times-weight."""

ORDER_WORDS = ("job", "weight", "release", "time", "times", "skip")
"""The parts of such an order. "times" are one for each machine, and "time" is one for all."""

_CHOICES: dict[str, Sequence[str]] = {
    "decimal": get_args(Decimal),
    "dates": get_args(Dates),
    "rows": get_args(Rows),
    "unit": get_args(Unit),
    "family": tuple(SPREAD_FAMILIES),
}


@dataclass(frozen=True)
class ReadOptions:
    """Answers to what a file leaves open. Each field is a flag of the same name."""

    machines: int | None = None
    """How many machines there are, where the file does not say."""
    speeds: tuple[float, ...] | None = None
    """Where each job has one time: a machine of each speed."""
    job_range: tuple[int, int] | None = None
    """For a log: the first and last job to keep, counted from 1 in order of submission."""
    decimal: Decimal | None = None
    dates: Dates | None = None
    """What was typed where a spreadsheet made a date. Or "days": releases are real dates."""
    rows: Rows | None = None
    columns: tuple[str, ...] | None = None
    """What the first columns of a table without a header hold."""
    skip_column: tuple[str, ...] = ()
    sheet: str | None = None
    encoding: str | None = None
    column: tuple[tuple[str, str], ...] = ()
    """Pairs of a column's heading or number, and one of the `ROLES`. A later pair overrules."""
    unit: Unit | None = None
    """What dates, clock times and durations are counted in."""
    format: str | None = None
    family: str | None = None
    """The distribution that a mean with a spread becomes."""
    instance: int | None = None
    """Which of the instances in an OR-Library file, counted from 1."""

    def __post_init__(self) -> None:
        self._check_numbers()
        for name, allowed in _CHOICES.items():
            if (value := getattr(self, name)) not in (None, *allowed):
                raise _not_allowed(value, name, " or ".join(allowed))
        leading = () if self.columns == ("times",) else self.columns or ()
        if len({*leading} & {"job", "weight", "release"}) < len(leading):
            raise InputError(
                f"Cannot use {quoted(','.join(leading))} as columns. "
                "List job, weight and release in the order of the first columns, or write times."
            )
        for _, role in self.column:
            if role not in ROLES:
                raise _not_allowed(role, "a column's role", f"one of {', '.join(ROLES)}")
        if self.format not in (None, *FORMATS) and not self.order:
            wanted = f"one of {', '.join(FORMATS)}, or an order such as job-times-weight"
            raise _not_allowed(self.format, "format", wanted)

    @property
    def order(self) -> tuple[str, ...]:
        """The parts of a `format` such as job-times-weight, and none for any other."""
        words = tuple((self.format or "").split("-"))
        has_times = words.count("time") + words.count("times") == 1
        return words if has_times and {*words} <= {*ORDER_WORDS} else ()

    def _check_numbers(self) -> None:
        if self.machines is not None and self.machines < 1:
            raise InputError(f"The number of machines is {self.machines}. It must be 1 or more.")
        if self.speeds is not None:
            if not self.speeds or not all(SMALLEST <= speed <= LARGEST for speed in self.speeds):
                raise InputError("Every speed must be above 0, as in 1, 2, 4.")
            if self.machines not in (None, len(self.speeds)):
                raise InputError(f"{self.machines} machines need {self.machines} speeds.")
        if self.job_range is not None and not 1 <= self.job_range[0] <= self.job_range[1]:
            raise InputError("A range of jobs starts at 1 or later and does not run backwards.")
        if self.instance is not None and self.instance < 1:
            raise InputError("The instances of a file are counted from 1.")


def _not_allowed(value: object, name: str, wanted: str) -> InputError:
    return InputError(f"Cannot use {quoted(value)} as {name}. Give {wanted}.")


def flag_of(option: str) -> str:
    """The command line's flag for a field of `ReadOptions`."""
    return "--" + option.replace("_", "-")


DEFAULTS = ReadOptions()


@dataclass(frozen=True)
class SourceTable:
    """The first rows of a file as the reader saw them, with the role it gave each column."""

    headings: Sequence[str]
    """Empty text where a column has none."""
    roles: Sequence[str]
    rows: Sequence[Sequence[str]]


@dataclass(frozen=True)
class Reading:
    """An instance, and how it was got from its file."""

    instance: Instance
    notes: tuple[str, ...] = ()
    """What was assumed."""
    native: bool = False
    """Whether the file is our own JSON."""
    unread: tuple[str, ...] = ()
    """What else the file holds. Saving over it would drop this."""
    options: ReadOptions = DEFAULTS
    """The answers with which the file was read."""
    obeyed: frozenset[str] = frozenset()
    """The fields of `ReadOptions` that apply to this file."""
    source: SourceTable | None = None

    def noting(
        self, notes: Sequence[str] = (), unread: Sequence[str] = (), obeyed: Sequence[str] = ()
    ) -> "Reading":
        """With these `notes` before its own, and more that is `unread` or `obeyed`."""
        return replace(
            self,
            notes=(*notes, *self.notes),
            unread=(*self.unread, *unread),
            obeyed=self.obeyed.union(obeyed),
        )


class Answer(NamedTuple):
    """One way to settle an `Ambiguity`."""

    label: str
    value: Any
    """For the `ReadOptions` field."""
    argument: str
    """The same, as it is typed after the flag."""
    option: str = ""
    """The field, if it is not the one that the question names."""
    at_face_value: bool = False
    """Whether it takes the file as it stands, and so needs no question if no other answer reads."""

    def applied_to(self, options: ReadOptions) -> ReadOptions:
        repeatable = self.option in ("column", "skip_column")
        value = getattr(options, self.option) + self.value if repeatable else self.value
        return replace(options, **{self.option: value})

    @property
    def flags(self) -> str:
        return f"{flag_of(self.option)} {self.argument}"


class ReadError(InputError):
    """A fault in a file. If the reader had found a table by then, `source` shows it."""

    source: SourceTable | None = None


class RoleFault(ReadError):
    """A fault that another role for a column may mend, so that the import dialog can help."""


class Ambiguity(ReadError):
    """The file can be read in several ways. The `ReadOptions` field `option` settles which."""

    def __init__(self, question: str, option: str, choices: Sequence[Answer] = ()) -> None:
        super().__init__(question, option, choices)
        self.question = question
        self.option = option
        self.choices = tuple(choice._replace(option=choice.option or option) for choice in choices)
        self.file = ""

    @property
    def likeliest(self) -> Answer:
        """The answer that a dialog starts with."""
        return self.choices[0]

    @property
    def remedy(self) -> str:
        ways = (f"{choice.flags} ({choice.label})" for choice in self.choices)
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
    def likeliest(self) -> Answer:
        return Answer("4 equal machines", 4, "4", "machines")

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
    if isinstance(error, ReadError):
        return showing(type(error)(f"{place}: {error}"), error.source)
    return InputError(f"{place}: {error}")


def showing(error: InputError, source: SourceTable | None) -> ReadError:
    """The same error, with the table in which it arose."""
    shown = error if isinstance(error, ReadError) else ReadError(str(error))
    shown.source = source
    return shown


@contextmanager
def inside(place: str) -> Iterator[None]:
    """Name `place` in any `InputError` of the block."""
    try:
        yield
    except InputError as error:
        raise located(error, place) from None

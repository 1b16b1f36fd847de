"""Numbers as people and spreadsheets write them, turned into the notation: 12,5, 1 234, 1:30."""

import re
from collections.abc import Callable, Collection, Iterable
from functools import cached_property

from explorer.formats.options import DEFAULTS, Ambiguity, Answer, ReadOptions
from explorer.formats.table.durations import (
    MONTHS,
    TimeScale,
    is_clock_time,
    is_moment,
    seconds_in,
    unit_answers,
)
from explorer.formats.table.spreads import Spreads
from explorer.model.errors import InputError, quoted
from explorer.model.notation import parse_cell
from explorer.model.numbers import exact_text, parse_number

MISSING = frozenset(
    ("NA", "na", "NaN", "nan", "NAN", "N/A", "n/a", "<NA>", "NaT", "None", "NULL", "null")
)
"""What R, pandas and databases write in an empty cell."""

_EITHER = r"[1-9][0-9]{0,2}[.,][0-9]{3}"
"""1,234 or 1.234: a decimal, or a whole number in groups."""
_IS_EITHER = re.compile(_EITHER).fullmatch
_WITH_COMMA = re.compile(r"[+-]?[0-9]*,[0-9]+(?:[eE][+-]?[0-9]+)?").fullmatch
_GROUPED = re.compile(
    r"[1-9][0-9]{0,2}([.,'’ \xa0\u202f\u2009])[0-9]{3}(?:\1[0-9]{3})*(?:(?!\1)[.,][0-9]+)?"
).fullmatch
_TIGHT_COMMA = re.compile(r"(?<![0-9])[0-9]+,[0-9]+")
_TIGHT_RUN = re.compile(r"(?<![0-9])[0-9]++(?:,[0-9]+)+")
_THOUSANDS = re.compile(r"(?<![0-9.,])[1-9][0-9]{0,2}(?:,[0-9]{3})+(?!,?[0-9])")
_SURE_MARKS = {
    "comma": (",", re.compile(rf"^(?!{_EITHER}$)[0-9. ]*,[0-9]+$", re.MULTILINE)),
    "point": (
        ".",
        re.compile(rf"^(?!{_EITHER}$)[^.\n]*\.[0-9]++(?!,[0-9]+$)[^.\n]*$", re.MULTILINE),
    ),
    "grouping ,": (",", re.compile(r"^[0-9]+,[0-9]{3}[.,][0-9.,]+$", re.MULTILINE)),
    "grouping .": (",", re.compile(r"^[0-9]+\.[0-9.]{3,},[0-9]+$", re.MULTILINE)),
}
"""What settles how a table writes numbers: a sign to look for first, and the proof."""
_PLUS_MINUS = re.compile(r"([0-9][^±+]*?) *(?:±|\+/?-) *([0-9.][^±]*)").fullmatch
_EITHER_AMOUNT = re.compile(rf"({_EITHER}) ?[a-zA-Z]+\.?").fullmatch
_FULL_WIDTH = {code + 0xFEE0: code for code in range(0x21, 0x7F)}
_FAULT = re.compile(r"#[A-ZÀ-Ý][A-ZÀ-Ý0-9/_]*[!?]?|Err:[0-9]+|#+").fullmatch

_DATES = tuple(
    re.compile(pattern).fullmatch
    for pattern in (
        r"20[0-9]{2}-(?P<month>[0-9]{2})-(?P<day>[0-9]{2})(?:[ t]00:00:00)?",
        r"(?P<day>[0-9]{1,2})[-./ ]+(?P<month>[^\W\d]{3,4})\.?(?:[- ][0-9]{2,4})?",
        r"(?P<month>[^\W\d]{3,4})[-./ ]+(?P<day>[0-9]{1,2})",
    )
)
_LOCAL_DATE = re.compile(r"([0-9]{1,2})([./])([0-9]{1,2})\2(?:20)?[0-9]{2}").fullmatch


def sure_marks(cells: str, known: Collection[str] = ()) -> set[str]:
    """The decimal marks, other than the `known`, that these cells show. One cell a line."""
    return {
        mark
        for mark, (sign, proof) in _SURE_MARKS.items()
        if mark not in known and sign in cells and proof.search(cells)
    }


class NumberLocale:
    """How one table writes numbers. It remembers an example of each habit for the notes."""

    def __init__(
        self,
        options: ReadOptions = DEFAULTS,
        marks: Callable[[], set[str]] = set,
        releases: Callable[[], Iterable[str]] = tuple,
        separator: str | None = None,
        commas: bool = True,
    ) -> None:
        """`marks` gives the table's `sure_marks` and `releases` its releases, if they are needed.

        Semicolons as the `separator` hint that 1.234 may be grouped. Without `commas`, no cell is a
        number with a comma in it.
        """
        self._options = options
        self._find_marks = marks
        self._semicolons = separator == ";"
        self._commas = commas
        self._examples: dict[str, str] = {}
        self.scale = TimeScale(options, releases)
        self.spreads = Spreads(options)
        self._release_kind = ""

    @cached_property
    def _marks(self) -> set[str]:
        return self._find_marks()

    @property
    def _usual_mark(self) -> str | None:
        return next((mark for mark in ("comma", "point") if mark in self._marks), None)

    @cached_property
    def doubts_points(self) -> bool:
        """Whether 1.234 may be a whole number in groups."""
        if self._options.decimal:
            return self._options.decimal == "comma"
        if self._commas and "comma" in self._marks:
            return True
        return self._semicolons and "point" not in self._marks

    @property
    def notes(self) -> list[str]:
        habits = [f"{habit}: {example}." for habit, example in self._examples.items()]
        return habits + self.spreads.notes

    @property
    def obeyed(self) -> list[str]:
        """The fields of `ReadOptions` that apply to what has been read so far."""
        used = {
            "decimal": True,
            "dates": True,
            "unit": self.scale.used,
            "family": self.spreads.used,
        }
        return [option for option in used if used[option]]

    def __call__(self, text: str) -> str:
        """The same value in the notation. What is no known habit is left for the parser."""
        text = text if text.isascii() else text.translate(_FULL_WIDTH)
        if _IS_EITHER(text):
            return self._either(text)
        if _WITH_COMMA(text) and self._options.decimal != "point":
            return self._noted("Decimal commas", text, text.replace(",", "."))
        if match := _GROUPED(text):
            number = text.replace(match[1], "").replace(",", ".")
            return self._noted("Digits in groups", text, number)
        if text.endswith((")", "}")):
            return self._in_brackets(text)
        if _FAULT(text):
            raise InputError("The spreadsheet shows an error here. Put in a number.")
        if text.startswith("="):
            raise InputError(
                "The formula has no value, and formulas are not worked out here. "
                "Put in the value, or open and save the file in a spreadsheet program."
            )
        if match := _PLUS_MINUS(text):
            mean, sd = (parse_number(self(number)) for number in match.groups())
            self._noted("Means with standard deviations", text, f"mean {mean:g}, sd {sd:g}")
            return str(self.spreads.distribution(mean, "sd", sd))
        if (seconds := seconds_in(text)) is not None:
            return self.duration(text, seconds)
        return self._undated(text)

    def number(self, cell: object) -> float:
        """A cell that must hold one number. A workbook's number needs no respelling."""
        return parse_number(self(cell) if isinstance(cell, str) else str(cell))

    def duration(self, text: str, seconds: float) -> str:
        """The notation for `text`, which stands for so many seconds."""
        if doubtful := _EITHER_AMOUNT(text):  # As in 1,500 s.
            written = float(doubtful[1].replace(",", "."))
            seconds *= float(self._either(doubtful[1])) / written
        value = exact_text(self.scale.counted(seconds, text))
        return self._noted(f"Durations counted in {self.scale.unit}", text, value)

    def release(self, text: str, numeric: bool) -> str:
        """A release may also be a date or a clock time, which counts from the earliest.

        `numeric` says that the text stands for a workbook's number, which needs no respelling.
        """
        undoes_dates = self._options.dates and not self.scale.unit and not is_clock_time(text)
        if numeric or undoes_dates or not is_moment(text):
            if self._options.dates == "days":
                raise InputError("Write the date as in 2026-03-31 or 2026-03-31 14:30.")
            number = text if numeric else self(text)
            self._check_alike("number")
            return number
        if not self.scale.unit:
            raise _release_question(text)
        kind = "clock time" if is_clock_time(text) else "date"
        self._check_alike(kind)
        value = exact_text(self.scale.since_earliest(text))
        habit = f"Releases counted in {self.scale.unit} from the earliest {kind}"
        return self._noted(habit, text, value)

    def _check_alike(self, kind: str) -> None:
        self._release_kind = self._release_kind or kind
        if kind != self._release_kind:
            raise InputError(
                f"This release is a {kind}, and an earlier one is a {self._release_kind}. "
                "Write them all alike."
            )

    def _either(self, text: str) -> str:
        mark = "comma" if "," in text else "point"
        sign = "," if mark == "comma" else "."
        if mark == "point" and not self.doubts_points:
            return text
        as_decimal = text.replace(sign, ".")
        as_whole = text.replace(sign, "")
        by_comma, by_point = (as_decimal, as_whole) if mark == "comma" else (as_whole, as_decimal)
        sure = None
        if self._marks == {"comma", "grouping ."} or (sign == "," and self._marks == {"comma"}):
            sure = "comma"
        elif self._marks - {"point"} == {"grouping ,"}:
            sure = "point"
        if not (chosen := self._options.decimal or sure):
            raise _decimal_question(text, {"point": by_point, "comma": by_comma})
        if chosen == mark:
            return self._noted("Decimal commas", text, as_decimal)
        return self._noted("Digits in groups", text, as_whole)

    def _in_brackets(self, text: str) -> str:
        """exp(4,5) and uniform(1,5; 3) have decimal commas, but uniform(1,5) has none."""
        if ";" not in text and not _TIGHT_COMMA.search(text):
            return text
        pointed = _TIGHT_COMMA.sub(lambda m: m[0].replace(",", "."), text).replace(";", ",")
        if ";" not in text and _parses(text):
            return self._samples(text, pointed) if text.lower().startswith("samples") else text
        if not _parses(pointed):
            return text
        pointed = _TIGHT_COMMA.sub(lambda m: self(m[0]), text).replace(";", ",")
        return self._noted("Decimal commas", text, pointed) if "," in text else pointed

    def _samples(self, text: str, pointed: str) -> str:
        """A list has any length, so a comma between digits may part values or stand within one."""
        spaced = ", " in text
        groups = "grouping ," in self._marks
        if not (spaced or groups or self.doubts_points):
            return text
        whole = _THOUSANDS.sub(lambda m: m[0].replace(",", ""), text) if spaced else text
        parted = re.sub(", *", ", ", whole)
        paired = all(run.count(",") % 2 for run in _TIGHT_RUN.findall(text)) and _parses(pointed)
        if paired and (spaced or self.doubts_points):
            unsure = not spaced or (self._usual_mark == "point" and whole != text and not groups)
            mark = self._options.decimal or (None if unsure else self._usual_mark)
            if mark is None:
                ways = (
                    {"comma": pointed}
                    if "comma" in self._marks
                    else {"point": parted, "comma": pointed}
                )
                raise _decimal_question(text, ways, " A ; between the values leaves no doubt.")
            if mark == "comma":
                return self._noted("Decimal commas", text, pointed)
        return self._noted("Commas in a list", text, parted)

    def _undated(self, text: str) -> str:
        typed = _before_date(text.lower())
        if typed and not self._options.dates:
            raise _date_question(text, _typed_choices(typed))
        if number := typed.get(self._options.dates or ""):
            return self._noted("Dates turned back into numbers", text, number)
        return text

    def _noted(self, habit: str, text: str, meant: str) -> str:
        if habit not in self._examples:
            self._examples[habit] = f"{quoted(text, 30)} read as {meant[:40]}"
        return meant


def _parses(text: str) -> bool:
    try:
        parse_cell(text)
    except InputError:
        return False
    return True


def _decimal_question(text: str, ways: dict[str, str], advice: str = "") -> Ambiguity:
    choices = [Answer(f"decimal {mark}: {value[:40]}", mark, mark) for mark, value in ways.items()]
    return Ambiguity(f"{quoted(text)} can be read in two ways.{advice}", "decimal", choices)


def _date_question(text: str, choices: list[Answer]) -> Ambiguity:
    question = "is a date. Spreadsheets also make dates of entries such as 2/3. What was meant?"
    return Ambiguity(f"{quoted(text)} {question}", "dates", choices)


def _release_question(text: str) -> Ambiguity:
    if is_clock_time(text):
        question = f"{quoted(text)} is a clock time. In which unit shall times be counted?"
        return Ambiguity(question, "unit", unit_answers())
    real = [
        answer._replace(label=f"real dates, counted {answer.label}") for answer in unit_answers()
    ]
    in_days = real.pop()
    if text[:4].isdecimal():  # Otherwise --dates may be needed for the order of day and month.
        in_days = in_days._replace(option="dates")
    return _date_question(text, [in_days, *real, *_typed_choices(_before_date(text))])


def _typed_choices(typed: dict[str, str]) -> list[Answer]:
    ways = {number: way for way, number in typed.items()}
    return [Answer(number, way, way) for number, way in ways.items()]


def _before_date(text: str) -> dict[str, str]:
    """What was typed to get this date, for each value of `ReadOptions.dates`."""
    if local := _LOCAL_DATE(text):  # Shown in the order in which it was typed.
        first, second = map(int, local.group(1, 3))
        fraction = f"{first}/{second}"
        return {"month/day": fraction, "day/month": fraction, "day.month": f"{first}.{second}"}
    match = next(filter(None, (date(text) for date in _DATES)), None)
    if match is None or not (match["month"].isdecimal() or match["month"] in MONTHS):
        return {}
    day = int(match["day"])
    month = MONTHS.get(match["month"]) or int(match["month"])
    return {
        "month/day": f"{month}/{day}",
        "day/month": f"{day}/{month}",
        "day.month": f"{day}.{month}",
    }

"""Numbers as spreadsheets spell them, turned into the notation: 12,5 and 1 234 and 3-Feb."""

import re
from collections.abc import Collection
from datetime import datetime, timedelta

import numpy as np

from explorer.formats.options import DEFAULTS, Ambiguity, Choice, ReadOptions
from explorer.model.arrays import Floats
from explorer.model.errors import InputError, quoted
from explorer.model.notation import parse_cell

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
_FULL_WIDTH = {code + 0xFEE0: code for code in range(0x21, 0x7F)}
_FAULT = re.compile(r"#[A-ZÀ-Ý][A-ZÀ-Ý0-9/_]*[!?]?|Err:[0-9]+|#+").fullmatch

_MONTHS = (
    "jan ene", "feb fév", "mar mär mrz", "apr avr abr", "may mai", "jun juin",
    "jul juil", "aug août ago", "sep sept", "oct okt", "nov", "dec dez déc dic",
)  # fmt: skip
_MONTH = {name: number for number, names in enumerate(_MONTHS, 1) for name in names.split()}
_DATES = tuple(
    re.compile(pattern).fullmatch
    for pattern in (
        r"20[0-9]{2}-(?P<month>[0-9]{2})-(?P<day>[0-9]{2})(?:[ t]00:00:00)?",
        r"(?P<day>[0-9]{1,2})[-./ ]+(?P<month>[^\W\d]{3,4})\.?(?:[- ][0-9]{2,4})?",
        r"(?P<month>[^\W\d]{3,4})[-./ ]+(?P<day>[0-9]{1,2})",
    )
)
_ISO_DATE = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}").match
_LOCAL_DATE = re.compile(r"([0-9]{1,2})([./])([0-9]{1,2})\2(?:20)?[0-9]{2}").fullmatch


def sure_marks(cells: str, known: Collection[str] = ()) -> set[str]:
    """The decimal marks, other than the `known`, that these cells show. One cell a line."""
    return {
        mark
        for mark, (sign, proof) in _SURE_MARKS.items()
        if mark not in known and sign in cells and proof.search(cells)
    }


class NumberLocale:
    """The habits of one table. It remembers an example of each for the notes."""

    def __init__(
        self, options: ReadOptions = DEFAULTS, marks: Collection[str] = (), semicolons: bool = False
    ) -> None:
        """`marks` are the table's `sure_marks`. Semicolons hint that 1.234 may be grouped."""
        self._options, self._marks = options, set(marks)
        hinted = "comma" in marks or (semicolons and "point" not in marks)
        self.doubts_points = options.decimal == "comma" or (hinted and options.decimal is None)
        self._usual_mark = "comma" if "comma" in marks else "point" if "point" in marks else None
        self._examples: dict[str, str] = {}

    @property
    def notes(self) -> list[str]:
        return [f"{habit}: {example}." for habit, example in self._examples.items()]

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
            raise InputError("Formulas are not worked out. Put in the value.")
        return self._undated(text)

    def release(self, text: str, numeric: bool) -> str:
        """A release may also be a real date. It is then given in days since the year 1.

        `numeric` says that the text stands for a workbook's number, which needs no respelling.
        """
        days = _days(text)
        if self._options.dates == "days":
            if days is None:
                raise InputError("Write the date as in 2026-03-31 or 2026-03-31 14:30.")
            self._noted("Releases counted in days from the earliest date", text, "a real date")
            return repr(days)
        if days is None or self._options.dates:
            return text if numeric else self(text)
        real = Choice("real dates, counted in days", "days", "days")
        raise _date_question(text, [real, *_typed_choices(_before_date(text))])

    def _either(self, text: str) -> str:
        sign, mark = (",", "comma") if "," in text else (".", "point")
        if mark == "point" and not self.doubts_points:
            return text
        as_decimal, as_whole = text.replace(sign, "."), text.replace(sign, "")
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
        spaced, groups = ", " in text, "grouping ," in self._marks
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


def from_the_first_day(release: Floats) -> Floats:
    """Releases that were real dates, in days since the earliest. An empty one stays 0."""
    dated = release > 0
    return np.where(dated, np.round(release - release[dated].min(initial=np.inf), 8), 0.0)


def _days(text: str) -> float | None:
    try:
        moment = datetime.fromisoformat(text) if _ISO_DATE(text) else None
    except ValueError:
        return None
    if moment is None:
        return None
    since = moment.replace(tzinfo=None) - datetime.min - (moment.utcoffset() or timedelta())
    return since / timedelta(days=1)


def _decimal_question(text: str, ways: dict[str, str], advice: str = "") -> Ambiguity:
    choices = [Choice(f"decimal {mark}: {value[:40]}", mark, mark) for mark, value in ways.items()]
    return Ambiguity(f"{quoted(text)} can be read in two ways.{advice}", "decimal", choices)


def _date_question(text: str, choices: list[Choice]) -> Ambiguity:
    question = "is a date. Spreadsheets also make dates of entries such as 2/3. What was meant?"
    return Ambiguity(f"{quoted(text)} {question}", "dates", choices)


def _typed_choices(typed: dict[str, str]) -> list[Choice]:
    ways = {number: way for way, number in typed.items()}
    return [Choice(number, way, way) for number, way in ways.items()]


def _before_date(text: str) -> dict[str, str]:
    """What was typed to get this date, for each value of `ReadOptions.dates`."""
    if local := _LOCAL_DATE(text):  # Shown in the order in which it was typed.
        first, second = int(local[1]), int(local[3])
        fraction = f"{first}/{second}"
        return {"month/day": fraction, "day/month": fraction, "day.month": f"{first}.{second}"}
    match = next(filter(None, (date(text) for date in _DATES)), None)
    if match is None or not (match["month"].isdecimal() or match["month"] in _MONTH):
        return {}
    day, month = int(match["day"]), _MONTH.get(match["month"]) or int(match["month"])
    return {
        "month/day": f"{month}/{day}",
        "day/month": f"{day}/{month}",
        "day.month": f"{day}.{month}",
    }

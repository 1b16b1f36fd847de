"""Durations, clock times and dates, counted in one unit."""

import re
from collections.abc import Callable, Iterable
from datetime import datetime, timedelta
from functools import cached_property
from itertools import pairwise

from explorer.formats.options import Ambiguity, Answer, ReadOptions
from explorer.model.arrays import Floats
from explorer.model.errors import InputError, quoted
from explorer.model.numbers import tidy

SECONDS = {"seconds": 1.0, "minutes": 60.0, "hours": 3600.0, "days": 86400.0}

_OVERNIGHT = timedelta(hours=18)
"""A clock that is set back by more than this has more likely passed midnight."""
_EPOCH_MILLISECONDS = (6e11, 4e12)
"""From 1989 to 2096."""
_UNIT_WORDS = {
    "[µμ]s|microseconds?": 1e-6,
    "ms|msecs?|milliseconds?": 0.001,
    "s|secs?|seconds?|sek|sekunden": 1.0,
    "m|mins?|minute[sn]?": 60.0,
    "h|hrs?|hours?|stunden": 3600.0,
    "d|days?|tage": 86400.0,
    "weeks?": 604800.0,
}
_AMOUNT = r"[0-9]{1,15}(?:[.,][0-9]{1,15})?"
_PART = re.compile(rf"({_AMOUNT}) ?({'|'.join(_UNIT_WORDS)})(?![a-z])\.?,? ?")
_SPELLED = re.compile(rf"(?:{_PART.pattern})+").fullmatch
_HOURS_AND_MINUTES = re.compile(r"[0-9]+ ?h ?[0-5][0-9]").fullmatch
_ISO_DURATION = re.compile(r"p(?:[0-9]+d)?t(?:[0-9.]+[hms])+|p[0-9]+d").fullmatch
_CLOCK = re.compile(
    r"(?:(?P<days>[0-9]{1,9})(?:-| days?,? ))?(?P<first>[0-9]{1,15}):(?P<second>[0-5][0-9])"
    r"(?::(?P<third>[0-5][0-9]))?(?P<fraction>[.,][0-9]+)?(?: ?(?P<half>[ap])\.?m\.?)?"
).fullmatch

_MONTH_NAMES = (
    "jan ene", "feb fév", "mar mär mrz", "apr avr abr", "may mai", "jun juin",
    "jul juil", "aug août ago", "sep sept", "oct okt", "nov", "dec dez déc dic",
)  # fmt: skip
MONTHS = {name: number for number, names in enumerate(_MONTH_NAMES, 1) for name in names.split()}
_ISO_DATE = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}").match
_TIME_OF_DAY = r"(?:,? +(?P<clock>[0-9].*))?"
_YEAR = r"(?P<year>[0-9]{4}|[0-9]{2})"
_SLASHED = re.compile(
    rf"(?P<first>[0-9]{{1,2}})[/-](?P<second>[0-9]{{1,2}})[/-]{_YEAR}{_TIME_OF_DAY}"
).fullmatch
_DATES = tuple(
    re.compile(pattern + _TIME_OF_DAY).fullmatch
    for pattern in (
        r"(?P<year>[0-9]{4})[-/.](?P<month>[0-9]{1,2})[-/.](?P<day>[0-9]{1,2})",
        rf"(?P<day>[0-9]{{1,2}})\.(?P<month>[0-9]{{1,2}})\.{_YEAR}",
        rf"(?P<day>[0-9]{{1,2}})[-. ]+(?P<month>[^\W\d]{{3,9}})[-., ]+{_YEAR}",
        rf"(?P<month>[^\W\d]{{3,9}})\.? (?P<day>[0-9]{{1,2}}),? {_YEAR}",
    )
)
_STATED_UNIT = re.compile(
    r"(?:[(\[] *(?:in )?|^(?:in )?| in |(?P<bare>[ _]))([a-zµμ]+)\.? *[)\]]?$"
)


def seconds_in(text: str, short_is_minutes: bool = False) -> float | None:
    """The length of a duration such as 1:30, 1-02:00:00, 1h 30m or PT90M, or None if it is none.

    1:30 is hours and minutes, as in a spreadsheet, unless `short_is_minutes`.
    """
    text = text.lower()
    if clock := _CLOCK(text):
        return None if clock["half"] else _clock_seconds(clock, short_is_minutes)
    if _ISO_DURATION(text):
        text = text[1:].replace("t", "")
    elif _HOURS_AND_MINUTES(text):
        text += "m"
    if len(text) > 100 or not _SPELLED(text):
        return None
    parts = _PART.findall(text)
    return sum(
        float(amount.replace(",", ".")) * (_unit_seconds(unit) or 0) for amount, unit in parts
    )


def _clock_seconds(clock: re.Match[str], short_is_minutes: bool = False) -> float:
    parts = [int(clock["first"]), int(clock["second"]), int(clock["third"] or 0)]
    if not clock["third"] and not clock["days"] and (short_is_minutes or clock["fraction"]):
        parts = [0, *parts[:2]]
    hours, minutes, seconds = parts
    if clock["half"]:
        hours = hours % 12 + 12 * (clock["half"] == "p")
    fraction = float((clock["fraction"] or "0").replace(",", "."))
    return ((int(clock["days"] or 0) * 24 + hours) * 60 + minutes) * 60 + seconds + fraction


def _unit_seconds(word: str) -> float | None:
    return next((size for words, size in _UNIT_WORDS.items() if re.fullmatch(words, word)), None)


def stated_unit(heading: str, bare: bool = False) -> float | None:
    """The seconds in the unit that ends "M1 (min)", or if `bare` also "runtime_s"."""
    match = _STATED_UNIT.search(heading[-30:].lower())
    if match is None or (match["bare"] and not bare) or (match[0] == match[2] and not bare):
        return None
    return _unit_seconds(match[2])


def moment_in(text: str, day_first: bool = True) -> timedelta | None:
    """A date as the time since the year 1, a clock time as that since midnight, or else None."""
    text = text.lower()
    try:
        if clock := _CLOCK(text):
            return None if clock["days"] else timedelta(seconds=_clock_seconds(clock))
        if _ISO_DATE(text) and (moment := _iso_moment(text)) is not None:
            return moment
        return _local_moment(text, day_first)
    except (ValueError, OverflowError):
        return None


def _iso_moment(text: str) -> timedelta | None:
    try:
        moment = datetime.fromisoformat(text.upper().removesuffix(" UTC"))
    except ValueError:
        return None
    return moment.replace(tzinfo=None) - datetime.min - (moment.utcoffset() or timedelta())


def _local_moment(text: str, day_first: bool) -> timedelta | None:
    if match := _SLASHED(text):
        day, month = match.group("first", "second") if day_first else match.group("second", "first")
    elif match := next(filter(None, (date(text) for date in _DATES)), None):
        day, month = match.group("day", "month")
    else:
        return None
    clock = _CLOCK(match["clock"] or "0:00")
    if clock is None:
        return None
    year = int(match["year"]) + 2000 * (len(match["year"]) == 2)
    month_number = MONTHS.get(month) or MONTHS.get(month[:3]) or int(month)
    midnight = datetime(year, month_number, int(day)) - datetime.min
    return midnight + timedelta(seconds=_clock_seconds(clock))


def is_moment(text: str) -> bool:
    """Whether the text is a date or a clock time."""
    return moment_in(text) is not None or moment_in(text, day_first=False) is not None


def is_clock_time(text: str) -> bool:
    return bool(_CLOCK(text.lower()))


def are_epoch_milliseconds(times: Floats) -> bool:
    """Whether the numbers seem to be dates as pandas and JavaScript write them in JSON."""
    earliest, latest = _EPOCH_MILLISECONDS
    return bool(len(times) and earliest <= times.min() and times.max() <= latest)


def epoch_notes(releases: Floats) -> list[str]:
    """A warning if the releases seem to be dates in milliseconds."""
    if not are_epoch_milliseconds(releases):
        return []
    return [
        "The releases look like dates in milliseconds since 1970. They are kept as they are, so "
        "the times must be in milliseconds too. If they are not, write the dates as text."
    ]


def unit_answers(seconds: float | None = None) -> list[Answer]:
    """An answer for each unit. First comes the largest of which `seconds` are at least two."""
    best = max((size for size in SECONDS.values() if 2 * size <= (seconds or 120)), default=1.0)
    units = sorted(SECONDS, key=lambda unit: SECONDS[unit] != best)
    return [Answer(f"in {unit}", unit, unit, "unit") for unit in units]


class TimeScale:
    """Counts one table's durations in the chosen unit, and its dates from the earliest."""

    def __init__(self, options: ReadOptions, releases: Callable[[], Iterable[str]] = tuple) -> None:
        """`releases` gives the text of all releases. It is called only if one is a date."""
        self._options = options
        self._releases = releases
        self.unit = options.unit or ("days" if options.dates == "days" else None)
        self.used = False
        self.met_dates = False
        """Whether a date has been converted to the unit."""

    def counted(self, seconds: float, text: str) -> float:
        """So many seconds in the unit. `text` is where they stand, for the question."""
        if self.unit is None:
            question = f"{quoted(text)} is a length of time. In which unit shall times be counted?"
            raise Ambiguity(question, "unit", unit_answers(seconds))
        self.used = True
        return tidy(seconds / SECONDS[self.unit])

    def since_earliest(self, text: str) -> float:
        """A date or clock time as a number. There must be a `unit`."""
        moment = moment_in(text, self._day_first)
        if moment is None:
            order = "day/month" if self._day_first else "month/day"
            raise InputError(f"{quoted(text)} is no date in the order {order}.")
        self.met_dates = True
        value = self.counted((moment - self._earliest).total_seconds(), text)
        return value if self._options.unit else round(value, 8)

    @cached_property
    def _day_first(self) -> bool:
        if self._options.dates not in (None, "days"):
            return self._options.dates != "month/day"
        slashed = [match for match in map(_SLASHED, self._releases()) if match]
        if any(int(match["second"]) > 12 for match in slashed):
            return False
        unlike = [match for match in slashed if int(match["first"]) != int(match["second"])]
        if unlike and all(int(match["first"]) <= 12 for match in slashed):
            answers = [Answer(f"{way}/year", way, way) for way in ("day/month", "month/day")]
            question = f"Does the date {quoted(unlike[0][0])} start with the day or the month?"
            raise Ambiguity(question, "dates", answers)
        return True

    @cached_property
    def _earliest(self) -> timedelta:
        moments = [moment_in(text, self._day_first) for text in self._releases()]
        known = [moment for moment in moments if moment is not None]
        drops = [earlier - later for earlier, later in pairwise(known) if later < earlier]
        if len(drops) == 1 and drops[0] > _OVERNIGHT and known[-1] < known[0] < timedelta(days=1):
            raise InputError(
                "The clock times seem to run past midnight. Write 24:10 for 0:10 on the next "
                "day, or add the dates. If all are on one day, list the earliest first."
            )
        return min(known, default=timedelta())

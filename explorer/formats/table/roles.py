"""The role of each column: as the user says, or else as its heading and its cells show.

Where two readings are plausible, the answer is a question whose answers are `--column` flags.
"""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence

from explorer.formats.jobs import folded, listed
from explorer.formats.options import Ambiguity, Answer, ReadOptions
from explorer.formats.table.header import counts_up, is_word
from explorer.formats.table.headings import OWN, is_machine_like
from explorer.model.errors import InputError, quoted

BLANK = ""
"""The role of a column without a heading, which must stay empty."""
ONE_COLUMN_ROLES = (*OWN, "machine")
"""The roles that at most one column can have."""

_PLAIN_WORD = re.compile(r"\w[\w.-]*", re.ASCII).fullmatch


class Columns:
    """A table's columns as far as its first rows show them, and their roles so far."""

    def __init__(self, headings: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
        self.headings = headings
        places = range(len(headings))
        self.cells = [[row[i] if i < len(row) else "" for row in rows] for i in places]
        self.roles = ["time" if heading else BLANK for heading in headings]
        self.given: dict[int, str] = {}
        """The roles that the user chose."""

    def take_given(self, options: ReadOptions) -> None:
        pairs = [*((name, "skip") for name in options.skip_column), *options.column]
        for name, role in pairs:
            if role in ONE_COLUMN_ROLES:  # A later flag overrules.
                self.given |= {place: "skip" for place in self.given if self.given[place] == role}
            self.given |= dict.fromkeys(self._places(name), role)

    def impose_given(self) -> None:
        """A column that the user made the weight, say, displaces one that seemed to be it."""
        taken = {*self.given.values()}.intersection(ONE_COLUMN_ROLES)
        self.assign([i for i, role in enumerate(self.roles) if role in taken], "skip")
        for place, role in self.given.items():
            self.roles[place] = role

    def assign(self, places: Iterable[int], role: str) -> None:
        """Give these columns a role, unless the user has."""
        for place in places:
            self.roles[place] = self.given.get(place, role)

    def having(self, *roles: str) -> list[int]:
        return [place for place, role in enumerate(self.roles) if role in roles]

    def open(self, *roles: str) -> list[int]:
        """The columns with one of these roles that the user has not settled."""
        return [place for place in self.having(*roles) if place not in self.given]

    def names(self, places: Iterable[int]) -> str:
        return listed([self.headings[place] or f"column {place + 1}" for place in places])

    def numbers(self, place: int) -> list[float]:
        """A column's cells as numbers, with NaN for any other text."""
        return list(map(loose_number, self.cells[place]))

    @property
    def is_ours(self) -> bool:
        """Whether the header starts as we write it."""
        return list(self.headings[:3]) == [OWN["job"], OWN["weight"], OWN["release"]]

    @property
    def jobs_repeat(self) -> bool:
        return any(len({*self.cells[i]}) < len(self.cells[i]) for i in self.having("job"))

    def sums_to_one(self, place: int) -> bool:
        """Whether a column adds up to 1 over the rows of each job and machine, as chances do."""
        keys = zip(*(self.cells[i] for i in self.having("job", "machine")), strict=True)
        chances = defaultdict(list)
        for key, number in zip(keys, self.numbers(place), strict=False):
            chances[key].append(number)
        lists = list(chances.values())
        whole = lists[:-1] or lists  # The first rows may end within a job.
        has_shares = any(0 < chance < 1 for each in lists for chance in each)
        return has_shares and all(abs(sum(c) - 1) < 0.02 for c in whole)

    def answer(self, label: str, roles: Mapping[int, str]) -> Answer:
        """The answer that gives columns these roles."""
        pairs = tuple((self._name(place), role) for place, role in roles.items())
        arguments = (f"{name}={role}" for name, role in pairs)
        typed = (
            argument if _PLAIN_WORD(name) else quoted(argument, 300)
            for argument, (name, _) in zip(arguments, pairs, strict=True)
        )
        return Answer(label, pairs, " --column ".join(typed), "column")

    def question(self, text: str, places: Sequence[int], labels: Mapping[str, str]) -> Ambiguity:
        """Ask for one role for all these columns. `labels` has the words for each that could do."""
        answers = [
            self.answer(label, dict.fromkeys(places, role)) for role, label in labels.items()
        ]
        return Ambiguity(text, "column", answers)

    def _name(self, place: int) -> str:
        """What `--column` can call this column and no other."""
        for name in (self.headings[place], str(place + 1)):
            if name and not {*name} & {*'"$`\\!'} and self._places(name) == [place]:
                return name
        return f"#{place + 1}"

    def _places(self, name: str) -> list[int]:
        """The columns with this heading, or else the one with this number. #3 is a number."""
        number = name.removeprefix("#")
        valid = number.isdecimal() and len(number) < 9 and 1 <= int(number) <= len(self.headings)
        for key in () if valid and name != number else (str, str.lower, folded):
            if places := [
                i for i, heading in enumerate(self.headings) if key(heading) == key(name)
            ]:
                return places
        if valid:
            return [int(number) - 1]
        among = f" among {listed(self.headings)}" if any(self.headings) else ""
        raise InputError(
            f"There is no column {quoted(name)}{among}. "
            f"A column's number goes from 1 to {len(self.headings):,}."
        )


def loose_number(cell: str) -> float:
    """A cell's value for weighing up a column, with any decimal mark. NaN if it has none."""
    try:
        top, _, bottom = cell.replace(",", ".").replace("%", "/100").partition("/")
        return float(top) / float(bottom or 1)
    except (ValueError, ZeroDivisionError):
        return math.nan


def holds_names(heading: str, cells: list[str], named: bool) -> bool:
    """Whether a first column names the jobs. `named` says that another column already does."""
    if not heading or (counts_up(cells) and not is_machine_like(heading)):
        return True
    return not named and bool(cells) and all(is_word(c) and c[0] != "=" for c in cells)


def guess_without_header(columns: Columns, options: ReadOptions) -> None:
    """Set the roles of a table without a header. All but the first few columns are machines."""
    start = next(place for place, cells in enumerate(columns.cells) if any(cells))
    columns.roles[start:] = ["time"] * (len(columns.roles) - start)
    settled = {*columns.given.values()}
    leading = options.columns
    if leading is None:
        leading = _leading_roles(columns.cells[start:], settled)
    for place, role in zip(range(start, len(columns.roles)), leading, strict=False):
        if role not in (*settled, "times"):
            columns.roles[place] = role
    columns.impose_given()


def _leading_roles(columns: list[list[str]], settled: set[str]) -> tuple[str, ...]:
    """A time is never 0, so a column with a 0 holds releases. One that only rises may."""
    words = sum(map(is_word, columns[0]))
    named = len(columns) > 1 and (2 * words > len(columns[0]) or counts_up(columns[0]))
    name = ("job",) if named else ()
    leading = [[loose_number(c) for c in cells if c] for cells in columns[len(name) : -1][:2]]
    plain = [numbers for numbers in leading if numbers and all(map(math.isfinite, numbers))]
    if leading[:1] != plain[:1] or settled - {"job", "skip", "group"}:
        return name
    zeros = [0 in numbers for numbers in plain]
    if zeros == [False, True]:
        return (*name, "weight", "release")
    if zeros == [True]:
        return (*name, "release")
    rises = named and len(plain) == 2 and len(plain[1]) > 1 and plain[1] == sorted(plain[1])
    if not any(zeros) and not rises:
        return name
    orders = (("weight", "release"), ("release", "weight"), ("release",), ("weight",), ())
    fitting = [(*name, *order) for order in orders if not zeros[0] or order[:1] == ("release",)]
    answers = [
        Answer(", ".join([*roles, "times"]), roles or ("times",), ",".join(roles) or "times")
        for roles in fitting
    ]
    raise Ambiguity("The table has no header. What do its columns hold?", "columns", answers)


def check_single_roles(columns: Columns) -> None:
    """Refuse two columns of weights, say, or ask which is meant."""
    counts = Counter(columns.roles)
    for role in (role for role in ONE_COLUMN_ROLES if counts[role] > 1):
        places = columns.having(role)
        if not columns.open(role):
            raise InputError(f"Only one column can be the {role}, not {columns.names(places)}.")
        answers = [
            columns.answer(f"{columns.names([place])} is the {role}", {place: role})
            for place in places
        ]
        last = places[-1]
        answers.append(columns.answer(f"{columns.names([last])} is a machine", {last: "time"}))
        raise Ambiguity(f"The columns {columns.names(places)} mean the same.", "column", answers)

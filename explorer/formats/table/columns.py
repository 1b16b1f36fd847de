"""A table's columns while their roles are being found, and the `--column` flags that set them."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from explorer.formats.jobs import folded, listed
from explorer.formats.options import Ambiguity, Answer, ReadOptions
from explorer.formats.table.header import is_word
from explorer.formats.table.headings import (
    OWN,
    is_machine_like,
    is_marked,
    role_of,
    roles_of,
    statistics_in,
)
from explorer.model.errors import InputError, quoted
from explorer.model.notation import FAMILIES

BLANK = ""
"""The role of a column without a heading, which must stay empty."""
CHANCES = ("probability", "count")
ONE_COLUMN_ROLES = (*OWN, "machine")
"""The roles that at most one column can have."""

_ATTEMPT = re.compile(r"\w+\(.*[0-9]\)|[=#~≈<>].*|[0-9.,]+(\W.*|[a-z]*)").fullmatch
"""Text that was meant as a time."""
_DISTRIBUTION = re.compile(rf"\{{[0-9]|({'|'.join(FAMILIES)})\(").match
_GROUP_ABROAD = ("gruppe", "groupe", "grupo")
_PLAIN_WORD = re.compile(r"\w[\w.-]*", re.ASCII).fullmatch


class Columns:
    """A table's columns as far as its first rows show them, and their roles so far."""

    def __init__(self, headings: Sequence[str], rows: Sequence[Sequence[str]]) -> None:
        self.headings = headings
        places = range(len(headings))
        self.cells = [[row[i] if i < len(row) else "" for row in rows] for i in places]
        self.statistics = statistics_in(headings)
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
    def machines_if_saved(self) -> list[int]:
        """The columns that are machines if we saved the table, and none if we cannot have.

        Not every release marks a machine that has a name such as "sd", "cores" or "Gruppe".
        """
        if not self.is_ours or self.jobs_repeat:
            return []
        roles = roles_of(self.headings)
        places = [i for i, name in enumerate(self.headings) if name and name not in OWN.values()]
        unmarked = (i for i in places if self.headings[i].lower() not in _GROUP_ABROAD)
        return (
            [] if any(roles[i] for i in unmarked) or any(map(self.holds_words, places)) else places
        )

    @property
    def jobs_repeat(self) -> bool:
        return any(len({*self.cells[i]}) < len(self.cells[i]) for i in self.having("job"))

    def machine_of(self, place: int) -> str:
        statistic = self.statistics[place]
        return statistic.machine if statistic else ""

    def says_time(self, place: int) -> bool:
        """Whether a heading says "time" or "mean" or the like, in place of a machine's name."""
        heading = self.headings[place]
        return (
            role_of(heading) == "time"
            or self.is_mean(place)
            or heading.lower() in ("value", "values")
        )

    def is_mean(self, place: int) -> bool:
        return self.statistics[place] == ("mean", "")

    def is_surely_machine(self, place: int) -> bool:
        return is_marked(self.headings[place]) or is_machine_like(self.headings[place])

    def is_numeric(self, place: int) -> bool:
        return any(self.cells[place]) and not any(map(is_word, self.cells[place]))

    def holds_words(self, place: int) -> bool:
        """Whether all cells are words. A formula, a misspelt distribution or "5 units" is none."""
        cells = [cell for cell in self.cells[place] if cell]
        return len(cells) > 1 and all(is_word(cell) and not _ATTEMPT(cell) for cell in cells)

    def holds_distributions(self, place: int) -> bool:
        return any(map(_DISTRIBUTION, self.cells[place]))

    def cells_repeat(self) -> bool:
        """Whether some job has several rows for one machine."""
        keys = list(zip(*(self.cells[i] for i in self.having("job", "machine")), strict=True))
        return len({*keys}) < len(keys)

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
        as_saved = self.is_ours and {*roles.values()} == {"time"}
        return Answer(label, pairs, " --column ".join(typed), "column", at_face_value=as_saved)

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

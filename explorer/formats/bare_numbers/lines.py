"""A file of bare numbers as lines of words, and a way of arranging them into a table."""

import operator
import re
from array import array
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain, dropwhile, islice, takewhile
from typing import Any, cast

import numpy as np

from explorer.formats.grid import text_of
from explorer.formats.table.header import TextRows, is_word
from explorer.formats.table.headings import role_of
from explorer.formats.table.orientation import JobTable
from explorer.formats.table.sheet import Row, Sheet, check_cells, filled_width
from explorer.model.arrays import Ints
from explorer.model.instance import MAX_CELLS
from explorer.model.numbers import counted
from explorer.progress import Progress, silent

NumberedLine = tuple[int, list[str]]

_SECTIONS = {
    "the setup times": re.compile(r"ssd|set.?ups?\b.*", re.IGNORECASE).fullmatch,
    "the resources": re.compile(r"resources?\b.*", re.IGNORECASE).fullmatch,
    "the due dates": re.compile(r"(due|deadline).*", re.IGNORECASE).fullmatch,
}
"""What follows the times in published files, by the line that announces it."""
_COUNT = re.compile(r"[1-9][0-9]{0,11}").fullmatch
_NOUN = r"(?:number of |nb?_?)?(?:(?P<jobs>jobs|tasks|n)|machines|m)\b"
_COUNTS_IN_WORDS = (
    re.compile(rf"\b{_NOUN}(?: ?[=:] ?|(?<=s) )(?P<count>[1-9][0-9]{{0,11}})\b"),
    re.compile(rf"\b(?P<count>[1-9][0-9]{{0,11}}) {_NOUN}"),
)
_BLOCKS = {"time": "times", "weight": "weight", "priority": "weight", "release": "release"}
_SAMPLE = 200


@dataclass(frozen=True)
class Size:
    """What the first lines of a file may say."""

    jobs: int
    machines: int | None
    lines: int
    """How many lines say it."""
    swapped: bool = False
    """Whether the machines come first."""


@dataclass(frozen=True)
class Arrangement:
    """One way to make a table of a file's numbers."""

    name: str
    """The value of `--format` that chooses it."""
    label: str
    table: Callable[[], JobTable]
    certain: bool = False
    """Whether it is a format's own rule, which needs no question."""
    rows: str | None = None
    """What the file's lines are: "jobs", "machines", or None for neither."""
    size: Size | None = None
    obeys: tuple[str, ...] = ()


class NumberLines:
    """The lines of a sheet that hold numbers, up to a section that is of no use here."""

    def __init__(self, sheet: Sheet, progress: Progress) -> None:
        self.sheet = sheet
        self.progress = progress
        rows = [self._split(row) for row in sheet.sample]
        worded = takewhile(lambda words: not words or is_word(words[0]) or _stated(words), rows)
        self.titles: TextRows = list(worded)
        stated = {what: count for title in self.titles for what, count in _stated(title).items()}
        self.stated = Size(stated["jobs"], stated["machines"], 0) if len(stated) == 2 else None
        """The size, if the titles give it in words."""
        self.left_out: list[str] = []
        """The sections at the end, once `widths` is known."""
        self.text_lines: list[tuple[int, str]] = []
        """Each line of words among the numbers, after the count of the lines of numbers above."""

    def lines(self, skip: int = 0, progress: Progress = silent) -> Iterator[NumberedLine]:
        if self.sheet.only_numbers:
            return islice(cast(Iterator[NumberedLine], self.sheet.rows(progress)), skip, None)
        return islice(self._lines(progress, [], []), skip, None)

    def words(self, skip: int, progress: Progress) -> Iterator[tuple[int, str]]:
        """Each word after the first `skip` lines, with the number of its line."""
        return ((number, word) for number, words in self.lines(skip, progress) for word in words)

    @cached_property
    def sample(self) -> TextRows:
        count = min(_SAMPLE, len(self.sheet.sample))
        return [words for _, words in islice(self.lines(), count)]

    @cached_property
    def widths(self) -> Ints:
        """The number of words in each line."""
        if self.sheet.only_numbers:
            counts = map(len, map(operator.itemgetter(1), self.sheet.rows(self.progress)))
            found = np.fromiter(islice(counts, 3 * MAX_CELLS + 3), np.int64)
            check_cells(int(found.sum()) // 3)
            return found
        widths = array("q")
        total = 0
        for _, words in self._lines(self.progress, self.left_out, self.text_lines):
            widths.append(len(words))
            total += len(words)
            if total > MAX_CELLS:
                check_cells(total // 3)  # Weights and machines' numbers come on top of the cells.
        return np.array(widths, np.int64)

    @cached_property
    def is_rectangle(self) -> bool:
        """Whether the first rows, with their empty cells, would do as a table."""
        rows = islice(self.sheet.rows(silent), len(self.titles), len(self.sheet.sample))
        return len({len(cells) for _, cells in rows}) == 1

    @property
    def announced_order(self) -> tuple[str, ...]:
        """What the blocks of numbers are, if a line such as "weights" stands before each."""
        order = _blocks(title for _, title in self.text_lines) if len(self.widths) else ()
        above = _blocks(map(" ".join, self.titles[-1:])) if self.stated else ()
        for whole in ((*above, *order), _blocks(self.sheet.comments)):
            if len(whole) == len({*whole}) > 1 and "times" in whole:
                return whole
        if order and "times" not in order:
            first = self.text_lines[0][0] <= max((size.lines for size in self.sizes), default=0)
            return () if first else ("times", *order)
        return order

    @property
    def could_be_table(self) -> bool:
        """Whether every line of numbers could be a job."""
        return self.is_rectangle and not self.stated

    @property
    def has_blanks(self) -> bool:
        """Whether blanks or tabs part the numbers, as in published files."""
        return self.sheet.separator in (" ", "\t")

    def is_wrapped(self, skip: int) -> bool:
        """Whether the lines after the first `skip` are equally long, but for a shorter last one."""
        widths = self.widths[skip:]
        return len(widths) > 0 and bool(
            (widths[:-1] == widths[0]).all() and widths[-1] <= widths[0]
        )

    def shape(self, skip: int) -> str:
        """The lines after the first `skip`, as in: 4 lines of 3 values."""
        widths = self.widths[skip:]
        if len(widths) == 0:
            return "no numbers"
        least = "" if widths.min() == widths.max() else f"{widths.min():,} to "
        return f"{counted(len(widths), 'line')} of {least}{counted(int(widths.max()), 'value')}"

    @cached_property
    def sizes(self) -> list[Size]:
        """Each way to take the first lines for the numbers of jobs and machines."""
        if self.stated:
            return [self.stated]
        indents = [
            row.index(next(filter(None, row))) for row in self.sheet.sample[len(self.titles) :]
        ]
        if indents and indents[0] > min(indents):  # An empty corner, beside the machines' numbers.
            return []
        numbers: list[str] = []
        sizes = []
        for lines, words in enumerate(self.sample[:4], 1):
            numbers += filter(None, words)
            if not all(map(_COUNT, numbers[:2])) or any(map(is_word, numbers)):
                break
            jobs, *rest = numbers
            if not rest:
                sizes.append(Size(int(jobs), None, lines))
            # FJSPLIB adds a third number. SOA adds the stages, and then the machines again.
            elif (
                len(rest) == 1
                or (lines == 1 and len(rest) == 2)
                or rest[1:] in (rest[:1], ["1", rest[0]])
            ):
                sizes.append(Size(int(jobs), int(rest[0]), lines))
        return sizes

    def table(
        self,
        rows: Callable[[Progress], Iterator[Row]],
        roles: Sequence[str],
        notes: Sequence[str],
        equal_machines: int | None = None,
        unit: str = "line",
    ) -> JobTable:
        """A table without a header. The `notes` get those on the lines that it leaves out."""
        skipped = len(self.titles) + len(self.text_lines)
        more = [f"Skipped {counted(skipped, 'line')} of text."] if skipped else []
        more += [f"Left out {section}." for section in dict.fromkeys(self.left_out)]
        body = Sheet(rows, self.sheet.separator or " ", unit, self.sheet.commas)
        unread = ("the layout of its numbers", *dict.fromkeys(self.left_out))
        return JobTable(None, body, (*notes, *more), unread, (), roles, equal_machines)

    def _lines(
        self, progress: Progress, sections: list[str], text_lines: list[tuple[int, str]]
    ) -> Iterator[NumberedLine]:
        count = 0
        spaced = self.sheet.separator == " "
        cells: Any
        for number, cells in islice(self.sheet.rows(progress), len(self.titles), None):
            words = cells if spaced and "#" not in "".join(cells) else self._split(cells)
            if words and not words[0][:1].isdecimal() and all(map(is_word, filter(None, words))):
                title = " ".join(words).strip(": ")
                named = [name for name, starts in _SECTIONS.items() if starts(title)]
                sections += named
                text_lines += [] if sections else [(count, title)]
            elif words and not sections:
                count += 1
                yield number, words

    def _split(self, cells: Sequence[object]) -> list[str]:
        """A row's words, without indent and comment. Files mix blanks with other separators."""
        words = [text_of(cell) for cell in cells[: filled_width(cells)]]
        if self.sheet.separator == "\t" or (len(words) == 1 and self.sheet.separator != " "):
            words = list(chain.from_iterable(word.split() or [""] for word in words))
        if self.has_blanks and "#" in "".join(words):
            words = list(takewhile(lambda word: not _is_comment(word), words))
        return list(dropwhile(operator.not_, words)) if words and not words[0] else words


def _blocks(titles: Iterable[str]) -> tuple[str, ...]:
    """What the titles announce, in the words of `options.ORDER_WORDS`."""
    blocks = (
        "skip" if _SECTIONS["the due dates"](title) else _BLOCKS.get(role_of(title) or "")
        for title in titles
    )
    return tuple(filter(None, blocks))


def _stated(words: list[str]) -> dict[str, int]:
    """The counts in a line such as "4 jobs, 3 machines" or "n = 4"."""
    text = " ".join(words[:12]).lower()
    for pattern in _COUNTS_IN_WORDS:
        found = list(pattern.finditer(text))
        if found and not re.sub(r"[ ,;x×]|\b(on|and)\b", "", pattern.sub("", text)):
            return {"jobs" if m["jobs"] else "machines": int(m["count"]) for m in found}
    return {}


def _is_comment(word: str) -> bool:
    """A spreadsheet's error such as #N/A is none."""
    return word == "#" or (word.startswith("#") and is_word(word))

"""Between `Cells` and rows of text, quickly enough for millions of cells."""

import math
import operator
import re
from array import array
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import count
from types import NoneType
from typing import Any

import numpy as np
from numpy.typing import NDArray

from explorer.formats.options import located
from explorer.formats.table.number_locale import NumberLocale
from explorer.model.arrays import Flags, Floats
from explorer.model.by_mean import ByMean
from explorer.model.cells import FIXED, Cells, Packer
from explorer.model.distribution import Distribution
from explorer.model.errors import InputError, quoted
from explorer.model.notation import INELIGIBLE, parse_cell
from explorer.model.numbers import LARGEST, SMALLEST

CELLS_A_STEP = 20_000
"""The work between two reports of progress."""

Value = str | float | None
"""A cell as it is written: notation, a fixed time, or None where the job cannot run."""

_REMEMBERED = 50_000
_AROUND_MEAN = re.compile(
    r"(exp\(|[a-z]+\(mean=|)([0-9]+\.?[0-9]*(?:e[+-]?[0-9]+)?)(, cv2=[0-9.e+/inf-]+\)|\)|)"
).fullmatch


class GridBuilder:
    """Collects cells row by row. Text that differs only in its mean is parsed once."""

    def __init__(
        self,
        machines: Sequence[str],
        locale: NumberLocale | None = None,
        start: Cells | None = None,
    ) -> None:
        self._machines = machines
        self._locale = locale
        self._packer = Packer(start.shapes) if start else Packer()
        self._shape = array("i")
        self._mean = array("d")
        if start:
            self._shape.frombytes(start.shape.ravel().view(np.uint8).data)
            self._mean.frombytes(start.mean.ravel().view(np.uint8).data)
        self._forms: dict[tuple[str, ...], int] = {}
        """The shape number for the text before and after a mean."""
        self._known: dict[str, tuple[int, float]] = {}

    def add_row(self, row: Sequence[object]) -> None:
        shapes, means = self._pack_alike(row) or self._pack_row(row, 0)
        self._shape.fromlist(shapes)
        self._mean.fromlist(means)

    def add_rows(self, cells: Sequence[object]) -> bool:
        """Add whole rows, given as one list of cells.

        If a cell is at fault, add none and return False: `add_row` then says which and why.
        """
        try:
            shapes, means = _pack_numbers(cells) or self._pack_distinct(cells)
        except (InputError, OverflowError, TypeError):
            return False
        self._shape.frombytes(shapes.tobytes())
        self._mean.frombytes(means.tobytes())
        return True

    def _pack_distinct(self, cells: Sequence[object]) -> tuple[NDArray[np.intc], Floats]:
        """Equal cells are parsed once."""
        places: dict[Any, int] = defaultdict(count().__next__)
        # The getter is quicker than a loop, but gives no tuple for a single cell.
        found = (
            operator.itemgetter(*cells)(places) if len(cells) > 1 else [places[c] for c in cells]
        )
        index = (
            np.frombuffer(bytes(found), np.uint8)
            if 0 < len(places) <= 256
            else np.fromiter(found, np.intp, len(found))
        )
        if 1 in places and bool in set(map(type, cells)):
            raise TypeError("A dictionary takes True for 1.")
        distinct = list(places)
        shapes, means = self._pack_alike(distinct) or self._pack_each(distinct)
        return np.array(shapes, np.intc)[index], np.array(means, np.float64)[index]

    def overwrite(self, job: int, machine: int, row: Sequence[object]) -> None:
        """Replace a job's cells from this machine on."""
        shapes, means = self._pack_row(row, machine)
        first = job * len(self._machines) + machine
        self._shape[first : first + len(row)] = array("i", shapes)
        self._mean[first : first + len(row)] = array("d", means)

    def fill(self, jobs: Flags, machine: int, cell: object) -> None:
        """Give the marked jobs the same cell on one machine."""
        (shape,), (mean,) = self._pack_row([cell], machine)
        column = slice(machine, None, len(self._machines))
        np.frombuffer(self._shape, np.intc)[column][jobs] = shape
        np.frombuffer(self._mean, np.float64)[column][jobs] = mean

    def _pack_alike(self, row: Sequence[object]) -> tuple[list[int], list[float]] | None:
        """The short cut for a row whose times are all written like the first one of the grid."""
        if not self._forms or (self._locale and self._locale.doubts_points):
            return None
        (before, after), shape = next(iter(self._forms.items()))
        texts: list[Any] = [INELIGIBLE if cell is None else cell for cell in row]
        try:
            joined = "\n".join(texts) + "\n"
        except TypeError:
            return None
        if joined.count("\n") != len(row) or not _row_pattern(before, after).fullmatch(joined):
            return None
        inner = slice(len(before), -len(after) or None)
        means = [math.inf if text == INELIGIBLE else float(text[inner]) for text in texts]
        shapes = [FIXED if mean == math.inf else shape for mean in means]
        return (shapes, means) if all(means) else None

    def _pack_row(self, row: Sequence[object], machine: int) -> tuple[list[int], list[float]]:
        """The shapes and means of cells that start at this machine, which a fault names."""
        try:
            return self._pack_each(row)
        except InputError:
            for name, cell in zip(self._machines[machine:], row, strict=False):
                try:
                    self._pack(cell)
                except InputError as error:
                    raise cell_fault(error, name, cell) from None
            raise

    def _pack_each(self, cells: Sequence[object]) -> tuple[list[int], list[float]]:
        forms = {} if self._locale and self._locale.doubts_points else self._forms
        shapes: list[int] = []
        means: list[float] = []
        for cell in cells:
            if type(cell) is float and SMALLEST <= cell <= LARGEST:
                shape = FIXED
                mean = cell
            elif not (
                type(cell) is str
                and (match := _AROUND_MEAN(cell))
                and (shape := forms.get(match.group(1, 3), -1)) >= 0
                and SMALLEST <= (mean := float(match[2])) <= LARGEST
            ):
                shape, mean = self._pack(cell)
            shapes.append(shape)
            means.append(mean)
        return shapes, means

    def _pack(self, cell: object) -> tuple[int, float]:
        if type(cell) is int and 0 < cell <= LARGEST:
            return FIXED, cell
        if isinstance(cell, Distribution):
            return self._packer.pack(cell)
        text = "" if cell is None else text_of(cell)
        packed = self._known.get(text)
        if packed is None:
            packed = self._parse(self._locale(text) if self._locale else text)
            if len(self._known) < _REMEMBERED:
                self._known[text] = packed
        return packed

    def _parse(self, text: str) -> tuple[int, float]:
        match = _AROUND_MEAN(text)
        form = match.group(1, 3) if match else ()
        if match and form in self._forms and SMALLEST <= float(match[2]) <= LARGEST:
            return self._forms[form], float(match[2])
        cell = parse_cell(text)
        packed = self._packer.pack(cell)
        if match and isinstance(cell, ByMean):
            self._forms[form] = packed[0]
        return packed

    def numbers(self, all_means: bool) -> Iterator[Floats]:
        """Each machine's fixed times so far, which a spreadsheet can sum, or all its means."""
        cells = self.cells()
        fixed = ((cells.shape == FIXED) | all_means) & cells.eligible
        return (times[kept] for times, kept in zip(cells.mean.T, fixed.T, strict=True))

    def cells(self) -> Cells:
        size = (-1, len(self._machines))
        return self._packer.cells(
            np.frombuffer(self._shape, np.intc).reshape(size),
            np.frombuffer(self._mean, np.float64).reshape(size),
        )


def _pack_numbers(cells: Sequence[Any]) -> tuple[NDArray[np.intc], Floats] | None:
    """The short cut for cells that are all fixed times in range, or None where a job cannot run."""
    if cells and isinstance(cells[0], str):
        return None
    kinds = set(map(type, cells))
    if not kinds <= {int, float, NoneType}:
        return None
    if NoneType in kinds:
        cells = [math.inf if cell is None else cell for cell in cells]
    means = np.fromiter(cells, np.float64, len(cells))
    if not ((means >= SMALLEST) & ((means <= LARGEST) | (means == math.inf))).all():
        return None
    return np.full(len(cells), FIXED, np.intc), means


@lru_cache(16)
def _row_pattern(before: str, after: str) -> re.Pattern[str]:
    """So few digits keep a mean in range, unless it is 0."""
    mean = r"[0-9]{1,20}+(?:\.[0-9]{1,20}+)?+"
    return re.compile(rf"(?:{re.escape(before)}{mean}{re.escape(after)}\n|{INELIGIBLE}\n)*+")


def cell_fault(error: InputError, column: str, found: object) -> InputError:
    """The same error, naming the column and the text found."""
    shown = quoted(text_of(found).strip())
    place = f"column {quoted(column)}"
    return located(error, place if shown in str(error) else f"{place}, found {shown}")


def text_of(cell: object) -> str:
    """A cell as text, with whole numbers written as such."""
    return str(cell).removesuffix(".0") if isinstance(cell, float) else str(cell)


def plain(number: float) -> float:
    """A whole number as an int, so that it is written without a point."""
    return int(number) if number.is_integer() and number < 1e15 else number


def value_rows(cells: Cells) -> Iterator[list[Value]]:
    """Each job's times, to be written. Fixed ones are numbers, for Excel makes a date of 2/3."""

    @lru_cache(_REMEMBERED)
    def writer(shape: int) -> Callable[[float], Value]:
        return _fixed_value if shape == FIXED else _writer(cells.shapes[shape])

    for shapes, means in zip(cells.shape, cells.mean, strict=True):
        yield list(map(operator.call, map(writer, shapes.tolist()), means.tolist()))


def _fixed_value(mean: float) -> Value:
    return None if mean == math.inf else plain(mean)


def _writer(shape: Distribution) -> Callable[[float], Value]:
    if not isinstance(shape, ByMean):
        text = str(shape)
        return lambda _: text
    before, _, after = shape.text_at(1.0).partition("1")
    return lambda mean: f"{before}{mean!r}".removesuffix(".0") + after


def rows_a_step(width: int) -> int:
    return max(1, CELLS_A_STEP // (width + 10))

"""A legend, centred in as few rows as its entries need."""

import math
from collections.abc import Iterable, Iterator

import numpy as np

from explorer.figures.paper.page import Boxes, Key, Layer, Lines, Marks, PlacedText, segments
from explorer.figures.paper.styles import THIN
from explorer.figures.paper.typesetter import Typesetter

ROW = 1.45
"""The height of a row, in font sizes."""
MOST_KEYS = 48
_GAP = 2.0


class LegendBlock:
    def __init__(self, typesetter: Typesetter, keys: Iterable[Key], width: float) -> None:
        self._typesetter, self._width = typesetter, width
        distinct = list(dict.fromkeys(keys)) if typesetter.settings.legend else []
        if len(distinct) > MOST_KEYS:
            typesetter.notes["legend"] = (
                f"The legend has only {MOST_KEYS} of {len(distinct)} entries."
            )
        fitted = [self._fitted(key) for key in distinct[:MOST_KEYS]]
        jobs = sorted((key for key in fitted if key.job >= 0), key=lambda key: key.job)
        others = sorted((key for key in fitted if key.job < 0), key=lambda key: key.rank)
        self._tables = [self._table(group) for group in (others, jobs) if group]
        rows = sum(len(table[0]) for table in self._tables)
        self.height = rows * ROW * typesetter.size + _GAP * bool(rows)

    def layers(self, top: float) -> Iterator[Layer]:
        step, top = ROW * self._typesetter.size, top - _GAP
        for table in self._tables:
            x = (self._width - self._table_width(table)) / 2
            for column in table:
                sample = max(map(self._sample_width, column))
                for row, key in enumerate(column):
                    yield from self._entry(key, x, top - (row + 0.5) * step, sample)
                x += self._column_width(column) + self._typesetter.size * 1.2
            top -= len(table[0]) * step

    def _fitted(self, key: Key) -> Key:
        room = self._width - 3.5 * self._typesetter.size
        return key._replace(
            label=self._typesetter.shortened(key.label, self._typesetter.size, room)
        )

    def _table(self, keys: list[Key]) -> list[list[Key]]:
        """The keys in columns."""
        for rows in range(1, len(keys)):
            table = [keys[i * rows : (i + 1) * rows] for i in range(math.ceil(len(keys) / rows))]
            if self._table_width(table) <= self._width - 2:
                return table
        return [keys]

    def _table_width(self, table: list[list[Key]]) -> float:
        return sum(map(self._column_width, table)) + (len(table) - 1) * self._typesetter.size * 1.2

    def _column_width(self, column: list[Key]) -> float:
        typesetter = self._typesetter
        text = typesetter.widest([key.label for key in column], typesetter.size)
        return max(map(self._sample_width, column)) + 0.4 * typesetter.size + text

    def _sample_width(self, key: Key) -> float:
        typesetter = self._typesetter
        if key.box:
            return max(
                1.5 * typesetter.size,
                typesetter.width(key.number, typesetter.small) + 0.5 * typesetter.size,
            )
        return (2.0 if key.line else 0.8) * typesetter.size

    def _entry(self, key: Key, x: float, y: float, width: float) -> Iterator[Layer]:
        size = self._typesetter.size
        if key.box:
            half = (0.55 if key.number else 0.42) * size
            left, right, low, high = np.array([[x], [x + width], [y - half], [y + half]])
            yield Boxes(key.box, left, right, low, high, (key.number,), self._typesetter.small)
        if key.line:
            yield Lines(key.line, segments(x, y, x + width - 1, y))
        if key.mark:
            at = x + width - 0.27 * size if key.line == THIN else x + width / 2
            yield Marks(*key.mark, 0.27 * size, np.array([at]), np.array([y]))
        yield PlacedText(key.label, x + width + 0.4 * size, y, size, "left")

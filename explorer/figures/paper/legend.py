"""A legend: centred in as few rows as its entries need, or in one column beside the charts."""

import math
from collections.abc import Iterable, Iterator

import numpy as np

from explorer.figures.paper.page import (
    Boxes,
    Key,
    Layer,
    Lines,
    Marks,
    PlacedText,
    Section,
    joined,
    segments,
)
from explorer.figures.paper.styles import THIN
from explorer.figures.paper.typesetter import Typesetter

ROW = 1.45
"""The height of a row, in font sizes."""
MOST_KEYS = 48
_GAP = 2.0


class LegendBlock:
    """The keys of some charts, arranged within `room` points of width."""

    def __init__(
        self, typesetter: Typesetter, keys: Iterable[Key], room: float, upright: bool = False
    ) -> None:
        self._typesetter = typesetter
        self._room = room
        self._upright = upright
        distinct = _distinct(keys) if typesetter.settings.legend else []
        if len(distinct) > MOST_KEYS:
            note = f"The legend has only {MOST_KEYS} of {len(distinct)} entries."
            typesetter.notes["legend"] = note
        fitted = [self._fitted(key) for key in distinct[:MOST_KEYS]]
        sections = ([key for key in fitted if key.section == section] for section in Section)
        self._tables = [self._table(section) for section in sections if section]
        rows = sum(max(map(len, table)) for table in self._tables)
        self.height = rows * ROW * typesetter.size + _GAP * bool(rows)
        self.width = max(map(self._table_width, self._tables), default=0.0)

    def layers(self, left: float, top: float) -> Iterator[Layer]:
        """The shapes, for a room that has this corner."""
        step = ROW * self._typesetter.size
        top -= _GAP
        for table in self._tables:
            x = left if self._upright else left + (self._room - self._table_width(table)) / 2
            for column in table:
                sample = max(map(self._sample_width, column))
                for row, key in enumerate(column):
                    yield from self._entry(key, x, top - (row + 0.5) * step, sample)
                x += self._column_width(column) + self._typesetter.size * 1.2
            top -= max(map(len, table)) * step

    def _fitted(self, key: Key) -> Key:
        size = self._typesetter.size
        room = self._room - max(3 * size, self._sample_width(key) + size)
        return key._replace(label=self._typesetter.shortened(key.label, size, room))

    def _table(self, keys: list[Key]) -> list[list[Key]]:
        """The keys in columns. A heading has a column to itself."""
        heading = [] if self._sample_width(keys[0]) else [keys[:1]]
        entries = keys[len(heading) :]
        for rows in range(1, 0 if self._upright else len(keys)):
            table = [
                entries[i * rows : (i + 1) * rows] for i in range(math.ceil(len(entries) / rows))
            ]
            if self._table_width(heading + table) <= self._room - 2:
                return heading + table
        return [keys]

    def _table_width(self, table: list[list[Key]]) -> float:
        return sum(map(self._column_width, table)) + (len(table) - 1) * self._typesetter.size * 1.2

    def _column_width(self, column: list[Key]) -> float:
        size = self._typesetter.size
        text = self._typesetter.widest([key.label for key in column], size)
        return max(map(self._sample_width, column)) + 0.4 * size + text

    def _sample_width(self, key: Key) -> float:
        size = self._typesetter.size
        if key.box:
            tag = self._typesetter.width(key.tag, self._typesetter.small)
            return max(1.5 * size, tag + 0.5 * size)
        if key.line:
            return 2.0 * size
        return 0.8 * size if key.mark else 0.0

    def _entry(self, key: Key, x: float, y: float, width: float) -> Iterator[Layer]:
        size = self._typesetter.size
        if key.box:
            half = (0.55 if key.tag else 0.42) * size
            left, right, low, high = np.array([[x], [x + width], [y - half], [y + half]])
            yield Boxes(key.box, left, right, low, high, (key.tag,), self._typesetter.small)
        if key.line:
            yield Lines(key.line, segments(x, y, x + width - 1, y))
        if key.mark:
            radius = key.radius * size
            at = x + width - radius if key.line == THIN else x + width / 2
            yield Marks(*key.mark, radius, np.array([at]), np.array([y]))
        indent = width + 0.4 * size if self._sample_width(key) else 0.0
        yield PlacedText(key.label, x + indent, y, size, "left")


def _distinct(keys: Iterable[Key]) -> list[Key]:
    """Each meaning once and in order. Marks that look alike share an entry."""
    by_meaning: dict[object, Key] = {}
    for key in keys:
        meaning: object = key.section, key.label, key.tag, key.line
        if key.mark or meaning not in by_meaning:
            by_meaning[meaning] = key
    by_look: dict[object, Key] = {}
    for meaning, key in by_meaning.items():
        look = key.box if key.box and key.section == Section.MARKS else meaning
        if alike := by_look.get(look):
            first, second = sorted((alike.label, key.label))
            key = key._replace(label=joined(first, (" or ",), second))
        by_look[look] = key
    return sorted(by_look.values(), key=lambda key: (key.section, key.rank))

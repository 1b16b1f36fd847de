"""Copying, pasting and filling in a table whose last column may be the group.

`formats.clipboard` handles the other columns.
"""

import io
import itertools
from collections.abc import Sequence

import numpy as np

from explorer.formats import clipboard
from explorer.formats.csv_text import csv_text, unguard
from explorer.formats.options import Reading, ReadOptions
from explorer.formats.text.delimited import split_lines
from explorer.gui.state.document import Overwritten
from explorer.gui.state.entries import Place, group_column
from explorer.model import edits
from explorer.model.arrays import Flags
from explorer.model.instance import Instance
from explorer.progress import Progress


def copied(instance: Instance, rows: Sequence[int], columns: Sequence[int], whole: bool) -> str:
    """The cells as text. The `whole` table gets its header, so that it pastes as an instance."""
    others = [column for column in columns if column < group_column(instance)]
    if whole or len(others) == len(columns):
        return clipboard.copy_text(instance, rows, others, whole)
    groups = [csv_text([[name]], "\t")[:-1] if name else "" for name in instance.group[rows]]
    if not others:
        return "\n".join(groups)
    lines = clipboard.copy_text(instance, rows, others).split("\n")
    return "\n".join(f"{line}\t{group}" for line, group in zip(lines, groups, strict=True))


def covered(text: str, corner: Place, selection: tuple[int, int]) -> Overwritten:
    """The cells that pasting `text` sets."""
    if clipboard.is_whole_table(text):
        return lambda place: True
    height, width = _extent(text)
    if selection[0] % height == selection[1] % width == 0:
        height, width = selection
    return lambda place: 0 <= place[0] - corner[0] < height and 0 <= place[1] - corner[1] < width


def _extent(text: str) -> tuple[int, int]:
    """How many rows and columns pasted text has."""
    lines = text.removesuffix("\n").split("\n")
    return len(lines), 1 + max(line.count("\t") for line in lines)


def pasted(
    instance: Instance,
    text: str,
    corner: Place,
    selection: tuple[int, int],
    shows_groups: bool,
    options: ReadOptions,
    progress: Progress,
) -> Reading:
    """Paste at `corner`. If the text ends on the group column, its last column sets the groups."""
    if clipboard.is_whole_table(text):
        return clipboard.paste_table(instance, text, options, progress)
    row, column = corner
    width = _extent(text)[1]
    groups_at = group_column(instance)
    ends_on_groups = shows_groups and column + width - 1 == groups_at
    if not ends_on_groups:
        size = (selection[0], max(1, min(selection[1], groups_at - column)))
        return Reading(*clipboard.paste(instance, text, row, column, size, options, progress))
    block = [(cells + [""] * width)[:width] for cells in _cells(text)]
    count = selection[0] if selection[0] % len(block) == 0 else len(block)
    notes: tuple[str, ...] = ()
    if width > 1:
        others = "".join("\t".join(map(_quoted, cells[:-1])) + "\n" for cells in block)
        size = (count, width - 1)
        instance, notes = clipboard.paste(instance, others, row, column, size, options, progress)
    if (missing := row + count - len(instance.jobs)) > 0:
        instance = edits.add_jobs(instance, missing)
    names = itertools.cycle(unguard(cells[-1]) for cells in block)
    groups = dict(zip(range(row, row + count), names, strict=False))
    return Reading(edits.set_values(instance, "group", groups), notes)


def _cells(text: str) -> list[list[str]]:
    return list(split_lines(io.StringIO(text, newline=None), "\t")) or [[]]


def _quoted(cell: str) -> str:
    return '"' + cell.replace('"', '""') + '"'


def filled(instance: Instance, chosen: Flags, texts: Sequence[str]) -> Instance:
    """Enter each column's text in all of its `chosen` cells. Names are left alone."""
    last = group_column(instance)
    if chosen[:, clipboard.NAME + 1 : last].any():
        instance = clipboard.fill(instance, chosen[:, :last], texts[:last])
    if rows := np.flatnonzero(chosen[:, last:]).tolist():
        instance = edits.set_values(instance, "group", dict.fromkeys(rows, texts[last].strip()))
    return instance

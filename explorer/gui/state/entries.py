"""The table's cells as text, and the entries that could not be accepted.

The columns are the name, the weight, the release, the machines, and last the group.
"""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from explorer.formats.clipboard import FIRST_MACHINE, NAME, WEIGHT, set_text
from explorer.formats.options import Ambiguity
from explorer.model import edits
from explorer.model.errors import InputError
from explorer.model.instance import Instance
from explorer.model.numbers import exact_text

Place = tuple[int, int]
"""A cell's row and column."""


class Draft(NamedTuple):
    """An entry that was not accepted. It stays in its cell, in red, until mended or dropped."""

    text: str
    problem: str


Drafts = Mapping[Place, Draft]


def group_column(instance: Instance) -> int:
    return FIRST_MACHINE + len(instance.machines)


def heading(instance: Instance, column: int) -> str:
    if column < FIRST_MACHINE:
        return ("Job", "Weight", "Release")[column]
    if column < group_column(instance):
        return instance.machines[column - FIRST_MACHINE]
    return "Group"


def cell_name(instance: Instance, place: Place) -> str:
    """The cell in words, as in "A on GPU" or "Weight of A"."""
    row, column = place
    job = instance.jobs[row]
    if FIRST_MACHINE <= column < group_column(instance):
        return f"{job} on {heading(instance, column)}"
    return f"{'Name' if column == NAME else heading(instance, column)} of {job}"


def text_at(instance: Instance, row: int, column: int) -> str:
    """A cell's value as it would be typed. The row after the last job is empty."""
    if row >= len(instance.jobs):
        return ""
    if column >= group_column(instance):
        return str(instance.group[row])
    if column >= FIRST_MACHINE:
        return instance.cells.text(row, column - FIRST_MACHINE)
    if column == NAME:
        return instance.jobs[row]
    return exact_text((instance.weight if column == WEIGHT else instance.release)[row])


def entered(instance: Instance, place: Place, text: str) -> tuple[Instance, Draft | None]:
    """The instance with `text` in a cell, or else without it and with the draft that it becomes.

    An entry in the row after the last job adds a job, whether or not it is accepted.
    """
    row, column = place
    if text.strip() == text_at(instance, row, column):
        return instance, None
    try:
        if column < group_column(instance):
            return set_text(instance, row, column, text), None
        return edits.set_values(_with_row(instance, row), "group", {row: text.strip()}), None
    except Ambiguity as error:
        way = "without a comma" if error.option == "decimal" else "as a number"
        problem = f"{error.question} Write it {way}."
    except InputError as error:
        problem = str(error)
    return _with_row(instance, row), Draft(text, problem)


def _with_row(instance: Instance, row: int) -> Instance:
    return instance if row < len(instance.jobs) else edits.add_jobs(instance)


def carried(drafts: Drafts, old: Instance, new: Instance) -> dict[Place, Draft]:
    """Move drafts with their jobs and machines. One goes when its cell does, or is overwritten."""
    kept = {}
    for (row, column), draft in drafts.items():
        rows = np.flatnonzero(new.draw_key == old.draw_key[row])
        moved_to = _same_column(column, old, new)
        if len(rows) and moved_to is not None:
            place = (int(rows[0]), moved_to)
            if text_at(old, row, column) == text_at(new, *place):
                kept[place] = draft
    return kept


def _same_column(column: int, old: Instance, new: Instance) -> int | None:
    if column < FIRST_MACHINE or old.cells is new.cells:  # A machine may have been renamed.
        return column
    if column == group_column(old):
        return group_column(new)
    name = heading(old, column)
    return FIRST_MACHINE + new.machines.index(name) if name in new.machines else None


def rechecked(instance: Instance, drafts: Drafts) -> tuple[Instance, Drafts]:
    """Accept the drafts that have become valid, and bring the others' problems up to date."""
    instance = _with_swapped_names(instance, drafts)
    while True:
        refused = {}
        for place, old in drafts.items():
            instance, draft = entered(instance, place, old.text)
            if draft:
                refused[place] = draft
        if len(refused) == len(drafts):
            return instance, refused
        drafts = refused


def _with_swapped_names(instance: Instance, drafts: Drafts) -> Instance:
    """Jobs that trade names are valid only all at once."""
    wanted = {row: draft.text.strip() for (row, column), draft in drafts.items() if column == NAME}
    if len(wanted) > 1:
        names = tuple(wanted.get(row, name) for row, name in enumerate(instance.jobs))
        with suppress(InputError):
            return replace(instance, jobs=names)
    return instance

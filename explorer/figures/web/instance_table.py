"""An instance as an HTML table."""

import math
from collections.abc import Callable

from explorer.figures.web.markup import Html, tag
from explorer.model.instance import BY_POLICY, Instance
from explorer.model.numbers import counted, exact_text

MOST_JOBS = 40
MOST_MACHINES = 12
_LONGEST_CELL = 60
_GAP = "…"

_Column = tuple[str, Callable[[int], str]]
"""A heading, and the text of the cell in a row."""


def instance_table(instance: Instance) -> Html:
    """A row for each job, in the editor's notation. A large table has its middle left out."""
    columns = _job_columns(instance)
    for machine in _both_ends(len(instance.machines), MOST_MACHINES):
        columns.append(_time_column(instance, machine))
    headings = ["Job", *(heading for heading, _ in columns)]
    rows = []
    for row in _both_ends(len(instance.jobs), MOST_JOBS):
        name = _GAP if row is None else instance.jobs[row]
        cells = (tag("td", _GAP if row is None else text(row)) for _, text in columns)
        rows.append(tag("tr", tag("th", name, scope="row"), *cells))
    size = f"{counted(len(instance.jobs), 'job')} on {counted(len(instance.machines), 'machine')}"
    return tag(
        "table",
        tag("caption", f"{instance.name}: {size}" if instance.name else size),
        tag("thead", tag("tr", *(tag("th", heading, scope="col") for heading in headings))),
        tag("tbody", *rows),
    )


def _job_columns(instance: Instance) -> list[_Column]:
    """The weight and the release, and those optional columns that some job uses."""

    def placement(row: int) -> str:
        return "" if instance.placed[row] == BY_POLICY else instance.machines[instance.placed[row]]

    def pin(row: int) -> str:
        return "" if math.isnan(instance.pinned[row]) else exact_text(instance.pinned[row])

    columns: list[_Column] = []
    if instance.groups:
        columns.append(("Group", lambda row: instance.group[row]))
    columns.append(("Weight", lambda row: exact_text(instance.weight[row])))
    columns.append(("Release", lambda row: exact_text(instance.release[row])))
    if (instance.placed != BY_POLICY).any():
        columns.append(("Placed on", placement))
    if (instance.pinned >= 0).any():
        columns.append(("Pinned time", pin))
    return columns


def _time_column(instance: Instance, machine: int | None) -> _Column:
    if machine is None:
        return _GAP, lambda row: _GAP

    def time(row: int) -> str:
        text = instance.cells.text(row, machine)
        return text if len(text) <= _LONGEST_CELL else text[:_LONGEST_CELL] + _GAP

    return instance.machines[machine], time


def _both_ends(count: int, most: int) -> list[int | None]:
    """The indices below `count`, with None in place of the middle if they are over `most`."""
    if count <= most:
        return list(range(count))
    return [*range(most // 2), None, *range(count - most // 2, count)]

"""How the columns of a table, once each has its role, make jobs and machines."""

import re
from dataclasses import dataclass
from itertools import groupby

from explorer.formats.jobs import folded, listed, numbered
from explorer.formats.options import ROLES, ReadOptions, SourceTable, showing
from explorer.formats.table.columns import (
    BLANK,
    CHANCES,
    ONE_COLUMN_ROLES,
    Columns,
)
from explorer.formats.table.doubts import doubt_repeats
from explorer.formats.table.header_roles import read_header
from explorer.formats.table.headings import (
    OWN,
    is_machine_like,
    is_marked,
    machine_name,
    role_of,
)
from explorer.formats.table.no_header import guess_without_header
from explorer.formats.table.orientation import JobTable
from explorer.formats.table.spreads import SPREADS
from explorer.model.errors import InputError, quoted
from explorer.model.numbers import counted

_NUMBERED = re.compile(r"[A-Z]?[0-9]+").fullmatch
"""As in 3 and V100."""
_ROWS_SHOWN = 30


@dataclass(frozen=True)
class ColumnLayout:
    """Which columns of a table hold what. A column is known by its place, counted from 0."""

    source: SourceTable
    labels: list[str]
    """What messages call each column."""
    fields: dict[str, int]
    """The column of "job" and of each of the `JOB_COLUMNS`; in a long table also of "machine"."""
    times: list[int]
    machines: list[str]
    """A name for each of the `times`."""
    companions: dict[int, int]
    """For a column of times, the column with their spreads, probabilities or counts."""

    def having(self, *roles: str) -> list[int]:
        return [place for place, role in enumerate(self.source.roles) if role in roles]

    @property
    def is_long(self) -> bool:
        """Whether a job may have several rows."""
        return "machine" in self.fields or bool(self.having(*CHANCES))

    @property
    def skipped(self) -> list[str]:
        return [self.labels[place] for place in self.having("skip")]


def find_layout(table: JobTable, options: ReadOptions) -> ColumnLayout:
    """Raises a `ReadError` that shows the roles as far as they were found."""
    rows = table.body.sample
    width = len(table.header or table.roles or ()) or max(map(len, rows))
    headings = list(map(table.body.name_in, table.header or [""] * width))
    columns = Columns(headings, rows)
    try:
        columns.take_given(options)
        if table.roles is not None:
            columns.roles = list(table.roles)
            columns.impose_given()
        elif table.header is None:
            guess_without_header(columns, options)
        else:
            read_header(columns)
        doubt_repeats(columns)
        companions = _companions(columns)
    except InputError as error:
        raise showing(error, _source(columns, rows)) from None
    times = columns.having("time")
    machines = [
        _machine(columns, place, place in companions) or default
        for place, default in zip(times, numbered("M", len(times)), strict=True)
    ]
    fields = {role: place for place, role in enumerate(columns.roles) if role in ONE_COLUMN_ROLES}
    stand_ins = {place: role for role, place in fields.items()}
    stand_ins.update(zip(times, machines, strict=True))
    labels = [heading or stand_ins.get(i, f"column {i + 1}") for i, heading in enumerate(headings)]
    return ColumnLayout(_source(columns, rows), labels, fields, times, machines, companions)


def _source(columns: Columns, rows: list[list[str]]) -> SourceTable:
    roles = [role if role in (*ROLES, BLANK) else "time" for role in columns.roles]
    return SourceTable(columns.headings, roles, rows[:_ROWS_SHOWN])


def _machine(columns: Columns, place: int, has_companion: bool) -> str:
    """The name of the machine whose times stand in this column."""
    statistic = columns.statistics[place] if has_companion else None
    return statistic.machine if statistic else machine_name(columns.headings[place])


def _companions(columns: Columns) -> dict[int, int]:
    """Pair each spread or chance with times: by the machine in its heading, or else by place."""
    times = columns.having("time")
    others = columns.having(*SPREADS, *CHANCES)
    if not times or not others:
        return {}
    by_name = {folded(_machine(columns, place, True)): place for place in times}
    pairs: dict[int, int] = {}
    unnamed = []
    for place in others:
        statistic = columns.statistics[place]
        owner = by_name.get(folded(statistic.machine)) if statistic and statistic.machine else None
        if owner is None:
            unnamed.append(place)
        else:
            _pair(columns, pairs, owner, place)
    free = [place for place in times if place not in pairs] or times
    if len(unnamed) == len(free):
        owners = list(zip(free, unnamed, strict=True))
    elif len(unnamed) == 1 and not free[0] < unnamed[0] < free[-1]:
        owners = [(place, unnamed[0]) for place in free]
    else:
        owners = [(max((t for t in times if t < i), default=times[0]), i) for i in unnamed]
    for owner, place in owners:
        _pair(columns, pairs, owner, place)
    return pairs


def _pair(columns: Columns, pairs: dict[int, int], time: int, companion: int) -> None:
    """Times have one companion. Of two spreads, which say the same, the user's or the first."""
    first = pairs.setdefault(time, companion)
    if first == companion:
        return
    both_spreads = {columns.roles[first], columns.roles[companion]} <= {*SPREADS}
    if companion in columns.given and first not in columns.given:
        pairs[time] = companion
        columns.roles[first] = "skip"
    elif companion not in columns.given and (both_spreads or first in columns.given):
        columns.roles[companion] = "skip"
    else:
        raise InputError(
            f"The times in {columns.names([time])} cannot go with both of "
            f"{columns.names([first, companion])}. Give one of them the role skip."
        )


def layout_notes(layout: ColumnLayout, shared_time: bool) -> list[str]:
    """How the columns were read, where that does not go without saying.

    `shared_time` says that the one column of times serves several machines.
    """
    if not any(layout.source.headings):
        return [f"No header: the columns were read as {_in_words(layout, shared_time)}."]
    notes = []
    if "weight" in layout.fields:
        heading = layout.labels[layout.fields["weight"]]
        if role_of(heading) == "priority":
            notes.append(f"{quoted(heading)} read as the weight: higher is more urgent.")
    if "machine" in layout.fields or shared_time:
        return notes
    shared = {*layout.companions.values()}
    if len(shared) == 1 and len(layout.companions) > 1:
        notes.append(f"{quoted(layout.labels[shared.pop()])} read as applying to every machine.")
    return notes + _machines_note(layout)


def _in_words(layout: ColumnLayout, shared: bool) -> str:
    """As in: job, weight, 3 machines."""
    words = []
    for role, run in groupby(role for role in layout.source.roles if role != BLANK):
        count = len(list(run))
        if role == "time" and "machine" not in layout.fields and not shared:
            words.append(counted(count, "machine"))
        else:
            words += [role] * count
    return ", ".join(words[:12] + ["…"] * (len(words) > 12))


def _machines_note(layout: ColumnLayout) -> list[str]:
    """Only a header like our own, with headings that can only be machines, goes without saying."""
    headings = [layout.labels[column] for column in layout.times]
    doubtful = [h for h in headings if not (is_marked(h) or is_machine_like(h) or _NUMBERED(h))]
    own = all(layout.labels[column] == OWN.get(role) for role, column in layout.fields.items())
    if own and len(layout.fields) >= 3 and not layout.skipped and not doubtful:
        return []
    count = counted(len(headings), "machine")
    if doubtful and len(headings) > 8:
        return [f"Read as {count}, among them {listed(doubtful, 60)}."]
    return [f"Read as {count}: {listed(layout.machines)}."]

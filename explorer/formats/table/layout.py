"""What each column of a table holds."""

import re
from dataclasses import dataclass, field

from explorer.formats.jobs import listed, numbered
from explorer.formats.options import Ambiguity, Choice, ReadOptions
from explorer.formats.table.header import counts_up, is_word
from explorer.formats.table.headings import OWN, Role, machine_name, misspelt_role, roles_of
from explorer.formats.table.orientation import Table, is_machine_like
from explorer.model.errors import InputError, quoted
from explorer.model.numbers import counted

_STAND_INS: dict[Role, Role] = {"id": "job", "priority": "weight"}
_NUMBER = re.compile(r"[0-9]+([.,][0-9]+)?").fullmatch
_NUMBERED = re.compile(r"[A-Z]?[0-9]+").fullmatch
"""As in 3 and V100."""
_ZERO = re.compile(r"0+([.,]0*)?").fullmatch


@dataclass
class Layout:
    headings: list[str]
    fields: dict[str, int] = field(default_factory=dict)
    """The column of "job" and of each of the `JOB_COLUMNS`; in measurements also of "machine"."""
    times: list[int] = field(default_factory=list)
    blank: list[int] = field(default_factory=list)
    """Columns without a heading, which must stay empty."""
    skipped: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def machines(self) -> list[str]:
        return [machine_name(self.headings[column]) for column in self.times]


def find_layout(table: Table, options: ReadOptions) -> Layout:
    rows = table.body.sample
    width = len(table.header or ()) or max(map(len, rows))
    columns = [[row[i] if i < len(row) else "" for row in rows] for i in range(width)]
    if table.header is None:
        return _without_header(columns, options)
    return _with_header(list(map(table.body.name_in, table.header)), columns, options)


def _with_header(headings: list[str], columns: list[list[str]], options: ReadOptions) -> Layout:
    layout, roles = Layout(headings), _roles(headings, columns, options)
    for column, (heading, role) in enumerate(zip(headings, roles, strict=True)):
        if role == "other" or (role == "job" and role in layout.fields):
            layout.skipped.append(heading or f"column {column + 1}")
        elif role in layout.fields:
            raise InputError(
                f"The columns {listed([headings[layout.fields[role]], heading])} mean the same. "
                f'If one is a machine, head it "machine: {heading}".'
            )
        elif role:
            layout.fields[role] = column
        elif heading:
            layout.times.append(column)
        else:
            layout.blank.append(column)
    _check_spelling(layout)
    _check_for_words(layout, columns, options)
    layout.notes += _column_notes(layout)
    return layout


def _roles(
    headings: list[str], columns: list[list[str]], options: ReadOptions
) -> list[Role | None]:
    """Each column's final role. That of a machine, or of the measured time, is None."""
    roles = roles_of(headings)
    for name in options.skip_column:
        places = [i for i, heading in enumerate(headings) if heading.lower() == name.lower()]
        if not places:
            raise InputError(f"There is no column {quoted(name)} among {listed(headings)}.")
        for place in places:
            roles[place] = "other"
    for stand_in, role in _STAND_INS.items():
        if role not in roles and stand_in in roles:
            roles[roles.index(stand_in)] = role
    first = next(i for i, heading in enumerate(headings) if heading or any(columns[i]))
    if roles[first] is None and _holds_names(headings[first], columns[first], "job" in roles):
        roles[first] = "other" if "job" in roles else "job"
    open_columns = [i for i, role in enumerate(roles) if role in (None, "time") and headings[i]]
    measured = "machine" in roles and (roles.count("time") == 1 or len(open_columns) == 1)
    unused = {*_STAND_INS, (None if "time" in roles else "time") if measured else "machine"}
    return [
        "other" if role in unused and heading else None if role == "time" else role
        for role, heading in zip(roles, headings, strict=True)
    ]


def _holds_names(heading: str, cells: list[str], named: bool) -> bool:
    if not heading or (counts_up(cells) and not is_machine_like(heading)):
        return True
    return not named and bool(cells) and all(map(is_word, cells))


def _check_spelling(layout: Layout) -> None:
    """A misspelt "weight" must not pass for a machine."""
    missing = {"weight", "release"} - layout.fields.keys()
    for heading in (layout.headings[column] for column in layout.times[:100] if missing):
        if machine_name(heading) == heading and (meant := misspelt_role(heading)) in missing:
            raise InputError(
                f'Is the heading {quoted(heading)} meant to be "{meant}"? Correct it, '
                f'or head the column "machine: {heading}" if it is a machine.'
            )


def _check_for_words(layout: Layout, columns: list[list[str]], options: ReadOptions) -> None:
    filled = {layout.headings[i]: [cell for cell in columns[i] if cell] for i in layout.times}
    wordy = [
        name for name, cells in filled.items() if len(cells) > 1 and all(map(_is_prose, cells))
    ]
    if wordy and len(wordy) < len(filled):
        flags = " --skip-column ".join(quoted(name, 200) for name in wordy)
        raise Ambiguity(
            f"There are no times under {listed(wordy)}, "
            f"but text such as {quoted(filled[wordy[0]][0])}.",
            "skip_column",
            [Choice("leave this out", (*options.skip_column, *wordy), flags)],
        )


def _is_prose(cell: str) -> bool:
    """A misspelt distribution is not, and gets a message of its own."""
    return is_word(cell) and not re.fullmatch(r"\w+\(.*[0-9]\)", cell)


def _column_notes(layout: Layout) -> list[str]:
    notes = []
    if "weight" in layout.fields:
        heading = layout.headings[layout.fields["weight"]]
        if roles_of([heading]) == ["priority"]:
            notes.append(f"{quoted(heading)} read as the weight: higher is more urgent.")
    if "machine" not in layout.fields:
        notes += _machines_note(layout)
    return notes


def _machines_note(layout: Layout) -> list[str]:
    """Only a header like our own, with headings that can only be machines, goes without saying."""
    headings = [layout.headings[column] for column in layout.times]
    doubtful = [
        h for h in headings if machine_name(h) == h and not (is_machine_like(h) or _NUMBERED(h))
    ]
    own = all(layout.headings[column] == OWN.get(role) for role, column in layout.fields.items())
    if own and len(layout.fields) >= 3 and not layout.skipped and not doubtful:
        return []
    count = counted(len(headings), "machine")
    if doubtful and len(headings) > 8:
        return [f"Read as {count}, among them {listed(doubtful, 60)}."]
    return [f"Read as {count}: {listed(layout.machines)}."]


def _without_header(columns: list[list[str]], options: ReadOptions) -> Layout:
    start = next(place for place, cells in enumerate(columns) if any(cells))
    roles = _guess_columns(columns[start:]) if options.columns is None else options.columns
    if roles == ("times",):
        roles = ()
    machines = numbered("M", len(columns) - start - len(roles))
    read_as = ", ".join([*roles, counted(len(machines), "machine")])
    return Layout(
        [""] * start + [*roles, *machines],
        {role: start + place for place, role in enumerate(roles)},
        list(range(start + len(roles), len(columns))),
        list(range(start)),
        notes=[f"No header: the columns were read as {read_as}."],
    )


def _guess_columns(columns: list[list[str]]) -> tuple[str, ...]:
    """A time is never 0, so a column with a 0 holds releases. One that only rises may."""
    words = sum(map(is_word, columns[0]))
    named = len(columns) > 1 and (2 * words > len(columns[0]) or counts_up(columns[0]))
    name = ("job",) if named else ()
    leading = [[c for c in cells if c] for cells in columns[len(name) : -1][:2]]
    plain = [cells for cells in leading if cells and all(map(_NUMBER, cells))]
    if leading[:1] != plain[:1]:
        return name
    zeros = [any(map(_ZERO, cells)) for cells in plain]
    if zeros == [False, True]:
        return (*name, "weight", "release")
    if zeros == [True]:
        return (*name, "release")
    if any(zeros) or (named and len(plain) == 2 and len(plain[1]) > 1 and _rises(plain[1])):
        orders = (("weight", "release"), ("release", "weight"), ("release",), ("weight",), ())
        raise Ambiguity(
            "The table has no header. What do its columns hold?",
            "columns",
            [_columns_choice((*name, *order)) for order in orders if _fits(order, zeros)],
        )
    return name


def _fits(order: tuple[str, ...], zeros: list[bool]) -> bool:
    return not zeros[0] or order[:1] == ("release",)


def _rises(cells: list[str]) -> bool:
    values = [float(cell.replace(",", ".")) for cell in cells]
    return values == sorted(values)


def _columns_choice(roles: tuple[str, ...]) -> Choice:
    given = roles or ("times",)
    return Choice(", ".join([*roles, "times"]), given, ",".join(given))

"""Whether a table's first row is a header, and how far down and to the right it reaches."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import takewhile, zip_longest

from explorer.formats.table.headings import role_of, roles_of
from explorer.model.notation import FAMILIES

Rows = list[list[str]]

_TIME = re.compile(
    rf"[-+−]?[.,]?[0-9][-+0-9.,/:e '’\xa0\u202f]*|[-–—−∞]|\+?inf(inity)?|nan|#[A-Z/0]+[!?]?"
    rf"|\{{.*|({'|'.join(FAMILIES)}|exponential) *\(.*|[0-9]{{1,2}}[-. ]+[a-z]{{3}}",
    re.IGNORECASE | re.DOTALL,
).fullmatch
_UNIT = re.compile(
    r"[(\[][^0-9]+[)\]]|(in )?(m?s|secs?|seconds|mins?|minutes|h|hrs?|hours|d|days|units?|kg|%)"
).fullmatch
_MAIN_ROLES = {"job", "id", "weight", "release", "machine", "time"}
_OVER_MACHINES = (None, "time", "machine")


def is_word(cell: str) -> bool:
    """Whether a cell has text that is not even an attempt at a time."""
    return bool(cell) and not _TIME(cell)


def counts_up(cells: list[str], least: int = 3) -> bool:
    """Whether the cells are 0, 1, 2, … or 1, 2, 3, …."""
    return len(cells) >= least and any(
        cells == [str(n) for n in range(start, start + len(cells))] for start in (0, 1)
    )


def names_columns(row: Sequence[str]) -> bool:
    """Whether a row is beyond doubt a header."""
    return len(_MAIN_ROLES.intersection(roles_of(row[:100]))) > 1


def is_units(row: list[str]) -> bool:
    return any(row[1:]) and all(_UNIT(cell) for cell in row if cell.strip("-"))


def is_data(row: list[str]) -> bool:
    cells = [cell for cell in row[1:] or row if cell]
    return 2 * sum(map(is_word, cells)) < len(cells)


def label_column(rows: Rows) -> int:
    return min(next(place for place, cell in enumerate(row) if cell) for row in rows)


def has_header(rows: Rows) -> bool:
    first, column = rows[0], label_column(rows)
    start = next(cell for cell in first if cell)
    if names_columns(first) or (len(start) > 1 and role_of(start) in ("job", "id", "machine")):
        return True
    if any(len(cell) > 1 and role_of(cell) in ("weight", "release") for cell in first[1:100]):
        return True
    corner, *across = first[column:]
    down = [row[column] for row in rows[1:]]
    if not corner:
        return not is_data(first) or all(map(is_word, down)) or _are_numbered(across, down)
    return not is_data(first) and not _is_faulty_job(corner, across, down)


def _are_numbered(across: list[str], down: list[str]) -> bool:
    """Whether numbers beside and below an empty corner are labels, and no times."""
    sides = (list(takewhile(bool, across)), down)
    distinct = all(len({*side}) == len(side) for side in sides)
    counting = any(counts_up(side, 2) for side in sides) or all(counts_up(s, 1) for s in sides)
    return distinct and counting and all(down) and all(map(str.isdecimal, sides[0]))


def _is_faulty_job(name: str, cells: list[str], below: list[str]) -> bool:
    """Whether a row of words has a time among them, or a name like the next: A, B or J1, J2."""
    if not below or not is_word(below[0]):
        return False
    stem, next_stem = (text.rstrip("0123456789") for text in (name, below[0]))
    lettered = len(name) == len(below[0]) == 1 and ord(below[0]) == ord(name) + 1
    return lettered or name != stem == next_stem or not all(map(is_word, takewhile(bool, cells)))


def closing_gap(rows: Rows) -> int | None:
    """The first empty column after a machine's, if anything stands beyond it."""
    roles, first = roles_of(rows[0]), label_column(rows)
    filled = {place for row in rows for place, cell in enumerate(row) if cell}
    after_times = False
    for place in range(first + 1, max(filled)):
        if place in filled:
            after_times |= place >= len(roles) or roles[place] in (None, "time")
        elif after_times:
            return place
    return None


def joined_header(rows: Rows) -> list[str] | None:
    """One header from two rows, if the first has a heading such as "Time" over the second's."""
    if len(rows) < 3 or is_units(rows[1]):
        return None
    pairs = [(a, "" if a == b else b) for a, b in zip_longest(rows[0], rows[1], fillvalue="")]
    subheadings = [lower for _, lower in pairs if lower]
    over = [upper for upper, lower in pairs if lower]
    spans = "" in over or len({*over}) < len(over) or "time" in roles_of(over)
    named = all(map(is_word, subheadings)) or counts_up(subheadings, 2)
    if pairs[label_column(rows)][1] or not spans or not named:
        return None
    header, group, uses = [], "", Counter(subheadings)
    for upper, lower in pairs:
        group = upper or group
        stands_alone = role_of(group) in _OVER_MACHINES and uses[lower] == 1
        header.append(upper if not lower else lower if stands_alone else f"{group} {lower}")
    return header

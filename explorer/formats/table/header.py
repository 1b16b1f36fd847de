"""Whether a table's first row is a header, and how far down and to the right it reaches."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from itertools import takewhile, zip_longest

from explorer.formats.table.durations import is_moment, seconds_in
from explorer.formats.table.headings import is_machine_like, role_of, roles_of, statistic_in
from explorer.formats.table.number_locale import MISSING
from explorer.model.notation import FAMILIES

TextRows = list[list[str]]

_TIME = re.compile(
    rf"[-+−]?[.,]?[0-9][-+0-9.,/:e '’±\xa0\u202f]*%?|[-–—−∞]|\+?inf(inity)?|nan|#[A-Z/0]+[!?]?"
    rf"|\{{.*|({'|'.join(FAMILIES)}|exponential) *\(.*|[0-9]{{1,2}}[-. ]+[a-z]{{3}}",
    re.IGNORECASE | re.DOTALL,
).fullmatch
_MAY_BE_TIME = re.compile(r"[0-9]+(?![A-Z]$)|PT[0-9]|P[0-9]+DT|[A-Z][a-z]+ [0-9]+,").match
_UNIT = re.compile(
    r"[(\[][^0-9]+[)\]]|(in )?(m?s|secs?|seconds|mins?|minutes|h|hrs?|hours|d|days|units?|kg|%)"
).fullmatch
_MAIN_ROLES = {"job", "id", "weight", "release", "machine", "time"}
_OVER_MACHINES = (None, "time", "machine")


def is_word(cell: str) -> bool:
    """Whether a cell has text that is not even an attempt at a time."""
    if not cell or cell in MISSING or _TIME(cell):
        return False
    return not (_MAY_BE_TIME(cell) and (seconds_in(cell) is not None or is_moment(cell)))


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


def is_two_indices(corner: str) -> bool:
    """Whether a corner says i/j, which books use for jobs and machines either way round."""
    return bool(re.fullmatch(r"[ij] ?[/\\] ?[ij]", corner))


def is_data(row: list[str]) -> bool:
    cells = [cell for cell in row[1:] or row if cell]
    return 2 * sum(map(is_word, cells)) < len(cells)


def label_column(rows: TextRows) -> int:
    return min(next(place for place, cell in enumerate(row) if cell) for row in rows)


def has_header(rows: TextRows) -> bool:
    first = rows[0]
    column = label_column(rows)
    start = next(cell for cell in first if cell)
    if names_columns(first) or (len(start) > 1 and role_of(start) in ("job", "id", "machine")):
        return True
    if is_two_indices(start):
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
    sides = (_as_whole(takewhile(bool, across)), _as_whole(down))
    distinct = all(len({*side}) == len(side) for side in sides)
    counting = any(counts_up(side, 2) for side in sides) or all(counts_up(s, 1) for s in sides)
    return distinct and counting and all(down) and all(map(str.isdecimal, sides[0]))


def _as_whole(cells: Iterable[str]) -> list[str]:
    """pandas writes the labels 1, 2, 3 as 1.0, 2.0, 3.0 once they have been floats."""
    return [re.sub(r"[.,]0+$", "", cell) for cell in cells]


def _is_faulty_job(name: str, cells: list[str], below: list[str]) -> bool:
    """Whether a row of words has a time among them, or a name like the next: A, B or J1, J2."""
    if not below or not is_word(below[0]):
        return False
    stem, next_stem = (text.rstrip("0123456789") for text in (name, below[0]))
    lettered = len(name) == len(below[0]) == 1 and ord(below[0]) == ord(name) + 1
    return lettered or name != stem == next_stem or not all(map(is_word, takewhile(bool, cells)))


def closing_gap(rows: TextRows) -> int | None:
    """The first empty column after a machine's, if anything stands beyond it."""
    roles = roles_of(rows[0])
    first = label_column(rows)
    filled = {place for row in rows for place, cell in enumerate(row) if cell}
    after_times = False
    for place in range(first + 1, max(filled)):
        if place in filled:
            after_times |= place >= len(roles) or roles[place] in (None, "time")
        elif after_times:
            return place
    return None


def joined_header(rows: TextRows) -> list[str] | None:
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
    header = []
    spanning = ""
    uses = Counter(subheadings)
    for upper, lower in pairs:
        spanning = upper or spanning
        stands_alone = role_of(spanning) in _OVER_MACHINES and uses[lower] == 1
        if not lower:
            header.append(upper)
        elif stands_alone and not (
            statistic_in(spanning) or (is_machine_like(spanning) and statistic_in(lower))
        ):
            header.append(lower)
        else:
            header.append(f"{spanning} {lower}")
    return header


def names_the_index(row: list[str]) -> bool:
    """Whether a row under the header only says what the first column is, as pandas writes it."""
    return 0 < len(row) <= 2 and all(role_of(cell) in ("job", "id", "machine") for cell in row)


def lacks_corner(rows: TextRows) -> bool:
    """Whether the header has no cell over the rows' names, as R and pandas print it."""
    header, *body = rows
    if max(map(len, body), default=0) != len(header) + 1 or not all(header):
        return False
    names = [row[0] for row in body]
    if not {"job", "id"} & {*roles_of(header)}:
        return all(map(is_word, names)) or counts_up(names, 1)
    return (
        counts_up(names, 1)
        and all(len(row) > 1 for row in body)
        and (all(is_word(row[1]) for row in body) or counts_up([row[1] for row in body], 2))
    )


def may_be_numbered_header(rows: TextRows) -> bool:
    """Whether a first row such as 1, 2, 3 could number the columns as well as be a job."""
    first, *below = rows
    if not below or not (counts_up(first, 2) or counts_up(_as_whole(first))):
        return False
    down = _as_whole(row[0] for row in rows)
    if counts_up(down) and down[0] == "1":
        return False
    return first != ["1", "2"] or not any({"1", "2"} & {*row} for row in below)

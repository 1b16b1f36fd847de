"""The roles of the columns of a table without a header."""

import math

from explorer.formats.options import Ambiguity, Answer, ReadOptions
from explorer.formats.table.columns import Columns, loose_number
from explorer.formats.table.header import counts_up, is_word


def guess_without_header(columns: Columns, options: ReadOptions) -> None:
    """Set the roles of a table without a header. All but the first few columns are machines."""
    start = next(place for place, cells in enumerate(columns.cells) if any(cells))
    columns.roles[start:] = ["time"] * (len(columns.roles) - start)
    settled = {*columns.given.values()}
    leading = options.columns
    if leading is None:
        leading = _leading_roles(columns.cells[start:], settled)
    for place, role in zip(range(start, len(columns.roles)), leading, strict=False):
        if role not in (*settled, "times"):
            columns.roles[place] = role
    columns.impose_given()


def _leading_roles(columns: list[list[str]], settled: set[str]) -> tuple[str, ...]:
    """A time is never 0, so a column with a 0 holds releases. One that only rises may."""
    words = sum(map(is_word, columns[0]))
    named = len(columns) > 1 and (2 * words > len(columns[0]) or counts_up(columns[0]))
    name = ("job",) if named else ()
    leading = [[loose_number(c) for c in cells if c] for cells in columns[len(name) : -1][:2]]
    plain = [numbers for numbers in leading if numbers and all(map(math.isfinite, numbers))]
    if leading[:1] != plain[:1] or settled - {"job", "skip", "group"}:
        return name
    zeros = [0 in numbers for numbers in plain]
    if zeros == [False, True]:
        return (*name, "weight", "release")
    if zeros == [True]:
        return (*name, "release")
    rises = named and len(plain) == 2 and len(plain[1]) > 1 and plain[1] == sorted(plain[1])
    if not any(zeros) and not rises:
        return name
    orders = (("weight", "release"), ("release", "weight"), ("release",), ("weight",), ())
    fitting = [(*name, *order) for order in orders if not zeros[0] or order[:1] == ("release",)]
    answers = [
        Answer(", ".join([*roles, "times"]), roles or ("times",), ",".join(roles) or "times")
        for roles in fitting
    ]
    raise Ambiguity("The table has no header. What do its columns hold?", "columns", answers)

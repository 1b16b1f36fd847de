"""Choosing among the arrangements that fit a file of bare numbers.

One is taken without a question if it is a format's own rule and accounts for every line break, or
if the options leave no other.
"""

import re
from dataclasses import replace
from functools import partial

import numpy as np

from explorer.formats.bare_numbers.lines import Arrangement, NumberLines, Size
from explorer.formats.bare_numbers.lists import is_list, list_arrangement
from explorer.formats.bare_numbers.matrices import matrix_arrangements
from explorer.formats.bare_numbers.or_library import tardiness_arrangement
from explorer.formats.bare_numbers.pairs import ONE_OPERATION, JobShop, pair_arrangements
from explorer.formats.options import Ambiguity, Answer, Reading, ReadOptions
from explorer.formats.table.header import counts_up, is_word, names_columns
from explorer.formats.table.headings import is_machine_like, role_of
from explorer.formats.table.reader import read_table
from explorer.formats.table.sheet import Sheet
from explorer.model.errors import InputError
from explorer.model.instance import check_size
from explorer.progress import Progress, part

_MATRICES = ("matrix", "machine-rows", "etc")
_PUBLISHED = ("pairs", "fjsplib", "orlib-wt")
_TAILLARD = re.compile(r"(nb|number) of jobs.*(nb|number) of machines.*seed", re.IGNORECASE).search


def read_bare_numbers(sheet: Sheet, options: ReadOptions, progress: Progress) -> Reading | None:
    """The instance, or None if the sheet is an ordinary table."""
    if options.format not in (None, *_MATRICES, *_PUBLISHED) and not options.order:
        return None
    file = NumberLines(sheet, part(progress, 0, 0))
    if any(_TAILLARD(" ".join(title)) for title in file.titles):
        raise JobShop(f"This is one of Taillard's job-shop or flow-shop files. {ONE_OPERATION}")
    if not file.sample or (not options.format and _has_header(file)):
        return None
    found = _arrangements(file, options)
    arrangement = _named(file, found, options) if options.format else _choose(file, found, options)
    if arrangement is None:
        return None
    said = arrangement.size and arrangement.size.machines
    if said and options.machines not in (None, said):
        raise InputError(f"The file says {said} machines, and --machines {options.machines}.")
    reading = read_table(arrangement.table(), options, progress)
    applies = {
        "format": True,
        "machines": said,
        "rows": options.rows == arrangement.rows,
        "columns": arrangement.size and arrangement.name not in _PUBLISHED and not options.order,
    }
    obeyed = (reading.obeyed - {"rows", "columns"}).union(filter(applies.get, applies))
    return replace(reading, obeyed=obeyed.union(arrangement.obeys))


def _has_header(file: NumberLines) -> bool:
    """Whether the words above the numbers head their columns, and are no title over a size line."""
    if any(map(_heads, file.sheet.sample[1:3], file.sheet.sample[2:4])):
        return True
    if not file.titles or not file.sizes:
        return bool(file.titles)
    last = file.titles[-1]
    if file.stated:
        return (
            all(map(is_word, filter(None, last)))
            and len(last) > 1
            and not last[-1].endswith(":")
            and role_of(" ".join(last)) != "time"
            and len(file.sample[0]) - len(last) in (0, 1)
        )
    # "jobs machines" may well stand over a size line.
    known = any(is_machine_like(word) or role_of(word) for word in last if not word.endswith("s"))
    in_cells = file.sheet.separator != " " and len(file.sheet.sample[len(file.titles) - 1]) > 1
    return file.is_rectangle and (known or in_cells or len(file.sample[0]) > 2)


def _heads(row: list[str], below: list[str]) -> bool:
    """Whether a row has a heading for each cell below it, so that no size line is needed."""
    return len(row) == len(below) > 2 and names_columns(row) and all(map(is_word, row))


def _has_routes(file: NumberLines, size: Size) -> bool:
    """Whether a matrix of times is followed by the order in which each job visits the machines."""
    routes = file.sample[size.lines + size.jobs :]
    if not routes or len(routes[0]) != size.machines or size.machines < 3 or size.jobs < 2:
        return False
    visits_all = (counts_up(sorted(route, key=lambda word: (len(word), word))) for route in routes)
    return all(visits_all) and len(file.widths) == size.lines + 2 * size.jobs


def _arrangements(file: NumberLines, options: ReadOptions) -> list[Arrangement]:
    """All that fit, the likeliest first."""
    found: list[Arrangement] = []
    job_shop = None
    for size in _sizes(file):
        try:
            found += pair_arrangements(file, size, options)
        except JobShop as error:
            job_shop = error
        if _has_routes(file, size):
            job_shop = JobShop(f"This is a job-shop file, with times and routes. {ONE_OPERATION}")
        found += matrix_arrangements(file, size, options)
    if job_shop and options.format in (None, "fjsplib") and not any(a.certain for a in found):
        raise job_shop
    if tardiness := tardiness_arrangement(file, options):
        found.append(tardiness)
    return found


def _sizes(file: NumberLines) -> list[Size]:
    """A first line that is as long as the others is a size line only in its usual form."""
    if file.stated:
        return [file.stated]
    widths = {*map(len, file.sample)}
    # A count of 1 is more likely the first time of a list.
    if widths == {1} and file.sizes and file.sizes[0].jobs == 1:
        return []
    if len(widths) == 1 and widths != {1}:
        on_one_line = [size for size in file.sizes if size.lines == 1]
        return [size for size in on_one_line if widths == {2} or _states_own_shape(file, size)]
    swapped = [Size(s.machines, s.jobs, s.lines, True) for s in file.sizes if s.machines]
    return [*reversed(file.sizes), *(size for size in swapped if size.jobs != size.machines)]


def _states_own_shape(file: NumberLines, size: Size) -> bool:
    """Whether a size counts just the lines and columns below it, as "4 3 seed" may."""
    return (size.jobs, size.machines) == (len(file.widths) - 1, len(file.sample[0]))


def _named(file: NumberLines, found: list[Arrangement], options: ReadOptions) -> Arrangement:
    """The arrangement that `--format` names."""
    named = [arrangement for arrangement in found if arrangement.name == options.format]
    if options.format == "etc":
        named += [a for a in found if a.certain and a.name in ("matrix", "weight-times")]
        if not named and (not file.sizes or file.is_rectangle):
            return list_arrangement(file, options)
    if not named:
        other = f" --format {found[0].name} would." if found else ""
        raise InputError(
            f"With {file.shape(0)}, the file does not fit --format {options.format}.{other}"
        )
    return next(
        (arrangement for arrangement in named if arrangement.rows == options.rows), named[0]
    )


def _choose(
    file: NumberLines, found: list[Arrangement], options: ReadOptions
) -> Arrangement | None:
    """The arrangement that the file and the options leave, or None for an ordinary table."""
    if file.is_rectangle:
        found = [arrangement for arrangement in found if _rivals_table(file, arrangement, options)]
    if options.rows and any(arrangement.rows == options.rows for arrangement in found):
        found = [arrangement for arrangement in found if arrangement.rows == options.rows]
    if not found:
        return _without_size_line(file, options)
    chosen = _by_rule(file, found, options) or _by_options(file, found, options)
    if chosen is None:
        raise _question(file, found, options)
    return chosen


def _rivals_table(file: NumberLines, arrangement: Arrangement, options: ReadOptions) -> bool:
    """Where equally long lines read as they stand, a size must be more than a coincidence."""
    size = arrangement.size
    if size is None:
        return True
    if not arrangement.rows or (size.machines and options.machines not in (None, size.machines)):
        return False
    line_a_job = size.jobs == len(file.widths) - size.lines
    if size == file.stated or (line_a_job and size.lines == 1):
        return True
    widths = {*map(len, file.sample)}
    if widths != {1}:
        return len(widths) > 1  # Only empty cells make them equally long.
    several_machines = (size.machines or 0) > 1
    return options.machines is None or (several_machines and (arrangement.certain or line_a_job))


def _by_rule(
    file: NumberLines, found: list[Arrangement], options: ReadOptions
) -> Arrangement | None:
    """The arrangement that needs no question, if there is one. Only a machine's number can be 0."""
    published = [a for a in found if a.certain and a.name in _PUBLISHED]
    matrices = [a for a in found if a.certain and a.name not in _PUBLISHED]
    if published and (not matrices or any("0" in words for words in file.sample)):
        return published[0]
    if matrices:
        # In CSV, 2,3 above two rows is as likely a job as a size line.
        is_plain_matrix = matrices[0].name == "matrix" and len(file.sample[0]) == 2
        could_be_job = (
            file.could_be_table
            and len(file.sample[0]) > 1
            and (not file.has_blanks or bool(file.titles) or not is_plain_matrix)
        )
        could_be_pairs = (
            any(a.name in _PUBLISHED for a in found)
            and len(file.sample) > 4
            and len(file.sample[-1]) > 2
        )
        could_be_list = (
            options.machines
            and not file.titles
            and file.widths.max() == 1
            and file.widths.sum() % options.machines == 0
        )
        return None if could_be_job or could_be_pairs or could_be_list else matrices[0]
    only = found[0]
    wrapped = (
        len(found) == 1 and only.rows is None and only.size and file.is_wrapped(only.size.lines)
    )
    return only if wrapped else None


def _by_options(
    file: NumberLines, found: list[Arrangement], options: ReadOptions
) -> Arrangement | None:
    """The matrix that `--column`, `--columns` or `--rows` picks, if they do."""
    matrices = [a for a in found if a.rows and a.name not in _PUBLISHED]
    if file.could_be_table or not matrices:
        return None
    if options.column or options.skip_column:
        return _with_given_roles(matrices, options)
    if options.columns or (options.rows and len(matrices) == 1):
        return matrices[0]
    return next((a for a in matrices if options.rows and a.name in _MATRICES), None)


def _with_given_roles(matrices: list[Arrangement], options: ReadOptions) -> Arrangement | None:
    """The arrangement in which the columns without a role from `--column` are just the times."""
    given = dict.fromkeys(options.skip_column, "skip")
    given |= {name.removeprefix("#"): role for name, role in options.column}
    for arrangement in matrices:
        table = arrangement.table()
        own = list(table.roles or ())
        roles = [given.get(str(place), "time") for place in range(1, len(own) + 1)]
        if roles.count("time") == own.count("time"):
            return replace(arrangement, table=partial(replace, table, roles=roles))
    return None


def _question(file: NumberLines, found: list[Arrangement], options: ReadOptions) -> Ambiguity:
    labels: dict[str, str] = {}
    for arrangement in found:
        labels.setdefault(arrangement.name, arrangement.label)
    plain = "etc" if is_list(file, options) else "table"
    answers = [Answer(label, name, name) for name, label in labels.items()]
    if plain not in labels and (plain == "etc" or file.could_be_table):
        label = "all numbers are times, job by job" if plain == "etc" else "every line is a job"
        answers.append(Answer(label, plain, plain, at_face_value=True))
    start = " ".join(file.sample[0][:4]) + " …" * (len(file.sample[0]) > 4)
    question = f'After "{start}", the file has {file.shape(1)}. What do they hold?'
    if file.stated or not file.sizes:
        question = f"The file has {file.shape(0)}. What do they hold?"
    return Ambiguity(question, "format", answers)


def _without_size_line(file: NumberLines, options: ReadOptions) -> Arrangement | None:
    """A list of times, or None for a table. Raises the fault of a size line that does not fit."""
    if file.stated:
        raise _misfit(file, file.stated)
    if is_list(file, options):
        return list_arrangement(file, options)
    sizes = [
        size
        for size in file.sizes
        if size.machines and (size.lines > 1 or len(file.sample[0]) == 2)
    ]
    has_headings = bool(file.titles) and len(file.titles[-1]) >= max(map(len, file.sample))
    if not sizes or file.is_rectangle or file.text_lines or has_headings:
        return None
    raise _misfit(file, sizes[-1])


def _misfit(file: NumberLines, size: Size) -> InputError:
    """A file counts as cut off only if it is in order as far as it goes."""
    machines = size.machines or 1
    check_size(size.jobs, machines)
    widths = file.widths[size.lines :]
    count = int(widths.sum())
    needed = size.jobs * machines
    says = f"The file says {size.jobs:,} jobs on {machines:,} machines"
    in_order = file.is_wrapped(size.lines) and (
        widths[0] in (1, machines, size.jobs) or widths[0] > widths[-1]
    )
    if count == 0 or (count < needed and in_order):
        return InputError(
            f"{says}, which takes {needed:,} times, and {count:,} follow. Is the file cut off?"
        )
    usual = np.bincount(widths).argmax()
    odd = next(((n, words) for n, words in file.lines(size.lines) if len(words) != usual), None)
    where = f" Line {odd[0]} has {len(odd[1]):,}, and most have {usual:,}." if odd else ""
    return InputError(f"{says}, but then it has {file.shape(size.lines)}.{where}")

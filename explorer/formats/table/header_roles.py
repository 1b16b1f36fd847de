"""The roles that a header gives its columns."""

import numpy as np

from explorer.formats.jobs import folded
from explorer.formats.options import ROLES, Ambiguity
from explorer.formats.table.columns import CHANCES, Columns
from explorer.formats.table.doubts import (
    check_rows_are_alike,
    doubt_machines,
    doubt_rates,
    doubt_saved,
    doubt_spelling,
    doubt_spreads,
    doubt_unused,
    doubt_words,
    doubt_zeros,
)
from explorer.formats.table.header import counts_up, is_word
from explorer.formats.table.headings import (
    is_demand,
    is_machine_like,
    names_margin,
    roles_of,
    sounds_like_equipment,
)
from explorer.formats.table.spreads import SPREADS
from explorer.formats.table.summaries import is_margin

_STAND_INS = {"id": "job", "priority": "weight"}
_MEAN = "mean"
"""For the time being, the role of a column of means that names no machine."""
_LEVELS = ("low", "high", "lower", "upper")
"""Alone, these are names of machines and no statistics."""


def read_header(columns: Columns) -> None:
    """Set the roles of a table with a header, or raise the `Ambiguity` that stands in the way."""
    saved = columns.machines_if_saved
    columns.given = {i: "time" for i in saved if columns.holds_distributions(i)} | columns.given
    _by_heading(columns)
    _by_statistic(columns)
    _drop_margin(columns)
    check_rows_are_alike(columns)
    _find_machine_names(columns)
    if _is_long(columns):
        _settle_long(columns)
    else:
        columns.assign(columns.open("machine"), "skip")
        _settle_means(columns)
        _settle_chances(columns)
        doubt_saved(columns, saved)
        doubt_spreads(columns)
        doubt_spelling(columns)
        doubt_words(columns)
        doubt_zeros(columns)
        doubt_machines(columns)
    doubt_rates(columns)


def _by_heading(columns: Columns) -> None:
    """The roles that headings name. An id or a first column of names stands in for "job"."""
    roles: list[str | None] = [*roles_of(columns.headings)]
    for place, role in columns.given.items():
        roles[place] = role
    for stand_in, role in _STAND_INS.items():
        if role not in roles and stand_in in roles:
            roles[roles.index(stand_in)] = role
    first = next(
        i for i, heading in enumerate(columns.headings) if heading or any(columns.cells[i])
    )
    named = "job" in roles
    if roles[first] is None and _holds_names(columns.headings[first], columns.cells[first], named):
        if not named and roles[first + 1 : first + 2] == [None] and _follows_index(columns, first):
            roles[first + 1] = "job"
        roles[first] = "skip" if "job" in roles else "job"
    for place, found in enumerate(roles):
        if found is not None:
            repeated = found in ("job", "group") and found in roles[:place]
            columns.roles[place] = found if found in ROLES and not repeated else "skip"
    columns.impose_given()


def _by_statistic(columns: Columns) -> None:
    """Headings such as "sd" and "M1_sd". One that is about no machine of the table is a machine."""
    found = {
        place: statistic
        for place in columns.open("time", "skip")
        if (statistic := columns.statistics[place])
    }
    machines = {folded(columns.headings[i]) for i in columns.having("time") if i not in found}
    machines |= {folded(machine) for kind, machine in found.values() if kind == "mean"}
    for place, (kind, machine) in found.items():
        if not machine and kind == "mean":
            columns.roles[place] = _MEAN
        elif kind == "summary" and columns.headings[place].lower() in _LEVELS:
            continue
        elif kind != "mean" and (not machine or folded(machine) in machines):
            columns.roles[place] = "skip" if kind == "summary" else kind
    values = [i for i in columns.open("skip") if columns.headings[i].lower() in ("value", "values")]
    others = [i for i in columns.having("time", _MEAN) if columns.headings[i].lower() != "p"]
    if not any(columns.says_time(i) or columns.is_numeric(i) for i in others):
        columns.assign(values[:1], "time")


def _drop_margin(columns: Columns) -> None:
    """A pivot table ends in a column and a row with a name such as "All"."""
    *others, last = columns.having("time") or [0]
    if not others or last in columns.given or not names_margin(columns.headings[last]):
        return
    has_row = any(columns.headings[last] in columns.cells[i][1:] for i in columns.having("job"))
    if has_row or (not columns.is_ours and _sums_up(columns, last, others)):
        columns.roles[last] = "skip"


def _sums_up(columns: Columns, place: int, others: list[int]) -> bool:
    """Whether in each row a column could be the sum or a mean of the `others`."""
    rows = np.array([columns.numbers(other) for other in others]).T
    cells = zip(columns.cells[place], rows, strict=True)
    return all(is_margin(cell, row[np.isfinite(row)]) for cell, row in cells)


def _find_machine_names(columns: Columns) -> None:
    """If jobs have several rows, another column may say on which machine each was measured."""
    if columns.having("machine") or not columns.jobs_repeat:
        return
    times = columns.having("time", _MEAN)
    said = [place for place in times if columns.says_time(place)]
    others = [place for place in columns.open("time") if place not in said]
    wordy = [place for place in others if columns.holds_words(place)]
    if not said and (not wordy or len(times) - len(wordy) != 1):
        return
    candidates = wordy or [place for place in others if not columns.sums_to_one(place)]
    if not others and not columns.having(*CHANCES):
        candidates = [place for place in columns.open("skip") if columns.holds_words(place)]
    likely = [place for place in wordy if sounds_like_equipment(columns.headings[place])]
    if len(likely) == 1 or (len(wordy) == 1 and not columns.having(*CHANCES)):
        columns.roles[(likely or wordy)[0]] = "machine"
    elif candidates:
        answers = [columns.answer(columns.names([i]), {i: "machine"}) for i in candidates[:6]]
        answers.append(columns.answer("none of them", dict.fromkeys(candidates, "skip")))
        question = "Jobs have several rows. Which column names the machine?"
        raise Ambiguity(question, "column", answers)


def _is_long(columns: Columns) -> bool:
    """Whether a row is about one job on one machine, and not about a job on all machines."""
    if not columns.having("machine"):
        return False
    times = columns.having("time", _MEAN)
    said = [place for place in times if columns.says_time(place)]
    if not columns.open("machine") or columns.jobs_repeat:
        return True
    if all(columns.headings[place].lower() in _LEVELS for place in times):
        return True
    beside_machines = any(columns.is_surely_machine(place) for place in times)
    is_summary = beside_machines and bool(columns.having(_MEAN))
    return len(times) == 1 or (len(said) == 1 and not is_summary)


def _settle_long(columns: Columns) -> None:
    """A long table has one column of times. Other unknown columns are left out."""
    machine = columns.having("machine")[0]
    if (
        columns.open("machine")
        and is_demand(columns.headings[machine])
        and not columns.jobs_repeat
        and columns.is_numeric(machine)
    ):
        raise columns.question(
            f"Does {columns.names([machine])} say how many machines a job needs, or which one?",
            [machine],
            {"skip": "how many: leave it out", "machine": "which one"},
        )
    _settle_chances(columns)
    times = columns.having("time", _MEAN)
    given = [place for place in times if place in columns.given]
    said = [place for place in times if columns.says_time(place)]
    # The first of these kinds of column that the table has.
    means = columns.having(_MEAN) if columns.having(*SPREADS) else []
    plain = [place for place in said if columns.roles[place] == "time"]
    medians = [i for i in columns.open("skip") if columns.headings[i].lower() == "median"]
    numeric = medians + [place for place in times if columns.is_numeric(place)]
    candidates = given or means or plain or said or numeric or times
    if len(candidates) > 1 and not given:
        answers = [columns.answer(columns.names([i]), {i: "time"}) for i in candidates[:6]]
        raise Ambiguity("Each row names a machine. Which column holds the time?", "column", answers)
    unused = [place for place in times if place not in candidates]
    columns.assign(candidates, "time")
    columns.assign(unused, "skip")
    if not columns.having(*SPREADS, *CHANCES):
        doubt_unused(columns, [place for place in unused if columns.is_numeric(place)])


def _settle_means(columns: Columns) -> None:
    """A column of means holds the times, unless it only sums up the machines' columns."""
    if not columns.having(*SPREADS):  # Machines may be named by Greek letters.
        greek = [i for i in columns.having(_MEAN) if columns.headings[i].lower() in ("mu", "μ")]
        columns.assign(greek, "time")
    means = columns.having(_MEAN)
    others = [i for i in columns.having("time") if not columns.holds_words(i)]
    spreads = [i for i in columns.open(*SPREADS) if not columns.machine_of(i)]
    sure = any(place in columns.given or columns.is_surely_machine(place) for place in others)
    if not means:
        return
    if others and (sure or (len(others) > 1 and _sums_up(columns, means[0], others))):
        columns.assign(means + spreads, "skip")
    else:
        columns.assign(means, "time")


def _settle_chances(columns: Columns) -> None:
    """Probabilities and counts belong to values, of which a job has several rows."""
    if columns.having(*SPREADS) or columns.having(_MEAN) or not columns.cells_repeat():
        columns.assign(columns.open("count"), "skip")
    if columns.having("probability"):
        columns.assign(columns.open("count"), "skip")
    if columns.having(*CHANCES) or len(columns.having("time")) < 2 or not columns.cells_repeat():
        return
    for place in filter(columns.sums_to_one, columns.open("time")[:100]):
        if columns.headings[place].lower() not in ("p", "pr"):
            question = f"{columns.names([place])} adds up to 1 for each job. What does it hold?"
            labels = {"probability": "probabilities", "skip": "leave out"}
            raise columns.question(question, [place], labels)
        columns.roles[place] = "probability"
        return


def _follows_index(columns: Columns, index: int) -> bool:
    """Whether the jobs' names follow the row numbers that pandas and R write under no heading."""
    names = index + 1
    if columns.headings[index] or not counts_up(columns.cells[index], 2):
        return False
    if not columns.holds_words(names) or columns.is_surely_machine(names):
        return False
    before_machines = names + 1 < len(columns.cells) and columns.holds_words(names + 1)
    return before_machines or len({*columns.cells[names]}) == len(columns.cells[names])


def _holds_names(heading: str, cells: list[str], named: bool) -> bool:
    """Whether a first column names the jobs. `named` says that another column already does."""
    if not heading or (counts_up(cells) and not is_machine_like(heading)):
        return True
    return not named and bool(cells) and all(is_word(c) and c[0] != "=" for c in cells)

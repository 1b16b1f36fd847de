"""The roles that a header gives its columns, and the questions that it leaves open."""

import re
from collections import Counter
from collections.abc import Sequence

import numpy as np

from explorer.formats.jobs import folded
from explorer.formats.options import ROLES, Ambiguity, Answer
from explorer.formats.table.header import is_word
from explorer.formats.table.headings import (
    is_demand,
    is_machine_like,
    is_marked,
    misspelt_role,
    role_of,
    roles_of,
    statistic_in,
)
from explorer.formats.table.roles import Columns, holds_names
from explorer.formats.table.spreads import SPREADS
from explorer.formats.table.summaries import is_margin
from explorer.model.errors import quoted

CHANCES = ("probability", "count")

_STAND_INS = {"id": "job", "priority": "weight"}
_MEAN = "mean"
"""For the time being, the role of a column of means that names no machine."""
_SHORT_SPREADS = ("sd", "std", "var", "cv", "sigma", "σ")
"""These could also be the names of machines."""
_LEVELS = ("low", "high", "lower", "upper")
"""So could these."""
_VAGUE_SPREADS = ("spread", "error", "err", "dev", "deviation")
_NUMBERED = re.compile(r"(\D+?)[ _#-]?[0-9]+").fullmatch
_BRACKETED = re.compile(r".*[)\]]").fullmatch
_ATTEMPT = re.compile(r"\w+\(.*[0-9]\)|[=#~≈<>].*|[0-9.,]+(\W.*|[a-z]*)").fullmatch
_EQUIPMENT = re.compile(
    r"[0-9]|machine|[cgtn]pu|fpga|server|node|host|worker|cluster|cloud|device|accelerator|hardware"
    r"|station|line|lathe|mill|drill|saw|press|laser|robot|printer|oven|cnc|spare|backup|fast|slow"
    r"|\b(old|new)\b",
    re.IGNORECASE,
).search
_MACHINE_OR_NOT = {"skip": "leave out", "time": "times on a machine"}


def read_header(columns: Columns) -> None:
    """Set the roles of a table with a header, or raise the `Ambiguity` that stands in the way."""
    _by_heading(columns)
    _by_statistic(columns)
    _drop_margin(columns)
    _find_machine_names(columns)
    if _is_long(columns):
        _settle_long(columns)
    else:
        columns.assign(columns.open("machine"), "skip")
        _settle_means(columns)
        _settle_chances(columns)
        _doubt_spreads(columns)
        _doubt_spelling(columns)
        _doubt_words(columns)
        _doubt_machines(columns)


def _by_heading(columns: Columns) -> None:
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
    if roles[first] is None and holds_names(columns.headings[first], columns.cells[first], named):
        roles[first] = "skip" if named else "job"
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
        if (statistic := statistic_in(columns.headings[place]))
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
    if not any(_says_time(columns, i) or _is_numeric(columns, i) for i in others):
        columns.assign(values[:1], "time")


def _drop_margin(columns: Columns) -> None:
    """pandas calls the last column and the last row of a pivot table "All"."""
    *others, last = columns.having("time") or [0]
    if not others or last in columns.given or columns.headings[last].lower() != "all":
        return
    rows = np.array([columns.numbers(place) for place in others]).T
    cells = zip(columns.cells[last], rows, strict=True)
    fits = all(is_margin(cell, row[np.isfinite(row)]) for cell, row in cells)
    in_last_row = any(
        columns.cells[i][-1:] == [columns.headings[last]] for i in columns.having("job")
    )
    if in_last_row or (fits and not columns.is_ours):
        columns.roles[last] = "skip"


def _find_machine_names(columns: Columns) -> None:
    """If jobs have several rows, another column may say on which machine each was measured."""
    if columns.having("machine") or not columns.jobs_repeat:
        return
    times = columns.having("time", _MEAN)
    said = [place for place in times if _says_time(columns, place)]
    others = [place for place in columns.open("time") if place not in said]
    wordy = [place for place in others if _holds_words(columns, place)]
    if not said and (not wordy or len(times) - len(wordy) != 1):
        return
    candidates = wordy or [place for place in others if not columns.sums_to_one(place)]
    likely = [place for place in wordy if _EQUIPMENT(columns.headings[place])]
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
    said = [place for place in times if _says_time(columns, place)]
    if not columns.open("machine") or columns.jobs_repeat:
        return True
    beside_machines = any(_is_surely_machine(columns, place) for place in times)
    is_summary = beside_machines and bool(columns.having(_MEAN))
    return len(times) == 1 or (len(said) == 1 and not is_summary)


def _settle_long(columns: Columns) -> None:
    (machine, *_) = columns.having("machine")
    if (
        columns.open("machine")
        and is_demand(columns.headings[machine])
        and not columns.jobs_repeat
        and _is_numeric(columns, machine)
    ):
        raise columns.question(
            f"Does {columns.names([machine])} say how many machines a job needs, or which one?",
            [machine],
            {"skip": "how many: leave it out", "machine": "which one"},
        )
    _settle_chances(columns)
    times = columns.having("time", _MEAN)
    given = [place for place in times if place in columns.given]
    said = [place for place in times if _says_time(columns, place)]
    means = columns.having(_MEAN) if columns.having(*SPREADS) else []
    plain = [place for place in said if columns.roles[place] == "time"]
    candidates = (
        given or means or plain or said or [i for i in times if _is_numeric(columns, i)] or times
    )
    if len(candidates) > 1 and not given:
        answers = [columns.answer(columns.names([i]), {i: "time"}) for i in candidates[:6]]
        raise Ambiguity("Each row names a machine. Which column holds the time?", "column", answers)
    unused = [place for place in times if place not in candidates]
    columns.assign(candidates, "time")
    columns.assign(unused, "skip")
    if not columns.having(*SPREADS, *CHANCES):
        _doubt_unused(columns, [place for place in unused if _is_numeric(columns, place)])


def _doubt_unused(columns: Columns, unused: list[int]) -> None:
    """A column of numbers beside the times of a long table may be their spread or count."""
    of_means = any(_is_mean(columns, place) for place in columns.having("time"))
    for place in unused:
        heading = columns.headings[place].lower()
        roles: Sequence[str] = ()
        if _cells_repeat(columns):
            roles = ("count",) if heading == "n" else ()
        elif heading in _VAGUE_SPREADS or (of_means and heading != "n"):
            roles = ("sd", "variance", "cv2")
        if roles:
            labels = {role: ROLES[role] for role in (*roles, "skip")}
            raise columns.question(f"What does {columns.names([place])} hold?", [place], labels)


def _settle_means(columns: Columns) -> None:
    """A column of means holds the times, unless it only sums up the machines' columns."""
    if not columns.having(*SPREADS):  # Machines may be named by Greek letters.
        greek = [i for i in columns.having(_MEAN) if columns.headings[i].lower() in ("mu", "μ")]
        columns.assign(greek, "time")
    means = columns.having(_MEAN)
    others = [i for i in columns.having("time") if not _holds_words(columns, i)]
    spreads = [i for i in columns.open(*SPREADS) if not _machine_of(columns, i)]
    sure = any(place in columns.given or _is_surely_machine(columns, place) for place in others)
    if not means:
        return
    if others and (sure or not spreads) and not all(is_demand(columns.headings[i]) for i in others):
        columns.assign(means + spreads, "skip")
    else:
        columns.assign(means, "time")


def _settle_chances(columns: Columns) -> None:
    """Probabilities and counts belong to values, of which a job has several rows."""
    if columns.having(*SPREADS) or columns.having(_MEAN) or not _cells_repeat(columns):
        columns.assign(columns.open("count"), "skip")
    if columns.having("probability"):
        columns.assign(columns.open("count"), "skip")
    if columns.having(*CHANCES) or len(columns.having("time")) < 2 or not _cells_repeat(columns):
        return
    for place in filter(columns.sums_to_one, columns.open("time")[:100]):
        if columns.headings[place].lower() not in ("p", "pr"):
            question = f"{columns.names([place])} adds up to 1 for each job. What does it hold?"
            labels = {"probability": "probabilities", "skip": "leave out"}
            raise columns.question(question, [place], labels)
        columns.roles[place] = "probability"
        return


def _doubt_spreads(columns: Columns) -> None:
    """After "LA" and "SF", a column "SD" is no standard deviation."""
    times = columns.having("time")
    short = [i for i in columns.open(*SPREADS) if columns.headings[i].lower() in _SHORT_SPREADS]
    one_machine = len(times) == 1 and _is_surely_machine(columns, times[0])
    named = len(times) > 1 and not any(_is_surely_machine(columns, place) for place in times)
    if len(short) == 1 and named and columns.headings[short[0]].lower() not in ("sd", "cv"):
        columns.assign(short, "time")
    elif len(short) == 1 and not one_machine and not any(_says_time(columns, i) for i in times):
        role = columns.roles[short[0]]
        raise columns.question(
            f"Is {columns.names(short)} the spread of the times, or a machine?",
            short,
            {
                role: f"the {ROLES[role].lower()} of the times",
                "time": "a machine",
                "skip": "leave out",
            },
        )


def _doubt_spelling(columns: Columns) -> None:
    """A misspelt "weight" must not pass for a machine."""
    missing = {"weight", "release"} - {*columns.roles}
    for place in columns.open("time")[:100] if missing else ():
        heading = columns.headings[place]
        if not is_marked(heading) and (meant := misspelt_role(heading)) in missing:
            question = f'Is the heading {quoted(heading)} meant to be "{meant}"?'
            raise columns.question(question, [place], {meant: "yes", "time": "no, it is a machine"})


def _doubt_words(columns: Columns) -> None:
    """A column of words holds no times. Under a machine's name, its cells are at fault."""
    times = columns.having("time")
    wordy = [place for place in columns.open("time") if _holds_words(columns, place)]
    could_be_long = len(wordy) == 1 and len(times) == 2
    if not (could_be_long and any(_says_time(columns, place) for place in times)):
        wordy = [place for place in wordy if not _is_surely_machine(columns, place)]
    if not wordy or len(wordy) == len(times):
        return
    names = tuple(columns.headings[place] for place in wordy)
    flags = " --skip-column ".join(quoted(name, 200) for name in names)
    answers = [Answer("leave this out", names, flags)]
    if len(wordy) == 1:
        answers.append(columns.answer("the jobs' groups", {wordy[0]: "group"}))
    if could_be_long:
        answers.append(columns.answer("machines' names", {wordy[0]: "machine"}))
    example = next(filter(None, columns.cells[wordy[0]]))
    question = (
        f"There are no times under {columns.names(wordy)}, but text such as {quoted(example)}."
    )
    raise Ambiguity(question, "skip_column", answers)


def _doubt_machines(columns: Columns) -> None:
    """An unknown column is a machine, unless the rest of the header speaks against that."""
    times = columns.having("time")
    unknown = [
        i
        for i in columns.open("time")
        if not _says_time(columns, i) and not is_marked(columns.headings[i])
    ]
    stems = Counter(_machine_of(columns, place) for place in unknown)
    doubtful = [
        place
        for place in unknown
        if is_demand(columns.headings[place]) or _is_stray_statistic(columns, place, stems)
    ]
    if len(doubtful) == len(times) and not any(_machine_of(columns, i) for i in doubtful):
        return
    doubtful = sorted({*doubtful, *_odd_ones(columns, times, unknown)})
    if not doubtful:
        return
    question = f"{'Is' if len(doubtful) == 1 else 'Are'} {columns.names(doubtful)} "
    question += "a machine?" if len(doubtful) == 1 else "machines?"
    labels = dict(_MACHINE_OR_NOT)
    if len(doubtful) == 1 and not is_demand(columns.headings[doubtful[0]]):
        labels |= {
            role: f"the {role}s" for role in ("weight", "release") if role not in columns.roles
        }
    raise columns.question(question, doubtful, labels)


def _odd_ones(columns: Columns, times: list[int], unknown: list[int]) -> list[int]:
    """The unknown columns beside one called "time", or the few beside a series such as M1, M2."""
    said = [columns.headings[place] for place in times if _says_time(columns, place)]
    sure = sum(is_machine_like(columns.headings[place]) for place in unknown)
    if len(said) == 1 and said != ["P"] and sure < 2:  # Machines may be called P, Q and R.
        return [place for place in unknown if not _NUMBERED(columns.headings[place])]
    if len(said) > 1 and not any(map(_BRACKETED, said)):  # Unlike "Time (old)" and "Time (new)".
        return [place for place in columns.open("time") if columns.headings[place] != said[0]]
    if columns.is_ours:
        return []
    odd = [
        place
        for place in unknown
        if not _EQUIPMENT(columns.headings[place]) and not is_machine_like(columns.headings[place])
    ]
    numbered = [_NUMBERED(_machine_of(columns, i) or columns.headings[i]) for i in times]
    series = Counter(
        match[1] for match in numbered if match and match[1].lower() in ("m", "machine")
    )
    return odd if max(series.values(), default=0) >= max(2, len(odd)) else []


def _is_stray_statistic(columns: Columns, place: int, stems: Counter[str]) -> bool:
    """Whether a column such as "M3_sd" or "M1_max" has no mean to go with."""
    statistic = statistic_in(columns.headings[place])
    if statistic is None or statistic.kind == "mean" or not statistic.machine:
        return False
    return is_machine_like(statistic.machine) or stems[statistic.machine] > 1


def _machine_of(columns: Columns, place: int) -> str:
    statistic = statistic_in(columns.headings[place])
    return statistic.machine if statistic else ""


def _says_time(columns: Columns, place: int) -> bool:
    """Whether a heading says "time" or "mean" or the like, in place of a machine's name."""
    heading = columns.headings[place]
    return (
        role_of(heading) == "time"
        or _is_mean(columns, place)
        or heading.lower() in ("value", "values")
    )


def _is_mean(columns: Columns, place: int) -> bool:
    return statistic_in(columns.headings[place]) == ("mean", "")


def _is_surely_machine(columns: Columns, place: int) -> bool:
    return is_marked(columns.headings[place]) or is_machine_like(columns.headings[place])


def _is_numeric(columns: Columns, place: int) -> bool:
    return any(columns.cells[place]) and not any(map(is_word, columns.cells[place]))


def _holds_words(columns: Columns, place: int) -> bool:
    """Whether all cells are words. A formula, a misspelt distribution or "5 units" is none."""
    cells = [cell for cell in columns.cells[place] if cell]
    return len(cells) > 1 and all(is_word(cell) and not _ATTEMPT(cell) for cell in cells)


def _cells_repeat(columns: Columns) -> bool:
    """Whether some job has several rows for one machine."""
    keys = list(zip(*(columns.cells[i] for i in columns.having("job", "machine")), strict=True))
    return len({*keys}) < len(keys)

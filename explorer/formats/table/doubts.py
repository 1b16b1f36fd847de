"""The questions and faults that a header leaves. Each function raises one, or returns."""

import re
from collections import Counter
from collections.abc import Sequence

from explorer.formats.options import ROLES, Ambiguity, Answer, RoleFault
from explorer.formats.table.columns import ONE_COLUMN_ROLES, Columns
from explorer.formats.table.durations import stated_unit
from explorer.formats.table.headings import (
    is_demand,
    is_machine_like,
    is_marked,
    is_measure,
    is_rate,
    misspelt_role,
    series_of,
    sounds_like_equipment,
    statistic_in,
)
from explorer.formats.table.spreads import SPREADS
from explorer.model.errors import InputError, quoted

_SHORT_SPREADS = ("sd", "std", "var", "cv", "sigma", "σ")
"""These could also be the names of machines."""
_VAGUE_SPREADS = ("spread", "error", "err", "dev", "deviation")
_LETTERS = ("P", "mu", "μ")
"""These stand for times, but machines too may be named by letters."""
_OPERATION = re.compile(r"(op|operation|stage)([ _]?(id|no|nr))?", re.IGNORECASE).fullmatch
_BRACKETED = re.compile(r".*[)\]]").fullmatch
_MACHINE_OR_NOT = {"skip": "leave out", "time": "times on a machine"}


def check_rows_are_alike(columns: Columns) -> None:
    """Refuse a column which says that the rows differ in their unit, statistic or operation."""
    for place in columns.open("time", "skip")[:100]:
        values = {*columns.cells[place]} - {""}
        if len(values) < 2:
            continue
        if columns.jobs_repeat and _OPERATION(columns.headings[place]):
            fault = "operations, as in a job shop. Here each job is one operation"
        elif not columns.holds_words(place):
            continue
        elif len({stated_unit(value, bare=True) for value in values} - {None}) == len(values):
            fault = "units. Write each unit with its number, as in 12 min"
        elif all((found := statistic_in(value)) and not found.machine for value in values):
            fault = "statistics. Give each a column of its own, as in job,machine,mean,sd"
        else:
            continue
        ignore = columns.answer("", {place: "skip"}).flags
        raise RoleFault(
            f"The column {columns.names([place])} says that the rows have different {fault}. "
            f"To read them all alike, leave the column out: {ignore}."
        )


def doubt_unused(columns: Columns, unused: list[int]) -> None:
    """A column of numbers beside the times of a long table may be their spread or count."""
    of_means = any(columns.is_mean(place) for place in columns.having("time"))
    for place in unused:
        heading = columns.headings[place].lower()
        roles: Sequence[str] = ()
        if columns.cells_repeat():
            roles = ("count",) if heading == "n" else ()
        elif heading in _VAGUE_SPREADS or (of_means and heading != "n"):
            roles = ("sd", "variance", "cv2")
        if roles:
            labels = {role: ROLES[role] for role in (*roles, "skip")}
            raise columns.question(f"What does {columns.names([place])} hold?", [place], labels)


def doubt_spreads(columns: Columns) -> None:
    """After "LA" and "SF", a column "SD" is no standard deviation."""
    times = columns.having("time")
    short = [i for i in columns.open(*SPREADS) if columns.headings[i].lower() in _SHORT_SPREADS]
    one_machine = len(times) == 1 and columns.is_surely_machine(times[0])
    named = len(times) > 1 and not any(columns.is_surely_machine(place) for place in times)
    if len(short) == 1 and named and columns.headings[short[0]].lower() not in ("sd", "cv"):
        columns.assign(short, "time")
    elif len(short) == 1 and not one_machine and not any(columns.says_time(i) for i in times):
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


def doubt_spelling(columns: Columns) -> None:
    """A misspelt "weight" must not pass for a machine."""
    missing = {"weight", "release"} - {*columns.roles}
    for place in columns.open("time")[:100] if missing else ():
        heading = columns.headings[place]
        if not is_marked(heading) and (meant := misspelt_role(heading)) in missing:
            question = f'Is the heading {quoted(heading)} meant to be "{meant}"?'
            raise columns.question(question, [place], {meant: "yes", "time": "no, it is a machine"})


def doubt_words(columns: Columns) -> None:
    """A column of words holds no times. Under a machine's name, its cells are at fault."""
    times = columns.having("time")
    wordy = [place for place in columns.open("time") if columns.holds_words(place)]
    could_be_long = len(wordy) == 1 and len(times) == 2
    if not (could_be_long and any(columns.says_time(place) for place in times)):
        wordy = [place for place in wordy if not columns.is_surely_machine(place)]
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


def doubt_zeros(columns: Columns) -> None:
    """No time is 0, so an unknown column with a 0 before the machines may hold the releases."""
    leading = columns.having("time")[:-1][:2]
    unknown = [
        place
        for place in leading
        if place not in columns.given
        and not columns.says_time(place)
        and not columns.is_surely_machine(place)
        and not sounds_like_equipment(columns.headings[place])
    ]
    zeros = [place for place in unknown if 0 in columns.numbers(place)]
    if len(zeros) != 1 or "release" in columns.roles:
        return
    answers = [columns.answer("the releases", {zeros[0]: "release"})]
    for place in {*unknown} - {*zeros} if "weight" not in columns.roles else ():
        label = f"the releases, and {columns.names([place])} the weights"
        answers.append(columns.answer(label, {place: "weight", zeros[0]: "release"}))
    question = (
        f"{columns.names(zeros)} has a 0, which is no time: a machine needs - where a job "
        "cannot run. If it is no machine, what does it hold?"
    )
    raise Ambiguity(question, "column", answers)


def doubt_rates(columns: Columns) -> None:
    """Under "rate" or "speed", a larger number would mean a shorter time."""
    rates = [
        place
        for place in columns.open("time")[:100]
        if is_rate(columns.headings[place])
        and not columns.says_time(place)
        and not columns.holds_distributions(place)
    ]
    if rates:
        question = (
            f"{columns.names(rates)} may hold rates or speeds, but only times are read: write "
            "exp(1/4) for the rate 4. What is to be done with it?"
        )
        raise columns.question(question, rates, {"skip": "leave out", "time": "they are times"})


def doubt_saved(columns: Columns, saved: list[int]) -> None:
    """A machine of a table that we may have saved becomes something else only by an answer.

    Means that are called so, and a spread for each of several machines, are no coincidence.
    """
    changed = [i for i in saved if columns.roles[i] != "time" and i not in columns.given]
    spreads = columns.having(*SPREADS)
    has_means = any(found and found.kind == "mean" for found in columns.statistics)
    paired = len(spreads) == len(columns.having("time")) > 1
    if not changed or paired or (spreads and has_means):
        return
    roles = {place: columns.roles[place] for place in changed}
    meaning = ", ".join(dict.fromkeys(ROLES[role].lower() for role in roles.values()))
    answers = [
        columns.answer(f"no: {meaning}", roles),
        columns.answer("yes", dict.fromkeys(changed, "time")),
    ]
    raise Ambiguity(_are_machines(columns, changed), "column", answers)


def _are_machines(columns: Columns, places: list[int]) -> str:
    names = columns.names(places)
    return f"Is {names} a machine?" if len(places) == 1 else f"Are {names} machines?"


def doubt_machines(columns: Columns) -> None:
    """An unknown column is a machine, unless the rest of the header speaks against that."""
    times = columns.having("time")
    unknown = [
        i
        for i in columns.open("time")
        if not columns.says_time(i) and not is_marked(columns.headings[i])
    ]
    stems = Counter(columns.machine_of(place) for place in unknown)
    doubtful = [
        place
        for place in unknown
        if is_measure(columns.headings[place]) or _is_stray_statistic(columns, place, stems)
    ]
    if len(doubtful) == len(times) and not any(columns.machine_of(i) for i in doubtful):
        return
    doubtful = sorted({*doubtful, *_odd_ones(columns, times, unknown)})
    if not doubtful:
        return
    labels = dict(_MACHINE_OR_NOT)
    if len(doubtful) == 1 and not is_demand(columns.headings[doubtful[0]]):
        labels |= {
            role: f"the {role}s" for role in ("weight", "release") if role not in columns.roles
        }
        if any(columns.is_mean(place) for place in times):
            labels |= {role: ROLES[role] for role in ("sd", "variance", "cv2")}
    if all(columns.headings[place].lower().endswith(_VAGUE_SPREADS) for place in doubtful):
        labels["sd"] = ROLES["sd"]
    raise columns.question(_are_machines(columns, doubtful), doubtful, labels)


def _odd_ones(columns: Columns, times: list[int], unknown: list[int]) -> list[int]:
    """The unknown columns beside one called "time", or the few beside a series such as M1, M2."""
    said = [columns.headings[place] for place in times if columns.says_time(place)]
    sure = sum(is_machine_like(columns.headings[place]) for place in unknown)
    if len(said) == 1 and said[0] not in _LETTERS and sure < 2:
        return [place for place in unknown if not series_of(columns.headings[place])]
    if len(said) > 1 and not any(map(_BRACKETED, said)):  # Unlike "Time (old)" and "Time (new)".
        return [place for place in columns.open("time") if columns.headings[place] != said[0]]
    if columns.is_ours:
        return []
    odd = [place for place in unknown if not _looks_like_machine(columns, place)]
    stems = [series_of(columns.machine_of(i) or columns.headings[i]) for i in times]
    series = Counter(stem for stem in stems if stem and stem.lower() in ("m", "machine"))
    return odd if max(series.values(), default=0) >= max(2, len(odd)) else []


def _looks_like_machine(columns: Columns, place: int) -> bool:
    """By its words or, where "job" and "weight" are in lower case, as a proper name."""
    heading = columns.headings[place]
    fields = [columns.headings[i] for i in columns.having("job", "weight", "release")]
    is_name = heading.istitle() and len(heading) > 2 and "".join(fields).islower()
    return is_name or sounds_like_equipment(heading) or is_machine_like(heading)


def _is_stray_statistic(columns: Columns, place: int, stems: Counter[str]) -> bool:
    """Whether a column such as "M3_sd" or "M1_max" has no mean to go with."""
    statistic = columns.statistics[place]
    if statistic is None or statistic.kind == "mean" or not statistic.machine:
        return False
    return is_machine_like(statistic.machine) or stems[statistic.machine] > 1


def doubt_repeats(columns: Columns) -> None:
    """Refuse two columns of weights, say, or ask which is meant."""
    counts = Counter(columns.roles)
    for role in (role for role in ONE_COLUMN_ROLES if counts[role] > 1):
        places = columns.having(role)
        if not columns.open(role):
            raise InputError(f"Only one column can be the {role}, not {columns.names(places)}.")
        answers = [
            columns.answer(f"{columns.names([place])} is the {role}", {place: role})
            for place in places
        ]
        last = places[-1]
        answers.append(columns.answer(f"{columns.names([last])} is a machine", {last: "time"}))
        raise Ambiguity(f"The columns {columns.names(places)} mean the same.", "column", answers)

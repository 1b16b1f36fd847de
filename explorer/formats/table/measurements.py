"""A long table, in which a job has several rows: one for each machine, measurement or value."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from explorer.formats.grid import cell_fault, rows_a_step, text_of
from explorer.formats.jobs import JobsBuilder, folded, job_number
from explorer.formats.options import inside, located
from explorer.formats.table.columns import CHANCES
from explorer.formats.table.headings import statistic_in
from explorer.formats.table.records import Record, Records
from explorer.model.errors import InputError, quoted
from explorer.model.instance import check_size
from explorer.model.notation import INELIGIBLE, parse_cell
from explorer.model.numbers import counted, exact_text, parse_number
from explorer.progress import Progress


@dataclass
class _Outcomes:
    """What the rows say of one job on one machine."""

    times: list[str] = field(default_factory=list)
    chances: list[float] = field(default_factory=list)
    """A probability or a count for each time, or none at all."""


@dataclass
class _JobRows:
    """What the rows say of one job."""

    outcomes: defaultdict[str, _Outcomes] = field(default_factory=lambda: defaultdict(_Outcomes))
    fields: dict[str, object] = field(default_factory=dict)
    timeless: int = 0
    """The rows that say - or inf."""


def read_measurements(records: Records, progress: Progress) -> tuple[JobsBuilder, list[str]]:
    """The jobs and the notes. `progress` is for the work that follows the reading of the rows."""
    if "job" not in records.layout.fields:
        raise InputError("A table with several rows for a job needs a column with the jobs' names.")
    jobs: defaultdict[str, _JobRows] = defaultdict(_JobRows)
    machines: dict[str, None] = {}
    for record in records.read():
        records.count_empty(record.times, {})
        try:
            machines.update(dict.fromkeys(_add(jobs[record.job], record, records)))
        except InputError as error:
            raise located(error, records.place(record)) from None
        check_size(len(jobs), len(machines))
    outcomes = [cell for job in jobs.values() for cell in job.outcomes.values()]
    counts = _are_counts(records, outcomes)
    builder = JobsBuilder(list(machines), records.labels)
    for done, (name, job) in enumerate(jobs.items()):
        if done % rows_a_step(20 * len(machines)) == 0:
            progress(done / len(jobs))
        with inside(f"job {quoted(name)}"):
            builder.add(name, [_cell(job.outcomes.get(m), m, counts) for m in machines], job.fields)
    notes = _summary(records, outcomes, counts)
    if missing := len(jobs) * len(machines) - len(outcomes):
        notes.append(f"{counted(missing, 'cell')} with no measurement read as: cannot run here.")
    if timeless := sum(job.timeless for job in jobs.values()):
        notes.append(f"{counted(timeless, 'row')} with - or inf read as: not measured.")
    notes += _lookalikes(jobs, "job") + _lookalikes(machines, "machine")
    return builder, notes + records.notes("not measured")


def _summary(records: Records, outcomes: list[_Outcomes], counts: bool) -> list[str]:
    size = sum(len(cell.times) for cell in outcomes)
    if not records.layout.having(*CHANCES):
        if records.layout.companions:
            return [f"Read {counted(size, 'mean')}, each with its spread."]
        return [f"Read {counted(size, 'measurement')}. Those of one cell are equally likely."]
    if counts:
        return [f"Read {counted(size, 'value')}, each as likely as its count says."]
    scaled = any(abs(math.fsum(cell.chances) - 1) > 1e-9 for cell in outcomes if cell.chances)
    how = ", scaled to add up to 1" if scaled else ""
    return [f"Read {counted(size, 'value')} with their probabilities{how}."]


def _are_counts(records: Records, outcomes: list[_Outcomes]) -> bool:
    """Whole numbers are counts too, unless their heading says that they are probabilities."""
    layout = records.layout
    if layout.having("count"):
        return True
    headings = [statistic_in(layout.labels[column]) for column in layout.having("probability")]
    if any(heading and heading.kind == "probability" for heading in headings):
        return False
    return all(chance.is_integer() for cell in outcomes for chance in cell.chances)


def _lookalikes(names: Iterable[str], kind: str) -> list[str]:
    """A slip in one row would make a job or a machine of its own."""
    seen: dict[str, str] = {}
    for name in names:
        key = folded(name)
        if seen.setdefault(key, name) != name:
            return [f"{quoted(seen[key])} and {quoted(name)} were read as different {kind}s."]
    return []


def _add(job: _JobRows, record: Record, records: Records) -> list[str]:
    """Enter one row, and return the machines that it is about."""
    layout = records.layout
    machines = layout.machines
    if "machine" in record.fields:
        machines = [str(record.fields.pop("machine"))]
        if not machines[0]:
            raise InputError(f"The column {quoted(records.labels['machine'])} is empty.")
    _add_fields(job, record, records)
    for machine, column, time in zip(machines, layout.times, record.times, strict=True):
        try:
            text = records.locale(time) if isinstance(time, str) else text_of(time)
            measured = _is_measured(text)
        except InputError as error:
            raise cell_fault(error, layout.labels[column], time) from None
        if not measured:
            job.timeless += bool(text)
            continue
        outcomes = job.outcomes[machine]
        outcomes.times.append(text)
        companion = layout.companions.get(column)
        if companion is not None and layout.source.roles[companion] in CHANCES:
            outcomes.chances.append(_chance(record.cells[companion], companion, records))
        elif companion is not None and len(outcomes.times) > 1:
            raise InputError(f"An earlier row has a mean on {quoted(machine)}. A job has only one.")
    return machines


def _add_fields(job: _JobRows, record: Record, records: Records) -> None:
    for role, found in record.fields.items():
        try:
            if found != "":
                is_text = role in ("placed", "group")
                value = found if is_text else job_number(role, found, records.locale)
                if job.fields.setdefault(role, value) != value:
                    earlier = text_of(job.fields[role])
                    raise InputError(f"An earlier row has {earlier}. A job has only one {role}.")
        except InputError as error:
            raise cell_fault(error, records.labels[role], found) from None


def _chance(cell: object, column: int, records: Records) -> float:
    try:
        chance = records.share(cell)
        if chance < 0:
            raise InputError("A probability or a count cannot be negative.")
    except InputError as error:
        raise cell_fault(error, records.layout.labels[column], cell) from None
    return chance


def _is_measured(text: str) -> bool:
    """One run may take no time, which the notation allows only among others."""
    try:
        if parse_number(text) >= 0:
            return True
    except InputError:
        pass
    return parse_cell(text) is not None


def _cell(outcomes: _Outcomes | None, machine: str, counts: bool) -> str:
    """The notation for a job's time on one machine."""
    if outcomes is None:
        return INELIGIBLE
    total = math.fsum(outcomes.chances)
    if outcomes.chances and not (total > 0 if counts else _is_whole(outcomes.chances)):
        what = "counts" if counts else "probabilities"
        raise InputError(
            f"The {what} on {quoted(machine)} add up to {total:.10g}, "
            f"and must add up to {'more' if counts else '1'}."
        )
    if len(outcomes.times) == 1:
        return outcomes.times[0]
    if not outcomes.chances:
        return f"samples({', '.join(outcomes.times)})"
    shares = (exact_text(chance / total) for chance in outcomes.chances)
    return "{" + ", ".join(map("{}: {}".format, outcomes.times, shares)) + "}"


def _is_whole(chances: list[float]) -> bool:
    """Whether these add up to 1 or to 100 percent, but for rounding as in 0.33, 0.33, 0.33."""
    for whole in (1, 100):
        shares = [chance / whole for chance in chances]
        digits = next(
            (d for d in range(2, 9) if all(abs(round(s, d) - s) < 1e-12 for s in shares)), 9
        )
        if abs(math.fsum(shares) - 1) < min(len(shares) * 0.5 * 10**-digits, 0.025) - 1e-12:
            return True
    return False

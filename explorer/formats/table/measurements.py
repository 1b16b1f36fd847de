"""A table with a row a measurement: job, machine, time. Repeats become samples(…)."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

from explorer.formats.grid import cell_fault, rows_a_step, text_of
from explorer.formats.jobs import JobsBuilder, folded, job_number
from explorer.formats.options import inside, located
from explorer.formats.table.records import Record, Records
from explorer.model.errors import InputError, quoted
from explorer.model.instance import check_size
from explorer.model.notation import INELIGIBLE, parse_cell
from explorer.model.numbers import counted, parse_number
from explorer.progress import Progress, part


@dataclass
class _Job:
    times: defaultdict[str, list[str]] = field(default_factory=lambda: defaultdict(list))
    fields: dict[str, object] = field(default_factory=dict)
    timeless: int = 0
    """The rows that say - or inf."""


def read_measurements(records: Records, progress: Progress) -> tuple[JobsBuilder, list[str]]:
    """The jobs and the notes."""
    if "job" not in records.layout.fields:
        raise InputError('A table of measurements needs the columns "job", "machine" and "time".')
    jobs: defaultdict[str, _Job] = defaultdict(_Job)
    machines: dict[str, None] = {}
    for record in records.read(part(progress, 0, 0.6)):
        records.count_empty(record)
        try:
            machines[_add(jobs[record.job], record, records)] = None
        except InputError as error:
            raise located(error, records.place(record)) from None
        check_size(len(jobs), len(machines))
    builder = JobsBuilder(list(machines), records.labels)
    for done, (name, job) in enumerate(jobs.items()):
        if done % rows_a_step(20 * len(machines)) == 0:
            progress(0.6 + 0.4 * done / len(jobs))
        with inside(f"job {quoted(name)}"):
            builder.add(name, [_cell(job.times.get(m, [])) for m in machines], job.fields)
    sizes = [len(times) for job in jobs.values() for times in job.times.values()]
    notes = [f"Read {counted(sum(sizes), 'measurement')}. Those of one cell are equally likely."]
    if missing := len(jobs) * len(machines) - len(sizes):
        notes.append(f"{counted(missing, 'cell')} with no measurement read as: cannot run here.")
    if timeless := sum(job.timeless for job in jobs.values()):
        notes.append(f"{counted(timeless, 'row')} with - or inf read as: not measured.")
    return builder, notes + _lookalikes(jobs, "job") + _lookalikes(
        machines, "machine"
    ) + records.notes("not measured")


def _lookalikes(names: Iterable[str], kind: str) -> list[str]:
    """A slip in one row would make a job or a machine of its own."""
    seen: dict[str, str] = {}
    for name in names:
        key = folded(name)
        if seen.setdefault(key, name) != name:
            return [f"{quoted(seen[key])} and {quoted(name)} were read as different {kind}s."]
    return []


def _add(job: _Job, record: Record, records: Records) -> str:
    """Enter one row, and return its machine."""
    machine, (time,) = str(record.fields.pop("machine")), record.times
    if not machine:
        raise InputError(f"The column {quoted(records.labels['machine'])} is empty.")
    for role, found in record.fields.items():
        try:
            if found != "":
                value = found if role == "placed" else job_number(role, found, records.locale)
                if job.fields.setdefault(role, value) != value:
                    earlier = text_of(job.fields[role])
                    raise InputError(f"An earlier row has {earlier}. A job has only one {role}.")
        except InputError as error:
            raise cell_fault(error, records.labels[role], found) from None
    try:
        text = records.locale(time) if isinstance(time, str) else text_of(time)
        if _is_measured(text):
            job.times[machine].append(text)
        elif text:
            job.timeless += 1
    except InputError as error:
        raise cell_fault(error, records.layout.machines[0], time) from None
    return machine


def _is_measured(text: str) -> bool:
    """One run may take no time, which the notation allows only among others."""
    try:
        if parse_number(text) >= 0:
            return True
    except InputError:
        pass
    return parse_cell(text) is not None


def _cell(times: list[str]) -> str:
    if len(times) > 1:
        return f"samples({', '.join(times)})"
    return times[0] if times else INELIGIBLE

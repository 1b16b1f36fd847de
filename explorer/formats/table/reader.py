"""From a sheet to an instance, be it from CSV, a workbook or the clipboard."""

from collections.abc import Iterator, Sequence
from itertools import islice

from explorer.formats.jobs import JobsBuilder, listed, on_equal_machines
from explorer.formats.options import Reading, ReadOptions, RoleFault, located, showing
from explorer.formats.table.durations import epoch_notes
from explorer.formats.table.headings import (
    is_machine_like,
    is_rate,
    names_margin,
    role_of,
    statistic_in,
)
from explorer.formats.table.layout import ColumnLayout, find_layout, layout_notes
from explorer.formats.table.measurements import read_measurements
from explorer.formats.table.orientation import JobTable
from explorer.formats.table.records import Record, Records
from explorer.formats.table.spreads import SPREADS
from explorer.formats.table.summaries import (
    any_needs_a_look,
    is_margin,
    summary_function,
    sums_up,
    unmarked,
)
from explorer.model.arrays import Floats
from explorer.model.distribution import Distribution
from explorer.model.errors import InputError, quoted
from explorer.model.instance import check_size
from explorer.model.numbers import counted
from explorer.progress import Progress, part

_EXAMPLE = "job,weight,release,CPU,GPU"
_TABLE_OPTIONS = ("rows", "columns", "column", "skip_column")


def read_table(table: JobTable, options: ReadOptions, progress: Progress) -> Reading:
    """Raises a `ReadError` that shows the table."""
    layout = find_layout(table, options)
    try:
        return _read(table, layout, options, progress)
    except InputError as error:
        raise showing(error, layout.source) from None


def _read(
    table: JobTable, layout: ColumnLayout, options: ReadOptions, progress: Progress
) -> Reading:
    _check_is_instance(table, layout)
    records = Records(table, layout, options, part(progress, 0, 0.6 if layout.is_long else 1))
    unread = [*table.unread]
    if layout.is_long:
        builder, notes = read_measurements(records, part(progress, 0.6, 1))
        unread.append("the list of measurements")
    else:
        builder, notes = _read_jobs(records)
    if layout.skipped:
        unread.insert(0, f"the column{'s' * (len(layout.skipped) > 1)} {listed(layout.skipped)}")
        notes.append(f"Left out {unread[0]}: not a machine.")
    if records.rewrites_cells:
        unread.append("the times as the file writes them")
    instance = builder.instance()
    notes += epoch_notes(instance.release)
    obeyed = [*_TABLE_OPTIONS, *records.locale.obeyed]
    if speeds := _speeds(table, layout, options, len(instance.jobs)):
        instance = on_equal_machines(instance, speeds)
        how = "over the machine's speed" if options.speeds else "on each"
        notes.append(f"{counted(len(speeds), 'machine')}, with a job's one time {how}.")
        obeyed += ["machines", "speeds"]
    known = table.roles is not None and (table.header or {*layout.source.roles} == {"time"})
    columns = [] if known else layout_notes(layout, bool(speeds))
    reading = Reading(instance, source=layout.source)
    return reading.noting((*table.notes, *columns, *notes), unread, obeyed)


def _speeds(
    table: JobTable, layout: ColumnLayout, options: ReadOptions, jobs: int
) -> Sequence[float]:
    """The machines for a table whose one column of times names none, if any are asked for."""
    if len(layout.times) > 1 or {"machine", "placed"} & layout.fields.keys():
        return ()
    heading = layout.source.headings[layout.times[0]]
    generic = not heading or role_of(heading) or statistic_in(heading) or options.column
    if not generic or is_machine_like(heading):
        return ()
    count = options.machines or table.equal_machines or 0
    check_size(max(jobs, 1), count)
    return options.speeds or (1.0,) * count


def _check_is_instance(table: JobTable, layout: ColumnLayout) -> None:
    if not layout.times:
        raise RoleFault(
            f"No column holds times: the headings are {listed(layout.labels)}. Add a column for "
            f"each machine, as in {_EXAMPLE}, or give a column the role time with --column."
        )
    if "machine" in layout.fields and len(layout.times) > 1:
        times = listed([layout.labels[column] for column in layout.times])
        raise InputError(f"Each row names a machine, so only one of {times} can be its time.")
    if not table.body.sample and (table.unread or not {"job", "weight"} <= layout.fields.keys()):
        raise InputError(
            f"There are no jobs, only the row {listed(layout.labels)}. "
            f"A table has a header such as {_EXAMPLE}, and then a row for each job."
        )


def _read_jobs(records: Records) -> tuple[JobsBuilder, list[str]]:
    builder = JobsBuilder(records.layout.machines, records.labels, records.locale)
    notes: list[str] = []
    summaries: list[str] = []
    for done, block in records.blocks():
        columns = records.as_columns(done, block)
        if columns and not any_needs_a_look(columns[0]) and builder.add_plain(*columns):
            records.count_empty(columns[1], {})
            continue
        for record in records.one_by_one(done, block):
            try:
                if _is_summary(record, records, builder, notes, summaries):
                    summaries.append(record.job)
                else:
                    builder.add(unmarked(record.job), record.times, record.fields)
                    records.count_empty(record.times, record.fields)
            except InputError as error:
                raise located(error, records.place(record)) from None
    ends = {*islice(builder.names, 1), *islice(reversed(builder.names), 1)}
    for name in filter(is_rate, ends):
        notes.append(f"The row {quoted(name)} is read as a job. Machines' speeds are not applied.")
    return builder, notes + records.notes("cannot run here")


def _is_summary(
    record: Record, records: Records, builder: JobsBuilder, notes: list[str], above: list[str]
) -> bool:
    """Whether a row only sums up those above. If its name says so, add the outcome to `notes`.

    `above` are the names of such rows so far. A total may count a pivot table's margin in, and a
    spread may follow a mean.
    """
    function = summary_function(record.job)
    skipped = map(str.lower, records.layout.skipped)
    margin = record.job.lower() in skipped and (function or names_margin(record.job))
    statistic = statistic_in(record.job) if above else None
    spread = bool(statistic and statistic.kind in SPREADS and not statistic.machine)
    if not (function or margin or spread):
        return False
    columns = list(_with_those_above(record, builder, bool(records.layout.companions)))
    summary = spread or any(map(names_margin, above))
    summary |= bool(function and len(builder.names) > 1 and sums_up(function, columns))
    summary |= bool(margin and builder.names and all(is_margin(*column) for column in columns))
    if summary:
        notes.append(f"Skipped {records.place(record)}: it sums up the jobs above.")
    else:
        notes.append(f"Kept {records.place(record)}: it does not sum up the jobs above.")
    return summary


def _with_those_above(
    record: Record, builder: JobsBuilder, by_mean: bool
) -> Iterator[tuple[object, Floats]]:
    """Each of a row's numbers with those of its column. `by_mean` counts means as numbers."""
    for field in record.fields.keys() & {"weight", "release"}:
        yield record.fields[field], builder.numbers(field)
    times = (time.mean if isinstance(time, Distribution) else time for time in record.times)
    yield from zip(times, builder.grid.numbers(by_mean), strict=True)

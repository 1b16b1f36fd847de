"""From a sheet to an instance, be it from CSV, a workbook or the clipboard."""

from collections.abc import Iterator

from explorer.formats.jobs import JobsBuilder, listed
from explorer.formats.options import Reading, ReadOptions, located
from explorer.formats.table.layout import Layout, find_layout
from explorer.formats.table.measurements import read_measurements
from explorer.formats.table.orientation import find_table
from explorer.formats.table.records import Record, Records
from explorer.formats.table.sheet import Sheet
from explorer.formats.table.summaries import statistic_of, sums_up, unmarked
from explorer.model.arrays import Floats
from explorer.model.errors import InputError
from explorer.progress import Progress, part

_EXAMPLE = "job,weight,release,CPU,GPU"


def read_table(sheet: Sheet, options: ReadOptions, progress: Progress) -> Reading:
    table = find_table(sheet, options, part(progress, 0, 0.05))
    layout = find_layout(table, options)
    _check_is_instance(layout, bool(table.body.sample))
    records = Records(table.body, layout, options, part(progress, 0.05, 0.3))
    read = read_measurements if "machine" in layout.fields else _read_jobs
    builder, notes = read(records, part(progress, 0.3, 1))
    instance, unread = builder.instance(), [*table.unread]
    if layout.skipped:
        unread.append(f"the column{'s' * (len(layout.skipped) > 1)} {listed(layout.skipped)}")
        notes.append(f"Left out {unread[-1]}: not a machine.")
    if "machine" in layout.fields:
        unread.append("the list of measurements")
    return Reading(instance, (*table.notes, *layout.notes, *notes), unread=tuple(unread))


def _check_is_instance(layout: Layout, has_rows: bool) -> None:
    if not layout.times:
        raise InputError(
            f"No column holds times: the headings are {listed(layout.headings)}. "
            f"Add a column for each machine, as in {_EXAMPLE}."
        )
    if not has_rows and not {"job", "weight"} <= layout.fields.keys():
        raise InputError(
            f"There are no jobs, only the row {listed(layout.headings)}. "
            f"A table has a header such as {_EXAMPLE}, and then a row for each job."
        )


def _read_jobs(records: Records, progress: Progress) -> tuple[JobsBuilder, list[str]]:
    builder = JobsBuilder(records.layout.machines, records.labels, records.locale)
    notes = []
    for record in records.read(progress):
        try:
            if statistic := statistic_of(record.job):
                place = records.place(record)
                if len(builder.names) > 1 and sums_up(
                    statistic, _with_those_above(record, builder)
                ):
                    notes.append(f"Skipped {place}: it sums up the jobs above.")
                    continue
                notes.append(f"Kept {place}: it does not sum up the jobs above.")
            builder.add(unmarked(record.job), record.times, record.fields)
            records.count_empty(record)
        except InputError as error:
            raise located(error, records.place(record)) from None
    return builder, notes + records.notes("cannot run here")


def _with_those_above(record: Record, builder: JobsBuilder) -> Iterator[tuple[object, Floats]]:
    for field in record.fields.keys() & {"weight", "release"}:
        yield record.fields[field], builder.numbers(field)
    yield from zip(record.times, builder.grid.fixed_times(), strict=True)

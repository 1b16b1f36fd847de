"""From an instance to a file, in the format that the file's ending names."""

import codecs
import itertools
import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any, BinaryIO

from explorer.formats.atomic import replacing
from explorer.formats.csv_text import csv_text
from explorer.formats.grid import Value, plain, rows_a_step, value_rows
from explorer.formats.jobs import what_ifs
from explorer.formats.limits import MAX_FILE, check_bytes
from explorer.formats.native.json_file import json_lines, properties_to_json
from explorer.formats.options import inside
from explorer.formats.table.headings import OWN, machine_headings
from explorer.formats.table.summaries import marked
from explorer.formats.workbook.writer import MAX_COLUMNS, MAX_ROWS, write_workbook
from explorer.model.errors import InputError
from explorer.model.instance import PALETTE_SIZE, Instance
from explorer.model.notation import INELIGIBLE
from explorer.progress import Progress, silent

ENDINGS = (".json", ".csv", ".tsv", ".xlsx")
SETTINGS_SHEET = "Explorer settings"

_SEPARATORS = {".csv": ",", ".tsv": "\t"}
_PROPERTY_WORDS = {"c": "constant c", "figure": "figure settings"}


def write_instance(
    instance: Instance, path: str | Path, progress: Progress = silent
) -> tuple[str, ...]:
    """Write atomically, and return the `losses`."""
    ending = writable_ending(path)
    with replacing(path) as file, inside(f"Cannot write {path}"):
        if ending == ".json":
            file.writelines(
                line.encode(errors="replace") for line in json_lines(instance, progress)
            )
        elif ending == ".xlsx":
            _write_xlsx(instance, file, progress)
        else:
            _write_csv(instance, file, _SEPARATORS[ending], progress)
        check_bytes(file.tell(), MAX_FILE, "It would take")
    return losses(instance, path)


def losses(instance: Instance, path: str | Path) -> tuple[str, ...]:
    """Notes on what a file of this name could not hold."""
    ending = writable_ending(path)
    lost = [
        _PROPERTY_WORDS.get(key, key) for key in properties_to_json(instance) if key != "version"
    ]
    if ending not in _SEPARATORS or not lost:
        return ()
    kind = ending[1:].upper()
    return (f"{kind} holds only the table. Left out: {', '.join(lost)}. JSON and xlsx keep all.",)


def writable_ending(path: str | Path) -> str:
    ending = Path(path).suffix.lower()
    if ending not in ENDINGS:
        raise InputError(f"Cannot write {path}: the name must end in one of {', '.join(ENDINGS)}.")
    return ending


def _table_rows(
    instance: Instance, progress: Progress, colours: bool = False
) -> Iterator[list[Value]]:
    """The header and a row a job. The optional columns come last, and only if they are used."""
    extras = _optional_columns(instance, colours)
    machines = machine_headings(instance.machines)
    yield [OWN["job"], OWN["weight"], OWN["release"], *machines, *(OWN[field] for field in extras)]
    step = rows_a_step(len(instance.machines))
    for job, times in enumerate(value_rows(instance.cells)):
        if job % step == 0:
            progress(job / len(instance.jobs))
        yield [
            marked(instance.jobs[job]),
            plain(float(instance.weight[job])),
            plain(float(instance.release[job])),
            *[INELIGIBLE if time is None else time for time in times],
            *[column[job] for column in extras.values()],
        ]


def _optional_columns(instance: Instance, colours: bool) -> dict[str, list[Any]]:
    """The groups, the what-ifs and, if wanted, the `colours` that jobs have taken along."""
    rows = range(len(instance.jobs))
    changed = [what_ifs(instance, job) for job in rows]
    used = {field for fields in changed for field in fields}
    columns: dict[str, list[Any]] = {
        field: [fields.get(field) for fields in changed] for field in used
    }
    if instance.groups:
        columns["group"] = [group or None for group in instance.group.tolist()]
    if colours and instance.palette_index.tolist() != [job % PALETTE_SIZE for job in rows]:
        columns["palette_index"] = instance.palette_index.tolist()
    return {field: columns[field] for field in OWN if field in columns}


def _write_csv(instance: Instance, file: BinaryIO, separator: str, progress: Progress) -> None:
    if not all(map(str.isascii, instance.machines + instance.jobs + instance.groups)):
        file.write(codecs.BOM_UTF8)  # Without it Excel assumes a Windows code page.
    rows = _table_rows(instance, progress)
    step = rows_a_step(len(instance.machines))
    while text := csv_text(itertools.islice(rows, step), separator):
        file.write(text.encode())


def _write_xlsx(instance: Instance, file: BinaryIO, progress: Progress) -> None:
    jobs = MAX_ROWS - 1
    machines = MAX_COLUMNS - 3 - len(_optional_columns(instance, colours=True))
    if len(instance.jobs) > jobs or len(instance.machines) > machines:
        raise InputError(
            f"A workbook holds at most {jobs:,} jobs and {machines:,} machines. Use JSON or CSV."
        )
    sheets = {"Instance": _table_rows(instance, progress, colours=True)}
    properties = properties_to_json(instance)
    if len(properties) > 1:
        sheets[SETTINGS_SHEET] = (
            [key, json.dumps(value, ensure_ascii=False)] for key, value in properties.items()
        )
    write_workbook(file, sheets)

"""From a file to an instance. The content tells the format; the name only helps."""

import re
from dataclasses import replace
from pathlib import Path

from explorer.formats.benchmarks.etc import is_etc, read_etc
from explorer.formats.limits import load_bytes
from explorer.formats.logs.swf import is_swf, read_swf
from explorer.formats.native.json_file import read_json
from explorer.formats.options import DEFAULTS, Ambiguity, Reading, ReadOptions, located
from explorer.formats.table.orientation import find_table
from explorer.formats.table.reader import read_table
from explorer.formats.text.decoding import TextFile, decode
from explorer.formats.text.delimited import delimited_sheet
from explorer.model.errors import InputError
from explorer.progress import Progress, silent

__all__ = ["FILE_PATTERNS", "ReadOptions", "Reading", "read_instance", "read_text"]

FILE_PATTERNS = "*.json *.csv *.tsv *.txt *.xlsx *.xlsm *.swf *.gz *.etc *.dat *.0"

_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_JSON_START = re.compile(r'\s*(\{\s*(["\'}/]|$)|\[\s*[\[{])')


def read_instance(
    path: str | Path, options: ReadOptions = DEFAULTS, progress: Progress = silent
) -> Reading:
    """Raises `InputError`, which is an `Ambiguity` if other `options` would settle it."""
    try:
        return replace(_read_file(Path(path), options, progress), options=options)
    except Ambiguity as ambiguity:
        ambiguity.file = str(path)
        raise
    except InputError as error:
        raise located(error, str(path)) from None


def read_text(text: str, options: ReadOptions = DEFAULTS, progress: Progress = silent) -> Reading:
    """Read pasted text, as if it were a file."""
    return _read(TextFile(text.encode(errors="replace")), "", options, progress)


def _read_file(path: Path, options: ReadOptions, progress: Progress) -> Reading:
    data = load_bytes(path, progress)
    if data.startswith(_OLD_EXCEL):
        raise InputError("This is an old or protected workbook. Save it as plain xlsx or CSV.")
    if data.startswith(_ZIP):
        from explorer.formats.workbook.reader import read_workbook

        return _finish_table(read_workbook(data, options, progress), options)
    text = decode(data, options.encoding)
    reading = _read(text, Path(path.name.lower().removesuffix(".gz")).suffix, options, progress)
    return replace(reading, notes=text.notes + reading.notes)


def _read(text: TextFile, ending: str, options: ReadOptions, progress: Progress) -> Reading:
    start = text.start()
    if not start.strip():
        raise InputError("There is nothing in it.")
    if ending == ".json" or _JSON_START.match(start):
        return _without_machines(read_json(text, progress), options)
    if ending == ".swf" or is_swf(text):
        return read_swf(text, options, progress)
    if is_etc(text, options):
        return _without_machines(read_etc(text, options, progress), replace(options, machines=None))
    return _finish_table(
        read_table(find_table(delimited_sheet(text), options, progress), options, progress), options
    )


def _finish_table(reading: Reading, options: ReadOptions) -> Reading:
    return _without_machines(reading, options)


def _without_machines(reading: Reading, options: ReadOptions) -> Reading:
    """Say so if options for a log were given for a file that has its own machines."""
    given = [name for name in ("machines", "speeds", "job_range") if getattr(options, name)]
    notes = (f"--{name.replace('_', '-')} has no effect on this kind of file." for name in given)
    return replace(reading, notes=(*reading.notes, *notes))

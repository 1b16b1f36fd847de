"""From a file to an instance. The content tells the format; the name only helps."""

import re
from collections.abc import Callable
from dataclasses import fields, replace
from functools import partial
from pathlib import Path

from explorer.formats.limits import MEGABYTE, load_bytes
from explorer.formats.native.json_file import read_json
from explorer.formats.options import DEFAULTS, Ambiguity, Reading, ReadOptions, flag_of, located
from explorer.formats.questions import with_working_answers
from explorer.formats.text.decoding import TextFile, decode
from explorer.model.errors import InputError
from explorer.progress import Progress, part, silent

__all__ = ["FILE_PATTERNS", "ReadOptions", "Reading", "read_instance", "read_text"]

FILE_PATTERNS = (
    "*.json *.jsonl *.csv *.tsv *.txt *.md *.tex *.xlsx *.xlsm *.xls *.ods *.npy "
    "*.swf *.gz *.etc *.fjs *.dat *.0"
)

_WORKBOOK_STARTS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_NPY_START = b"\x93NUMPY"
_JSON_START = re.compile(r'\s*(\{\s*(["\'}/]|$)|\[\s*[\[{])')
_TRIED_UP_TO = 4 * MEGABYTE
"""Each answer to a question about a file of up to this size is tried before it is offered."""
_WHY_UNUSED = {
    "machines": "the file has its own machines",
    "speeds": "the file has its own machines",
    "job_range": "the file is no log",
    "sheet": "the file has no sheets",
    "encoding": "the file is no text",
    "unit": "the file has no dates, clock times or durations to convert",
    "family": "the file has no mean with a spread",
    "instance": "the file is no set of instances from OR-Library",
    "format": "the file's content shows another format",
}


def read_instance(
    path: str | Path, options: ReadOptions = DEFAULTS, progress: Progress = silent
) -> Reading:
    """Raises `InputError`, which is an `Ambiguity` if other `options` would settle it."""
    try:
        data = load_bytes(Path(path), progress)
        ending = Path(Path(path).name.lower().removesuffix(".gz")).suffix
        return _read(partial(_read_bytes, data, ending), len(data), options, progress)
    except Ambiguity as ambiguity:
        ambiguity.file = str(path)
        raise
    except InputError as error:
        raise located(error, str(path)) from None


def read_text(text: str, options: ReadOptions = DEFAULTS, progress: Progress = silent) -> Reading:
    """Read pasted text, as if it were a file."""
    read = partial(_read_text, TextFile(text.encode(errors="replace")), "")
    return _read(read, len(text), options, progress)


def _read(
    read: Callable[[ReadOptions, Progress], Reading],
    size: int,
    options: ReadOptions,
    progress: Progress,
) -> Reading:
    """Read, offer only answers that work, and say which options did not apply."""
    try:
        reading = read(options, progress)
    except Ambiguity as question:
        if size > _TRIED_UP_TO:
            raise
        fault = with_working_answers(question, read, options, part(progress, 1, 1))
        if fault is not question or [a.at_face_value for a in question.choices] != [True]:
            raise fault from None
        return _read(read, size, question.choices[0].applied_to(options), progress)
    given = [field.name for field in fields(options) if getattr(options, field.name)]
    notes = [
        f"{flag_of(name)} has no effect: {_WHY_UNUSED.get(name, 'the format settles that')}."
        for name in given
        if name not in reading.obeyed
    ]
    return replace(reading, notes=(*reading.notes, *notes), options=options)


def _read_bytes(data: bytes, ending: str, options: ReadOptions, progress: Progress) -> Reading:
    if data.startswith(_WORKBOOK_STARTS):
        from explorer.formats.workbook.reader import read_workbook

        return read_workbook(data, options, progress)
    if data.startswith(_NPY_START):
        from explorer.formats.text.reader import read_npy

        return read_npy(data, options, progress)
    text = decode(data, options.encoding)
    return _read_text(text, ending, options, progress).noting(text.notes, obeyed=["encoding"])


def _read_text(text: TextFile, ending: str, options: ReadOptions, progress: Progress) -> Reading:
    start = text.start()
    if not start.strip():
        raise InputError("There is nothing in it.")
    is_json = ending == ".json" or _JSON_START.match(start)
    if is_json and _is_our_json(start):
        return read_json(text, progress)
    from explorer.formats.text.reader import read_other_json, read_other_text

    if is_json:
        return read_other_json(text, options, progress) or read_json(text, progress)
    return read_other_text(text, ending, options, progress)


def _is_our_json(start: str) -> bool:
    """Whether JSON is ours, or an attempt at it that deserves the messages of our own reader."""
    if not start.lstrip().startswith("{") or ('"subtime"' in start and '"times"' not in start):
        return False
    return '"jobs"' in start and ('"machines"' in start or '"times"' in start)

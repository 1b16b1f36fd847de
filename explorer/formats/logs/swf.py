"""The Standard Workload Format: a line a job, with 18 fields and -1 for unknown."""

import re
from collections.abc import Iterator

from explorer.formats.logs.reader import Log
from explorer.formats.table.columns import loose_number
from explorer.formats.table.orientation import JobTable
from explorer.formats.table.sheet import Row, Sheet
from explorer.formats.text.decoding import TextFile
from explorer.model.errors import InputError
from explorer.model.numbers import counted
from explorer.progress import Progress

_FIELDS = (
    "job", "submit time", "wait time", "run time", "processors", "CPU time", "memory",
    "requested processors", "requested time", "requested memory", "status", "user", "user group",
    "program", "queue", "partition", "preceding job", "think time",
)  # fmt: skip
_ROLES = {"job": "job", "submit time": "release", "run time": "time"}
_RUN_TIME = _FIELDS.index("run time")
_STATUS = _FIELDS.index("status")
_PARTS = ("2", "3", "4")
"""The statuses of the parts of a job that was preempted."""
_OTHER_THAN_WHOLE_JOB = re.compile(
    rb"\n(?![ \t]*+(?:;|\r?\n|\Z|(?:[-0-9.]++[ \t]++){%d}[-015]))|\r[^\n]" % _STATUS
).search
"""A line that is not plainly a comment, empty, or a job with a status other than those."""


def is_swf(start: str) -> bool:
    lines = (_words(line) for line in start.split("\n") if not _is_comment(line))
    first = next(lines, [])
    if len(first) != len(_FIELDS) or first[0][0].isalpha():
        return False
    return start.lstrip().startswith(";") or any(word in ("-1", "-1.0") for word in first)


def swf_log(text: TextFile, progress: Progress) -> Log:
    """A preempted job is its summary line, or if it has none the sum of its parts."""
    parts: dict[str, float] = {}
    whole = set()
    count = 0
    for _, words in _lines(text, progress) if _may_have_parts(text) else ():
        if words[_STATUS] in _PARTS:
            count += 1
            parts[words[0]] = parts.get(words[0], 0) + max(loose_number(words[_RUN_TIME]), 0)
        else:
            whole.add(words[0])
    unsummed = {job: run for job, run in parts.items() if job not in whole}

    def rows(progress: Progress) -> Iterator[Row]:
        waiting = dict(unsummed)
        for number, words in _lines(text, progress):
            if words[_STATUS] not in _PARTS:
                yield number, words
            elif words[0] in waiting:
                words[_RUN_TIME] = repr(waiting.pop(words[0]))
                yield number, words

    notes = (f"{counted(count, 'line')} read as parts of preempted jobs.",) if count else ()
    roles = [_ROLES.get(name, "skip") for name in _FIELDS]
    return Log(JobTable(list(_FIELDS), Sheet(rows, " ", "line"), notes, roles=roles))


def _may_have_parts(text: TextFile) -> bool:
    """A quick look at the bytes, which spares most logs a second pass over their lines."""
    return text.encoding != "utf-8" or bool(_OTHER_THAN_WHOLE_JOB(b"\n" + text.data))


def _lines(text: TextFile, progress: Progress) -> Iterator[tuple[int, list[str]]]:
    for number, line in enumerate(text.lines(progress), 1):
        words = line.split()
        if len(words) == len(_FIELDS) and words[0].isdecimal() and ";" not in line:
            yield number, words
            continue
        if _is_comment(line):
            continue
        words = _words(line)
        if len(words) < len(_FIELDS):
            raise InputError(
                f"Line {number} has {counted(len(words), 'field')}, and a job in an SWF log has "
                f"{len(_FIELDS)}. Is the file cut off?"
            )
        yield number, words[: len(_FIELDS)]


def _words(line: str) -> list[str]:
    """A ; starts a comment, unless a spreadsheet has made it or the comma the separator."""
    words = line.partition(";")[0].split()
    if len(words) >= len(_FIELDS) and "," not in words[0]:
        return words
    return re.findall(r"[^\s;|]+" if line.count(";") > 1 else r"[^\s,;|]+", line)


def _is_comment(line: str) -> bool:
    return line.lstrip(' \t\n",')[:1] in ("", ";", "#")

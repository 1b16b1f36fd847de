"""The objects in the "jobs" list of our own format, in both directions."""

import itertools
import operator
from collections.abc import Mapping, Sequence
from functools import lru_cache, reduce
from numbers import Real
from typing import Any

import numpy as np

from explorer.formats.grid import Value, plain, text_of
from explorer.formats.jobs import JobsBuilder, what_ifs
from explorer.formats.native.json_stream import check_nesting
from explorer.formats.native.json_values import as_name, foreign_keys, list_at, shown
from explorer.formats.options import inside, located
from explorer.model.errors import InputError, quoted
from explorer.model.instance import PALETTE_SIZE, Instance, check_names
from explorer.model.numbers import counted

_FIELD_KEYS = {
    "weight": "weight",
    "release": "release",
    "placed": "machine",
    "pinned": "pinned",
    "draw_key": "draw",
}
"""The key of each `Instance` field that holds a number a job."""
_RUN_KEYS = frozenset(("name", "times", *_FIELD_KEYS.values()))
"""The keys that bear on a run. A fault in one is refused, and so is a key spelt nearly like one."""
LOOK_KEYS = {
    "group": "a short line of text",
    "palette": f"a whole number from 0 to {PALETTE_SIZE - 1}",
}
"""The keys that only colour a job, with what they hold. Release 1.0 opens files in which other
programs use them in their own way, so a value that does not fit is left out and is no fault."""


def job_to_json(instance: Instance, job: int, times: list[Value]) -> dict[str, object]:
    """A job's object, with only those optional keys that differ from their defaults."""
    record: dict[str, object] = {
        "name": instance.jobs[job],
        "weight": plain(float(instance.weight[job])),
        "release": plain(float(instance.release[job])),
        "times": times,
        **{_FIELD_KEYS[field]: value for field, value in what_ifs(instance, job).items()},
    }
    if instance.group[job]:
        record["group"] = instance.group[job]
    if instance.palette_index[job] != job % PALETTE_SIZE:
        record["palette"] = int(instance.palette_index[job])
    return record


class JobsReader:
    """Collects the jobs' objects, batch by batch, and makes the instance."""

    def __init__(self, machines: Sequence[str]) -> None:
        self._builder = JobsBuilder(machines, _FIELD_KEYS)
        self._machine_count = len(machines)
        self._groups: dict[int, str] = {}
        self._palette: dict[int, int] = {}
        self.foreign: dict[str, None] = {}
        """The keys of other programs, in the order in which they came."""
        self.misfits: dict[str, None] = {}
        """Those of `LOOK_KEYS` that held something else in some job."""

    @property
    def count(self) -> int:
        return len(self._builder.names)

    def add(self, jobs: Sequence[Any]) -> None:
        first = self.count
        if not self._add_all_at_once(jobs):
            for job in jobs:
                self._add_one(job)
        for row, job in enumerate(jobs, first):
            if "group" in job or "palette" in job:
                self._add_looks(row, job)

    def instance(self, **properties: Any) -> Instance:
        rows = range(self.count)
        if self._groups:
            properties["group"] = [self._groups.get(row, "") for row in rows]
        if self._palette:
            palette = [self._palette.get(row, row % PALETTE_SIZE) for row in rows]
            properties["palette_index"] = np.array(palette, np.int64)
        return self._builder.instance(**properties)

    def _add_all_at_once(self, jobs: Sequence[Any]) -> bool:
        """The quick way, column by column. It adds nothing unless every job is as we write it."""
        if set(map(type, jobs)) != {dict}:
            return False
        keys = set(itertools.chain.from_iterable(jobs))
        if not {"name", "times"} <= keys <= _RUN_KEYS.union(LOOK_KEYS):
            return False
        column = {key: [job.get(key) for job in jobs] for key in keys}
        names = column["name"]
        times = column["times"]
        return (
            set(map(type, names)) == {str}
            and set(map(type, times)) == {list}
            and set(map(len, times)) == {self._machine_count}
            and self._builder.add_plain(
                list(map(str.strip, names)),
                reduce(operator.iadd, times, []),
                {field: column[key] for field, key in _FIELD_KEYS.items() if key in keys},
            )
        )

    def _add_one(self, job: object) -> None:
        number = self.count + 1
        if not isinstance(job, Mapping):
            raise InputError(
                f'Job {number} is {shown(job)}. Write it as {{"name": "A", "times": [4, 2]}}.'
            )
        with inside(f"job {number}"):
            name = as_name(job.get("name", f"J{number}"), "name")
        try:
            others = {key: value for key, value in job.items() if key not in LOOK_KEYS}
            self.foreign |= dict.fromkeys(foreign_keys(others, _RUN_KEYS))
            times = list_at(job, "times")
            if len(times) != self._machine_count:
                raise InputError(
                    f'"times" lists {counted(len(times), "time")} for '
                    f"{counted(self._machine_count, 'machine')}. "
                    "Give one for each, with null where the job cannot run."
                )
            fields = {field: job.get(key) for field, key in _FIELD_KEYS.items()}
            self._builder.add(name, times, fields)
        except InputError as error:
            raise located(error, f"job {quoted(name)}") from None

    def _add_looks(self, row: int, job: Mapping[str, Any]) -> None:
        group = job.get("group")
        if _is_number(group) or isinstance(group, str):
            group = text_of(group).strip()
        if isinstance(group, str) and _is_name(group):
            self._groups[row] = group
        elif group not in (None, ""):
            self._leave_out("group", group)
        palette: Any = job.get("palette")
        if _is_number(palette) and palette in range(PALETTE_SIZE):
            self._palette[row] = int(palette)
        elif palette is not None:
            self._leave_out("palette", palette)

    def _leave_out(self, key: str, value: object) -> None:
        check_nesting(value)
        self.misfits[key] = None


def _is_number(value: object) -> bool:
    return isinstance(value, Real) and not isinstance(value, bool)


@lru_cache(1024)
def _is_name(text: str) -> bool:
    try:
        check_names((text,), "group")
    except InputError:
        return False
    return True

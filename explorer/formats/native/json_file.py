"""Our own format: one JSON object, with one job a line."""

import difflib
import json
from collections.abc import Collection, Iterator, Mapping, Sequence
from numbers import Real
from typing import Any, cast

import numpy as np

from explorer.formats.grid import plain, rows_a_step, text_of, value_rows
from explorer.formats.jobs import JobsBuilder, listed, what_ifs
from explorer.formats.native.json_stream import StreamedJobs, check_nesting, parse_document
from explorer.formats.options import Reading, inside, located
from explorer.formats.text.decoding import TextFile
from explorer.model.errors import InputError, quoted
from explorer.model.figure_settings import FigureSettings
from explorer.model.instance import PALETTE_SIZE, Instance, check_size
from explorer.model.numbers import counted, parse_number
from explorer.model.settings import DEFAULT_POLICY, Settings
from explorer.policies.catalog import policy_named
from explorer.progress import Progress, part, silent

VERSION = 1

_FIELD_KEYS = {
    "weight": "weight",
    "release": "release",
    "placed": "machine",
    "pinned": "pinned",
    "draw_key": "draw",
}
_JOB_KEYS = frozenset(("name", "times", "group", "palette", *_FIELD_KEYS.values()))
_KEYS = ("version", "name", "description", "policy", "seed", "c", "figure", "machines", "jobs")
_dumps = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode


def read_json(text: TextFile, progress: Progress = silent) -> Reading:
    return _read(parse_document(text, part(progress, 0, 0.15)), part(progress, 0.15, 1))


def instance_from_json(document: Mapping[str, object]) -> Instance:
    """The instance in an object laid out like the file. Any key that is not ours is refused."""
    reading = _read(document, silent)
    if reading.unread:
        raise InputError(f"An instance has no use for {reading.unread[0]}.")
    return reading.instance


def json_lines(instance: Instance, progress: Progress = silent) -> Iterator[str]:
    head = {**properties_to_json(instance), "machines": instance.machines}
    yield "{" + "".join(f'"{key}": {_dumps(value)},\n ' for key, value in head.items())
    yield '"jobs": ['
    step = rows_a_step(len(instance.machines))
    for job, times in enumerate(value_rows(instance.cells)):
        if job % step == 0:
            progress(job / len(instance.jobs))
        record = {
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
        yield f"{',' if job else ''}\n  {_dumps(record)}"
    yield "\n ]}\n"


def properties_to_json(instance: Instance) -> dict[str, object]:
    """The version, and whatever is set besides the jobs and machines."""
    settings = instance.settings
    optional = {
        "name": instance.name,
        "description": instance.description,
        "policy": settings.policy != DEFAULT_POLICY and settings.policy,
        "seed": int(settings.seed),
        "c": settings.c,
        "figure": settings.figure.to_json(),
    }
    return {"version": VERSION, **{key: value for key, value in optional.items() if value}}


def properties_from_json(document: Mapping[str, object]) -> dict[str, Any]:
    """The `Instance` fields that `properties_to_json` wrote."""
    version = _number(document, "version")
    if version is not None and version > VERSION:
        raise InputError(
            f"The file has format version {plain(version)}, and this program reads version "
            f"{VERSION}. Update Schedule Explorer to open it."
        )
    if version not in (None, VERSION):
        raise _wrong("version", document["version"], str(VERSION))
    policy = _text(document, "policy") or DEFAULT_POLICY
    policy_named(policy)
    figure = document.get("figure")
    if not isinstance(figure, Mapping | None):
        raise _wrong("figure", figure, "an object of settings")
    seed: Any = plain(_number(document, "seed") or 0.0)
    settings = Settings(
        policy, seed, _number(document, "c"), FigureSettings.from_json(figure or {})
    )
    name, description = _text(document, "name"), _text(document, "description")
    return {"name": name, "description": description, "settings": settings}


def _read(document: Mapping[str, object], progress: Progress) -> Reading:
    for value in document.values():
        check_nesting(value)
    properties = properties_from_json(document)
    foreign = dict.fromkeys(_foreign_keys(document, _KEYS))
    machines = [_name(name, "machines") for name in _list(document, "machines")]
    jobs = _list(document, "jobs")
    check_size(len(jobs), len(machines))
    builder = JobsBuilder(machines, _FIELD_KEYS)
    step = rows_a_step(len(machines))
    groups, palette = list[str](), list[int]()
    for number, job in enumerate(jobs, 1):
        if number % step == 0:
            progress(number / len(jobs))
        foreign.update(dict.fromkeys(_add_job(builder, number, job, len(machines))))
        groups.append("" if job.get("group") is None else _name(job["group"], "group"))
        palette.append(job.get("palette", (number - 1) % PALETTE_SIZE))
        if palette[-1] not in range(PALETTE_SIZE):
            raise _wrong("palette", palette[-1], f"a whole number from 0 to {PALETTE_SIZE - 1}")
    properties |= {"group": groups, "palette_index": np.array(palette, np.int64)}
    unread = (f"the key{'s' * (len(foreign) > 1)} {listed(list(foreign))}",) if foreign else ()
    notes = tuple(f"Ignored {keys}, which this format does not have." for keys in unread)
    return Reading(builder.instance(**properties), notes, native=True, unread=unread)


def _add_job(builder: JobsBuilder, number: int, job: object, machines: int) -> list[str]:
    """Add the job, and return the keys that were ignored."""
    if not isinstance(job, Mapping):
        raise InputError(
            f'Job {number} is {_shown(job)}. Write it as {{"name": "A", "times": [4, 2]}}.'
        )
    with inside(f"job {number}"):
        name = _name(job.get("name", f"J{number}"), "name")
    try:
        foreign = _foreign_keys(job, _JOB_KEYS)
        times = _list(job, "times")
        if len(times) != machines:
            raise InputError(
                f'"times" lists {counted(len(times), "time")} for {counted(machines, "machine")}. '
                "Give one for each, with null where the job cannot run."
            )
        builder.add(name, times, {field: job.get(key) for field, key in _FIELD_KEYS.items()})
    except InputError as error:
        raise located(error, f"job {quoted(name)}") from None
    return foreign


def _foreign_keys(record: Mapping[str, object], known: Collection[str]) -> list[str]:
    """Keys of other programs. One that is nearly ours is a slip that would change the result."""
    foreign = [key for key in record if key not in known]
    for key in foreign:
        check_nesting(record[key])
        word = str(key)[:30].strip().lower()
        missing = sorted(own for own in known if own not in record)
        meant = difflib.get_close_matches(word, missing, 1, 0.7)
        meant += [
            own for own in missing if len(own) > 1 and (word.startswith(own) or word == own[0])
        ]
        if meant:
            raise InputError(f'There is no key {quoted(key)}. Did you mean "{meant[0]}"?')
    return foreign


def _list(record: Mapping[str, object], key: str) -> Sequence[Any]:
    if key not in record:
        raise InputError(f'The key "{key}" is missing. It must hold a list.')
    value: Any = record[key]
    if not isinstance(value, list | tuple | StreamedJobs):
        raise _wrong(key, value, "a list")
    return cast(Sequence[Any], value)


def _name(value: object, key: str) -> str:
    if isinstance(value, bool) or not isinstance(value, str | Real):
        raise InputError(f'A name in "{key}" is {_shown(value)}. It must be text.')
    return text_of(value).strip()


def _text(record: Mapping[str, object], key: str) -> str:
    value = record.get(key)
    if not isinstance(value, str | None):
        raise _wrong(key, value, "text")
    return (value or "").encode(errors="replace").decode()  # JSON can hold half a character.


def _number(record: Mapping[str, object], key: str) -> float | None:
    if record.get(key) is None:
        return None
    with inside(f'key "{key}"'):
        return parse_number(str(record[key]))


def _wrong(key: str, value: object, allowed: str) -> InputError:
    return InputError(f'"{key}" is {_shown(value)}. It must be {allowed}.')


def _shown(value: object) -> str:
    if isinstance(value, Mapping | list):
        return "a list" if isinstance(value, list) else "an object"
    return quoted(value) if isinstance(value, str) else json.dumps(value, default=str)[:60]

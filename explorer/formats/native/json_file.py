"""Our own format: one JSON object, with one job a line."""

import json
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from explorer.formats.grid import plain, rows_a_step, value_rows
from explorer.formats.jobs import listed
from explorer.formats.native.json_jobs import LOOK_KEYS, JobsReader, job_to_json
from explorer.formats.native.json_stream import StreamedJobs, check_nesting, parse_document
from explorer.formats.native.json_values import (
    as_name,
    foreign_keys,
    list_at,
    number_at,
    text_at,
    wrong_value,
)
from explorer.formats.options import Reading
from explorer.formats.text.decoding import TextFile
from explorer.model.errors import InputError
from explorer.model.figure_settings import FigureSettings
from explorer.model.instance import Instance, check_size
from explorer.model.settings import DEFAULT_POLICY, Settings
from explorer.policies.catalog import policy_named
from explorer.progress import Progress, part, silent

VERSION = 1

_KEYS = ("version", "name", "description", "policy", "seed", "c", "figure", "machines", "jobs")
_dumps = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode


def read_json(text: TextFile, progress: Progress = silent) -> Reading:
    """Read a file of ours. Keys of other programs are left out, with a note."""
    return _read(parse_document(text, part(progress, 0, 0.15)), part(progress, 0.15, 1))


def instance_from_json(document: Mapping[str, object]) -> Instance:
    """The instance in an object laid out like the file. Any key that is not ours is refused."""
    reading = _read(document, silent)
    if reading.unread:
        raise InputError(f"An instance has no use for {reading.unread[0]}.")
    return reading.instance


def json_lines(instance: Instance, progress: Progress = silent) -> Iterator[str]:
    """The text of the file, piece by piece."""
    head = {**properties_to_json(instance), "machines": instance.machines}
    yield "{" + "".join(f'"{key}": {_dumps(value)},\n ' for key, value in head.items())
    yield '"jobs": ['
    step = rows_a_step(len(instance.machines))
    for job, times in enumerate(value_rows(instance.cells)):
        if job % step == 0:
            progress(job / len(instance.jobs))
        record = job_to_json(instance, job, times)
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
    version = number_at(document, "version")
    if version is not None and version > VERSION:
        raise InputError(
            f"The file has format version {plain(version)}, and this program reads version "
            f"{VERSION}. Update Schedule Explorer to open it."
        )
    if version not in (None, VERSION):
        raise wrong_value("version", document["version"], str(VERSION))
    policy = text_at(document, "policy") or DEFAULT_POLICY
    policy_named(policy)
    figure = document.get("figure")
    if not isinstance(figure, Mapping | None):
        raise wrong_value("figure", figure, "an object of settings")
    seed: Any = plain(number_at(document, "seed") or 0.0)
    settings = Settings(
        policy, seed, number_at(document, "c"), FigureSettings.from_json(figure or {})
    )
    return {
        "name": text_at(document, "name"),
        "description": text_at(document, "description"),
        "settings": settings,
    }


def _read(document: Mapping[str, object], progress: Progress) -> Reading:
    for value in document.values():
        check_nesting(value)
    properties = properties_from_json(document)
    foreign = foreign_keys(document, _KEYS)
    machines = [as_name(name, "machines") for name in list_at(document, "machines")]
    jobs = list_at(document, "jobs")
    check_size(len(jobs), len(machines))
    reader = JobsReader(machines)
    for batch in _batches(jobs, rows_a_step(len(machines))):
        progress(reader.count / len(jobs))
        reader.add(batch)
    foreign = list(dict.fromkeys([*foreign, *reader.foreign]))
    notes = [f"Ignored {_keys(foreign)}, which this format does not have."] if foreign else []
    notes += [f'Ignored "{key}" where it is not {LOOK_KEYS[key]}.' for key in reader.misfits]
    left_out = [*foreign, *reader.misfits]
    unread = (_keys(left_out),) if left_out else ()
    return Reading(reader.instance(**properties), tuple(notes), native=True, unread=unread)


def _keys(keys: Sequence[str]) -> str:
    return f"the key{'s' * (len(keys) > 1)} {listed(keys)}"


def _batches(jobs: Sequence[object], size: int) -> Iterator[Sequence[object]]:
    if isinstance(jobs, StreamedJobs):
        return jobs.batches()
    return (jobs[first : first + size] for first in range(0, len(jobs), size))

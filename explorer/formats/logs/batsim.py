"""Batsim's workloads, which are JSON, and the tables of jobs that it and evalys write."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from explorer.formats.logs.reader import Log, find_header
from explorer.formats.options import ReadOptions
from explorer.formats.table.columns import loose_number
from explorer.formats.table.orientation import JobTable
from explorer.formats.table.sheet import Sheet
from explorer.model.errors import InputError, quoted

_TABLE_ROLES = {"jobid": "job", "submissiontime": "release", "executiontime": "time"}
_TELLING = ("requested", "allocated", "waitingtime", "startingtime", "workloadname", "turnaround")
_WORKLOAD_ROLES = {"id": "job", "subtime": "release", "delay": "time"}
_WORKLOAD_KEYS = ("id", "subtime", "delay", "walltime", "res", "profile")
_DELAYS = ("delay", "delayprofile")
_SEQUENCES = ("composed", "sequence", "sequentialcompositionprofile")
_DEEPEST = 50


def job_table_log(sheet: Sheet, options: ReadOptions) -> Log | None:
    """The log, or None if the sheet is none."""
    found = find_header(sheet, ("executiontime",))
    if found is None or "submissiontime" not in found[1]:
        return None
    header, keys, body = found
    asked = options.format == "batsim" or options.machines or options.speeds
    if not asked and not any(key.startswith(_TELLING) for key in keys):
        return None
    roles = [_TABLE_ROLES.get(key, "skip") for key in keys]
    if "job" not in roles and keys[0] in ("id", "job", "name"):
        roles[0] = "job"
    return Log(JobTable(header, body, ("Read as a job table of Batsim.",), roles=roles))


def workload_log(document: Any) -> Log | None:
    """The log, or None if the JSON is no workload. A job's time is the delay of its profile."""
    if not isinstance(document, dict) or not isinstance(document.get("jobs"), list):
        return None
    jobs = document["jobs"]
    if not jobs or not all(isinstance(job, dict) and "subtime" in job for job in jobs):
        return None
    profiles = document.get("profiles")
    delays: dict[str, float] = {}
    rows = []
    for job in jobs:
        delay = _delay(
            str(job.get("profile")), profiles if isinstance(profiles, dict) else {}, delays
        )
        cells = {**job, "delay": "" if math.isnan(delay) else delay}
        rows.append([str(cells.get(key, "")) for key in _WORKLOAD_KEYS])
    notes = ["Read as a Batsim workload. A job takes its profile's delay, whatever its walltime."]
    roles = [_WORKLOAD_ROLES.get(key, "skip") for key in _WORKLOAD_KEYS]
    body = replace(Sheet.of(rows, ","), unit="job")
    stated = loose_number(str(document.get("nb_res")))
    return Log(
        JobTable(list(_WORKLOAD_KEYS), body, tuple(notes), roles=roles),
        machines=int(stated) if stated >= 1 and stated.is_integer() else None,
        advice="Only a profile of delays has a time of its own. Use --column walltime=time.",
    )


def _delay(
    name: str, profiles: Mapping[str, Any], known: dict[str, float], depth: int = 0
) -> float:
    """How long a profile takes, or NaN if that depends on the simulated platform."""
    if name in known:
        return known[name]
    if depth > _DEEPEST:
        raise InputError(f"The profile {quoted(name)} contains itself.")
    if profiles and name not in profiles:
        raise InputError(f"There is no profile {quoted(name)}.")
    profile = profiles.get(name)
    kind = str(profile.get("type")).lower() if isinstance(profile, dict) else ""
    known_delay = math.nan
    if kind in _DELAYS:
        known_delay = loose_number(str(profiles[name].get("delay")))
    elif kind in _SEQUENCES and isinstance(steps := profiles[name].get("seq"), list):
        repeat = loose_number(str(profiles[name].get("repeat", profiles[name].get("nb", 1))))
        known_delay = repeat * sum(_delay(str(step), profiles, known, depth + 1) for step in steps)
    known[name] = known_delay
    return known_delay

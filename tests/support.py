"""Builders and fixtures' data that tests of several packages share."""

import json
from dataclasses import replace
from pathlib import Path

import pytest

from explorer.model.cells import Cells
from explorer.model.instance import Instance
from explorer.model.notation import parse_cell
from explorer.policies.catalog import policy_named
from explorer.replay.trace import run_policy

ROOT = Path(__file__).resolve().parent.parent
DATA = ROOT / "tests" / "data"
CASES = json.loads((DATA / "exact.json").read_text(encoding="utf-8"))


def make(*jobs, machines=None):
    """An instance from (weight, release, time, time, …) tuples, with jobs named J1, J2, …"""
    count = len(jobs[0]) - 2
    return Instance.create(
        machines or [f"M{i + 1}" for i in range(count)],
        [f"J{j + 1}" for j in range(len(jobs))],
        Cells.of([[parse_cell(time) for time in job[2:]] for job in jobs], count),
        [job[0] for job in jobs],
        [job[1] for job in jobs],
    )


def rename_jobs(instance, names):
    return replace(instance, jobs=tuple(names.get(*job) for job in enumerate(instance.jobs)))


def case_instance(case):
    jobs = case["instance"]["jobs"]
    return make(*((job["weight"], job["release"], *job["times"]) for job in jobs))


def run(instance, policy="greedy-time", c=None):
    return run_policy(instance, policy_named(policy, c))


def outside_data(name):
    """A published file that is not ours to ship. The test skips where it is absent."""
    path = ROOT.parent / "shared" / "data" / name
    if not path.exists():
        pytest.skip(f"{name} is other people's data, and is not in ../shared/data")
    return path

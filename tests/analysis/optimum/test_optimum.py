import itertools
import math
from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings

from explorer.analysis.bounds import quick_floor
from explorer.analysis.highs import run_highs
from explorer.analysis.optimum import arc_flow, optimum
from explorer.analysis.optimum.units import common_unit
from explorer.analysis.solver import Clock
from explorer.formats.reading import read_instance
from explorer.progress import silent
from tests.analysis.builders import loaded, small_instances
from tests.support import CASES, case_instance, make, outside_data


def by_trying_everything(instance):
    count, machines = instance.cells.mean.shape
    best = math.inf
    for order in itertools.permutations(range(count)):
        for chosen in itertools.product(range(machines), repeat=count):
            free, cost = [0.0] * machines, 0.0
            for job, i in zip(order, chosen, strict=True):
                free[i] = max(free[i], instance.release[job]) + instance.cells.mean[job, i]
                cost += instance.weight[job] * free[i]
            best = min(best, cost)
    return best


def by_recursion(instance):
    """The best policy for whole times: start a job and see its time only as it passes, or wait."""
    weight, release, machines = instance.weight, instance.release, range(len(instance.machines))

    @cache
    def value(time, left, running):
        if not left and not any(running):
            return 0.0
        options = [
            observe(time, left - {job}, (*running[:i], (job, 0), *running[i + 1 :]), i, i + 1)
            for job, i in itertools.product(left, machines)
            if release[job] <= time and not running[i] and instance.cells.at(job, i)
        ]
        if any(running) or time < release.max():
            older = tuple(state and (state[0], state[1] + 1) for state in running)
            options.append(observe(time + 1, left, older, 0, len(running)))
        return min(options)

    def observe(time, left, running, i, last):
        if i == last:
            return value(time, left, running)
        if not running[i]:
            return observe(time, left, running, i + 1, last)
        (job, age), idle = running[i], (*running[:i], None, *running[i + 1 :])
        values, odds = instance.cells.at(job, i).atoms()
        ends = odds[values == age].sum() / odds[values >= age].sum()
        ended = ends and ends * (weight[job] * time + observe(time, left, idle, i + 1, last))
        return ended + (ends < 1 and (1 - ends) * observe(time, left, running, i + 1, last))

    return value(0, frozenset(range(len(weight))), (None,) * len(machines))


def assert_is_a_schedule(instance, found):
    end = found.start + instance.cells.mean[np.arange(len(instance.jobs)), found.machine]
    order = np.lexsort((found.start, found.machine))
    neighbours = np.diff(found.machine[order]) == 0
    assert (found.start >= instance.release).all()
    assert (found.start[order][1:] >= end[order][:-1])[neighbours].all()
    assert found.value == pytest.approx(instance.weight @ end)


@pytest.fixture
def in_process(monkeypatch):
    """Saves the start of a solver process for each of many tiny programs."""
    monkeypatch.setattr(arc_flow, "solve", lambda program, clock: run_highs(program, clock.left()))


@pytest.mark.parametrize(
    "case", [case for case in CASES if "with_releases" in case], ids=lambda case: case["name"]
)
def test_the_optimum_matches_rational_arithmetic(case):
    found = optimum(case_instance(case))
    assert found.proven and found.value == pytest.approx(case["with_releases"]["optimum"], 1e-12)


@settings(max_examples=60)
@given(small_instances(jobs=4, machines=3, random=False))
def test_few_fixed_jobs_get_the_best_of_all_schedules(instance):
    found = optimum(instance)
    assert found.proven and found.value == pytest.approx(by_trying_everything(instance), 1e-12)
    assert_is_a_schedule(instance, found)


def test_few_fixed_jobs_may_have_any_times():
    instance = make((1, 0, math.pi, math.e), (2, 2**0.5, 1e-9, 1), (3, 0.1, 1e6, 3**0.5))
    assert optimum(instance).value == pytest.approx(by_trying_everything(instance), 1e-12)


@pytest.mark.parametrize("hasty", [False, True], ids=["usual", "near-horizon-and-few-starts"])
def test_the_integer_program_agrees_with_the_sets(in_process, monkeypatch, hasty):
    if hasty:
        monkeypatch.setattr(arc_flow, "likely_horizon", lambda release, _: int(release.max()) + 1)
        monkeypatch.setattr(arc_flow, "_FIRST_STARTS_PER_JOB", 1)

    @settings(max_examples=40)
    @given(small_instances(jobs=9, machines=3, random=False))
    def check(instance):
        found = arc_flow.arc_flow_optimum(instance, Clock(60, silent))
        assert found.proven and found.value == pytest.approx(optimum(instance).value, 1e-9)
        assert_is_a_schedule(instance, found)

    check()


@pytest.mark.parametrize(("name", "published"), [("4_40", 33772), ("8_60", 21190)])
def test_the_published_optima_are_proven(name, published):
    instance = read_instance(outside_data(f"upmsp/{name}_TWCT_1.xlsx")).instance
    found = optimum(instance, time_limit=600)
    assert (found.value, found.proven, found.bound) == (published, True, published)
    assert_is_a_schedule(instance, found)


@pytest.mark.parametrize("jobs", [14, 150])
def test_a_search_cut_short_has_a_schedule_and_a_bound(jobs):
    instance = loaded(jobs, 3, load=2)
    found = optimum(instance, time_limit=1e-9)
    assert not found.proven and quick_floor(instance).value <= found.bound < found.value
    assert "time limit" in found.note
    assert_is_a_schedule(instance, found)


@settings(max_examples=40)
@given(small_instances(jobs=4, units=[1]))
def test_the_best_policy_matches_a_plain_recursion(instance):
    assert optimum(instance).value == pytest.approx(by_recursion(instance), 1e-10)


def test_the_best_policy_has_no_hindsight():
    # In hindsight the short job would go first, at a mean cost of 5.5.
    assert optimum(make(*[(1, 0, "{1: 0.5, 3: 0.5}")] * 2)).value == pytest.approx(6)


def test_six_random_jobs_on_two_machines_are_in_reach():
    # Equal jobs start whenever a machine is free.
    jobs = [(1, 0, "randint(1, 6)", "randint(1, 6)")] * 6
    total = 0
    for times in itertools.product(range(1, 7), repeat=6):
        free = [0, 0]
        for time in times:
            total += free[0] + time
            free = sorted([free[0] + time, free[1]])
    assert optimum(make(*jobs)).value == pytest.approx(total / 6**6)


@pytest.mark.parametrize(
    ("times", "unit"),
    [
        ([0.1, 0.3, 0.1 + 0.2], 0.1),
        ([2 / 3, 0.5, 0, math.inf], 1 / 6),
        ([4e-20, 6e-20], 2e-20),
        ([600, 1000], 200),
    ],
)
def test_the_common_unit_is_the_largest(times, unit):
    assert common_unit(np.array(times)) == pytest.approx(unit, rel=1e-14, abs=0)


@pytest.mark.parametrize(
    ("jobs", "cause"),
    [
        ([(1, 0, 1), (1, 0, math.pi)] * 10, "rounds nothing"),
        ([(1, 0, 1), (1, 0, 1.0000000001)] * 10, "rounds nothing"),
        ([(1, 0, 1), (1, 0, 1e6)] * 10, "variables"),
        ([(1, 0, 1e-30), (1, 1e30, 1e30)] * 10, "variables"),
        ([(1, 0, "exp(1)")], '"J1" takes "exp(1)" on "M1"'),
        ([(1, 0, "geometric(2)")], "few possible values"),
        ([(1, 0, "randint(1, 2)")] * 17, "at most 16 jobs"),
        ([(1, 0, *["randint(1, 9)"] * 4)] * 8, "states"),
        ([(1, 0, 1), (1, 1e9, "randint(1, 2)")], "time steps"),
    ],
)
def test_a_refusal_gives_its_cause(jobs, cause):
    found = optimum(make(*jobs))
    assert (found.value, found.proven) == (None, False) and cause in found.note

import itertools
import math
import multiprocessing
from contextlib import closing

import numpy as np
import pytest

from explorer import kernels
from explorer.analysis.lab.search.annealing import anneal, assess, random_candidate
from explorer.analysis.lab.search.driver import SearchSpec, WorstCase, instance_of, run_once, search
from explorer.analysis.lab.search.evaluation import (
    RELEASE,
    TIMES,
    WEIGHT,
    evaluator_for,
    fast_cost,
    has_fast_cost,
    plain_cost,
)
from explorer.analysis.lab.search.tidying import is_robust
from explorer.model.errors import InputError
from explorer.policies.catalog import POLICIES, policy_named
from explorer.policies.least_loaded import LeastLoaded
from explorer.policies.rule import Rule
from explorer.progress import Cancelled
from explorer.replay.trace import run_policy
from tests.analysis.lab.references import brute_force
from tests.support import make, run


def best_of(spec, runs):
    record = None
    for number in range(runs):
        record = run_once(spec, number, record) or record
    return WorstCase.of(instance_of(spec, record.rounded), spec.policy)


@pytest.mark.parametrize("name", POLICIES)
@pytest.mark.parametrize("c", [None, 1.7])
def test_the_fast_evaluator_gives_the_cost_that_run_policy_gives(name, c):
    rng = np.random.default_rng(1)
    for _ in range(60):
        spec = SearchSpec(policy_named(name, c), rng.integers(1, 9), rng.integers(1, 4))
        table = random_candidate(spec.policy, spec.jobs, spec.machines, rng)
        table[:, RELEASE] *= rng.choice([0, 1, 4])
        table[:, WEIGHT:] *= rng.uniform(0.999, 1, table[:, WEIGHT:].shape)
        table[:, RELEASE].sort()
        cost = fast_cost(evaluator_for(spec.policy, spec.jobs), table)
        assert run_policy(instance_of(spec, table)).schedule.nominal_cost == pytest.approx(cost)
        assert plain_cost(spec.policy, table) == pytest.approx(cost)


@pytest.mark.parametrize("name", POLICIES)
def test_the_compiled_walk_never_claims_more_than_the_true_ratio(name):
    spec, rng = SearchSpec(policy_named(name), 6, 3), np.random.default_rng(2)
    start = random_candidate(spec.policy, 6, 3, rng)
    with kernels.compiling():
        ratio, table = anneal(spec.policy, start, 20_000, 0.02, rng)
    assert assess(spec.policy, start)[0] < ratio
    assert ratio <= WorstCase.of(instance_of(spec, table)).ratio * (1 + 1e-9)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    ("name", "least"), [("greedy-time-2020", 3.60), ("greedy-time", 2.58), ("greedy-list", 1.55)]
)
def test_six_runs_reach_a_set_ratio_that_is_exact_and_in_tidy_numbers(name, least, seed):
    """The set ratios only guard against a search that gets worse. They compare it with nothing."""
    found = best_of(SearchSpec(policy_named(name), 4, 2, seed), runs=6)
    instance, guarantee = found.instance, found.trace.guarantee
    assert found.ratio > least
    assert found.ratio <= guarantee.ratio or guarantee.claimed
    assert found.cost == run_policy(instance).schedule.nominal_cost
    assert found.optimum == pytest.approx(brute_force(instance), rel=1e-12)
    for number in (*instance.weight, *instance.release, *instance.cells.mean.flat):
        assert float(f"{number:.6g}") == number


@pytest.mark.parametrize("name", ["greedy-time-2020", "greedy-time", "greedy-list"])
def test_the_ratio_found_does_not_rest_on_a_tie(name):
    found, rng = best_of(SearchSpec(policy_named(name), 5, 2), runs=3), np.random.default_rng(3)
    instance = found.instance
    for _ in range(30):
        times = instance.cells.mean * rng.uniform(1 - 1e-9, 1 + 1e-9, (5, 2))
        cells = [[t if t < math.inf else None for t in row] for row in times.tolist()]
        jobs = zip(instance.weight, instance.release, *zip(*cells, strict=True), strict=True)
        assert run(make(*jobs), name).schedule.nominal_cost == pytest.approx(found.cost)


class MostLoaded(LeastLoaded):
    """It keeps the name of a policy with a fast cost, but schedules otherwise."""

    def assign(self, jobs, progress):
        return Rule("", lambda option: -option.free_at).assign(jobs, progress)


@pytest.mark.parametrize(
    "policy",
    [MostLoaded(), Rule("shortest", lambda o: o.mean, rank=lambda job: job.mean, eager=True)],
    ids=["subclass", "rule"],
)
def test_any_other_policy_is_searched_by_its_own_code(policy):
    found = best_of(SearchSpec(policy, 3, 2), runs=1)
    assert not has_fast_cost(policy)
    assert found.ratio > 10
    assert found.cost == run_policy(found.instance, policy).schedule.nominal_cost
    assert found.optimum == pytest.approx(brute_force(found.instance), rel=1e-12)


def test_a_rule_that_never_repeats_itself_is_refused():
    rng = np.random.default_rng(0)
    rule = Rule("dice", lambda option: rng.random(), rank=lambda job: rng.random())
    with pytest.raises(InputError, match="same way twice"):
        next(search(SearchSpec(rule, 8, 2), 1))


def test_a_candidate_that_needs_a_tie_is_not_robust():
    policy = POLICIES["greedy-list"]()
    table = np.array([[1, 1, 1, 0, 10, 10], [0, 1, 1, 0, 10, np.inf]], float)
    table[0, TIMES + 1] *= 1 + 1e-13
    assert not is_robust(policy, table)
    table[0, TIMES + 1] = 10.01
    assert is_robust(policy, table)


def test_the_search_yields_ever_worse_instances_and_stops_its_workers_when_closed():
    with closing(search(SearchSpec(policy_named("greedy-time"), 4, 2), 600)) as findings:
        first, second = itertools.islice(findings, 2)
        assert multiprocessing.active_children()
    assert (first.searched, second.searched) == (False, True)
    assert second.ratio > first.ratio
    assert not multiprocessing.active_children()


def test_the_search_can_be_cancelled_before_any_run_has_ended():
    def cancel(fraction):
        raise Cancelled

    with pytest.raises(Cancelled):
        list(search(SearchSpec(policy_named("greedy-time"), 4, 2), 600, cancel))
    assert not multiprocessing.active_children()


@pytest.mark.parametrize(
    ("jobs", "machines", "seconds", "cause"),
    [(13, 2, 1, "from 1 to 12"), (4, 0, 1, "machines is 0"), (4, 2, 0, "0 seconds")],
)
def test_a_search_beyond_the_limits_is_refused(jobs, machines, seconds, cause):
    with pytest.raises(InputError, match=cause):
        next(search(SearchSpec(policy_named("greedy-time"), jobs, machines), seconds))

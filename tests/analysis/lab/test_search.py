import itertools
import math
import multiprocessing
from contextlib import closing

import numpy as np
import pytest

from explorer.analysis.lab.search.annealing import anneal, assess, random_candidate
from explorer.analysis.lab.search.driver import Finding, SearchSpec, climb, instance_of, search
from explorer.analysis.lab.search.evaluation import RELEASE, TIMES, WEIGHT, bench_for, policy_cost
from explorer.analysis.lab.search.tidying import is_robust
from explorer.model.errors import InputError
from explorer.model.settings import Settings
from explorer.policies.catalog import POLICIES
from explorer.progress import Cancelled
from explorer.replay.trace import run_policy
from tests.analysis.lab.references import brute_force
from tests.support import make, run


def best_of(spec, runs):
    record = None
    for number in range(runs):
        record = climb(spec, number, record) or record
    return record.finding


@pytest.mark.parametrize("name", POLICIES)
@pytest.mark.parametrize("c", [None, 1.7])
def test_the_fast_evaluator_gives_the_cost_that_run_policy_gives(name, c):
    rng = np.random.default_rng(1)
    for _ in range(60):
        spec = SearchSpec(Settings(name, c=c), rng.integers(1, 9), rng.integers(1, 4))
        table = random_candidate(spec.policy, spec.jobs, spec.machines, rng)
        table[:, RELEASE] *= rng.choice([0, 1, 4])
        table[:, WEIGHT:] *= rng.uniform(0.999, 1, table[:, WEIGHT:].shape)
        table[:, RELEASE].sort()
        cost = policy_cost(bench_for(spec.policy, spec.jobs), table)
        assert run_policy(instance_of(spec, table)).schedule.nominal_cost == pytest.approx(cost)


@pytest.mark.parametrize("name", POLICIES)
def test_the_compiled_walk_never_claims_more_than_the_true_ratio(name):
    spec, rng = SearchSpec(Settings(name), 6, 3), np.random.default_rng(2)
    start = random_candidate(spec.policy, 6, 3, rng)
    ratio, table = anneal(spec.policy, start, 20_000, 0.02, rng)
    assert assess(spec.policy, start)[0] < ratio
    assert ratio <= Finding.of(instance_of(spec, table)).ratio * (1 + 1e-9)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize(
    ("name", "to_beat"), [("greedy-time-2020", 3.60), ("greedy-time", 2.58), ("greedy-list", 1.55)]
)
def test_a_few_runs_beat_a_plain_hill_climb_with_an_exact_ratio_and_tidy_numbers(
    name, to_beat, seed
):
    found = best_of(SearchSpec(Settings(name, seed), 4, 2), runs=6)
    instance, guarantee = found.instance, found.trace.guarantee
    assert found.ratio > to_beat
    assert found.ratio <= guarantee.ratio or guarantee.claimed
    assert found.cost == run_policy(instance).schedule.nominal_cost
    assert found.optimum == pytest.approx(brute_force(instance), rel=1e-12)
    for number in (*instance.weight, *instance.release, *instance.cells.mean.flat):
        assert float(f"{number:.6g}") == number


@pytest.mark.parametrize("name", ["greedy-time-2020", "greedy-time", "greedy-list"])
def test_the_ratio_found_does_not_rest_on_a_tie(name):
    found, rng = best_of(SearchSpec(Settings(name), 5, 2), runs=3), np.random.default_rng(3)
    instance = found.instance
    for _ in range(30):
        times = instance.cells.mean * rng.uniform(1 - 1e-9, 1 + 1e-9, (5, 2))
        cells = [[t if t < math.inf else None for t in row] for row in times.tolist()]
        jobs = zip(instance.weight, instance.release, *zip(*cells, strict=True), strict=True)
        assert run(make(*jobs), name).schedule.nominal_cost == pytest.approx(found.cost)


def test_a_candidate_that_needs_a_tie_is_not_robust():
    policy = POLICIES["greedy-list"]()
    table = np.array([[1, 1, 1, 0, 10, 10], [0, 1, 1, 0, 10, np.inf]], float)
    table[0, TIMES + 1] *= 1 + 1e-13
    assert not is_robust(policy, table)
    table[0, TIMES + 1] = 10.01
    assert is_robust(policy, table)


def test_the_search_yields_ever_worse_instances_and_stops_its_workers_when_closed():
    with closing(search(SearchSpec(Settings("greedy-time"), 4, 2), 600)) as findings:
        first, second = itertools.islice(findings, 2)
        assert multiprocessing.active_children()
    assert (first.searched, second.searched) == (False, True)
    assert second.ratio > first.ratio
    assert not multiprocessing.active_children()


def test_the_search_can_be_cancelled_before_any_run_has_ended():
    def cancel(fraction):
        raise Cancelled

    with pytest.raises(Cancelled):
        list(search(SearchSpec(Settings(), 4, 2), 600, cancel))
    assert not multiprocessing.active_children()


@pytest.mark.parametrize(
    ("jobs", "machines", "seconds", "cause"),
    [(13, 2, 1, "from 1 to 12"), (4, 0, 1, "machines is 0"), (4, 2, 0, "0 seconds")],
)
def test_a_search_beyond_the_limits_is_refused(jobs, machines, seconds, cause):
    with pytest.raises(InputError, match=cause):
        next(search(SearchSpec(Settings(), jobs, machines), seconds))

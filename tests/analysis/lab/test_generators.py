import math

import numpy as np
import pytest

from explorer.analysis.expected import exact_cost
from explorer.analysis.lab.generators import (
    FAMILIES,
    KINDS,
    forced_idle_instance,
    random_instance,
    tight_instance,
)
from explorer.model.errors import InputError
from tests.analysis.lab.references import equal_times_optimum
from tests.support import run


@pytest.mark.parametrize(
    ("k", "machines", "greedy", "least"), [(2, 4, 11, 6), (3, 36, 155, 66), (4, 144, 760, 300)]
)
def test_theorem_2s_family_has_its_known_costs(k, machines, greedy, least):
    instance = tight_instance(k)
    assert len(instance.machines) == machines
    assert run(instance, "greedy-list").schedule.nominal_cost == greedy
    assert equal_times_optimum(instance) == least
    assert f"costs {least}." in instance.description


@pytest.mark.parametrize(
    ("policy", "end"),
    [("greedy-time", 3.01328), ("greedy-time-2020", 2.85618), ("greedy-eager", 7.70571)],
)
def test_remark_2s_good_job_has_its_known_expected_completion(policy, end):
    expected = exact_cost(run(forced_idle_instance(10), policy))
    assert expected.start[-1] + 1 == pytest.approx(end, abs=5e-6)


def test_a_seed_always_gives_the_same_instance_and_another_seed_another():
    first, again, other = (random_instance(30, 3, seed=seed) for seed in (1, 1, 2))
    assert np.array_equal(first.cells.mean, again.cells.mean)
    assert np.array_equal(first.release, again.release)
    assert not np.array_equal(first.cells.mean, other.cells.mean)


def test_size_load_and_variability_leave_the_means_and_weights_alone():
    small, large = random_instance(10, 3), random_instance(50, 3, cv2=2, load=4)
    assert np.array_equal(small.cells.mean, large.cells.mean[:10])
    assert np.array_equal(small.weight, large.weight[:10])


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("load", [0.5, 3])
def test_the_load_is_arriving_work_over_capacity(kind, load):
    instance = random_instance(20_000, 4, kind, load=load)
    mean = instance.cells.mean
    capacity = (mean[0, 0] / mean[0]).sum() if kind == "related" else 4
    measured = mean.min(axis=1).sum() / instance.release[-1] / capacity
    assert measured == pytest.approx(load, rel=0.03)


def test_the_gaps_between_arrivals_are_exponential():
    gaps = np.diff(random_instance(20_000, 4).release)
    assert gaps.std() / gaps.mean() == pytest.approx(1, abs=0.03)


def test_each_kind_of_machine_has_its_structure():
    means = {kind: random_instance(200, 4, kind).cells.mean for kind in KINDS}
    assert np.linalg.matrix_rank(means["unrelated"]) == 4
    assert np.array_equal(means["related"], np.outer(means["related"][:, 0], [1, 2, 3, 4]))
    assert np.ptp(means["identical"], axis=1).max() == 0
    eligible = np.isfinite(means["restricted"])
    assert 0.4 < eligible.mean() < 0.6
    assert np.array_equal(means["restricted"][eligible], means["identical"][eligible])


@pytest.mark.parametrize("family", FAMILIES)
def test_every_cell_has_the_family_and_variability_asked_for(family):
    instance = random_instance(5, 2, family=family, cv2=2.5)
    assert (instance.cells.cv2 == 2.5).all()
    assert instance.cells.text(4, 1).startswith(family)


def test_numbers_are_tidy():
    instance = random_instance(300, 7, "related", load=0.7)
    numbers = [*instance.release, *instance.weight, *instance.cells.mean.flat]
    assert max(len(repr(float(number))) for number in numbers) <= 6


def test_an_infinite_load_releases_every_job_at_once():
    assert not random_instance(20, 2, load=math.inf).has_releases


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: random_instance(0, 2), "number of jobs is 0"),
        (lambda: random_instance(2, -1), "number of machines is -1"),
        (lambda: random_instance(10**6, 50), "limit is 10,000,000"),
        (lambda: random_instance(2, 2, kind="fast"), 'no kind "fast"'),
        (lambda: random_instance(2, 2, family="normal"), 'no family "normal"'),
        (lambda: random_instance(2, 2, cv2=-1), "CV² is -1"),
        (lambda: random_instance(2, 2, load=0), "load is 0"),
        (lambda: random_instance(2, 2, load=math.nan), "load is nan"),
        (lambda: random_instance(2, 2, seed=-1), "seed is -1"),
        (lambda: tight_instance(5), "from 1 to 4"),
        (lambda: forced_idle_instance(0), "n is 0"),
    ],
)
def test_bad_parameters_are_refused_with_their_cause(make, cause):
    with pytest.raises(InputError, match=cause):
        make()

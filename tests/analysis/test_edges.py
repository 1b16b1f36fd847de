"""Rare outcomes, and clocks that start far from 0."""

import pytest

import explorer
from explorer.analysis.dual import certificate
from explorer.analysis.expected import expected_cost
from explorer.analysis.optimum import optimum
from tests.support import make, run


@pytest.mark.parametrize(
    ("time", "reliable"),
    [("{1: 0.999999, 10000: 0.000001}", False), ("{1: 0.99, 100: 0.01}", True), ("exp(1)", True)],
)
def test_an_interval_that_may_miss_a_rare_outcome_is_not_trusted(time, reliable):
    trace = run(make((1, 0, "uniform(1, 1.01)"), (1, 5, time), (100, 7, 1)))
    assert expected_cost(trace).reliable == reliable


@pytest.mark.parametrize("time", ["{0.1: 0.5, 0.3: 0.5}", 0.2])
def test_a_shared_offset_only_adds_to_the_optimum(time):
    def best(offset):
        jobs = [(3, round(offset + 0.2, 1), 0.3, time), (2, offset, time, 0.1)]
        return optimum(make(*jobs))

    assert best(1e6).proven
    assert best(1e6).value - 5e6 == pytest.approx(best(0).value, abs=1e-6)


def test_beta_counts_jobs_whose_times_are_near_the_tolerance():
    dual = certificate(run(make(*((1, 1.7e9 + j / 1000, 0.002) for j in range(100)))))
    assert dual.beta[0].value.max() == pytest.approx(50, abs=2)


def test_a_setting_of_the_wrong_type_is_bad_input():
    with pytest.raises(explorer.InputError, match="constant c is '1'"):
        explorer.run(make((1, 0, 1)), c="1")

from dataclasses import replace

import pytest

from explorer.analysis.assessment import assess
from explorer.analysis.bounds import cost_bounds
from explorer.analysis.bracket import PLANNER, Bracket, Estimate, PolicyCost, bracket
from explorer.analysis.expected import exact_cost
from explorer.analysis.optimum import Optimum, optimum
from explorer.analysis.prices import hindsight, planner
from explorer.progress import Cancelled
from tests.analysis.builders import loaded, sample
from tests.support import make, run

UNKNOWN = Optimum(None, False, None, "")


@pytest.fixture(autouse=True)
def fewer_draws(monkeypatch):
    monkeypatch.setattr(hindsight, "_MOST_DRAWS", 200)
    monkeypatch.setattr(planner, "_LARGEST_BATCH", 500)


@pytest.mark.parametrize("number", range(1, 7))
def test_the_samples_are_bracketed_within_7_percent(number):
    report = assess(run(sample(number)), tight=True)
    found = report.bracket
    assert report.floor <= found.low <= found.high <= 1.07 * found.low
    assert found.exact == (number in (4, 5)) and not found.notes


def test_the_estimates_lie_on_either_side_of_the_exact_optimum():
    found = bracket(sample(4), known=UNKNOWN)
    assert found.floor + 0.5 < found.low < optimum(sample(4)).value < found.high < 87.5
    assert found.best_policy.name == PLANNER and found.is_estimate
    assert found == bracket(sample(4), known=UNKNOWN)


def test_fixed_times_give_a_proven_range():
    instance = loaded(9, 2, load=2)
    found = bracket(instance, known=UNKNOWN)
    assert found.low <= optimum(instance).value <= found.high * (1 + 1e-12)
    assert found.label == "optimum (range)"


def test_a_lone_job_costs_its_mean():
    found = bracket(make((2, 1, "exp(3)", 4)))
    assert found.low == pytest.approx(8) and found.high == pytest.approx(8, rel=0.01)


def test_a_policy_whose_cost_rests_on_rare_delays_is_not_trusted():
    report = assess(run(make((1, 0, "lognormal(mean=1, cv2=1)"), (1000, 25, 1))), tight=True)
    assert not report.best_policy.reliable and "cannot be trusted" in report.verdict


def test_the_time_limit_leaves_a_bracket_and_a_note():
    found = bracket(sample(1), time_limit=1e-9)
    assert 130 < found.low < 149 < found.high and "time limit" in found.notes[0]


def test_a_large_instance_gets_the_built_in_policies_and_a_note():
    found = bracket(loaded(501, 5, "exp(1)", load=0.5), time_limit=1e-9)
    assert found.low == found.floor < found.high and "only up to 500 jobs" in " ".join(found.notes)


def test_it_can_be_cancelled():
    def cancel(fraction):
        if fraction > 0.7:
            raise Cancelled

    with pytest.raises(Cancelled):
        bracket(sample(3), progress=cancel)


@pytest.mark.parametrize(
    ("lower", "upper", "words"),
    [
        ((65.5, 0), (68.9, 0), "between 1.28 and 1.35 times the optimum on this instance. "),
        ((66, 1), (68, 2), "between 1.26 and 1.36 times the optimum on this instance, by estim"),
        ((80, 1), (90, 2), "between 1 and 1.12 times"),
    ],
)
def test_the_verdict_rounds_outwards_from_the_ends_of_the_intervals(lower, upper, words):
    trace = run(make((7, 0, 5), (1, 1, 4)))
    found = Bracket(Estimate(*lower), PolicyCost(*upper, "best"), 44)
    assert f"88.33: {words}" in cost_bounds(trace).verdict(exact_cost(trace), bracket=found)


def test_the_runs_own_policy_is_the_best_one_if_it_is_cheaper():
    report = assess(run(make((7, 0, 5), (1, 1, 4))))
    poor = Bracket(Estimate(50, 1), PolicyCost(100, 1, "poor"), 0)
    assert replace(report, bracket=poor).combined().best_policy.name == "greedy-time"

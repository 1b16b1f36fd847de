import numpy as np
import pytest
from hypothesis import given, settings
from scipy.optimize import linprog

from explorer.analysis import slot_lp
from explorer.analysis.slot_lp import slot_lps
from tests.analysis.builders import loaded, small_instances
from tests.support import CASES, case_instance, make


def as_printed(instance, stochastic, slots=150):
    """The LP in the paper's own variables, over far more slots than it can use."""
    count, machines = instance.cells.mean.shape
    usable = instance.cells.eligible[..., None] & (
        np.arange(slots) >= instance.release[:, None, None]
    )
    job, machine, slot = np.nonzero(usable)
    mean, cv2 = instance.cells.mean[job, machine], instance.cells.cv2[job, machine] * stochastic
    completion, of_job = (slot + 0.5) / mean + (1 - cv2) / 2, job == np.arange(count)[:, None]
    capacity = machine * slots + slot == np.arange(machines * slots)[:, None]
    rows = np.vstack([capacity, of_job * (1 - completion) * stochastic])
    limits = np.repeat([1, 0], [machines * slots, count])
    return linprog(
        instance.weight[job] * completion, rows, limits, of_job / mean, np.ones(count)
    ).fun


@pytest.mark.parametrize(
    "case", [case for case in CASES if "with_releases" in case], ids=lambda case: case["name"]
)
def test_both_values_match_the_known_ones(case):
    lps, known = slot_lps(case_instance(case)), case["with_releases"]
    assert (lps.p, lps.s) == pytest.approx((known["lp_p"], known["lp_s"]), abs=1e-6)
    assert lps.s * (1 - 1e-9) <= lps.floor.value <= lps.s


@settings(max_examples=30)
@given(small_instances(jobs=4, units=[1]))
def test_no_horizon_cuts_off_the_optimum(instance):
    lps = slot_lps(instance)
    assert (lps.p, lps.s) == pytest.approx([as_printed(instance, kind) for kind in (False, True)])


def test_a_horizon_that_is_too_near_is_moved(monkeypatch):
    monkeypatch.setattr(slot_lp, "likely_horizon", lambda *_: 1)
    assert slot_lps(make(*[(1, 0, 3)] * 4)).p == pytest.approx(3 + 6 + 9 + 12)


@pytest.mark.parametrize(
    ("job", "cause"),
    [
        ((1, 0, 0.1), '"J1" takes "0.1" on "M1"'),
        ((1, 0.5, 1), '"J1" is released at 0.5'),
        ((1, 0, "{0.5: 0.5, 1.5: 0.5}"), "whole numbers"),
        ((1, 0, "exp(1)"), "whole numbers"),
        ((1, 0, 1e7), "the limit is 1,000,000"),
        ((1, 1e30, 1e30), "the limit is 1,000,000"),
        ((1, 1e30, 1), "the limit is 1,000,000"),
    ],
)
def test_a_refusal_gives_its_cause(job, cause):
    lps = slot_lps(make(job))
    assert (lps.p, lps.s, lps.floor) == (None, None, None) and cause in lps.note


def test_whole_times_without_a_largest_are_valid():
    assert slot_lps(make((1, 0, "geometric(2.5)", None))).s == pytest.approx(2.5)


def test_running_out_of_time_gives_no_value():
    lps = slot_lps(loaded(100, 5), time_limit=0.01)
    assert lps.p is None and "time limit of 0.01 s" in lps.note


@pytest.mark.parametrize("heavy", [1e9, 1e12])
def test_the_solvers_tolerance_cannot_lift_a_value_above_the_optimum(heavy):
    weights = [heavy, *[3] * 20, *[2] * 20, *[1] * 20]
    best = sum(weight * end for end, weight in enumerate(weights, 1))
    lps = slot_lps(make(*((weight, 0, 1) for weight in weights[::-1])))
    assert best - 1 < lps.s <= best and best - 1 < lps.p <= best

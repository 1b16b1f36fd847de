"""Answers from a separate implementation in rational arithmetic."""

import numpy as np
import pytest

from tests.support import CASES, case_instance, run

RUNS = [
    pytest.param(case, policy, id=f"{case['name']}-{policy}")
    for case in CASES
    for policy in case["policies"]
]


@pytest.mark.parametrize(("case", "policy"), RUNS)
def test_schedule_matches_rational_arithmetic(case, policy):
    instance, expected = case_instance(case), case["policies"][policy]
    trace = run(instance, policy)
    by_row, schedule = trace.arrival_of, trace.schedule
    costs = [[np.inf if cost is None else cost for cost in row] for row in expected["costs"]]
    assert instance.delta == pytest.approx(case["delta"], rel=1e-12)
    assert [instance.machines[i] for i in schedule.jobs.machine[by_row]] == expected["machine"]
    np.testing.assert_allclose(trace.costs[by_row], costs, rtol=1e-12)
    np.testing.assert_allclose(
        schedule.nominal.start[by_row], expected["nominal_start"], rtol=1e-12
    )
    assert schedule.nominal_cost == pytest.approx(expected["nominal_cost"], rel=1e-12)

import numpy as np
import pytest

from explorer.analysis import curves as module
from explorer.analysis.bounds import cost_bounds
from explorer.analysis.curves import cost_curves, refine_curves
from explorer.analysis.expected import exact_cost
from explorer.progress import Cancelled
from tests.analysis.builders import loaded
from tests.support import make, run

JOBS = [(1, 0, 4, 5), (5, 1, 2, "{1: 0.5, 3: 0.5}"), (2, 2, "{0: 0.75, 8: 0.25}", 3), (9, 2, 1, 2)]


@pytest.mark.parametrize("policy", ["greedy-time", "greedy-list", "greedy-eager"])
def test_each_point_is_that_of_the_first_jobs_as_an_instance(policy):
    curves = cost_curves(run(make(*JOBS), policy))
    for point in range(len(JOBS)):
        alone = run(make(*JOBS[: point + 1]), policy)
        assert curves.nominal[point] == alone.schedule.nominal_cost
        assert curves.realized[point] == alone.schedule.realized_cost
        assert curves.columns["expected"][point] == exact_cost(alone).value
        assert curves.bounds_at(point + 1) == (point + 1, cost_bounds(alone))


def test_the_band_runs_from_the_5_to_the_95_percent_quantile():
    curves = cost_curves(run(make((1, 0, "uniform(0, 100)")), "greedy-list"))
    assert curves.outlook.expected[1] == pytest.approx((50, 5, 95, True), abs=1)


def test_the_expected_curve_by_time_counts_finished_jobs_only():
    band = cost_curves(run(make((2, 0, "uniform(0, 10)")), "greedy-list")).outlook.by_time
    np.testing.assert_allclose(band.mean, band.time**2 / 10, atol=0.25)


def test_nominal_and_realized_come_first_and_the_final_bounds_next():
    first, second, *_, last = refine_curves(run(make(*JOBS)))
    assert not first.outlook.bounds and first.nominal.all()
    assert list(second.outlook.bounds) == [len(JOBS)]
    assert last.outlook.complete and not second.outlook.complete


def test_a_reroll_does_not_repeat_the_slow_part(monkeypatch):
    trace = run(make(*JOBS))
    before, other = cost_curves(trace), trace.redrawn(trace.instance.with_settings(seed=1))
    fresh = cost_curves(other)
    monkeypatch.delattr(module, "cost_bounds")
    (after,) = refine_curves(other, outlook=before.outlook)
    np.testing.assert_equal([after.columns, after.realized], [fresh.columns, fresh.realized])


def test_many_jobs_get_a_few_dozen_points_and_can_be_cancelled():
    def cancel_halfway(fraction):
        if fraction > 0.5:
            raise Cancelled

    answers = []
    with pytest.raises(Cancelled):
        answers.extend(refine_curves(run(loaded(1_000, 3)), cancel_halfway))
    counts = answers[-1].counts
    assert 24 <= len(counts) <= 48 and (counts[0], counts[-1]) == (1, 1_000)

import numpy as np
import pytest

from explorer.analysis import curves as module
from explorer.analysis.bounds import PRICE_FLOOR, cost_bounds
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
        assert curves.columns["expected"][point] == exact_cost(alone).value
        assert curves.bounds_at(point + 1) == (point + 1, cost_bounds(alone))


def test_the_band_runs_from_the_5_to_the_95_percent_quantile():
    curves = cost_curves(run(make((1, 0, "uniform(0, 100)")), "greedy-list"))
    assert curves.outlook.expected[1] == pytest.approx((50, 5, 95, True), abs=1)


def test_the_expected_curve_by_time_counts_finished_jobs_only():
    band = cost_curves(run(make((2, 0, "uniform(0, 10)")), "greedy-list")).outlook.by_time
    np.testing.assert_allclose(band.mean, band.time**2 / 10, atol=0.25)


def test_the_final_bounds_come_first_and_every_quick_floor_before_any_price_floor():
    first, second, *others, last = (each.outlook for each in refine_curves(run(make(*JOBS))))
    assert not first.bounds and list(second.bounds) == [len(JOBS)]
    quick = next(each for each in others if each.by_time)
    assert all(bounds.floor_source != PRICE_FLOOR for bounds in quick.bounds.values())
    assert last.bounds[4].floor > quick.bounds[4].floor
    assert last.complete and not others[-1].complete


def test_the_whole_instance_and_the_shortest_prefixes_are_priced(monkeypatch):
    monkeypatch.setattr(module, "PRICED_CELLS", 12)
    bounds = cost_curves(run(make(*[(1, 0, "exp(1)", "exp(1)")] * 5))).outlook.bounds
    assert [k for k in sorted(bounds) if bounds[k].floor_source == PRICE_FLOOR] == [3, 5]


def test_many_jobs_get_a_few_dozen_points_and_can_be_cancelled():
    def cancel_early(fraction):
        if fraction > 0.2:
            raise Cancelled

    answers = []
    with pytest.raises(Cancelled):
        answers.extend(refine_curves(run(loaded(1_000, 3)), cancel_early))
    counts = answers[-1].counts
    assert 24 <= len(counts) <= 48 and (counts[0], counts[-1]) == (1, 1_000)

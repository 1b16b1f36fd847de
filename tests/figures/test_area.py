import numpy as np
import pytest
from hypothesis import given

from explorer.figures.area import area_scene
from explorer.figures.gantt import nominal_scene, realized_scene
from explorer.replay.moment import Moment
from tests.strategies import instances, policies
from tests.support import make, run


@given(instances(), policies)
def test_the_area_left_of_the_right_edges_is_the_cost(instance, policy):
    trace = run(instance, policy)
    end, schedule = Moment.after_arrival(trace, None), trace.schedule
    for chart, cost in (
        (nominal_scene, schedule.nominal_cost),
        (realized_scene, schedule.realized_cost),
    ):
        scene = area_scene(chart(end))
        area, bars = scene.area, scene.bars
        assert area.lane_weight * area.height[bars.row] @ bars.end == pytest.approx(cost)
        bottom = (area.top + area.height)[bars.row]
        is_last = np.append(np.diff(bars.lane) != 0, True)
        below = np.where(is_last, 1, np.roll(area.top[bars.row], -1))
        np.testing.assert_allclose(bottom, below, atol=1e-12)


def test_jobs_are_stacked_from_the_top_in_the_order_that_they_run():
    moment = Moment.after_arrival(run(make((1, 0, 2), (3, 0, 1)), "greedy-list"), None)
    scene = area_scene(nominal_scene(moment))
    assert (scene.area.top.tolist(), scene.area.height.tolist()) == ([0.75, 0], [0.25, 0.75])
    assert scene.title == "Nominal: the area is Σ wC = 6"

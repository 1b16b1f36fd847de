from dataclasses import replace

import numpy as np
import pytest

from explorer.analysis.expected import expected_cost
from explorer.figures.luck import luck_scene
from tests.support import make, run


def scene_of(instance, **options):
    trace = run(instance, "greedy-list")
    return luck_scene(trace, expected_cost(trace, draws=4_000), **options)


def test_the_bars_hold_the_share_of_each_cost():
    bars, expected, _ = scene_of(make((1, 0, "{1: 0.75, 5: 0.25}"))).curves
    assert (bars.y[0], bars.y[-2]) == pytest.approx((75, 25), abs=2)
    assert bars.y[:-1].sum() == pytest.approx(100) and expected.x[0] == 2


def test_the_current_draw_is_marked_within_the_axis_unless_hidden():
    instance = replace(make((1, 0, "exp(1)")), pinned=np.array([50.0]))
    scene = scene_of(instance)
    assert scene.curves[-1].label == "seed 0 with pins: 50" and scene.x_range[1] > 50
    hidden = scene_of(instance, mark_draw=False)
    assert len(hidden.curves) == 2 and hidden.x_range[1] < 10
    assert (
        f"({round(40 * (100 - hidden.curves[0].y[:-1].sum()))} lie further"
        in hidden.curves[0].label
    )


def test_fixed_times_give_one_bar():
    bars, *_ = scene_of(make((1, 0, 3))).curves
    assert np.count_nonzero(bars.y) == 1 and bars.y.max() == 100

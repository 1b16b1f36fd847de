import pytest

from explorer.analysis.dual import certificate
from explorer.figures.dual import beta_scene, slack_scene
from explorer.replay.moment import Moment
from tests.analysis.builders import loaded
from tests.support import make, run

TRACE = run(make((7, 0, 5), (1, 1, 4)), "greedy-time-2020")
DUAL = certificate(TRACE)


@pytest.mark.parametrize(("arrived", "values"), [(0, [0]), (2, [7, 8]), (None, [7, 8, 7, 0])])
def test_beta_is_drawn_as_far_as_the_step(arrived, values):
    (curve,) = beta_scene(Moment.after_arrival(TRACE, arrived), DUAL).curves
    assert curve.y.tolist() == values


def test_beta_leaves_out_a_job_that_is_yet_to_arrive_at_this_instant():
    trace = run(make((7, 0, 5), (1, 0, 4)))
    (curve,) = beta_scene(Moment.after_arrival(trace, 1), certificate(trace)).curves
    assert curve.y.max() == 7


def test_the_violation_is_marked_at_the_lowest_point_of_the_slack():
    _, slack, mark = slack_scene(DUAL, 1).curves
    assert mark.label == "fails by 0.2292 on M1 at t = 4.333"
    assert (slack.x[slack.y.argmin()], slack.y.min()) == pytest.approx((*mark.x, *mark.y))


def test_a_constraint_that_holds_has_no_mark():
    _, slack = slack_scene(DUAL, 0).curves
    assert slack.y.min() > 0


def test_of_many_machines_a_few_are_drawn_and_the_title_says_which():
    trace = run(loaded(40, 12))
    dual = certificate(trace)
    assert "6 fullest of 12" in beta_scene(Moment.after_arrival(trace, None), dual).title
    assert "6 tightest of 12" in slack_scene(dual, 3).title


@pytest.mark.parametrize(
    ("arrived", "points"),
    [
        (2, [(0, 0), (0, 10), (1, 8), (1, 9)]),
        (None, [(0, 0), (0, 10), (1, 8), (1, 9), (5, 1), (5, 1), (9, 0), (9, 0)]),
    ],
)
def test_alpha_points_beta_falls_as_virtual_work_is_done(arrived, points):
    trace = run(make((10, 0, 5), (1, 1, 4)), "alpha-point")
    (curve,) = beta_scene(Moment.after_arrival(trace, arrived), certificate(trace)).curves
    assert list(zip(curve.x, curve.y, strict=True))[:8] == points and not curve.steps

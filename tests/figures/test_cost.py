import itertools
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from explorer import Rule
from explorer.analysis.curves import cost_curves, refine_curves
from explorer.figures.cost import cost_scene
from explorer.replay.events import Side
from explorer.replay.moment import Moment
from explorer.replay.trace import run_policy
from tests.analysis.builders import loaded
from tests.strategies import instances, policies
from tests.support import make, run

JOBS = [(1, 0, 4, 5), (5, 1, "exp(2)", "uniform(1, 3)"), (2, 2, "exp(3)", 9), (9, 30, 1, 2)]
TRACE = run(make(*JOBS))
CURVES = cost_curves(TRACE)
VIEWS = list(itertools.product(["arrival", "time"], ["log", "linear", "ratio"]))


def drawn_curves(trace):
    """The curves before any bound is known."""
    return next(refine_curves(trace))


def moments(trace):
    return [Moment(trace, step) for step in range(len(trace.events) + 1)]


def final(trace, curves, *view):
    return cost_scene(Moment.after_arrival(trace, None), curves, *view)


def lines(scene):
    return {curve.label: curve for curve in scene.curves}


@pytest.mark.parametrize("view", VIEWS)
def test_axes_and_legend_stand_still_and_hold_the_final_values(view):
    scenes = [cost_scene(moment, CURVES, *view) for moment in moments(TRACE)]
    assert len({(scene.x_range, scene.y_range) for scene in scenes}) == 1
    assert len({tuple(lines(scene)) for scene in scenes[:-1]}) == 1
    low, high = scenes[-1].y_range
    assert [low < curve.y[-1] < high for curve in scenes[-1].curves] == [True] * 5


def test_only_projections_are_drawn_beyond_the_step():
    for moment in moments(TRACE)[:-1]:
        for curve in cost_scene(moment, CURVES, "arrival").curves:
            assert (curve.x <= moment.arrived).all()
        for curve in cost_scene(moment, CURVES, "time").curves:
            assert curve.label.startswith("final") or curve.hollow or (curve.x <= moment.now).all()


@pytest.mark.parametrize("axis", ["arrival", "time"])
def test_no_length_shows_before_its_job_has_ended(axis):
    traces = [
        run(replace(make(*JOBS), pinned=np.array([np.nan, p, np.nan, np.nan]))) for p in (9, 15)
    ]
    one, other = (
        [lines(cost_scene(m, drawn_curves(trace), axis))["realized"].y for m in moments(trace)]
        for trace in traces
    )
    ends = traces[0].events.ended_at[Side.REALIZED][1]
    np.testing.assert_equal(one[:ends], other[:ends])
    assert one[-1][-1] < other[-1][-1]


@pytest.mark.parametrize("axis", ["arrival", "time"])
def test_the_curves_end_at_the_costs_and_ratios_are_over_the_floor(axis):
    costs, ratios = (lines(final(TRACE, CURVES, axis, scale)) for scale in ("log", "ratio"))
    assert costs["nominal"].y[-1] == pytest.approx(TRACE.schedule.nominal_cost)
    assert costs["realized"].y[-1] == pytest.approx(TRACE.schedule.realized_cost)
    floor = CURVES.outlook.bounds[len(JOBS)].floor
    assert ratios["nominal"].y[-1] == pytest.approx(TRACE.schedule.nominal_cost / floor)


def test_claims_and_estimates_are_labelled():
    trace = run(make(*JOBS), "greedy-time-2020")
    scene = final(trace, cost_curves(trace))
    assert {"ceiling (claimed)", "expected (estimate)"} <= set(lines(scene))
    assert scene.title == "Δ = 1, h(Δ) = 1.5, claimed guarantee 13.5 ×"


def test_the_title_follows_the_step():
    scene = cost_scene(Moment.after_arrival(TRACE, 1), CURVES)
    assert scene.title == "Δ = 0, h(Δ) = 1, guarantee 7.22 ×"


def test_a_policy_without_a_guarantee_has_no_ceiling():
    trace = run(make(*JOBS[:1]), "least-loaded")
    assert list(lines(final(trace, cost_curves(trace)))) == [
        "floor",
        "expected",
        "nominal",
        "realized",
    ]


@pytest.mark.parametrize("view", VIEWS)
def test_there_is_a_scene_before_any_answer_and_without_jobs(view):
    empty = run(make(*JOBS).select_jobs(np.zeros(0, np.int64)))
    assert final(TRACE, None, *view).curves == final(empty, cost_curves(empty), *view).curves == ()
    early = set(lines(final(TRACE, drawn_curves(TRACE), *view)))
    assert early == (set() if "ratio" in view else {"nominal", "realized"})


@pytest.mark.parametrize("view", VIEWS)
def test_a_run_that_costs_nothing_still_has_axes(view):
    trace = run(replace(make((1, 0, 1)), pinned=np.zeros(1)), "greedy-list")
    low, high = final(trace, cost_curves(trace), *view).y_range
    assert 0 <= low < 1 < high


def test_long_curves_are_thinned_and_keep_their_end():
    trace = run(loaded(3_000, 2))
    curve = lines(final(trace, drawn_curves(trace), "time"))["nominal"]
    assert len(curve.x) < 700 and curve.y[-1] == pytest.approx(trace.schedule.nominal_cost)


PREFIX_POLICIES = policies | st.just(
    Rule("shortest", lambda option: option.mean, rank=lambda job: job.mean, eager=True)
)


@given(instances(), PREFIX_POLICIES, st.data())
def test_each_point_is_the_cost_of_the_first_jobs_alone_on_what_has_been_seen(
    instance, policy, data
):
    trace = run(instance, policy) if isinstance(policy, str) else run_policy(instance, policy)
    moment = Moment(trace, data.draw(st.integers(1, len(trace.events))))
    drawn = lines(cost_scene(moment, drawn_curves(trace)))
    realized = [drawn[label] for label in drawn if label.startswith("realized")]
    assert np.concatenate([curve.x for curve in realized]).tolist() == [
        *range(1, moment.arrived + 1)
    ]
    for count, cost in enumerate(np.concatenate([curve.y for curve in realized]), 1):
        alone = trace.prefix(count)
        end = trace.policy.realize(alone.jobs, alone.plan, moment.projected_lengths[:count]).end
        assert cost == pytest.approx(alone.jobs.weight @ end)
        assert drawn["nominal"].y[count - 1] == pytest.approx(alone.nominal_cost)
        assert (count in drawn["realized"].x) == moment.ended(Side.REALIZED)[:count].all()


def test_by_time_the_projection_has_a_point_for_each_unfinished_job():
    trace = run(make((2, 0, "exp(4)"), (1, 5, 3)), "greedy-eager")
    trace = trace.redrawn(replace(trace.instance, pinned=np.array([50, np.nan])))
    ahead = lines(cost_scene(Moment.after_arrival(trace, 2), drawn_curves(trace), "time"))
    assert ahead["realized (projected)"].x.tolist() == pytest.approx([9, 12])
    assert ahead["realized (projected)"].y.tolist() == pytest.approx([18, 30])
    assert ahead["realized"].y.max() == 0


def test_a_long_run_has_a_point_at_the_present_and_at_checkpoints():
    trace = run(loaded(3_000, 2))
    moment = Moment.after_arrival(trace, 1_234)
    drawn = lines(cost_scene(moment, drawn_curves(trace)))
    assert drawn["realized (projected)"].x[-1] == 1_234
    count = int(drawn["nominal"].x[-2])
    assert drawn["nominal"].y[-2] == pytest.approx(trace.prefix(count).nominal_cost)


def test_revealing_and_hiding_the_projection():
    moment = Moment.after_arrival(TRACE, 3)
    revealed = lines(cost_scene(moment, CURVES, reveal=True))
    assert revealed["realized"].y[-1] == pytest.approx(TRACE.prefix(3).realized_cost)
    assert "realized (projected)" not in revealed | lines(
        cost_scene(moment, CURVES, projection=False)
    )


def test_a_hidden_curve_gives_up_its_room_and_a_band_can_stay_alone():
    end = Moment.after_arrival(TRACE, None)
    whole = cost_scene(end, CURVES, scale="linear")
    less = cost_scene(end, CURVES, scale="linear", hidden=("ceiling", "expected"))
    assert less.y_range[1] < whole.y_range[1] / 5
    assert [(curve.label, curve.band is not None) for curve in less.curves] == [
        ("floor", False),
        ("", True),
        ("nominal", False),
        ("realized", False),
    ]

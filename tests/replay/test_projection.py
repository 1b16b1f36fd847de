from dataclasses import fields, is_dataclass, replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from explorer.analysis.curves import CostCurves, cost_curves, refine_curves
from explorer.figures.area import area_scene
from explorer.figures.cost import cost_scene
from explorer.figures.gantt import nominal_scene, realized_scene
from explorer.figures.scene import State
from explorer.figures.time_range import followed_range
from explorer.model import edits
from explorer.replay.events import Side
from explorer.replay.moment import Moment
from tests.strategies import instances, policies
from tests.support import make, run


def as_data(thing):
    """Every field of a scene, in a form that can be compared."""
    if is_dataclass(thing):
        return {field.name: as_data(getattr(thing, field.name)) for field in fields(thing)}
    return [as_data(each) for each in thing] if isinstance(thing, tuple | list) else thing


def all_that_is_shown(moment, curves: CostCurves):
    charts = [nominal_scene(moment), realized_scene(moment)]
    reach = max(chart.bars.end.max(initial=0.0) for chart in charts)
    plots = [
        cost_scene(moment, curves, axis, scale)
        for axis in ("arrival", "time")
        for scale in ("log", "linear", "ratio")
    ]
    return as_data([*charts, *map(area_scene, charts), *plots, followed_range(moment, reach)])


def with_another_future(moment, factor):
    """The same step of a run in which every time that has not been seen is different."""
    trace = moment.trace
    unseen = np.ones(len(trace.rows), bool)
    unseen[: moment.arrived] = ~moment.ended(Side.REALIZED)
    pinned = trace.instance.pinned.copy()
    pinned[trace.rows[unseen]] = (trace.schedule.length[unseen] + 1) * factor
    return Moment(trace.redrawn(replace(trace.instance, pinned=pinned)), moment.step)


@given(instances(), policies, st.data())
def test_no_unseen_part_of_the_draw_changes_the_charts_the_costs_or_their_axes(
    instance, policy, data
):
    trace = run(instance, policy)
    moment = Moment(trace, data.draw(st.integers(0, len(trace.events) - 1)))
    twin = with_another_future(moment, data.draw(st.sampled_from([1.5, 1000])))
    curves = next(refine_curves(trace))
    np.testing.assert_equal(all_that_is_shown(twin, curves), all_that_is_shown(moment, curves))


@pytest.mark.parametrize("policy", ["greedy-time", "greedy-eager"])
def test_nor_do_the_bounds_and_the_band_bring_it_in(policy):
    trace = run(make((1, 0, "exp(4)", 5), (5, 1, "exp(2)", 9), (2, 3, "exp(3)", 3)), policy)
    for count in range(4):
        moment = Moment.after_arrival(trace, count)
        twin = with_another_future(moment, 1000)
        np.testing.assert_equal(
            all_that_is_shown(twin, cost_curves(twin.trace)),
            all_that_is_shown(moment, cost_curves(trace)),
        )


@given(instances(), policies, st.data())
def test_the_projection_keeps_the_past_and_holds_every_arrived_job(instance, policy, data):
    trace = run(instance, policy)
    moment = Moment(trace, data.draw(st.integers(1, len(trace.events))))
    true, seen = trace.schedule.realized, moment.projection
    started, ended = moment.started(Side.REALIZED), moment.ended(Side.REALIZED)
    np.testing.assert_allclose(seen.start[started], true.start[: moment.arrived][started])
    np.testing.assert_allclose(seen.end[ended], true.end[: moment.arrived][ended])
    assert (seen.start[~started] >= moment.now - 1e-9).all()
    assert (seen.end[~ended] >= moment.now - 1e-9).all()
    assert sorted(realized_scene(moment).bars.row) == sorted(trace.rows[: moment.arrived])


@pytest.mark.parametrize(
    ("time", "pin", "end"),
    [
        ("exp(2)", 50, 5 + 2),
        ("{1: 0.5, 8: 0.25, 12: 0.25}", 12, 10),
        ("uniform(2, 7)", 6.5, 6),
        ("uniform(1, 3)", 50, 5),
        (2, 50, 5),
    ],
)
def test_a_late_job_ends_when_it_is_expected_to_and_pushes_the_next(time, pin, end):
    instance = edits.set_values(make((1, 0, time), (1, 5, 3)), "pinned", {0: pin})
    scene = realized_scene(Moment.after_arrival(run(instance, "greedy-eager"), 2))
    assert scene.state.tolist() == [State.OPEN, State.PLANNED]
    assert scene.bars.end.tolist() == pytest.approx([end, end + 3])


def test_the_draw_can_be_revealed_and_the_projection_left_out():
    instance = edits.set_values(make((1, 0, "exp(2)"), (1, 5, 3), (1, 99, 1)), "pinned", {0: 50})
    moment = Moment.after_arrival(run(instance, "greedy-eager"), 2)
    assert realized_scene(moment, reveal=True).bars.end.tolist() == [50, 53]
    assert realized_scene(moment, projection=False).bars.end.tolist() == [5]


def test_a_step_between_arrivals_is_the_same_time_under_another_policy():
    instance = make((1, 0, 6), (1, 20, 3))
    patient, eager = run(instance), run(instance, "greedy-eager")
    start = Moment(patient, int(patient.events.started_at[Side.NOMINAL][0]))
    other = start.carried_to(eager)
    assert (other.now, other.arrived, other.is_arrival) == (4, 1, False)
    assert other.started(Side.NOMINAL).tolist() == [True]

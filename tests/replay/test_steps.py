from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from explorer.figures.gantt import nominal_scene, realized_scene
from explorer.figures.scene import Badge, State
from explorer.model import edits
from explorer.model.errors import InputError
from explorer.replay.events import Side
from explorer.replay.moment import Moment
from explorer.replay.narration import event_text, job_text, wait_text
from explorer.replay.trace import run_policy
from tests.strategies import instances, policies
from tests.support import make, run


def story(trace):
    return [(t, event_text(trace, e)) for e, t in enumerate(trace.events.time.tolist())]


def drawn(scene):
    spans = (scene.bars, scene.idle, scene.holds, scene.outlines)
    columns = [column for each in spans for column in (each.row, each.lane, each.start, each.end)]
    return [np.round(column, 9).tolist() for column in (*columns, scene.state)]


def test_at_one_instant_completions_come_first_then_arrivals_then_starts():
    assert story(run(make((1, 0, 3), (1, 5, 3)))) == [
        (0, "J1 arrives and goes to M1"),
        (2, "J1 becomes available on M1"),
        (2, "J1 starts on M1"),
        (5, "J1 completes on M1"),
        (5, "J2 arrives and goes to M1"),
        (5, "J2 starts on M1"),
        (8, "J2 completes on M1"),
    ]


def test_a_job_of_no_length_starts_before_it_completes():
    instance = edits.set_values(make((2, 0, 1), (1, 0, 1)), "pinned", {0: 0})
    assert [text for _, text in story(run(instance, "greedy-list"))[2:5]] == [
        "J1 starts on M1",
        "J1 completes on M1 (realized)",
        "J2 starts on M1 (realized)",
    ]


@given(instances(), policies)
def test_every_job_arrives_starts_and_ends_in_that_order(instance, policy):
    trace = run(instance, policy)
    events, end = trace.events, Moment.after_arrival(trace, None)
    for side in (Side.NOMINAL, Side.REALIZED):
        started, ended, timetable = (
            events.started_at[side],
            events.ended_at[side],
            end.timetable(side),
        )
        assert (events.arrived_at < started).all()
        assert (started < ended).all()
        np.testing.assert_allclose(events.time[ended - 1], timetable.end, rtol=1e-11)
        before, after = timetable.order[:-1], timetable.order[1:]
        machine = trace.schedule.jobs.machine
        assert (ended[before] < started[after])[machine[before] == machine[after]].all()


@given(instances(), policies, st.data())
def test_a_step_shows_no_future_job_and_no_unknown_length(instance, policy, data):
    trace = run(instance, policy)
    moment = Moment(trace, data.draw(st.integers(0, len(trace.events))))
    unknown = np.ones(len(trace.rows), bool)
    unknown[: moment.arrived] = ~moment.ended(Side.REALIZED)
    pinned, weight = instance.pinned.copy(), instance.weight.copy()
    pinned[trace.rows[unknown]] = 1000
    weight[trace.rows[moment.arrived :]] *= 50
    other_future = run_policy(replace(instance, pinned=pinned, weight=weight), trace.policy)
    twin = Moment(other_future, moment.step)
    assert drawn(nominal_scene(twin)) == drawn(nominal_scene(moment))
    assert drawn(realized_scene(twin)) == drawn(realized_scene(moment))
    for job in range(moment.arrived):
        assert job_text(twin, job) == job_text(moment, job)


def test_a_preview_marks_the_jobs_that_it_would_delay():
    trace = run(make((1, 0, 4, None), (9, 0, 1, None), (3, 0, 2, 1)), "greedy-list")
    scene = nominal_scene(Moment.after_arrival(trace, 3), trial_machine=0)
    assert scene.bars.row.tolist() == [1, 2, 0]
    assert scene.bars.row[scene.badges & Badge.DELAYED != 0].tolist() == [0]
    assert set(scene.state) == {State.PLANNED}


def test_forced_idleness_is_told_from_an_empty_machine():
    instance = edits.set_values(make((2, 1, 3), (1, 2, 3), (1, 20, 3)), "pinned", {0: 1})
    end = Moment.after_arrival(run(instance), None)
    nominal, realized = nominal_scene(end).idle, realized_scene(end).idle
    assert (nominal.start.tolist(), nominal.end.tolist()) == ([1], [2])
    assert (realized.start.tolist(), realized.end.tolist()) == ([1, 3], [2, 5])
    assert "until 2, the modified release of J1" in wait_text(end, Side.NOMINAL, 0)
    assert "until 5, the nominal start of J2" in wait_text(end, Side.REALIZED, 1)


def test_a_step_past_the_last_arrival_is_refused():
    with pytest.raises(InputError, match="no step 2: the instance has 1 arrival"):
        Moment.after_arrival(run(make((1, 0, 1))), 2)

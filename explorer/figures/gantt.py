"""The Gantt scenes of a step."""

import math
from dataclasses import replace

import numpy as np

from explorer.figures.scene import Badge, GanttScene, Spans, State
from explorer.model.arrays import Floats, Ints
from explorer.model.instance import Instance
from explorer.model.numbers import counted
from explorer.policies.sequencing import Placed, Plan, Timetable, held_since
from explorer.replay.events import Side
from explorer.replay.moment import Moment
from explorer.replay.trace import Schedule, Trace

_STEADY_JOBS = 300


def nominal_scene(moment: Moment, trial_machine: int | None = None) -> GanttScene:
    """The nominal schedule so far; with `trial_machine`, as if the latest job went there."""
    jobs, plan, badges = moment.schedule.jobs, moment.schedule.plan, _badges(moment)
    if trial_machine is None:
        return _planned(moment, jobs, plan, badges)
    jobs, plan, delayed = moment.trial(trial_machine)
    badges[delayed] |= Badge.DELAYED
    name, machine = (
        moment.trace.name(moment.arrived - 1),
        moment.trace.instance.machines[trial_machine],
    )
    title = f"Preview: {name} on {machine} delays {counted(int(delayed.sum()), 'job')}"
    return replace(_planned(moment, jobs, plan, badges), title=title)


def undecided_scenes(moment: Moment) -> tuple[GanttScene, GanttScene]:
    """The nominal and the realized schedule at an arrival, before the job has a machine."""
    before = moment.before_arrival
    return _planned(moment, before.jobs, before.plan, _badges(moment)), _realized(moment, before)


def _planned(moment: Moment, jobs: Placed, plan: Plan, badges: Ints) -> GanttScene:
    trace, order = moment.trace, plan.nominal.order
    started = np.where(moment.started(Side.NOMINAL), State.RUNNING, State.PLANNED)
    state = np.where(moment.ended(Side.NOMINAL), State.DONE, started)
    return GanttScene(
        title="Nominal: every time at its mean",
        lanes=trace.instance.machines,
        names=trace.instance.jobs,
        bars=_spans(trace, jobs, order, plan.nominal.start, plan.nominal.end),
        state=state[order],
        badges=badges[order],
        horizon=max(horizon(trace), float(plan.nominal.end.max(initial=0.0))),
        idle=_idleness(trace, jobs, plan.nominal, np.inf),
        holds=_spans(trace, jobs, order, jobs.release, plan.available),
        hold_name=trace.policy.holds_until,
        now=None if moment.is_end else moment.now,
    )


def realized_scene(moment: Moment) -> GanttScene:
    """The realized schedule as far as now. It gives away no length that is still unknown."""
    return _realized(moment, moment.schedule)


def _realized(moment: Moment, schedule: Schedule) -> GanttScene:
    trace, now = moment.trace, moment.now
    jobs, timetable, nominal = schedule.jobs, schedule.realized, schedule.nominal
    ended = moment.ended(Side.REALIZED)[: len(jobs.machine)]
    shown = timetable.order[moment.started(Side.REALIZED)[timetable.order]]
    end = np.where(ended, timetable.end, np.maximum(now, timetable.start))
    badges = _badges(moment)
    badges[~np.isnan(trace.instance.pinned[trace.rows[: moment.arrived]])] |= Badge.PINNED
    return GanttScene(
        title=f"Realized: seed {trace.seed}",
        lanes=trace.instance.machines,
        names=trace.instance.jobs,
        bars=_spans(trace, jobs, shown, timetable.start, end),
        state=np.where(ended, State.DONE, State.OPEN)[shown],
        badges=badges[shown],
        horizon=horizon(trace),
        idle=_idleness(trace, jobs, timetable, now),
        outlines=_spans(trace, jobs, nominal.order, nominal.start, nominal.end),
        now=None if moment.is_end else now,
    )


def fixed_scene(title: str, instance: Instance, machine: Ints, start: Floats) -> GanttScene:
    """A finished schedule on the means, such as an optimal one. The columns are by row."""
    rows = np.lexsort((start, machine))
    end = start + instance.cells.mean[np.arange(len(rows)), machine]
    return GanttScene(
        title=title,
        lanes=instance.machines,
        names=instance.jobs,
        bars=Spans(rows, machine[rows], start[rows], end[rows]),
        state=np.full(len(rows), State.DONE, np.int64),
        badges=np.zeros(len(rows), np.int64),
        horizon=float(end.max(initial=0.0)),
    )


def horizon(trace: Trace) -> float:
    """When the last job ends, in the later of the two schedules."""
    return float(trace.events.time[-1]) if len(trace.events) else 1.0


def known_horizon(moment: Moment, planned: float = 0.0) -> float:
    """A time range for a replay, which holds the plan so far and gives away no realized time.

    For a few jobs it stands still. For many it doubles as they come, so the first are no speck.
    """
    if moment.is_end:
        return horizon(moment.trace)
    whole, needed = float(moment.trace.schedule.nominal.end.max()), max(planned, moment.now)
    if needed > whole:
        return max(planned, 1.1 * moment.now)
    if len(moment.trace.rows) <= _STEADY_JOBS or not needed:
        return whole
    return math.ldexp(whole, -math.floor(math.log2(whole / needed)))


def _badges(moment: Moment) -> Ints:
    badges = moment.trace.overruled[: moment.arrived] * np.int64(Badge.BY_HAND)
    if moment.is_arrival:
        badges[-1] |= Badge.NEWEST
    return badges


def _spans(trace: Trace, jobs: Placed, which: Ints, start: Floats, end: Floats) -> Spans:
    return Spans(trace.rows[which], jobs.machine[which], start[which], end[which])


def _idleness(trace: Trace, jobs: Placed, timetable: Timetable, until: float) -> Spans:
    start, end = held_since(jobs, timetable), np.minimum(timetable.start, until)
    return _spans(trace, jobs, timetable.order[(start < end)[timetable.order]], start, end)

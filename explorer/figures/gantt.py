"""The Gantt scenes of a step."""

from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np

from explorer.figures.colours import colouring, run_colouring
from explorer.figures.scene import Badge, GanttScene, Spans, State
from explorer.model.arrays import ONE_PLUS_TOLERANCE, Floats, Ints
from explorer.model.instance import Instance
from explorer.model.numbers import counted, short_text
from explorer.policies.sequencing import Placed, Plan, Timetable, held_since
from explorer.replay.events import Side
from explorer.replay.moment import Moment
from explorer.replay.trace import Trace

if TYPE_CHECKING:
    from explorer.analysis.optimum import Optimum


def nominal_scene(moment: Moment, trial_machine: int | None = None) -> GanttScene:
    """The nominal schedule so far; with `trial_machine`, as if the latest job went there."""
    jobs = moment.schedule.jobs
    plan = moment.schedule.plan
    badges = _badges(moment)
    if trial_machine is None:
        return _nominal_bars(moment, jobs, plan, badges)
    jobs, plan, delayed = moment.trial(trial_machine)
    badges[delayed] |= Badge.DELAYED
    name = moment.trace.name(moment.arrived - 1)
    machine = moment.trace.instance.machines[trial_machine]
    title = f"Preview: {name} on {machine} delays {counted(int(delayed.sum()), 'job')}"
    return replace(_nominal_bars(moment, jobs, plan, badges), title=title)


def _nominal_bars(moment: Moment, jobs: Placed, plan: Plan, badges: Ints) -> GanttScene:
    trace = moment.trace
    order = plan.nominal.order
    return GanttScene(
        title="Nominal: every time at its mean",
        lanes=trace.instance.machines,
        names=trace.instance.jobs,
        weights=trace.instance.weight,
        colours=run_colouring(trace),
        bars=_spans(trace, jobs, order, plan.nominal.start, plan.nominal.end),
        state=_states(moment, Side.NOMINAL, State.RUNNING)[order],
        badges=badges[order],
        horizon=_known_horizon(moment, plan.nominal),
        idle=_idleness(trace, jobs, plan.nominal, np.inf),
        holds=_spans(trace, jobs, order, jobs.release, plan.available),
        hold_name=trace.policy.holds_until,
        now=None if moment.is_end else moment.now,
    )


def realized_scene(moment: Moment, projection: bool = True, reveal: bool = False) -> GanttScene:
    """The realized schedule as far as now, and with `projection` as it looks from there.

    With `reveal` the jobs that have arrived take their true times, also those not yet seen.
    """
    trace = moment.trace
    jobs = moment.schedule.jobs
    nominal = moment.schedule.nominal
    timetable = moment.schedule.realized if reveal else moment.projection
    state = _states(moment, Side.REALIZED, State.RUNNING if reveal else State.OPEN)
    shown = timetable.order
    end = timetable.end
    until = np.inf
    pinned = ~np.isnan(trace.instance.pinned[trace.rows[: moment.arrived]])
    reach = max(horizon(trace), float(end.max(initial=0.0)) * reveal)
    if not (projection or reveal):
        shown = shown[state[shown] != State.PLANNED]
        until = moment.now
        end = np.where(state == State.DONE, end, np.maximum(until, timetable.start))
    elif not reveal:
        pinned &= state == State.DONE
        reach = _known_horizon(moment, timetable)
    badges = _badges(moment) | pinned * np.int64(Badge.PINNED)
    return GanttScene(
        title=f"Realized: seed {trace.seed}" + ", revealed" * (reveal and not moment.is_end),
        lanes=trace.instance.machines,
        names=trace.instance.jobs,
        weights=trace.instance.weight,
        colours=run_colouring(trace),
        bars=_spans(trace, jobs, shown, timetable.start, end),
        state=state[shown],
        badges=badges[shown],
        horizon=reach,
        idle=_idleness(trace, jobs, timetable, until),
        outlines=_spans(trace, jobs, nominal.order, nominal.start, nominal.end),
        is_projected=projection and not reveal and not moment.is_end,
        now=None if moment.is_end else moment.now,
    )


def fixed_scene(title: str, instance: Instance, machine: Ints, start: Floats) -> GanttScene:
    """A finished schedule on the means, such as an optimal one. The columns are by row."""
    rows = np.lexsort((start, machine))
    figure = instance.settings.figure
    end = start + instance.cells.mean[np.arange(len(rows)), machine]
    return GanttScene(
        title=title,
        lanes=instance.machines,
        names=instance.jobs,
        weights=instance.weight,
        colours=colouring(instance, figure.colour_by, figure.colours, machine),
        bars=Spans(rows, machine[rows], start[rows], end[rows]),
        state=np.full(len(rows), State.DONE, np.int64),
        badges=np.zeros(len(rows), np.int64),
        horizon=float(end.max(initial=0.0)),
    )


def optimum_scene(moment: Moment, best: "Optimum") -> GanttScene:
    """Where the optimum for fixed times puts the jobs that have arrived by `moment`."""
    assert best.value is not None and best.machine is not None and best.start is not None
    trace = moment.trace
    kind = "Optimum" if best.proven else "Best found"
    title = f"{kind}: cost {short_text(best.value, 6)}"
    scene = fixed_scene(title, trace.problem, best.machine, best.start)
    if moment.is_end:
        return scene
    bars = scene.bars.select(trace.arrival_of[scene.bars.row] < moment.arrived)
    now = moment.now
    state = np.where(bars.start * ONE_PLUS_TOLERANCE < now, State.RUNNING, State.PLANNED)
    state[bars.end <= now * ONE_PLUS_TOLERANCE] = State.DONE
    newest = (trace.arrival_of[bars.row] == moment.arrived - 1) & moment.is_arrival
    scene = replace(scene, bars=bars, state=state, badges=newest * np.int64(Badge.NEWEST), now=now)
    costs = f"{short_text(scene.cost, 6)} so far, {short_text(best.value, 6)} in all"
    return replace(scene, title=f"{kind}: cost {costs}")


def horizon(trace: Trace) -> float:
    """When the last job ends, in the later of the two schedules. It gives the draw away."""
    return float(trace.events.time[-1]) if len(trace.events) else 1.0


def _known_horizon(moment: Moment, shown: Timetable) -> float:
    """The end of the whole nominal run, or later if what is shown needs more."""
    if moment.is_end:
        return horizon(moment.trace)
    return float(max(moment.trace.schedule.nominal.end.max(), shown.end.max(initial=moment.now)))


def _states(moment: Moment, side: Side, running: State) -> Ints:
    unfinished = np.where(moment.started(side), running, State.PLANNED)
    return np.where(moment.ended(side), State.DONE, unfinished)


def _badges(moment: Moment) -> Ints:
    badges = moment.trace.overruled[: moment.arrived] * np.int64(Badge.BY_HAND)
    if moment.is_arrival:
        badges[-1] |= Badge.NEWEST
    return badges


def _spans(trace: Trace, jobs: Placed, which: Ints, start: Floats, end: Floats) -> Spans:
    return Spans(trace.rows[which], jobs.machine[which], start[which], end[which])


def _idleness(trace: Trace, jobs: Placed, timetable: Timetable, until: float) -> Spans:
    start = held_since(jobs, timetable)
    end = np.minimum(timetable.start, until)
    return _spans(trace, jobs, timetable.order[(start < end)[timetable.order]], start, end)

"""The dual certificate in two pictures: β over time, and one job's slack."""

from typing import Literal

import numpy as np

from explorer.analysis.dual import Beta, Dual, is_fractional
from explorer.figures.gantt import horizon
from explorer.figures.palette import JOB_COLOURS, ROLE_COLOURS
from explorer.figures.scene import Curve, PlotScene
from explorer.model.arrays import ONE_PLUS_TOLERANCE, Floats, Ints
from explorer.model.numbers import short_text
from explorer.replay.events import Side
from explorer.replay.moment import Moment

_COLOURS = tuple(JOB_COLOURS[i] for i in (5, 1, 2, 3, 0, 8))
"""The job colours that read well as thin lines. No more machines than these are drawn."""
_LINES: tuple[Literal["solid", "dashed", "dotted"], ...] = ("solid", "dashed", "dotted")
_MAX_POINTS = 1_000


def beta_scene(moment: Moment, dual: Dual) -> PlotScene:
    """β as far as now, on the time axis of the Gantt charts. Of many machines, the fullest."""
    names = moment.trace.instance.machines
    machines = dual.by_peak[: len(_COLOURS)]
    now = horizon(moment.trace) if moment.is_end else moment.now
    end = float(moment.trace.schedule.nominal.end.max(initial=now))
    fractional = is_fractional(moment.trace)
    curves = []
    for place, machine in enumerate(sorted(machines)):
        if fractional:
            time, value = _falling_until(dual.beta[machine], now, moment, machine)
        else:
            time, value = _steps_until(dual.beta[machine], now, moment, machine)
        line = _LINES[place % 3]
        curves.append(Curve(names[machine], _COLOURS[place], time, value, line, not fractional))
    meaning = "left in the virtual schedule" if fractional else "released and unfinished"
    peak = float(dual.beta[machines[0]].value.max())
    return PlotScene(
        title=f"β: weight {meaning}" + _some_of(len(machines), len(names), "fullest"),
        x_label="time",
        y_label="β",
        curves=tuple(curves),
        x_range=(0.0, end),
        y_range=(0.0, peak * 1.1 or 1.0),
        x_is_time=True,
        now=None if moment.is_end else now,
    )


def _steps_until(beta: Beta, now: float, moment: Moment, machine: int) -> tuple[Floats, Floats]:
    """The steps before now, and the value at this point of the instant."""
    jobs = moment.trace.schedule.jobs
    count = moment.arrived
    unfinished = (jobs.machine[:count] == machine) & ~moment.ended(Side.NOMINAL)
    kept = _corners_before(beta, now)
    present = jobs.weight[:count][unfinished].sum()
    return np.append(beta.time[kept], now), np.append(beta.value[kept], present)


def _falling_until(beta: Beta, now: float, moment: Moment, machine: int) -> tuple[Floats, Floats]:
    """The same for a β that falls as work is done. It has two points at each time."""
    jobs = moment.trace.schedule.jobs
    count = moment.arrived
    is_new = (jobs.machine[:count] == machine) & (jobs.release[:count] >= now / ONE_PLUS_TOLERANCE)
    kept = _corners_before(beta, now)
    before = beta.along(kept[-1:], np.array([now])).sum()
    jumps = np.column_stack([beta.before[kept], beta.value[kept]]).ravel()
    present = before + jobs.weight[:count][is_new].sum()
    return np.append(beta.time[kept], now).repeat(2), np.r_[jumps, before, present]


def _corners_before(beta: Beta, now: float) -> Ints:
    """Their indices: all, or every few of many and the last."""
    past = int(np.searchsorted(beta.time, now / ONE_PLUS_TOLERANCE))
    stride = 1 + len(beta.time) // _MAX_POINTS
    kept: Ints = np.r_[0 : past - 1 : stride, max(past - 1, 0) : past]
    return kept


def slack_scene(dual: Dual, job: int) -> PlotScene:
    """The slack of a job's constraints, with the worst point marked. The job is by arrival."""
    trace = dual.trace
    a, _, f = dual.scaling
    tightest = dual.tightest
    names = trace.instance.machines
    jobs = trace.schedule.jobs
    release = float(jobs.release[job])
    worst = float(tightest.time[job])
    # From α / (a f w) on, the job's own term is enough to meet the constraint.
    safe = dual.alpha[job] / (a * f * jobs.weight[job])
    until = release + 1.25 * max(safe - release, worst - release, jobs.mean[job])
    eligible = np.flatnonzero(np.isfinite(trace.costs[job])).tolist()
    slacks = {machine: dual.slack(job, machine, until) for machine in eligible}
    eligible.sort(key=lambda machine: (machine != tightest.machine[job], slacks[machine][1].min()))
    shown = sorted(eligible[: len(_COLOURS)])
    curves = [
        Curve(names[machine], _COLOURS[place], *slacks[machine], _LINES[place % 3])
        for place, machine in enumerate(shown)
    ]
    zero = Curve("no slack", ROLE_COLOURS["floor"], np.array([release, until]), np.zeros(2))
    if job in dual.violated:
        curves.append(_violation(dual, job))
    return PlotScene(
        title=f"Slack of {trace.name(job)}, α = {short_text(dual.alpha[job])}"
        + _some_of(len(shown), len(eligible), "tightest"),
        x_label=f"t (β is read at {short_text(f, 3)} t)",
        y_label="slack",
        curves=(zero, *curves),
        x_range=(release - (until - release) / 50, float(until)),
    )


def _violation(dual: Dual, job: int) -> Curve:
    time = dual.tightest.time[[job]]
    slack = dual.tightest.slack[[job]]
    name = dual.trace.instance.machines[dual.tightest.machine[job]]
    label = f"fails by {short_text(-slack[0])} on {name} at t = {short_text(time[0])}"
    return Curve(label, ROLE_COLOURS["realized"], time, slack, "none", markers=True)


def _some_of(shown: int, machines: int, which: str) -> str:
    return "" if shown == machines else f" (the {shown} {which} of {machines} machines)"

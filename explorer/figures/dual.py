"""The dual certificate in two pictures: β over time, and one job's slack."""

from typing import Literal

import numpy as np

from explorer.analysis.dual import Dual, Steps
from explorer.figures.gantt import horizon
from explorer.figures.palette import JOB_COLOURS, ROLE_COLOURS
from explorer.figures.scene import Curve, PlotScene
from explorer.model.arrays import ONE_PLUS_TOLERANCE, Floats
from explorer.model.numbers import short_text
from explorer.replay.events import Side
from explorer.replay.moment import Moment

_COLOURS = tuple(JOB_COLOURS[i] for i in (5, 1, 2, 3, 0, 8))
"""The job colours that read well as thin lines. No more machines than these are drawn."""
_LINES: tuple[Literal["solid", "dashed", "dotted"], ...] = ("solid", "dashed", "dotted")
_MAX_POINTS = 1_000


def beta_scene(moment: Moment, dual: Dual) -> PlotScene:
    """β as far as now, on the time axis of the Gantt charts. Of many machines, the fullest."""
    names, end = moment.trace.instance.machines, horizon(moment.trace)
    machines, now = dual.by_peak[: len(_COLOURS)], end if moment.is_end else moment.now
    jobs, count = moment.trace.schedule.jobs, moment.arrived
    unfinished = jobs.weight[:count] * ~moment.ended(Side.NOMINAL)
    present = np.bincount(jobs.machine[:count], unfinished, len(names))
    curves = []
    for place, machine in enumerate(sorted(machines)):
        time, value = _until(dual.beta[machine], now, float(present[machine]))
        curves.append(Curve(names[machine], _COLOURS[place], time, value, _LINES[place % 3], True))
    peak = float(dual.beta[machines[0]].value.max())
    return PlotScene(
        title="β: weight released and unfinished" + _some_of(len(machines), len(names), "fullest"),
        x_label="time",
        y_label="β",
        curves=tuple(curves),
        x_range=(0.0, end),
        y_range=(0.0, peak * 1.1 or 1.0),
        x_is_time=True,
        now=None if moment.is_end else now,
    )


def _until(beta: Steps, now: float, present: float) -> tuple[Floats, Floats]:
    """The steps before now, or every few of many, and the value at this point of the instant."""
    past, stride = (
        int(np.searchsorted(beta.time, now / ONE_PLUS_TOLERANCE)),
        1 + len(beta.time) // _MAX_POINTS,
    )
    kept = np.r_[0 : past - 1 : stride, max(past - 1, 0) : past]
    return np.append(beta.time[kept], now), np.append(beta.value[kept], present)


def slack_scene(dual: Dual, job: int) -> PlotScene:
    """The slack of a job's constraints, with the worst point marked. The job is by arrival."""
    trace, (a, _, f), tightest = dual.trace, dual.scaling, dual.tightest
    names, jobs = trace.instance.machines, trace.schedule.jobs
    release, worst = float(jobs.release[job]), float(tightest.time[job])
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
    time, slack = dual.tightest.time[[job]], dual.tightest.slack[[job]]
    name = dual.trace.instance.machines[dual.tightest.machine[job]]
    label = f"fails by {short_text(-slack[0])} on {name} at t = {short_text(time[0])}"
    return Curve(label, ROLE_COLOURS["realized"], time, slack, "none", markers=True)


def _some_of(shown: int, machines: int, which: str) -> str:
    return "" if shown == machines else f" (the {shown} {which} of {machines} machines)"

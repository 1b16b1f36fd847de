"""Events, jobs and waits in words. Nothing here tells more than is known at its step."""

import math

from explorer.model.arrays import TOLERANCE
from explorer.model.instance import BY_POLICY
from explorer.model.numbers import exact_text
from explorer.model.numbers import short_text as n
from explorer.replay.events import Kind, Side
from explorer.replay.moment import Moment
from explorer.replay.trace import Trace


def event_text(trace: Trace, event: int) -> str:
    events = trace.events
    job = int(events.job[event])
    kind = events.kind[event]
    name = trace.name(job)
    machine = _machine(trace, job)
    if kind == Kind.ARRIVAL:
        return f"{name} arrives and {'is sent' if trace.overruled[job] else 'goes'} to {machine}"
    if kind == Kind.AVAILABLE:
        return f"{name} becomes available on {machine}"
    side = Side(int(events.side[event]))
    where = "" if side is Side.BOTH else f" ({str(side.name).lower()})"
    return f"{name} {'starts' if kind == Kind.START else 'completes'} on {machine}{where}"


def job_text(moment: Moment, job: int, reveal: bool = False) -> str:
    """The figures of a job that has arrived, a line each."""
    trace = moment.trace
    schedule = moment.schedule
    at = moment.trace.time_text
    row = int(trace.rows[job])
    machine = int(schedule.jobs.machine[job])
    weight, release, mean = (float(column[job]) for column in schedule.jobs[1:])
    held = schedule.plan.available[job]
    hold = f", {trace.policy.holds_until} {at(held)}" if held > release else ""
    if hold and trace.policy.default_c is not None:
        hold += f" = c × p, with c = {exact_text(trace.policy.c)}"
    time = trace.instance.cells.text(row, machine)
    start = schedule.nominal.start[job]
    end = schedule.nominal.end[job]
    planned = "Nominal" if moment.started(Side.NOMINAL)[job] else "Planned"
    return "\n".join(
        [
            f"{trace.name(job)} on {_machine(trace, job)}"
            + (", placed by hand" if trace.overruled[job] else ""),
            f"Weight {n(weight)}, priority w/p {n(weight / mean)}",
            f"Time {time[:80]}{'…' if time[80:] else ''}, mean {n(mean)}",
            f"Release {at(release)}{hold}",
            f"{planned}: {at(start)} to {at(end)}, w × C = {n(weight * end)}",
            f"Realized: {_realized_text(moment, job, reveal)}",
        ]
    )


def _realized_text(moment: Moment, job: int, reveal: bool) -> str:
    schedule = moment.schedule
    at = moment.trace.time_text
    start = schedule.realized.start[job]
    end = schedule.realized.end[job]
    if not (reveal or moment.ended(Side.REALIZED)[job]):
        start = moment.projection.start[job]
        end = moment.projection.end[job]
        if moment.started(Side.REALIZED)[job]:
            return f"running since {at(start)}, projected to end at {at(end)}"
        return f"not started, projected from {at(start)} to {at(end)}"
    is_drawn = math.isnan(moment.trace.instance.pinned[moment.trace.rows[job]])
    return (
        f"{at(start)} to {at(end)}, {'took' if is_drawn else 'pinned at'} "
        f"{n(schedule.length[job])}, w × C = {n(schedule.jobs.weight[job] * end)}"
    )


def wait_text(moment: Moment, side: Side, job: int) -> str:
    """Why a machine stands idle before `job`."""
    trace = moment.trace
    plan = moment.schedule.plan
    if side is Side.NOMINAL or plan.earliest is None:
        what = trace.policy.holds_until
        until = plan.available[job]
    else:
        what = trace.policy.waits_for
        until = plan.earliest[job]
    return (
        f"Forced idleness: {_machine(trace, job)} has work, "
        f"but waits until {trace.time_text(until)}, the {what} of {trace.name(job)}."
    )


def _machine(trace: Trace, job: int) -> str:
    return trace.instance.machines[int(trace.schedule.jobs.machine[job])]


def what_if_text(moment: Moment, untouched: Trace) -> str:
    """What the user's placements and pins have cost so far, against the policy's own run."""
    ours = moment.schedule
    theirs = untouched.prefix(moment.arrived)
    sentences = []
    if (moment.trace.instance.placed[moment.trace.rows[: moment.arrived]] != BY_POLICY).any():
        sentences.append(_against("Nominal cost", ours.nominal_cost, theirs.nominal_cost))
    if moment.is_end:
        sentences.append(_against("Realized cost", ours.realized_cost, theirs.realized_cost))
    return " ".join(sentences)


def game_verdict(placed: Trace, untouched: Trace) -> str:
    """Who has won, by the nominal cost, once the user has placed every job."""
    ours = placed.schedule.nominal_cost
    theirs = untouched.schedule.nominal_cost
    if math.isclose(ours, theirs, rel_tol=TOLERANCE):
        return f"You tie with {untouched.policy.name}, at {n(ours)}"
    winner = (
        f"You beat {untouched.policy.name}" if ours < theirs else f"{untouched.policy.name} wins"
    )
    return f"{winner}: {n(min(ours, theirs), 5)} against {n(max(ours, theirs), 5)}"


def _against(what: str, ours: float, theirs: float) -> str:
    if math.isclose(ours, theirs, rel_tol=TOLERANCE):
        return f"{what} {n(ours)}, the same as the untouched policy's."
    gap = f"{n(abs(ours - theirs))} {'more' if ours > theirs else 'less'}"
    return f"{what} {n(ours)}: {gap} than the untouched policy's {n(theirs)}."

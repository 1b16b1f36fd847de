"""The steps that figure settings name, and what each is called."""

import math

import numpy as np

from explorer.model.figure_settings import END, FigureSettings, Step
from explorer.model.numbers import short_text
from explorer.replay.events import Kind, Side
from explorer.replay.moment import Moment
from explorer.replay.trace import Trace

MOST_FRAMES = 200
MOST_BARS = 1_000_000
"""In all the frames together."""
_VERBS = {
    Kind.ARRIVAL: "arrives",
    Kind.AVAILABLE: "becomes available",
    Kind.START: "starts",
    Kind.COMPLETION: "ends",
}


def step_of(moment: Moment) -> Step:
    if moment.is_end:
        return END
    return moment.arrived if moment.is_arrival or not moment.step else f"e{moment.step}"


def moment_at(trace: Trace, step: Step) -> Moment | None:
    """None if the run has no such step."""
    if isinstance(step, int):
        return Moment.after_arrival(trace, step) if step <= len(trace.rows) else None
    number = len(trace.events) if step == END else int(step[1:])
    return Moment(trace, number) if number <= len(trace.events) else None


def chosen_moments(trace: Trace, settings: FigureSettings, notes: list[str]) -> list[Moment]:
    """The storyboard's steps, or the one step. The end stands in for one that is gone."""
    moments: dict[int, Moment] = {}
    for step in settings.storyboard or (settings.step,):
        moment = moment_at(trace, step)
        if moment is None:
            notes.append(f"This run has no step {step}, so its end is shown.")
            moment = Moment.after_arrival(trace, None)
        moments[moment.step] = moment
    return list(moments.values())


def frame_moments(
    trace: Trace, settings: FigureSettings, notes: list[str], most: int = MOST_FRAMES
) -> list[Moment]:
    """The steps of pages or of an animation: the storyboard's if it has any, and else all."""
    if settings.storyboard:
        return chosen_moments(trace, settings, notes)
    end = len(trace.events)
    earlier = trace.events.arrived_at if settings.every == "arrival" else np.arange(1, end)
    steps = np.union1d(earlier, [end])
    most = max(2, min(most, MOST_BARS // max(1, len(trace.rows))))
    if len(steps) > most:
        notes.append(f"Of {len(steps):,} steps, {most} evenly spaced ones are shown.")
        steps = steps[np.linspace(0, len(steps) - 1, most).round().astype(np.int64)]
    return [Moment(trace, step) for step in steps.tolist()]


def caption(moment: Moment, unit: str) -> str:
    """As in "t = 3 min, E arrives"."""
    if moment.is_end:
        return "at the end"
    if not moment.step:
        return "at the start"
    trace = moment.trace
    events = moment.trace.events
    event = moment.step - 1
    side = Side(int(events.side[event]))
    where = {Side.NOMINAL: " in the plan", Side.REALIZED: " in the draw"}.get(side, "")
    what = f"{trace.name(int(events.job[event]))} {_VERBS[Kind(int(events.kind[event]))]}{where}"
    span = float(trace.schedule.nominal.end.max()) - float(events.time[0])
    digits = 4 + (int(math.log10(moment.now / span)) if moment.now > span > 0 else 0)
    return f"t = {short_text(moment.now, digits)} {unit}".rstrip() + f", {what}"

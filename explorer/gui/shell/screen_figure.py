"""What the window shows, as a run and figure settings from which an export can start."""

import math
from typing import Any

from explorer.gui.shell.workspace import Workspace
from explorer.model.figure_settings import CURVES
from explorer.replay.moment import Moment


def screen_figure(parts: Workspace, main: Moment) -> tuple[Moment, dict[str, Any]]:
    """The left chart's step, and the settings that come closest to both charts."""
    choices = parts.choices
    viewport = parts.charts.viewport
    left, right = choices.shown[0], choices.shown[-1]
    moment = choices.moment(0) or main
    view: str = left.schedule
    beside = ""
    if "optimum" in (left.schedule, right.schedule) and moment.trace.instance.delta == 0:
        view = "nominal"
        beside = "optimum"
        moment = choices.moment(int(left.schedule == "optimum")) or main
    elif (other := choices.moment(-1)) and other.trace is not moment.trace:
        beside = other.trace.policy.name
    machines = moment.trace.instance.machines
    first, last = viewport.zoomed_lanes or (0, 0)
    if left.as_area or right.as_area:
        view = "area"
    elif (not beside and left.schedule != right.schedule) or view == "optimum":
        view = "both"
    sides = {choice.schedule for choice in choices.shown if choice.as_area} - {"optimum"}
    return moment, {
        "area_of": sides.pop() if len(sides) == 1 else "both",
        "view": view,
        "beside": beside,
        "reveal": choices.reveal,
        "time_range": viewport.zoomed,
        "only_machines": machines[math.ceil(first - 0.5) : math.floor(last + 0.5)],
        "hide_curves": tuple(key for key in CURVES if key in parts.cost.plot.hidden),
    }

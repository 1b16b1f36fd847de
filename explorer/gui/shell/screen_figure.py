"""What the window shows, as a run and figure settings from which an export can start."""

import math
from typing import Any

from explorer.gui.shell.workspace import Workspace
from explorer.gui.state.chart_choices import ChartChoices
from explorer.model.figure_settings import CURVES
from explorer.replay.moment import Moment


def screen_figure(parts: Workspace, main: Moment) -> tuple[Moment, dict[str, Any]]:
    """The step of the figure's first panel, and the settings that come closest to both charts."""
    choices = parts.choices
    viewport = parts.charts.viewport
    left = choices.shown[0]
    right = choices.shown[-1]
    first = _first_panel(choices)
    moment = choices.moment(first) or main
    view: str = choices.shown[first].schedule
    beside = ""
    if "optimum" in (left.schedule, right.schedule) and moment.trace.instance.delta == 0:
        view = "nominal"
        beside = "optimum"
    elif (other := choices.moment(-1 - first)) and other.trace is not moment.trace:
        beside = other.trace.policy.name
    machines = moment.trace.instance.machines
    top, bottom = viewport.zoomed_lanes or (0, 0)
    sides = {str(choice.schedule) for choice in choices.shown if choice.as_area} - {"optimum"}
    if beside and view != "optimum":
        sides = {view}
    if left.as_area or right.as_area:
        view = "area"
    elif (not beside and left.schedule != right.schedule) or view == "optimum":
        view = "both"
    return moment, {
        "area_of": sides.pop() if len(sides) == 1 else "both",
        "view": view,
        "beside": beside,
        "reveal": choices.reveal,
        "time_range": viewport.zoomed,
        "only_machines": machines[math.ceil(top - 0.5) : math.floor(bottom + 0.5)],
        "cost_axis": parts.cost.axis.currentData(),
        "cost_scale": parts.cost.scale.currentData(),
        "hide_curves": tuple(key for key in CURVES if key in parts.cost.plot.hidden),
    }


def figure_differences(choices: ChartChoices) -> list[str]:
    """Sentences on what the charts show, and the figure of `screen_figure` cannot."""
    first = _first_panel(choices)
    own = choices.moment(first)
    other = choices.moment(-1 - first)
    schedule = choices.shown[first].schedule
    other_schedule = choices.shown[-1 - first].schedule
    if own is None or other is None or other.trace is own.trace or other_schedule == "optimum":
        return []
    differences = []
    if schedule != other_schedule:
        differences.append(f"A figure of two runs shows the {schedule} schedule of both.")
    if other.trace.overruled.any():
        differences.append("The second panel is without your placements.")
    return differences


def _first_panel(choices: ChartChoices) -> int:
    """Which chart comes first in the figure: only that one can have placements by hand.

    It is the main run if a chart shows that, so that the saved instance gives the same figure.
    """
    if len(choices.shown) == 1:
        return 0
    if choices.shown[0].schedule == "optimum":
        return 1
    return int(choices.is_main(1) and not choices.is_main(0))

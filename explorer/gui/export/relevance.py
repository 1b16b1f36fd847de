"""Which controls have an effect on a figure. The dialog offers only those."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from explorer.gui.export.formats import Format
from explorer.gui.export.subjects import PlotSubject, RunSubject, Subject
from explorer.model.figure_settings import END, OPTIMUM, FigureSettings
from explorer.replay.trace import Trace

STORYBOARD = "storyboard"
"""In place of a step, or of "arrival" or "event": the steps that are typed in the next row."""

_DRAWING = (
    "preset",
    "width",
    "height",
    "titles",
    "x_label",
    "y_label",
    "legend",
    "font",
    "font_size",
    "math",
    "colours",
    "greyscale",
    "marks",
)
"""The rows that every picture has."""


class Offer(NamedTuple):
    """The keys of the form's rows, and of the marks, that are to be shown."""

    rows: set[str]
    marks: set[str]


def offer_for(values: Mapping[str, Any], subject: Subject) -> Offer:
    """What matters, given the form's `values`."""
    chosen: Format = values["format"]
    if chosen.table:
        return Offer({"format", "math"}, set())
    rows = {"format"}
    marks = {"titles", "grid"}
    if isinstance(subject, RunSubject):
        rows |= _content_rows(values)
    if not chosen.is_drawn:
        return Offer(rows, set())
    rows.update(_DRAWING)
    if chosen.kind == "png":
        rows.add("dpi")
    if isinstance(subject, RunSubject):
        rows |= _look_rows(values)
        marks |= _marks(values, subject.moment.trace)
    elif isinstance(subject, PlotSubject):
        has_panels = len(subject.scenes) > 1
        rows |= _true({"curves": bool(subject.curves), "layout": has_panels})
        marks |= _true({"letters": has_panels})
    return Offer(rows, marks)


def is_storyboard(values: Mapping[str, Any]) -> bool:
    """Whether the figure shows the steps that the user typed."""
    return bool(values["every" if values["format"].has_frames else "step"] == STORYBOARD)


def _content_rows(values: Mapping[str, Any]) -> set[str]:
    """The rows that decide the numbers, and so matter for CSV too."""
    chosen = values["format"]
    view = values["view"]
    has_unseen = _shown(values) in ("both", "realized", "cost") and _is_midway(values)
    return _true(
        {
            "view": True,
            "area_of": view == "area",
            "beside": _has_single_chart(values),
            "step": not chosen.has_frames,
            "opening": chosen.kind == "html" and not is_storyboard(values),
            "every": chosen.has_frames,
            "storyboard": is_storyboard(values),
            "frame_seconds": chosen.kind in ("gif", "html"),
            "only_machines": view != "cost",
            "projection": has_unseen and not values["reveal"],
            "reveal": has_unseen,
            "cost_axis": view == "cost",
            "cost_scale": view == "cost",
            "curves": view == "cost",
            "job": view == "dual",
            "time_limit": view == "optimum" or _beside(values) == OPTIMUM,
        }
    )


def _look_rows(values: Mapping[str, Any]) -> set[str]:
    view = values["view"]
    has_time = view != "cost" or values["cost_axis"] == "time"
    return _true(
        {
            "time_range": has_time,
            "time_unit": has_time or _is_midway(values),
            "layout": view != "dual" and _has_panels(values),
            "colour_by": view != "cost",
        }
    )


def _marks(values: Mapping[str, Any], trace: Trace) -> set[str]:
    view = values["view"]
    instance = trace.instance
    has_bars = view != "cost"
    has_releases = view in ("both", "nominal", "optimum")
    has_what_ifs = trace.overruled.any() or not np.isnan(instance.pinned).all()
    return _true(
        {
            "letters": _has_panels(values),
            "now": _is_midway(values),
            "names": has_bars,
            "idle": has_bars,
            "release": has_releases,
            "available": has_releases,
            "outlines": view in ("both", "realized"),
            "what-if": view not in ("cost", "area") and bool(has_what_ifs),
        }
    )


def _shown(values: Mapping[str, Any]) -> str:
    """The view, or for the area view the schedules that it is of."""
    return str(values["area_of" if values["view"] == "area" else "view"])


def _has_single_chart(values: Mapping[str, Any]) -> bool:
    return FigureSettings(view=values["view"], area_of=values["area_of"]).has_single_chart


def _beside(values: Mapping[str, Any]) -> str:
    return str(values["beside"]) if _has_single_chart(values) else ""


def _has_panels(values: Mapping[str, Any]) -> bool:
    if _shown(values) in ("both", "optimum", "dual") or _beside(values):
        return True
    return is_storyboard(values) and not values["format"].has_frames


def _is_midway(values: Mapping[str, Any]) -> bool:
    """Whether the figure shows a step before the end."""
    return bool(values["format"].has_frames or values["step"] != END)


def _true(conditions: Mapping[str, bool]) -> set[str]:
    return {key for key, holds in conditions.items() if holds}

"""The cost panel at a step."""

from dataclasses import replace
from typing import Literal

import numpy as np

from explorer.analysis.curves import CostCurves, Finished
from explorer.figures.gantt import known_horizon
from explorer.figures.palette import ROLE_COLOURS
from explorer.figures.scene import Curve, PlotScene
from explorer.model.arrays import Floats
from explorer.model.numbers import short_text
from explorer.policies.guarantee import h
from explorer.replay.events import Side
from explorer.replay.moment import Moment

Axis = Literal["arrival", "time"]
Scale = Literal["log", "linear", "ratio"]

_MAX_POINTS = 600
_MAX_MARKERS = 30
_BAND = "5–95% of draws"


def cost_scene(
    moment: Moment, curves: CostCurves | None, axis: Axis = "arrival", scale: Scale = "log"
) -> PlotScene:
    """Without `curves` the axes are empty. Ratios, on a log axis too, wait for the floor."""
    by_time, count = axis == "time", len(moment.trace.rows)
    scene = PlotScene(
        title=_title(moment, curves),
        x_label="time" if by_time else "jobs arrived",
        y_label=("Σ wC of finished jobs" if by_time else "cost Σ wC")
        + (" ÷ floor" if scale == "ratio" else ""),
        curves=(),
        x_range=(0.0, _reach(moment)) if by_time else (0.5, max(count, 1) + 0.5),
        log_y=scale != "linear",
        whole_x=not by_time,
        x_is_time=by_time,
        now=None if moment.is_end else moment.now if by_time else moment.arrived,
    )
    if curves is None or not count or (scale == "ratio" and not curves.outlook.bounds):
        return scene
    if by_time:
        return _by_time(scene, moment, curves, scale)
    return _by_arrival(scene, moment, curves, scale)


def _reach(moment: Moment) -> float:
    return known_horizon(moment, float(moment.trace.schedule.nominal.end.max(initial=0.0)))


def _title(moment: Moment, curves: CostCurves | None) -> str:
    """Δ, h(Δ) and the guarantee of the jobs so far."""
    known = curves.bounds_at(moment.arrived) if curves else None
    if known is None:
        return "Cost and bounds"
    count, bounds = known
    title = f"Δ = {short_text(bounds.delta, 3)}, h(Δ) = {short_text(h(bounds.delta), 3)}, "
    if bounds.guarantee is None:
        title += "no guarantee"
    else:
        title += f"{'claimed ' * bounds.claimed}guarantee {short_text(bounds.guarantee.ratio, 3)} ×"
    return title if count == moment.arrived else f"{title} (first {count:,} jobs)"


def _by_arrival(scene: PlotScene, moment: Moment, curves: CostCurves, scale: Scale) -> PlotScene:
    columns = curves.columns | {"nominal": curves.nominal, "realized": curves.realized}
    if scale == "ratio":
        columns = {role: values / columns["floor"] for role, values in columns.items()}
    ended = moment.ended(Side.REALIZED)
    all_ended = moment.arrived if ended.all() else int(np.argmin(ended))
    exact = all(band.exact for band in curves.outlook.expected.values())
    lines, counts = [], curves.counts.astype(np.float64)
    for role in ("ceiling", "floor", "expected", "nominal", "realized"):
        known = ~np.isnan(columns[role])
        if known.any():
            shown = known & (counts <= (all_ended if role == "realized" else moment.arrived))
            line = _line(role, moment, counts[shown], columns[role][shown], exact)
            if role == "expected":
                band = columns["low"][shown], columns["high"][shown]
                line = replace(line, band=band, band_label=_BAND)
            lines.append(replace(line, markers=len(known) <= _MAX_MARKERS))
    everything = np.concatenate(list(columns.values()))
    return replace(scene, curves=tuple(lines), y_range=_y_range(everything, scale))


def _by_time(scene: PlotScene, moment: Moment, curves: CostCurves, scale: Scale) -> PlotScene:
    columns, band = curves.columns, curves.outlook.by_time
    unit = columns["floor"][-1] if scale == "ratio" else 1.0
    last = max(_reach(moment), band.time[-1] if band else 0.0)
    now = last if moment.is_end else moment.now
    lines, extremes = [], [columns[role][-1] for role in ("ceiling", "floor", "high")]
    for role in ("ceiling", "floor"):
        if not np.isnan(level := columns[role][-1] / unit):
            line = _line(role, moment, np.array([0.0, last]), np.full(2, level))
            lines.append(replace(line, label=f"final {line.label}"))
    if band:
        shown = band.time <= now
        line = _line("expected", moment, band.time[shown], band.mean[shown] / unit, exact=False)
        spread = band.low[shown] / unit, band.high[shown] / unit
        lines.append(replace(line, band=spread, band_label=_BAND))
        extremes += [band.mean[-1], band.high[-1]]
    for role, side in (("nominal", Side.NOMINAL), ("realized", Side.REALIZED)):
        finished = curves.finished[side]
        time, cost = _so_far(finished, moment.step, now)
        lines.append(replace(_line(role, moment, time, cost / unit), steps=True))
        extremes += [finished.cost[np.argmax(finished.cost > 0)], finished.cost[-1]]
    y_range = _y_range(np.array(extremes) / unit, scale)
    return replace(scene, curves=tuple(lines), x_range=(0.0, last), y_range=y_range)


def _so_far(finished: Finished, step: int, now: float) -> tuple[Floats, Floats]:
    """A long curve keeps its early points and then every few, the same ones at every step."""
    count = int(np.searchsorted(finished.step, step, side="right"))
    stride = 1 + len(finished.step) // _MAX_POINTS
    kept = np.r_[0 : min(stride, count), stride:count:stride, count - 1]
    time, cost = finished.time[kept], finished.cost[kept]
    return np.append(time, max(now, time[-1])), np.append(cost, cost[-1])


def _line(role: str, moment: Moment, x: Floats, y: Floats, exact: bool = True) -> Curve:
    colour = ROLE_COLOURS[role]
    if role == "ceiling":
        theorem = moment.trace.policy.theorem(0.0)
        label = "ceiling (claimed)" if theorem and theorem.claimed else "ceiling"
        return Curve(label, colour, x, y, "dashed")
    if role == "expected":
        return Curve("expected" if exact else "expected (estimate)", colour, x, y, "dotted")
    return Curve(role, colour, x, y, "dashed" if role == "floor" else "solid")


def _y_range(values: Floats, scale: Scale) -> tuple[float, float]:
    """A range for the whole run, so that it stands still while stepping."""
    positive = values[values > 0]
    if scale != "linear":
        return float(positive.min()) / 1.3, float(positive.max()) * 1.3
    return 0.0, float(positive.max()) * 1.05

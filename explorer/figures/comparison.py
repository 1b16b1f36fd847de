"""The scenes of a comparison, a sweep and a search."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from explorer.analysis.lab.comparison import Ranking
from explorer.analysis.lab.search.driver import Finding
from explorer.analysis.lab.sweep import AXES, Point, Sweep
from explorer.figures.gantt import fixed_scene, nominal_scene, realized_scene
from explorer.figures.palette import JOB_COLOURS, ROLE_COLOURS
from explorer.figures.paper.endings import kind_of
from explorer.figures.scene import Curve, GanttScene, PlotScene, Spans
from explorer.formats.atomic import write_atomically
from explorer.formats.csv_text import csv_bytes
from explorer.model.figure_settings import FigureSettings
from explorer.model.numbers import short_text
from explorer.policies.catalog import POLICIES
from explorer.progress import Progress, silent
from explorer.replay.moment import Moment
from explorer.replay.trace import Trace

# Yellow is too faint for a line. A user's rule takes the colour after the built-in policies'.
_COLOURS = [JOB_COLOURS[index] for index in (5, 6, 2, 1, 3, 0, 7, 8)]


def ranking_scene(ranking: Ranking) -> PlotScene:
    """A dot for each policy, cheapest first, with its interval as a vertical line."""
    count, floor, curves = len(ranking.standings), ranking.standings[0].floor, []
    for place, each in enumerate(ranking.standings, 1):
        x, cost, colour = np.full(2, float(place)), each.expected_cost, _colour(each.policy)
        label = f"{place} {each.policy}"
        curves.append(Curve(label, colour, x[:1], np.array([cost]), "none", markers=True))
        if each.half_width:
            curves.append(Curve("", colour, x, cost + np.array([-1, 1]) * each.half_width))
    span = (0.5, count + 0.5)
    level = Curve("floor", ROLE_COLOURS["floor"], np.array(span), np.full(2, floor), "dashed")
    title = "Policies on the same draws"
    return PlotScene(title, "policy", "expected cost", (*curves, level), span, whole_x=True)


def sweep_scene(sweep: Sweep) -> PlotScene:
    policies = dict.fromkeys(point.policy for point in sweep.points)
    series = ([point for point in sweep.points if point.policy == name] for name in policies)
    return PlotScene(
        title="Measured ratio (an upper estimate) and guarantee",
        x_label=AXES[sweep.axis].label,
        y_label="expected cost / floor",
        curves=tuple(curve for points in series for curve in _sweep_curves(points)),
        y_range=(1.0, 1.2 * max(max(point.most, point.guarantee or 0) for point in sweep.points)),
        log_y=True,
        whole_x=sweep.axis == "jobs",
    )


def _sweep_curves(points: list[Point]) -> Iterator[Curve]:
    first, colour = points[0], _colour(points[0].policy)
    x, ratio, least, most = np.array([(p.value, p.ratio, p.least, p.most) for p in points]).T
    yield Curve(first.policy, colour, x, ratio, markers=True, band=(least, most))
    if first.guarantee is not None:
        label = f"{first.policy}: {'claimed ' if first.guarantee_claimed else ''}guarantee"
        promised = np.array([point.guarantee for point in points])
        line = Curve(label, colour, x, promised, "dashed", markers=len(points) == 1)
        yield replace(line, line="dotted") if first.guarantee_claimed else line


def policy_scene(trace: Trace, realized: bool) -> GanttScene:
    """A finished run, under its policy's name and its cost."""
    end, name, schedule = Moment.after_arrival(trace, None), trace.policy.name, trace.schedule
    if realized:
        title = f"{name}: cost {short_text(schedule.realized_cost, 6)} with seed {trace.seed}"
        return replace(realized_scene(end), title=title, outlines=Spans())
    title = f"{name}: nominal cost {short_text(schedule.nominal_cost, 6)}"
    return replace(nominal_scene(end), title=title, horizon=float(schedule.nominal.end.max()))


def finding_scenes(finding: Finding) -> tuple[GanttScene, GanttScene]:
    machine, start = finding.optimal.machine, finding.optimal.start
    assert machine is not None and start is not None
    title = f"Optimum: cost {short_text(finding.optimum, 6)}"
    best = fixed_scene(title, finding.trace.instance, machine, start)
    return policy_scene(finding.trace, realized=False), best


def export_results(
    results: Ranking | Sweep,
    path: str | Path,
    settings: FigureSettings,
    progress: Progress = silent,
) -> list[str]:
    """Write the table as CSV, or else the plot as a figure, and return the warnings."""
    if kind_of(path) == "csv":
        write_atomically(path, csv_bytes(results.records()))
        return []
    from explorer.figures.paper.files import export_scenes

    scene = ranking_scene(results) if isinstance(results, Ranking) else sweep_scene(results)
    return export_scenes([scene], path, settings, progress)


def _colour(policy: str) -> str:
    return _COLOURS[[*POLICIES, policy].index(policy) % len(_COLOURS)]

"""The scenes of a comparison, a sweep and a search."""

import itertools
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

import numpy as np

from explorer.analysis.lab.comparison import Comparison
from explorer.analysis.lab.ranking import Ranking
from explorer.analysis.lab.search.driver import WorstCase
from explorer.analysis.lab.sweep import AXES, Point, Sweep
from explorer.figures.gantt import nominal_scene, optimum_scene
from explorer.figures.palette import JOB_COLOURS, ROLE_COLOURS
from explorer.figures.paper.endings import kind_of
from explorer.figures.scene import Curve, GanttScene, PlotScene
from explorer.formats.atomic import write_atomically
from explorer.formats.csv_text import csv_bytes
from explorer.model.errors import InputError
from explorer.model.figure_settings import FigureSettings
from explorer.model.numbers import short_text
from explorer.policies.catalog import POLICIES
from explorer.progress import Progress, silent
from explorer.replay.moment import Moment

Results = Comparison | Sweep

# Yellow is too faint for a line. The built-in policies keep theirs from plot to plot.
_COLOURS = [JOB_COLOURS[index] for index in (5, 6, 2, 1, 3, 0, 7, 8, 9)]
_RATIO = "expected cost / floor"


def results_scenes(results: Results) -> list[PlotScene]:
    """The panels of an experiment's figure."""
    if isinstance(results, Sweep):
        return sweep_scenes(results)
    rankings = [ranking for _, ranking in results.rankings]
    return [ranking_scene(rankings[0]) if len(rankings) == 1 else _ratios_scene(rankings)]


def ranking_scene(ranking: Ranking) -> PlotScene:
    """A dot for each policy, cheapest first, with its interval as a vertical line."""
    colours = _policy_colours(each.policy for each in ranking.standings)
    curves = []
    for place, each in enumerate(ranking.standings, 1):
        x = np.full(2, float(place))
        cost = np.array([each.expected_cost])
        colour = colours[each.policy]
        label = f"{place} {each.policy}"
        curves.append(Curve(label, colour, x[:1], cost, "none", markers=True, role=each.policy))
        if each.half_width:
            interval = cost + np.array([-1, 1]) * each.half_width
            curves.append(Curve("", colour, x, interval, role=each.policy))
    span = (0.5, len(ranking.standings) + 0.5)
    if ranking.is_complete:
        level = np.full(2, ranking.standings[0].floor)
        colour = ROLE_COLOURS["floor"]
        curves.append(Curve("floor", colour, np.array(span), level, "dashed", role="floor"))
    title = "Policies on the same draws"
    return PlotScene(title, "policy", "expected cost", tuple(curves), span, whole_x=True)


def _ratios_scene(rankings: list[Ranking]) -> PlotScene:
    """Costs of different instances have no common scale, so each is shown over its floor."""
    points: dict[str, list[tuple[float, float]]] = {}
    for number, ranking in enumerate(rankings, 1):
        for each in ranking.standings:
            points.setdefault(each.policy, []).append((number, each.ratio))
    colours = _policy_colours(points)
    curves = []
    for name, pairs in points.items():
        x, ratio = np.array(pairs).T
        curves.append(Curve(name, colours[name], x, ratio, "none", markers=True))
    title = "Measured ratio (an upper estimate)"
    span = (0.5, len(rankings) + 0.5)
    return PlotScene(title, "instance", _RATIO, tuple(curves), span, whole_x=True)


def sweep_scenes(sweep: Sweep) -> list[PlotScene]:
    """The measured ratios, and then the guarantees if there are any.

    Those lie so much higher that on one axis they would flatten the measurements.
    """
    colours = _policy_colours(point.policy for point in sweep.points)
    series = [[point for point in sweep.points if point.policy == name] for name in colours]
    low = min(point.least for point in sweep.points)
    high = max(point.most for point in sweep.points)
    margin = max(0.06 * (high - low), 0.005 * high)
    measured = PlotScene(
        title="Measured ratio (an upper estimate), mean and range",
        x_label=AXES[sweep.axis].label,
        y_label=_RATIO,
        curves=tuple(_measured_curve(points, colours[points[0].policy]) for points in series),
        y_range=(low - margin, high + margin),
        whole_x=sweep.axis == "jobs",
    )
    guaranteed = [points for points in series if points[0].guarantee is not None]
    if not guaranteed:
        return [measured]
    guarantees = replace(
        measured,
        title="Guarantee",
        y_label="guaranteed ratio",
        curves=tuple(_guarantee_curve(points, colours[points[0].policy]) for points in guaranteed),
        y_range=(0.0, 1.08 * max(point.guarantee or 0 for point in sweep.points)),
    )
    return [measured, guarantees]


def _measured_curve(points: list[Point], colour: str) -> Curve:
    x, ratio, least, most = np.array([(p.value, p.ratio, p.least, p.most) for p in points]).T
    return Curve(points[0].policy, colour, x, ratio, markers=True, band=(least, most))


def _guarantee_curve(points: list[Point], colour: str) -> Curve:
    claimed = points[0].guarantee_claimed
    x, guarantee = np.array([(point.value, point.guarantee) for point in points], float).T
    return Curve(
        f"{points[0].policy}: {'claimed ' * claimed}guarantee",
        colour,
        x,
        guarantee,
        "dotted" if claimed else "dashed",
        markers=len(points) == 1,
        role="guarantee",
    )


def worst_case_scenes(case: WorstCase) -> tuple[GanttScene, GanttScene]:
    """The policy's schedule and the optimal one."""
    end = Moment.after_arrival(case.trace, None)
    title = f"{case.trace.policy.name}: nominal cost {short_text(case.cost, 6)}"
    return replace(nominal_scene(end), title=title), optimum_scene(end, case.optimal)


def check_output(path: str | Path) -> None:
    """Refuse, before the experiment runs, a file that its results cannot be written to."""
    if kind_of(path) == "html":
        raise InputError(f"{path}: an HTML page replays a run. Use .svg for this figure.")
    if not Path(path).parent.is_dir():
        raise InputError(f"Cannot write {path}: its folder does not exist.")


def export_results(
    results: Results, path: str | Path, settings: FigureSettings, progress: Progress = silent
) -> list[str]:
    """Write the table as CSV, or else the plot as a figure, and return the warnings."""
    if kind_of(path) == "csv":
        write_atomically(path, csv_bytes(results.records()))
        return []
    from explorer.figures.paper.files import export

    return export(results_scenes(results), path, settings, progress)


def _policy_colours(names: Iterable[str]) -> dict[str, str]:
    """A user's rules take the colours that the built-in policies among `names` leave free."""
    distinct = list(dict.fromkeys(names))
    fixed = dict(zip(POLICIES, itertools.cycle(_COLOURS)))
    taken = {fixed.get(name) for name in distinct}
    spare_first = _COLOURS[len(fixed) :] + _COLOURS[: len(fixed)]
    free = itertools.cycle([colour for colour in spare_first if colour not in taken] or _COLOURS)
    return {name: fixed.get(name) or next(free) for name in distinct}

"""The histogram of total cost over many seeds, with the current draw marked."""

from dataclasses import replace

import numpy as np

from explorer.analysis.expected import Expected
from explorer.figures.palette import ROLE_COLOURS
from explorer.figures.scene import Curve, PlotScene
from explorer.model.arrays import Floats
from explorer.model.numbers import short_text
from explorer.replay.trace import Trace

_BINS = 40
_SHOWN = 0.995
"""A long tail would squeeze the rest, so the axis may stop at this quantile."""


def luck_scene(trace: Trace, expected: Expected | None, mark_draw: bool = True) -> PlotScene:
    """Turn `mark_draw` off where the run's final cost must not be given away yet."""
    scene = PlotScene("Total cost by seed", "total cost Σ wC", "% of seeds", ())
    if expected is None or not len(expected.costs):
        return scene
    costs = expected.costs
    drawn = trace.schedule.realized_cost
    edges = _edges(costs, [expected.value, drawn] if mark_draw else [expected.value])
    share = np.histogram(costs, edges)[0] * 100 / len(costs)
    heights = np.append(share, share[-1])
    top = float(share.max()) * 1.1
    label = f"{len(costs):,} seeds"
    if beyond := np.count_nonzero(costs > edges[-1]):
        label += f" ({beyond:,} lie further right)"
    band = np.zeros(len(edges)), heights
    curves = [
        Curve(label, ROLE_COLOURS["floor"], edges, heights, steps=True, band=band),
        replace(_mark(f"expected: {expected}", "expected", expected.value, top), line="dashed"),
    ]
    if mark_draw:
        pins = "" if np.isnan(trace.instance.pinned).all() else " with pins"
        curves.append(
            _mark(f"seed {trace.seed}{pins}: {short_text(drawn)}", "realized", drawn, top)
        )
    x_range = float(edges[0]), float(edges[-1])
    return replace(scene, curves=tuple(curves), x_range=x_range, y_range=(0.0, top))


def _edges(costs: Floats, marks: list[float]) -> Floats:
    """Bins around the costs and the marks, with the least and the greatest in mid-bin."""
    low = min(costs.min(), *marks)
    high = max(np.quantile(costs, _SHOWN), *marks)
    if high - low <= high * 1e-9:
        low = low * 0.9
        high = high * 1.1 or 1.0
    half = (high - low) / _BINS / 2
    return np.linspace(low - half, high + half, _BINS + 2)


def _mark(label: str, role: str, cost: float, top: float) -> Curve:
    return Curve(label, ROLE_COLOURS[role], np.full(2, cost), np.array([0.0, top]))

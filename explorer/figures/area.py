"""The cost as an area: each job is a rectangle p wide and w tall, and Σ wC lies to its left."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from explorer.figures.scene import Area, GanttScene, Spans
from explorer.model.numbers import short_text


def area_scene(scene: GanttScene, lane_weight: float | None = None) -> GanttScene:
    """The same schedule, with each machine's jobs stacked from the top in the order that they run.

    A lane is `lane_weight` tall, or else as tall as the heaviest stack.
    """
    bars = scene.bars
    lane_weight = lane_weight or heaviest_stack([scene])
    weight = scene.weights[bars.row]
    height, top = np.zeros((2, len(scene.names)))
    height[bars.row] = weight / lane_weight
    ends = bars.lane.searchsorted(np.arange(len(scene.lanes)), "right")
    for stack in np.split(bars.row, ends):
        top[stack] = 1 - height[stack][::-1].cumsum()[::-1]
    kind = scene.title.partition(":")[0]
    when = "" if scene.now is None else " so far"
    when = ", projected" if scene.is_projected else when
    return replace(
        scene,
        title=f"{kind}: the area is Σ wC = {short_text(scene.cost, 5)}{when}",
        area=Area(top, height, lane_weight),
        idle=scene.idle.select(height[scene.idle.row] > 0),
        holds=Spans(),
        outlines=Spans(),
    )


def heaviest_stack(scenes: Sequence[GanttScene]) -> float:
    """The most weight on any machine. As a common `lane_weight`, it makes areas comparable."""
    stacks = (np.bincount(scene.bars.lane, scene.weights[scene.bars.row]) for scene in scenes)
    return max((float(stack.max(initial=0.0)) for stack in stacks), default=0.0) or 1.0

"""Stripes as plain lines. Viewers and printers draw a PDF's own patterns each in their own way."""

import numpy as np

from explorer.figures.paper.page import Boxes
from explorer.model.arrays import Floats


def stripes(boxes: Boxes, angle: int, gap: float, scale: tuple[float, float]) -> Floats:
    """The two ends of each stripe. `scale` is the points per unit of x and of y."""
    middle = np.column_stack((boxes.left + boxes.right, boxes.low + boxes.high)) / 2
    half = np.abs(np.column_stack((boxes.right - boxes.left, boxes.high - boxes.low)) * scale) / 2
    along = np.array([np.cos(np.radians(angle)), np.sin(np.radians(angle))])
    across = np.array([-along[1], along[0]])
    each_side = np.floor(half @ np.abs(across) / gap).astype(np.int64)
    counts = 2 * each_side + 1
    box = np.repeat(np.arange(len(counts)), counts)
    number = np.arange(len(box)) - (np.cumsum(counts) - counts + each_side)[box]
    foot = np.outer(number * gap, across)
    # How far each stripe runs from its foot before it meets the box's sides, and its top or bottom.
    direction = np.where(np.abs(along) < 1e-9, 1e-9, along)
    meets = np.array([(-half[box] - foot) / direction, (half[box] - foot) / direction])
    reach = np.column_stack((meets.min(axis=0).max(axis=1), meets.max(axis=0).min(axis=1)))
    ends: Floats = (foot[:, None] + reach[..., None] * along) / scale + middle[box, None]
    return ends

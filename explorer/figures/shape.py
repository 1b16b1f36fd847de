"""The shape of one distribution."""

import numpy as np

from explorer.figures.palette import ROLE_COLOURS
from explorer.figures.scene import Curve, PlotScene
from explorer.model.distribution import Distribution

_DRAWS = (np.arange(2000) + 0.5) / 2000
"""Evenly spread, so that their quantiles trace the shape without noise."""


def shape_scene(distribution: Distribution) -> PlotScene:
    """Probabilities or the density, with the mean as the scene's line."""
    colour = ROLE_COLOURS["nominal"]
    atoms = distribution.atoms()
    if atoms is None and distribution.is_integer:
        values, counts = np.unique(distribution.quantile(_DRAWS), return_counts=True)
        atoms = (values, counts / len(_DRAWS)) if len(values) < 200 else None
    if atoms is not None:
        x, y = atoms
        stems = np.column_stack([0 * y, y, np.nan * y]).ravel()
        curves = (
            Curve("", colour, np.repeat(x, 3), stems),
            Curve("", colour, x, y, "none", markers=len(x) < 200),
        )
        top = float(y.max())
        end = float(x[-1])
        label = "probability"
    else:
        edges = np.unique(distribution.quantile(_DRAWS[_DRAWS < 0.99]))
        cumulative = np.searchsorted(distribution.quantile(_DRAWS), edges) / len(_DRAWS)
        x = (edges[1:] + edges[:-1]) / 2
        y = np.diff(cumulative) / np.diff(edges)
        curves = (Curve("", colour, x, y), Curve("", colour, x, y, "none", band=(0 * y, y)))
        end = max(float(edges[-1]), distribution.mean)
        label = "density"
        # A density may have a pole at 0; the frame then shows the rest of it.
        top = float(y[x >= end / 100].max(initial=1 / end))
    return PlotScene(
        "", "time", label, curves, (-0.02 * end, 1.1 * end), (0, 1.1 * top), now=distribution.mean
    )

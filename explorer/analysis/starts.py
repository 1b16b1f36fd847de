"""The variables of the time-indexed models: a job, a machine and a whole time."""

import math
from typing import NamedTuple

import numpy as np

from explorer.analysis.solver import OutOfReach
from explorer.model.arrays import Floats, Ints

MAX_VARIABLES = 1_000_000


class Starts(NamedTuple):
    """The possible starts. Each column has an entry for each of them."""

    job: Ints
    machine: Ints
    time: Ints


def list_starts(release: Floats, mean: Floats, horizon: int) -> Starts:
    """Every eligible cell at every time from its release to the horizon, both included."""
    eligible = np.isfinite(mean)
    size = (eligible.sum(axis=1) * (horizon + 1.0 - release)).sum() + mean.shape[1] * float(horizon)
    if size > MAX_VARIABLES:
        needed = f"{size:,.0f}" if size < 1e12 else "over a trillion"
        raise OutOfReach(f"the model needs {needed} variables, and the limit is {MAX_VARIABLES:,}")
    job, machine = np.nonzero(eligible)
    counts = horizon + 1 - release[job].astype(np.int64)
    time = np.arange(counts.sum()) - np.repeat(np.cumsum(counts) - 1 - horizon, counts)
    return Starts(np.repeat(job, counts), np.repeat(machine, counts), time)


def likely_horizon(release: Floats, mean: Floats) -> int:
    """A first guess at a time by which a good schedule is done. It lies after every release."""
    order = np.argsort(release)[::-1]
    least = mean.min(axis=1)
    even_end = release[order] + np.cumsum(least[order]) / mean.shape[1] * 1.2
    return math.ceil(float(even_end.max() + least.max()))

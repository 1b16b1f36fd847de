"""Draws of every cell's time at once, for the estimates that choose machines as they go."""

import time
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from explorer.analysis.prices.grid import Grid, GridCells
from explorer.model.arrays import Floats
from explorer.model.instance import Instance
from explorer.progress import Progress
from explorer.replay.draws import uniforms


@dataclass
class Deadline:
    """A time on the monotonic clock, which remembers whether it has stopped any work."""

    at: float
    was_met: bool = False

    def has_come(self) -> bool:
        self.was_met |= time.monotonic() >= self.at
        return self.was_met


class CellDraws:
    """A stream of draws, in slots. None is handed out twice, so each use gets fresh ones."""

    def __init__(self, instance: Instance, grid: Grid, cells: GridCells, first_seed: int) -> None:
        self._instance = instance
        self._seed = first_seed
        # A job's cells of one shape differ by a factor, so one of them is drawn for all.
        shape = instance.cells.shape[cells.job, cells.machine]
        _, drawn, self._like = np.unique(
            cells.job * (shape.max() + 1) + shape, return_index=True, return_inverse=True
        )
        self._job = cells.job[drawn]
        self._machine = cells.machine[drawn]
        self._factor = cells.mean / cells.mean[drawn][self._like] / grid.slot

    def take(self, count: int) -> Floats:
        """A row for each draw, and a column for each cell."""
        seeds = np.arange(self._seed, self._seed + count)
        self._seed += count
        draws = uniforms(self._instance.draw_key[self._job], seeds)
        times = self._instance.cells.quantiles(self._job, self._machine, draws)
        return np.ascontiguousarray(times[self._like].T * self._factor)

    def batches(
        self, count: int, size: int, deadline: Deadline, progress: Progress
    ) -> Iterator[Floats]:
        """`count` draws, `size` at a time. After the first batch, the deadline may end them."""
        for done in range(0, count, size):
            progress(done / count)
            if done and deadline.has_come():
                return
            yield self.take(min(size, count - done))

"""A grid of distributions, held as two arrays and not as an object a cell."""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from explorer.model.arrays import Flags, Floats, Ints
from explorer.model.by_mean import ByMean, Fixed
from explorer.model.distribution import Distribution
from explorer.model.notation import INELIGIBLE

FIXED = 0
"""The shape number of fixed times, and of ineligible cells."""


@dataclass(frozen=True, eq=False)
class Cells:
    """Cell (j, i) is `shapes[shape[j, i]]`, stretched to `mean[j, i]`.

    A `ByMean` shape has mean 1 and serves any number of means; any other shape is the cell itself.
    An ineligible cell has an infinite mean. `shapes` may hold some that no cell uses.
    """

    shapes: tuple[Distribution, ...]
    shape: NDArray[np.int32]
    mean: Floats

    def __post_init__(self) -> None:
        self.shape.flags.writeable = self.mean.flags.writeable = False

    @classmethod
    def of(cls, rows: Sequence[Sequence[Distribution | None]], machines: int) -> "Cells":
        packer = Packer()
        packed = np.array([packer.pack(cell) for row in rows for cell in row], np.float64)
        packed = packed.reshape(len(rows), machines, 2)
        return packer.cells(packed[..., 0], packed[..., 1])

    @classmethod
    def from_means(cls, mean: Floats, like: ByMean | None = None) -> "Cells":
        """Cells of one shape, fixed unless `like` gives another."""
        packer = Packer()
        return packer.cells(np.where(np.isfinite(mean), packer.pack(like)[0], FIXED), mean)

    def at(self, job: int, machine: int) -> Distribution | None:
        mean = float(self.mean[job, machine])
        shape = self.shapes[self.shape[job, machine]]
        if math.isinf(mean):
            return None
        return shape.with_mean(mean) if isinstance(shape, ByMean) else shape

    def text(self, job: int, machine: int) -> str:
        mean = float(self.mean[job, machine])
        shape = self.shapes[self.shape[job, machine]]
        if math.isinf(mean):
            return INELIGIBLE
        return shape.text_at(mean) if isinstance(shape, ByMean) else str(shape)

    @property
    def eligible(self) -> Flags:
        return np.isfinite(self.mean)

    @cached_property
    def mean_range(self) -> tuple[float, float]:
        """The least and the greatest mean of the eligible cells."""
        most = self.mean.max(where=self.eligible, initial=0.0)
        return float(self.mean.min(initial=math.inf)), float(most)

    @cached_property
    def shape_cv2(self) -> Floats:
        return np.array([shape.cv2 for shape in self.shapes])

    @property
    def cv2(self) -> Floats:
        """Each cell's CV², and 0 where it is ineligible."""
        return self.shape_cv2[self.shape]

    def select(self, jobs: Ints | slice, machines: Ints | slice = slice(None)) -> "Cells":
        shape = self.shape[jobs][:, machines]
        mean = self.mean[jobs][:, machines]
        return Cells(self.shapes, np.ascontiguousarray(shape), np.ascontiguousarray(mean))

    def quantiles(self, jobs: Ints, machines: Ints, u: Floats) -> Floats:
        """The time of each (job, machine) pair for its draw, or for its row of draws, in `u`."""
        shape = self.shape[jobs, machines]
        mean = self.mean[jobs, machines]
        times = np.empty_like(u)
        order = np.argsort(shape, kind="stable")
        for group in np.split(order, np.flatnonzero(np.diff(shape[order])) + 1):
            if len(group):
                distribution = self.shapes[shape[group[0]]]
                stretch = mean[group] / distribution.mean
                times[group] = (distribution.quantile(u[group]).T * stretch).T
        return times


class Packer:
    """Numbers the shapes while a `Cells` is being put together."""

    def __init__(self, shapes: Iterable[Distribution] = (Fixed(1.0),)) -> None:
        self._numbers = {shape: number for number, shape in enumerate(shapes)}

    def pack(self, cell: Distribution | None) -> tuple[int, float]:
        """A cell's shape number and mean."""
        if cell is None:
            return FIXED, math.inf
        shape = cell.with_mean(1.0) if isinstance(cell, ByMean) else cell
        return self._numbers.setdefault(shape, len(self._numbers)), cell.mean

    def cells(self, shape: NDArray[np.generic], mean: Floats) -> Cells:
        return Cells(
            tuple(self._numbers),
            np.ascontiguousarray(shape, np.int32),
            np.ascontiguousarray(mean, np.float64),
        )

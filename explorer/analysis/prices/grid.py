"""Time cut into slots, and what a job expects to pay for them.

Times here are counted in slots from the first release. A price is a weight: a cost per slot.
"""

import math
from typing import NamedTuple, TypeVar

import numpy as np

from explorer.model.arrays import Flags, Floats, Ints
from explorer.model.cells import FIXED
from explorer.model.instance import Instance
from explorer.progress import Progress

Cost = TypeVar("Cost", float, Floats)

_HORIZON = 1.4
"""Prices reach this many times as far as a nominal schedule does."""
_NEGLIGIBLE_WEIGHT = 1e-3
_SLOTS_PER_JOB = 8
_MOST_SLOTS = 640
_CHEAP_SLOTS = 160
_CHEAP_SIZE = 12_000
"""So many cells × slots cost next to nothing, so few cells get more slots than they need."""


class Grid(NamedTuple):
    """`slots` slots of length `slot` from the time `origin`. Later time is free."""

    origin: float
    slot: float
    slots: int

    def finer(self, factor: int) -> "Grid":
        return Grid(self.origin, self.slot / factor, self.slots * factor)

    def cost(self, instance: Instance, in_slots: Cost) -> Cost:
        """A cost in the instance's own time."""
        return in_slots * self.slot + self.origin * math.fsum(instance.weight)


def choose_grid(instance: Instance, end: Floats) -> Grid:
    """A grid for an instance whose jobs, by row, have these ends in a fair schedule."""
    origin = float(instance.release.min())
    fastest = instance.cells.mean.min(axis=1)
    finish = np.maximum(end - origin, fastest)
    latest = np.argsort(-finish)
    counts = np.cumsum(instance.weight[latest]) > _NEGLIGIBLE_WEIGHT * instance.weight.sum()
    horizon = _HORIZON * float(finish[latest[counts]][0])
    typical = float(np.average(fastest, weights=instance.weight))
    cheap = min(_CHEAP_SLOTS, _CHEAP_SIZE / int(instance.cells.eligible.sum()))
    slots = min(max(_SLOTS_PER_JOB * horizon / typical, cheap), _MOST_SLOTS)
    slot = _aligned(horizon / slots, _sharp_times(instance, origin, horizon))
    return Grid(origin, slot, round_size(horizon / slot))


def _sharp_times(instance: Instance, origin: float, horizon: float) -> Floats:
    """The releases and the separate values of times, at which the best prices jump."""
    cells = instance.cells
    shapes = (cells.shapes[number] for number in np.unique(cells.shape).tolist() if number != FIXED)
    values = [atoms[0] for shape in shapes if (atoms := shape.atoms())]
    times = np.concatenate([instance.release - origin, cells.mean[cells.shape == FIXED], *values])
    return np.unique(times[(times > 0) & (times < horizon)])


def _aligned(slot: float, times: Floats) -> float:
    """A length near `slot` that divides all the rising `times`, or else `slot` itself."""
    if len(times):
        parts = float(times[0]) / slot
        counts = range(math.ceil(parts * 0.7), math.ceil(parts * 1.45))
        for count in sorted(counts, key=lambda count: abs(count - parts)):
            multiples = times * (count / times[0])
            if np.abs(multiples - multiples.round()).max() < 1e-6:
                return float(times[0]) / count
    return slot


def round_size(slots: float) -> int:
    """The next number of the form (4 to 8) × 2^k, whose Fourier transforms are quick."""
    step = 1 << max(1, int(math.log2(slots)) - 2)
    return step * math.ceil(slots / step - 1e-6)


class GridCells(NamedTuple):
    """Eligible cells on a grid, job by job. Each column has an entry or a row for each cell."""

    job: Ints
    machine: Ints
    weight: Floats
    release: Floats
    mean: Floats
    running: Floats
    """The expected part of each slot after its start for which the job runs."""
    bend: Floats
    """At least E[φ (1 − φ)], for the part φ of that slot at which the job ends in it."""

    @property
    def firsts(self) -> Ints:
        """Where each job's cells begin."""
        return np.flatnonzero(np.diff(self.job, prepend=-1))

    @property
    def mean_weight(self) -> float:
        return float(self.weight[self.firsts].mean())

    def select(self, chosen: Flags) -> "GridCells":
        return GridCells._make(column[chosen] for column in self)

    def coarser(self) -> "GridCells":
        """With the slots taken in pairs. `bend` is left out, so it serves no certificate."""
        running = (self.running[:, ::2] + self.running[:, 1::2]) / 2
        return self._replace(
            release=self.release / 2, mean=self.mean / 2, running=running, bend=running[:, :0]
        )

    def own_costs(self) -> Floats:
        """w (t + p) for a start at each slot's edge t, the last one included."""
        edges = np.arange(self.running.shape[1] + 1)
        return self.weight[:, None] * (edges + self.mean[:, None])

    def payments(self, prices: Floats) -> Floats:
        """The expected payment for a start at each edge. `prices` is by machine and slot."""
        return correlate(self.running, prices, self.machine)

    def sag(self, prices: Floats) -> Floats:
        """By slot: the most that the payment lies below the chord between the slot's edges."""
        rises = np.maximum(0, np.diff(prices, append=0.0))
        return correlate(self.bend, rises, self.machine)[:, :-1]


def correlate(rows: Floats, values: Floats, which: Ints) -> Floats:
    """Σ_d row[d] × value[k + d] for each edge k, where row c goes with `values[which[c]]`."""
    size = 2 * rows.shape[1]
    spectra = np.fft.rfft(rows, size).conj() * np.fft.rfft(values, size)[which]
    return np.fft.irfft(spectra)[:, : rows.shape[1] + 1]


def grid_cells(
    instance: Instance, grid: Grid, job: Ints, machine: Ints, progress: Progress
) -> GridCells:
    """These cells on the grid. The jobs must come in rising order."""
    cells = instance.cells
    mean = cells.mean[job, machine]
    kinds, kind = np.unique([cells.shape[job, machine], mean], axis=1, return_inverse=True)
    edges = np.arange(grid.slots + 1) * grid.slot
    survival, limited = np.empty((2, kinds.shape[1], len(edges)))
    for number, (shape, own_mean) in enumerate(kinds.T.tolist()):
        progress(number / len(survival))
        distribution = cells.shapes[int(shape)]
        stretch = own_mean / distribution.mean
        survival[number] = distribution.survival(edges / stretch)
        limited[number] = distribution.limited_mean(edges / stretch) * stretch
    entering = survival[:, :-1]
    leaving = survival[:, 1:]
    running = np.clip(np.diff(limited) / grid.slot, leaving, entering)
    # By Jensen's inequality, ending always at the mean φ bends the payment most.
    bend = (running - leaving) * (entering - running) / np.maximum(entering - leaving, 1e-300)
    kind = kind.ravel()
    release = (instance.release[job] - grid.origin) / grid.slot
    return GridCells(
        job, machine, instance.weight[job], release, mean / grid.slot, running[kind], bend[kind]
    )

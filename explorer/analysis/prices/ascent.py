"""The search for good prices: accelerated gradient ascent on a soft minimum that cools.

Any prices give a true floor, so this may be rough. It works in single precision, with weights
scaled to a mean of 1. It takes a fixed number of steps, so the same input gives the same prices.
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from explorer.analysis.prices.grid import GridCells, round_size
from explorer.model.arrays import Flags, Floats

Singles = NDArray[np.float32]

ROUNDS = 6
_COARSE_ROUNDS = 3
"""The first rounds take the slots in pairs, so there must be an even number of slots."""
_STEPS_PER_ROUND = 25
_HOT = 0.3
_COLD = 0.002
"""The first and last temperature, as parts of a job's weight × least mean."""
_MOMENTUM = 0.9
_STEP = 0.25
_STEP_COOLING = 0.7
"""A step shrinks with this power of the temperature."""
_NOISE = 0.03
"""Each slot's step is divided by its recent excess load, plus this."""
_CONTENDING = 0.6
"""Cells whose regret exceeds this by five temperatures are left out for a round, but the first."""
_WORTH_PRUNING = 10_000
_NEGLIGIBLE = 1e-3
_HUGE = 1e12
"""Scaled costs are kept within this and its inverse, which single precision can multiply."""


def rising_prices(cells: GridCells, start: Floats) -> Iterator[Floats]:
    """The prices by machine and slot after each of the `ROUNDS`, from the prices `start`."""
    unit = cells.mean_weight
    prices: Singles = (start / unit).astype(np.float32)
    temperatures = np.geomspace(_HOT, _COLD, ROUNDS * _STEPS_PER_ROUND).reshape(ROUNDS, -1)
    hot, cold = np.split(temperatures, [_COARSE_ROUNDS])
    for coarse in _climb(cells.coarser(), unit, (prices[:, ::2] + prices[:, 1::2]) / 2, hot):
        prices = coarse.repeat(2, axis=1)
        yield prices.astype(np.float64) * unit
    for fine in _climb(cells, unit, prices, cold):
        yield fine.astype(np.float64) * unit


def _climb(
    cells: GridCells, unit: float, prices: Singles, temperatures: Floats
) -> Iterator[Singles]:
    """The prices after each round, which is a row of `temperatures`."""
    velocity, square = np.zeros((2, *prices.shape), np.float32)
    everything = demand = _Demand(cells, unit)
    steps = 0
    for cooling in temperatures.tolist():
        if cooling[0] < _HOT and cells.running.size > _WORTH_PRUNING:
            chosen = everything.contenders(prices, _CONTENDING + 5 * cooling[0])
            demand = _Demand(cells.select(chosen), unit)
        for temperature in cooling:
            steps += 1
            ahead = prices + _MOMENTUM * velocity
            excess = demand.load(np.maximum(ahead, 0), temperature) - 1
            square += (excess * excess - square) * max(0.1, 1 / steps)
            ahead += _STEP * temperature**_STEP_COOLING * excess / (np.sqrt(square) + _NOISE)
            np.maximum(ahead, 0, out=ahead)
            velocity = ahead - prices
            prices = ahead
        yield prices


class _Demand:
    """How much of each slot the jobs would use, if each chose its start by a soft minimum."""

    def __init__(self, cells: GridCells, unit: float) -> None:
        self._slots = slots = cells.running.shape[1]
        self._job = cells.job
        self._machine = cells.machine
        self._firsts = cells.firsts
        weight = cells.weight / unit
        fastest = np.minimum.reduceat(cells.mean, self._firsts)[cells.job]
        scale = np.clip(weight * fastest, 1 / _HUGE, _HUGE)
        release = np.minimum(cells.release, slots - 1e-3)
        slot = release.astype(np.int64)
        # The edge before the release stands for the release, between that edge and the next.
        self._edge = np.arange(len(slot)) * (slots + 1) + slot
        self._late = (release - slot).astype(np.float32)
        waits = np.arange(slots + 1) - slot[:, None]
        own = weight[:, None] * (waits + (cells.mean - fastest)[:, None]) / scale[:, None]
        self._own = np.where(waits < 0, np.inf, np.minimum(own, _HUGE)).astype(np.float32)
        depth = np.count_nonzero((cells.running > _NEGLIGIBLE * cells.running[:, :1]).any(axis=0))
        self._size = round_size(slots + max(1, int(depth)))
        self._spectra = np.fft.rfft(cells.running[:, :depth], self._size).astype(np.complex64)
        # NumPy transforms several rows at once only if it need not pad them.
        self._padded = np.zeros((len(slot), self._size), np.float32)
        self._paying = (self._spectra.conj() / scale[:, None]).astype(np.complex64)
        self._by_machine = np.argsort(cells.machine, kind="stable")
        self._used, self._machine_firsts = np.unique(
            cells.machine[self._by_machine], return_index=True
        )

    def _regrets(self, prices: Singles) -> Singles:
        """By cell and start: the cost above the job's least, over its weight × least mean."""
        spectra = np.fft.rfft(prices, self._size)[self._machine]
        spectra *= self._paying
        costs: Singles = np.add(np.fft.irfft(spectra)[:, : self._slots + 1], self._own)
        flat = costs.ravel()
        flat[self._edge] += self._late * (flat[self._edge + 1] - flat[self._edge])
        costs -= np.minimum.reduceat(flat, self._firsts * (self._slots + 1))[self._job, None]
        return costs

    def contenders(self, prices: Singles, regret: float) -> Flags:
        """The cells that have a start within this regret."""
        within: Flags = self._regrets(prices).min(axis=1) <= regret
        return within

    def load(self, prices: Singles, temperature: float) -> Singles:
        """The expected number of jobs that run, by machine and slot."""
        shares = np.minimum(self._regrets(prices), 30 * temperature)
        shares *= -1 / temperature
        flat = np.exp(shares, out=shares).ravel()
        shares /= np.add.reduceat(flat, self._firsts * (self._slots + 1))[self._job, None]
        moved = flat[self._edge] * self._late
        flat[self._edge] -= moved
        flat[self._edge + 1] += moved
        self._padded[:, : self._slots + 1] = shares
        spectra = np.fft.rfft(self._padded)
        spectra *= self._spectra
        sums = np.add.reduceat(spectra[self._by_machine], self._machine_firsts)
        load = np.zeros_like(prices)
        load[self._used] = np.fft.irfft(sums)[:, : self._slots]
        return load

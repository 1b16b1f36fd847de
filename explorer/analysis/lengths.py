"""The times that jobs draw under many seeds: `Trace.lengths`, made fast for Monte Carlo.

A much-used quantile function is replaced by a table of cubics that match it to nine digits.
The pieces halve in width towards both tails, so the bits of a draw give its piece directly.
"""

import math
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from explorer.kernels import Kernel, helper
from explorer.model.arrays import Floats, Ints
from explorer.model.by_mean import ByMean
from explorer.model.continuous import Pert
from explorer.model.distribution import Distribution
from explorer.replay.draws import (
    DRAW_BITS,
    Bits,
    as_uniform,
    job_states,
    seed_steps,
    uniforms,
    whole_draw,
)
from explorer.replay.trace import Trace

_WORTH_A_TABLE = 20_000
"""Making a table takes about this many values of the quantile function."""
_MAX_TABLES = 512
_OCTAVES = 12
"""The table reaches to within 2^-13 of 0 and 1."""
_TERMS = 4
_TOLERANCE = 2e-10
_MANTISSA_BITS = 52
_EXPONENT_BIAS = 1023
_ONE = np.float64(1).view(np.uint64)
_CACHED_TIMES = 2**14
"""NumPy works on this many at once, to keep its many temporary arrays in the cache."""
_NUMPY_SECONDS_A_TIME = 2e-8


class QuantileTable(NamedTuple):
    """A quantile function as polynomial pieces."""

    terms: Floats
    """`_TERMS` for each piece, by falling power; NaN where the function itself must answer. Even
    pieces are in the lower half, and the first two stand for the far tails."""
    fineness: int
    """Each octave of the distance from 0 or 1 has 2^fineness pieces."""


class Lengths:
    """Draws the times of a run's jobs, for about `draws` seeds in all."""

    def __init__(self, trace: Trace, draws: int) -> None:
        # Once it has freed an array this large, glibc reuses the memory of smaller ones.
        np.empty(2**20)
        cells = trace.instance.cells
        jobs = trace.schedule.jobs
        used, self._shape, counts = np.unique(
            cells.shape[trace.rows, jobs.machine], return_inverse=True, return_counts=True
        )
        self._shapes = [cells.shapes[number] for number in used.tolist()]
        self._stretch = jobs.mean / np.array([shape.mean for shape in self._shapes])[self._shape]
        self._key = trace.instance.draw_key[trace.rows]
        self._state = job_states(self._key)
        much_used = np.flatnonzero(counts * draws >= _WORTH_A_TABLE).tolist()
        smooth = [number for number in much_used if _is_smooth(self._shapes[number])]
        self._tables = {
            number: quantile_table(self._shapes[number]) for number in smooth[:_MAX_TABLES]
        }
        seconds = counts[smooth].sum() * draws * _NUMPY_SECONDS_A_TIME
        self._look_up = _look_up.instead_of(_look_up_with_numpy, seconds)

    def draw(self, jobs: Ints, seeds: Ints) -> Floats:
        """By job and seed."""
        shape = self._shape[jobs]
        numbers = set(shape.tolist())
        if len(numbers) == 1:
            return self._draw_alike(numbers.pop(), jobs, seeds)
        times = np.empty((len(jobs), len(seeds)))
        for number in numbers:
            rows = shape == number
            times[rows] = self._draw_alike(number, jobs[rows], seeds)
        return times

    def _draw_alike(self, number: int, jobs: Ints, seeds: Ints) -> Floats:
        shape = self._shapes[number]
        stretch = self._stretch[jobs]
        if number not in self._tables:
            exact: Floats = shape.quantile(uniforms(self._key[jobs], seeds)) * stretch[:, None]
            return exact
        times = np.empty((len(jobs), len(seeds)))
        state = self._state[jobs]
        step = seed_steps(seeds)
        self._look_up(self._tables[number], state, step, stretch, times, np.empty_like(step))
        row, column = np.divmod(np.flatnonzero(np.isnan(times)), len(seeds))
        draws = as_uniform(whole_draw(state[row] + step[column]))
        times[row, column] = shape.quantile(draws) * stretch[row]
        return times


def _is_smooth(shape: Distribution) -> bool:
    return isinstance(shape, ByMean | Pert) and shape.cv2 > 0


@lru_cache(64)
def quantile_table(shape: Distribution) -> QuantileTable:
    """Each piece goes through the function at Chebyshev nodes, and is checked at its ends."""
    # Near 0 a time can grow like the draw to the power CV², which takes narrower pieces.
    fineness = 7 + math.ceil(math.log2(min(16, max(1, shape.cv2 / 4))))
    nodes = (1 + np.cos((np.arange(_TERMS) + 0.5) * np.pi / _TERMS)) / 2
    octave, piece = np.divmod(np.arange(_OCTAVES << fineness), 1 << fineness)
    places = np.array([*nodes, 0.0, 1.0])[:, None]
    distance = 2.0 ** (octave - _OCTAVES - 1) * (1 + (piece + places) / 2**fineness)
    draws = np.stack([distance, 1 - distance], axis=-1).reshape(len(places), -1)
    times = shape.quantile(draws)
    terms = np.linalg.solve(np.vander(nodes), times[:_TERMS])
    at_ends = np.array([terms[-1], terms.sum(axis=0)])
    matches = np.isclose(at_ends, times[_TERMS:], rtol=_TOLERANCE, atol=0).all(axis=0)
    terms[:, ~matches] = np.nan
    return QuantileTable(np.hstack([np.full((_TERMS, 2), np.nan), terms]).T.ravel(), fineness)


@helper
def _locate(whole: Any, fineness: int) -> tuple[Any, Any]:
    """For a `whole_draw` or an array of them: where its piece's terms begin, and its place.

    The place within the piece runs from 0 to 1.
    """
    upper = whole >> np.uint64(DRAW_BITS - 1)
    mirrored = (whole ^ (np.uint64(0) - upper)) & np.uint64(2**DRAW_BITS - 1)
    # Setting the bits of 1.0 converts to a float in a way that the processor can do four at a time.
    distance = np.uint64(mirrored | _ONE).view(np.float64) - (1 - 2.0 ** -(DRAW_BITS + 1))
    bits = np.float64(distance).view(np.uint64)
    # The exponent and the leading bits number the piece, and the other bits are the place.
    leading = np.int64(bits >> np.uint64(_MANTISSA_BITS - fineness))
    first = (_EXPONENT_BIAS - _OCTAVES - 1) << fineness
    piece = 2 * np.maximum(leading - first + 1, 0) + np.int64(upper)
    others = (bits << np.uint64(fineness)) & np.uint64(2**_MANTISSA_BITS - 1)
    return piece * _TERMS, np.uint64(others | _ONE).view(np.float64) - 1


@Kernel
def _look_up(
    table: QuantileTable, state: Bits, step: Bits, stretch: Floats, times: Floats, first_term: Bits
) -> None:
    """Fill in the times by job and seed. `first_term` is scratch space."""
    terms = table.terms
    for job in range(len(state)):
        row = times[job]
        start = state[job]
        factor = stretch[job]
        # Two loops, because only the first can be done for several seeds at once.
        for seed in range(len(step)):
            first_term[seed], row[seed] = _locate(whole_draw(start + step[seed]), table.fineness)
        for seed in range(len(step)):
            time = terms[first_term[seed]]
            for term in range(1, _TERMS):
                time = time * row[seed] + terms[first_term[seed] + np.uint64(term)]
            row[seed] = time * factor


def _look_up_with_numpy(
    table: QuantileTable, state: Bits, step: Bits, stretch: Floats, times: Floats, first_term: Bits
) -> None:
    size = 1 + _CACHED_TIMES // len(step)
    for first in range(0, len(state), size):
        jobs = slice(first, first + size)
        piece, place = _locate(whole_draw(state[jobs, None] + step), table.fineness)
        time = table.terms.take(piece, mode="clip")
        for term in range(1, _TERMS):
            time *= place
            time += table.terms[term:].take(piece, mode="clip")
        np.multiply(time, stretch[jobs, None], out=times[jobs])

"""The times that jobs draw under many seeds: `Trace.lengths`, made fast for Monte Carlo."""

from collections.abc import Callable

import numpy as np

from explorer.model.arrays import Floats, Ints
from explorer.model.by_mean import Gamma
from explorer.model.continuous import Pert
from explorer.replay.draws import uniforms
from explorer.replay.trace import Trace

Quantile = Callable[[Floats], Floats]

_SLOW = (Gamma, Pert)
"""Their quantile functions solve an equation for each draw."""
_WORTH_A_TABLE = 10_000
_MAX_TABLES = 512
_PIECES, _REACH = 1024, 8.0
_TOLERANCE = 1e-9


class Lengths:
    def __init__(self, trace: Trace, draws: int) -> None:
        cells, jobs = trace.instance.cells, trace.schedule.jobs
        used, self._shape, counts = np.unique(
            cells.shape[trace.rows, jobs.machine], return_inverse=True, return_counts=True
        )
        self._shapes = [cells.shapes[number] for number in used.tolist()]
        self._stretch = jobs.mean / np.array([shape.mean for shape in self._shapes])[self._shape]
        self._key = trace.instance.draw_key[trace.rows]
        self._is_much_used = counts * draws >= _WORTH_A_TABLE
        self._tables: dict[int, Quantile] = {}

    def draw(self, jobs: Ints, seeds: Ints) -> Floats:
        """By job and seed."""
        times, shape = uniforms(self._key[jobs], seeds), self._shape[jobs]
        numbers = set(shape.tolist())
        if len(numbers) == 1:
            times = self._quantile(numbers.pop())(times)
        for number in numbers:
            rows = shape == number
            times[rows] = self._quantile(number)(times[rows])
        times *= self._stretch[jobs, None]
        return times

    def _quantile(self, number: int) -> Quantile:
        shape, has_room = self._shapes[number], len(self._tables) < _MAX_TABLES
        is_due = isinstance(shape, _SLOW) and self._is_much_used[number]
        if is_due and has_room and number not in self._tables:
            self._tables[number] = tabulated(shape.quantile)
        return self._tables.get(number, shape.quantile)


def tabulated(quantile: Quantile) -> Quantile:
    """Cubic pieces for the log of the time over the log-odds of the draw, in which it is smooth.

    The far tails keep the function itself, and so does a function that the pieces do not match.
    """
    step = 2 * _REACH / _PIECES
    nodes = 1 / (1 + np.exp(_REACH - step * np.arange(-1, _PIECES + 2)))
    if not (times := quantile(nodes)).all():
        return quantile
    around = np.lib.stride_tricks.sliding_window_view(np.log(times), 4)
    powers = np.linalg.solve(np.vander([-1.0, 0, 1, 2]), around.T)

    def interpolate(u: Floats) -> Floats:
        place = np.log(u / (1 - u))
        outside = np.abs(place) >= _REACH
        place += _REACH
        place *= 1 / step
        whole = np.floor(place)
        place -= whole
        piece = whole.astype(np.intp)
        result: Floats = powers[0].take(piece, mode="clip")
        for power in powers[1:]:
            result *= place
            result += power.take(piece, mode="clip")
        np.exp(result, out=result)
        result[outside] = quantile(u[outside])
        return result

    between = (nodes[1:] + nodes[:-1]) / 2
    matches = np.allclose(interpolate(between), quantile(between), rtol=_TOLERANCE, atol=0)
    return interpolate if matches else quantile

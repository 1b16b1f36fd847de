"""Whether outcomes too rare for the draws to show could move the expected cost.

A 95% interval is made from the spread of the sampled costs. It is too narrow if a long time, or a
run of fairly long ones, is rare but delays much weight.
"""

from collections.abc import Iterator
from statistics import NormalDist

import numpy as np

from explorer.model.arrays import Floats, Ints
from explorer.replay.trace import Trace

_FEW_DRAWS = 5
_SOME_DRAWS = 30
_RARE = 0.003
"""An outcome is rare below this chance, but always if few draws show it, and never if some do."""
_RUN_LENGTHS = (2, 4, 16, 64, 256)
_RARITIES = 4.0 ** -np.arange(8)


def has_rare_delays(trace: Trace, costs: Floats) -> bool:
    """Whether rare outcomes hold over half the variance of a time, or of the sampled `costs`."""
    return (
        _few_draws_dominate(costs)
        or _has_rare_tail(trace, len(costs))
        or _rare_variance(trace, len(costs)) > costs.var() / 2
    )


def _few_draws_dominate(costs: Floats) -> bool:
    if len(costs) * _RARE < _FEW_DRAWS:
        return False
    squares = (costs - costs.mean()) ** 2
    largest = np.partition(squares, -_FEW_DRAWS)[-_FEW_DRAWS:]
    return bool(largest.sum() > squares.sum() / 2)


def _has_rare_tail(trace: Trace, draws: int) -> bool:
    """Whether most of some time's variance lies in outcomes that few draws will show."""
    cells = trace.instance.cells
    chances = min(1.0, _FEW_DRAWS / draws) * 0.5 ** np.arange(1, 34)
    used = np.unique(cells.shape[trace.rows, trace.schedule.jobs.machine])
    for shape in (cells.shapes[number] for number in used.tolist()):
        if atoms := shape.atoms():
            rare = np.cumsum(atoms[1][::-1])[::-1] <= 2 * chances[0]
            times = atoms[0][rare]
            weights = atoms[1][rare]
        else:
            times = shape.quantile(1 - 1.4 * chances)
            weights = chances
        if shape.cv2 and (weights * (times / shape.mean - 1) ** 2).sum() > shape.cv2 / 2:
            return True
    return False


def _rare_variance(trace: Trace, draws: int) -> float:
    """The most that one rare overrun adds to the cost's variance, through the jobs behind it.

    An overrun that is not expected in even one draw counts with the bias that it leaves.
    """
    order = trace.schedule.nominal.order
    jobs = trace.schedule.jobs
    rare = min(0.5, max(_FEW_DRAWS / draws, min(_RARE, _SOME_DRAWS / draws)))
    chance = rare * _RARITIES
    rows = trace.rows[order]
    machine = jobs.machine[order]
    cells = trace.instance.cells
    mean = jobs.mean[order]
    shapes, shape = np.unique(cells.shape[rows, machine], return_inverse=True)
    tails = [cells.shapes[n].quantile(1 - chance) / cells.shapes[n].mean for n in shapes.tolist()]
    overrun = np.maximum(0, np.array(tails)[shape].T - 1) * mean
    variance = cells.shape_cv2[shapes][shape] * mean**2
    queues = _Queues(trace)
    added = np.zeros(len(chance))
    for late in _delays(queues, mean, variance, overrun, chance):
        added = np.maximum(added, queues.cost_behind(late).max(axis=1))
    return float((added**2 * chance * np.minimum(1, chance * draws)).max())


class _Queues:
    """The nominal schedule, machine after machine, with the idleness that absorbs a delay."""

    def __init__(self, trace: Trace) -> None:
        nominal = trace.schedule.nominal
        jobs = trace.schedule.jobs
        machine = jobs.machine[nominal.order]
        weight = jobs.weight[nominal.order]
        self.first: Ints = np.searchsorted(machine, machine)
        self._stop = np.searchsorted(machine, machine, side="right")
        gap = np.maximum(0, nominal.start[nominal.order][1:] - nominal.end[nominal.order][:-1])
        self.idle: Floats = _sums(gap * (np.diff(machine) == 0))
        self._weight = _sums(weight)
        self._weighted_idle = _sums(weight * self.idle)

    def cost_behind(self, late: Floats) -> Floats:
        """The cost to the later jobs on its machine, if each job in turn ends `late` too late."""
        reach = self.idle + late
        following = np.arange(1, len(self.idle) + 1)
        stop = np.clip(np.searchsorted(self.idle, reach), following, self._stop)
        weight = self._weight[stop] - self._weight[following]
        absorbed = self._weighted_idle[stop] - self._weighted_idle[following]
        return np.maximum(0, reach * weight - absorbed)


def _delays(
    queues: _Queues, mean: Floats, variance: Floats, overrun: Floats, chance: Floats
) -> Iterator[Floats]:
    """By chance and job: how late it ends from its own time, then from runs that end with it.

    A run's total is taken for a gamma time, whose quantile is Wilson and Hilferty's.
    """
    yield overrun
    score = np.array([[-NormalDist().inv_cdf(each)] for each in chance.tolist()])
    stop = np.arange(1, len(mean) + 1)
    means = _sums(mean)
    variances = _sums(variance)
    overruns = _sums(overrun)
    for length in _RUN_LENGTHS:
        first = np.maximum(queues.first, stop - length)
        total = np.maximum(mean, means[stop] - means[first])
        spread = (variances[stop] - variances[first]) / (3 * total) ** 2
        root = 1 - spread + score * np.sqrt(spread)
        late = np.minimum(total * (root * root * root - 1), overruns[:, stop] - overruns[:, first])
        yield np.maximum(0, late - (queues.idle - queues.idle[first]))


def _sums(values: Floats) -> Floats:
    """The sums of the first 0, 1, 2, … values along the last axis."""
    return np.insert(values.cumsum(axis=-1), 0, 0.0, axis=-1)

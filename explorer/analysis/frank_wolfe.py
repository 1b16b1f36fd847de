"""Frank-Wolfe on the relaxation (P) in continuous time, whose least value is z^P.

Jobs are split over the machines, and each machine runs its pieces preemptively by priority. Any
split gives an upper end. Any average of tangent planes, minimised job by job, gives a lower end.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from explorer.kernels import Kernel, helper
from explorer.model.arrays import Floats, Ints
from explorer.model.instance import Instance
from explorer.progress import Progress

Indices = NDArray[np.uint32]
"""Unsigned, because compiled code would test a signed index for counting from the end."""

LOWER, UPPER, SWEEPS, _OFFSET, _STEP = range(5)
"""The entries of `Descent.state`."""

ROUNDING = 1e-15
"""More than one operation's relative error. The sums here have terms of one sign."""


class Pieces(NamedTuple):
    """The eligible cells, machine by machine and by falling priority."""

    first: Ints
    """Where each machine begins, and where the last one ends."""
    job: Indices
    priority: Floats
    mean: Floats
    own: Floats
    """The cost of the whole piece that does not depend on when it runs."""
    share: Floats
    """The fraction of the job that runs here."""
    slope: Floats
    """The averaged tangent plane, without `own`."""


class Periods(NamedTuple):
    """One machine's busy periods: a union-find over the distinct release times."""

    release: Floats
    """Closed by an infinite one, which no period reaches."""
    parent: Indices
    following: Indices
    latest: Indices
    """The last piece that joined the period."""
    length: Floats


class History(NamedTuple):
    """By a piece's rank on its machine: its period, just after it joined.

    One more entry at the end stands for no piece, and has level and area 0.
    """

    begin: Floats
    length: Floats
    replaced_by: Indices
    """The next piece to change that period."""
    level: Floats
    """The piece's priority."""
    area: Floats
    """The end of the piece's period, integrated over the levels below its priority."""


class Descent(NamedTuple):
    """All the arrays of one Frank-Wolfe run, which each sweep updates in place."""

    pieces: Pieces
    periods: Periods
    history: History
    slot: Indices
    """By job: its place among the distinct release times."""
    price: Floats
    """By job: its least price in the averaged plane."""
    cheapest: Indices
    """By job: the piece that has this price."""
    target: Indices
    """`cheapest` as the last sweep left it. The split moves towards it."""
    state: Floats


def begin_descent(instance: Instance, progress: Progress) -> Descent:
    count = len(instance.jobs)
    release, slot = np.unique(instance.release, return_inverse=True)
    release = np.append(release, np.inf)
    cheapest, target = np.zeros((2, count), np.uint32)
    parent, following, latest = np.zeros((3, len(release)), np.uint32)
    begin, length, level, area = np.zeros((4, count + 1))
    return Descent(
        _pieces(instance, progress),
        Periods(release, parent, following, latest, np.zeros(len(release))),
        History(begin, length, np.zeros(count + 1, np.uint32), level, area),
        slot.astype(np.uint32),
        np.zeros(count),
        cheapest,
        target,
        state=np.array([-math.inf, math.inf, 0.0, 0.0, 0.0]),
    )


def _pieces(instance: Instance, progress: Progress) -> Pieces:
    means = instance.cells.mean
    weight = instance.weight
    first = np.concatenate([[0], np.cumsum(instance.cells.eligible.sum(axis=0))])
    job = np.empty(first[-1], np.uint32)
    priority, mean, own, share, slope = np.zeros((5, first[-1]))
    fastest = means.min(axis=1)
    total = np.zeros(len(weight))
    for machine in range(len(instance.machines)):
        progress(machine / len(instance.machines))
        cells = slice(*first[machine : machine + 2])
        column = np.ascontiguousarray(means[:, machine])
        ratio = weight / column
        job[cells] = jobs = np.argsort(-ratio)[: cells.stop - cells.start]
        priority[cells] = ratio[jobs]
        mean[cells] = column[jobs]
        own[cells] = weight[jobs] * mean[cells] / 2
        liking = (fastest / column) ** 4
        share[cells] = liking[jobs]
        total = total + liking
    share /= total[job]
    return Pieces(first, job, priority, mean, own, share, slope)


def discount_variance(descent: Descent, instance: Instance) -> None:
    """Turn to the relaxation whose first term is times 1 − CV². The planes so far still hold."""
    pieces = descent.pieces
    cells = instance.cells
    for machine in range(len(instance.machines)):
        own = slice(*pieces.first[machine : machine + 2])
        pieces.own[own] *= 1 - cells.shape_cv2[cells.shape[pieces.job[own], machine]]
    descent.state[LOWER] = -math.inf
    descent.state[UPPER] = math.inf


@Kernel
def descend(descent: Descent, sweeps: int, gap: float, known: float) -> bool:
    """Sweep until the upper end is within `gap` of the lower end or of `known`. True if it is."""
    state = descent.state
    for _ in range(sweeps):
        _sweep(descent)
        if state[UPPER] <= (1 + gap) * max(state[LOWER], known):
            return True
    return False


@helper
def _sweep(descent: Descent) -> None:
    state = descent.state
    count = len(descent.price)
    blend = 3 / (state[SWEEPS] + 3)
    margin = ROUNDING * (count + state[SWEEPS] + 8)
    for job in range(count):
        descent.price[job] = math.inf
    value = offset = total = 0.0
    for machine in range(len(descent.pieces.first) - 1):
        first = descent.pieces.first[machine]
        last = descent.pieces.first[machine + 1]
        _fill_periods(descent, first, last)
        own_value, own_offset = _price_pieces(descent, first, last, blend, margin)
        value = value + own_value
        offset = offset + own_offset
    for job in range(count):
        total += descent.price[job]
        descent.target[job] = descent.cheapest[job]
    state[_OFFSET] = (1 - blend) * state[_OFFSET] + blend * offset
    state[LOWER] = max(state[LOWER], total - state[_OFFSET] * (1 + margin))
    state[UPPER] = min(state[UPPER], value * (1 + margin))
    state[SWEEPS] += 1
    state[_STEP] = 2 / (state[SWEEPS] + 6)  # Of the steps tried, these took the fewest sweeps.


@helper
def _fill_periods(descent: Descent, first: int, last: int) -> None:
    """Move one machine's shares a step, and add its pieces by falling priority."""
    pieces = descent.pieces
    history = descent.history
    step = descent.state[_STEP]
    jobs = pieces.job[first:last]
    means = pieces.mean[first:last]
    shares = pieces.share[first:last]
    release, parent, following, latest, length = descent.periods
    nobody = len(descent.price)
    for slot in range(len(release)):
        parent[slot] = slot
        following[slot] = slot + 1
        latest[slot] = nobody
        length[slot] = 0.0
    for rank in range(len(jobs)):
        share = (1 - step) * shares[rank] + step * (descent.target[jobs[rank]] == first + rank)
        shares[rank] = share
        root = parent[descent.slot[jobs[rank]]]
        while parent[root] != root:
            parent[root] = parent[parent[root]]
            root = parent[root]
        busy = length[root] + share * means[rank]
        other = following[root]
        history.replaced_by[latest[root]] = rank
        while release[other] - release[root] <= busy:
            busy += length[other]
            history.replaced_by[latest[other]] = rank
            parent[other] = root
            other = following[other]
        following[root] = other
        latest[root] = rank
        length[root] = busy
        history.begin[rank] = release[root]
        history.length[rank] = busy
        history.replaced_by[rank] = nobody


@helper
def _price_pieces(
    descent: Descent, first: int, last: int, blend: float, margin: float
) -> tuple[float, float]:
    """Integrate from the lowest level up. Returns the machine's cost and its plane's offset."""
    pieces = descent.pieces
    history = descent.history
    value = offset = 0.0
    for back in range(last - first):
        piece = np.uint32(last - 1 - back)
        rank = np.uint32(last - first - 1 - back)
        begin = history.begin[rank]
        busy = history.length[rank]
        later = history.replaced_by[rank]
        history.level[rank] = pieces.priority[piece]
        own = pieces.own[piece]
        job = pieces.job[piece]
        levels = history.level[rank] - history.level[later]
        history.area[rank] = area = history.area[later] + levels * (begin + busy)
        value += levels * busy * (begin + busy / 2) + own * pieces.share[piece]
        offset += levels * busy * busy / 2
        slope = (1 - blend) * pieces.slope[piece] + blend * pieces.mean[piece] * area
        pieces.slope[piece] = slope
        price = slope + own - margin * (slope + abs(own))
        least = descent.price[job]
        descent.cheapest[job] ^= np.uint32(price < least) * (piece ^ descent.cheapest[job])
        descent.price[job] = min(price, least)
    return value, offset

"""The dual certificate: the paper's proof, checked on one run.

Job j's constraint on machine i reads, for all t ≥ r_j and the policy's constants (a, b, f),

    α_j / (a f p) ≤ β_i(f t) / b + w_j (t / p + 1/2).

Its slack is the right side less the left. If no slack is negative, the dual's value is at most z^P.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from explorer.kernels import Kernel, helper
from explorer.model.arrays import ONE_PLUS_TOLERANCE, Floats, Ints, levels
from explorer.model.numbers import counted, short_text
from explorer.policies.alpha_point import AlphaPoint, virtual_pieces
from explorer.policies.guarantee import DualScaling
from explorer.progress import Progress, silent
from explorer.replay.trace import Trace

_TOLERANCE = 1e-9
"""A constraint that fails by less than this part of its left side has met rounding only."""
_WHOLE = 2.0**160
"""Any weight times this is a whole number."""


class Beta(NamedTuple):
    """β on one machine from time 0 on: straight from each time to the next, where it may jump."""

    time: Floats
    value: Floats
    """From that time on."""
    before: Floats
    """Just before that time."""

    @property
    def area(self) -> float:
        return float((np.diff(self.time) * (self.value[:-1] + self.before[1:])).sum() / 2)

    def index_at(self, time: Floats) -> Ints:
        return np.searchsorted(self.time, time * ONE_PLUS_TOLERANCE, side="right") - 1

    def along(self, index: Ints, time: Floats) -> Floats:
        """The value at each time, on the straight piece that begins at `self.time[index]`."""
        following = np.minimum(index + 1, len(self.time) - 1)
        span = self.time[following] - self.time[index]
        ahead = np.clip(self.time[following] - time, 0, span) / np.where(span > 0, span, 1.0)
        end = np.where(span > 0, self.before[following], self.value[index])
        return end + ahead * (self.value[index] - end)

    def outline(self, start: float, end: float) -> tuple[Floats, Floats]:
        """The times and values of its graph from `start` to `end`. A jump has two points."""
        ends = np.array([start, end])
        first, last = index = self.index_at(ends)
        inner = slice(first + 1, last + 1)
        jumps = np.column_stack([self.before[inner], self.value[inner]]).ravel()
        at_start, at_end = self.along(index, ends)
        return np.r_[start, self.time[inner].repeat(2), end], np.r_[at_start, jumps, at_end]


class _Corners(NamedTuple):
    """The lower of β's two values at each of its times."""

    time: Floats
    value: Floats


class Tightest(NamedTuple):
    """By job: where its constraint has the least slack, as a part of the left side."""

    machine: Ints
    time: Floats
    slack: Floats
    relative: Floats


class Violation(NamedTuple):
    """Where a job's constraint fails most."""

    job: int
    machine: int
    time: float
    slack: float


@dataclass(frozen=True, eq=False)
class Dual:
    """A run's dual solution, checked. Jobs are numbered by arrival. The draw plays no part."""

    trace: Trace
    scaling: DualScaling
    alpha: Floats
    """The cost at which each job was placed."""
    beta: tuple[Beta, ...]
    """By machine: the weight released and unfinished in the nominal or the virtual schedule."""
    value: float
    tightest: Tightest

    @cached_property
    def violated(self) -> Ints:
        """The jobs whose constraint fails, the worst first."""
        failing = np.flatnonzero(self.tightest.relative < -_TOLERANCE)
        return failing[np.argsort(self.tightest.relative[failing], kind="stable")]

    @property
    def feasible(self) -> bool:
        return not len(self.violated)

    @cached_property
    def by_peak(self) -> list[int]:
        """The machines by their highest β, falling."""
        return sorted(range(len(self.beta)), key=lambda machine: -self.beta[machine].value.max())

    def violations(self, limit: int = 10) -> list[Violation]:
        """The worst point of each of the worst jobs."""
        machine, time, slack, _ = self.tightest
        return [
            Violation(job, int(machine[job]), float(time[job]), float(slack[job]))
            for job in self.violated[:limit].tolist()
        ]

    def slack(self, job: int, machine: int, until: float) -> tuple[Floats, Floats]:
        """Times from the job's release to `until`, and its slack. A jump has two points."""
        a, b, f = self.scaling
        beta = self.beta[machine]
        jobs = self.trace.schedule.jobs
        mean = self.trace.instance.cells.mean[self.trace.rows[job], machine]
        time, value = beta.outline(f * jobs.release[job], f * until)
        time /= f
        right = value / b
        right += jobs.weight[job] * (time / mean + 0.5)
        return time, right - self.alpha[job] / (a * f * mean)

    @property
    def summary(self) -> str:
        value = f"Dual value {short_text(self.value)}"
        if self.feasible:
            return f"{value}: every constraint holds, so z^P is at least this.{self._caveat}"
        job, machine, time, slack = self.violations(1)[0]
        where = f"{self.trace.name(job)} on {self.trace.instance.machines[machine]}"
        return (
            f"{value}, but infeasible for {counted(len(self.violated), 'job')}, so it bounds "
            f"nothing. The constraint of {where} fails by {short_text(-slack)} at "
            f"t = {short_text(time)}.{self._caveat}"
        )

    @property
    def _caveat(self) -> str:
        if not self.trace.policy.has_default_c:
            return " The proof was made for another c."
        return " The proof does not cover hand placements." if self.trace.overruled.any() else ""


def why_no_certificate(trace: Trace) -> str | None:
    if trace.policy.dual_scaling is None:
        return f"There is no dual certificate for {trace.policy.name}."
    return None


def certificate(trace: Trace, progress: Progress = silent) -> Dual | None:
    """None for a policy that has none; `why_no_certificate` then says so."""
    scaling = trace.policy.dual_scaling
    if scaling is None:
        return None
    a, b, f = scaling
    jobs = trace.schedule.jobs
    count = len(trace.rows)
    alpha = trace.costs[np.arange(count), jobs.machine]
    beta = []
    tightest = Tightest(np.zeros(count, np.int64), *np.full((3, count), np.inf))
    for machine in range(len(trace.instance.machines)):
        progress(machine / len(trace.instance.machines))
        beta.append(_beta(trace, machine))
        scaled = Beta(beta[-1].time / f, beta[-1].value / b, beta[-1].before / b)
        _check(trace, machine, scaled, alpha / (a * f), tightest)
    area = sum(each.area for each in beta)
    value = float(alpha.sum() / (a * f) - area / (b * f))
    return Dual(trace, scaling, alpha, tuple(beta), value, tightest)


def is_fractional(trace: Trace) -> bool:
    """Whether β counts each job with the fraction of it that is virtually left."""
    return isinstance(trace.policy, AlphaPoint)


def _beta(trace: Trace, machine: int) -> Beta:
    """Summed in whole numbers, so that a heavy job leaves no rounding behind when it ends."""
    jobs = trace.schedule.jobs
    own = jobs.machine == machine
    weight = jobs.weight[own]
    release = jobs.release[own]
    gains = list(map(int, (weight * _WHOLE).tolist()))
    if is_fractional(trace):
        ends, losses = _virtual_losses(gains, virtual_pieces(weight, release, jobs.mean[own]))
    else:
        ends = trace.schedule.nominal.end[own].tolist()
        losses = [-gain for gain in gains]
    time = np.r_[0.0, ends, release]
    changes = [0, *losses, *gains]
    order = np.argsort(time, kind="stable")
    sums = accumulate(map(changes.__getitem__, order.tolist()))
    time = time[order]
    value = np.fromiter(map(float, sums), np.float64) / _WHOLE
    lasts = np.flatnonzero(np.append(np.diff(levels(time)) > 0, True))
    previous = np.append(0, lasts[:-1])
    if is_fractional(trace):
        # The loss over a piece comes first among the changes at its end.
        is_loss = order[np.minimum(previous + 1, lasts)] <= len(losses)
        previous += is_loss & (previous < lasts)
    return Beta(time[lasts], value[lasts], value[previous])


def _virtual_losses(
    weights: list[int], pieces: Iterable[tuple[int, float, float]]
) -> tuple[list[float], list[int]]:
    """When each piece ends, and the change of β over it."""
    left = weights.copy()
    ends = []
    losses = []
    for job, end, weight_left in pieces:
        ends.append(end)
        losses.append(min(0, int(weight_left * _WHOLE) - left[job]))
        left[job] += losses[-1]
    return ends, losses


def _check(trace: Trace, machine: int, beta: Beta, alpha: Floats, tightest: Tightest) -> None:
    """Enter one machine's constraints in `tightest`. Both α and β come scaled."""
    mean = trace.instance.cells.mean[trace.rows, machine]
    jobs = np.flatnonzero(mean < np.inf)
    weight = trace.schedule.jobs.weight[jobs]
    release = trace.schedule.jobs.release[jobs]
    priority = weight / mean[jobs]
    left = alpha[jobs] / mean[jobs]
    corners = _Corners(beta.time, np.minimum(beta.value, beta.before))
    current = beta.index_at(release)
    lowest = current.copy()
    hull = np.empty(len(beta.time), np.int64)
    _lowest_corners.sized(trace.costs.size * 2)(corners, current, priority, lowest, hull)
    times = np.array([release, np.maximum(release, beta.time[lowest])])
    later = np.where(lowest > current, corners.value[lowest], np.inf)
    slacks = np.array([beta.along(current, release), later]) + priority * times + weight / 2 - left
    time = np.where(slacks[0] <= slacks[1], *times)
    slack = slacks.min(axis=0)
    relative = slack / np.maximum(left, weight * _TOLERANCE)
    worse = relative < tightest.relative[jobs]
    tightest.machine[jobs[worse]] = machine
    for column, values in zip(tightest[1:], (time, slack, relative), strict=True):
        column[jobs[worse]] = values[worse]


@Kernel
def _lowest_corners(
    beta: _Corners, current: Ints, priority: Floats, lowest: Ints, hull: Ints
) -> None:
    """For each job, the corner after its `current` one where β + priority × time is least.

    It is on the lower convex hull of the later corners, which grows leftwards as a stack.
    """
    size = 0
    added = len(beta.time)
    for job in range(len(current) - 1, -1, -1):
        while added > current[job] + 1:
            added -= 1
            while size > 1 and (
                _fall(beta, added, hull[size - 1]) <= _fall(beta, hull[size - 1], hull[size - 2])
            ):
                size -= 1
            hull[size] = added
            size += 1
        low = 0
        high = size - 1
        while low < high:
            middle = (low + high + 1) >> 1
            if _fall(beta, hull[middle], hull[middle - 1]) <= priority[job]:
                low = middle
            else:
                high = middle - 1
        if size:
            lowest[job] = hull[low]


@helper
def _fall(beta: _Corners, earlier: int, later: int) -> float:
    drop = beta.value[earlier] - beta.value[later]
    return float(drop / (beta.time[later] - beta.time[earlier]))

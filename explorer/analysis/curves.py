"""The numbers behind the cost panel: by arrival, for the first k jobs, and by time."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from explorer.analysis.bounds import Bounds, cost_bounds
from explorer.analysis.exact import used_cv2
from explorer.analysis.expected import LUCKY, UNLUCKY, default_draws, expected_cost
from explorer.analysis.sampling import play
from explorer.model.arrays import Floats, Ints
from explorer.progress import Progress, part, silent
from explorer.replay.events import Side
from explorer.replay.trace import Trace

_EVERY_ARRIVAL = 60
"""Up to this many jobs, each arrival has its point on the curves."""
_TIME_POINTS = 160
_PILOT_DRAWS = 40


class Band(NamedTuple):
    """An expected cost with the 5% and 95% quantiles of the cost."""

    mean: float
    low: float
    high: float
    exact: bool


class TimeBand(NamedTuple):
    """The same for Σ wC of the jobs that have ended by each time. Always an estimate."""

    time: Floats
    mean: Floats
    low: Floats
    high: Floats


class Finished(NamedTuple):
    """Σ wC after each completion, from none to all."""

    step: Ints
    time: Floats
    cost: Floats


@dataclass(frozen=True, eq=False)
class Outlook:
    """The slow part, which depends on neither seed nor pins. Keys are numbers of arrivals."""

    bounds: dict[int, Bounds]
    expected: dict[int, Band]
    by_time: TimeBand | None = None
    """None also if every time is fixed."""
    complete: bool = False


@dataclass(frozen=True, eq=False)
class CostCurves:
    counts: Ints
    """The numbers of arrivals that have a point. The next two have an entry for each."""
    nominal: Floats
    realized: Floats
    finished: dict[Side, Finished]
    outlook: Outlook

    def bounds_at(self, arrived: int) -> tuple[int, Bounds] | None:
        """The most arrivals up to `arrived` whose bounds are known, and those bounds."""
        count = max((count for count in self.outlook.bounds if count <= arrived), default=None)
        return None if count is None else (count, self.outlook.bounds[count])

    @cached_property
    def columns(self) -> dict[str, Floats]:
        """floor, ceiling, expected, low and high for each count; NaN where there is none."""
        table = np.full((5, len(self.counts)), np.nan)
        for point, count in enumerate(self.counts.tolist()):
            if bounds := self.outlook.bounds.get(count):
                table[:2, point] = bounds.floor, bounds.ceiling or np.nan
            if band := self.outlook.expected.get(count):
                table[2:, point] = band[:3]
        return dict(zip(("floor", "ceiling", "expected", "low", "high"), table, strict=True))


def cost_curves(trace: Trace, progress: Progress = silent) -> CostCurves:
    *_, last = refine_curves(trace, progress)
    return last


def refine_curves(
    trace: Trace, progress: Progress = silent, outlook: Outlook | None = None
) -> Iterator[CostCurves]:
    """First the nominal and realized curves, then the rest as it is found.

    After a change of seed or pins alone, pass the earlier `outlook`: its work is not done again.
    """
    curves = drawn_curves(trace, part(progress, 0, 0.05), outlook)
    yield curves
    if not curves.outlook.complete:
        for better in _refine(trace, curves.counts, curves.outlook, part(progress, 0.05, 1)):
            yield replace(curves, outlook=better)


def drawn_curves(
    trace: Trace, progress: Progress = silent, outlook: Outlook | None = None
) -> CostCurves:
    """The quick part alone: the nominal and realized curves."""
    counts = _checkpoints(trace)
    costs = np.zeros((2, len(counts)))
    for point, count in enumerate(counts.tolist()):
        progress(point / len(counts))
        schedule = trace.prefix(count)
        costs[:, point] = schedule.nominal_cost, schedule.realized_cost
    finished = {side: _finished(trace, side) for side in (Side.NOMINAL, Side.REALIZED)}
    return CostCurves(counts, costs[0], costs[1], finished, outlook or Outlook({}, {}))


def first_arrivals(trace: Trace, count: int) -> Trace:
    """The run of the instance that has only the first `count` jobs."""
    if count == len(trace.rows):
        return trace
    instance = trace.instance.select_jobs(trace.rows[:count])
    return Trace(instance, trace.policy, np.arange(count), trace.costs[:count], trace.prefix(count))


def _checkpoints(trace: Trace) -> Ints:
    """Every arrival of a few jobs; else even steps, and closer ones at the cheap start."""
    count = len(trace.rows)
    if count <= _EVERY_ARRIVAL:
        return np.arange(1, count + 1)
    steps = 24 if trace.costs.size <= 1_000_000 else 8
    early = np.geomspace(1, count / steps, 12)
    even = np.linspace(count / steps, count, steps)
    return np.unique(np.concatenate([early, even]).round().astype(np.int64))


def _finished(trace: Trace, side: Side) -> Finished:
    schedule, step = trace.schedule, trace.events.ended_at[side]
    end = (schedule.nominal if side is Side.NOMINAL else schedule.realized).end
    order = np.argsort(step)
    cost = np.cumsum((schedule.jobs.weight * end)[order])
    return Finished(np.append(0, step[order]), np.append(0.0, end[order]), np.append(0.0, cost))


def _refine(trace: Trace, counts: Ints, outlook: Outlook, progress: Progress) -> Iterator[Outlook]:
    """The whole instance comes first, since it fixes the axes."""
    draws = max(200, default_draws(len(trace.rows)) // 25)
    done, total = 0, int(counts.sum()) + len(trace.rows)
    for count in np.roll(counts, 1).tolist():
        if count not in outlook.bounds:
            marks = np.array([done, done + count / 2, done + count]) / total
            prefix = first_arrivals(trace, count)
            bounds = cost_bounds(prefix, part(progress, *marks[:2]))
            band = _band(prefix, draws, part(progress, *marks[1:]))
            outlook = Outlook(outlook.bounds | {count: bounds}, outlook.expected | {count: band})
            yield outlook
        done += count
    varies = used_cv2(trace) > 0
    by_time = _time_band(trace, draws, part(progress, done / total, 1)) if varies else None
    yield replace(outlook, by_time=by_time, complete=True)


def _band(trace: Trace, draws: int, progress: Progress) -> Band:
    expected = expected_cost(trace, progress, draws)
    low, high = np.quantile(expected.costs, [LUCKY, UNLUCKY], method="inverted_cdf").tolist()
    return Band(expected.value, low, high, expected.exact)


def _time_band(trace: Trace, draws: int, progress: Progress) -> TimeBand:
    last = np.zeros(_PILOT_DRAWS)
    for block in play(trace, range(_PILOT_DRAWS), part(progress, 0, 0.2)):
        last[block.seeds] = np.maximum(last[block.seeds], block.end.max(axis=0))
    horizon = max(np.quantile(last, UNLUCKY), trace.schedule.nominal.end.max())
    time, added = np.linspace(0, horizon, _TIME_POINTS), np.zeros((_TIME_POINTS + 1) * draws)
    for block in play(trace, range(draws), part(progress, 0.2, 1)):
        point = np.minimum(np.ceil(block.end / time[1]), _TIME_POINTS).astype(np.int64)
        costs = trace.schedule.jobs.weight[block.jobs, None] * block.end
        np.add.at(added, (point * draws + block.seeds).ravel(), costs.ravel())
    cost = added.reshape(-1, draws)[:-1].cumsum(axis=0)
    low, high = np.quantile(cost, [LUCKY, UNLUCKY], axis=1, method="inverted_cdf")
    return TimeBand(time, cost.mean(axis=1), low, high)

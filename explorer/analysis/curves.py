"""The numbers behind the cost panel: by arrival, for the first k jobs, and by time."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from explorer.analysis.bounds import Bounds, quick_bounds
from explorer.analysis.exact import used_cv2
from explorer.analysis.expected import LUCKY, UNLUCKY, default_draws, expected_cost
from explorer.analysis.sampling import play
from explorer.model.arrays import Floats, Ints
from explorer.progress import Progress, part, silent
from explorer.replay.prefix_costs import checkpoints, prefix_costs
from explorer.replay.trace import Trace

PRICED_CELLS = 8_000
"""Prefixes get a price floor, the shortest first, until their eligible cells add up to this."""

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


@dataclass(frozen=True, eq=False)
class Outlook:
    """The bounds and expected costs found so far. Keys are numbers of arrivals."""

    bounds: dict[int, Bounds]
    expected: dict[int, Band]
    by_time: TimeBand | None = None
    """None also if every time is fixed."""
    complete: bool = False


@dataclass(frozen=True, eq=False)
class CostCurves:
    """The curves of a run that depend on neither the seed nor the pins."""

    counts: Ints
    """The numbers of arrivals that have a point."""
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


def refine_curves(trace: Trace, progress: Progress = silent) -> Iterator[CostCurves]:
    """No points at first, then the points with their quick floors, then with the price floors."""
    prefix_costs(trace)  # It is cached, so that the window need not work it out while drawing.
    count = len(trace.rows)
    counts = np.arange(1, count + 1) if count <= _EVERY_ARRIVAL else checkpoints(trace)
    yield CostCurves(counts, Outlook({}, {}))
    for outlook in _quick_outlooks(trace, counts, part(progress, 0, 0.4)):
        yield CostCurves(counts, outlook)
    for better in _priced_outlooks(trace, outlook, part(progress, 0.4, 1)):
        yield CostCurves(counts, better)


def first_arrivals(trace: Trace, count: int) -> Trace:
    """The run of the instance that has only the first `count` jobs."""
    if count == len(trace.rows):
        return trace
    instance = trace.instance.select_jobs(trace.rows[:count])
    return Trace(instance, trace.policy, np.arange(count), trace.costs[:count], trace.prefix(count))


def _quick_outlooks(trace: Trace, counts: Ints, progress: Progress) -> Iterator[Outlook]:
    """The whole instance comes first, since it fixes the axes."""
    draws = max(200, default_draws(len(trace.rows)) // 25)
    outlook = Outlook({}, {})
    for count, stage in _stages(np.roll(counts, 1).tolist(), part(progress, 0, 0.9)):
        prefix = first_arrivals(trace, count)
        bounds = quick_bounds(prefix, part(stage, 0, 0.5))
        band = _band(prefix, draws, part(stage, 0.5, 1))
        outlook = Outlook(outlook.bounds | {count: bounds}, outlook.expected | {count: band})
        yield outlook
    by_time = _time_band(trace, draws, part(progress, 0.9, 1)) if used_cv2(trace) > 0 else None
    yield replace(outlook, by_time=by_time)


def _priced_outlooks(trace: Trace, outlook: Outlook, progress: Progress) -> Iterator[Outlook]:
    counts = np.array(sorted(outlook.bounds), np.int64)
    cells = np.isfinite(trace.costs).sum(axis=1).cumsum()[counts[:-1] - 1]
    affordable = counts[:-1][cells.cumsum() <= PRICED_CELLS]
    for count, stage in _stages([*counts[-1:].tolist(), *affordable.tolist()], progress):
        bounds = outlook.bounds[count].with_prices(first_arrivals(trace, count).problem, stage)
        outlook = replace(outlook, bounds=outlook.bounds | {count: bounds})
        yield outlook
    yield replace(outlook, complete=True)


def _stages(counts: list[int], progress: Progress) -> Iterator[tuple[int, Progress]]:
    """Each count with a part of the progress in proportion to it."""
    done = 0
    total = sum(counts)
    for count in counts:
        yield count, part(progress, done / total, (done + count) / total)
        done += count


def _band(trace: Trace, draws: int, progress: Progress) -> Band:
    expected = expected_cost(trace, progress, draws)
    low, high = np.quantile(expected.costs, [LUCKY, UNLUCKY], method="inverted_cdf").tolist()
    return Band(expected.value, low, high, expected.exact)


def _time_band(trace: Trace, draws: int, progress: Progress) -> TimeBand:
    last = np.zeros(_PILOT_DRAWS)
    for block in play(trace, range(_PILOT_DRAWS), part(progress, 0, 0.2)):
        last[block.seeds] = np.maximum(last[block.seeds], block.end.max(axis=0))
    horizon = max(np.quantile(last, UNLUCKY), trace.schedule.nominal.end.max())
    time = np.linspace(0, horizon, _TIME_POINTS)
    added = np.zeros((_TIME_POINTS + 1) * draws)
    for block in play(trace, range(draws), part(progress, 0.2, 1)):
        point = np.minimum(np.ceil(block.end / time[1]), _TIME_POINTS).astype(np.int64)
        costs = trace.schedule.jobs.weight[block.jobs, None] * block.end
        np.add.at(added, (point * draws + block.seeds).ravel(), costs.ravel())
    cost = added.reshape(-1, draws)[:-1].cumsum(axis=0)
    low, high = np.quantile(cost, [LUCKY, UNLUCKY], axis=1, method="inverted_cdf")
    return TimeBand(time, cost.mean(axis=1), low, high)

"""The part of time that a chart shows while it follows the replay.

The range is a function of the step, so going back restores it, and it uses no unseen draw.
"""

import math
from bisect import bisect_right
from typing import TYPE_CHECKING
from weakref import WeakKeyDictionary

import numpy as np

from explorer.policies.sequencing import Plan, chain

if TYPE_CHECKING:
    from explorer.replay.moment import Moment
    from explorer.replay.trace import Schedule

_LEAST_JOBS = 12
"""A page has room for this many typical jobs in a row, or typical gaps between arrivals."""
_PAST = 0.15
_PLAN = 0.45
"""The shares of a fresh page that the past and the plan take. The rest is for jobs to come."""
_MARGIN = 0.12
"""A page is turned once the plan is this close to its end, since a draw may run late."""

Page = tuple[int, float, float]
"""The first number of arrivals at which it is shown, its start and its end."""
_PAGES: WeakKeyDictionary[Plan, list[Page]] = WeakKeyDictionary()


def followed_range(moment: "Moment", reach: float, from_zero: bool = False) -> tuple[float, float]:
    """A range that holds the present and the plan, which ends at `reach`, and seldom changes.

    With `from_zero` it holds all of the past too.
    """
    schedule = moment.trace.schedule
    if schedule.plan not in _PAGES:
        _PAGES[schedule.plan] = _pages(schedule)
    pages = _PAGES[schedule.plan]
    reach = max(reach, moment.now)
    if moment.is_end:
        return 0.0 if from_zero else pages[0][1], max(reach, float(schedule.nominal.end.max()))
    _, start, end = pages[bisect_right(pages, moment.arrived, key=lambda page: page[0]) - 1]
    if from_zero:
        start = 0.0
    return start, start + grown(end - start, reach - start, 1.35)


def _pages(schedule: "Schedule") -> list[Page]:
    """The pages of a run. One is turned, forwards only, when the work at hand nears its end."""
    jobs = schedule.jobs
    last = float(schedule.nominal.end.max())
    # Each machine's work in the order of arrival ends about when its plan at that arrival does.
    by_machine = np.argsort(jobs.machine, kind="stable")
    backlog = chain(jobs.machine, by_machine, schedule.plan.available, jobs.mean)
    reach = np.maximum.accumulate(backlog.end)
    gap = float(np.median(np.diff(jobs.release))) if len(reach) > 1 else 0.0
    least = _LEAST_JOBS * max(float(np.median(jobs.mean)), gap)
    # Releases that are clock times would leave all of the run in a corner.
    start = float(jobs.release[0]) if jobs.release[0] > last / 2 else 0.0
    pages = list[Page]()
    job = 0
    while job < len(reach):
        now = float(jobs.release[job])
        width = max(least, float(reach[job] - now) / _PLAN)
        if now - start > 2 * _PAST * width:
            start = max(start, min(now - _PAST * width, last - least))
        end = now + (1 - _PAST) * width
        if end + _MARGIN * width >= last:
            return [*pages, (job + bool(job), start, last)]
        pages.append((job + bool(job), start, end))
        job = max(job + 1, int(reach.searchsorted(end - _MARGIN * width)))
    return pages


def grown(length: float, needed: float, factor: float = 1.25) -> float:
    """`length` times the least whole power of `factor` that makes it as long as is `needed`."""
    if needed <= length * (1 + 1e-9):
        return length
    return float(length * factor ** math.ceil(math.log(needed / length, factor)))

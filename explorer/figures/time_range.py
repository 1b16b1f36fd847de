"""The part of time that a chart shows while it follows the replay.

The range is a function of the step, so going back restores it, and it uses no unseen draw.
"""

import math

import numpy as np

from explorer.replay.moment import Moment

_PAGE = 4
"""A long run is shown a page at a time. A page is as long as this many typical jobs."""
_LEAST_PAGES = 2.5
"""In view are at least the present page, the next one and half of the one before."""
_WHOLE_PAGES = 3
"""A run of up to this many pages is shown whole."""


def followed_range(moment: Moment, reach: float, from_zero: bool = False) -> tuple[float, float]:
    """A range that holds the present and the plan, which ends at `reach`, and seldom changes.

    With `from_zero` it holds all of the past too.
    """
    jobs = moment.trace.schedule.jobs
    nominal = moment.trace.schedule.nominal
    first = float(jobs.release[0])
    last = float(nominal.end.max())
    reach = max(reach, moment.now)
    # Releases that are clock times would leave all of the run in a corner.
    origin = first if first > last / 2 and not from_zero else 0.0
    if moment.is_end:
        return origin, max(reach, last)
    typical_gap = float(np.median(np.diff(jobs.release))) if len(jobs.release) > 1 else 0.0
    page = _PAGE * max(float(np.median(jobs.mean)), 1.5 * typical_gap)
    latest = origin + stretched(last - origin, reach - origin)
    if last - origin <= _WHOLE_PAGES * page:
        return origin, latest
    skipped = (math.floor((moment.now - origin) / page) - 0.5) * page
    is_worth_skipping = skipped > (reach - origin) / 5 and not from_zero
    start = origin + skipped if is_worth_skipping else origin
    return start, min(latest, start + stretched(_LEAST_PAGES * page, reach - start, 1.5))


def stretched(length: float, needed: float, factor: float = 1.25) -> float:
    """`length`, grown by whole powers of `factor` until it is at least what is `needed`."""
    if needed <= length * (1 + 1e-9):
        return length
    return float(length * factor ** math.ceil(math.log(needed / length, factor)))

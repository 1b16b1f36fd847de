import itertools

import numpy as np
import pytest

from explorer.analysis.lab.generators import random_instance
from explorer.figures.time_range import followed_range
from explorer.replay.moment import Moment
from tests.support import make, run


def ranges(trace):
    """At each arrival: the range, now, and the end of the plan."""
    for count in range(1, len(trace.rows) + 1):
        moment = Moment.after_arrival(trace, count)
        reach = max(moment.schedule.nominal.end.max(), moment.projection.end.max())
        yield followed_range(moment, reach), moment.now, reach


@pytest.mark.parametrize("policy", ["greedy-time", "greedy-list"])
def test_a_long_run_keeps_the_present_and_the_plan_large_and_seldom_jumps(policy):
    trace = run(random_instance(300, 5, cv2=1), policy)
    typical, seen = np.median(trace.schedule.jobs.mean), list(ranges(trace))
    for (low, high), now, reach in seen:
        assert low <= now <= reach <= high * (1 + 1e-9)
        assert high - low <= max(16 * typical, 4 * (reach - now))
    views = [view for view, _, _ in seen]
    assert sum(one != other for one, other in itertools.pairwise(views)) < len(seen) / 6
    assert [low for low, _ in views] == sorted(low for low, _ in views)


def test_a_short_run_stands_still():
    assert {shown for shown, _, _ in ranges(run(make((1, 0, 3), (1, 2, 3), (1, 4, 3))))} == {
        (0, 11)
    }


def test_releases_that_are_clock_times_do_not_leave_the_run_in_a_corner():
    trace = run(make((1, 1e9, 3), (1, 1e9 + 2, 3)))
    assert followed_range(Moment.after_arrival(trace, None), 1e9 + 6) == (1e9, 1e9 + 6)

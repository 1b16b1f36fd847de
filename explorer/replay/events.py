"""Everything that happens in a run, in order."""

from dataclasses import dataclass
from enum import IntEnum, IntFlag

import numpy as np

from explorer.model.arrays import ONE_PLUS_TOLERANCE, Floats, Ints, levels
from explorer.policies.sequencing import Placed, Plan, Timetable


class Kind(IntEnum):
    """The kinds of event, in the order in which they happen at one instant."""

    COMPLETION = 0
    ARRIVAL = 1
    AVAILABLE = 2
    START = 3


class Side(IntFlag):
    """The schedule that an event belongs to."""

    NOMINAL = 1
    REALIZED = 2
    BOTH = 3


@dataclass(frozen=True, eq=False)
class Events:
    """Step s is the state after the first s events, so event e leads to step e + 1."""

    time: Floats
    kind: Ints
    side: Ints
    job: Ints
    arrived_at: Ints
    """By job: the step at which it arrives. The next two are by side, then by job."""
    started_at: dict[Side, Ints]
    ended_at: dict[Side, Ints]

    def __len__(self) -> int:
        return len(self.time)

    def arrivals_by(self, step: int) -> int:
        return int(np.searchsorted(self.arrived_at, step, side="right"))

    def step_of_arrival(self, count: int) -> int:
        """The step at which `count` jobs have just arrived."""
        return int(self.arrived_at[count - 1]) if count else 0


def list_events(jobs: Placed, plan: Plan, realized: Timetable) -> Events:
    """Merge both schedules. A start or completion that they share is one event."""
    count = len(jobs.machine)
    nominal = plan.nominal
    # Six candidate events a job: a row each of these tables.
    times = np.array([jobs.release, plan.available, *nominal[:2], *realized[:2]])
    instant = levels(times.ravel()).reshape(times.shape)
    instant[0] = np.maximum.accumulate(instant[0])
    instant = np.maximum(instant, instant[0])  # Near-ties must not put anything before its arrival.
    kinds = [Kind.ARRIVAL, Kind.AVAILABLE, *[Kind.START, Kind.COMPLETION] * 2]
    kind = np.repeat(kinds, count).reshape(times.shape)
    side = np.repeat([Side.BOTH] * 2 + [Side.NOMINAL] * 2 + [Side.REALIZED] * 2, count)
    side = side.reshape(times.shape)
    job = np.tile(np.arange(count), (6, 1))
    phase = kind.copy()
    turn = job.copy()
    for row, timetable in ((2, nominal), (4, realized)):
        turn[row, timetable.order] = 2 * np.arange(count)
        turn[row + 1] = turn[row] + 1
        # A job of no length completes right after its own start, among the starts.
        phase[row + 1, instant[row] == instant[row + 1]] = Kind.START
    shared = (instant[2:4] == instant[4:]) & (phase[2:4] == phase[4:]) & (turn[2:4] == turn[4:])
    side[2:4][shared] = Side.BOTH
    kept = np.ones(times.shape, bool)
    kept[1] = plan.available > jobs.release * ONE_PLUS_TOLERANCE
    kept[4:] = ~shared
    key = (instant * len(Kind) + phase) * (2 * count) + turn
    order = np.flatnonzero(kept)[np.argsort(key[kept], kind="stable")]
    step = np.zeros(times.shape, np.int64)
    step.ravel()[order] = np.arange(1, len(order) + 1)
    step[4:][shared] = step[2:4][shared]
    return Events(
        time=np.maximum.accumulate(times.ravel()[order]),
        kind=kind.ravel()[order],
        side=side.ravel()[order],
        job=job.ravel()[order],
        arrived_at=step[0],
        started_at={Side.NOMINAL: step[2], Side.REALIZED: step[4]},
        ended_at={Side.NOMINAL: step[3], Side.REALIZED: step[5]},
    )

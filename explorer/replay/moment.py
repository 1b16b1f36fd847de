"""What the scheduler knows at one step of a run."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from explorer.model.arrays import ONE_PLUS_TOLERANCE, Flags
from explorer.model.errors import InputError
from explorer.model.numbers import counted
from explorer.policies.sequencing import Placed, Plan, Timetable
from explorer.replay.events import Kind, Side
from explorer.replay.trace import Schedule, Trace


@dataclass(frozen=True, eq=False)
class Moment:
    """The state after the first `step` events."""

    trace: Trace
    step: int

    @classmethod
    def after_arrival(cls, trace: Trace, count: int | None) -> "Moment":
        """Just after `count` jobs have arrived, or at the very end for None."""
        if count is None:
            return cls(trace, len(trace.events))
        if not 0 <= count <= len(trace.rows):
            arrivals = counted(len(trace.rows), "arrival")
            raise InputError(f"There is no step {count}: the instance has {arrivals}.")
        return cls(trace, trace.events.step_of_arrival(count))

    @property
    def now(self) -> float:
        return float(self.trace.events.time[self.step - 1]) if self.step else 0.0

    @cached_property
    def arrived(self) -> int:
        return self.trace.events.arrivals_by(self.step)

    @property
    def is_end(self) -> bool:
        return self.step == len(self.trace.events)

    @property
    def is_arrival(self) -> bool:
        return self.step > 0 and bool(self.trace.events.kind[self.step - 1] == Kind.ARRIVAL)

    @cached_property
    def schedule(self) -> Schedule:
        """The schedule of the jobs so far. Its realized side holds only as far as `now`."""
        return self.trace.prefix(self.arrived)

    def timetable(self, side: Side) -> Timetable:
        return self.schedule.nominal if side is Side.NOMINAL else self.schedule.realized

    def started(self, side: Side) -> Flags:
        return self.trace.events.started_at[side][: self.arrived] <= self.step

    def ended(self, side: Side) -> Flags:
        return self.trace.events.ended_at[side][: self.arrived] <= self.step

    def carried_to(self, trace: Trace) -> "Moment":
        """This place in another run: after as many arrivals, and as near in time as can be."""
        events = trace.events
        if self.is_end or self.arrived > len(trace.rows):
            return Moment(trace, len(events))
        first = events.step_of_arrival(self.arrived)
        if self.is_arrival or self.step == 0:
            return Moment(trace, first)
        more_to_come = self.arrived < len(trace.rows)
        last = events.step_of_arrival(self.arrived + 1) - 1 if more_to_come else len(events)
        # Among the events of this very instant, keep the step number.
        before = int(events.time.searchsorted(self.now))
        after = int(events.time.searchsorted(self.now, "right"))
        step = min(max(self.step, before + 1), after)
        return Moment(trace, min(max(step, first), last))

    @cached_property
    def before_arrival(self) -> Schedule:
        """The schedule without the latest job."""
        return self.trace.prefix(self.arrived - 1)

    def trial(self, machine: int) -> tuple[Placed, Plan, Flags]:
        """The plan if the latest job went to `machine`, and the jobs that it would delay."""
        job, jobs = self.arrived - 1, self.schedule.jobs
        mean = self.trace.instance.cells.mean[self.trace.rows[job], machine]
        moved = jobs._replace(
            machine=np.append(jobs.machine[:job], machine), mean=np.append(jobs.mean[:job], mean)
        )
        plan = self.trace.policy.plan(moved)
        delayed = plan.nominal.start[:job] > self.before_arrival.nominal.start * ONE_PLUS_TOLERANCE
        return moved, plan, np.append(delayed, False)

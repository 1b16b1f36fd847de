"""What the scheduler knows at one step of a run."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from explorer.model.arrays import ONE_PLUS_TOLERANCE, Flags, Floats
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
    waited_until: float | None = None
    """The time, if it has moved on since the last of those events, as far as the next at most."""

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
        if self.waited_until is not None:
            return self.waited_until
        return float(self.trace.events.time[self.step - 1]) if self.step else 0.0

    @cached_property
    def arrived(self) -> int:
        """How many jobs have arrived."""
        return self.trace.events.arrivals_by(self.step)

    @property
    def is_end(self) -> bool:
        return self.step == len(self.trace.events)

    @property
    def is_arrival(self) -> bool:
        """Whether a job has arrived just now."""
        if self.step == 0 or self.waited_until is not None:
            return False
        return bool(self.trace.events.kind[self.step - 1] == Kind.ARRIVAL)

    @cached_property
    def schedule(self) -> Schedule:
        """The schedule of the jobs so far. Its realized side uses draws that nobody has seen."""
        return self.trace.prefix(self.arrived)

    def timetable(self, side: Side) -> Timetable:
        return self.schedule.nominal if side is Side.NOMINAL else self.schedule.realized

    def started(self, side: Side) -> Flags:
        return self.trace.events.started_at[side][: self.arrived] <= self.step

    def ended(self, side: Side) -> Flags:
        return self.trace.events.ended_at[side][: self.arrived] <= self.step

    @cached_property
    def projected_lengths(self) -> Floats:
        """Each job's time as far as it has been seen.

        That is its true time once it has ended, E[P | P > age] while it runs, and else its mean.
        """
        schedule = self.schedule
        cells = self.trace.instance.cells
        ended = self.ended(Side.REALIZED)
        lengths = np.where(ended, schedule.length, schedule.jobs.mean)
        for job in np.flatnonzero(self.started(Side.REALIZED) & ~ended).tolist():
            time = cells.at(int(self.trace.rows[job]), int(schedule.jobs.machine[job]))
            assert time is not None
            lengths[job] = time.mean_beyond(max(0.0, self.now - schedule.realized.start[job]))
        return lengths

    @cached_property
    def projection(self) -> Timetable:
        """The realized schedule as it looks from now. No unseen part of the draw changes it."""
        schedule = self.schedule
        if self.is_end:
            return schedule.realized
        return self.trace.policy.realize(schedule.jobs, schedule.plan, self.projected_lengths)

    def carried_to(self, trace: Trace) -> "Moment":
        """This place in another run: after as many arrivals, and as near in time as can be."""
        if trace is self.trace:
            return self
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
        step = min(max(step, first), last)
        if step in (0, len(events)):
            return Moment(trace, step)
        return Moment(trace, step, float(np.clip(self.now, *events.time[step - 1 : step + 1])))

    @cached_property
    def before_placing(self) -> "Moment":
        """The instant of the latest arrival, with that job not yet on a machine."""
        step = self.trace.events.step_of_arrival(self.arrived) - 1
        return Moment(self.trace, step, float(self.trace.events.time[step]))

    def trial(self, machine: int) -> tuple[Placed, Plan, Flags]:
        """The plan if the latest job went to `machine`, and the jobs that it would delay."""
        job = self.arrived - 1
        moved, plan = self.trace.trial(job, machine)
        before = self.before_placing.schedule.nominal
        delayed = plan.nominal.start[:job] > before.start * ONE_PLUS_TOLERANCE
        return moved, plan, np.append(delayed, False)

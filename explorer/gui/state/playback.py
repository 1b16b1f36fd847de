"""The place in the replay, and the job that is selected."""

import numpy as np
from PySide6.QtCore import QObject, QTimer, Signal

from explorer.figures.colours import colouring, run_colouring
from explorer.gui.state.runner import Runner
from explorer.model.arrays import Ints, rising_order
from explorer.model.instance import BY_POLICY
from explorer.replay.moment import Moment

_NO_ROWS = np.zeros(0, np.int64)


class Playback(QObject):
    """The replay's cursor, and what the user has selected or is pointing at."""

    moved = Signal()
    """Emitted when `moment` changes. It is None while there is no run."""
    selection_changed = Signal()
    colours_changed = Signal()
    lit_changed = Signal()
    preview_changed = Signal()
    playing_changed = Signal(bool)

    def __init__(self, runner: Runner) -> None:
        super().__init__(runner)
        self.runner = runner
        self.document = runner.document
        self.moment: Moment | None = None
        self.preview: int | None = None
        """The machine on which the latest job is being tried."""
        self.colours = colouring(self.document.instance)
        """Of the document's jobs, also while there is no run."""
        self.lit: Ints = _NO_ROWS
        """The rows of the jobs behind the term that the user is pointing at."""
        self.by_event = False
        self.challenge = False
        """The replay stops at each arrival until the user has placed the job."""
        self.stops: Ints = np.zeros(1, np.int64)
        """The steps that Back and Forward visit."""
        self._last_step = 0
        self._latest_moment: Moment | None = None
        self._wanted_row: int | None = None
        self._selected_key: int | None = None
        self._timer = QTimer(self, interval=1000)
        self._timer.timeout.connect(self._tick)
        runner.changed.connect(self._recolour)
        runner.changed.connect(self._follow_run)
        self.document.replaced.connect(self._start_over)

    @property
    def undecided(self) -> bool:
        """Whether the latest job is waiting for the user to place it."""
        moment = self.moment
        return self.challenge and bool(
            moment and self._last_step == moment.step and not moment.is_end
        )

    @property
    def seen_moment(self) -> Moment | None:
        """The moment, but before an arrival whose machine is still a secret."""
        moment = self.moment
        return moment.before_placing if moment and self.undecided else moment

    @property
    def playing(self) -> bool:
        return self._timer.isActive()

    @property
    def selected(self) -> int | None:
        """The selected job's row. The selection follows the job when rows move."""
        if self._selected_key is None:
            return None
        rows = np.flatnonzero(self.document.instance.draw_key == self._selected_key)
        return int(rows[0]) if len(rows) else None

    def select(self, row: int | None) -> None:
        key = None if row is None else int(self.document.instance.draw_key[row])
        if key != self._selected_key:
            self._selected_key = key
            self.selection_changed.emit()

    def select_next(self, by: int) -> None:
        """Move the selection through the jobs that have arrived."""
        if (moment := self.seen_moment) and moment.arrived:
            row = self.selected
            trace = moment.trace
            job = min(by, 0) if row is None else trace.arrival_of[row] + by
            self.select(int(trace.rows[job % moment.arrived]))

    def set_preview(self, machine: int | None) -> None:
        if machine != self.preview:
            self.preview = machine
            self.preview_changed.emit()

    def light_up(self, rows: Ints | None) -> None:
        rows = _NO_ROWS if rows is None else rows
        if not np.array_equal(rows, self.lit):
            self.lit = rows
            self.lit_changed.emit()

    def go(self, step: int) -> None:
        if self.moment and (step := min(max(step, 0), self._last_step)) != self.moment.step:
            self._show(Moment(self.moment.trace, step))

    def go_to_arrival(self, row: int) -> None:
        """Go to where a job arrives, as soon as there is a run."""
        self._wanted_row = None if self.moment else row
        if self.moment:
            trace = self.moment.trace
            self.go(int(trace.events.arrived_at[trace.arrival_of[row]]))

    def first(self) -> None:
        self.go(0)

    def first_arrival(self) -> None:
        """Go to where the first job arrives, as soon as there is a run."""
        release = self.document.instance.release * self.runner.policy().uses_releases
        if len(release):
            self.go_to_arrival(int(rising_order(release)[0]))

    def last(self) -> None:
        self.go(self._last_step)

    def back(self) -> None:
        if self.moment:
            self.go(int(self.stops[: self.stops.searchsorted(self.moment.step)].max(initial=0)))

    def forward(self) -> None:
        if self.moment and not self.moment.is_end:
            self.go(int(self.stops[self.stops.searchsorted(self.moment.step, "right")]))

    def nudge(self, events: int) -> None:
        if self.moment:
            self.go(self.moment.step + events)

    def set_playing(self, playing: bool) -> None:
        if playing and self.moment:
            if self.moment.is_end:
                self.first()
            self._timer.start()
        else:
            self._timer.stop()
        self.playing_changed.emit(self.playing)

    def toggle_playing(self) -> None:
        self.set_playing(not self.playing)

    def set_speed(self, steps_per_second: float) -> None:
        self._timer.setInterval(round(1000 / steps_per_second))

    def set_by_event(self, by_event: bool) -> None:
        self.by_event = by_event
        self._follow_run()

    def set_challenge(self, challenge: bool) -> None:
        self.challenge = challenge
        self._follow_run()

    def _tick(self) -> None:
        self.forward()
        if self.moment and self.moment.step == self._last_step:
            self.set_playing(False)

    def _start_over(self) -> None:
        self._latest_moment = self._wanted_row = self._selected_key = None
        self.set_playing(False)

    def _recolour(self) -> None:
        run = self.runner.run
        instance = self.document.instance
        figure = instance.settings.figure
        if run:
            self.colours = run_colouring(run.trace)
        else:
            self.colours = colouring(instance, figure.colour_by, figure.colours)
        self.colours_changed.emit()

    def _follow_run(self) -> None:
        if self.runner.run is None:
            self._show(None)
            return
        trace = self.runner.run.trace
        events = trace.events
        self._last_step = len(events)
        if self.challenge:
            open_jobs = events.arrived_at[trace.instance.placed[trace.rows] == BY_POLICY]
            self._last_step = int(open_jobs.min(initial=len(events)))
        self.stops = (
            np.arange(len(events) + 1)
            if self.by_event
            else np.concatenate([[0], events.arrived_at, [len(events)]])
        )
        step = self._latest_moment.carried_to(trace).step if self._latest_moment else len(events)
        if self._wanted_row is not None and self._wanted_row < len(trace.rows):
            step = int(events.arrived_at[trace.arrival_of[self._wanted_row]])
        self._wanted_row = None
        self._show(Moment(trace, min(step, self._last_step)))

    def _show(self, moment: Moment | None) -> None:
        self.moment = moment
        self._latest_moment = moment or self._latest_moment
        self.preview = None
        self.light_up(None)
        self.moved.emit()

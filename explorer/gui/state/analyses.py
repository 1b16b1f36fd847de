"""The analyses of the present run. Each is worked out on demand, and dropped once out of date."""

from collections.abc import Callable
from functools import partial
from typing import Generic, TypeVar

from PySide6.QtCore import QObject, QTimer, Signal

from explorer.analysis.bounds import Bounds, refine_bounds
from explorer.analysis.bracket import Bracket, bracket
from explorer.analysis.curves import CostCurves, refine_curves
from explorer.analysis.dual import Dual, certificate
from explorer.analysis.expected import Expected, refine_expected
from explorer.analysis.optimum import Optimum, optimum
from explorer.analysis.slot_lp import SlotLPs, slot_lps
from explorer.analysis.solver import DEFAULT_TIME_LIMIT
from explorer.gui.state.cache_keys import CacheKey, decisions, names, problem
from explorer.gui.state.runner import Runner
from explorer.gui.state.tasks import Task, Work
from explorer.replay.trace import Trace

T = TypeVar("T")
_DELAY = 60
"""Milliseconds before work begins, so that the charts are painted first."""


class Analysis(QObject, Generic[T]):
    """One result about the present run, worked out in the background when it is requested."""

    changed = Signal()

    def __init__(
        self,
        runner: Runner,
        label: str,
        key: Callable[[Trace], CacheKey],
        work: Callable[[Trace], Work],
    ) -> None:
        super().__init__(runner)
        self.label = label
        self.task = Task(self)
        self._runner = runner
        self._key_of = key
        self._work = work
        self._key: CacheKey | None = None
        self._value: T | None = None
        self._timer = QTimer(self, singleShot=True, interval=_DELAY)
        self._timer.timeout.connect(self._start)
        self.task.answered.connect(self._accept)
        self.task.failed.connect(lambda error: runner.document.refused.emit(str(error)))
        runner.changed.connect(self._check)

    @property
    def value(self) -> T | None:
        """Never that of an instance which has since been edited."""
        run = self._runner.run
        return self._value if run and self._key_of(run.trace) == self._key else None

    @property
    def busy(self) -> bool:
        return self._timer.isActive() or self.task.running

    def request(self) -> T | None:
        """The value so far. Work on it begins unless it already has."""
        run = self._runner.run
        if run and (key := self._key_of(run.trace)) != self._key:
            self.forget()
            self._key = key
            self._timer.start()
        return self.value

    def adopt(self, trace: Trace, value: T) -> None:
        """Take a value that was worked out elsewhere for this run."""
        self.forget()
        self._key = self._key_of(trace)
        self._accept(value)

    def forget(self) -> None:
        self._timer.stop()
        self._key = self._value = None
        self.task.cancel()

    def _check(self) -> None:
        run = self._runner.run
        if self.busy if run is None else self._key_of(run.trace) != self._key:
            self.forget()

    def _start(self) -> None:
        if run := self._runner.run:
            self.task.start(self._work(run.trace))

    def _accept(self, value: T) -> None:
        self._value = value
        self.changed.emit()


class Analyses:
    """All the analyses that the panels share."""

    def __init__(self, runner: Runner) -> None:
        self.time_limit = DEFAULT_TIME_LIMIT
        self._runner = runner
        self.curves: Analysis[CostCurves] = Analysis(
            runner, "Bounds by arrival", _decisions, lambda t: partial(refine_curves, t)
        )
        self.expected: Analysis[Expected] = Analysis(
            runner, "Expected cost", _decisions, lambda t: partial(refine_expected, t)
        )
        self.bounds: Analysis[Bounds] = Analysis(
            runner, "Floor", _decisions, lambda t: partial(refine_bounds, t)
        )
        self.dual: Analysis[Dual] = Analysis(
            runner, "Dual", lambda t: _decisions(t) + names(t), lambda t: partial(certificate, t)
        )
        self.lps: Analysis[SlotLPs] = Analysis(
            runner, "Slot LPs", problem, lambda t: partial(slot_lps, t.problem, self.time_limit)
        )
        self.optimum: Analysis[Optimum] = Analysis(
            runner, "Optimum", problem, lambda t: partial(optimum, t.problem, self.time_limit)
        )
        self.bracket: Analysis[Bracket] = Analysis(runner, "Bracket", problem, self._bracket)
        self.automatic = (self.curves, self.expected, self.bounds, self.dual)
        """Those that a panel requests as soon as it shows."""
        self.on_request = (self.optimum, self.lps, self.bracket)
        """Those that wait for the user to ask."""

    def stop(self) -> None:
        for analysis in (*self.automatic, *self.on_request):
            analysis.forget()

    def start_over(self) -> None:
        """Do again whatever was cancelled."""
        self.stop()
        self._runner.restart()

    def _bracket(self, trace: Trace) -> Work:
        return partial(bracket, trace.problem, self.time_limit, known=self.optimum.value)


def _decisions(trace: Trace) -> CacheKey:
    return decisions(trace.instance, trace.policy)

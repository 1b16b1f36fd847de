"""Which schedule each of the two charts shows, and the further runs that this needs."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Literal, NamedTuple

import numpy as np
from PySide6.QtCore import QObject, QSignalBlocker, Signal

from explorer.gui.state import cache_keys
from explorer.gui.state.analyses import Analyses
from explorer.gui.state.playback import Playback
from explorer.gui.state.tasks import Task
from explorer.model.arrays import Ints
from explorer.model.instance import BY_POLICY, Instance
from explorer.policies.policy import Policy
from explorer.progress import Progress, part
from explorer.replay.events import Side
from explorer.replay.moment import Moment
from explorer.replay.prefix_costs import prefix_costs
from explorer.replay.trace import Trace, run_policy

_PATIENCE = 0.15
"""A run that ends within this many seconds is shown in the same frame as the main one."""


@dataclass(frozen=True)
class ChartChoice:
    """What one chart shows."""

    schedule: Literal["nominal", "realized", "optimum"]
    policy: str | None = None
    """None is the instance's own."""
    by_hand: bool = True
    """Whether the user's placements count. Pins always do, as they are part of the draw."""
    as_area: bool = False

    @property
    def side(self) -> Side:
        return Side.REALIZED if self.schedule == "realized" else Side.NOMINAL


Pair = tuple[ChartChoice, ChartChoice]
NOMINAL = ChartChoice("nominal")
STANDARD: Pair = (NOMINAL, ChartChoice("realized"))
AGAINST_THE_POLICY: Pair = (NOMINAL, ChartChoice("nominal", by_hand=False))
AGAINST_THE_OPTIMUM: Pair = (NOMINAL, ChartChoice("optimum"))


class _RunSpec(NamedTuple):
    """A run other than the main one."""

    policy: str
    by_hand: bool


class ChartChoices(QObject):
    """The two choices, and for each the step of its run that matches the replay's."""

    changed = Signal()
    """Emitted when either chart must be drawn again, which includes every step."""

    def __init__(self, playback: Playback, analyses: Analyses) -> None:
        super().__init__(playback)
        self.pair = STANDARD
        self.reveal = False
        """Whether realized schedules use the part of the draw that has not been seen."""
        self.task = Task(self)
        self._playback = playback
        self._runner = playback.runner
        self._optimum = analyses.optimum
        self._wanted: object = None
        self._runs: dict[_RunSpec, Trace] = {}
        self._earlier: tuple[Instance, dict[_RunSpec, Trace]] | None = None
        self._moments: dict[Trace, Moment] = {}
        self._problem = ""
        self.task.answered.connect(self._accept)
        self.task.failed.connect(lambda error: self._give_up(str(error)))
        self.task.cancelled.connect(lambda: self._give_up("Scheduling was cancelled."))
        playback.moved.connect(self._follow)
        playback.document.replaced.connect(self._start_over)
        self._runner.policies_changed.connect(self._follow)
        self._optimum.changed.connect(self._follow)
        self._optimum.task.running_changed.connect(self._note_search)

    def choose(self, pair: Pair) -> None:
        self.pair = pair
        self._follow()

    def change(self, chart: int, **changes: Any) -> None:
        """Replace some fields of one chart's choice."""
        pair = list(self.pair)
        pair[chart] = replace(pair[chart], **changes)
        self.choose((pair[0], pair[1]))

    def set_reveal(self, reveal: bool) -> None:
        self.reveal = reveal
        self.changed.emit()

    def is_main(self, chart: int) -> bool:
        """Whether a chart shows the run that the panels and the table are about."""
        return self.pair[chart].schedule != "optimum" and self._spec(self.pair[chart]) is None

    @property
    def compares_runs(self) -> bool:
        """Whether a chart shows a policy's run other than the main one."""
        return any(map(self._spec, self.pair))

    def moment(self, chart: int) -> Moment | None:
        """The chart's run at the replay's step, or None while that run is missing."""
        playback = self._playback
        spec = self._spec(self.pair[chart])
        if spec is None:
            return playback.settled
        if playback.moment is None or (trace := self._runs.get(spec)) is None:
            return None
        if trace not in self._moments:
            self._moments[trace] = playback.moment.carried_to(trace)
        moment = self._moments[trace]
        return moment.before_placing if playback.undecided else moment

    def label(self, chart: int) -> str:
        """The chart's run in a few words, such as "greedy-time, changed by hand"."""
        choice = self.pair[chart]
        moment = self.moment(chart)
        by_hand = moment is not None and bool((moment.trace.instance.placed != BY_POLICY).any())
        name = choice.policy or self._playback.document.instance.settings.policy
        return f"{name} with your placements" if by_hand else name

    def why_missing(self, chart: int) -> str:
        """What a chart says while it has nothing to draw."""
        if self._runner.run is None:
            return self._runner.status
        if self.pair[chart].schedule != "optimum":
            return self._problem or "Scheduling…"
        if self._runner.run.trace.instance.delta > 0:
            return "With random times the optimum is a policy, and has no one schedule to draw."
        if self._optimum.busy:
            return "Finding the optimum…"
        best = self._optimum.value
        return best.note if best else "The search was cancelled. Analyse ▸ Find the optimum."

    def differences(self) -> Ints:
        """The jobs of the main run that the two charts put on different machines, by arrival."""
        run = self._runner.run
        first = self._machines(0)
        second = self._machines(1)
        if run is None or first is None or second is None:
            return np.zeros(0, np.int64)
        return np.flatnonzero((first != second)[run.trace.rows])

    def _machines(self, chart: int) -> Ints | None:
        """Where a chart's schedule puts each job, by row."""
        if self.pair[chart].schedule == "optimum":
            return self._optimum.value.machine if self._optimum.value else None
        moment = self.moment(chart)
        return moment.trace.schedule.jobs.machine[moment.trace.arrival_of] if moment else None

    def _spec(self, choice: ChartChoice) -> _RunSpec | None:
        """None if the choice needs no run besides the main one."""
        instance = self._playback.document.instance
        policy = choice.policy or instance.settings.policy
        by_hand = choice.by_hand or bool((instance.placed == BY_POLICY).all())
        is_main = policy == instance.settings.policy and by_hand
        return None if is_main or choice.schedule == "optimum" else _RunSpec(policy, by_hand)

    def _start_over(self) -> None:
        self.pair = STANDARD
        self._earlier = None

    def _follow(self) -> None:
        self._moments = {}
        run = self._runner.run
        specs = [spec for spec in map(self._spec, self.pair) if spec] if run else []
        policies = {spec: self._runner.policy(spec.policy) for spec in specs}
        wanted = run and (run.trace, {spec: policy.key for spec, policy in policies.items()})
        if wanted != self._wanted:
            self._wanted = wanted
            self._runs = {}
            self._problem = ""
            self.task.cancel()
            if run and policies:
                instance = run.trace.instance
                with QSignalBlocker(self):
                    self.task.start(partial(_run_all, instance, policies, self._earlier), _PATIENCE)
        is_wanted = any(choice.schedule == "optimum" for choice in self.pair)
        if run and is_wanted and run.trace.instance.delta == 0:
            self._optimum.request()
        self.changed.emit()

    def _note_search(self) -> None:
        if any(choice.schedule == "optimum" for choice in self.pair):
            self.changed.emit()

    def _accept(self, runs: dict[_RunSpec, Trace]) -> None:
        self._runs = runs
        self._earlier = (self._playback.document.instance, runs)
        self.changed.emit()

    def _give_up(self, problem: str) -> None:
        self._problem = problem
        self.changed.emit()


def _run_all(
    instance: Instance,
    policies: dict[_RunSpec, Policy],
    earlier: tuple[Instance, dict[_RunSpec, Trace]] | None,
    progress: Progress,
) -> dict[_RunSpec, Trace]:
    """The runs of an instance. One that only needs another draw is taken from `earlier`."""
    before, old_runs = earlier or (instance, {})
    runs = {}
    for done, (spec, policy) in enumerate(policies.items()):
        own = instance.with_overrides(policy=spec.policy)
        if not spec.by_hand:
            own = replace(own, placed=np.full(len(own.jobs), BY_POLICY))
        old = old_runs.get(spec)
        if old and cache_keys.decisions(before, old.policy) == cache_keys.decisions(
            instance, policy
        ):
            runs[spec] = old.redrawn(own)
        else:
            stage = part(progress, done / len(policies), (done + 1) / len(policies))
            runs[spec] = run_policy(own, policy, stage)
        len(runs[spec].events)  # Both are worked out here, so that the GUI thread need not.
        prefix_costs(runs[spec])
    return runs

"""Which schedule each of the two charts shows, and the further runs that this needs."""

from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Literal, NamedTuple

import numpy as np
from PySide6.QtCore import QObject, QSignalBlocker, Signal

from explorer.analysis.optimum import Optimum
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
    with_placements: bool = True
    """Whether the user's placements count. Pins always do, as they are part of the draw."""
    as_area: bool = False

    @property
    def side(self) -> Side:
        return Side.REALIZED if self.schedule == "realized" else Side.NOMINAL


Pair = tuple[ChartChoice, ChartChoice]
NOMINAL = ChartChoice("nominal")
STANDARD: Pair = (NOMINAL, ChartChoice("realized"))
AGAINST_THE_POLICY: Pair = (NOMINAL, ChartChoice("nominal", with_placements=False))
AGAINST_THE_OPTIMUM: Pair = (NOMINAL, ChartChoice("optimum"))


class _RunSpec(NamedTuple):
    """A run other than the main one."""

    policy: str
    with_placements: bool


class ChartChoices(QObject):
    """The two choices, and for each the step of its run that matches the replay's.

    A chart is named by its `place`: 0 is the left one, and 1 the right.
    """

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
        self._nominal_alone = False
        self._runs_key: object = None
        self._runs: dict[_RunSpec, Trace] = {}
        self._latest_runs: tuple[Instance, dict[_RunSpec, Trace]] | None = None
        self._moments: dict[Trace, Moment] = {}
        self._problem = ""
        self.task.answered.connect(self._accept)
        self.task.failed.connect(lambda error: self._give_up(str(error)))
        self.task.cancelled.connect(lambda: self._give_up("Scheduling was cancelled."))
        playback.moved.connect(self._update_runs)
        playback.document.replaced.connect(self._start_over)
        self._runner.policies_changed.connect(self._update_runs)
        self._optimum.changed.connect(self._update_runs)
        self._optimum.task.running_changed.connect(self._redraw_optimum)

    def choose(self, pair: Pair) -> None:
        self.pair = pair
        self._update_runs()

    def change(self, place: int, **changes: Any) -> None:
        """Replace some fields of one chart's choice."""
        pair = list(self.pair)
        pair[place] = replace(pair[place], **changes)
        if self.pair == STANDARD and changes.get("policy"):  # Compare like with like.
            pair[1 - place] = replace(pair[1 - place], schedule=pair[place].schedule)
        self.choose((pair[0], pair[1]))

    def set_reveal(self, reveal: bool) -> None:
        self.reveal = reveal
        self.changed.emit()

    def is_main(self, place: int) -> bool:
        """Whether a chart shows the run that the panels and the table are about."""
        return self.shown[place].schedule != "optimum" and self._spec(self.shown[place]) is None

    def set_nominal_alone(self, alone: bool) -> None:
        """Give the whole width to the main run's nominal chart, or go back to the chosen two."""
        if alone != self._nominal_alone:
            self._nominal_alone = alone
            self.changed.emit()

    @property
    def shown(self) -> tuple[ChartChoice, ...]:
        """The choices of the charts that are on show."""
        return (NOMINAL,) if self._nominal_alone else self.pair

    @property
    def optimum(self) -> Optimum | None:
        """The optimum, or the best schedule found, if there is one to draw."""
        best = self._optimum.value
        return best if best and best.start is not None else None

    @property
    def preview_place(self) -> int | None:
        """The chart on which a job is tried on other machines: the main run's nominal one."""
        fitting = (c.schedule == "nominal" and self._spec(c) is None for c in self.shown)
        return next((place for place, fits in enumerate(fitting) if fits), None)

    @property
    def invites_comparison(self) -> bool:
        """Whether the charts are anything but one run's nominal and realized schedule."""
        kinds = {choice.schedule for choice in self.shown}
        return len(self.shown) > 1 and (self.compares_runs or kinds != {"nominal", "realized"})

    @property
    def compares_runs(self) -> bool:
        """Whether a chart shows a policy's run other than the main one."""
        return any(map(self._spec, self.shown))

    def moment(self, place: int) -> Moment | None:
        """The chart's run at the replay's step, or None while that run is missing."""
        playback = self._playback
        spec = self._spec(self.shown[place])
        if spec is None:
            return playback.seen_moment
        if playback.moment is None or (trace := self._runs.get(spec)) is None:
            return None
        if trace not in self._moments:
            self._moments[trace] = playback.moment.carried_to(trace)
        moment = self._moments[trace]
        return moment.before_placing if playback.undecided else moment

    def label(self, place: int) -> str:
        """The chart's run in a few words, such as "greedy-time with your placements"."""
        choice = self.shown[place]
        instance = self._playback.document.instance
        name = choice.policy or instance.settings.policy
        is_yours = self._playback.challenge or (instance.placed != BY_POLICY).any()
        if choice.with_placements and is_yours:
            name += " with your placements"
        if instance.has_releases and not self._runner.policy(choice.policy).uses_releases:
            name += ", ignoring releases"
        return name

    def why_missing(self, place: int) -> str:
        """What a chart says while it has nothing to draw."""
        if self._runner.run is None:
            return self._runner.status
        if self.shown[place].schedule != "optimum":
            return self._problem or "Scheduling…"
        if self._runner.run.trace.instance.delta > 0:
            return "With random times the optimum is a policy, and has no one schedule to draw."
        if self._optimum.busy:
            return "Finding the optimum…"
        best = self._optimum.value
        return best.note if best else "The search was cancelled. Analyse ▸ Find the optimum."

    def differences(self) -> Ints | None:
        """The steps at which a job has come that the two charts put on different machines.

        None while a chart has no schedule.
        """
        run = self._runner.run
        if run is None or len(self.shown) < 2:
            return None
        first = self._machines(0)
        second = self._machines(1)
        if first is None or second is None:
            return None
        # A policy that takes jobs by row may come to a job later than the other.
        moments = filter(None, map(self.moment, (0, 1)))
        arrivals = np.max([moment.trace.arrival_of for moment in moments], axis=0)
        steps: Ints = run.trace.events.arrived_at[np.unique(arrivals[first != second])]
        return steps

    def _machines(self, place: int) -> Ints | None:
        """Where a chart's schedule puts each job, by row."""
        if self.shown[place].schedule == "optimum":
            return self.optimum.machine if self.optimum else None
        moment = self.moment(place)
        return moment.trace.schedule.jobs.machine[moment.trace.arrival_of] if moment else None

    def _spec(self, choice: ChartChoice) -> _RunSpec | None:
        """None if the choice needs no run besides the main one."""
        instance = self._playback.document.instance
        policy = choice.policy or instance.settings.policy
        with_placements = choice.with_placements or bool((instance.placed == BY_POLICY).all())
        is_main = policy == instance.settings.policy and with_placements
        return (
            None if is_main or choice.schedule == "optimum" else _RunSpec(policy, with_placements)
        )

    def _start_over(self) -> None:
        self.pair = STANDARD
        self._latest_runs = None

    def _update_runs(self) -> None:
        """Start the runs and the search that the choices need, unless they have been."""
        self._moments = {}
        run = self._runner.run
        specs = [spec for spec in map(self._spec, self.pair) if spec] if run else []
        policies = {spec: self._runner.policy(spec.policy) for spec in specs}
        key = run and (run.trace, {spec: policy.key for spec, policy in policies.items()})
        if key != self._runs_key:
            self._runs_key = key
            self._runs = {}
            self._problem = ""
            self.task.cancel()
            if run and policies:
                instance = run.trace.instance
                with QSignalBlocker(self):
                    self.task.start(
                        partial(_run_all, instance, policies, self._latest_runs), _PATIENCE
                    )
        is_wanted = any(choice.schedule == "optimum" for choice in self.pair)
        if run and is_wanted and run.trace.instance.delta == 0:
            self._optimum.request()
        self.changed.emit()

    def _redraw_optimum(self) -> None:
        if any(choice.schedule == "optimum" for choice in self.pair):
            self.changed.emit()

    def _accept(self, runs: dict[_RunSpec, Trace]) -> None:
        self._runs = runs
        self._latest_runs = (self._playback.document.instance, runs)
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
        if not spec.with_placements:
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

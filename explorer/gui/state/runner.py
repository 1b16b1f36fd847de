"""Keeps a run of the policy in step with the document."""

from functools import partial
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QObject, Signal

from explorer.figures.colours import run_colouring
from explorer.gui.gantt import raster
from explorer.gui.state.cache_keys import decisions
from explorer.gui.state.document import Document
from explorer.gui.state.tasks import Task
from explorer.kernels import compiling
from explorer.model.instance import BY_POLICY, Instance
from explorer.policies.catalog import POLICIES, policy_named
from explorer.policies.policy import Policy
from explorer.progress import Progress, part
from explorer.replay.trace import Trace, run_policy

_PATIENCE = 0.15
"""A run that ends within this many seconds is shown in the same frame as its edit."""
_SLOW_TO_STEP = 30_000
"""With more jobs each step would freeze the window in plain Python, so its loops are compiled
before the run is shown."""


class Run(NamedTuple):
    """The policy's run on the instance as the user has left it."""

    trace: Trace
    untouched: Trace | None
    """The policy's own run, if the user has placed or pinned a job."""


class Runner(QObject):
    """Runs the policy again after each edit, and holds the policies on offer."""

    changed = Signal()
    """Emitted when `run` changes. It is None until the present instance has been run."""
    policies_changed = Signal()
    """Emitted when one of the user's own policies is added, reloaded or removed."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.document = document
        self.run: Run | None = None
        self.status = ""
        """Why there is no run."""
        self.own_policies: dict[str, Policy] = {}
        """The user's own policies, from a script or a file."""
        self._removed: set[str] = set()
        self.task = Task(self)
        self._latest: Run | None = None
        self.task.answered.connect(self._accept)
        self.task.failed.connect(lambda error: self._withdraw(str(error)))
        self.task.cancelled.connect(self._stopped)
        document.replaced.connect(self._forget)
        document.changed.connect(self.restart)

    def policy(self, name: str | None = None) -> Policy:
        """The listed or own policy of this name; by default the instance's.

        The instance's constant c applies to its own policy alone.
        """
        settings = self.document.instance.settings
        name = name or settings.policy
        policy = self.own_policies.get(name) or policy_named(name)
        return policy.with_c(settings.c if name == settings.policy else None)

    def policies(self) -> dict[str, Policy]:
        """Every policy on offer, by name: the built-in ones, then the user's own."""
        gone = self._removed - {self.document.instance.settings.policy}
        names = (name for name in (*POLICIES, *self.own_policies) if name not in gone)
        return {name: self.policy(name) for name in names}

    def add_policy(self, policy: Policy) -> None:
        """Offer a user's own policy. It replaces an earlier one of the same name."""
        self.own_policies[policy.name] = policy
        self._removed.discard(policy.name)
        self.policies_changed.emit()
        if policy.name == self.document.instance.settings.policy:
            self.restart()

    def remove_policy(self, name: str) -> None:
        """Stop offering a user's own policy. Undo may still lead back to it."""
        self._removed.add(name)
        self.policies_changed.emit()

    def restart(self) -> None:
        instance = self.document.instance
        self.run = None
        if not instance.jobs:
            self.task.cancel()
            self._withdraw(
                "There are no jobs yet.\n\nType in the table below, or press “Add job”. You can "
                "also paste cells from a spreadsheet, drop a file on this window, or open one from "
                "the Samples menu."
            )
            return
        wait = _PATIENCE if instance.cells.mean.size < 500_000 else 0.0
        self.task.start(partial(_run, instance, self.policy(), self._latest), wait)
        if self.task.running:
            self._withdraw(
                "Scheduling…\n\nThe first large instance takes longer, while loops are compiled."
            )

    def _accept(self, run: Run) -> None:
        self.run = self._latest = run
        self.status = ""
        self.changed.emit()

    def _withdraw(self, status: str) -> None:
        self.status = status
        self.changed.emit()

    def _stopped(self) -> None:
        self._withdraw("Scheduling was cancelled. Choose another policy, or Play ▸ Schedule again.")

    def _forget(self) -> None:
        self.run = self._latest = None


def _run(instance: Instance, policy: Policy, before: Run | None, progress: Progress) -> Run:
    by_hand = bool((instance.placed != BY_POLICY).any())
    wanted = decisions(instance, policy)
    if before and decisions(before.trace.instance, before.trace.policy) == wanted:
        trace = before.trace.redrawn(instance)
    else:
        trace = run_policy(instance, policy, part(progress, 0, 0.5 if by_hand else 1))
    # These are cached, and are worked out here so that the GUI thread need not.
    _ = trace.events, trace.instance.delta, run_colouring(trace)
    if len(trace.rows) > _SLOW_TO_STEP:
        with compiling():
            trace.prefix(_SLOW_TO_STEP)
            raster.prepare(len(trace.rows))
    if not by_hand and np.isnan(instance.pinned).all():
        return Run(trace, None)
    plain = instance.untouched()
    if not by_hand:
        return Run(trace, trace.redrawn(plain))
    return Run(trace, run_policy(plain, policy, part(progress, 0.5, 1)))

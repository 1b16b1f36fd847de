"""Python files with the user's own policies: loading them, and again whenever they are saved."""

import time
from functools import partial
from pathlib import Path

from PySide6.QtCore import QFileSystemWatcher, QObject
from PySide6.QtWidgets import QWidget

from explorer.gui.shell.preferences import Preferences
from explorer.gui.state.runner import Runner
from explorer.gui.state.tasks import Task
from explorer.gui.widgets.basic import choose_to_open, tell
from explorer.gui.widgets.waiting import wait_for
from explorer.model.errors import InputError
from explorer.policies.loading import PolicySource
from explorer.policies.rule import Rule
from explorer.progress import Progress

_SETTLING = 0.15
"""Seconds for an editor to finish writing."""


class PolicyFiles(QObject):
    """The policy files that this window has loaded."""

    def __init__(self, window: QWidget, runner: Runner, preferences: Preferences) -> None:
        super().__init__(window)
        self._window = window
        self._runner = runner
        self._preferences = preferences
        self._files: dict[Path, _WatchedFile] = {}

    def choose_and_open(self) -> None:
        folder = next((path.parent for path in self._files), self._preferences.last_folder)
        title = "Load policies (this runs the file)"
        if path := choose_to_open(self._window, title, folder, "Python files (*.py)"):
            self.open(PolicySource(path))

    def open(self, source: PolicySource) -> None:
        """Load a file's rules, and schedule the instance with the first."""
        if name := self.load(source):
            _choose(self._runner, name)
            note = f"Loaded {source.path.name}. It is loaded again whenever it is saved."
            self._runner.document.noted.emit(note)

    def load(self, source: PolicySource) -> str | None:
        """Offer a file's rules, and return the name of the first. None if that fails."""
        source = source._replace(path=source.path.absolute())
        if source.path not in self._files:
            self._files[source.path] = _WatchedFile(self, self._runner, source)
        file = self._files[source.path]
        file.source = source
        file.has_changed()
        try:
            rules = wait_for(self._window, f"Running {source.path.name}…", lambda _: source.load())
        except InputError as error:
            advice = "Mend the file and save it, and it is loaded again."
            tell(self._window, "Cannot load the policy", f"{error}\n\n{advice}")
            return None
        if rules is None:
            return None
        file.offer(rules)
        return rules[0].name


class _WatchedFile(QObject):
    """One policy file, and the rules that it last gave."""

    def __init__(self, parent: QObject, runner: Runner, source: PolicySource) -> None:
        super().__init__(parent)
        self.source = source
        self._runner = runner
        self._names: list[str] = []
        self._content: bytes | None = None
        self._task = Task(self)
        self._task.answered.connect(self._accept)
        self._task.failed.connect(self._complain)
        # Many editors save by replacing the file, which only its folder's watcher notices.
        self._watcher = QFileSystemWatcher([str(source.path.parent)], self)
        self._watcher.fileChanged.connect(self._reload)
        self._watcher.directoryChanged.connect(self._reload)

    def has_changed(self) -> bool:
        """Whether the file differs from the last time this was asked. A missing one does not."""
        try:
            content = self.source.path.read_bytes()
        except OSError:
            return False
        if not self._watcher.files():
            self._watcher.addPath(str(self.source.path))
        changed = content != self._content
        self._content = content
        return changed

    def offer(self, rules: list[Rule]) -> None:
        """Put these rules in the place of the file's earlier ones."""
        names = [rule.name for rule in rules]
        gone = [name for name in self._names if name not in names]
        self._names = names
        for rule in rules:
            self._runner.add_policy(rule)
        if self._runner.document.instance.settings.policy in gone:
            _choose(self._runner, names[0])
        for name in gone:
            self._runner.remove_policy(name)

    def _reload(self) -> None:
        if self.has_changed():
            self._task.start(partial(_load_when_settled, self.source))

    def _accept(self, rules: list[Rule]) -> None:
        is_first = not self._names
        self.offer(rules)
        if is_first:
            _choose(self._runner, rules[0].name)
        self._runner.document.noted.emit(f"Loaded {self.source.path.name} again.")

    def _complain(self, error: InputError) -> None:
        kept = " The last version that loaded stays in use." if self._names else ""
        self._runner.document.noted.emit(f"{str(error).removesuffix('.')}.{kept}")


def _load_when_settled(source: PolicySource, progress: Progress) -> list[Rule]:
    time.sleep(_SETTLING)
    progress(0.0)  # This stops here if the file has changed again.
    return source.load()


def _choose(runner: Runner, name: str) -> None:
    if name != runner.document.instance.settings.policy:
        runner.document.edit(f"choose {name}", lambda old: old.with_overrides(policy=name))

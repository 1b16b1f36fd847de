"""New, Open, Save and the samples. No step here may lose the user's work."""

from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from explorer.formats.options import Reading
from explorer.formats.reading import FILE_PATTERNS, read_instance
from explorer.formats.recovery import Stamp, stamp
from explorer.formats.writing import ENDINGS, losses, write_instance
from explorer.gui.shell.preferences import Preferences
from explorer.gui.state.document import Document
from explorer.gui.widgets.basic import ask, choose_to_open, choose_to_save, tell
from explorer.gui.widgets.waiting import read_or_ask, wait_for
from explorer.model import edits
from explorer.model.errors import InputError
from explorer.model.instance import Instance
from explorer.model.settings import DEFAULT_POLICY
from explorer.policies.catalog import POLICIES

_KINDS = {".json": "Instance", ".xlsx": "Workbook", ".csv": "CSV table", ".tsv": "TSV table"}


class Files(QObject):
    renamed = Signal()
    finishing = Signal()
    """The document is about to be saved or dropped: an entry being typed should be taken in."""

    def __init__(self, window: QWidget, document: Document, preferences: Preferences) -> None:
        super().__init__(window)
        self._window, self._document, self._preferences = window, document, preferences
        self.path: Path | None = None
        self._stamp: Stamp | None = None
        self._unread: tuple[str, ...] = ()

    @property
    def title(self) -> str:
        return self.path.name if self.path else self._document.instance.name or "Untitled"

    def adopt(self, instance: Instance, path: Path | None = None, saved: bool = True) -> None:
        """Show an instance in place of the open one, without a question."""
        self.path, self._stamp, self._unread = path, None, ()
        self._document.replace(instance, saved)
        self.renamed.emit()

    def new(self) -> None:
        if self.may_drop():
            self.adopt(edits.blank())

    def take(self, instance: Instance) -> None:
        """Open an instance that has no file yet."""
        if self.may_drop():
            self.adopt(instance, saved=False)

    def choose_and_open(self) -> None:
        filters = f"Instances ({FILE_PATTERNS});;All files (*)"
        if path := choose_to_open(self._window, "Open", self._preferences.last_folder, filters):
            self.open(path)

    def open(self, path: Path, sample: bool = False, **overrides: Any) -> bool:
        """A sample is never saved over, so it opens as if it had no file."""
        before = stamp(path)
        reading = self._read(path)
        if reading is None or not self.may_drop():
            return False
        if stamp(path) != before:  # The question above may have led to saving this very file.
            return self._document.is_saved and self.open(path, sample, **overrides)
        self.adopt(reading.instance.with_overrides(**overrides), None if sample else path.resolve())
        if not sample:
            self._stamp, self._unread = before, reading.unread
            self._preferences.remember(path)
        self._document.noted.emit(" ".join(reading.notes))
        return True

    def _read(self, path: Path) -> Reading | None:
        try:
            return read_or_ask(self._window, path.name, partial(read_instance, path))
        except InputError as error:
            tell(self._window, "Cannot open the file", str(error))
            return None

    def may_drop(self) -> bool:
        """Ask before unsaved work is dropped."""
        self.finishing.emit()
        if self._document.is_saved:
            return True
        question = f"Save the changes to {self.title}?"
        answer = ask(self._window, "Unsaved work", question, ("Save", "Don't save", "Cancel"))
        return self.save() if answer == "Save" else answer != "Cancel"

    def save(self) -> bool:
        self.finishing.emit()
        if self.path is None or self.path.suffix.lower() not in ENDINGS:
            return self.save_as()
        return self._save_to(self.path)

    def save_as(self) -> bool:
        self.finishing.emit()
        folder = self.path.parent if self.path else self._preferences.last_folder
        suggestion = folder / f"{self.path.stem if self.path else 'instance'}.json"
        path = choose_to_save(self._window, "Save as", suggestion, _KINDS)
        return path is not None and self._save_to(path.resolve())

    def _save_to(self, path: Path) -> bool:
        instance = storable(self._document.instance)
        if risks := self._risks(path):
            answers = ("Save as…", "Save anyway", "Cancel")
            answer = ask(self._window, "Save", "\n\n".join(risks), answers)
            if answer != "Save anyway":
                return answer == "Save as…" and self.save_as()
        try:
            written = wait_for(
                self._window, f"Saving {path.name}…", partial(write_instance, instance, path)
            )
        except InputError as error:
            tell(self._window, "Cannot save", f"{error}\n\nYour work is still open, and unsaved.")
            return False
        if written is None:
            return False
        self.path, self._stamp, self._unread = path, stamp(path), ()
        self._preferences.remember(path)
        self._document.history.setClean()
        self.renamed.emit()
        return True

    def _risks(self, path: Path) -> list[str]:
        risks = list(losses(self._document.instance, path))
        if path == self.path and stamp(path) is not None:
            if self._stamp is None:
                risks.append(f"{path.name} may hold other work than the copy that was recovered.")
            elif stamp(path) != self._stamp:
                risks.append(f"{path.name} has changed on disk since you opened or saved it.")
            if self._unread:
                risks.append(f"Saving over {path.name} would drop: {'; '.join(self._unread)}.")
        return risks


def storable(instance: Instance) -> Instance:
    """A script's own rule cannot go in a file, so the default policy takes its place."""
    known = instance.settings.policy in POLICIES
    return instance if known else instance.with_overrides(policy=DEFAULT_POLICY)

"""The file that the document belongs to, and following it when another program rewrites it."""

from collections.abc import Mapping
from dataclasses import fields, replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Qt, QTimer, Signal
from PySide6.QtWidgets import QApplication

from explorer.formats.options import DEFAULTS, Ambiguity, Reading
from explorer.formats.reading import read_instance
from explorer.formats.recovery import Stamp, stamp
from explorer.gui.state.document import Document
from explorer.gui.state.tasks import Task
from explorer.model.errors import InputError
from explorer.model.instance import Instance
from explorer.model.settings import Settings

_LOOK_EVERY_MS = 250
_MOST_LOOKS = 8
"""A file is read once it has rested between two looks, or has not rested for this many."""
_DELETED: Stamp = (0, 0, -1)
"""Unlike any file's stamp, so that whatever takes a deleted file's place is read."""


class OpenFile(QObject):
    """Keeps the document in step with its file, as long as that loses no edit.

    It looks at the file's stamp on a timer. The system's notifications would lose a file that is
    replaced by a rename, and do not come at all from many network disks.
    """

    changed = Signal()
    """`path` or `status` is another."""

    def __init__(self, parent: QObject, document: Document) -> None:
        super().__init__(parent)
        self._document = document
        self.path: Path | None = None
        self.status = ""
        """How the file differs from the document's original, in a few words for the title."""
        self.options = DEFAULTS
        """The answers with which the file was read."""
        self._overrides: Mapping[str, Any] = {}
        self._unread: tuple[str, ...] = ()
        self._stamp: Stamp | None = None
        """Of the version that was read or written. None if the work comes from a recovery copy."""
        self._seen: Stamp | None = None
        self._tried: Stamp | None = None
        self._restless_looks = 0
        self._task = Task(self)
        self._task.answered.connect(self._follow)
        self._task.failed.connect(self._cannot_follow)
        self._timer = QTimer(self, interval=_LOOK_EVERY_MS)
        self._timer.timeout.connect(self.look)

    def attach(
        self,
        path: Path | None,
        version: Stamp | None = None,
        reading: Reading | None = None,
        overrides: Mapping[str, Any] | None = None,
    ) -> None:
        """The document belongs to this `version` of `path`, which was read or else written."""
        self.stop()
        self.path = path
        self.status = ""
        self.options = reading.options if reading else DEFAULTS
        self._overrides = overrides or {}
        self._unread = reading.unread if reading else ()
        self._stamp = self._seen = version
        self._tried = None
        if version:
            self._timer.start()
        self.changed.emit()

    def stop(self) -> None:
        self._timer.stop()
        self._task.cancel()

    def risks(self, path: Path) -> list[str]:
        """What would be lost of the file by saving to `path`."""
        risks = []
        if path == self.path and (now := stamp(path)) is not None:
            if self._stamp is None:
                risks.append(f"{path.name} may hold other work than the copy that was recovered.")
            elif now != self._stamp:
                risks.append(f"{path.name} has changed on disk since you opened or saved it.")
            if self._unread:
                risks.append(f"Saving over {path.name} would drop: {'; '.join(self._unread)}.")
        return risks

    @property
    def has_edits(self) -> bool:
        """Whether reloading would replace any of the user's work. It keeps changed settings."""
        document = self._document
        names = [field.name for field in fields(Instance) if field.name != "settings"]
        differs = any(
            getattr(document.instance, name) is not getattr(document.original, name)
            for name in names
        )
        return differs or bool(document.drafts) or self._stamp is None

    def show(self, reading: Reading, version: Stamp | None) -> None:
        """Put a newer version of the file in the document, as a step that can be undone."""
        document = self._document
        stored = reading.instance.with_overrides(**self._overrides)
        if not reading.native:  # A table has no settings of its own.
            stored = replace(stored, settings=document.original.settings)
        chosen = _changes(document.original.settings, document.instance.settings)
        document.reload(stored.with_settings(**chosen) if chosen else stored)
        document.mark_saved(stored)
        self.attach(self.path, version, reading, self._overrides)
        name = self.path.name if self.path else "the file"
        document.noted.emit(" ".join([f"Reloaded {name}.", *reading.notes]))

    def look(self) -> None:
        """Compare the file with the version that is shown, and act on a difference."""
        if self.path is None or self._task.running or self._user_is_busy():
            return
        now = stamp(self.path) or _DELETED
        self._restless_looks = 0 if now == self._seen else self._restless_looks + 1
        self._seen = now
        if self._restless_looks % _MOST_LOOKS or now == self._tried:
            return
        if now == self._stamp:
            self._report("deleted" if now == _DELETED else "")
        elif now == _DELETED:
            self._stamp = _DELETED
            self._document.mark_unsaved()
            self._report("deleted", "has been deleted or moved. Save writes it again.")
        elif self.has_edits:
            self._report(
                "changed on disk",
                "has changed on disk, and you have unsaved edits. "
                "File ▸ Reload shows the new version, and Save as keeps yours.",
            )
        else:
            self._task.start(partial(read_instance, self.path, self.options))

    def _user_is_busy(self) -> bool:
        """An entry, a drag, a menu or a dialog is about the instance as it is."""
        return bool(
            self._document.unfinished
            or QApplication.mouseButtons() != Qt.MouseButton.NoButton
            or QApplication.activePopupWidget()
            or QApplication.activeModalWidget()
        )

    def _is_as_seen(self) -> bool:
        return self.path is not None and stamp(self.path) == self._seen

    def _follow(self, reading: Reading) -> None:
        if self._is_as_seen() and not self.has_edits and not self._user_is_busy():
            self.show(reading, self._seen)

    def _cannot_follow(self, error: InputError) -> None:
        if self._is_as_seen():
            self._tried = self._seen
            self.status = ""  # So that a second fault is told as well.
            why = str(error).removeprefix(f"{self.path}: ")
            if isinstance(error, Ambiguity):
                why = f"{error.question} File ▸ Reload asks for your answer."
            self._report("unreadable on disk", f"has changed, but the last version stays: {why}")

    def _report(self, status: str, news: str = "") -> None:
        if status != self.status and self.path:
            self.status = status
            self._document.noted.emit(f"{self.path.name} {news}" if news else "")
            self.changed.emit()


def _changes(old: Settings, new: Settings) -> dict[str, Any]:
    """The settings that differ. The constant c belongs to its policy."""
    names = {f.name for f in fields(Settings) if getattr(old, f.name) != getattr(new, f.name)}
    if names & {"policy", "c"}:
        names |= {"policy", "c"}
    return {name: getattr(new, name) for name in names}

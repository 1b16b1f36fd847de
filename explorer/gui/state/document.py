"""The open instance, what has been typed into it, and its history."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoCommand, QUndoStack

from explorer.gui.state import entries
from explorer.gui.state.entries import Drafts, Place
from explorer.gui.widgets.basic import menu_text
from explorer.model import edits
from explorer.model.errors import InputError
from explorer.model.instance import Instance

_HISTORY_CELLS = 30_000_000
"""A step of history may hold a copy of every cell. This many take about 360 MB."""

Overwritten = Callable[[Place], bool]
"""Whether a change sets this cell, so that a draft in it goes even if the value stays the same."""


class Document(QObject):
    """The user's work. Refused entries are part of it: they can be undone, and count as unsaved."""

    changed = Signal()
    """`instance` is another."""
    replaced = Signal()
    """Another instance was opened. `changed` follows."""
    drafts_changed = Signal()
    touched = Signal()
    """Anything has changed that bears on unsaved work, down to a key in an unfinished entry."""
    finishing = Signal()
    """An entry that is still being typed should be taken in."""
    refused = Signal(str)
    """An edit was not possible, for this reason."""
    noted = Signal(str)
    """Something to tell the user, such as what was assumed in reading a file."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.instance = edits.blank()
        self.original = self.instance
        """The instance as it was last opened or saved."""
        self.is_sample = False
        """Whether `original` is one of the samples, and so not the user's own."""
        self.drafts: Drafts = {}
        self.unfinished: dict[Place, str] = {}
        """The entry that is being typed, if there is one."""
        self._original_is_stored = True
        self.history = QUndoStack(self)
        self.history.cleanChanged.connect(self.touched)
        self.history.indexChanged.connect(self.touched)

    @property
    def is_saved(self) -> bool:
        as_stored = self._original_is_stored and self.instance is self.original and not self.drafts
        return as_stored or self.history.isClean()

    def replace(self, instance: Instance, saved: bool = True) -> None:
        """Start on another instance, with no history."""
        self.instance = self.original = instance
        self.is_sample = False
        self.drafts = {}
        self.unfinished = {}
        self._original_is_stored = saved
        self.history.clear()
        self.history.setUndoLimit(min(1000, _HISTORY_CELLS // max(1, instance.cells.mean.size)))
        if not saved:
            self.history.resetClean()
        self.replaced.emit()
        self.changed.emit()
        self.drafts_changed.emit()

    def mark_saved(self, stored: Instance) -> None:
        """The file holds `stored`. Drafts, and whatever else differs from it, stay unsaved."""
        self.original = stored
        self.is_sample = False
        self._original_is_stored = True
        if self.instance is stored and not self.drafts:
            self.history.setClean()
        else:
            self.history.resetClean()
        self.touched.emit()

    def mark_unsaved(self) -> None:
        """No file holds the instance any more."""
        self._original_is_stored = False
        self.history.resetClean()
        self.touched.emit()

    def edit(
        self,
        label: str,
        change: Callable[[Instance], Instance],
        overwritten: Overwritten | None = None,
    ) -> bool:
        """Apply `change` as one step of the history, or say why not."""
        self.finishing.emit()
        try:
            instance = change(self.instance)
        except InputError as error:
            self.refused.emit(f"Cannot {label}. {error}")
            return False
        self.commit(label, instance, overwritten)
        return True

    def commit(
        self, label: str, instance: Instance, overwritten: Overwritten | None = None
    ) -> None:
        """Go on to `instance` in one step, with the drafts that it makes valid."""
        kept = {
            place: draft
            for place, draft in self.drafts.items()
            if not (overwritten and overwritten(place))
        }
        self._push(
            label, *entries.rechecked(instance, entries.carried(kept, self.instance, instance))
        )

    def enter(self, place: Place, text: str) -> None:
        """Take in a typed entry. If it cannot be accepted, it becomes a draft."""
        try:
            instance, draft = entries.entered(self.instance, place, text)
        except InputError as error:
            self.refused.emit(f"Cannot add a job. {error}")
            return
        drafts = {other: kept for other, kept in self.drafts.items() if other != place}
        if draft:
            drafts[place] = draft
        if place[0] < len(instance.jobs):
            self._push(f"edit {instance.jobs[place[0]]}", *entries.rechecked(instance, drafts))

    def set_unfinished(self, unfinished: dict[Place, str]) -> None:
        if unfinished != self.unfinished:
            self.unfinished = unfinished
            self.touched.emit()

    def revert(self) -> None:
        """Go back to the instance as it was last opened or saved. This too can be undone."""
        self.finishing.emit()
        if self._push("revert", self.original, {}):
            self.noted.emit(
                "Reverted to how it was last opened or saved. Undo brings your edits back."
            )
        else:
            self.noted.emit("Nothing has changed since it was last opened or saved.")

    def reload(self, instance: Instance) -> None:
        """Show a newer version of the file. Reloads in a row are one step of the history."""
        self.history.resetClean()  # Qt merges nothing into the clean step.
        self._push("reload", instance, {}, merges=True)

    def _push(self, label: str, instance: Instance, drafts: Drafts, merges: bool = False) -> bool:
        if instance is self.instance and drafts == self.drafts:
            return False
        before = _Version(self.instance, self.drafts)
        self.history.push(_Step(self._show, label, before, _Version(instance, drafts), merges))
        return True

    def _show(self, version: "_Version") -> None:
        is_other = version.instance is not self.instance
        self.instance, self.drafts = version
        if is_other:
            self.changed.emit()
        self.drafts_changed.emit()


class _Version(NamedTuple):
    instance: Instance
    drafts: Drafts


class _Step(QUndoCommand):
    """One step of the history, which swaps one version for another."""

    def __init__(
        self,
        show: Callable[[_Version], None],
        label: str,
        before: _Version,
        after: _Version,
        merges: bool,
    ) -> None:
        super().__init__(menu_text(label))
        self._show = show
        self._before = before
        self._after = after
        self._merges = merges

    def redo(self) -> None:
        self._show(self._after)

    def undo(self) -> None:
        self._show(self._before)

    def id(self) -> int:
        return 1 if self._merges else -1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if isinstance(other, _Step):
            self._after = other._after
        return isinstance(other, _Step)

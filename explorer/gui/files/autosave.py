"""Keeps a recovery copy of unsaved work, and offers back what a dead process left."""

from functools import partial

from PySide6.QtCore import QObject, QTimer
from PySide6.QtWidgets import QWidget

from explorer.formats.recovery import Orphan, Recovery
from explorer.gui.files.open_save import Files
from explorer.gui.shell.preferences import Preferences
from explorer.gui.state.document import Document
from explorer.gui.state.entries import group_column
from explorer.gui.state.tasks import Task
from explorer.gui.widgets.basic import ask, tell
from explorer.gui.widgets.waiting import wait_for
from explorer.model.errors import InputError
from explorer.model.instance import Instance
from explorer.model.numbers import counted
from explorer.policies.catalog import storable


class Autosave(QObject):
    """Writes the copy half a second after a change, with the red cells and any unfinished entry."""

    def __init__(
        self, window: QWidget, document: Document, files: Files, preferences: Preferences
    ) -> None:
        super().__init__(window)
        self._window = window
        self._document = document
        self._files = files
        self._recovery = Recovery(preferences.recovery_folder)
        self._task = Task(self)
        self._timer = QTimer(self, singleShot=True, interval=500)
        self._timer.timeout.connect(self._write)
        self._task.failed.connect(lambda error: document.noted.emit(str(error)))
        document.changed.connect(self._schedule)
        document.touched.connect(self._schedule)

    def offer_recovery(self) -> None:
        """One piece of work fits in a window. Any others wait for the next."""
        for orphan in self._recovery.orphans():
            name = (
                orphan.original.name if orphan.original else orphan.name or "an untitled instance"
            )
            question = (
                f"Schedule Explorer stopped with unsaved changes to {name} "
                f"({counted(orphan.jobs, 'job')}, {orphan.written:%Y-%m-%d %H:%M}). Recover them?"
            )
            answer = ask(self._window, "Unsaved work", question, ("Recover", "Discard", "Later"))
            if answer == "Discard":
                self._recovery.delete(orphan)
            elif answer == "Recover" and self._files.may_drop():
                try:
                    instance = wait_for(
                        self._window, "Recovering…", partial(self._recovery.claim, orphan)
                    )
                except InputError as error:
                    tell(self._window, "Unsaved work", str(error))
                    continue
                if instance is not None:
                    self._restore(instance, orphan)
                return

    def _restore(self, instance: Instance, orphan: Orphan) -> None:
        self._files.adopt(instance, orphan.original, saved=False)
        for row, column, text in orphan.typed:
            if 0 <= row <= len(instance.jobs) and 0 <= column <= group_column(instance):
                self._document.enter((row, column), text)

    def close(self) -> None:
        self._timer.stop()
        self._task.cancel()
        self._recovery.discard()

    def _schedule(self) -> None:
        if not self._timer.isActive():  # Steady typing must not put the copy off for ever.
            self._timer.start()

    def _write(self) -> None:
        document = self._document
        if document.is_saved and not document.unfinished:
            self.close()
        elif self._task.running:
            self._timer.start()
        else:
            texts = {place: draft.text for place, draft in document.drafts.items()}
            typed = [(*place, text) for place, text in (texts | document.unfinished).items()]
            instance = storable(document.instance)
            self._task.start(partial(self._recovery.write, instance, self._files.path, typed=typed))

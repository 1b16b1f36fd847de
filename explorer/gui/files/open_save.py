"""New, Open, Save, Reload and the samples. No step here may lose the user's work."""

from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from explorer.formats.options import DEFAULTS, Reading, ReadOptions
from explorer.formats.reading import FILE_PATTERNS, read_instance
from explorer.formats.recovery import stamp
from explorer.formats.writing import ENDINGS, losses, write_instance
from explorer.gui.files.open_file import OpenFile
from explorer.gui.shell.preferences import Preferences
from explorer.gui.state.document import Document
from explorer.gui.state.entries import cell_name, text_at
from explorer.gui.widgets.basic import ask, choose_to_open, choose_to_save, tell
from explorer.gui.widgets.waiting import read_or_ask, wait_for
from explorer.model import edits
from explorer.model.errors import InputError, quoted
from explorer.model.instance import Instance
from explorer.model.numbers import counted
from explorer.policies.catalog import storable

_KINDS = {".json": "Instance", ".xlsx": "Workbook", ".csv": "CSV table", ".tsv": "TSV table"}
_LISTED_DRAFTS = 5
_MEND = "Mend"


class Files(QObject):
    """The File menu's commands, each with the questions that keep work from being lost."""

    mending = Signal()
    """The user wants to go back to the entries that were not accepted."""

    def __init__(self, window: QWidget, document: Document, preferences: Preferences) -> None:
        super().__init__(window)
        self._window = window
        self._document = document
        self._preferences = preferences
        self.file = OpenFile(self, document)

    @property
    def path(self) -> Path | None:
        return self.file.path

    @property
    def title(self) -> str:
        return self.path.name if self.path else self._document.instance.name or "Untitled"

    def adopt(self, instance: Instance, path: Path | None = None, saved: bool = True) -> None:
        """Show an instance in place of the open one, without a question."""
        self._document.replace(instance, saved)
        self.file.attach(path)

    def new(self) -> None:
        if self.may_drop():
            self.adopt(edits.blank())

    def take(self, instance: Instance) -> None:
        """Open an instance that has no file yet."""
        if self.may_drop():
            self.adopt(instance, saved=False)

    def choose_and_open(self, always_ask: bool = False) -> None:
        filters = f"Instances ({FILE_PATTERNS});;All files (*)"
        title = "Import" if always_ask else "Open"
        if path := choose_to_open(self._window, title, self._preferences.last_folder, filters):
            self.open(path, always_ask=always_ask)

    def choose_and_import(self) -> None:
        """Open a file through the import dialog, even if it could be read without a question."""
        self.choose_and_open(always_ask=True)

    def import_again(self) -> None:
        """Change the answers with which the open file was read."""
        if self.path:
            self.open(self.path, options=self.file.options, always_ask=True)
        else:
            self.choose_and_import()

    def open(
        self,
        path: Path,
        sample: bool = False,
        options: ReadOptions = DEFAULTS,
        always_ask: bool = False,
        **overrides: Any,
    ) -> bool:
        """A sample is never saved over, so it opens as if it had no file."""
        version = stamp(path)
        reading = self._read(path, options, always_ask)
        if reading is None or not self.may_drop():
            return False
        if stamp(path) != version:  # The question above may have led to saving this very file.
            version = stamp(path)
            is_saved_over = self._document.is_saved and path.resolve() == self.path
            reading = self._read(path, DEFAULTS if is_saved_over else reading.options)
            if reading is None:
                return False
        self.adopt(reading.instance.with_overrides(**overrides))
        self._document.is_sample = sample
        if not sample:
            self.file.attach(path.resolve(), version, reading, overrides)
            self._preferences.remember(path)
        self._document.noted.emit(" ".join(reading.notes))
        return True

    def reload(self) -> None:
        """Read the open file again. The replay keeps its place, and Undo goes back."""
        self._document.finishing.emit()
        if self.path is None:
            self._document.noted.emit(f"{self.title} has no file of its own to reload.")
            return
        question = f"Reload {self.title} in place of your unsaved edits? Undo brings them back."
        answers = ("Reload", "Cancel")
        if self.file.has_edits and ask(self._window, "Reload", question, answers) == "Cancel":
            return
        version = stamp(self.path)
        if reading := self._read(self.path, self.file.options):
            self.file.show(reading, version)

    def _read(self, path: Path, options: ReadOptions, always_ask: bool = False) -> Reading | None:
        read = partial(read_instance, path)
        try:
            return read_or_ask(self._window, path.name, read, options, always_ask)
        except InputError as error:
            tell(self._window, "Cannot open the file", str(error))
            return None

    def may_drop(self) -> bool:
        """Ask before unsaved work is dropped."""
        self._document.finishing.emit()
        if self._document.is_saved:
            return True
        question = f"Save the changes to {self.title}?"
        if self._document.drafts:
            answers = ("Save with old values", "Don't save", "Cancel")
            answer = self._ask_about_drafts("Unsaved work", question, answers)
        else:
            answer = ask(self._window, "Unsaved work", question, ("Save", "Don't save", "Cancel"))
        return self._save() if answer.startswith("Save") else answer == "Don't save"

    def may_use_old_values(self, title: str) -> bool:
        """Ask before the instance is saved or exported without the entries in its red cells."""
        self._document.finishing.emit()
        if not self._document.drafts:
            return True
        question = "Go on with the old values? The red cells stay as they are."
        answers = ("Use old values", "Cancel")
        return self._ask_about_drafts(title, question, answers) == answers[0]

    def _ask_about_drafts(self, title: str, question: str, answers: tuple[str, ...]) -> str:
        instance = self._document.instance
        drafts = sorted(self._document.drafts.items())
        lines = [
            f"{cell_name(instance, place)}: {quoted(draft.text, 30)} "
            f"(old value {quoted(text_at(instance, *place), 30)})"
            for place, draft in drafts[:_LISTED_DRAFTS]
        ]
        if len(drafts) > _LISTED_DRAFTS:
            lines.append(f"and {len(drafts) - _LISTED_DRAFTS:,} more")
        opening = f"What you typed in {counted(len(drafts), 'red cell')} was not accepted:"
        text = "\n\n".join([opening, "\n".join(lines), question])
        answer = ask(self._window, title, text, (_MEND, *answers))
        if answer == _MEND:
            self.mending.emit()
        return answer

    def save(self) -> bool:
        return self.may_use_old_values("Save") and self._save()

    def save_as(self) -> bool:
        return self.may_use_old_values("Save as") and self._save_as()

    def _save(self) -> bool:
        if self.path is None or self.path.suffix.lower() not in ENDINGS:
            return self._save_as()
        return self._save_to(self.path)

    def _save_as(self) -> bool:
        folder = self.path.parent if self.path else self._preferences.last_folder
        suggestion = folder / f"{self.path.stem if self.path else 'instance'}.json"
        path = choose_to_save(self._window, "Save as", suggestion, _KINDS)
        return path is not None and self._save_to(path.resolve())

    def _save_to(self, path: Path) -> bool:
        instance = self._document.instance
        if risks := [*losses(instance, path), *self.file.risks(path)]:
            answers = ("Save as…", "Save anyway", "Cancel")
            answer = ask(self._window, "Save", "\n\n".join(risks), answers)
            if answer != "Save anyway":
                return answer == "Save as…" and self._save_as()
        write = partial(write_instance, storable(instance), path)
        try:
            written = wait_for(self._window, f"Saving {path.name}…", write)
        except InputError as error:
            tell(self._window, "Cannot save", f"{error}\n\nYour work is still open, and unsaved.")
            return False
        if written is None:
            return False
        if self.file.status:
            self._document.noted.emit("")
        self.file.attach(path, stamp(path))
        self._preferences.remember(path)
        self._document.mark_saved(instance)
        return True

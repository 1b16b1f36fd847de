"""Work that the user waits for, such as opening a file, with the window alive meanwhile."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import TypeVar

from PySide6.QtWidgets import QDialog, QVBoxLayout, QWidget

from explorer.formats.options import DEFAULTS, Ambiguity, Reading, ReadOptions, RoleFault
from explorer.formats.questions import Read
from explorer.gui.state.tasks import Task
from explorer.gui.widgets.basic import PlainLabel, run_dialog
from explorer.gui.widgets.task_bar import TaskBar
from explorer.model.errors import InputError
from explorer.progress import Progress

T = TypeVar("T")


def wait_for(parent: QWidget, label: str, work: Callable[[Progress], T]) -> T | None:
    """The result, or None if the user cancels. An `InputError` of the work is raised here."""
    task = Task(parent)
    results: list[T] = []
    errors: list[InputError] = []
    task.answered.connect(lambda result: results.append(result))
    task.failed.connect(lambda error: errors.append(error))
    try:
        task.start(work, wait=0.2)
        if task.running:
            run_dialog(_progress_dialog(parent, label, task))
    finally:
        task.cancel()
        task.deleteLater()
    if errors:
        raise errors[0]
    return results[0] if results else None


def _progress_dialog(parent: QWidget, label: str, task: Task) -> QDialog:
    dialog = QDialog(parent)
    dialog.setWindowTitle("Please wait")
    dialog.setMinimumWidth(22 * parent.fontMetrics().height())
    bar = TaskBar(task)
    layout = QVBoxLayout(dialog)
    layout.addWidget(PlainLabel(label))
    layout.addWidget(bar)
    bar.show()
    task.running_changed.connect(dialog.accept)
    return dialog


def read_or_ask(
    parent: QWidget,
    what: str,
    read: Read,
    options: ReadOptions = DEFAULTS,
    always_ask: bool = False,
) -> Reading | None:
    """Like `wait_for`, but where the input is ambiguous the user is asked, with a preview.

    `options` are earlier answers. With `always_ask`, even a clear file is shown first.
    """
    if not always_ask:
        with suppress(Ambiguity, RoleFault):
            return wait_for(parent, f"Reading {what}…", partial(read, options))
    from explorer.gui.files.import_dialog import ImportDialog

    dialog = ImportDialog(parent, what, read, options)
    return dialog.reading if run_dialog(dialog) else None

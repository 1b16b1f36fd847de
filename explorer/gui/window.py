"""The main window, which wires the parts together."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QEvent, QObject, QPoint, Qt, QTimer
from PySide6.QtGui import QAction, QCloseEvent, QDragEnterEvent, QDropEvent, QKeyEvent
from PySide6.QtWidgets import QAbstractScrollArea, QMainWindow, QMenu

from explorer.gui.files.autosave import Autosave
from explorer.gui.files.open_save import Files
from explorer.gui.files.policy_files import PolicyFiles
from explorer.gui.lab.laboratory import Laboratory
from explorer.gui.shell.appearance import Appearance
from explorer.gui.shell.commands import Targets, menus
from explorer.gui.shell.dialog_commands import DialogCommands
from explorer.gui.shell.keys import plain_key
from explorer.gui.shell.preferences import Preferences
from explorer.gui.shell.status import StatusBar
from explorer.gui.shell.workspace import Workspace
from explorer.gui.state.analyses import Analyses
from explorer.gui.state.document import Document
from explorer.gui.state.playback import Playback
from explorer.gui.state.runner import Runner
from explorer.gui.state.tasks import Task
from explorer.gui.state.what_if import WhatIf
from explorer.gui.widgets.menus import build


class MainWindow(QMainWindow):
    """Owns the document and the state that follows from it, the panels, and the menus."""

    def __init__(self, preferences: Preferences) -> None:
        super().__init__()
        self.document = Document(self)
        self.runner = Runner(self.document)
        self.analyses = Analyses(self.runner)
        self.playback = Playback(self.runner)
        self.what_if = WhatIf(self.playback)
        self.parts = Workspace(self.playback, self.analyses, self.what_if)
        self.files = Files(self, self.document, preferences)
        self.autosave = Autosave(self, self.document, self.files, preferences)
        self.policy_files = PolicyFiles(self, self.runner, preferences)
        laboratory = Laboratory(self, self.runner, self.analyses, self.files)
        self.dialogs = DialogCommands(
            self, self.parts, self.playback, self.files, self.what_if, laboratory
        )
        self.appearance = Appearance(self, self.parts, preferences)
        self.commands: dict[str, QAction] = {}
        self._menus: dict[str, QMenu] = {}
        targets = Targets(
            self,
            self.parts,
            self.playback,
            self.analyses,
            self.what_if,
            self.files,
            self.policy_files,
            self.dialogs,
            self.appearance,
            preferences,
        )
        for menu in menus(targets):
            self._menus[menu.text] = self.menuBar().addMenu(menu.text)
            self.commands.update(build(menu, self._menus[menu.text], self))
        self.setCentralWidget(self.parts)
        self.setStatusBar(StatusBar(self.playback, self.analyses, self.parts.choices))
        self.setAcceptDrops(True)
        self.parts.transport.show_actions(self.commands)
        self.appearance.restore(self.commands)
        self._connect()
        self.files.new()

    def _connect(self) -> None:
        table = self.parts.editor.view
        # Every command acts on the table as it is seen, with the entry that is being typed.
        for action in self.commands.values():
            action.installEventFilter(self)
        for menu in self._menus.values():
            menu.aboutToShow.connect(table.finish_typing)
        self.files.mending.connect(self._mend)
        self.document.replaced.connect(self._place_focus)
        self.document.replaced.connect(lambda: self.commands["challenge"].setChecked(False))
        for signal in (self.files.file.changed, self.document.touched):
            signal.connect(self._show_state)
        for part in (table, table.horizontalHeader(), table.verticalHeader()):
            part.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
            part.customContextMenuRequested.connect(partial(self._show_edit_menu, part))

    def eventFilter(self, action: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Shortcut:
            self.parts.editor.view.finish_typing()
        return False

    def _mend(self) -> None:
        self.parts.bring_up(self.parts.editor)
        self.parts.editor.go_to_draft()

    def _place_focus(self) -> None:
        """An empty instance is there to be typed into, and any other to be stepped through."""
        if not self.document.instance.jobs:
            self.parts.editor.view.setFocus()
        elif self.focusWidget() is self.parts.editor.view:
            self.parts.charts.left.setFocus()

    def _show_edit_menu(self, part: QAbstractScrollArea, at: QPoint) -> None:
        self.parts.editor.view.select_under(part, at)
        self._menus["&Edit"].popup(part.viewport().mapToGlobal(at))

    def _show_state(self) -> None:
        history = self.document.history
        is_typing = bool(self.document.unfinished)
        name = self.files.title.replace("[*]", "[*][*]")
        status = f" ({self.files.file.status})" if self.files.file.status else ""
        self.setWindowTitle(f"{name}[*]{status} – Schedule Explorer")
        self.setWindowModified(not self.document.is_saved)
        for name, text, possible in (
            ("undo", f"&Undo {history.undoText()}", history.canUndo() or is_typing),
            ("redo", f"&Redo {history.redoText()}", history.canRedo()),
        ):
            self.commands[name].setText(text.strip())
            self.commands[name].setEnabled(possible)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if action := plain_key(event, self.playback, self.parts.charts):
            action()
        else:
            super().keyPressEvent(event)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        path = next(Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile())
        event.acceptProposedAction()
        # Afterwards, or a question would hold up the program that the file came from.
        QTimer.singleShot(0, self, partial(self.files.open, path))

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.files.may_drop():
            event.ignore()
            return
        self.playback.set_playing(False)
        self.analyses.stop()
        for task in self.findChildren(Task):
            task.cancel()
        self.files.file.stop()
        self.autosave.close()
        self.appearance.remember()
        self.document.history.blockSignals(True)  # It clears itself when it is destroyed.
        event.accept()

"""The instance editor: the grid, its buttons, and the explanation of a bad entry."""

from PySide6.QtCore import QEvent, QModelIndex
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QApplication, QHBoxLayout

from explorer.formats.clipboard import FIRST_MACHINE
from explorer.gui.panels.panel import Panel
from explorer.gui.state.playback import Playback
from explorer.gui.table.delegate import CellDelegate
from explorer.gui.table.model import InstanceModel
from explorer.gui.table.ranges import Ranges
from explorer.gui.table.structure import Structure
from explorer.gui.table.view import InstanceView
from explorer.gui.widgets.basic import ErrorLabel, PlainLabel, button

_HINT = "Type 4, exp(4), uniform(2, 6), {1: 0.9, 20: 0.1}, or - for “cannot run”."


class Editor(Panel):
    def __init__(self, playback: Playback) -> None:
        super().__init__()
        self._playback, document = playback, playback.document
        self.model = InstanceModel(document, self)
        self.view = InstanceView(self.model)
        self.view.setItemDelegate(CellDelegate(self.model, playback, self))
        self.structure, self.ranges = Structure(self.view, document), Ranges(self.view, document)
        self.problem, self._hint = ErrorLabel(), PlainLabel(_HINT)
        self._hint.setForegroundRole(self.palette().ColorRole.PlaceholderText)
        self.add_job = button("Add job", "Add a row at the end.", self.structure.add_job)
        buttons = QHBoxLayout()
        buttons.addWidget(self.add_job)
        buttons.addWidget(
            button("Add machine", "Add a column at the end.", self.structure.add_machine)
        )
        buttons.addWidget(
            button(
                "Distribution…",
                "Set the selected times in a form that shows their shape.",
                self.ranges.open_form,
            )
        )
        buttons.addStretch()
        self.body.addWidget(self.view, 1)
        self.body.addWidget(self.problem)
        self.body.addWidget(self._hint)
        self.body.addLayout(buttons)
        self.setFocusProxy(self.view)
        self._hint.hide()
        self.view.clear_wanted.connect(self.ranges.clear)
        self.view.selectionModel().currentChanged.connect(self._current_changed)
        self.model.drafts_changed.connect(self._explain)
        playback.moved.connect(self._follow_replay)
        playback.selection_changed.connect(self._show_selected)
        document.changed.connect(self.invalidate)
        document.changed.connect(self._show_selected)
        document.replaced.connect(self._start_over)
        document.refused.connect(self._refuse)

    def refresh(self) -> None:
        self.view.fit_columns()
        self._explain()

    def _follow_replay(self) -> None:
        """Keep the job that has just arrived in view, unless the user is at work in the table."""
        moment, focus = self._playback.moment, QApplication.focusWidget()
        at_work = focus is not None and self.isAncestorOf(focus)
        if moment and moment.is_arrival and not at_work:
            self.view.reveal_row(int(moment.trace.rows[moment.arrived - 1]))
        self.view.viewport().update()

    def _start_over(self) -> None:
        self.view.reset()
        self.view.scrollToTop()

    def _current_changed(self, current: QModelIndex) -> None:
        if current.isValid() and current.row() < len(self._playback.document.instance.jobs):
            self._playback.select(current.row())
        self._explain()

    def _show_selected(self) -> None:
        row, current = self._playback.selected, self.view.currentIndex()
        if row is None:
            self.view.selectionModel().clear()
        elif row != current.row():
            self.view.select_block(range(row, row + 1), range(self.model.columnCount()))

    def _explain(self) -> None:
        current, drafts = self.view.currentIndex(), self.model.drafts
        in_table = current.isValid() and current.row() < len(self.model.instance.jobs)
        draft = self.model.draft(current.row(), current.column()) if in_table else None
        draft = draft or next(reversed(drafts.values()), None)
        kept = " The old value holds until you mend this; Esc drops it."
        self.problem.say(draft.problem + kept if draft else "")
        self._hint.setVisible(draft is None and current.column() >= FIRST_MACHINE)
        self.view.viewport().update()

    def _refuse(self, reason: str) -> None:
        self._hint.hide()
        self.problem.say(reason)

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.size().width() != event.oldSize().width():
            self.view.fit_columns()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() in (QEvent.Type.FontChange, QEvent.Type.PaletteChange):
            self.invalidate()
        super().changeEvent(event)

"""The instance editor: the grid, its buttons, and the explanation of a bad entry."""

from PySide6.QtCore import QEvent, QModelIndex
from PySide6.QtGui import QKeySequence, QResizeEvent
from PySide6.QtWidgets import QApplication, QHBoxLayout

from explorer.gui.panels.panel import Panel
from explorer.gui.state.entries import Place, cell_name, group_column
from explorer.gui.state.playback import Playback
from explorer.gui.table.delegate import CellDelegate
from explorer.gui.table.model import InstanceModel
from explorer.gui.table.ranges import Ranges
from explorer.gui.table.structure import Structure
from explorer.gui.table.view import InstanceView
from explorer.gui.widgets.basic import ErrorLabel, PlainLabel, button
from explorer.model.numbers import counted

_TIME_HINT = "Type 4, exp(4), uniform(2, 6), {1: 0.9, 20: 0.1}, or - for “cannot run”."
_NEW_JOB_HINT = "Type to add a job. Tab goes across, Enter to the next job, and {} adds a machine."
_GROUP_HINT = "Type any name. {} gives it to all the selected jobs."


class Editor(Panel):
    """The Instance tab. Its cursor and the replay's selected job follow each other."""

    def __init__(self, playback: Playback) -> None:
        super().__init__()
        self._playback = playback
        self._document = document = playback.document
        self.model = InstanceModel(document, self)
        self.view = InstanceView(self.model)
        self._delegate = CellDelegate(self.model, playback, self)
        self.view.setItemDelegate(self._delegate)
        self._shown_machines: dict[int, int | None] = {}
        self.structure = Structure(self.view, document)
        self.ranges = Ranges(self.view, document)
        self.problem = ErrorLabel()
        self.hint = PlainLabel()
        self.hint.setForegroundRole(self.palette().ColorRole.PlaceholderText)
        self.hint.hide()
        self.add_job = button("Add job", "Add a row at the end.", self.structure.add_job)
        add_machine = button("Add machine", "Add a column at the end.", self.structure.add_machine)
        explanation = "Set the selected times in a form that shows their shape."
        buttons = QHBoxLayout()
        buttons.addWidget(self.add_job)
        buttons.addWidget(add_machine)
        buttons.addWidget(button("Distribution…", explanation, self.ranges.open_form))
        buttons.addStretch()
        self.body.addWidget(self.view, 1)
        self.body.addWidget(self.problem)
        self.body.addWidget(self.hint)
        self.body.addLayout(buttons)
        self.setFocusProxy(self.view)
        self.view.clear_wanted.connect(self.ranges.clear)
        self.view.drop_wanted.connect(self._drop_drafts)
        self.view.selectionModel().currentChanged.connect(self._current_changed)
        self.model.columnsInserted.connect(self.invalidate)
        playback.moved.connect(self._follow_replay)
        playback.colours_changed.connect(self.view.viewport().update)
        playback.selection_changed.connect(self._show_selected)
        document.changed.connect(self._follow_edit)
        document.drafts_changed.connect(self.invalidate)
        document.replaced.connect(self._start_over)
        document.refused.connect(self._refuse)

    def refresh(self) -> None:
        self.view.fit_columns()
        self._explain()

    def go_to_draft(self) -> None:
        """Put the cursor on the first entry that was not accepted."""
        if self._document.drafts:
            self.view.go_to(*min(self._document.drafts))

    @property
    def _cursor(self) -> Place:
        current = self.view.currentIndex()
        return current.row(), current.column()

    def _follow_replay(self) -> None:
        """Keep the job that has just arrived in view, unless the user is at work in the table."""
        moment = self._playback.moment
        focus = QApplication.focusWidget()
        at_work = focus is not None and self.isAncestorOf(focus)
        if moment and moment.is_arrival and not at_work:
            self.view.reveal_row(int(moment.trace.rows[moment.arrived - 1]))
        # Painting every row would take longer than all the rest of a step.
        machines = {row: self._delegate.machine_of(row) for row in self.view.rows_in_view}
        for row, _ in machines.items() - self._shown_machines.items():
            self.view.repaint_row(row)
        self._shown_machines = machines

    def _start_over(self) -> None:
        self.view.reset()
        self.view.scrollToTop()

    def _follow_edit(self) -> None:
        """The cursor goes with the selected job. If there is none, it selects the one under it."""
        if self._playback.selected is None:
            self._current_changed(self.view.currentIndex())
        else:
            self._show_selected()

    def _current_changed(self, current: QModelIndex) -> None:
        if current.isValid() and not self.model.resizing:
            is_job = current.row() < len(self._document.instance.jobs)
            self._playback.select(current.row() if is_job else None)
        self._explain()

    def _show_selected(self) -> None:
        row = self._playback.selected
        current = self.view.currentIndex()
        if row is None:
            if current.row() != len(self._document.instance.jobs):
                self.view.selectionModel().clear()
        elif row != current.row():
            self.view.select_block(range(row, row + 1), range(self.model.columnCount()))

    def _explained_draft(self) -> Place | None:
        """The draft under the cursor, or else the latest."""
        drafts = self._document.drafts
        return self._cursor if self._cursor in drafts else next(reversed(list(drafts)), None)

    def _drop_drafts(self) -> None:
        """Drop the selected drafts, or else the one that is being explained."""
        chosen = self.view.chosen
        selected: set[Place | None] = {place for place in self._document.drafts if chosen[place]}
        places = selected or {self._explained_draft()}
        label = f"drop {counted(len(places), 'red cell')}"
        self._document.commit(label, self._document.instance, lambda place: place in places)
        self._explain()

    def _explain(self) -> None:
        drafts = self._document.drafts
        problem = ""
        if place := self._explained_draft():
            where = (
                "" if place == self._cursor else f"{cell_name(self._document.instance, place)}: "
            )
            problem = f"{where}{drafts[place].problem} The old value holds; Esc drops this entry."
            if len(drafts) > 1:
                problem += f" There are {len(drafts):,} red cells."
        self.problem.say(problem)
        self.hint.say("" if problem else self._hint_text())
        self.view.viewport().update()

    def _hint_text(self) -> str:
        row, column = self._cursor
        instance = self._document.instance
        if self.model.is_time(column):
            return _TIME_HINT
        if column == group_column(instance):
            return _GROUP_HINT.format(_native("Ctrl+Enter"))
        if row == len(instance.jobs) or not instance.jobs:
            return _NEW_JOB_HINT.format(_native("Ctrl+K"))
        return ""

    def _refuse(self, reason: str) -> None:
        self.hint.hide()
        self.problem.say(reason)

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.size().width() != event.oldSize().width():
            self.view.fit_columns()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() in (QEvent.Type.FontChange, QEvent.Type.PaletteChange):
            self.invalidate()
        super().changeEvent(event)


def _native(keys: str) -> str:
    """A shortcut as this system writes it."""
    return QKeySequence(keys).toString(QKeySequence.SequenceFormat.NativeText)

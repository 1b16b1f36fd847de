"""The line above the charts: what to watch for, and what was assumed."""

from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QToolButton, QWidget

from explorer.gui.state.chart_choices import ChartChoices
from explorer.gui.state.runner import Runner
from explorer.gui.widgets import theme
from explorer.gui.widgets.basic import PlainLabel, describe, tip

_MAX_TEXT = 600


class Banner(QWidget):
    """Shows the instance's description and the latest notes, until the user hides them."""

    def __init__(self, runner: Runner, choices: ChartChoices) -> None:
        super().__init__()
        self._runner = runner
        self._choices = choices
        self._document = runner.document
        self._note = ""
        self._dismissed = set[str]()
        self.label = PlainLabel()
        self.label.setAccessibleName("Notes")
        close = QToolButton(autoRaise=True)
        close.setText("×")
        describe(close, "Hide these notes")
        layout = QHBoxLayout(self)
        layout.setContentsMargins(8, 3, 2, 3)
        layout.addWidget(self.label, 1)
        layout.addWidget(close)
        close.clicked.connect(self._dismiss)
        choices.changed.connect(self._show)
        self._document.noted.connect(self._take_note)
        self._document.replaced.connect(self._dismissed.clear)
        self._document.changed.connect(lambda: self._take_note(""))

    def _parts(self) -> list[str]:
        moments = filter(None, map(self._choices.moment, range(len(self._choices.shown))))
        run = self._runner.run
        traces = [*([run.trace] if run else []), *(moment.trace for moment in moments)]
        notes = dict.fromkeys(note for trace in traces for note in trace.notes)
        description = self._document.instance.description
        parts = [self._note, *notes, description]
        return [part for part in parts if part and part not in self._dismissed]

    def _show(self) -> None:
        text = "\n".join(" ".join(part.split()) for part in self._parts())
        self.label.setText(text[:_MAX_TEXT] + "…" * (len(text) > _MAX_TEXT))
        self.label.setToolTip(tip(text[:5000]) if len(text) > _MAX_TEXT else "")
        self.setVisible(bool(text))

    def _take_note(self, note: str) -> None:
        self._note = note
        self._dismissed.discard(note)
        self._show()

    def _dismiss(self) -> None:
        self._dismissed.update(self._parts())
        self._show()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), theme.blend(theme.accent(), theme.paper(), 0.12))

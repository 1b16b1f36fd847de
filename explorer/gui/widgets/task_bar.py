"""Progress and Cancel for a task."""

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QToolButton, QWidget

from explorer.gui.state.tasks import Task
from explorer.gui.widgets.basic import PlainLabel


class TaskBar(QWidget):
    """Hidden until its task has run long enough to be noticed."""

    def __init__(self, task: Task, text: str = "", parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.label = PlainLabel(text, wrap=False)
        self._bar = QProgressBar(textVisible=False, maximum=1000)
        self._bar.setAccessibleName("Progress")
        self._bar.setFixedHeight(self.fontMetrics().height() * 2 // 3)
        self.cancel_button = QToolButton()
        self.cancel_button.setText("Cancel")
        self.cancel_button.setToolTip("Stop this work")
        self._delay = QTimer(self, singleShot=True, interval=250)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.label)
        layout.addWidget(self._bar, 1)
        layout.addWidget(self.cancel_button)
        self.hide()
        self._delay.timeout.connect(self.show)
        self.cancel_button.clicked.connect(task.abandon)
        task.progressed.connect(self._advance)
        task.running_changed.connect(self._follow)

    def _advance(self, fraction: float) -> None:
        self._bar.setValue(round(1000 * fraction))

    def _follow(self, running: bool) -> None:
        self._bar.setValue(0)
        if running:
            self._delay.start()
        else:
            self._delay.stop()
            self.hide()

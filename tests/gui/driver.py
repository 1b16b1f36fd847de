"""Works the main window as a user would, with clicks and keys."""

from contextlib import contextmanager

import numpy as np
from PySide6.QtCore import QPoint, Qt, QTimer
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit, QMessageBox, QPushButton

from explorer.gui.state.entries import text_at

LEFT = Qt.MouseButton.LeftButton
PATIENCE = 60_000


class Driver:
    def __init__(self, window, qtbot):
        self.window, self.parts, self._qtbot = window, window.parts, qtbot
        self.table = window.parts.editor.view

    @property
    def instance(self):
        return self.window.document.instance

    @property
    def moment(self):
        self.until(lambda: not self.window.runner.task.running)
        return self.window.playback.moment

    def until(self, condition):
        self._qtbot.waitUntil(lambda: bool(condition()), timeout=PATIENCE)

    def load(self, instance):
        self.window.files.adopt(instance)
        assert self.moment or not instance.jobs

    def analysis(self, name):
        """The last answer of an analysis."""
        analysis = getattr(self.window.analyses, name)
        self.until(lambda: analysis.value is not None and not analysis.busy)
        return analysis.value

    def press(self, *keys):
        for key in keys:
            self.focus_window()
            QTest.keySequence(QApplication.focusWidget() or self.window, QKeySequence(key))
            assert self.moment or self.window.runner.status

    def focus_window(self):
        if QApplication.activeWindow() is not self.window:
            self.window.activateWindow()
            self.until(self.window.isActiveWindow)

    def command(self, name):
        self.window.commands[name].trigger()
        assert self.moment or self.window.runner.status

    def click(self, widget, at=None, **how):
        QTest.mouseClick(widget, LEFT, pos=at or widget.rect().center(), **how)

    def click_row(self, view, row, column=0, **how):
        index = view.model().index(row, column)
        view.scrollTo(index)
        self.click(view.viewport(), view.visualRect(index).center(), **how)

    def select(self, first, last=None):
        self.focus_window()
        self.click_row(self.table, *first)
        if last:
            self.click_row(self.table, *last, stateKey=Qt.KeyboardModifier.ShiftModifier)

    def type_into(self, cell, text, finish=True):
        self.select(cell)
        QTest.keyClicks(self.table, text[0])
        QTest.keyClicks(QApplication.focusWidget(), text[1:])
        if finish:
            QTest.keyClick(QApplication.focusWidget(), Qt.Key.Key_Return)
            self.until(lambda: self.table.state() != self.table.State.EditingState)
            assert self.moment

    def choose(self, box, text):
        box.setCurrentText(text)
        assert box.currentText() == text
        box.activated.emit(box.currentIndex())
        assert self.moment

    def texts(self):
        columns = range(self.table.model().columnCount())
        rows = range(len(self.instance.jobs))
        return [[text_at(self.instance, row, column) for column in columns] for row in rows]

    def spot(self, chart, lane, time):
        frame = chart.frame(chart.scene)
        return QPoint(round(frame.x(time)), round(frame.bar_top(lane) + frame.bar_height / 2))

    def bar(self, chart, row):
        """The lane, start and end of a job's bar."""
        bars = chart.scene.bars
        (index,) = np.flatnonzero(bars.row == row)
        return int(bars.lane[index]), float(bars.start[index]), float(bars.end[index])

    def drag(self, widget, start, end, let_go=True):
        QTest.mousePress(widget, LEFT, pos=start)
        for point in ((start + end) / 2, end):
            QTest.mouseMove(widget, point)
        if let_go:
            QTest.mouseRelease(widget, LEFT, pos=end)
        assert self.moment


@contextmanager
def answering(*answers):
    """Answer modal dialogs in turn, and collect their texts.

    An answer is a button's text, a path for a file dialog, or a function that works the dialog.
    """
    waiting, seen, handled, errors = list(answers), [], [], []

    def look():
        if not timer.isActive():  # It was queued before the last answer.
            return
        dialog = QApplication.activeModalWidget()
        if dialog is None or dialog in handled or dialog.windowTitle() == "Please wait":
            return
        handled.append(dialog)
        seen.append(dialog.text() if isinstance(dialog, QMessageBox) else dialog.windowTitle())
        try:
            assert waiting, f"An unexpected dialog: {seen[-1]}"
            _answer(dialog, waiting.pop(0))
        except Exception as error:
            errors.append(error)
            dialog.reject()

    timer = QTimer(interval=5)
    # Through a timer of its own, so that an answer can lead to a further dialog.
    timer.timeout.connect(lambda: QTimer.singleShot(0, timer, look))
    timer.start()
    try:
        yield seen
    finally:
        timer.stop()
    if errors:
        raise errors[0]
    assert not waiting, f"No dialog came for {waiting}"


def _answer(dialog, answer):
    if isinstance(dialog, QFileDialog):
        dialog.findChild(QLineEdit, "fileNameEdit").setText(str(answer))
        dialog.accept()
    elif callable(answer):
        answer(dialog)
    else:
        push(dialog, answer)


def push(dialog, text):
    (button,) = (b for b in dialog.findChildren(QPushButton) if b.text().replace("&", "") == text)
    QTest.mouseClick(button, LEFT)


def entering(text):
    """An answer that fills in a prompt's first field."""

    def enter(dialog):
        dialog.findChild(QLineEdit).setText(text)
        push(dialog, "OK")
        assert not dialog.isVisible(), dialog.problem.text()

    return enter

"""The Help menu's pages."""

import html
from collections.abc import Mapping

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QTextBrowser, QVBoxLayout, QWidget

from explorer import __version__
from explorer.gui.shell import keys

_GESTURES = {
    "Wheel, Ctrl+wheel": "Zoom in time, or among the machines",
    "Drag, double-click": "Pan, or fit everything",
    "Drag a bar to another machine": "Place the job there by hand",
    "Drag the end of a realized bar": "Pin the job's time",
    "Right-click": "What you can do with a job or a cell",
}
_TABLE_KEYS = {
    "Type, Enter or F2": "Edit a cell",
    "Delete": "Clear the cells, or delete whole rows",
    "Esc": "Drop entries that were not accepted",
    "Tab": "Leave the table",
}
_NOTATION = {
    "5   2.5   2/3   1e3": "A fixed time",
    "-": "Cannot run here; so do an empty cell and inf",
    "{1: 0.9, 20: 0.1}": "Values with their probabilities; a value may be 0",
    "samples(3, 4, 4, 9)": "Measured times, equally likely",
    "randint(1, 6)": "Whole numbers, both ends included",
    "uniform(2, 6)": "Any time in the range",
    "exp(4)   geometric(4)": "By mean; geometric on 1, 2, …",
    "gamma(mean=4, cv2=0.5)": "By mean and cv2 or sd; also lognormal, weibull and pareto",
    "triangular(1, 2, 6)   pert(1, 2, 6)": "Least, most likely, most",
    "normal(5, 1)": "Mean and sd, cut off at 0; the moments used are the cut-off ones",
}


def show_keys(parent: QWidget, commands: Mapping[str, QAction]) -> None:
    shortcuts = {
        action.shortcut().toString(QKeySequence.SequenceFormat.NativeText): action.iconText()
        for action in commands.values()
        if not action.shortcut().isEmpty()
    }
    sections = {
        "Outside the table": keys.DESCRIPTIONS,
        "In the table": _TABLE_KEYS,
        "On the charts": _GESTURES,
        "Everywhere": shortcuts,
    }
    body = "".join(f"<h3>{title}</h3>{_table(rows)}" for title, rows in sections.items())
    _show(parent, "Keys and gestures", body, 32)


def show_notation(parent: QWidget) -> None:
    closing = (
        "<p>Letter case and spaces do not matter. CV² is the variance over the squared mean.</p>"
    )
    _show(parent, "Cell notation", _table(_NOTATION) + closing, 22)


def show_about(parent: QWidget) -> None:
    body = (
        f"<h3>Schedule Explorer {__version__}</h3>"
        "<p>See how online algorithms schedule stochastic jobs on unrelated machines.</p>"
        "<p>After Gupta, Moseley, Uetz and Xie, “Greed Works”, Mathematics of Operations Research "
        "45(2), 2020, and its corrigendum in 46(3), 2021. The α-point policy follows Jäger, "
        "arXiv 2208.06815.</p>"
    )
    _show(parent, "About", body, 12)


def _table(rows: Mapping[str, str]) -> str:
    cells = (
        f"<tr><td style='white-space: pre'><b>{html.escape(left)}</b></td>"
        f"<td>{html.escape(right)}</td></tr>"
        for left, right in rows.items()
    )
    return f"<table cellspacing='0' cellpadding='4'>{''.join(cells)}</table>"


def _show(parent: QWidget, title: str, body: str, lines: int) -> None:
    dialog, page = QDialog(parent), QTextBrowser()
    dialog.setWindowTitle(title)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    page.setHtml(body)
    page.setAccessibleName(title)
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
    buttons.rejected.connect(dialog.reject)
    layout = QVBoxLayout(dialog)
    layout.addWidget(page)
    layout.addWidget(buttons)
    em = parent.fontMetrics().height()
    dialog.resize(44 * em, min((lines + 2) * em, parent.height()))
    dialog.show()

"""The Help menu's pages."""

import html
import re
import sys
from collections.abc import Iterable, Mapping

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QTextBrowser, QVBoxLayout, QWidget

from explorer.bundled import MANUAL
from explorer.gui.shell import keys
from explorer.model.families import ALL_FAMILIES
from explorer.version import __version__

_GESTURES = {
    "Wheel, Ctrl+wheel": "Zoom in time, or among the machines",
    "Drag, double-click": "Pan, or follow the replay again",
    "Click a bar": "Select the job, and see why it went there",
    "Click a chart's title": "Choose what the chart shows",
    "Drag a bar to another machine": "Place the job there by hand",
    "Drag the end of a realized bar": "Pin the job's time",
    "Right-click": "What you can do with a job or a cell",
}
_TABLE_KEYS = {
    "Type, Enter or F2": "Edit a cell; typing in the last row adds a job",
    "Tab, Enter": "Go across, or down to where the Tabs began; with Shift, back",
    "Delete": "Clear the cells, or delete whole rows",
    "Esc": "Drop a red entry, or all the selected ones",
    "Control+Tab": "Leave the table",
}
_NOTATION = {
    **{family.example: family.meaning for family in ALL_FAMILIES},
    "-": "Cannot run here; so do an empty cell and inf",
}


def show_manual_page(parent: QWidget, title: str, name: str) -> None:
    """A page of the manual, without its pictures and links: the window itself is the picture."""
    text = (MANUAL / f"{name}.md").read_text(encoding="utf-8")
    text = re.sub(r"!\[[^\]]*\]\([^)]*\)", "", text)
    text = re.sub(r"\[([^\]]*)\]\([^)]*\)", r"\1", text)
    _open_page(parent, title, 36).setMarkdown(with_native_keys(text))


def show_keys(parent: QWidget, commands: Iterable[QAction]) -> None:
    native = QKeySequence.SequenceFormat.NativeText
    shortcuts = {
        ", ".join(key.toString(native) for key in action.shortcuts()): action.iconText()
        for action in commands
        if action.shortcuts()
    }
    sections = {
        "Outside the table": keys.DESCRIPTIONS,
        "In the table": _TABLE_KEYS,
        "On the charts": _GESTURES,
        "Everywhere": shortcuts,
    }
    body = "".join(f"<h3>{title}</h3>{_table(rows)}" for title, rows in sections.items())
    _open_page(parent, "Keys and gestures", 32).setHtml(with_native_keys(body))


def show_notation(parent: QWidget) -> None:
    closing = (
        "<p>Letter case and spaces do not matter. CV² is the variance over the squared mean.</p>"
    )
    _open_page(parent, "Cell notation", 22).setHtml(_table(_NOTATION) + closing)


def show_about(parent: QWidget) -> None:
    _open_page(parent, "About", 12).setHtml(
        f"<h3>Schedule Explorer {__version__}</h3>"
        "<p>See how online algorithms schedule stochastic jobs on unrelated machines.</p>"
        "<p>After Gupta, Moseley, Uetz and Xie, “Greed Works”, Mathematics of Operations Research "
        "45(2), 2020, and its corrigendum in 46(3), 2021. The α-point policy follows Jäger, "
        "arXiv 2208.06815.</p>"
    )


def with_native_keys(text: str, platform: str = sys.platform) -> str:
    """On macOS, Qt gives the Command key the part of Ctrl, and Option that of Alt."""
    if platform != "darwin":
        return text
    return text.replace("Ctrl+", "Command+").replace("Alt+", "Option+")


def _table(rows: Mapping[str, str]) -> str:
    cells = (
        f"<tr><td style='white-space: pre'><b>{html.escape(left)}</b></td>"
        f"<td>{html.escape(right)}</td></tr>"
        for left, right in rows.items()
    )
    return f"<table cellspacing='0' cellpadding='4'>{''.join(cells)}</table>"


def _open_page(parent: QWidget, title: str, lines: int) -> QTextBrowser:
    """An empty page in a window of its own, which stays open while the user tries things."""
    dialog = QDialog(parent)
    page = QTextBrowser()
    dialog.setWindowTitle(title)
    dialog.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    page.setAccessibleName(title)
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
    buttons.rejected.connect(dialog.reject)
    layout = QVBoxLayout(dialog)
    layout.addWidget(page)
    layout.addWidget(buttons)
    em = parent.fontMetrics().height()
    dialog.resize(min(44 * em, parent.width()), min((lines + 2) * em, parent.height()))
    dialog.show()
    return page

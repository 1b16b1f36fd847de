"""Shows a preview: a picture on a grey ground, or text."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QFontDatabase, QPalette, QPixmap
from PySide6.QtWidgets import QLabel, QPlainTextEdit, QScrollArea, QStackedWidget

from explorer.gui.widgets.basic import describe

_BORDER = 40, 80
"""Free pixels around a picture: across for a scroll bar, and down for warnings."""


class PreviewPane(QStackedWidget):
    """The right half of the export dialog."""

    def __init__(self) -> None:
        super().__init__()
        self.picture = QLabel(alignment=Qt.AlignmentFlag.AlignCenter)
        self._scroller = QScrollArea(widgetResizable=True)
        self._scroller.setWidget(self.picture)
        self.picture.setBackgroundRole(QPalette.ColorRole.Mid)
        self.text = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        self.text.setLineWrapMode(QPlainTextEdit.LineWrapMode.NoWrap)
        self.text.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        for page in (self._scroller, self.text):
            describe(page, "Preview", "The file as it will be saved")
            self.addWidget(page)

    def room(self) -> tuple[float, float, float]:
        """The width and height for a picture, and the screen's resolution, in device pixels."""
        ratio = self.devicePixelRatioF()
        width = max(100, self.width() - _BORDER[0])
        height = max(100, self.height() - _BORDER[1])
        return width * ratio, height * ratio, self.logicalDpiX() * ratio

    def display(self, content: bytes | str) -> None:
        """Show a PNG or a text. Empty bytes clear the pane."""
        if isinstance(content, str):
            self.text.setPlainText(content)
        else:
            pixmap = QPixmap()
            pixmap.loadFromData(content)
            pixmap.setDevicePixelRatio(self.devicePixelRatioF())
            self.picture.setPixmap(pixmap)
        self.setCurrentWidget(self.text if isinstance(content, str) else self._scroller)

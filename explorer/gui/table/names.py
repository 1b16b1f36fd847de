"""Names of jobs, machines and groups in the table, as mathematics if the figure has them so."""

from PySide6.QtCore import QRect, QRectF, Qt
from PySide6.QtGui import QFont, QPainter
from PySide6.QtWidgets import QHeaderView, QStyle, QStyleOptionHeader, QWidget

from explorer.gui.state.entries import heading
from explorer.gui.table.model import InstanceModel
from explorer.gui.widgets import theme
from explorer.gui.widgets.math_text import MathText, math_text
from explorer.model.instance import Instance


def formula(instance: Instance, name: str, font: QFont) -> MathText | None:
    """The name as mathematics, or None if it is shown as plain text."""
    return math_text(name, font) if instance.settings.figure.math else None


class Headings(QHeaderView):
    """The table's column headings."""

    def __init__(self, model: InstanceModel, parent: QWidget) -> None:
        super().__init__(Qt.Orientation.Horizontal, parent)
        self._model = model
        self.setSectionsClickable(True)
        self.setTextElideMode(Qt.TextElideMode.ElideRight)
        model.dataChanged.connect(self._repaint)

    def _repaint(self) -> None:
        self.viewport().update()

    def paintSection(self, painter: QPainter, rect: QRect, column: int) -> None:
        instance = self._model.instance
        name = formula(instance, heading(instance, column), self.font())
        if name is None or name.width > rect.width():
            super().paintSection(painter, rect, column)
            return
        option = QStyleOptionHeader()
        self.initStyleOption(option)
        option.rect = rect
        self.style().drawControl(QStyle.ControlElement.CE_HeaderSection, option, painter, self)
        painter.setPen(theme.ink())
        name.draw(painter, QRectF(rect))

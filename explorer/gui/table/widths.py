"""The widths of the table's columns."""

import numpy as np
from PySide6.QtGui import QFont, QFontMetrics

from explorer.formats.clipboard import FIRST_MACHINE, NAME
from explorer.gui.state.entries import heading
from explorer.gui.table.model import InstanceModel
from explorer.gui.table.names import formula
from explorer.gui.widgets import theme
from explorer.model.arrays import Floats

_SAMPLED_ROWS = 16
_FITTED_COLUMNS = 200
_PADDING = 11


def column_widths(model: InstanceModel, font: QFont, room: int) -> list[int]:
    """Each column as wide as its entries need. The times share out any spare or lacking room."""
    em = QFontMetrics(font).height()
    columns = range(min(model.columnCount(), _FITTED_COLUMNS))
    widths = np.array([_wanted_width(model, font, column) for column in columns])
    is_time = np.array([model.is_time(column) for column in columns])
    is_crowded = widths.sum() > room
    widths[~is_time] = widths[~is_time].clip(max=(6 if is_crowded else 12) * em)
    times = widths[is_time]
    left = room - widths[~is_time].sum()
    if times.sum() > left:
        times = times.clip(max=max(_fair_share(times, left), 4 * em))
    widths[is_time] = times + np.clip((left - times.sum()) / len(times), 0, 6 * em)
    return [int(width) for width in widths]


def _fair_share(wanted: Floats, room: float) -> float:
    """The width to which the widest columns are cut, so that all fit and the rest stay whole."""
    rising = np.sort(wanted)
    taken_by_narrower = np.cumsum(rising) - rising
    return float(((room - taken_by_narrower) / np.arange(len(rising), 0, -1)).max())


def _wanted_width(model: InstanceModel, font: QFont, column: int) -> float:
    instance = model.instance
    bold = theme.bold().resolve(font)
    em = QFontMetrics(bold).height()

    def width(text: str, font: QFont) -> float:
        name = formula(instance, text, font)
        return name.width if name else QFontMetrics(font).horizontalAdvance(text)

    count = len(instance.jobs)
    rows = {*range(0, count, 1 + count // _SAMPLED_ROWS), count - 1} - {-1}
    if model.is_time(column) and 0 < count < 1000:  # Most cells may be "cannot run".
        means = instance.cells.mean[:, column - FIRST_MACHINE]
        rows.add(int(np.nan_to_num(means, posinf=0).argmax()))
    texts = sorted((model.text(row, column)[:60] for row in rows), key=len)
    # A formula is shorter than its source, so the longest texts need not be the widest.
    longest = texts if instance.settings.figure.math else texts[-3:]
    entries = max((width(text, bold) for text in longest), default=0)
    if column == NAME:
        entries = max(entries + 0.7 * em, width("new", font))
    return max(entries, width(heading(instance, column), font), 1.5 * em) + _PADDING

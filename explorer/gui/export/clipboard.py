"""Figures on the clipboard."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QMimeData
from PySide6.QtGui import QGuiApplication, QImage

from explorer.figures.paper.steps import step_of
from explorer.gui.export.work import Copied, Press
from explorer.progress import Progress
from explorer.replay.moment import Moment

_MEDIA_TYPES = {"png": "image/png", "svg": "image/svg+xml", "pdf": "application/pdf"}


def figure_work(
    moment: Moment, time_range: tuple[float, float] | None
) -> Callable[[Progress], Copied]:
    """The Gantt charts as they stand, in the saved style. Its answer is for `put_on_clipboard`."""
    saved = moment.trace.instance.settings.figure
    settings = replace(
        saved,
        view=saved.view if saved.view in ("nominal", "realized") else "both",
        step=step_of(moment),
        time_range=time_range,
        storyboard=(),
        pages=False,
    )
    return partial(Press(moment.trace).copy, "png", settings)


def put_on_clipboard(copied: Copied) -> str:
    """Returns what to tell the user."""
    content = QMimeData()
    for kind, data in copied.files.items():
        if kind in _MEDIA_TYPES:
            content.setData(_MEDIA_TYPES[kind], data)
        else:
            content.setText(data.decode("utf-8-sig"))
    if "png" in copied.files:
        content.setImageData(QImage.fromData(copied.files["png"]))
    QGuiApplication.clipboard().setMimeData(content)
    return " ".join(["Copied to the clipboard.", *copied.warnings])

"""Figures on the clipboard."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QMimeData
from PySide6.QtGui import QGuiApplication, QImage

from explorer.figures.paper.endings import Kind
from explorer.gui.export import pasteboard
from explorer.gui.export.subjects import RunSubject, Subject
from explorer.model.figure_settings import FigureSettings
from explorer.progress import Progress, part

_MEDIA_TYPES: dict[Kind, str] = {
    "png": "image/png",
    "svg": "image/svg+xml",
    "pdf": "application/pdf",
}


class Copied(NamedTuple):
    """A figure in each form that goes on the clipboard."""

    files: dict[Kind, bytes]
    warnings: list[str]


def copy_work(subject: Subject, kind: Kind, settings: FigureSettings, progress: Progress) -> Copied:
    """Render text as it is, and a picture in several forms for the receiver to choose from."""
    kinds = list(_MEDIA_TYPES) if kind in _MEDIA_TYPES else [kind]
    files = {}
    for done, each in enumerate(kinds):
        stage = part(progress, done / len(kinds), (done + 1) / len(kinds))
        files[each], warnings = subject.render(each, settings, stage)
    return Copied(files, [*subject.remarks(settings), *warnings])


def figure_work(subject: RunSubject) -> Callable[[Progress], Copied]:
    """The charts as they stand, in the saved style. Its answer is for `put_on_clipboard`."""
    return partial(copy_work, subject, "png", subject.as_on_screen())


def put_on_clipboard(copied: Copied) -> str:
    """Replace the clipboard's content, and return what to tell the user."""
    is_picture = "png" in copied.files
    on_macos = QGuiApplication.platformName() == "cocoa"
    if not (is_picture and on_macos and pasteboard.write(copied.files)):
        QGuiApplication.clipboard().setMimeData(_mime_data(copied))
    return " ".join(["Copied to the clipboard.", *copied.warnings])


def _mime_data(copied: Copied) -> QMimeData:
    content = QMimeData()
    for kind, data in copied.files.items():
        if kind in _MEDIA_TYPES:
            content.setData(_MEDIA_TYPES[kind], data)
        else:
            content.setText(data.decode("utf-8-sig"))
    if "png" in copied.files:
        content.setImageData(QImage.fromData(copied.files["png"]))
    return content

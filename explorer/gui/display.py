"""Whether a window can open at all. This is asked before Qt is imported."""

import importlib
import os
import sys

from explorer.model.errors import InputError


def require_display() -> None:
    ways = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    if sys.platform == "linux" and not any(map(os.environ.get, ways)):
        raise InputError(
            "There is no display for the window, but the commands in --help need none."
        )
    os.environ.setdefault("PYQTGRAPH_QT_LIB", "PySide6")
    try:
        importlib.import_module("PySide6.QtWidgets")
    except ImportError as error:
        raise InputError(f"The window cannot open, because Qt does not load: {error}.") from None

"""Whether a window can open at all. This is asked before Qt is imported."""

import importlib
import os
import sys

from explorer.model.errors import InputError


def require_display() -> None:
    """Raises `InputError` with the reason if there is no display or Qt does not load."""
    ways = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    if sys.platform == "linux" and not any(map(os.environ.get, ways)):
        raise InputError(
            "There is no display for the window, but the commands in --help need none."
        )
    os.environ.setdefault("PYQTGRAPH_QT_LIB", "PySide6")
    try:
        importlib.import_module("PySide6.QtWidgets")
    except ImportError as error:
        raise InputError(why_no_window(f"Qt does not load: {error}")) from None


def why_no_window(qt_says: str) -> str:
    """The message for a Qt that cannot start. Qt blames libxcb-cursor0 for any missing library."""
    from explorer.gui.system_libraries import advice

    return f"No window can open. {advice() or qt_says.rstrip('. ') + '.'}"

"""Pictures on the macOS pasteboard, under the types that other programs look for.

Qt publishes a MIME type that it does not know as com.trolltech.anymime.*, which only Qt programs
read. Its remedy is a subclass of QUtiMimeConverter, but PySide6 does not wrap that class. So a
picture goes to AppKit directly, through PyObjC.
"""

from collections.abc import Mapping

from explorer.figures.paper.endings import Kind

_UNIFORM_TYPES: dict[Kind, str] = {
    "pdf": "com.adobe.pdf",
    "svg": "public.svg-image",
    "png": "public.png",
}
"""The richest comes first, as some receivers take the first that they can read."""


def write(files: Mapping[Kind, bytes]) -> bool:
    """Replace the pasteboard's content. Returns False if PyObjC is missing or AppKit refuses."""
    try:
        from AppKit import NSData, NSPasteboard
    except ImportError:
        return False
    board = NSPasteboard.generalPasteboard()
    board.declareTypes_owner_(list(_UNIFORM_TYPES.values()), None)
    return all(
        board.setData_forType_(NSData.dataWithBytes_length_(files[kind], len(files[kind])), name)
        for kind, name in _UNIFORM_TYPES.items()
    )

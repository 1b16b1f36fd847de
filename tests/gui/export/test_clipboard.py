import sys
from types import SimpleNamespace

import pytest
from PySide6.QtGui import QGuiApplication

from explorer.gui.export.clipboard import Copied, figure_work, put_on_clipboard
from explorer.progress import silent
from tests.gui.export.helpers import charts

PICTURE = Copied({"png": b"pixels", "svg": b"<svg/>", "pdf": b"%PDF"}, [])


@pytest.fixture
def clipboard():
    QGuiApplication.clipboard().setText("before")
    yield QGuiApplication.clipboard()
    QGuiApplication.clipboard().clear()


@pytest.fixture
def pasteboard(monkeypatch):
    """Plays macOS, with a stand-in for AppKit. Returns the pasteboard's content by type."""
    content = {}

    def set_data(data, name):
        declared = name in content
        content[name] = data
        return declared

    board = SimpleNamespace(
        declareTypes_owner_=lambda names, owner: content.update(dict.fromkeys(names)),
        setData_forType_=set_data,
    )
    appkit = SimpleNamespace(
        NSPasteboard=SimpleNamespace(generalPasteboard=lambda: board),
        NSData=SimpleNamespace(dataWithBytes_length_=lambda data, length: data[:length]),
    )
    monkeypatch.setitem(sys.modules, "AppKit", appkit)
    monkeypatch.setattr(QGuiApplication, "platformName", lambda: "cocoa")
    return content


def test_copy_figure_offers_the_screen_as_pixels_and_as_vectors(clipboard):
    saved = {"view": "table", "width": "3in", "dpi": 300, "titles": "Old", "only_machines": "M1"}
    put_on_clipboard(figure_work(charts({"only_machines": ["M2"]}, saved))(silent))
    assert clipboard.image().width() == 900
    assert clipboard.mimeData().data("application/pdf").data().startswith(b"%PDF")
    drawn = clipboard.mimeData().data("image/svg+xml").data().decode()
    assert "J2 arrives" in drawn
    assert ">M2<" in drawn
    assert ">M1<" not in drawn
    assert "Old" not in drawn


def test_on_macos_a_picture_gets_the_public_types(clipboard, pasteboard):
    put_on_clipboard(PICTURE)
    assert list(pasteboard.items()) == [
        ("com.adobe.pdf", b"%PDF"),
        ("public.svg-image", b"<svg/>"),
        ("public.png", b"pixels"),
    ]
    assert clipboard.text() == "before"


def test_on_macos_text_goes_through_qt(clipboard, pasteboard):
    put_on_clipboard(Copied({"tex": b"\\draw"}, []))
    assert (clipboard.text(), pasteboard) == ("\\draw", {})


def test_on_macos_without_pyobjc_qt_takes_the_picture(clipboard, pasteboard, monkeypatch):
    monkeypatch.setitem(sys.modules, "AppKit", None)
    put_on_clipboard(PICTURE)
    assert clipboard.mimeData().data("image/png").data() == b"pixels"

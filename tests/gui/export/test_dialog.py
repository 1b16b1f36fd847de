import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication

from explorer.cli.main import main
from explorer.formats.writing import write_instance
from explorer.gui.export.clipboard import figure_work, put_on_clipboard
from explorer.gui.export.dialog import ExportDialog
from explorer.gui.export.form import FORMATS
from explorer.model.figure_settings import FigureSettings
from explorer.progress import silent
from explorer.replay.moment import Moment
from tests.support import make, run

INSTANCE = make((3, 0, "exp(4)", 6), (2, 1, 7, 3), (1, 2, 6, 5))
PATIENCE = 60_000


@pytest.fixture
def opened(qtbot):
    dialogs = []

    def open_dialog(time_range=None, **saved):
        trace = run(INSTANCE.with_settings(figure=FigureSettings(**saved)))
        dialogs.append(ExportDialog(Moment.after_arrival(trace, 2), time_range))
        dialogs[-1].show()
        return dialogs[-1]

    yield open_dialog
    QGuiApplication.clipboard().clear()
    for dialog in dialogs:
        dialog.reject()
        dialog.deleteLater()


def choose_file(monkeypatch, path):
    monkeypatch.setattr("explorer.gui.export.dialog.choose_to_save", lambda *arguments: path)


def press(qtbot, dialog, button):
    with qtbot.waitSignal(dialog.settings_chosen, timeout=PATIENCE) as signal:
        qtbot.mouseClick(button, Qt.MouseButton.LeftButton)
    return signal.args[0]


def test_it_starts_from_the_saved_settings_at_the_current_step_and_zoom(opened):
    saved = {"width": "241.14749pt", "height": "3in", "greyscale": True, "marks": ("now",)}
    dialog = opened((1.0, 5.0), **saved)
    assert dialog.form.settings() == FigureSettings(step=2, time_range=(1, 5), **saved)
    assert dialog.minimumSizeHint().width() <= 1366
    assert dialog.minimumSizeHint().height() <= 700


@pytest.mark.parametrize("label", FORMATS)
def test_the_command_reproduces_the_dialogs_file(opened, qtbot, monkeypatch, tmp_path, label):
    dialog = opened((0.5, 20 / 3), dpi=300)
    dialog.form.fields["format"].setCurrentText(label)
    dialog.form.fields["preset"].setCurrentText("One column")
    ours, theirs = (tmp_path / f"{name}.{FORMATS[label].kind}" for name in ("dialog", "command"))
    choose_file(monkeypatch, ours)
    settings = press(qtbot, dialog, dialog.save_button)
    assert (settings.width, dialog.isVisible()) == ("84mm", False)
    write_instance(INSTANCE.with_settings(figure=settings), tmp_path / "instance.json")
    assert main(["export", str(tmp_path / "instance.json"), "-o", str(theirs)]) == 0
    assert ours.read_bytes() == theirs.read_bytes()


def test_the_preview_follows_the_controls_and_shows_warnings(opened, qtbot):
    dialog = opened()
    qtbot.waitUntil(lambda: dialog.summary.text().startswith("174 ×"), timeout=PATIENCE)
    assert not dialog.pane.picture.pixmap().isNull()
    dialog.form.fields["width"].number.setValue(100)
    dialog.form.fields["math"].click()
    qtbot.keyClicks(dialog.form.fields["time_unit"], "$x^$")
    qtbot.waitUntil(lambda: "not valid mathematics" in dialog.warnings.text(), timeout=PATIENCE)
    assert dialog.summary.text().startswith("100 ×")
    assert dialog.form.fields["preset"].currentText() == "Custom"


def test_another_unit_converts_the_width(opened):
    dialog = opened(width="127mm")
    dialog.form.fields["width"].unit.setCurrentText("in")
    assert dialog.form.settings().width == "5in"


def test_a_view_that_cannot_be_drawn_is_explained_in_place(opened, qtbot):
    dialog = opened(view="optimum")
    qtbot.waitUntil(lambda: "needs fixed times" in dialog.error.text(), timeout=PATIENCE)
    dialog.form.fields["view"].setCurrentText("Nominal")
    qtbot.waitUntil(dialog.error.isHidden, timeout=PATIENCE)


def test_a_failed_write_is_reported_and_the_dialog_stays(opened, qtbot, monkeypatch, tmp_path):
    dialog = opened()
    choose_file(monkeypatch, tmp_path / "missing" / "f.pdf")
    qtbot.keyClick(dialog, Qt.Key.Key_Return)
    qtbot.waitUntil(lambda: "does not exist" in dialog.error.text(), timeout=PATIENCE)
    assert dialog.isVisible()
    assert dialog.save_button.isEnabled()


def test_tikz_is_copied_as_text(opened, qtbot):
    dialog = opened()
    dialog.form.fields["format"].setCurrentText("TikZ")
    press(qtbot, dialog, dialog.copy_button)
    assert r"\begin{tikzpicture}" in QGuiApplication.clipboard().text()


def test_copy_figure_offers_the_charts_as_pixels_and_as_vectors(opened):
    trace = run(INSTANCE.with_settings(figure=FigureSettings(view="table", width="3in", dpi=300)))
    put_on_clipboard(figure_work(Moment.after_arrival(trace, 2), None)(silent))
    clipboard = QGuiApplication.clipboard()
    assert clipboard.image().width() == 900
    assert b"J2 arrives" in clipboard.mimeData().data("image/svg+xml").data()

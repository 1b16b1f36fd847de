import errno
import os
import subprocess
import sys

import pytest
from PySide6.QtCore import QMimeData, QPoint, QPointF, Qt, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QMenu

import explorer
from explorer.gui.app import reporting_errors
from tests.gui.driver import LEFT, answering, push
from tests.support import ROOT, make


@pytest.fixture
def saved(user, tmp_path):
    """The window on a file of its own, with an unsaved edit."""
    path = tmp_path / "work.json"
    explorer.save(make((1, 0, 2, 3)), path)
    user.window.files.open(path)
    user.type_into((0, 1), "9")
    return path


def weight_in(path):
    return explorer.load(path).weight[0]


def choose(user, title, item):
    """Choose from a menu that is filled when it opens."""
    (menu,) = (menu for menu in user.window.findChildren(QMenu) if menu.title() == title)
    menu.aboutToShow.emit()
    {action.text(): action for action in menu.actions()}[item].trigger()


def test_a_newcomer_edits_steps_and_exports_a_pdf(user, tmp_path):
    def save_and_close(dialog):
        dialog.settings_chosen.connect(dialog.reject)
        push(dialog, "Save…")

    user.type_into((0, 3), "exp(2)")
    user.press("Alt+Home", "Alt+Right", "Alt+Right")
    assert user.parts.decision.reason.text().startswith("B goes to GPU")
    with answering(save_and_close, tmp_path / "gantt.pdf"):
        user.press("Ctrl+E")
    explorer.export(user.instance, tmp_path / "again.pdf")
    assert user.instance.settings.figure.step == 2
    assert (tmp_path / "gantt.pdf").read_bytes() == (tmp_path / "again.pdf").read_bytes()


def test_save_as_and_recent_files(user, tmp_path):
    user.type_into((0, 1), "8", finish=False)
    with answering(tmp_path / "mine"):
        user.press("Ctrl+S")
    assert weight_in(tmp_path / "mine.json") == 8
    assert not user.window.isWindowModified()
    choose(user, "&Samples", "The list model")
    assert user.moment.trace.policy.name == "greedy-list"
    choose(user, "Open &recent", str(tmp_path / "mine.json"))
    assert user.instance.weight[0] == 8


@pytest.mark.parametrize(
    ("answer", "on_disk", "jobs_left"), [("Cancel", 1, 1), ("Don't save", 1, 0), ("Save", 9, 0)]
)
def test_a_question_comes_before_unsaved_work_is_dropped(user, saved, answer, on_disk, jobs_left):
    with answering(answer) as texts:
        user.press("Ctrl+N")
    assert texts == ["Save the changes to work.json?"]
    assert (weight_in(saved), len(user.instance.jobs)) == (on_disk, jobs_left)


def test_closing_can_be_called_off(user, saved):
    with answering("Cancel"):
        user.press("Ctrl+Q")
    assert user.window.isVisible()


def test_reopening_the_open_file_after_saving_it_shows_what_was_saved(user, saved):
    with answering(saved, "Save"):
        user.press("Ctrl+O")
    assert user.instance.weight[0] == 9


def test_a_bad_file_gets_one_message_and_leaves_the_document(user, saved, tmp_path):
    (tmp_path / "bad.csv").write_text("job,weight,CPU\nA,1,-4\n")
    before = user.instance
    with answering(tmp_path / "bad.csv", "OK") as texts:
        user.press("Ctrl+O")
    assert all(part in texts[1] for part in ("bad.csv", '"A"', "CPU", "-4", "negative"))
    assert user.instance is before


def test_a_dropped_file_opens_and_says_what_was_assumed(user, tmp_path):
    (tmp_path / "jobs.csv").write_text("job;CPU;GPU\nA;12,5;\n")
    content, keys = QMimeData(), (LEFT, Qt.KeyboardModifier.NoModifier)
    content.setUrls([QUrl.fromLocalFile(tmp_path / "jobs.csv")])
    copy = Qt.DropAction.CopyAction
    QApplication.sendEvent(user.window, QDragEnterEvent(QPoint(9, 9), copy, content, *keys))
    QApplication.sendEvent(user.window, QDropEvent(QPointF(9, 9), copy, content, *keys))
    user.until(lambda: user.instance.jobs == ("A",))
    assert user.texts() == [["A", "1", "0", "12.5", "-"]]
    assert "1 empty cell read as: cannot run here" in user.parts.banner.label.text()


def test_an_ambiguous_file_is_asked_about(user, tmp_path):
    def accept(dialog):
        user.until(lambda: dialog.reading)
        dialog.accept()

    (tmp_path / "jobs.tsv").write_text("job\tCPU\nA\t1,234\n")
    with answering(accept):
        user.window.files.open(tmp_path / "jobs.tsv")
    assert user.texts()[0][3] in ("1234", "1.234")


def test_import_asks_about_a_clear_file_and_can_be_repeated(user, tmp_path):
    def accept(dialog):
        user.until(lambda: dialog.reading)
        dialog.accept()

    (tmp_path / "jobs.csv").write_text("job,CPU\nA,2\n")
    with answering(tmp_path / "jobs.csv", accept):
        user.command("import")
    with answering(accept):
        user.command("import_again")
    assert (user.instance.jobs, user.window.files.path) == (("A",), tmp_path / "jobs.csv")


def test_a_full_disk_leaves_the_old_file_whole_and_the_work_unsaved(user, saved, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    with monkeypatch.context() as patch, answering("OK") as texts:
        patch.setattr(os, "fsync", full)
        user.press("Ctrl+S")
    assert "still open, and unsaved" in texts[0]
    assert (weight_in(saved), user.window.isWindowModified()) == (1, True)


def test_a_file_that_changed_on_disk_is_not_overwritten_unasked(user, saved):
    explorer.save(make((55, 0, 2, 3)), saved)
    with answering("Cancel") as texts:
        user.press("Ctrl+S")
    assert "changed on disk" in texts[0]
    assert weight_in(saved) == 55
    with answering("Save anyway"):
        user.press("Ctrl+S")
    assert weight_in(saved) == 9


def test_saving_over_an_import_warns_of_what_it_would_drop(user, tmp_path):
    (tmp_path / "jobs.csv").write_text("job,due date,CPU\nA,7,2\n")
    user.window.files.open(tmp_path / "jobs.csv")
    with answering("Save as…", tmp_path / "jobs.json") as texts:
        user.press("Ctrl+S")
    assert "due date" in texts[0]
    assert "due date" in (tmp_path / "jobs.csv").read_text()
    assert user.window.files.path == tmp_path / "jobs.json"


EDITS_AND_STAYS = """
import sys
from pathlib import Path
from PySide6.QtWidgets import QApplication
from explorer.gui.shell.preferences import Preferences
from explorer.gui.window import MainWindow
application = QApplication([])
window = MainWindow(Preferences(Path(sys.argv[1])))
window.files.open(Path(sys.argv[2]))
table = window.parts.editor.model
table.setData(table.index(0, 1), "42")
application.exec()
"""


def test_work_is_offered_back_after_a_kill_and_not_before(open_window, tmp_path):
    user, home, path = open_window(), tmp_path / "home", tmp_path / "work.json"
    explorer.save(make((1, 0, 2, 3)), path)
    with subprocess.Popen([sys.executable, "-c", EDITS_AND_STAYS, home, path], cwd=ROOT) as other:
        try:
            user.until(lambda: list(home.glob("recovery/*.recovery")))
            with answering():
                user.window.autosave.offer_recovery()
        finally:
            other.kill()
    with answering("Recover") as texts:
        user.window.autosave.offer_recovery()
    assert "work.json" in texts[0]
    assert (user.instance.weight[0], user.window.isWindowModified()) == (42, True)
    with answering("Save anyway"):
        user.press("Ctrl+S")
    assert weight_in(path) == 42
    user.until(lambda: not list(home.glob("recovery/*.recovery")))


def test_an_unexpected_error_shows_a_dialog_that_can_save(user, tmp_path, capsys):
    def broken():
        raise RuntimeError("the <b>cause")

    user.window.commands["fit"].triggered.connect(broken)
    with reporting_errors(user.window), answering("Save as…", tmp_path / "rescued.json") as texts:
        user.command("fit")
        user.until((tmp_path / "rescued.json").exists)
    assert "RuntimeError: the <b>cause" in texts[0]
    assert "Traceback" in capsys.readouterr().err


def test_copy_figure_puts_a_picture_on_the_clipboard(user):
    user.press("Ctrl+Shift+C")
    assert QApplication.clipboard().image().width() > 2000
    assert "Copied to the clipboard" in user.parts.banner.label.text()
    QApplication.clipboard().clear()

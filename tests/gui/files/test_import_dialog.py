import functools
import threading

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog

from explorer.formats.clipboard import paste
from explorer.formats.options import DEFAULTS, Reading
from explorer.formats.reading import read_text
from explorer.gui.files.import_dialog import ImportDialog
from explorer.gui.widgets import waiting
from explorer.progress import silent
from tests.formats.helpers import rows_of, times_of
from tests.support import make

LOG = "".join(f"{job} {10 * job} -1 8{' -1' * 14}\n" for job in (1, 2, 3))


@pytest.fixture
def ask(qtbot):
    def open_dialog(source, options=DEFAULTS):
        read = source if callable(source) else functools.partial(read_text, source)
        dialog = ImportDialog(None, "Import", read, options)
        qtbot.addWidget(dialog)
        dialog.show()
        qtbot.waitUntil(lambda: dialog.import_button.isEnabled() or dialog.problem.isVisible())
        return dialog

    return open_dialog


def roles(dialog):
    return [box.currentData() for box in dialog.source.roles]


def give_role(qtbot, dialog, place, role):
    box = dialog.source.roles[place]
    box.setCurrentIndex(box.findData(role))
    box.activated.emit(box.currentIndex())
    qtbot.waitUntil(dialog.import_button.isEnabled)


def shown(dialog, row, column):
    return dialog.table.model().index(row, column).data()


def test_the_preview_follows_the_choice_and_enter_takes_it(ask, qtbot):
    dialog = ask('job,X\nA,"1,234"\n')
    assert shown(dialog, 0, 2) == "1234"
    qtbot.keyClick(dialog.questions[0].choices.button(1), Qt.Key.Key_Space)
    assert (dialog.reading, dialog.import_button.isEnabled()) == (None, False)
    qtbot.waitUntil(dialog.import_button.isEnabled)
    assert shown(dialog, 0, 2) == "1.234"
    qtbot.keyClick(dialog, Qt.Key.Key_Return)
    assert dialog.result() == QDialog.DialogCode.Accepted
    assert times_of(dialog.reading.instance) == [["1.234"]]


def test_enter_right_after_typing_a_number_imports_with_that_number(ask, qtbot):
    dialog = ask(LOG)
    box = dialog.questions[0].machines
    box.selectAll()
    with qtbot.waitSignal(dialog.accepted):
        qtbot.keyClicks(box, "12\r")
    assert len(dialog.reading.instance.machines) == 12


def test_all_questions_are_asked_at_once_and_keep_their_answers(ask, qtbot):
    dialog = ask('job,X\nA,"1,234"\nB,3-Feb\n')
    assert [question.ambiguity.option for question in dialog.questions] == ["decimal", "dates"]
    assert times_of(dialog.reading.instance) == [["1234"], ["2/3"]]
    dialog.questions[1].choices.button(1).click()
    dialog.questions[0].choices.button(1).click()
    qtbot.waitUntil(dialog.import_button.isEnabled)
    assert times_of(dialog.reading.instance) == [["1.234"], ["1.5"]]


def test_a_clear_file_shows_its_roles_and_each_can_be_changed(ask, qtbot):
    dialog = ask("job,Lathe,Mill,Saw\nA,4,2,3\nB,6,3,1\n")
    assert (dialog.questions, roles(dialog)) == ([], ["job", "time", "time", "time"])
    give_role(qtbot, dialog, 2, "weight")
    give_role(qtbot, dialog, 3, "weight")
    assert roles(dialog) == ["job", "time", "skip", "weight"]
    give_role(qtbot, dialog, 2, "sd")
    assert rows_of(dialog.reading.instance)[0] == ["A", 3, 0, "gamma(mean=4, cv2=0.25)"]


def test_an_import_can_be_corrected_from_where_it_left_off(ask, qtbot):
    text = "4 3\n12 7 30 3\n5 9 14 2\n21 16 8 5\n6 11 13 4\n"
    first = ask(text)
    give_role(qtbot, first, 3, "release")
    second = ask(text, first.reading.options)
    assert (second.questions, roles(second)) == ([], ["time", "time", "time", "release"])
    assert second.reading.instance.release.tolist() == [3, 2, 5, 4]


def test_a_file_that_is_refused_can_be_mapped_by_hand(ask, qtbot):
    dialog = ask("name,cost\nA,4\nB,6\n")
    assert "No column holds times" in dialog.problem.text()
    give_role(qtbot, dialog, 1, "time")
    assert (dialog.problem.isVisible(), times_of(dialog.reading.instance)) == (
        False,
        [["4"], ["6"]],
    )


def test_a_setting_takes_the_place_of_its_question(ask, qtbot):
    dialog = ask("job,M1\nA,1:30\n")
    assert times_of(dialog.reading.instance) == [["90"]]
    dialog.more_button.click()
    dialog.settings.controls["unit"].setCurrentText("hours")
    qtbot.waitUntil(dialog.import_button.isEnabled)
    assert (dialog.questions, times_of(dialog.reading.instance)) == ([], [["1.5"]])


def test_a_log_takes_speeds_and_a_range(ask, qtbot):
    dialog = ask(LOG)
    assert dialog.summary.text() == "3 jobs on 4 machines"
    (question,) = dialog.questions
    question.unequal.click()
    question.speeds.selectAll()
    qtbot.keyClicks(question.speeds, "1, 4")
    question.first.setValue(2)
    qtbot.waitUntil(dialog.import_button.isEnabled)
    assert rows_of(dialog.reading.instance) == [["2", 1, 0, "8", "2"], ["3", 1, 10, "8", "2"]]
    assert "Kept jobs 2 to 3 of 3." in dialog.notes.toPlainText()


def test_an_answer_that_does_not_fit_is_explained_and_cannot_be_imported(ask, qtbot):
    dialog = ask("1\n2\n3\n4\n")
    dialog.questions[0].machines.setValue(3)
    qtbot.waitUntil(dialog.problem.isVisible)
    assert "4 times cannot be shared out among 3" in dialog.problem.text()
    qtbot.keyClick(dialog, Qt.Key.Key_Return)
    assert dialog.isVisible()
    assert dialog.table.model().rowCount() == 0


def test_pasted_text_is_previewed_in_place_and_read_off_the_gui_thread(ask):
    threads = []

    def read(options, progress):
        threads.append(threading.current_thread())
        return Reading(*paste(make((1, 0, 5, 6)), "1,234", 0, 4, options=options))

    dialog = ask(read)
    assert times_of(dialog.reading.instance) == [["5", "1234"]]
    assert threads[-1] is not threading.main_thread()


def test_a_table_without_times_opens_the_dialog_where_a_column_can_be_chosen(qtbot, monkeypatch):
    def choose_time(dialog):
        dialog.show()
        qtbot.waitUntil(dialog.problem.isVisible)
        give_role(qtbot, dialog, 2, "time")
        dialog.accept()
        return True

    parent = QDialog()
    qtbot.addWidget(parent)
    monkeypatch.setattr(waiting, "wait_for", lambda _parent, _label, work: work(silent))
    monkeypatch.setattr(waiting, "run_dialog", choose_time)
    reading = waiting.read_or_ask(parent, "x", functools.partial(read_text, "job,min,max\nA,1,3\n"))
    assert times_of(reading.instance) == [["3"]]

"""Typing as in a spreadsheet, and what becomes of an entry that is refused."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from explorer.formats.samples import FIRST_SAMPLE
from explorer.model import edits
from tests.gui.driver import answering, entering
from tests.support import make

SMALL = make((1, 0, 2, 3), (2, 1, 4, None))
KEYS = {"\t": Qt.Key.Key_Tab, "\n": Qt.Key.Key_Return, "→": Qt.Key.Key_Right, "↓": Qt.Key.Key_Down}


@pytest.fixture
def user(open_window):
    """A window on two jobs."""
    driver = open_window()
    driver.load(SMALL)
    return driver


def type_on(user, text):
    """Send each key to whatever has the focus."""
    user.focus_window()
    for key in text:
        QTest.keyClick(QApplication.focusWidget(), KEYS.get(key, key))


def red(user):
    return {place: draft.text for place, draft in user.window.document.drafts.items()}


def cursor(user):
    return user.table.currentIndex().row(), user.table.currentIndex().column()


def test_five_jobs_on_three_machines_are_typed_from_nothing(user):
    user.select((0, 3))
    user.press("Tab", "Ctrl+N")
    type_on(user, "A\t2\t0\t3\t4")
    user.press("Ctrl+K")
    type_on(user, "5\n")
    type_on(user, "B\t1\t1\texp(2)\t-\t6\n")
    type_on(user, "C\t\t\t7\t8\t9\t")
    type_on(user, "D→3→2→1→2→3\t")
    type_on(user, "\t4\t5\t-\t-\t2\n")
    assert user.texts() == [
        ["A", "2", "0", "3", "4", "5"],
        ["B", "1", "1", "exp(2)", "-", "6"],
        ["C", "1", "1", "7", "8", "9"],
        ["D", "3", "2", "1", "2", "3"],
        ["J5", "4", "5", "-", "-", "2"],
    ]
    assert (cursor(user), red(user)) == ((5, 0), {})


@pytest.mark.parametrize("down", ["\n", "↓"])
def test_going_down_from_the_last_job_adds_one_only_if_something_is_typed(user, down):
    user.select((0, 3))
    type_on(user, down.join("5678") + down + "\n\n")
    assert [row[3] for row in user.texts()] == ["5", "6", "7", "8"]
    assert user.window.playback.selected is None


def test_a_click_on_another_row_takes_the_entry_and_goes_there(user):
    user.type_into((0, 1), "7", finish=False)
    user.select((2, 1))
    assert (user.instance.weight[0], cursor(user)) == (7, (2, 1))


def test_the_keyboard_can_leave_the_table(user):
    for cell, key in [((1, 2), "Ctrl+Tab"), ((0, 0), "Shift+Backtab"), ((2, 4), "Tab")]:
        user.select(cell)
        user.press(key)
        assert not user.table.hasFocus(), key


def test_space_plays_the_replay_and_leaves_the_cell_alone(user):
    user.select((0, 3))
    user.press("Space")
    assert user.window.playback.playing
    assert not user.window.document.unfinished


def test_a_presenter_steps_the_replay_while_the_table_has_the_focus(user):
    user.select((1, 3))
    user.press("Alt+Home", "PgDown", "PgDown", "PgUp")
    assert (user.moment.arrived, user.table.hasFocus(), cursor(user)) == (1, True, (1, 3))


def test_cells_pasted_into_an_open_entry_go_to_the_table(user):
    QGuiApplication.clipboard().setText("5\t6\n7\t8\n")
    user.press("Ctrl+J", "Ctrl+V")
    assert [row[3:] for row in user.texts()[2:]] == [["5", "6"], ["7", "8"]]


def test_undo_takes_back_a_typo_and_not_the_edit_before_it(user):
    user.type_into((0, 1), "7")
    user.type_into((1, 3), "4x")
    user.press("Ctrl+Z")
    assert (user.instance.weight[0], red(user)) == (7, {})
    assert not user.parts.editor.problem.isVisible()
    user.press("Ctrl+Y")
    assert red(user) == {(1, 3): "4x"}


def test_undo_goes_through_the_open_entry_to_the_edits_before_it(user):
    user.type_into((0, 1), "7")
    type_on(user, "9")
    user.press("Ctrl+Z")
    assert (user.instance.weight[0], QApplication.focusWidget().text()) == (7, "2")
    user.press("Ctrl+Z")
    assert user.instance is SMALL


def test_escape_drops_one_red_cell_or_the_selected_ones_and_can_be_undone(user):
    user.select((0, 1))
    type_on(user, "a\tb\tc\td\t")
    assert "J1 on M2:" in user.parts.editor.problem.text()
    assert "4 red cells" in user.parts.editor.problem.text()
    user.press("Esc")
    assert list(red(user).values()) == ["a", "b", "c"]
    user.press("Ctrl+A", "Esc")
    assert not user.window.isWindowModified()
    user.press("Ctrl+Z")
    assert len(red(user)) == 3


def test_a_red_cell_is_accepted_once_another_edit_makes_it_valid(user):
    user.load(make((1, 0, 1, 2, 3)))
    user.select((0, 3))
    type_on(user, "-\t-\t-\n")
    assert red(user) == {(0, 5): "-"}
    user.type_into((0, 3), "8")
    assert (user.texts()[0][3:], red(user)) == (["8", "-", "-"], {})
    assert not user.parts.editor.problem.isVisible()
    user.press("Ctrl+Z")
    assert (user.texts()[0][3:], red(user)) == (["-", "-", "3"], {(0, 5): "-"})


def test_two_jobs_can_trade_names(user):
    user.type_into((0, 0), "J2")
    user.type_into((1, 0), "J1")
    assert (user.instance.jobs, red(user)) == (("J2", "J1"), {})


def test_a_red_cell_moves_with_its_job_and_machine_and_comes_back_with_them(user):
    user.type_into((0, 4), "oops")
    with answering(entering("GPU")):
        user.press("Shift+F2")
    user.press("Alt+Shift+Left", "Alt+Shift+Down")
    user.select((0, 3))
    user.press("Alt+Shift+Down")
    assert red(user) == {(1, 3): "oops"}
    user.press("Ctrl+Delete")
    assert red(user) == {}
    user.press("Ctrl+Z")
    assert red(user) == {(1, 3): "oops"}


@pytest.mark.parametrize("key", ["Del", "Ctrl+V"])
def test_setting_a_red_cell_to_its_old_value_mends_it(user, key):
    user.type_into((0, 1), "heavy")
    QGuiApplication.clipboard().setText("1")
    user.press("Up", key)
    assert (user.instance.weight[0], red(user)) == (1, {})


def test_typing_on_after_a_refused_entry_does_not_type_over_it(user):
    user.type_into((0, 3), "N(5,1)")
    QTest.keyClicks(user.table, "7")
    user.press("Return")
    assert (red(user), user.instance.cells.mean[1, 0]) == ({(0, 3): "N(5,1)"}, 7)


def test_copy_and_fill_do_not_pass_off_a_red_cells_hidden_value(user):
    user.type_into((0, 3), "U(2,6)")
    assert "Write uniform(2, 6)" in user.parts.editor.problem.text()
    user.press("Up", "Ctrl+C")
    assert QGuiApplication.clipboard().text() == "U(2,6)"
    user.press("Shift+Down", "Ctrl+D")
    assert user.instance is SMALL
    assert "Cannot fill down" in user.parts.editor.problem.text()


@pytest.mark.parametrize("key", ["Ctrl+R", "Ctrl+J", "Ctrl+K", "Ctrl+Shift+J", "Ctrl+Return"])
def test_a_command_takes_in_the_entry_that_is_being_typed(user, key):
    user.type_into((0, 1), "75", finish=False)
    user.press(key)
    assert user.instance.weight[0] == 75


def test_a_command_with_a_question_keeps_the_entry_that_was_being_typed(user):
    user.type_into((0, 3), "75", finish=False)
    with answering(entering("GPU")):
        user.press("Shift+F2")
    assert (user.instance.machines[0], user.texts()[0][3]) == ("GPU", "75")


def test_a_whole_table_pasted_over_a_sample_takes_its_name_banner_and_red_cells_away(user):
    user.window.files.open(FIRST_SAMPLE, sample=True)
    user.type_into((0, 1), "heavy")
    assert "Watch" in user.parts.banner.label.text()
    QGuiApplication.clipboard().setText("job\tweight\tCPU\tGPU\nA\t3\t2\t1\n")
    user.press("Ctrl+V")
    assert user.window.windowTitle().startswith("Untitled")
    assert "Watch" not in user.parts.banner.label.text()
    assert red(user) == {}


@pytest.mark.parametrize(("sample", "colour_by"), [(True, "job"), (False, "group")])
def test_a_pasted_table_keeps_the_users_figure_settings_but_not_a_samples(user, sample, colour_by):
    user.window.files.open(FIRST_SAMPLE.with_name("07-theorem-2.json"), sample=sample)
    QGuiApplication.clipboard().setText("job\tCPU\tGPU\nA\t2\t1\n")
    user.press("Ctrl+V")
    assert (user.instance.jobs, user.instance.settings.figure.colour_by) == (("A",), colour_by)


def test_the_group_column_shows_when_asked_for_or_when_a_job_has_a_group(user):
    assert user.table.model().columnCount() == 5
    user.select((0, 1), (1, 1))
    user.press("Ctrl+Shift+G")
    type_on(user, "short")
    user.press("Ctrl+Return")
    assert [row[5] for row in user.texts()] == ["short", "short"]
    user.press("Del")
    assert (user.instance.groups, user.table.model().columnCount()) == ((), 6)
    user.load(SMALL)
    assert user.table.model().columnCount() == 5
    user.load(edits.set_values(SMALL, "group", {1: "long"}))
    assert [row[5] for row in user.texts()] == ["", "long"]


def test_groups_are_copied_and_pasted_with_their_rows_or_alone(user):
    user.load(edits.set_values(SMALL, "group", {0: '=a "b"'}))
    user.select((0, 3), (1, 5))
    user.press("Ctrl+C")
    user.select((2, 3))
    user.press("Ctrl+V")
    assert [row[3:] for row in user.texts()] == [["2", "3", '=a "b"'], ["4", "-", ""]] * 2
    user.select((0, 5))
    user.press("Ctrl+C")
    user.select((1, 5), (3, 5))
    user.press("Ctrl+V")
    assert user.instance.group.tolist() == ['=a "b"'] * 4
    before = user.texts()
    user.press("Ctrl+A", "Ctrl+C", "Del", "Ctrl+V")
    assert user.texts() == before

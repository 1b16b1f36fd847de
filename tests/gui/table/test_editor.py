from dataclasses import replace

import pytest
from PySide6.QtCore import QRect, Qt
from PySide6.QtGui import QGuiApplication, QTextDocumentFragment
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from explorer.gui.table.cell_form import CellForm
from explorer.gui.table.delegate import CellDelegate
from explorer.gui.widgets.prompts import Prompt
from explorer.model import edits
from explorer.model.errors import InputError
from explorer.model.families import ALL_FAMILIES
from explorer.model.notation import parse_cell
from tests.gui.driver import answering, entering, push
from tests.model.test_distributions import PEERS
from tests.support import make, rename_jobs

SMALL = make((1, 0, 2, 3), (2, 1, 4, None))


def test_an_edit_updates_every_view_keeps_the_place_and_can_be_undone(user):
    user.press("Home", "Right", "Right", "Right", "Right", "Right")
    user.type_into((4, 4), "exp(1)")
    assert (user.moment.arrived, user.moment.is_arrival) == (5, True)
    assert user.parts.decision.reason.text().startswith("E goes to GPU")
    assert user.bar(user.parts.charts.left, 4) == (1, 5, 6)
    assert user.window.isWindowModified()
    assert user.table.currentIndex().row() == 5
    user.press("Ctrl+Z")
    assert user.parts.decision.reason.text().startswith("E goes to CPU")
    assert not user.window.isWindowModified()
    user.press("Ctrl+Y")
    assert user.texts()[4][4] == "exp(1)"


@pytest.mark.parametrize(
    ("cell", "text", "cause"),
    [
        ((0, 3), "gama(3)", "Did you mean gamma?"),
        ((0, 1), "0", "above 0"),
        ((0, 0), "J2", 'Two jobs are called "J2"'),
        ((1, 3), "-", "no machine"),
        ((1, 2), "1,234", "without a comma"),
        ((1, 3), "3-Feb", "as a number"),
    ],
)
def test_a_bad_entry_is_explained_in_place_and_kept(user, cell, text, cause):
    user.load(SMALL)
    user.type_into(cell, text)
    index, problem = user.table.model().index(*cell), user.parts.editor.problem
    assert user.instance is SMALL
    assert (index.data(), user.table.currentIndex().row()) == (text, index.row() + 1)
    assert problem.isVisible()
    assert cause in problem.text()
    assert "column" not in problem.text()
    user.press("Esc")
    assert index.data() != text
    assert not problem.isVisible()


def test_jobs_and_machines_can_be_added_copied_renamed_moved_and_deleted(user):
    user.load(SMALL)
    user.select((0, 3))
    user.press("Ctrl+Shift+J", "Alt+Shift+Down")
    assert user.instance.jobs == ("J1", "J2", "J1 2")
    user.select((0, 3))
    user.press("Ctrl+Shift+K", "Alt+Shift+Right")
    with answering(entering("GPU")):
        user.press("Shift+F2")
    assert user.instance.machines == ("M1", "M2", "GPU")
    user.select((0, 3))
    user.command("delete_machines")
    user.press("Ctrl+Delete", "Ctrl+K")
    user.click(user.parts.editor.add_job)
    user.table.finish_typing()
    assert user.texts() == [
        ["J2", "2", "1", "-", "4", "1"],
        ["J1 2", "1", "0", "3", "2", "1"],
        ["J3", "1", "1", "1", "1", "1"],
    ]
    while user.window.document.history.canUndo():
        user.press("Ctrl+Z")
    assert user.instance is SMALL


def test_dragging_a_header_reorders_the_instance(user):
    user.load(SMALL)
    user.table.horizontalHeader().moveSection(4, 3)
    user.table.verticalHeader().moveSection(0, 1)
    assert user.texts() == [["J2", "2", "1", "-", "4"], ["J1", "1", "0", "3", "2"]]
    assert user.table.horizontalHeader().visualIndex(4) == 4


def test_deleting_a_jobs_only_machine_is_refused_with_the_reason(user):
    user.load(SMALL)
    user.select((0, 3))
    user.command("delete_machines")
    assert user.instance is SMALL
    assert 'Cannot delete 1 machine. Job "J2" has no machine' in user.parts.editor.problem.text()


def test_a_paste_from_a_spreadsheet_grows_the_table_in_one_step(user):
    user.load(SMALL)
    QGuiApplication.clipboard().setText("5\t\r\n12,5\texp(2)\r\n")
    user.select((1, 4))
    user.press("Ctrl+V")
    assert [row[3:] for row in user.texts()] == [
        ["2", "3", "-"],
        ["4", "5", "-"],
        ["1", "12.5", "exp(2)"],
    ]
    assert "Added 1 job and 1 machine" in user.parts.banner.label.text()
    user.press("Ctrl+Z")
    assert user.instance is SMALL


def test_copy_cut_and_fill(user):
    user.load(SMALL)
    user.select((0, 1), (1, 4))
    user.press("Ctrl+C")
    assert QGuiApplication.clipboard().text() == "1\t0\t2\t3\n2\t1\t4\t-"
    user.press("Ctrl+D")
    assert user.texts()[1] == ["J2", "1", "0", "2", "3"]
    user.select((0, 3), (1, 4))
    user.press("Ctrl+Return")
    assert [row[3:] for row in user.texts()] == [["3", "3"], ["3", "3"]]
    user.select((0, 4))
    user.press("Ctrl+X")
    assert (user.texts()[0][4], QGuiApplication.clipboard().text()) == ("-", "3")


def test_an_empty_instance_says_what_to_do_and_takes_a_pasted_table(user):
    user.press("Ctrl+N")
    assert "Add job" in user.parts.charts.left.placeholder
    assert user.parts.charts.left.scene is None
    QGuiApplication.clipboard().setText("job\tweight\tCPU\tGPU\nA\t3\t2\t1\n")
    user.press("Ctrl+V")
    assert user.texts() == [["A", "3", "0", "2", "1"]]
    assert len(user.parts.charts.left.scene.bars) == 1


def test_scaling_a_machine_and_adding_variability(user):
    user.load(SMALL)
    user.select((0, 3))
    with answering(entering("1/2")):
        user.command("scale")
    user.select((0, 3), (0, 4))
    with answering(entering("0.5")):
        user.command("vary")
    gamma = "gamma(mean={}, cv2=0.5)".format
    assert [row[3:] for row in user.texts()] == [[gamma(1), gamma(3)], ["2", "-"]]


def test_the_form_shows_shape_and_moments_and_explains_a_bad_field(user):
    def fill_in(form):
        form.family.setCurrentText("Uniform")
        assert form.moments.text().startswith("Mean 2 (the dotted line), variability CV² = 0.08333")
        assert form.plot.scene.curves[0].y == pytest.approx(0.5)
        QTest.keyClicks(form.fields[0], "0")
        push(form, "OK")
        assert form.isVisible()
        assert "low ≤ high" in form.problem.text()
        QTest.keyClicks(form.fields[1], "0")
        push(form, "OK")

    user.load(SMALL)
    user.select((0, 3))
    with answering(fill_in):
        user.press("F4")
    assert user.texts()[0][3] == "uniform(10, 30)"


def test_the_form_opens_on_any_cell_and_gives_it_back_unchanged(user):
    for text in [*PEERS, "2/3", "-"]:
        user.load(make((1, 0, text, 1)))
        user.select((0, 3))
        with answering("OK"):
            user.press("F4")
        assert user.instance.cells.at(0, 0) == parse_cell(text)


def test_names_are_never_read_as_markup(user):
    user.load(edits.rename_machine(rename_jobs(SMALL, {1: "<b>a&b"}), 0, "<i>"))
    user.type_into((1, 1), "7")
    assert user.window.commands["undo"].iconText() == "Undo edit <b>a&b"
    tooltip = user.table.model().index(1, 3).data(Qt.ItemDataRole.ToolTipRole)
    assert QTextDocumentFragment.fromHtml(tooltip).toPlainText().startswith("<b>a&b on <i>: 4")
    reason = user.parts.decision.reason
    assert reason.textFormat() == Qt.TextFormat.PlainText
    assert reason.text().startswith("<b>a&b goes to <i>")


@pytest.mark.parametrize("shortcut", ["Ctrl+J", "Ctrl+I"])
def test_a_new_job_is_all_that_is_selected(user, shortcut):
    user.window.playback.select(1)
    user.press(shortcut, "Esc")
    assert user.table.rows == [8] == [user.window.playback.selected]


def test_table_and_charts_agree_on_the_selection_after_rows_move(user):
    user.select((1, 0))
    user.press("Ctrl+Delete")
    user.select((4, 0))
    user.press("Ctrl+Z")
    assert user.table.rows == [5] == [user.parts.charts.left.selected]


def test_a_prompt_grows_to_show_all_of_a_long_problem(user):
    def refuse():
        raise InputError("The factor 1234567.5 is too large. " * 12)

    def check(prompt):
        push(prompt, "OK")
        problem = prompt.problem
        user.until(lambda: problem.isVisible() and problem.width() > prompt.width() / 2)
        QApplication.processEvents()
        assert problem.height() >= problem.heightForWidth(problem.width())
        prompt.reject()

    with answering(check):
        Prompt(user.window, "Scale", "By how much?", refuse).ask()


def test_every_family_starts_valid_in_the_form_and_keeps_the_mean(user):
    form = CellForm(user.window, "", parse_cell("4"), lambda cell: SMALL)
    for family in ALL_FAMILIES:
        form.family.setCurrentText(family.label)
        cell = parse_cell(form.text)
        assert (type(cell), cell.mean) == (family.kind, pytest.approx(4, rel=1e-3))


def test_names_are_set_as_mathematics_only_if_the_figure_has_them_so(user):
    plain = edits.rename_machine(rename_jobs(SMALL, {0: r"$\alpha_{\beta}$"}), 0, r"$\gamma$")
    pictures, widths = [], []
    for math in (False, True):
        user.load(plain.with_settings(figure=replace(plain.settings.figure, math=math)))
        widths.append(user.table.columnWidth(0))
        user.table.setColumnWidth(0, 100)
        user.table.setColumnWidth(3, 100)
        left = user.table.columnViewportPosition(3)
        pictures.append(user.table.horizontalHeader().grab(QRect(left, 0, 99, 20)).toImage())
    assert widths[1] < widths[0] / 2
    assert pictures[0] != pictures[1]


def test_the_colour_strip_follows_the_chosen_colouring(user):
    grouped = edits.set_values(SMALL, "group", {0: "a", 1: "a"})
    user.load(grouped.with_settings(figure=replace(grouped.settings.figure, colour_by="group")))
    picture = user.table.viewport().grab().toImage()
    strips = {
        picture.pixelColor(5, user.table.rowViewportPosition(row) + 8).name() for row in (0, 1)
    }
    assert strips == {user.window.playback.colours.of(0).lower()}


def test_a_step_repaints_only_the_job_that_comes_or_goes_and_the_latest(user, monkeypatch):
    painted = set()
    monkeypatch.setattr(
        CellDelegate, "_draw_text", lambda self, _, room, row, column: painted.add(row)
    )
    user.press("Alt+Home", "Alt+Right")
    for key, row in [("Alt+Right", 1), ("Alt+Right", 2), ("Alt+Left", 2)]:
        QApplication.processEvents()
        painted.clear()
        user.press(key)
        user.until(lambda: painted)
        assert row in painted
        assert painted <= {row, user.moment.arrived - 1}

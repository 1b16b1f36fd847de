import multiprocessing
import threading

import pytest
from PySide6.QtCore import Qt

from explorer.analysis.lab.generators import random_instance
from explorer.gui.lab.compare import CompareDialog
from explorer.gui.lab.generate import GenerateDialog
from explorer.gui.lab.search import SearchDialog
from explorer.gui.lab.sweep import SweepDialog
from explorer.gui.state.tasks import stop_all
from explorer.policies.rule import Rule
from explorer.replay.trace import run_policy
from tests.gui.driver import answering
from tests.gui.export.helpers import choose_file, pick, press
from tests.support import make, run

LEFT, PATIENCE = Qt.MouseButton.LeftButton, 120_000
INSTANCE = make((1, 0, "{1: 0.5, 11: 0.5}", 9), (5, 1, 2, 3))


@pytest.fixture
def shown(qtbot):
    def show(dialog):
        qtbot.addWidget(dialog)
        dialog.show()
        return dialog

    return show


@pytest.fixture
def export(qtbot, monkeypatch):
    def click(dialog, path):
        def save(exporter):
            pick(exporter, format={".svg": "SVG", ".csv": "The numbers, as CSV"}[path.suffix])
            choose_file(monkeypatch, path)
            press(qtbot, exporter, exporter.save_button)
            exporter.reject()

        with answering(save):
            qtbot.mouseClick(dialog.export_button, LEFT)
        return path.read_text(encoding="utf-8-sig")

    return click


def finish(qtbot, dialog):
    qtbot.waitUntil(lambda: not dialog.task.running, timeout=PATIENCE)
    return dialog


def type_into(qtbot, field, text):
    field.selectAll()
    qtbot.keyClicks(field, text)


def click_policy(qtbot, dialog, name, *modifier):
    table = dialog.table
    (item,) = table.findItems(name, Qt.MatchFlag.MatchExactly)
    qtbot.mouseClick(table.viewport(), LEFT, *modifier, pos=table.visualItemRect(item).center())


@pytest.mark.parametrize(
    ("clicked", "pair"),
    [
        (["least-loaded"], {"greedy-time", "least-loaded"}),
        (["least-loaded", "alpha-point"], {"least-loaded", "alpha-point"}),
    ],
)
def test_compare_opens_two_rows_or_one_and_the_baseline(qtbot, shown, clicked, pair):
    dialog = finish(qtbot, shown(CompareDialog(run(INSTANCE))))
    assert dialog.table.rowCount() == 6
    assert "greedy-list is left out" in dialog.legend.text()
    for name in clicked:
        click_policy(qtbot, dialog, name, Qt.KeyboardModifier.ControlModifier)
    with qtbot.waitSignal(dialog.pair_chosen) as chosen:
        qtbot.mouseClick(dialog.open_button, LEFT)
    assert (set(chosen.args), dialog.isVisible()) == (pair, False)


def test_compare_shows_rows_as_they_finish_and_keeps_the_selection(qtbot, shown):
    go_on = threading.Event()
    slow = Rule("slow", lambda option: go_on.wait(60) * option.mean, eager=True)
    quick = Rule("quick", lambda option: -option.mean)
    dialog = shown(CompareDialog(run(INSTANCE), others=[quick, slow]))
    qtbot.waitUntil(lambda: dialog.table.rowCount() == 2, timeout=PATIENCE)
    assert not dialog.export_button.isEnabled()
    click_policy(qtbot, dialog, "quick")
    go_on.set()
    table = finish(qtbot, dialog).table
    assert (table.rowCount(), table.selected_policies()) == (8, ["quick"])
    assert table.verticalScrollBar().maximum() == table.horizontalScrollBar().maximum() == 0


def test_compare_goes_on_without_a_rule_that_fails(qtbot, shown):
    broken = Rule("broken", lambda option: 1 / 0)
    dialog = finish(qtbot, shown(CompareDialog(run(INSTANCE), others=[broken])))
    assert (dialog.table.rowCount(), dialog.export_button.isEnabled()) == (6, True)
    assert "broken is left out: test_dialogs.py, line" in dialog.legend.text()


def test_compare_exports_a_users_rule_as_text(qtbot, shown, export, tmp_path):
    trace = run_policy(INSTANCE, Rule("=<b>mine", lambda option: option.mean))
    dialog = finish(qtbot, shown(CompareDialog(trace)))
    assert "'=<b>mine," in export(dialog, tmp_path / "table.csv")
    assert "=&lt;b&gt;mine" in export(dialog, tmp_path / "plot.svg")


def test_a_cancelled_comparison_says_so_and_shows_nothing(qtbot, shown):
    dialog = shown(CompareDialog(run(INSTANCE)))
    dialog.task_bar.cancel_button.click()
    assert stop_all(60)
    qtbot.wait(50)
    assert (dialog.table.rowCount(), dialog.export_button.isEnabled()) == (0, False)
    assert "cancelled" in dialog.status.text()


def test_generate_opens_the_instance_that_the_fields_describe(qtbot, shown):
    dialog = shown(GenerateDialog())
    for field, text in (("jobs", "7"), ("cv2", "0.5"), ("load", "0"), ("seed", "3")):
        type_into(qtbot, getattr(dialog.form, field), text)
    qtbot.keyClicks(dialog.form.kind, "related")
    with qtbot.waitSignal(dialog.opened, timeout=PATIENCE) as opened:
        qtbot.keyClick(dialog.form.seed, Qt.Key.Key_Return)
    instance = opened.args[0]
    assert (instance.cells.mean == random_instance(7, 3, "related", seed=3).cells.mean).all()
    assert (instance.delta, instance.has_releases, dialog.isVisible()) == (0.5, False, False)


@pytest.mark.parametrize(("tab", "size"), [(1, (49, 36)), (2, (101, 1))])
def test_generate_opens_the_papers_constructions(qtbot, shown, tab, size):
    dialog = shown(GenerateDialog())
    bar = dialog.tabs.tabBar()
    qtbot.mouseClick(bar, LEFT, pos=bar.tabRect(tab).center())
    with qtbot.waitSignal(dialog.opened, timeout=PATIENCE) as opened:
        qtbot.mouseClick(dialog.generate_button, LEFT)
    assert opened.args[0].cells.mean.shape == size


def test_generate_explains_a_size_past_the_limit_and_stays_open(qtbot, shown):
    dialog = shown(GenerateDialog())
    type_into(qtbot, dialog.form.jobs, "900000")
    type_into(qtbot, dialog.form.machines, "90")
    qtbot.mouseClick(dialog.generate_button, LEFT)
    assert "The limit is 10,000,000" in finish(qtbot, dialog).problem.text()
    assert dialog.isVisible()


def test_sweep_explains_a_bad_value_and_then_plots_and_exports(qtbot, shown, export, tmp_path):
    dialog = shown(SweepDialog())
    qtbot.keyClicks(dialog.axis, "number")
    assert (dialog.form.jobs.isEnabled(), dialog.form.cv2.isEnabled()) == (False, True)
    type_into(qtbot, dialog.instances, "1")
    type_into(qtbot, dialog.values, "4, many")
    qtbot.mouseClick(dialog.run_button, LEFT)
    assert '"many" is not a number' in finish(qtbot, dialog).problem.text()
    type_into(qtbot, dialog.values, "4, 8")
    qtbot.mouseClick(dialog.run_button, LEFT)
    (measured,) = finish(qtbot, dialog).plot.scene.curves
    (guarantee,) = dialog.guarantees.scene.curves
    assert measured.x.tolist() == [4, 8]
    assert (measured.y < guarantee.y).all()
    assert not dialog.problem.isVisible()
    assert export(dialog, tmp_path / "sweep.csv").startswith("jobs,policy,")


def test_search_shows_its_best_so_far_and_opening_it_stops_the_search(qtbot, shown):
    dialog = shown(SearchDialog("greedy-list"))
    assert not dialog.open_button.isEnabled()
    type_into(qtbot, dialog.seconds, "600")
    qtbot.mouseClick(dialog.search_button, LEFT)
    qtbot.waitUntil(lambda: bool(dialog.worst and dialog.worst.ratio > 1.55), timeout=PATIENCE)
    assert dialog.task.running
    assert dialog.charts.charts[1].scene.title.startswith("Optimum")
    with qtbot.waitSignal(dialog.opened) as opened:
        qtbot.mouseClick(dialog.open_button, LEFT)
    assert run_policy(opened.args[0]).schedule.nominal_cost == dialog.worst.cost
    assert not dialog.task.running
    assert stop_all(60)
    assert not multiprocessing.active_children()


def test_escape_closes_a_dialog_and_stops_its_work(qtbot, shown):
    dialog = shown(SweepDialog())
    qtbot.mouseClick(dialog.run_button, LEFT)
    assert dialog.task.running
    qtbot.keyClick(dialog, Qt.Key.Key_Escape)
    assert (dialog.task.running, dialog.isVisible()) == (False, False)

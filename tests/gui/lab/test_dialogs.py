import multiprocessing

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog

from explorer.analysis.lab.generators import random_instance
from explorer.gui.lab.compare import CompareDialog
from explorer.gui.lab.generate import GenerateDialog
from explorer.gui.lab.search import SearchDialog
from explorer.gui.lab.sweep import SweepDialog
from explorer.gui.state.tasks import stop_all
from explorer.policies.rule import Rule
from explorer.replay.trace import run_policy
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
    def click(dialog, button, path):
        monkeypatch.setattr(QFileDialog, "getSaveFileName", lambda *_: (str(path), ""))
        qtbot.mouseClick(button, LEFT)
        qtbot.waitUntil(
            lambda: bool(dialog.status.text() + dialog.problem.text()), timeout=PATIENCE
        )
        return path.read_text(encoding="utf-8-sig") if path.exists() else None

    return click


def finish(qtbot, dialog):
    qtbot.waitUntil(lambda: not dialog.task.running, timeout=PATIENCE)
    return dialog


def type_into(qtbot, field, text):
    field.selectAll()
    qtbot.keyClicks(field, text)


def wait_for_titles(qtbot, dialog, *titles):
    def check():
        assert tuple(chart.scene and chart.scene.title for chart in dialog.charts.charts) == titles

    qtbot.waitUntil(check, timeout=PATIENCE)


def test_compare_shows_any_two_policies_nominal_or_realized(qtbot, shown):
    dialog = finish(qtbot, shown(CompareDialog(run(INSTANCE))))
    table = dialog.table
    assert table.rowCount() == 6
    assert "greedy-list is left out" in dialog.legend.text()
    item = table.findItems("least-loaded", Qt.MatchFlag.MatchExactly)[0]
    qtbot.mouseClick(table.viewport(), LEFT, pos=table.visualItemRect(item).center())
    runs = {name: run(INSTANCE, name).schedule for name in ("greedy-time", "least-loaded")}
    nominal = [f"{name}: nominal cost {each.nominal_cost:g}" for name, each in runs.items()]
    wait_for_titles(qtbot, dialog, *nominal)
    qtbot.keyClick(dialog.view, Qt.Key.Key_Down)
    realized = [f"{name}: cost {each.realized_cost:g} with seed 0" for name, each in runs.items()]
    wait_for_titles(qtbot, dialog, *realized)


def test_compare_exports_a_users_rule_as_text(qtbot, shown, export, tmp_path):
    trace = run_policy(INSTANCE, Rule("=<b>mine", lambda option: option.mean))
    dialog = finish(qtbot, shown(CompareDialog(trace)))
    assert "'=<b>mine," in export(dialog, dialog.results_button, tmp_path / "table.csv")
    assert "=&lt;b&gt;mine" in export(dialog, dialog.results_button, tmp_path / "plot.svg")
    assert "mine: nominal cost" in export(dialog, dialog.charts_button, tmp_path / "charts.svg")
    assert export(dialog, dialog.results_button, tmp_path / "missing" / "table.csv") is None
    assert "folder does not exist" in dialog.problem.text()


def test_a_cancelled_comparison_says_so_and_shows_nothing(qtbot, shown):
    dialog = shown(CompareDialog(run(INSTANCE)))
    dialog.task_bar.cancel_button.click()
    assert stop_all(60)
    qtbot.wait(50)
    assert (dialog.table.rowCount(), dialog.results_button.isEnabled()) == (0, False)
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
    measured, guarantee = finish(qtbot, dialog).plot.scene.curves
    assert measured.x.tolist() == [4, 8]
    assert (measured.y < guarantee.y).all()
    assert not dialog.problem.isVisible()
    assert export(dialog, dialog.export_button, tmp_path / "sweep.csv").startswith("jobs,policy,")


def test_search_shows_its_best_so_far_and_opening_it_stops_the_search(qtbot, shown):
    dialog = shown(SearchDialog("greedy-list"))
    assert not dialog.open_button.isEnabled()
    type_into(qtbot, dialog.seconds, "600")
    qtbot.mouseClick(dialog.search_button, LEFT)
    qtbot.waitUntil(lambda: bool(dialog.finding and dialog.finding.ratio > 1.55), timeout=PATIENCE)
    assert dialog.task.running
    assert dialog.charts.charts[1].scene.title.startswith("Optimum")
    with qtbot.waitSignal(dialog.opened) as opened:
        qtbot.mouseClick(dialog.open_button, LEFT)
    assert run_policy(opened.args[0]).schedule.nominal_cost == dialog.finding.cost
    assert not dialog.task.running
    assert stop_all(60)
    assert not multiprocessing.active_children()


def test_escape_closes_a_dialog_and_stops_its_work(qtbot, shown):
    dialog = shown(SweepDialog())
    qtbot.mouseClick(dialog.run_button, LEFT)
    assert dialog.task.running
    qtbot.keyClick(dialog, Qt.Key.Key_Escape)
    assert (dialog.task.running, dialog.isVisible()) == (False, False)

"""The experiments' dialogs as the window opens them."""

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from explorer import Rule
from tests.gui.driver import answering, push


def escape(dialog):
    QTest.keyClick(dialog, Qt.Key.Key_Escape)


def test_a_sweep_runs_the_users_rule_and_keeps_all_through_escape(user):
    user.window.runner.add_policy(Rule("mine", lambda option: option.mean))

    def run(dialog):
        dialog.values.setText("0")
        dialog.form.jobs.setValue(4)
        dialog.instances.setValue(1)
        push(dialog, "Run")
        user.until(lambda: dialog.found)
        escape(dialog)

    def look_again(dialog):
        assert (dialog.values.text(), dialog.form.jobs.value()) == ("0", 4)
        assert [curve.label for curve in dialog.plot.scene.curves] == ["greedy-time", "mine"]
        escape(dialog)

    for answer in (run, look_again):
        with answering(answer):
            user.command("sweep")


def test_a_search_survives_escape_and_opens_with_its_rule_and_its_optimum(user):
    user.window.runner.add_policy(Rule("mine", lambda option: option.mean))
    found = []

    def run(dialog):
        dialog.policy.setCurrentText("mine")
        push(dialog, "Search")
        user.until(lambda: dialog.worst)
        escape(dialog)
        found.append(dialog.worst)

    for answer in (run, "Open in editor"):
        with answering(answer):
            user.command("search")
    assert user.moment.trace.policy.name == "mine"
    assert user.moment.trace.schedule.nominal_cost == found[0].cost
    assert user.window.analyses.optimum.value is found[0].optimal

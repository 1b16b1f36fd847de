import numpy as np
import pytest
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QToolTip

import explorer
from explorer.figures.scene import Badge
from tests.gui.driver import LEFT, answering, entering
from tests.support import make

PAIR = make((1, 0, 3, 6), (1, 0, 3, 6), (1, 9, 3, None))


def test_a_job_can_be_sent_elsewhere_from_the_decision_panel(user, tmp_path):
    user.load(PAIR)
    user.press("Home", "Right")
    panel = user.parts.decision
    user.click_row(panel.machines, 1)
    user.click(panel.send)
    assert user.moment.arrived == 1
    assert panel.reason.text().startswith("J1 is sent to M2 by hand")
    assert panel.score.text() == "Nominal cost 10: 5 more than the untouched policy's 5."
    assert "The guarantee no longer applies" in user.window.statusBar().summary.text()
    assert user.parts.charts.left.scene.badges[0] & Badge.BY_HAND
    with answering(tmp_path / "mine.json"):
        user.press("Ctrl+S")
    assert explorer.run(explorer.load(tmp_path / "mine.json")).jobs[0].machine == "M2"
    user.click(panel.give_back)
    assert user.moment.trace.guarantee is not None


def test_dragging_a_bar_places_the_job_where_it_can_run(user):
    user.load(PAIR)
    chart = user.parts.charts.left
    user.drag(chart, user.spot(chart, 0, 10), user.spot(chart, 1, 10))
    assert "J3 cannot run on M2" in QToolTip.text()
    assert user.instance is PAIR
    QToolTip.hideText()
    user.until(lambda: not QToolTip.isVisible())
    user.drag(chart, user.spot(chart, 0, 6), user.spot(chart, 1, 6))
    assert user.bar(chart, 1) == (1, 4, 10)
    user.press("Ctrl+Z")
    assert user.bar(chart, 1) == (0, 5, 8)


def test_dragging_a_bars_end_pins_its_time_and_the_delay_spreads(user):
    user.load(PAIR)
    chart = user.parts.charts.right
    user.drag(chart, user.spot(chart, 0, 5), user.spot(chart, 0, 8), let_go=False)
    assert user.instance is PAIR
    assert user.bar(chart, 2)[1] == pytest.approx(11, abs=0.1)
    QTest.mouseRelease(chart, LEFT, pos=user.spot(chart, 0, 8))
    assert user.moment.trace.instance.pinned[0] == 6
    assert "Realized cost 33: 8 more" in user.parts.decision.score.text()


def test_a_time_can_be_pinned_by_typing_and_cleared(user):
    user.load(PAIR)
    user.select((1, 0))
    with answering(entering("15/2")):
        user.press("Ctrl+P")
    assert user.bar(user.parts.charts.right, 2) == (0, 12.5, 15.5)
    user.command("untouch")
    assert np.isnan(user.instance.pinned).all()


@pytest.mark.parametrize("policy", ["greedy-time", "greedy-list"])
def test_an_adversary_adds_the_next_arrival(user, policy):
    user.load(PAIR.with_settings(policy=policy))
    user.press("Home", "Right", "Ctrl+I")
    assert user.moment.is_arrival
    assert [user.moment.trace.name(job) for job in range(user.moment.arrived)] == ["J1", "J4"]
    assert user.table.state() == user.table.State.EditingState


def test_beating_the_rule_hides_the_costs_until_the_user_has_chosen(user):
    user.load(PAIR)
    user.press("Ctrl+B")
    panel, chart = user.parts.decision, user.parts.charts.left
    assert panel.machines.costs.index(1).data() == "M2: mean time 6"
    assert (len(chart.scene.bars), "M1" in panel.reason.text()) == (0, False)
    user.press("Right", "End")
    assert user.moment.arrived == 1
    user.click_row(panel.machines, 0)
    user.press("Return")
    assert panel.machines.costs.index(0).data().endswith("in all 8, chosen")
    assert "the same as the untouched policy's" in panel.score.text()
    user.press("Right")
    assert (user.moment.arrived, len(chart.scene.bars)) == (2, 1)


def test_another_c_loses_the_guarantee(user):
    with answering(entering("1/2")):
        user.command("constant")
    assert user.parts.transport.policy.currentText() == "greedy-time, c = 0.5"
    assert user.bar(user.parts.charts.left, 0)[1] == 2
    assert "needs c = 2/3" in user.window.statusBar().summary.text()
    user.choose(user.parts.transport.policy, "greedy-time-2020")
    assert user.moment.trace.policy.c == 1


def test_a_scripts_own_rule_is_one_of_the_policies(user, tmp_path):
    user.window.runner.own_policies["slowest"] = explorer.Rule("slowest", lambda o: -o.mean)
    user.load(PAIR.with_settings(policy="slowest"))
    assert user.parts.transport.policy.currentText() == "slowest"
    assert user.moment.schedule.jobs.machine.tolist() == [1, 1, 0]
    with answering(tmp_path / "mine.json"):
        user.press("Ctrl+S")
    assert explorer.run(explorer.load(tmp_path / "mine.json")).policy == "greedy-time"

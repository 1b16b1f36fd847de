import numpy as np
import pytest
from PySide6.QtCore import QEvent, QPointF
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMenu, QTextBrowser

import explorer
from explorer.analysis.lab.generators import random_instance
from explorer.figures.scene import State
from explorer.gui.shell.help_pages import with_native_keys
from explorer.gui.shell.screen_figure import screen_figure
from tests.gui.driver import LEFT
from tests.support import make

PAIR = make((1, 0, 3, 6), (1, 0, 3, 6), (1, 9, 3, None))


def pick(user, chart, text):
    """Choose an entry of a chart's menu, or of a submenu of it."""
    menu = QMenu()
    user.parts.charts.choosers[chart].fill(menu)
    actions = [action for each in (menu, *menu.findChildren(QMenu)) for action in each.actions()]
    (action,) = (each for each in actions if each.text().replace("&", "").startswith(text))
    assert action.isEnabled()
    action.trigger()
    user.until(lambda: not user.parts.choices.task.running)


def curves(user):
    user.analysis("curves")
    return {curve.label: curve for curve in user.parts.cost.plot.scene.curves}


def test_two_policies_step_together_and_one_key_finds_where_they_differ(user):
    user.load(random_instance(12, 3))
    pick(user, 1, "Nominal")
    pick(user, 1, "least-loaded")
    ours, theirs = (explorer.run(user.instance, name) for name in ("greedy-time", "least-loaded"))
    differing = [
        n
        for n, (a, b) in enumerate(zip(ours.jobs, theirs.jobs, strict=True), 1)
        if a.machine != b.machine
    ]
    left, right = user.parts.charts.charts
    assert right.scene.title == f"Nominal, least-loaded: cost {theirs.nominal_cost:,.5g}"
    assert curves(user)["nominal, least-loaded"].y[-1] == pytest.approx(theirs.nominal_cost)
    user.press("Home")
    for arrival in differing:
        user.press("F3")
        assert user.moment.arrived == len(right.scene.bars) == arrival
        assert user.bar(left, arrival - 1)[0] != user.bar(right, arrival - 1)[0]
    assert len(differing) > 1
    user.press("Shift+F3")
    assert user.moment.arrived == differing[-2]
    assert screen_figure(user.parts, user.moment)[1]["beside"] == "least-loaded"


def test_the_other_policy_follows_an_edit_and_a_seed_and_goes_with_the_instance(user):
    pick(user, 1, "greedy-eager")
    user.type_into((0, 1), "30")
    user.parts.transport.set_seed(3)
    eager = explorer.run(user.instance, "greedy-eager")
    user.until(lambda: user.parts.charts.right.scene)
    assert user.bar(user.parts.charts.right, 7)[2] == eager.jobs[7].realized_end
    user.load(PAIR)
    assert user.parts.charts.right.scene.title == "Realized: seed 0"


def test_the_class_plays_against_the_rule_which_does_not_show_its_move_first(user):
    user.load(PAIR)
    user.press("Ctrl+B")
    left, right = user.parts.charts.charts
    assert len(left.scene.bars) == len(right.scene.bars) == 0
    user.click_row(user.parts.decision.machines, 1)
    user.press("Return")
    user.until(lambda: right.scene)
    assert left.scene.title == "Nominal, greedy-time with your placements: cost 10"
    assert right.scene.title == "Nominal, greedy-time: cost 5"
    user.click(user.parts.decision.next_job)
    assert (user.moment.arrived, len(left.scene.bars), len(right.scene.bars)) == (2, 1, 1)
    assert curves(user)["nominal, greedy-time"].y.tolist() == [5]


def test_the_optimum_steps_too_and_says_why_random_times_have_none(user):
    user.command("against_optimum")
    assert "random times" in user.parts.charts.right.placeholder
    user.load(PAIR)
    pick(user, 1, "Optimum")
    user.analysis("optimum")
    user.press("Home", "Right")
    scene = user.parts.charts.right.scene
    (end,) = scene.bars.end
    assert (scene.title, scene.bars.row.tolist()) == (
        f"Optimum: cost {end:g} so far, 21 in all",
        [0],
    )
    assert curves(user)["these jobs in the optimum"].y.tolist() == [end]


def test_either_chart_can_show_the_cost_as_an_area(user):
    pick(user, 1, "The cost as an area")
    left, right = user.parts.charts.charts
    assert left.scene.area is None
    assert right.scene.title.endswith(f"{user.moment.schedule.realized_cost:.5g}")
    (box,) = right.frame(right.scene).boxes(
        right.scene.bars, np.flatnonzero(right.scene.bars.row == 3)
    )
    user.click(right, box.center().toPoint())
    assert user.window.playback.selected == 3


def test_revealing_the_draw_shows_the_true_future(user):
    user.press("Home", "Right", "Right", "Right", "Right", "Right", "Ctrl+Shift+D")
    scene, true = user.parts.charts.right.scene, user.moment.schedule
    assert State.OPEN not in scene.state
    assert user.bar(user.parts.charts.right, 0)[2] == true.realized.end[0]
    assert curves(user)["realized"].y[-1] == pytest.approx(true.realized_cost)


def test_a_clicked_job_is_explained_at_any_step_and_one_click_goes_to_its_arrival(user):
    chart, panel = user.parts.charts.left, user.parts.decision
    user.click(chart, user.spot(chart, 0, 11))
    assert panel.reason.text().startswith("E goes to CPU")
    user.click(panel.to_arrival)
    assert (user.moment.arrived, user.moment.is_arrival) == (5, True)
    user.press("Right")
    assert panel.heading.text() == "Selected: E arrives at 3 with weight 2"
    user.press("Esc")
    assert panel.heading.text() == "F arrives at 5 with weight 5"


def test_pointing_at_a_term_lights_up_its_jobs(user):
    user.window.playback.go_to_arrival(4)
    QApplication.processEvents()
    panel, chart = user.parts.decision, user.parts.charts.left
    machines = panel.machines
    _, (_, waiting) = machines.rows.summand_boxes(1, machines.visualRect(machines.costs.index(1)))
    spot, plain = user.spot(chart, 0, 5.5), chart.grab().toImage()
    QTest.mouseMove(machines.viewport(), waiting.center().toPoint())
    assert chart.emphasis.lit.tolist() == [1]
    assert chart.grab().toImage().pixelColor(spot).lightness() > plain.pixelColor(spot).lightness()
    QApplication.sendEvent(machines, QEvent(QEvent.Type.Leave))
    assert chart.emphasis.lit.tolist() == []
    QApplication.sendEvent(panel.ignored, QEvent(QEvent.Type.Enter))
    assert chart.emphasis.lit.tolist() == [0, 3]


@pytest.mark.parametrize("side", [0, 1])
def test_the_ghost_is_where_the_dropped_job_will_be(user, side):
    chart = user.parts.charts.charts[side]
    _, start, end = user.bar(chart, 1)
    target = user.spot(chart, 2, 1)
    user.drag(chart, user.spot(chart, 1, (start + end) / 2), target, let_go=False)
    user.until(lambda: chart.ghost)
    ghost = chart.ghost
    QTest.mouseRelease(chart, LEFT, pos=target)
    assert user.moment
    assert (2, ghost.start[0], ghost.end[0]) == user.bar(chart, 1)
    assert ghost.end[0] - ghost.start[0] == pytest.approx(6)


def test_the_users_zoom_wins_until_they_ask_to_follow_again(user):
    user.load(make(*((1, 10 * job, 3) for job in range(400))))
    charts, playback = user.parts.charts, user.window.playback
    playback.go_to_arrival(100)
    user.press("Ctrl+=")
    chosen = charts.viewport.times
    playback.go_to_arrival(300)
    assert charts.viewport.times == chosen
    user.press("Ctrl+9", "Right")
    assert charts.viewport.times[0] == 0 and charts.viewport.times[1] > 3990
    user.click(charts.follow_button)
    assert 2800 < charts.viewport.times[0] < 3010 < charts.viewport.times[1] < 3200
    assert not charts.follow_button.isVisible()


def test_a_click_on_a_legend_entry_hides_its_curve_and_frees_its_room(user):
    plot, top = user.parts.cost.plot, curves(user)["ceiling"].y[-1]
    spot = plot.legend.boxes(plot.legend.width())[0].center().toPoint()
    user.click(plot.legend, spot)
    assert "ceiling" not in curves(user) and plot.scene.y_range[1] < top / 2
    assert screen_figure(user.parts, user.moment)[1]["hide_curves"] == ("ceiling",)
    user.click(plot.legend, spot)
    assert "ceiling" in curves(user)


def test_page_keys_step_whatever_has_the_focus(user):
    transport = user.parts.transport
    user.press("Home")
    for count, widget in enumerate(
        (user.table, transport.seed, transport.policy, transport.slider), 1
    ):
        widget.setFocus()
        user.press("PgDown", "PgDown", "PgUp")
        assert (user.moment.arrived, user.moment.trace.seed) == (count, 7)


def test_one_colouring_serves_the_charts_the_log_and_the_legend(user):
    user.window.dialogs.charts.colour_by("weight")
    user.press("Ctrl+3")
    chart, colours = user.parts.charts.left, user.window.playback.colours
    assert colours.of(0) == colours.of(7) != colours.of(1)
    assert chart.grab().toImage().pixelColor(user.spot(chart, 0, 3)).name().upper() == colours.of(0)
    assert user.parts.log.table.model().index(0, 1).data(1).name().upper() == colours.of(0)
    assert [entry.text for entry in user.parts.charts.legend.entries[:3]] == ["weight:", "1", "2"]


def test_help_has_the_tour_and_the_glossary(user):
    for command, words in (
        ("tour", ["Step through"]),
        ("glossary", ["Nominal.", "Σ wC.", "Δ.", "Floor.", "Ceiling.", "Modified release."]),
    ):
        user.command(command)
        page = user.window.findChildren(QTextBrowser)[-1]
        assert all(word in page.toPlainText() for word in words)
        assert "](" not in page.toPlainText()
        page.window().close()
    assert with_native_keys("Ctrl+S, Alt+Left", "darwin") == "Command+S, Option+Left"


def test_hovering_tells_what_a_projected_bar_rests_on(user):
    user.window.playback.go_to_arrival(4)
    chart = user.parts.charts.right
    text = chart.hover_text(QPointF(user.spot(chart, 0, 5)))
    assert "running since 2.66667, projected to end at 7" in text
    assert "with c = 2/3" in text


def test_another_instance_can_be_opened_in_the_middle_of_the_game(user):
    user.press("Ctrl+B")
    user.load(PAIR)
    assert not user.window.playback.challenge
    assert user.parts.decision.reason.text() == "J3 goes to M1, the only machine that can run it."


def test_the_game_previews_a_move_ends_with_a_verdict_and_can_be_played_again(user):
    user.load(PAIR)
    user.press("Ctrl+B", "Down", "Down")
    left, right = user.parts.charts.charts
    assert (user.bar(left, 0), len(right.scene.bars)) == ((1, 4, 10), 0)
    user.press("Return", "Right", "Down", "Return", "Right", "Down", "Down", "Return", "Right")
    assert user.parts.decision.heading.text() == "greedy-time wins: 25 against 27"
    user.click(user.parts.decision.play_again)
    assert user.moment.arrived == 1 and user.window.playback.undecided
    user.press("Ctrl+B")
    assert right.scene.title == "Realized: seed 0"


def test_a_policy_that_ignores_releases_says_so_and_the_jump_waits_for_both(user):
    user.load(make((1, 9, 3, 4), (1, 0, 3, 4), (1, 1, 30, 40)))
    pick(user, 1, "greedy-list")
    left, right = user.parts.charts.charts
    assert left.scene.title.startswith("Realized, greedy-time:")
    assert right.scene.title.startswith("Realized, greedy-list, ignoring releases:")
    assert "treats 2 release times as 0" in user.parts.banner.label.text()
    user.select((0, 0))
    user.press("Alt+Home", "F3")
    assert user.window.playback.selected is None
    assert user.bar(left, 1)[0] != user.bar(right, 1)[0]


def test_a_pin_that_cannot_be_seen_yet_is_explained(user):
    user.window.playback.go_to_arrival(4)
    user.window.what_if.pin(4, 30.0)
    assert "The time of E is pinned" in user.parts.banner.label.text()

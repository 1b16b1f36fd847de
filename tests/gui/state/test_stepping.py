import numpy as np
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from explorer.figures.scene import Badge, State
from explorer.gui.gantt import raster
from explorer.model import edits
from tests.support import make


def pictures(user):
    parts = user.parts
    QApplication.processEvents()
    return [widget.grab().toImage() for widget in (parts.charts, parts.decision, parts.cost)]


def test_keys_step_through_the_arrivals_and_show_no_future_job(user):
    user.press("Home")
    assert len(user.parts.charts.left.scene.bars) == 0
    user.press("Right", "Right", "Right", "Right", "Right")
    assert user.parts.transport.position.text() == "arrival 5 of 8, t = 3"
    assert sorted(user.parts.charts.left.scene.bars.row) == [0, 1, 2, 3, 4]
    assert user.parts.decision.reason.text() == (
        "E goes to CPU: its cost there is 23, against 27 on GPU. "
        "GPU is faster, but loses on “waiting”."
    )
    costs = user.parts.decision.machines.costs
    assert costs.index(1).data() == (
        "GPU: own time: 2×(2.5×3 + 3) = 21; waiting (B): 2×3 = 6; in all 27"
    )
    realized = user.parts.charts.right.scene
    states = dict(zip(realized.bars.row.tolist(), realized.state.tolist(), strict=True))
    assert states == {
        0: State.OPEN,
        1: State.PLANNED,
        2: State.PLANNED,
        3: State.OPEN,
        4: State.PLANNED,
    }
    user.press("End")
    assert user.moment.is_end


def test_going_back_restores_exactly_what_was_shown(user):
    user.analysis("curves")
    user.press("Home", "Right", "Right", "Right", "Right")
    before = pictures(user)
    user.press("Right", "Right")
    assert pictures(user) != before
    user.press("Left", "Left")
    assert pictures(user) == before


def test_buttons_slider_and_log_move_the_same_cursor(user):
    transport, log = user.parts.transport, user.parts.log
    user.click(transport.buttons["first"])
    user.click(transport.buttons["forward"])
    assert (user.moment.arrived, transport.slider.value()) == (1, 1)
    transport.slider.setValue(4)
    assert user.moment.arrived == 4
    user.press("F6", "Right")
    assert transport.position.text() == "event 5 of 34, t = 2"
    user.press("Ctrl+3")
    shown = [log.table.model().index(row, 1).data() for row in (4, 5)]
    assert shown == ["B becomes available on GPU", "still to come"]
    user.click_row(log.table, 1)
    assert user.moment.step == 2


def test_play_starts_over_runs_to_the_end_and_stops(user):
    user.choose(user.parts.transport.speed, "60×")
    seen = []
    user.window.playback.moved.connect(lambda: seen.append(user.window.playback.moment.arrived))
    user.parts.charts.left.setFocus()
    user.press("Space")
    user.until(lambda: not user.window.playback.playing)
    assert seen == [*range(9), 8]
    assert user.moment.is_end


def test_pointing_at_a_machine_previews_the_job_and_marks_what_it_delays(user):
    user.press("Home", "Right", "Right", "Right", "Right", "Right", "Right")
    machines, chart = user.parts.decision.machines, user.parts.charts.left
    QTest.mouseMove(machines.viewport(), machines.visualRect(machines.costs.index(1)).center())
    assert user.bar(chart, 5) == (1, 5, 9)
    assert chart.scene.bars.row[chart.scene.badges & Badge.DELAYED != 0].tolist() == [1]
    QApplication.sendEvent(machines, QEvent(QEvent.Type.Leave))
    assert user.bar(chart, 5)[0] == 0


def test_selection_is_shared_by_charts_table_and_plot(user):
    charts, plot = user.parts.charts, user.parts.cost.plot
    user.click(charts.left, user.spot(charts.left, 1, 6))
    assert (user.table.currentIndex().row(), charts.right.selected) == (1, 1)
    user.select((3, 0))
    assert charts.left.selected == 3
    user.analysis("curves")
    view = plot.canvas.getPlotItem().vb
    user.click(plot.canvas.viewport(), plot.canvas.mapFromScene(view.mapViewToScene(QPointF(6, 2))))
    assert (user.table.currentIndex().row(), charts.left.selected) == (5, 5)


def test_hovering_explains_a_job_and_a_forced_wait(user):
    nominal, realized = user.parts.charts.charts
    assert "Nominal: 2 to 5, w × C = 20" in nominal.hover_text(QPointF(user.spot(nominal, 1, 3)))
    wait = realized.hover_text(QPointF(user.spot(realized, 1, 4.5)))
    assert wait == "Forced idleness: GPU has work, but waits until 5, the nominal start of B."
    assert nominal.hover_text(QPointF(user.spot(nominal, 2, 12))) == ""


def test_zoom_pan_and_fit_move_both_charts(user):
    nominal, realized = user.parts.charts.charts
    whole, at = nominal.frame(nominal.scene).times, QPointF(user.spot(nominal, 2, 10))
    keys = (Qt.MouseButton.NoButton, Qt.KeyboardModifier.NoModifier)
    turn = QWheelEvent(at, at, QPoint(), QPoint(0, 600), *keys, Qt.ScrollPhase.NoScrollPhase, False)
    QApplication.sendEvent(nominal, turn)
    low, high = realized.frame(realized.scene).times
    assert 6 < low < 10 < high < 12
    user.drag(nominal, user.spot(nominal, 2, 9), user.spot(nominal, 2, 10))
    assert abs(realized.frame(realized.scene).times[0] - (low - 1)) < 0.05
    user.press("Ctrl+0")
    assert realized.frame(realized.scene).times == whole


def test_the_seed_changes_only_the_realized_chart(user):
    nominal, realized = user.parts.charts.charts
    before = nominal.scene.bars.end.tolist(), realized.scene.bars.end.tolist()
    seed = user.parts.transport.seed
    seed.selectAll()
    QTest.keyClicks(seed, "12\r")
    assert user.moment.trace.seed == 12
    assert nominal.scene.bars.end.tolist() == before[0]
    assert realized.scene.bars.end.tolist() != before[1]
    user.click(user.parts.transport.buttons["reroll"])
    assert user.moment.trace.seed == seed.value() != 12


def test_in_the_list_model_jobs_take_their_places_and_then_run(user):
    user.choose(user.parts.transport.policy, "greedy-list")
    assert "treats 6 release times as 0" in user.parts.banner.label.text()
    user.press("Left")
    assert user.parts.charts.left.scene.state.tolist() == [State.PLANNED] * 8
    assert user.parts.charts.right.scene.state.tolist() == [State.PLANNED] * 8


def colours_at(user, chart, lane, time):
    image, spot = chart.grab().toImage(), user.spot(chart, lane, time)
    return {image.pixelColor(spot + QPoint(dx, 0)).name().upper() for dx in range(-2, 3)}


def test_a_job_of_no_length_stays_visible_and_can_be_pointed_at(user):
    user.load(edits.set_values(make((3, 0, 3), (2, 0, 3), (1, 0, 3)), "pinned", {0: 3, 1: 0}))
    chart = user.parts.charts.right
    assert chart.hover_text(QPointF(user.spot(chart, 0, 5))).startswith("J2 on M1")
    user.load(make((3, 0, 3), (2e-9, 4, 3e-9), (1, 4, 3)))
    assert "#E69F00" in colours_at(user, chart, 0, 5)


def test_a_dense_chart_shows_the_same_bars_as_a_sparse_one(user):
    user.load(make(*[(1, 0, 1, None)] * 400, (1, 0, None, 100)).with_settings(policy="greedy-list"))
    chart = user.parts.charts.left
    assert colours_at(user, chart, 1, 20) == {"#56B4E9"}
    assert "#56B4E9" not in colours_at(user, chart, 1, 125)
    assert len(colours_at(user, chart, 0, 200.5)) > 1
    chart.viewport.show_times(18, 24)
    assert colours_at(user, chart, 0, 21.2) == {"#E69F00"}
    assert np.allclose(user.bar(chart, 21), (0, 21, 22))


def test_many_machines_are_listed_by_cost_and_a_row_still_means_its_machine(user):
    user.load(make((1, 0, 9, None, 7, 3, 8, 5, 6)))
    panel = user.parts.decision
    listed = [panel.machines.costs.index(row).data()[:2] for row in range(7)]
    assert listed == ["M4", "M6", "M7", "M3", "M5", "M1", "M2"]
    user.click_row(panel.machines, 1)
    user.click(panel.send)
    assert user.instance.placed.tolist() == [5]


def test_the_time_axis_does_not_give_away_a_long_draw(user):
    user.press("Home", "Right", "Right")
    before = user.parts.charts.viewport.times
    user.window.what_if.pin(0, 500.0)
    assert user.moment.arrived == 2
    assert user.parts.charts.viewport.times == before
    user.press("End")
    assert user.parts.charts.viewport.times[1] > 500


def test_in_a_long_run_the_charts_and_the_table_follow_the_arrivals(user):
    user.load(make(*((1, 10 * job, 3) for job in range(400))))
    user.press("Home", "Right", "Right")
    assert 13 <= user.parts.charts.viewport.times[1] < 200
    user.window.playback.go_to_arrival(300)
    low, high = user.parts.charts.viewport.times
    assert 2800 < low < 3000 < 3003 < high < 3200
    assert user.table.rowAt(0) <= 300 <= user.table.rowAt(user.table.viewport().height() - 1)


def test_the_compiled_raster_paints_what_the_plain_one_does(user, monkeypatch):
    user.load(make(*((1, job, 1 + job % 7, 9 - job % 5) for job in range(900))))
    pictures = []
    for version in (raster._fill_lines.interpreted, raster._fill_lines.compiled):
        monkeypatch.setattr(raster._fill_lines, "sized", lambda work, version=version: version)
        pictures.append(user.parts.charts.left.grab().toImage())
    assert pictures[0] == pictures[1]

import threading
import time

import pytest

from explorer import Rule
from explorer.analysis import bounds
from explorer.analysis.lab.generators import random_instance
from explorer.analysis.prices import hindsight
from explorer.bundled import SAMPLES
from explorer.formats.samples import list_samples
from explorer.gui.state import analyses
from explorer.gui.state.tasks import stop_all
from explorer.gui.widgets.task_bar import TaskBar
from tests.support import make


def curves(user):
    return {curve.label: curve for curve in user.parts.cost.plot.scene.curves}


def test_the_cost_panel_follows_the_step_on_either_axis(user):
    user.analysis("curves")
    assert user.parts.cost.heading.text() == "Δ = 1, h(Δ) = 1.5, guarantee 16.2\u00a0×"
    assert curves(user)["nominal"].y[-1] == pytest.approx(user.moment.schedule.nominal_cost)
    user.press("Home", "Right", "Right")
    assert curves(user)["floor"].x.tolist() == [1, 2]
    user.choose(user.parts.cost.axis, "by time")
    user.choose(user.parts.transport.policy, "greedy-time-2020")
    user.analysis("curves")
    assert curves(user)["nominal"].y.max() == 0
    assert "final ceiling (claimed)" in curves(user)


def test_the_optimum_gives_the_true_ratio_and_stands_beside_the_schedule(user):
    user.load(make((7, 0, 5), (1, 1, 4)))
    panel = user.parts.quality
    user.command("optimum")
    user.click(panel.lp_button)
    for name in ("optimum", "lps", "expected", "bounds", "dual"):
        user.analysis(name)
    assert panel.verdict.text().startswith("Expected cost 88.33: 2.01 × the optimum")
    assert {"optimum", "slot LP (S)", "dual", "ceiling"} <= {
        mark.label for mark in panel.line.marks
    }
    assert "z^P is at least this" in panel.line.hover_text(1)
    user.click(panel.show_button)
    assert user.parts.charts.right.scene.title == "Optimum: cost 44"
    user.type_into((0, 1), "8")
    user.analysis("optimum")
    assert user.parts.charts.right.scene.title != "Optimum: cost 44"


def test_the_bracket_narrows_the_verdict_and_is_a_band_until_the_next_edit(user, monkeypatch):
    monkeypatch.setattr(hindsight, "_MOST_DRAWS", 200)
    user.load(make((1, 0, "exp(2)"), (3, 1, "uniform(1, 2)")))
    panel = user.parts.quality
    user.parts.bring_up(panel)
    for name in ("expected", "bounds"):
        user.analysis(name)
    assert "at most" in panel.verdict.text()
    user.click(panel.bracket_button)
    bracket = user.analysis("bracket")
    assert "between 1 and 1.0" in panel.verdict.text()
    assert "hindsight floor (estimate)" in {mark.label for mark in panel.line.marks}
    user.parts.bring_up(user.parts.cost)
    user.analysis("curves")
    (band,) = (each for each in user.parts.cost.plot.scene.curves if each.role == "optimum")
    assert (band.band[0][0], band.band[1][0]) == (bracket.low, bracket.high)
    user.type_into((0, 1), "8")
    user.analysis("curves")
    assert all(each.role != "optimum" for each in user.parts.cost.plot.scene.curves)


def test_the_quick_floor_shows_first_and_stays_when_the_prices_are_cancelled(user, monkeypatch):
    def endless(instance, progress, time_limit):
        while True:
            progress(0.5)
            time.sleep(0.005)

    monkeypatch.setattr(bounds, "best_prices", endless)
    user.load(make(*[(1, 0, "exp(2)")] * 4))
    user.parts.bring_up(user.parts.quality)
    user.analysis("expected")
    bar = next(b for b in user.window.findChildren(TaskBar) if b.label.text() == "Floor")
    user.until(lambda: bar.isVisible() and user.window.analyses.bounds.value)
    user.click(bar.cancel_button)
    assert not user.window.analyses.bounds.busy
    assert "Floor: the relaxation with each time's own CV²." in user.parts.quality.notes.text()
    user.window.analyses.stop()


def test_one_click_goes_to_a_lucky_or_an_unlucky_seed(user):
    user.press("Ctrl+6")
    expected, costs = user.analysis("expected"), []
    for button in user.parts.luck.buttons:
        user.click(button)
        costs.append(user.moment.schedule.realized_cost)
    assert [(expected.costs < cost).mean() for cost in costs] == pytest.approx(
        [0.05, 0.5, 0.95], abs=1e-3
    )
    user.select((1, 0))
    assert user.parts.luck.job.text().endswith("= 1.5 × 5 = 7.5.")


def test_the_dual_panel_shows_where_the_printed_proof_fails(user):
    user.window.files.open(SAMPLES / "05-lemma-6.json", sample=True)
    user.press("Ctrl+7")
    user.analysis("dual")
    panel = user.parts.dual
    assert "B on M1 fails by 0.2292 at t = 4.333" in panel.summary.text()
    assert panel.table.model().index(1, 0).data() == "✗ B"
    assert panel.beta.isVisible()
    assert not user.parts.charts.right.isVisible()
    assert panel.beta.scene.curves[0].y.max() == 8
    user.press("Home", "Right")
    assert [panel.table.model().index(job, 1).data() for job in (0, 1)] == ["70", None]
    user.press("Ctrl+4")
    assert not panel.beta.isVisible()


def test_an_answer_for_an_instance_edited_meanwhile_is_never_shown(user, monkeypatch):
    begun, edited, real = threading.Event(), threading.Event(), analyses.optimum

    def late(instance, *arguments):
        answer = real(instance, *arguments)
        begun.set()
        edited.wait(60)
        return answer

    monkeypatch.setattr(analyses, "optimum", late)
    user.load(make((7, 0, 5), (1, 1, 4)))
    user.command("optimum")
    user.until(begun.is_set)
    user.type_into((0, 1), "8")
    edited.set()
    user.analysis("bounds")
    assert stop_all(60)
    assert user.window.analyses.optimum.value is None
    assert not user.window.analyses.optimum.busy


def test_the_solver_can_be_cancelled(user):
    user.load(random_instance(150, 8, load=3).with_settings(policy="greedy-list"))
    user.parts.quality.limit.setValue(3600)
    user.command("optimum")
    bar = user.parts.quality.findChild(TaskBar)
    user.until(bar.isVisible)
    user.click(bar.cancel_button)
    assert not bar.isVisible()
    assert user.window.analyses.optimum.value is None
    assert not user.window.analyses.optimum.busy


def test_scheduling_can_be_cancelled_and_resumed(user):
    go_on = threading.Event()
    user.window.runner.own_policies["slow"] = Rule("slow", lambda option: go_on.wait(60))
    user.window.files.adopt(user.instance.with_settings(policy="slow"))
    assert user.parts.charts.left.scene is None
    bar = next(b for b in user.window.findChildren(TaskBar) if b.label.text() == "Scheduling")
    user.until(bar.isVisible)
    user.click(bar.cancel_button)
    go_on.set()
    assert "cancelled" in user.parts.charts.left.placeholder
    user.command("again")
    assert user.moment.is_end


@pytest.mark.parametrize("path", [path for path, _ in list_samples()], ids=lambda path: path.stem)
def test_every_sample_says_what_to_watch_and_paints_in_every_panel(user, path):
    user.window.files.open(path, sample=True)
    assert user.parts.banner.label.text()
    for keys, analysis in (("2 4", "curves"), ("3 5", "bounds"), ("6", "expected"), ("7", "dual")):
        user.press(*(f"Ctrl+{key}" for key in keys.split()))
        if analysis == "curves":  # The bounds of all the prefixes of a large sample take seconds.
            curves = user.window.analyses.curves
            user.until(lambda curves=curves: curves.value and curves.value.outlook.bounds)
        else:
            user.analysis(analysis)
        for place in ("Alt+Home", "Alt+Right", "Alt+End"):
            user.press(place)
            user.window.grab()
    user.press("Ctrl+4")
    assert len(user.parts.charts.right.scene.bars) == len(user.instance.jobs)

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from explorer.gui.state.chart_choices import NOMINAL, ChartChoice
from explorer.progress import silent
from tests.gui.driver import answering
from tests.gui.export.helpers import pick


def visit(user, work=lambda dialog: None):
    """Open the dialog, work it, leave it by Escape, and return what it held."""
    held = []

    def answer(dialog):
        work(dialog)
        held.extend([dialog.form.settings(), dialog.form.format.kind])
        QTest.keyClick(dialog, Qt.Key.Key_Escape)

    with answering(answer):
        user.command("export")
    QTest.qWait(10)  # Or a last look of `answering` would fall on the next dialog.
    return held


def test_the_dialog_follows_the_zoom_and_keeps_what_was_chosen(user):
    viewport = user.parts.charts.viewport
    viewport.show_times(2.0, 9.0)
    viewport.zoom_lanes(3.0)
    settings, _ = visit(user)
    assert (settings.time_range, settings.only_machines) == ((2, 9), ("GPU",))
    assert user.window.document.history.isClean()

    def choose(dialog):
        pick(dialog, format="SVG", view="Realized")
        dialog.form.fields["time_range"].last.setText("5")

    chosen, _ = visit(user, choose)
    assert user.instance.settings.figure == chosen
    assert visit(user) == [chosen, "svg"]
    viewport.follow()
    assert visit(user)[0] == chosen.changed({"time_range": None, "only_machines": ()})
    user.window.document.history.undo()
    assert visit(user)[0].view == "both"


def test_the_figure_has_the_charts_and_the_cost_axes_or_says_how_it_differs(user, monkeypatch):
    subjects = []
    monkeypatch.setattr("explorer.gui.export.clipboard.figure_work", subjects.append)
    monkeypatch.setattr("explorer.gui.shell.dialog_commands.wait_for", lambda *given: None)

    def figure_of(*pair):
        user.parts.choices.choose(pair)
        user.until(lambda: user.parts.choices.moment(0) and user.parts.choices.moment(1))
        user.command("copy_figure")
        subject = subjects.pop()
        settings = subject.as_on_screen()
        [scenes] = subject.source.picture(settings, silent).pages
        titles = [scene.title.partition(":")[0] for scene in scenes]
        return titles, subject.remarks(settings), settings

    user.window.what_if.place(4, 1)
    user.choose(user.parts.cost.scale, "linear")
    titles, remarks, settings = figure_of(ChartChoice("nominal", with_placements=False), NOMINAL)
    assert (titles, remarks) == (["greedy-time, changed by hand", "greedy-time"], [])
    assert settings.cost_scale == "linear"
    titles, remarks, _ = figure_of(NOMINAL, ChartChoice("realized", "greedy-eager"))
    assert titles[1] == "greedy-eager"
    assert "nominal schedule of both" in remarks[0]
    assert "without your placements" in remarks[1]

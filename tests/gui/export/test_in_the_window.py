from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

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

from PySide6.QtCore import Qt

from explorer.gui.export.subjects import RunSubject
from explorer.model.figure_settings import FigureSettings
from explorer.replay.moment import Moment
from tests.support import make, run

INSTANCE = make((3, 0, "exp(4)", 6), (2, 1, 7, 3), (1, 2, 6, 5))
PATIENCE = 60_000


def charts(screen=None, saved=None, step=2, instance=INSTANCE, **more):
    """A run just after arrival `step`, with these figure settings on screen and in the instance."""
    figure = saved if isinstance(saved, FigureSettings) else FigureSettings(**saved or {})
    trace = run(instance.with_settings(figure=figure))
    return RunSubject(Moment.after_arrival(trace, step), screen, **more)


def pick(dialog, **labels):
    for key, label in labels.items():
        field = dialog.form.fields[key]
        assert field.isVisibleTo(field.parentWidget())
        assert field.findText(label) >= 0
        field.setCurrentText(label)


def choose_file(monkeypatch, path):
    """Answer the file dialog with `path`. Returns the list of the names that it suggested."""
    suggestions = []

    def choose(parent, title, suggestion, kinds):
        suggestions.append(suggestion)
        return path

    monkeypatch.setattr("explorer.gui.export.dialog.choose_to_save", choose)
    return suggestions


def press(qtbot, dialog, button):
    """Click Save or Copy, and return the settings that were used."""
    with qtbot.waitSignal(dialog.settings_chosen, timeout=PATIENCE) as signal:
        qtbot.mouseClick(button, Qt.MouseButton.LeftButton)
    return signal.args[0]

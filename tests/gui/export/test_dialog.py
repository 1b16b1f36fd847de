import threading
from dataclasses import replace

import numpy as np
import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QGuiApplication

from explorer.analysis.optimum import optimum
from explorer.cli.main import main
from explorer.figures.scene import Curve, PlotScene
from explorer.formats.writing import write_instance
from explorer.gui.export.formats import RUN_FORMATS
from explorer.gui.export.memory import ExportMemory
from explorer.gui.export.subjects import PlotSubject
from explorer.model.figure_settings import FigureSettings
from explorer.progress import silent
from tests.gui.export.helpers import INSTANCE, PATIENCE, charts, choose_file, pick, press
from tests.support import make, run

ESCAPE = Qt.Key.Key_Escape


@pytest.mark.parametrize("label", RUN_FORMATS)
def test_the_command_reproduces_the_dialogs_file(show, qtbot, monkeypatch, tmp_path, label):
    instance = INSTANCE.select_jobs(np.arange(2))
    saved = {"dpi": 300, "view": "nominal", "legend": False}
    dialog = show(charts({"time_range": (0.5, 20 / 3)}, saved, instance=instance))
    pick(dialog, preset="One column", format=label)
    ours, theirs = (tmp_path / f"{name}.{RUN_FORMATS[label].kind}" for name in ("ours", "theirs"))
    choose_file(monkeypatch, ours)
    settings = press(qtbot, dialog, dialog.save_button)
    assert settings.width == "84mm"
    write_instance(instance.with_settings(figure=settings), tmp_path / "instance.json")
    assert main(["export", str(tmp_path / "instance.json"), "-o", str(theirs)]) == 0
    assert ours.read_bytes() == theirs.read_bytes()


def test_several_formats_are_saved_in_a_row_under_one_name(show, qtbot, monkeypatch, tmp_path):
    dialog = show(charts())
    choose_file(monkeypatch, tmp_path / "fig.2.pdf")
    press(qtbot, dialog, dialog.save_button)
    assert (dialog.isVisible(), dialog.status.text()) == (True, "Saved as fig.2.pdf.")
    pick(dialog, format="SVG")
    suggested = choose_file(monkeypatch, tmp_path / "fig.2.svg")
    press(qtbot, dialog, dialog.save_button)
    assert suggested == [tmp_path / "fig.2.svg"]
    assert (tmp_path / "fig.2.pdf").read_bytes().startswith(b"%PDF")
    assert b"<svg" in (tmp_path / "fig.2.svg").read_bytes()


def test_the_preview_follows_the_controls_and_shows_warnings(show, qtbot):
    dialog = show(charts())
    qtbot.waitUntil(lambda: dialog.summary.text().startswith("174 ×"), timeout=PATIENCE)
    assert not dialog.pane.picture.pixmap().isNull()
    hints = [line.placeholderText() for line in dialog.form.fields["titles"].lines]
    assert [hint.split(":")[0] for hint in hints] == ["Nominal", "Realized"]
    dialog.form.fields["width"].number.setValue(100)
    dialog.form.fields["math"].click()
    qtbot.keyClicks(dialog.form.fields["time_unit"], "$x^$")
    qtbot.waitUntil(lambda: "mathematics" in dialog.warnings.text(), timeout=PATIENCE)
    assert dialog.summary.text().startswith("100 ×")
    assert dialog.form.fields["preset"].currentText() == "Custom"
    assert dialog.minimumSizeHint().width() <= 1366
    assert dialog.minimumSizeHint().height() <= 700


def test_what_the_figure_cannot_take_from_the_screen_is_said_while_it_follows_it(show, qtbot):
    subject = charts({"view": "nominal", "beside": "greedy-eager"}, differences=["Not quite."])
    dialog = show(subject)
    qtbot.waitUntil(lambda: "Not quite." in dialog.warnings.text(), timeout=PATIENCE)
    pick(dialog, beside="Nothing")
    assert subject.remarks(dialog.form.settings()) == []


def test_the_windows_optimum_is_drawn_without_another_search():
    fixed = make((7, 0, 5), (1, 1, 4))
    best = replace(optimum(run(fixed).problem, 5, silent), proven=False)
    subject = charts(instance=fixed, optimum=best)
    table = subject.render("csv", FigureSettings(view="optimum"), silent).data
    assert b"Best found: cost 44" in table
    table = subject.render("csv", FigureSettings(view="optimum", time_limit=5), silent).data
    assert b"Optimum: cost 44" in table


def test_a_view_that_cannot_be_drawn_is_explained_in_place(show, qtbot):
    dialog = show(charts(saved={"view": "optimum"}))
    qtbot.waitUntil(lambda: "fixed times" in dialog.error.text(), timeout=PATIENCE)
    assert not dialog.save_button.isEnabled()
    pick(dialog, view="Nominal")
    qtbot.waitUntil(dialog.error.isHidden, timeout=PATIENCE)


def test_a_failed_write_is_reported_and_the_dialog_stays(show, qtbot, monkeypatch, tmp_path):
    dialog = show(charts())
    choose_file(monkeypatch, tmp_path / "missing" / "f.pdf")
    qtbot.keyClick(dialog, Qt.Key.Key_Return)
    qtbot.waitUntil(lambda: "does not exist" in dialog.failure.text(), timeout=PATIENCE)
    assert dialog.isVisible()
    assert dialog.save_button.isEnabled()


def test_closing_waits_for_the_file(show, qtbot, monkeypatch, tmp_path):
    subject, go_on = charts(), threading.Event()
    render = subject.render
    monkeypatch.setattr(subject, "render", lambda *given: go_on.wait(60) and render(*given))
    dialog = show(subject)
    choose_file(monkeypatch, tmp_path / "f.pdf")
    dialog.save_button.click()
    qtbot.keyClick(dialog, ESCAPE)
    assert dialog.isVisible()
    go_on.set()
    qtbot.waitUntil(dialog.isHidden, timeout=PATIENCE)
    assert (tmp_path / "f.pdf").exists()


def test_tikz_is_copied_as_text(show, qtbot):
    dialog = show(charts())
    pick(dialog, format="TikZ")
    press(qtbot, dialog, dialog.copy_button)
    assert r"\begin{tikzpicture}" in QGuiApplication.clipboard().text()


def test_escape_keeps_the_settings_and_the_format(show, qtbot):
    memory = ExportMemory(saved_in_instance=True)
    dialog = show(charts(), memory)
    pick(dialog, format="PNG", step="The end")
    qtbot.keyClicks(dialog.form.fields["time_range"].last, "5")
    qtbot.keyClicks(dialog.form.fields["only_machines"].line, "no such machine")
    with qtbot.waitSignal(dialog.settings_chosen) as chosen:
        qtbot.keyClick(dialog, ESCAPE)
    assert chosen.args == [FigureSettings(time_range=(0, 5))]
    again = show(charts(saved=chosen.args[0]), memory)
    assert (again.form.format.kind, again.form.settings()) == ("png", chosen.args[0])


def test_a_look_without_a_change_leaves_the_instance_alone(show, qtbot):
    dialog = show(charts({"time_range": (1, 5)}))
    pick(dialog, format="SVG")
    with qtbot.assertNotEmitted(dialog.settings_chosen):
        qtbot.keyClick(dialog, ESCAPE)


def test_a_plot_has_its_own_curves_and_its_table_as_csv(show, qtbot, monkeypatch, tmp_path):
    x = np.array([1.0, 2.0])
    curves = (
        Curve("mine", "#000000", x, x),
        Curve("promised", "#000000", x, 9 * x, role="guarantee"),
    )
    scene = PlotScene("Sweep", "jobs", "ratio", curves)
    subject, memory = (
        PlotSubject("sweep", [scene, scene], [["jobs", "ratio"], [1, 1.5]]),
        ExportMemory(),
    )
    dialog = show(subject, memory)
    assert {"view", "step", "time_range", "colour_by"}.isdisjoint(dialog.form.offered)
    assert {"curves", "layout"} <= dialog.form.offered
    assert list(dialog.form.fields["curves"].boxes) == ["guarantee"]
    dialog.form.fields["curves"].boxes["guarantee"].setChecked(False)
    dialog.form.fields["y_label"].setText("My label")
    pick(dialog, format="SVG")
    dialog.reject()
    dialog = show(subject, memory)
    choose_file(monkeypatch, tmp_path / "sweep.svg")
    press(qtbot, dialog, dialog.save_button)
    drawn = (tmp_path / "sweep.svg").read_text("utf-8")
    assert "My label" in drawn
    assert "promised" not in drawn
    pick(dialog, format="The numbers, as CSV")
    choose_file(monkeypatch, tmp_path / "sweep.csv")
    press(qtbot, dialog, dialog.save_button)
    assert (tmp_path / "sweep.csv").read_text("utf-8-sig").split() == ["jobs,ratio", "1,1.5"]


def test_the_controls_are_free_as_soon_as_the_file_is_reported(show, qtbot, monkeypatch, tmp_path):
    go_on = threading.Event()

    def answer_and_linger(subject, path, settings, progress):
        yield path
        go_on.wait(60)

    monkeypatch.setattr("explorer.gui.export.dialog._write", answer_and_linger)
    dialog = show(charts())
    choose_file(monkeypatch, tmp_path / "f.pdf")
    press(qtbot, dialog, dialog.save_button)
    enabled = dialog.save_button.isEnabled()
    go_on.set()
    assert enabled

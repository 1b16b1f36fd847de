from explorer.gui.export.formats import LATEX_TABLE, PDF, Format
from explorer.gui.export.memory import ExportMemory
from explorer.model.figure_settings import FigureSettings

PLAIN = FigureSettings()
SAVED = FigureSettings(width="84mm", time_range=(0, 9), titles=("Mine",), step=3)


def closed_with(settings, screen=PLAIN):
    memory = ExportMemory(saved_in_instance=True)
    memory.keep(settings, settings, screen)
    return memory


def test_the_first_opening_has_the_saved_settings_at_the_screens_step_and_zoom():
    zoomed = {"step": 2, "time_range": (1, 5), "only_machines": ("M2",), "hide": "projection"}
    memory = ExportMemory(saved_in_instance=True)
    assert memory.recall(SAVED, PLAIN.changed(zoomed)) == SAVED.changed(zoomed)
    assert memory.recall(SAVED, PLAIN) == SAVED.changed({"step": "end"})


def test_typed_settings_stay_until_the_screen_changes_them():
    zoomed = FigureSettings(time_range=(1, 5))
    memory = closed_with(SAVED, zoomed)
    assert memory.recall(SAVED, zoomed) == SAVED
    assert memory.recall(SAVED, PLAIN) == SAVED.changed({"time_range": None})


def test_the_screens_view_comes_with_its_second_panel():
    rival = FigureSettings(view="realized", beside="greedy-eager")
    nominal = FigureSettings(view="nominal")
    assert closed_with(rival).recall(rival, nominal) == nominal


def test_undo_or_another_file_brings_its_own_settings():
    assert closed_with(SAVED).recall(PLAIN, PLAIN) == PLAIN


def test_an_experiment_takes_only_the_instances_style_and_then_keeps_its_own():
    memory = ExportMemory()
    assert memory.recall(SAVED, PLAIN) == FigureSettings(width="84mm")
    mine = FigureSettings(titles=("Sweep",))
    memory.keep(mine, mine, PLAIN)
    assert memory.recall(SAVED, PLAIN) == mine


def test_the_format_agrees_with_the_settings():
    assert ExportMemory(format=Format("svg")).format_for(PLAIN) == Format("svg")
    assert ExportMemory().format_for(FigureSettings(view="table")) == LATEX_TABLE
    assert ExportMemory(format=LATEX_TABLE).format_for(PLAIN) == PDF

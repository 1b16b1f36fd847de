from dataclasses import fields, replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QApplication, QListWidget

from explorer.figures.gantt import horizon
from explorer.model.errors import InputError
from explorer.model.figure_settings import FigureSettings
from explorer.policies.rule import Rule
from tests.gui.export.helpers import INSTANCE, charts, pick
from tests.support import make

NO_DEFAULTS = FigureSettings(
    view="realized",
    layout="stacked",
    width="241.14749pt",
    height="3in",
    font="sans",
    font_size=9.5,
    greyscale=True,
    marks=("now",),
    legend=False,
    time_unit="min",
    math=True,
    dpi=300,
    step=2,
    time_range=(1 / 3, 20 / 3),
    every="event",
    frame_seconds=0.25,
    cost_axis="time",
    cost_scale="ratio",
    job="J1",
    time_limit=2,
    reveal=True,
    area_of="both",
    beside="greedy-eager",
    only_machines=("M2", "M1"),
    colour_by="weight",
    colours=(("J1", "#ff0000"), ("*", "#808080")),
    titles=("", " ", "Third"),
    x_label="x",
    y_label=" ",
    hide_curves=("ceiling", "guarantee"),
    legend_place="right",
)


def test_every_setting_has_a_control_and_passes_through_it_unchanged(show):
    form = show(charts(saved=NO_DEFAULTS)).form
    assert form.settings() == NO_DEFAULTS
    under_another_name = {"pages", "hide_curves", "legend_place"}
    assert {each.name for each in fields(FigureSettings)} - set(form.fields) == under_another_name


@pytest.mark.parametrize(
    ("choices", "offered", "hidden"),
    [
        ({}, "time_range only_machines reveal projection layout", "beside curves dpi every job"),
        ({"view": "Nominal"}, "beside colour_by", "reveal projection layout time_limit"),
        ({"view": "Realized", "beside": "greedy-eager"}, "layout reveal", "cost_axis"),
        ({"view": "The cost as an area"}, "area_of beside", "reveal layout"),
        ({"view": "The cost as an area", "area_of": "Both"}, "reveal layout", "beside"),
        ({"step": "The end"}, "step", "reveal projection storyboard"),
        ({"step": "A storyboard of several"}, "storyboard reveal", "every"),
        ({"view": "Cost and bounds"}, "curves cost_scale", "only_machines time_range colour_by"),
        ({"view": "Cost and bounds", "cost_axis": "By time"}, "time_range", "layout"),
        ({"view": "Dual certificate"}, "job", "layout reveal"),
        ({"format": "PNG"}, "dpi", "frame_seconds"),
        ({"format": "Web page that replays the run"}, "every frame_seconds opening", "step dpi"),
        ({"format": "The numbers, as CSV"}, "view only_machines", "width titles marks time_range"),
        ({"format": "The instance, as a LaTeX table"}, "math", "view step font"),
    ],
)
def test_only_what_applies_is_offered(show, choices, offered, hidden):
    dialog = show(charts())
    pick(dialog, **choices)
    controls = dialog.form.fields
    visible = {key for key, field in controls.items() if field.isVisibleTo(field.parentWidget())}
    assert set(offered.split()) <= visible
    assert set(hidden.split()) <= set(controls) - visible


def test_a_web_page_opens_at_the_screens_step_or_at_the_first(show):
    dialog = show(charts())
    pick(dialog, format="Web page that replays the run")
    assert dialog.form.settings().step == 2
    pick(dialog, opening="The first step")
    assert dialog.form.settings().step == "end"


def test_the_cost_view_has_no_marks_of_a_gantt_chart(show):
    dialog = show(charts())
    pick(dialog, view="Cost and bounds")
    boxes = dialog.form.fields["marks"].boxes
    assert {key for key, box in boxes.items() if not box.isHidden()} == {"titles", "grid", "now"}


def test_beside_lists_own_policies_and_the_optimum_of_fixed_times(show):
    def rivals(subject):
        box = show(subject).form.fields["beside"]
        return {box.itemText(row) for row in range(box.count())}

    own = {"mine": Rule("mine", lambda option: 1.0)}
    assert rivals(charts(policies=own)) - rivals(charts()) == {"mine"}
    fixed = make((1, 0, 2, 3), (1, 0, 2, 3))
    assert rivals(charts(instance=fixed)) - rivals(charts()) == {"optimum"}


def test_a_typed_time_range_may_leave_an_end_open(show):
    subject = charts()
    form = show(subject).form
    form.fields["time_range"].first.setText("1/2")
    assert form.settings().time_range == (0.5, horizon(subject.moment.trace))


@pytest.mark.parametrize(
    ("first", "last", "message"), [("5", "2", "end after it starts"), ("soon", "", "not a number")]
)
def test_a_bad_time_range_is_refused_only_where_it_applies(show, first, last, message):
    dialog = show(charts())
    dialog.form.fields["time_range"].first.setText(first)
    dialog.form.fields["time_range"].last.setText(last)
    with pytest.raises(InputError, match=f"^Time: .*{message}"):
        dialog.form.check()
    pick(dialog, view="Cost and bounds")
    dialog.form.check()


def test_a_narrow_range_at_a_late_time_shows_two_different_numbers(show):
    field = show(charts({"time_range": (1e9 + 0.123456, 1e9 + 2.5)})).form.fields["time_range"]
    assert (field.first.text(), field.last.text()) == ("1000000000.12", "1000000002.5")


def test_machines_are_ticked_in_order_whatever_their_names(show, qtbot):
    names = ('a, "b"', "All machines")
    form = show(charts(instance=replace(INSTANCE, machines=names))).form
    field = form.fields["only_machines"]
    field.opener.click()
    ticks = field.findChild(QListWidget)
    ticks.item(2).setCheckState(Qt.CheckState.Checked)
    ticks.item(1).setCheckState(Qt.CheckState.Checked)
    assert form.settings().only_machines == names[::-1]
    ticks.item(0).setCheckState(Qt.CheckState.Checked)
    assert form.settings().only_machines == ()
    qtbot.keyClick(ticks, Qt.Key.Key_Escape)
    assert (form.isVisible(), QApplication.activePopupWidget()) == (True, None)
    field.line.setText("GPU")
    with pytest.raises(InputError, match="no machine"):
        form.check()


def test_a_colour_is_chosen_and_removed(show, monkeypatch):
    monkeypatch.setattr("PySide6.QtWidgets.QColorDialog.getColor", lambda *given: QColor("teal"))
    form = show(charts()).form
    field = form.fields["colours"]
    for name in ("J2", "nobody", "All other jobs"):
        field.name.setCurrentText(name)
        field.choose.click()
    assert form.settings().colours == (("J2", "#008080"), ("*", "#008080"))
    field.remove.click()
    assert form.settings().colours == (("J2", "#008080"),)


def test_another_unit_converts_the_width(show):
    form = show(charts(saved={"width": "127mm"})).form
    form.fields["width"].unit.setCurrentText("in")
    assert form.settings().width == "5in"


@pytest.mark.parametrize("tab", range(3))
def test_tab_and_shift_tab_pass_through_every_control(show, tab):
    dialog = show(charts(saved={"colours": {"J1": "red"}, "titles": ("a", "b")}))
    dialog.form.setCurrentIndex(tab)
    walks = []
    for move in (dialog.focusNextChild, dialog.focusPreviousChild):
        dialog.save_button.setFocus()
        walks.append([])
        while move() and dialog.focusWidget() is not dialog.save_button and len(walks[-1]) < 50:
            walks[-1].append(dialog.focusWidget())
    assert walks[0] == walks[1][::-1]
    for field in dialog.form.fields.values():
        assert not field.isVisible() or any(field.isAncestorOf(each) for each in walks[0])

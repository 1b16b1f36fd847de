"""What the author chooses to have in a figure."""

import re
from dataclasses import replace

import numpy as np
import pytest

from explorer.figures.paper.files import export, make_figure
from explorer.figures.scene import Curve, PlotScene
from explorer.model.errors import InputError
from explorer.model.figure_settings import FigureSettings
from tests.figures.paper.helpers import (
    as_pdf,
    assert_tidy,
    csv_rows,
    figure,
    named,
    pixels,
    saved,
    small,
    text_boxes,
    texts,
    tool,
    where,
)
from tests.support import make, run


def plot(*labels):
    x = np.arange(3.0)
    curves = (Curve(label, "#0072B2", x, x + i, role=label) for i, label in enumerate(labels))
    return PlotScene("Plot", "x", "y", tuple(curves))


def test_only_the_chosen_machines_are_drawn_in_their_order(tmp_path):
    trace, choice = named("A", "B", "C"), {"only_machines": "M3,M1"}
    axes = figure(trace, view="nominal", **choice).axes[0]
    assert [label.get_text() for label in axes.get_yticklabels()] == ["M3", "M1"]
    rows = csv_rows(trace, tmp_path, view="nominal", **choice)
    assert [(row["job"], row["machine"]) for row in rows] == [("C", "M3"), ("A", "M1")]
    table = saved(trace, tmp_path / "f.tex", view="table", **choice).read_text()
    assert r"Release & M3 & M1 \\" in table


@pytest.mark.parametrize(
    ("settings", "warning"),
    [
        ({"only_machines": ["Gone"]}, 'no machine "Gone"'),
        ({"colours": {"Gone": "red"}}, 'is called "Gone"'),
        ({"titles": ["a", "b", "c"]}, "3 titles for 2 panels"),
        ({"beside": "greedy-list"}, "only beside a single chart"),
    ],
)
def test_a_saved_choice_that_does_not_apply_gets_a_warning(tmp_path, settings, warning):
    [found] = export(small(), tmp_path / "f.csv", FigureSettings(**settings))
    assert warning in found


@pytest.mark.parametrize("ending", ["pdf", "tex"])
def test_own_titles_labels_and_colours_reach_the_file(tmp_path, ending):
    own = {"titles": ["", "Luck & 5%"], "x_label": "hours", "y_label": "Servers"}
    colours = {"J1": "red", "*": "#123456"}
    pdf = as_pdf(saved(small(), tmp_path / f"f.{ending}", colours=colours, **own))
    text = tool("pdftotext", pdf, "-")
    assert all(word in text for word in ("Nominal", "(b) Luck & 5%", "hours", "Servers"))
    assert "Time" not in text
    image = pixels(pdf)
    assert len(where(image, "#123456")[0]) > len(where(image, "#FF0000")[0]) > 1000
    assert not len(where(image, "#E69F00")[0])


def test_a_space_leaves_a_label_out_and_a_long_one_still_fits():
    drawn = figure(named("A"), view="nominal", x_label=" ", y_label="The only machine there is")
    assert drawn.axes[0].get_xlabel() == ""
    assert_tidy(drawn)


def test_pages_keep_their_step_after_an_own_title(tmp_path):
    pdf = saved(small(), tmp_path / "f.pdf", view="nominal", pages=True, titles="Mine")
    assert "Mine: t = 1, J3 arrives" in tool("pdftotext", pdf, "-")


def test_a_hidden_ceiling_leaves_the_legend_the_axis_and_the_csv(tmp_path):
    linear = {"view": "cost", "cost_scale": "linear"}
    whole, less = figure(small(), **linear), figure(small(), **linear, hide_curves="ceiling")
    assert "ceiling" in set(texts(whole)) - set(texts(less))
    assert less.axes[0].get_ylim()[1] < whole.axes[0].get_ylim()[1] / 3
    curves = {row["curve"] for row in csv_rows(small(), tmp_path, **linear, hide_curves="ceiling")}
    assert "floor" in curves and "ceiling" not in curves


def test_a_plot_loses_its_panel_with_its_last_curve_and_a_curve_takes_a_colour():
    settings = FigureSettings(hide_curves="guarantee", colours={"greedy": "red"})
    [axes] = make_figure([plot("greedy"), plot("guarantee")], settings).axes
    assert [line.get_color() for line in axes.lines if line.get_label() == "curve 1"] == ["#FF0000"]


@pytest.mark.parametrize("view", ["both", "dual"])
@pytest.mark.parametrize("height", [None, "150mm"])
def test_the_legend_goes_where_it_is_told(view, height):
    for place in ("above", "right", "below"):
        drawn = figure(small(), view=view, height=height, legend_place=place)
        assert_tidy(drawn)
        key, frame = dict(text_boxes(drawn))["forced idleness"], drawn.axes[0].bbox
        last = drawn.axes[-1].bbox
        found = {"above": key.y0 > frame.y1, "right": key.x0 > last.x1, "below": key.y1 < frame.y0}
        assert [name for name, there in found.items() if there] == [place]


def test_colours_by_group_get_a_legend_and_greys_far_apart(tmp_path):
    instance = replace(small().instance, group=np.array(["x", "y", "x", "y"], object))
    drawn = figure(run(instance), view="nominal", colour_by="group", greyscale=True)
    assert {"x", "y"} <= set(texts(drawn))
    bars = [each for each in drawn.axes[0].collections if each.get_label().startswith("job")]
    light, dark = (each.get_facecolor()[0, 0] for each in bars)
    assert light - dark > 0.35
    assert r"& y \\" in saved(run(instance), tmp_path / "f.tex", view="table").read_text()


def test_another_policy_stands_beside_on_the_same_draw(tmp_path):
    instance = make((1, 0, "exp(9)"), (10, 2, "exp(2)")).with_settings(seed=3)
    rows = csv_rows(run(instance), tmp_path, view="realized", beside="greedy-eager")
    other = csv_rows(run(instance, "greedy-eager"), tmp_path, view="realized")
    assert [(r["job"], r["end"]) for r in rows[2:]] == [(r["job"], r["end"]) for r in other]
    assert rows[2]["title"].startswith("greedy-eager: realized cost")
    assert rows[0]["end"] != rows[2]["end"]


def test_the_policy_beside_itself_has_no_placements_by_hand(tmp_path):
    trace = run(replace(make((1, 0, 3, 9)), placed=np.array([1])))
    rows = csv_rows(trace, tmp_path, view="nominal", beside="greedy-time")
    assert [(row["machine"], row["title"]) for row in rows] == [
        ("M2", "greedy-time, changed by hand: nominal cost 15"),
        ("M1", "greedy-time: nominal cost 5"),
    ]


def test_the_optimum_beside_steps_too(tmp_path):
    rows = csv_rows(small(), tmp_path, view="nominal", beside="optimum", step=2)
    assert sorted(row["job"] for row in rows if row["panel"] == "2") == ["J1", "J2"]
    assert re.fullmatch(r"Optimum: cost \d+ so far, \d+ in all", rows[-1]["title"])


def test_a_saved_policy_is_never_a_file_to_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "rule.py").write_text("raise SystemExit")
    with pytest.raises(InputError, match="There is no policy"):
        figure(small(), view="nominal", beside="rule.py:rule")

"""Defaults that are fit to print."""

from dataclasses import replace

import numpy as np
import pytest

from explorer.bundled import SAMPLES
from explorer.figures.paper.files import export
from explorer.figures.scene import Curve, PlotScene
from explorer.formats.reading import read_instance
from explorer.model.figure_settings import FigureSettings
from explorer.replay.trace import run_policy
from tests.figures.paper.helpers import figure, pixels, saved, small, texts, where
from tests.support import make, run


def test_in_greyscale_only_idleness_has_stripes(tmp_path):
    lines = saved(small(), tmp_path / "f.tex", greyscale=True).read_text().splitlines()
    assert [line.split("/")[0].strip() for line in lines if "stripes={" in line] == ["idle"]


def test_empty_machines_take_little_room_and_keep_their_numbers_as_y():
    drawn = figure(
        run(make((1, 0, 2, 9, 2, *[9] * 20), (1, 0, 2, 9, 2, *[9] * 20))), view="nominal"
    )
    axes = drawn.axes[0]
    names = [label.get_text() for label in axes.get_yticklabels()]
    assert names == ["M1", "M2", "M3", "M4", "…", "M23"]
    assert drawn.get_figheight() * 25.4 < 55
    [bar] = (
        text for text in axes.texts if text.get_position()[0] > 2.01 and text.get_text() == "J2"
    )
    box = bar.get_window_extent()
    assert box.y0 < axes.transData.transform((0, 2))[1] < box.y1


def test_a_name_that_starts_with_a_short_one_is_not_numbered():
    trace = run_policy(read_instance(SAMPLES / "06-gpu-cluster.json").instance)
    drawn = figure(trace, view="realized", width="84mm")
    assert sorted(text.get_text() for text in drawn.axes[0].texts) == list("ABCDEFGHI")
    assert "Transformer/256" in texts(drawn)


def test_a_short_name_stays_when_long_ones_are_numbered():
    names = (*(f"ResNet-50 with batch size {2**i}" for i in range(3)), "X")
    drawn = figure(run(replace(small().instance, jobs=names)), marks=("names",))
    assert sorted(text.get_text() for text in drawn.axes[0].texts) == ["1", "2", "3", "X"]


@pytest.mark.parametrize("greyscale", [False, True])
def test_curves_that_coincide_all_show(tmp_path, greyscale):
    x, colours = np.arange(1.0, 4), ("#009E73", "#0072B2", "#D55E00")
    scene = PlotScene("", "", "", tuple(Curve(colour, colour, x, x) for colour in colours))
    settings = FigureSettings(legend=False, marks=(), greyscale=greyscale, width="60mm")
    export([scene], tmp_path / "f.pdf", settings)
    image = pixels(tmp_path / "f.pdf", dpi=500)[:-200, 200:]
    for colour in ("#595959", "#B8B8B8", "#000000") if greyscale else colours:
        assert len(where(image, colour)[0]) > 3000


def test_error_bars_leave_each_of_six_dots_its_own_shape():
    curves = []
    for number in range(6):
        x = np.full(2, float(number))
        curves.append(Curve(str(number), "#000000", x[:1], x[:1], "none", markers=True))
        curves.append(Curve("", "#000000", x, x + np.array([-1, 1])))
    [axes] = figure([PlotScene("", "", "", tuple(curves))]).axes
    marks = [line.get_marker() for line in axes.lines if line.get_label().endswith("mark")]
    assert len(set(map(str, marks))) == len(marks) == 6

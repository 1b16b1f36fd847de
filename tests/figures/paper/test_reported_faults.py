"""What users of other tools have reported about exported figures."""

import re
from dataclasses import replace

import numpy as np
import pytest
from PIL import Image

from explorer.figures.palette import JOB_COLOURS
from explorer.figures.paper.files import export
from explorer.figures.scene import Curve, PlotScene
from explorer.model.figure_settings import FigureSettings
from tests.figures.paper.helpers import (
    as_pdf,
    assert_tidy,
    compiled,
    figure,
    named,
    pixels,
    saved,
    small,
    text_boxes,
    texts,
    where,
)
from tests.support import make, run

BARS_ONLY = {"view": "nominal", "marks": (), "legend": False}
both_writers = pytest.mark.parametrize("ending", ["pdf", "tex"])


def bar_ends(image):
    """Where each of the four jobs begins and ends, as a share of the whole schedule."""
    columns = [where(image, JOB_COLOURS[row])[1] for row in range(4)]
    ends = np.array([np.percentile(column, [1, 99]) for column in columns])
    return (ends - ends.min()) / np.ptp(ends)


def true_ends(trace):
    ends = np.column_stack(trace.schedule.nominal[:2])[trace.arrival_of]
    return (ends - ends.min()) / np.ptp(ends)


def test_tikz_draws_the_same_bars_for_times_from_a_millionth_to_a_billion(tmp_path):
    scales = 1e-6, 1e-3, 1, 1e3, 1e5, 1e9
    files = [saved(small(s), tmp_path / f"f{i}.tex", **BARS_ONLY) for i, s in enumerate(scales)]
    pdf = compiled(*files)
    for page, file in enumerate(files, 1):
        assert not re.search(r"[(,=]-?[\d.]+e[-+]?\d", file.read_text())
        assert bar_ends(pixels(pdf, page)) == pytest.approx(true_ends(small()), abs=0.015)


@both_writers
def test_small_differences_near_a_billion_keep_their_precision(tmp_path, ending):
    trace = small(0.01, offset=1e9)
    image = pixels(as_pdf(saved(trace, tmp_path / f"f.{ending}", **BARS_ONLY)))
    assert bar_ends(image) == pytest.approx(true_ends(trace), abs=0.015)


def test_ticks_near_a_billion_are_counted_from_an_offset_that_the_axis_names():
    axes = figure(small(0.01, offset=1e9), view="nominal", time_unit="s").axes[0]
    assert axes.get_xlabel() == "Time − 1,000,000,000 (s)"
    shown = [float(label.get_text()) for label in axes.get_xticklabels()]
    assert len(shown) > 2
    assert shown == pytest.approx(axes.get_xticks() - 1e9, abs=1e-6)


@both_writers
def test_a_deep_zoom_shows_the_one_bar_in_it(tmp_path, ending):
    trace = run(make((1, 0, 3000)))
    path = saved(trace, tmp_path / f"f.{ending}", time_range=(4000, 4000.001), **BARS_ONLY)
    image = pixels(as_pdf(path))
    assert np.ptp(where(image, JOB_COLOURS[0])[1]) > 0.85 * image.shape[1]


@both_writers
def test_zero_length_and_very_short_jobs_stay_visible(tmp_path, ending):
    instance = make((1, 0, 1000), (1, 3000, 1e-6), (1, 4000, 5), (1, 5000, 1000))
    trace = run(replace(instance, pinned=np.array([np.nan, np.nan, 0, np.nan])))
    path = saved(trace, tmp_path / f"f.{ending}", **BARS_ONLY | {"view": "realized"})
    image = pixels(as_pdf(path), dpi=400)
    assert all(len(where(image, JOB_COLOURS[row])[0]) > 50 for row in range(4))
    assert {"J2", "J3"} <= set(texts(figure(trace, view="realized")))


@pytest.mark.parametrize("count", [31, 144])
def test_every_row_has_its_label_level_with_its_bar(count):
    drawn = figure(named(*(f"job{i}" for i in range(1, count + 1))), view="nominal")
    middle = {text: (box.y0 + box.y1) / 2 * 72 / drawn.dpi for text, box in text_boxes(drawn)}
    assert all(abs(middle[f"M{i}"] - middle[f"job{i}"]) < 2 for i in range(1, count + 1))
    assert_tidy(drawn)


def test_rows_that_a_fixed_height_cannot_all_name_are_reported(tmp_path):
    trace, settings = named(*(f"j{i}" for i in range(60))), FigureSettings(height="60mm")
    assert any("one machine in" in note for note in export(trace, tmp_path / "f.svg", settings))
    assert_tidy(figure(trace, height="60mm"))


@both_writers
@pytest.mark.parametrize("y_range", [None, (1.0, 100.0)])
def test_a_log_curve_stays_inside_its_frame(tmp_path, ending, y_range):
    y = np.array([0, 1e-9, 5, 1e30, -3, 20, 50, np.inf])
    curve = Curve("c", "#D55E00", np.arange(8.0), y)
    scene = PlotScene("Title", "x", "y", (curve,), y_range=y_range, log_y=True)
    path = tmp_path / f"f.{ending}"
    export([scene], path, FigureSettings(legend=False, marks=("titles",)))
    image = pixels(as_pdf(path), dpi=250)
    dark = image.max(axis=2) < 130
    spine = np.flatnonzero(dark[:, dark.sum(axis=0).argmax()])
    top = max(np.split(spine, np.flatnonzero(np.diff(spine) > 8) + 1), key=len)[0]
    rows, _ = where(image, "#D55E00")
    assert len(rows) > 200
    assert top - 2 <= rows.min() and rows.max() <= dark.sum(axis=1).argmax() + 2


def test_the_background_is_opaque_white(tmp_path):
    with Image.open(saved(small(), tmp_path / "f.png", dpi=300)) as image:
        assert image.convert("RGBA").getextrema()[3] == (255, 255)
        assert image.convert("RGB").getpixel((0, 0)) == (255, 255, 255)
    first_shape = re.search(r"<path[^>]*>", saved(small(), tmp_path / "f.svg").read_text("utf-8"))
    assert "fill: #ffffff" in first_shape[0]


def test_bars_carry_their_names():
    for axes in figure(small(), marks=("names",)).axes:
        assert sorted(text.get_text() for text in axes.texts) == ["J1", "J2", "J3", "J4"]


def test_without_names_on_bars_the_legend_explains_the_colours():
    assert {"J1", "J2", "J3", "J4"} <= set(texts(figure(small(), marks=())))


def test_long_names_are_numbered_on_the_bars_and_spelt_out_in_the_legend():
    names = tuple(f"ResNet-50 with batch size {2**i}" for i in range(4))
    drawn = figure(run(replace(small().instance, jobs=names)), marks=("names",))
    assert sorted(text.get_text() for text in drawn.axes[0].texts) == ["1", "2", "3", "4"]
    assert set(names) <= set(texts(drawn))

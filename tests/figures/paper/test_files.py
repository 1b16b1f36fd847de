import re
from dataclasses import replace
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pytest
from PIL import Image

from explorer.bundled import SAMPLES
from explorer.figures.paper.files import export
from explorer.formats.reading import read_instance
from explorer.model.cells import Cells
from explorer.model.errors import InputError
from explorer.model.figure_settings import MARKS, PRESETS, FigureSettings
from explorer.model.instance import Instance
from explorer.progress import Cancelled
from explorer.replay.trace import run_policy
from tests.figures.paper.helpers import (
    as_pdf,
    assert_tidy,
    compiled,
    csv_rows,
    figure,
    pixels,
    saved,
    small,
    texts,
    tool,
)
from tests.support import make, run

CORNER = {"cost_axis": "time", "cost_scale": "linear", "time_range": (100, 120)}
SIZE = {"width": "84mm", "height": "2.5in"}


@pytest.mark.parametrize("ending", ["pdf", "tex"])
def test_a_page_has_the_exact_size_and_embedded_fonts_without_type_3(tmp_path, ending):
    pdf = as_pdf(saved(small(1e9), tmp_path / f"f.{ending}", **SIZE))
    size = re.search(r"Page size: +([\d.]+) x ([\d.]+)", tool("pdfinfo", pdf)).groups()
    assert list(map(float, size)) == pytest.approx([84 / 25.4 * 72, 180], abs=0.02)
    fonts = tool("pdffonts", pdf).splitlines()[2:]
    assert fonts
    assert all("Type 3" not in font and font.split()[-5] == "yes" for font in fonts)


def test_an_svg_has_a_physical_size_and_names_stand_in_fonts(tmp_path):
    root = ElementTree.parse(saved(small(), tmp_path / "f.svg", **SIZE)).getroot()
    assert root.get("height") == "180pt"
    assert all("Times New Roman" in text.get("style") for text in root.iterfind(".//{*}text"))


def test_a_png_has_its_resolution(tmp_path):
    with Image.open(saved(small(), tmp_path / "f.png", width="4in", height="2in")) as image:
        assert image.size == (2400, 1200)
        assert image.info["dpi"] == pytest.approx((600, 600), abs=0.1)


def test_the_users_matplotlib_settings_change_nothing_and_are_left_alone(tmp_path):
    before = saved(small(), tmp_path / "f.pdf").read_bytes()
    dark = {"axes.facecolor": "black", "text.usetex": True, "savefig.bbox": "tight"}
    with matplotlib.rc_context(dark):
        assert saved(small(), tmp_path / "f.pdf").read_bytes() == before
        assert matplotlib.rcParams["text.usetex"]


def test_a_figure_can_be_adjusted_in_times_and_lanes_and_saved_with_real_fonts(tmp_path):
    drawn = figure(small())
    drawn.axes[0].annotate("Remark", (5, 1))
    drawn.savefig(tmp_path / "f.pdf")
    assert "Remark" in tool("pdftotext", tmp_path / "f.pdf", "-")
    assert "Type 3" not in tool("pdffonts", tmp_path / "f.pdf")


@pytest.mark.parametrize("sample", sorted(SAMPLES.glob("*.json")), ids=lambda path: path.stem)
def test_no_label_of_a_sample_overlaps_or_is_clipped(sample):
    trace = run_policy(read_instance(sample).instance)
    for preset in PRESETS.values():
        assert_tidy(figure(trace, **preset))


@pytest.mark.parametrize(
    "settings",
    [
        {"view": "cost"},
        {"view": "cost", "cost_axis": "time", "cost_scale": "ratio", "step": 2},
        {"view": "dual", "job": "J2"},
        {"view": "optimum"},
        {"storyboard": (0, 2, "e7", "end"), "layout": "side"},
    ],
    ids=str,
)
def test_no_label_of_any_view_overlaps_or_is_clipped(settings):
    assert_tidy(figure(small(), width="84mm", **settings))


def test_large_ticks_keep_apart_in_the_corner_of_a_plot():
    assert_tidy(figure(small(offset=100.25), view="cost", font_size=20, **CORNER))


def test_every_view_compiles_as_tikz(tmp_path):
    views = "cost", "dual", "optimum"
    pdf = compiled(
        *(saved(small(1e6), tmp_path / f"{v}.tex", view=v, greyscale=True) for v in views)
    )
    text = tool("pdftotext", pdf, "-")
    assert all(word in text for word in ("ceiling", "Slack of", "Optimum"))


def test_the_optimum_stands_beside_the_greedy_schedule_with_both_costs():
    trace = run(make((7, 0, 5), (1, 1, 4)), "greedy-time-2020")
    titles = [axes.get_title() for axes in figure(trace, view="optimum").axes]
    assert titles == ["(a) greedy-time-2020: cost 99", "(b) Optimum: cost 44"]


def test_the_legend_explains_every_mark_that_is_drawn():
    instance = make((1, 0, 3, 9), (1, 0, 3, 9), (1, 4, 3, 9))
    changed = replace(instance, placed=np.array([-1, 1, -1]), pinned=np.array([20, np.nan, np.nan]))
    meanings = {
        "planned or projected",
        "still running",
        "forced idleness",
        "release",
        "modified release",
    }
    meanings |= {"placed by hand", "nominal", "now", "just arrived"}
    assert meanings <= set(texts(figure(run(changed), step=3, marks=tuple(MARKS))))
    assert "pinned time" in texts(figure(run(changed)))
    assert not meanings & set(texts(figure(run(changed), marks=())))


def test_a_step_shows_no_later_job():
    assert {"J1", "J2", "J3", "J4"} & set(texts(figure(small(), step=2))) == {"J1", "J2"}


def test_greyscale_has_no_colour(tmp_path):
    for view in ("both", "cost"):
        image = pixels(saved(small(), tmp_path / "f.pdf", view=view, greyscale=True))
        assert np.ptp(image, axis=2).max() == 0


def test_pages_and_frames_follow_the_arrivals_and_end_with_the_end(tmp_path):
    pdf = saved(small(), tmp_path / "f.pdf", pages=True, view="nominal")
    pages = tool("pdftotext", pdf, "-").split("\f")[:-1]
    assert [f"J{i + 1} arrives" in page for i, page in enumerate(pages)] == [True] * 4 + [False]
    with Image.open(saved(small(), tmp_path / "f.gif", view="nominal", frame_seconds=0.5)) as gif:
        assert (gif.n_frames, gif.info["duration"]) == (5, 500)


def test_the_csv_has_every_digit_and_no_end_that_is_still_unknown(tmp_path):
    trace = run(make((1, 0, 1), (1, 1, 1)))
    rows = csv_rows(trace, tmp_path, step=2)
    assert [(r["panel"], r["job"], r["state"]) for r in rows] == [
        ("1", "J1", "running"),
        ("1", "J2", "planned"),
        ("2", "J1", "running"),
        ("2", "J2", "planned"),
    ]
    assert (float(rows[0]["start"]), rows[2]["end"]) == (2 / 3, "")
    assert float(rows[2]["projected_end"]) == float(rows[3]["start"]) == pytest.approx(5 / 3)


def test_a_saved_step_or_job_that_is_gone_is_replaced_with_a_warning(tmp_path):
    settings = FigureSettings(view="dual", storyboard=(9, "e999"), job="gone")
    assert len(export(small(), tmp_path / "f.svg", settings)) == 3


def test_an_instance_without_jobs_gives_empty_lanes():
    empty = small().instance.select_jobs(np.zeros(0, np.int64))
    assert {"M1", "M2"} <= set(texts(figure(run(empty))))


def test_twenty_thousand_jobs_make_small_files_that_tex_can_hold(tmp_path):
    means = np.random.default_rng(0).uniform(1, 9, (20_000, 3))
    names = [f"J{j}" for j in range(len(means))]
    trace = run(Instance.create("ABC", names, Cells.from_means(means)), "fastest-machine")
    assert saved(trace, tmp_path / "f.pdf").stat().st_size < 200_000
    assert "many short jobs" in tool("pdftotext", compiled(saved(trace, tmp_path / "f.tex")), "-")


@pytest.mark.parametrize(
    ("name", "settings", "message"),
    [
        ("f.doc", {}, "names no format"),
        ("f.pdf", {"view": "table"}, "Use .tex"),
        ("f.pdf", {"view": "optimum"}, "needs fixed times"),
        ("f.pdf", {"height": "20mm", "font_size": 30}, "too small"),
        ("f.png", {"width": "1200mm", "height": "1200mm"}, "too many"),
    ],
)
def test_a_figure_that_cannot_be_made_leaves_the_old_file_whole(tmp_path, name, settings, message):
    (tmp_path / name).write_text("old")
    with pytest.raises(InputError, match=message):
        saved(run(make((1, 0, "exp(2)"))), tmp_path / name, **settings)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_a_full_disk_gives_a_message_and_leaves_the_old_file_whole(tmp_path, monkeypatch):
    def full(descriptor):
        raise OSError(28, "No space left on device")

    (tmp_path / "f.tex").write_text("old")
    monkeypatch.setattr("os.fsync", full)
    with pytest.raises(InputError, match="the disk is full"):
        saved(small(), tmp_path / "f.tex")
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


def test_a_cancelled_export_writes_nothing(tmp_path):
    def stop_late(fraction):
        if fraction > 0.8:
            raise Cancelled

    with pytest.raises(Cancelled):
        export(small(), tmp_path / "f.pdf", FigureSettings(pages=True), stop_late)
    assert not list(tmp_path.iterdir())

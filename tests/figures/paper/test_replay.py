"""Figures in the middle of a run, and the cost as an area."""

from dataclasses import replace

import numpy as np
import pytest

from explorer.figures.paper.files import render
from explorer.model.cells import Cells
from explorer.model.figure_settings import FigureSettings
from explorer.model.instance import Instance
from tests.figures.paper.helpers import (
    as_pdf,
    assert_tidy,
    csv_rows,
    figure,
    pixels,
    saved,
    small,
    texts,
    where,
)
from tests.support import make, run


def late(length):
    """At the second arrival the first job is running, and will take this long."""
    instance = make((3, 0, "exp(3)"), (1, 4, "exp(2)"))
    return run(replace(instance, pinned=np.array([length, np.nan])))


@pytest.mark.parametrize(
    "view",
    [
        {"view": "both"},
        {"view": "realized"},
        {"view": "realized", "beside": "greedy-eager"},
        {"view": "area", "area_of": "realized"},
        {"view": "cost"},
        {"view": "cost", "cost_axis": "time"},
    ],
    ids=str,
)
def test_only_reveal_lets_the_unseen_draw_into_a_figure(view):
    def files(**more):
        settings = FigureSettings(step=2, **view, **more)
        return {render(late(length), "tex", settings).data for length in (7, 700)}

    assert (len(files()), len(files(reveal=True))) == (1, 2)


def test_a_running_job_is_solid_until_now_and_dashed_to_its_projected_end():
    axes = figure(late(7), view="realized", step=2).axes[0]
    spans = {c.get_label(): c.get_paths()[0].get_extents().intervalx for c in axes.collections}
    assert spans["job 1"] == pytest.approx([2, 4])
    assert spans["job 1 planned"] == pytest.approx([4, 7])
    assert spans["job 2 planned"] == pytest.approx([7, 9])


def test_without_the_projection_only_what_has_started_is_there(tmp_path):
    [row] = csv_rows(late(7), tmp_path, view="realized", step=2, marks=("names",))
    assert (row["job"], row["end"], "projected_end" in row) == ("J1", "", False)


def test_projected_points_are_a_curve_of_their_own(tmp_path):
    rows = csv_rows(late(7), tmp_path, view="cost", step=2)
    points = [(float(r["x"]), float(r["y"])) for r in rows if r["curve"] == "realized (projected)"]
    assert points == [(1, 3 * 7), (2, 3 * 7 + 9)]
    assert "realized (projected)" in texts(figure(late(7), view="cost", step=2))


def test_the_drawn_area_is_the_cost():
    trace = small()
    axes = figure(trace, view="area").axes[0]
    jobs = [each for each in axes.collections if each.get_label().startswith("job")]
    area = sum(path.get_extents().size.prod() for each in jobs for path in each.get_paths())
    [first] = next(each for each in jobs if each.get_label() == "job 1").get_paths()
    unit = first.get_extents().height / trace.instance.weight[0]
    assert area / unit == pytest.approx(trace.schedule.nominal_cost)


def test_both_writers_give_the_area_the_same_size(tmp_path):
    files = (
        saved(small(), tmp_path / f"f.{e}", view="area", height="60mm") for e in ("pdf", "tex")
    )
    ours, latex = (len(where(pixels(as_pdf(path)), "#56B4E9")[0]) for path in files)
    assert ours > 3000
    assert latex == pytest.approx(ours, rel=0.1)


def test_the_area_of_some_machines_is_their_cost(tmp_path):
    rows = csv_rows(small(), tmp_path, view="area", only_machines="M2")
    cost = sum(float(row["weight"]) * float(row["end"]) for row in rows)
    assert float(rows[0]["title"].rpartition("= ")[2]) == pytest.approx(cost, rel=1e-4)
    assert cost < small().schedule.nominal_cost


@pytest.mark.parametrize("step", [0, 2, "end"])
def test_no_label_of_an_area_overlaps(step):
    assert_tidy(figure(small(), view="area", area_of="both", step=step, width="84mm"))


def test_the_area_of_many_jobs_is_one_outline_a_machine(tmp_path):
    means = np.random.default_rng(0).uniform(1, 9, (2000, 2))
    instance = Instance.create("AB", [f"J{j}" for j in range(2000)], Cells.from_means(means))
    axes = figure(run(instance, "fastest-machine"), view="area").axes[0]
    [waiting] = (each for each in axes.collections if each.get_label().endswith("waiting"))
    assert len(waiting.get_paths()) == 2

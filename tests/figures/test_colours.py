import numpy as np
import pytest

import explorer
from explorer.figures.colours import colouring, run_colouring
from explorer.figures.palette import JOB_COLOURS, RISING_COLOURS, UNGROUPED_COLOUR
from explorer.model import edits
from tests.support import make, run

FOUR = make((1, 0, 1, 4), (2, 0, 4, 1), (2, 0, 1, 1), (8, 0, 2, 2))
GROUPED = edits.set_values(FOUR, "group", {0: "short", 1: "long", 3: "short"})


def by_name(instance, *how):
    colours = colouring(instance, *how)
    return {name: colours.of(row) for row, name in enumerate(instance.jobs)}


def test_a_job_keeps_its_colour_when_others_move_or_go_and_in_a_saved_file(tmp_path):
    before = by_name(FOUR)
    changed = edits.delete_jobs(edits.move_jobs(FOUR, [3], 0), [1])
    explorer.save(changed, tmp_path / "changed.json")
    assert by_name(changed).items() < before.items()
    assert by_name(explorer.load(tmp_path / "changed.json")) == by_name(changed)
    assert len(set(by_name(edits.add_jobs(changed, 7)).values())) == len(JOB_COLOURS)


def test_groups_share_a_colour_and_have_a_legend():
    first, second = JOB_COLOURS[:2]
    assert list(by_name(GROUPED, "group").values()) == [first, second, UNGROUPED_COLOUR, first]
    assert colouring(GROUPED, "group").legend == (
        ("short", first),
        ("long", second),
        ("no group", UNGROUPED_COLOUR),
    )


def test_few_weights_each_get_a_class_and_heavier_is_darker():
    colours = colouring(FOUR, "weight")
    assert [label for label, _ in colours.legend] == ["1", "2", "8"]
    assert (colours.of(0), colours.of(3)) == (RISING_COLOURS[0], RISING_COLOURS[-1])
    assert colours.of(1) == colours.of(2)


@pytest.mark.parametrize("weights", [np.geomspace(1e-3, 1e6, 40), 1 + np.arange(40) * 1e-5])
def test_many_weights_fall_in_the_ranges_that_the_legend_states(weights):
    colours = colouring(make(*((weight, 0, 1) for weight in weights)), "weight")
    labels = {colour: label for label, colour in colours.legend}
    assert len(labels) == len(RISING_COLOURS)
    for row, weight in enumerate(weights):
        low, _, high = labels[colours.of(row)].replace(",", "").partition("<")
        assert float(low.strip("≥to ") or 0) <= weight * (1 + 1e-12) < float(high or "inf")


def test_a_priority_is_that_on_the_jobs_machine_in_classes_that_no_policy_changes():
    slow = edits.set_values(FOUR, "placed", {0: 1})
    figure = FOUR.settings.figure.changed({"colour_by": "priority"})
    plain, moved = (run_colouring(run(each.with_settings(figure=figure))) for each in (FOUR, slow))
    assert (dict(plain.legend)["1"], dict(moved.legend)["0.25"]) == (plain.of(0), moved.of(0))
    assert plain.of(3) == moved.of(3)


def test_a_jobs_colour_wins_over_its_groups_and_that_over_all_others():
    chosen = {"*": "#111111", "short": "#222222", "J4": "#333333"}.items()
    assert list(by_name(GROUPED, "job", chosen).values()) == [
        "#222222",
        "#111111",
        "#111111",
        "#333333",
    ]
    assert colouring(GROUPED, "group", chosen).legend == (("short", "#222222"),)

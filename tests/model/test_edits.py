import numpy as np
import pytest

from explorer.model import edits
from explorer.model.cells import Cells
from explorer.model.errors import InputError
from explorer.model.instance import Instance
from explorer.model.notation import parse_cell
from explorer.model.variability import FAMILIES, shape_with_cv2
from tests.support import make, rename_jobs

INSTANCE = make((1, 0, 3, "exp(4)"), (2, 1, None, "{1: 0.5, 3: 0.5}"), (3, 2, "randint(1, 2)", 6))
EVERYWHERE = np.ones((3, 2), bool)


def texts(instance):
    columns = range(len(instance.machines))
    return [[instance.cells.text(j, i) for i in columns] for j in range(len(instance.jobs))]


def test_moving_jobs_takes_along_all_that_is_theirs():
    moved = edits.move_jobs(edits.set_values(INSTANCE, "pinned", {0: 7}), [0], 2)
    assert moved.jobs == ("J2", "J3", "J1")
    assert (moved.weight[2], moved.pinned[2], moved.draw_key[2]) == (1, 7, INSTANCE.draw_key[0])
    assert texts(moved)[2] == ["3", "exp(4)"]


def test_a_hand_placement_follows_its_machine_and_goes_with_it():
    placed = edits.set_values(INSTANCE, "placed", {0: 0, 2: 1})
    assert edits.move_machines(placed, [0], 1).placed.tolist() == [1, -1, 0]
    assert edits.duplicate_machines(placed, [0]).placed.tolist() == [0, -1, 2]
    assert edits.delete_machines(placed, [0]).placed.tolist() == [-1, -1, 0]
    first = np.array([[True, False], [False, False], [False, False]])
    assert edits.fill_cells(placed, first, None).placed.tolist() == [-1, -1, 1]


def test_copies_and_new_jobs_get_their_own_names_and_luck():
    renamed = rename_jobs(edits.add_jobs(INSTANCE), {3: "Other"})
    grown = edits.duplicate_jobs(edits.add_jobs(edits.delete_jobs(renamed, [0])), [0])
    assert grown.jobs == ("J2", "J2 2", "J3", "Other", "J4")
    assert len(set(grown.draw_key)) == 5
    assert texts(grown)[1] == texts(grown)[0]


def test_scaling_stretches_every_family_without_rounding_noise():
    assert texts(edits.scale_cells(INSTANCE, EVERYWHERE, 0.1)) == [
        ["0.3", "exp(0.4)"],
        ["-", "{0.1: 0.5, 0.3: 0.5}"],
        ["samples(0.1, 0.2)", "0.6"],
    ]


@pytest.mark.parametrize(
    ("family", "cv2"), [*((family, 0.25) for family in FAMILIES), ("two-point", 4), ("gamma", 1)]
)
def test_added_variability_keeps_the_means_and_spares_random_times(family, cv2):
    varied = edits.add_variability(INSTANCE, EVERYWHERE, shape_with_cv2(family, cv2))
    np.testing.assert_allclose(varied.cells.mean, INSTANCE.cells.mean, rtol=1e-13)
    assert varied.cells.at(0, 0).cv2 == pytest.approx(cv2)
    assert varied.cells.at(2, 1).cv2 == pytest.approx(cv2)
    assert texts(varied)[1] == texts(INSTANCE)[1]


def test_delta_counts_only_the_cells_that_are_there():
    assert INSTANCE.delta == 1
    assert edits.delete_jobs(INSTANCE, [0]).delta == 0.25
    assert edits.fill_cells(INSTANCE, EVERYWHERE, parse_cell(2)).delta == 0


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda: edits.delete_machines(INSTANCE, [1]), '"J2" has no machine'),
        (lambda: edits.delete_machines(INSTANCE, [0, 1]), "at least one machine"),
        (lambda: rename_jobs(INSTANCE, {0: "J2"}), 'Two jobs are called "J2"'),
        (lambda: edits.rename_machine(INSTANCE, 1, " "), "machine 2 is empty"),
        (lambda: rename_jobs(INSTANCE, {0: "a\nb"}), "line break"),
        (lambda: edits.set_values(INSTANCE, "weight", {2: 0}), '"J3" has the weight 0'),
        (lambda: edits.set_values(INSTANCE, "release", {0: np.nan}), "release nan"),
        (lambda: edits.set_values(INSTANCE, "pinned", {0: -1}), "pinned time -1"),
        (lambda: edits.set_values(INSTANCE, "placed", {1: 0}), "where it cannot run"),
        (lambda: edits.add_jobs(INSTANCE, 5_000_000), "limit is 10,000,000"),
        (lambda: INSTANCE.with_settings(seed=-1), "seed is -1"),
        (lambda: INSTANCE.with_settings(c=0), "constant c is 0"),
    ],
)
def test_an_edit_that_would_break_the_instance_says_why(change, cause):
    with pytest.raises(InputError, match=cause):
        change()


@pytest.mark.parametrize("mean", [0, -1, np.nan, -np.inf, 1e31])
def test_a_mean_out_of_range_is_refused(mean):
    with pytest.raises(InputError, match='Job "A" has the mean time'):
        Instance.create(["M1", "M2"], ["A"], Cells.from_means(np.array([[1.0, mean]])))

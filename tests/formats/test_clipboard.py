from dataclasses import replace

import numpy as np
import pytest

from explorer.formats.clipboard import copy_text, fill, paste, set_text
from explorer.formats.options import Ambiguity, ReadOptions
from explorer.model.edits import blank, set_values
from explorer.model.errors import InputError
from explorer.model.instance import BY_POLICY, name_key
from tests.formats.helpers import CLEAN, CLEAN_ROWS, rows_of, times_of
from tests.support import make, rename_jobs

TWO = make((3, 0, "exp(4)", 2), (1, 2.5, "{1: 0.9, 20: 0.1}", None))


def test_a_range_is_copied_with_tabs_and_no_last_line_break():
    assert copy_text(TWO, [0, 1], [2, 3, 4]) == "0\texp(4)\t2\n2.5\t{1: 0.9, 20: 0.1}\t-"
    assert copy_text(TWO, [1], [0, 4], header=True) == "job\tM2\nJ2\t-"


def test_a_copied_name_is_no_formula():
    assert copy_text(rename_jobs(TWO, {0: "=1+1"}), [0], [0]) == "'=1+1"


@pytest.mark.parametrize(
    "text", ["5\t\r\n\t6,5\r\n", "5\t\n\t6.5\n", "5\t\n\t6.5", '"5"\t\r\t6.5\r']
)
def test_a_spreadsheets_range_arrives_cell_for_cell(text):
    result, notes = paste(TWO, text, 0, 3)
    assert times_of(result) == [["5", "-"], ["-", "6.5"]]
    assert "2 empty cells read as: cannot run here." in notes


def test_an_empty_cell_in_a_single_column_is_not_skipped():
    three = make((1, 0, 1, 1), (1, 0, 1, 1), (1, 0, 1, 1))
    assert [row[0] for row in times_of(paste(three, "5\r\n\r\n7\r\n", 0, 3)[0])] == ["5", "-", "7"]
    assert [row[0] for row in times_of(paste(three, "5\r\n\r\n", 0, 3)[0])] == ["5", "-", "1"]


def test_the_table_grows_and_other_jobs_cannot_run_on_a_new_machine():
    result, notes = paste(TWO, "5\t6\n7\t8\n", 1, 4)
    assert times_of(result) == [
        ["exp(4)", "2", "-"],
        [times_of(TWO)[1][0], "5", "6"],
        ["1", "7", "8"],
    ]
    assert notes[0] == "Added 1 job and 1 machine."


def test_pasted_jobs_draw_by_their_names():
    result, _ = paste(blank(), "A\t3\t0\t4\t5\nB\t1\t2\t6\t7\n", 0, 0)
    assert rows_of(result) == [["A", 3, 0, "4", "5"], ["B", 1, 2, "6", "7"]]
    assert result.draw_key.tolist() == [name_key("A"), name_key("B")]


@pytest.mark.parametrize(
    ("text", "times"),
    [
        ("uniform(2,6)\r\n", [["uniform(2, 6)"] * 2] * 2),
        ("12,5", [["12.5"] * 2] * 2),
        ("5\t6", [["5", "6"]] * 2),
    ],
)
def test_a_value_or_a_row_fills_the_selection(text, times):
    assert times_of(paste(TWO, text, 0, 3, (2, 2))[0]) == times


@pytest.mark.parametrize("text", [CLEAN, CLEAN.replace(",", "\t").replace("9\t", "9,")])
def test_a_table_with_a_header_replaces_the_instance_but_not_its_settings(text):
    result, _ = paste(TWO.with_settings(seed=5), text, 1, 3)
    assert (result.machines, rows_of(result)) == (("CPU", "GPU"), CLEAN_ROWS)
    assert result.settings.seed == 5


@pytest.mark.parametrize("text", ["Job\nOther\n", "Task\t3\t0\nOther\t1\t2\n", "Job one\nJob two"])
def test_names_are_not_taken_for_a_header(text):
    result, _ = paste(TWO, text, 0, 0)
    assert (len(result.jobs), times_of(result)) == (2, times_of(TWO))


def test_an_ambiguous_number_is_asked_about():
    with pytest.raises(Ambiguity):
        paste(TWO, "1,234", 0, 1)
    assert paste(TWO, "1,234", 0, 1, options=ReadOptions(decimal="comma"))[0].weight[0] == 1.234


def test_the_cell_at_fault_is_named():
    with pytest.raises(InputError, match='Row 2, job "J2": column "M2", found "-8"'):
        paste(TWO, "5\t6\n7\t-8", 0, 3)


def test_texts_are_set_together_so_that_no_half_way_state_is_refused():
    result, _ = paste(TWO, "J2\t\t0\texp(4)\t2\nJ1\t1\t\t\t 7 ", 0, 0)
    assert rows_of(result) == [["J2", 1, 0, "exp(4)", "2"], ["J1", 1, 0, "-", "7"]]


@pytest.mark.parametrize(
    ("column", "text", "cause"),
    [(1, "0", "A weight must be above 0."), (3, "-8", "A time cannot be negative, and -8 is.")],
)
def test_a_fault_in_typed_text_is_the_bare_cause(column, text, cause):
    with pytest.raises(InputError) as caught:
        set_text(TWO, 1, column, text)
    assert str(caught.value) == cause


def test_clearing_a_cell_lets_go_of_a_hand_placement_there():
    assert set_text(set_values(TWO, "placed", {0: 1}), 0, 4, "").placed[0] == BY_POLICY


def test_pasted_release_dates_start_at_0():
    result, _ = paste(TWO, "2026-03-04\n2026-03-01", 0, 2, options=ReadOptions(dates="days"))
    assert result.release.tolist() == [3, 0]


def test_filling_gives_the_chosen_cells_their_columns_text():
    chosen = np.array([[1, 1, 0, 0, 1], [0, 0, 0, 1, 1]], bool)
    result = fill(TWO, chosen, ["X", "2,5", "unused", "", "exp(7)"])
    assert rows_of(result) == [["J1", 2.5, 0, "exp(4)", "exp(7)"], ["J2", 1, 2.5, "-", "exp(7)"]]
    assert times_of(TWO)[0] == ["exp(4)", "2"]


def test_a_whole_table_takes_the_place_of_a_samples_name_and_description():
    result, _ = paste(replace(TWO, name="Tour", description="Watch E"), CLEAN, 0, 0)
    assert (result.name, result.description) == ("", "")


def test_pasted_cells_are_read_as_in_a_file():
    text = '"Big\nbox"\tNA\t08:30\t1:30\tNaN\nLid\t2\t08:00\t5\t6'
    result, _ = paste(TWO, text, 0, 0, options=ReadOptions(unit="minutes"))
    assert rows_of(result) == [["Big box", 1, 30, "90", "-"], ["Lid", 2, 0, "5", "6"]]

import numpy as np
import pytest

from explorer.formats.options import ReadOptions
from explorer.formats.reading import read_instance
from explorer.model.errors import InputError
from tests.formats.helpers import answers, read, refusal, rows_of, times_of
from tests.support import outside_data

TIMES = [["1.5", "2", "7"], ["3", "4000000", "8"]]
ONE_A_LINE = "1.5\n2\n7\n3\n4e6\n8\n"


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (ONE_A_LINE, {"machines": 3}),
        ("2 3\n" + ONE_A_LINE, {}),
        ("2 3\n" + ONE_A_LINE, {"machines": 3}),
        ("2 3\n1.5 2 7\n3 4e6 8\n", {}),
        ("1.5  2  7\n3  4e6  8\n", {}),
        ("1.5 2 7 3 4e6 8", {"machines": 3}),
    ],
)
def test_an_etc_matrix_is_read_job_by_job(tmp_path, text, options):
    assert times_of(read(tmp_path, text, "u.0", **options).instance) == TIMES


def test_priorities_after_the_size_line_are_weights(tmp_path):
    reading = read(tmp_path, "2 3\n5\n9\n" + ONE_A_LINE, "u.0")
    instance = reading.instance
    assert (instance.weight.tolist(), times_of(instance)) == ([5, 9], TIMES)
    assert "read as weight, 3 machines" in reading.notes[1]


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        (ONE_A_LINE, {}, "--machines 2 (3 jobs)"),
        (ONE_A_LINE, {"machines": 4}, "6 times cannot be shared out among 4"),
        ("3 3\n" + ONE_A_LINE, {}, "takes 9 times, and 6 follow"),
        ("2 3\n" + ONE_A_LINE, {"machines": 6}, "says 3 machines"),
        ("2 3\n" + ONE_A_LINE.replace("8", "-8"), {}, 'line 5, job "J2": column "M3"'),
        ("99999999 99999\n" + ONE_A_LINE, {}, "The limit is 10,000,000"),
    ],
)
def test_an_etc_matrix_that_does_not_add_up_is_refused(tmp_path, text, options, cause):
    assert cause in str(refusal(tmp_path, text, "u.0", **options))


def test_the_braun_matrix_suggests_its_16_machines():
    path = outside_data("braun/u_c_hihi.0")
    with pytest.raises(InputError, match="Use --machines 16"):
        read_instance(path)
    means = read_instance(path, ReadOptions(machines=16)).instance.cells.mean
    assert np.array_equal(means, np.loadtxt(path).reshape(512, 16))


MATRIX = [["12", "7", "30"], ["5", "9", "14"]]
PAIRS = "0 12 1 7 2 30\n0 5 1 9 2 14\n"


def as_saved(text, separator):
    """With another separator, and as a spreadsheet pads the short lines."""
    rows = [line.split() for line in text.splitlines()]
    width = max(map(len, rows))
    return "".join(separator.join(row + [""] * (width - len(row))) + "\r\n" for row in rows)


@pytest.mark.parametrize("separator", [" ", "\t", ",", ";"])
@pytest.mark.parametrize(
    "text",
    [
        "2 3 1\n3\n" + PAIRS + "ssd\nm0\n0 4\n2 0\n",
        "2\n3\n1\n3\n" + PAIRS + "Resources\n1\nR0\n10\n" + PAIRS,
        "2 3\n3\n" + PAIRS,
        "2 3\n" + PAIRS,
        "2 3 3.0\n1 3 3 30 1 12 2 7\n1 3 1 5 2 9 3 14\n",
        "2\n3\n12 7 30\n5 9 14\n",
    ],
)
def test_a_published_format_is_read_however_it_was_saved(tmp_path, text, separator):
    assert times_of(read(tmp_path, as_saved(text, separator)).instance) == MATRIX


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("jobs machines\n2 3\n12 7 30\n5 9 14\n", {}),
        ("2 3 # jobs, machines\nprocessing times\n12 7 30\n5 9 14\nEOF\n", {}),
        ("2 jobs, 3 machines\n12 7 30\n5 9 14\n", {}),
        ("m = 3\nn = 2\n12 7 30\n5 9 14\n", {}),
        ("2 3\n12 7 30 3\n5 9 14 2\n", {"skip_column": "4"}),
        ("2 3\n12 7\n30\n5 9\n14\n", {}),
        ("2 3\n12 7 30 5\n9 14\n", {}),
        ("2 3\nA 12 7 30\nB 5 9 14\n", {}),
        ("2,3\n12,7,30\n5,9,14\n", {}),
        ("2 3\n12 5\n7 9\n30 14\n", {"rows": "machines", "format": "machine-rows"}),
        ("3 2\n12 7 30\n5 9 14\n", {"rows": "jobs"}),
        ("2 3\n12 5 7 9 30 14\n", {"rows": "machines"}),
        ("12\n5\n7\n9\n30\n14\n", {"rows": "machines", "machines": 3}),
        ("2 3\n4 12 7 30\n6 5 9 14\n", {"columns": "weight"}),
        ("2 3\n12 7 99 30\n5 9 99 14\n", {"column": "3=release"}),
    ],
)
def test_the_lines_or_a_flag_settle_the_arrangement(tmp_path, text, options):
    reading = read(tmp_path, text, **options)
    assert times_of(reading.instance) == MATRIX
    assert not any("no effect" in note for note in reading.notes)


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("2 3\n3 0 12 7 30\n2 4 5 9 14\n", "weight-release-times"),
        ("2 3\n1 12 7 30 3 0\n2 5 9 14 2 4\n", "job-times-weight-release"),
        ("2 3\n12 7 30\n5 9 14\n3 2\n0 4\n", "times-weight-release"),
        ("2 3\n3 2\n0 4\n12 7 30\n5 9 14\n", "weight-release-times"),
        ("2\n3 0 12 7 30\n2 4 5 9 14\n", "weight-release-times"),
    ],
)
def test_further_values_are_asked_about(tmp_path, text, name):
    assert f"--format {name}" in answers(tmp_path, text)
    rows = [row[1:] for row in rows_of(read(tmp_path, text, format=name).instance)]
    assert rows == [[3, 0, *MATRIX[0]], [2, 4, *MATRIX[1]]]


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        ("2 3\n2 1 0 3 1 6\n1 8 2 5 0 10\n", {}, "job-shop"),
        ("+++\ninstance x\nA 2x3 instance\n2 3\n2 1 0 3 1 6\n1 8 2 5 0 10\n+++\n", {}, "job-shop"),
        ("2 3 1.5\n2 1 1 5 2 2 4 3 1\n1 1 3 6\n", {}, "job-shop"),
        ("Nb of jobs, Nb of Machines, Time seed\n2 2 84\nTimes\n9 4\n3 7\n", {}, "job-shop"),
        ("2 3\n" + "12 7 30\n" * 5, {}, "has 5 lines of 3 values."),
        ("3 3\n12 7 30\n5 9\n1 2 3\n", {}, "Line 3 has 2, and most have 3."),
        ("2 3\n12 7 30\n5 9 14\n", {"format": "fjsplib"}, "--format matrix would."),
    ],
)
def test_a_file_that_is_whole_is_not_called_cut_off(tmp_path, text, options, cause):
    message = str(refusal(tmp_path, text, **options))
    assert cause in message
    assert "cut off" not in message


def test_lines_of_words_may_announce_the_blocks(tmp_path):
    for text in ("Release dates:\n3 2\ntimes\n12 7 30\n5 9 14", "12 7 30\n5 9 14\nrelease\n3 2"):
        instance = read(tmp_path, f"2 3\n{text}\n").instance
        assert (instance.release.tolist(), times_of(instance)) == ([3, 2], MATRIX)


def test_machines_that_the_lines_do_not_fit_are_asked_about(tmp_path):
    offered = answers(tmp_path, "12 7 30\n5 9 14\n", machines=2)
    assert offered == ["--format table", "--format etc"]


@pytest.mark.parametrize("jobs", [40, 50, 100])
def test_or_library_sets_are_read_an_instance_at_a_time(tmp_path, jobs):
    random = np.random.default_rng(jobs)
    vectors = [random.integers(1, top, jobs) for _ in range(3) for top in (101, 11, 2000)]
    lines = (
        " ".join(map(str, v[start : start + 20])) for v in vectors for start in range(0, jobs, 20)
    )
    text = "\n".join(lines)
    assert "instance 1 of 3" in read(tmp_path, text).notes[0]
    instance = read(tmp_path, text, instance=2, machines=2).instance
    assert instance.cells.mean.T.tolist() == [vectors[3].tolist()] * 2
    assert instance.weight.tolist() == vectors[4].tolist()
    assert "the file has 3" in str(refusal(tmp_path, text, instance=4))

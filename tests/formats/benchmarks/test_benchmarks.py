import gzip
import pickle

import numpy as np
import pytest

from explorer.formats.options import NeedsMachines, ReadOptions
from explorer.formats.reading import read_instance
from explorer.model.errors import InputError
from tests.formats.helpers import read, refusal, rows_of, times_of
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
    instance = read(tmp_path, "2 3\n5\n9\n" + ONE_A_LINE, "u.0").instance
    assert (instance.weight.tolist(), times_of(instance)) == ([5, 9], TIMES)


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        (ONE_A_LINE, {}, "--machines 2 (3 jobs)"),
        (ONE_A_LINE, {"machines": 4}, "6 times cannot be shared out among 4"),
        ("3 3\n" + ONE_A_LINE, {}, "takes 9 times, and 6 follow"),
        ("2 3\n" + ONE_A_LINE, {"machines": 6}, "says 3 machines"),
        ("2 3\n" + ONE_A_LINE.replace("8", "-8"), {}, 'line 5: column "M3", found "-8"'),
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


def log(*jobs):
    lines = (f"{number} {submit} -1 {run} {'-1 ' * 14}\n" for number, submit, run in jobs)
    return "; Version: 2.2\n" + "".join(lines)


LOG = log((1, 130, 8), (2, 100, 6), (3, 90, 0), (4, 95, -1), (5, 110.1, 4))


@pytest.mark.parametrize(
    ("name", "content"),
    [("a.swf", LOG), ("a.swf.gz", gzip.compress(LOG.encode(), mtime=0)), ("a.txt", LOG)],
)
def test_a_log_is_sorted_starts_at_0_and_reports_what_it_drops(tmp_path, name, content):
    reading = read(tmp_path, content, name, speeds=(1, 2))
    assert rows_of(reading.instance) == [
        ["2", 1, 0, "6", "3"],
        ["5", 1, 10.1, "4", "2"],
        ["1", 1, 30, "8", "4"],
    ]
    assert reading.notes[:2] == (
        "Dropped 1 job with a run time of 0.",
        "Dropped 1 job whose submit time or run time is unknown.",
    )


def test_a_range_of_a_log_starts_its_own_clock(tmp_path):
    instance = read(tmp_path, LOG, "a.swf", machines=1, job_range=(2, 99)).instance
    assert rows_of(instance) == [["5", 1, 0, "4"], ["1", 1, 19.9, "8"]]


def test_a_log_asks_for_machines(tmp_path):
    error = refusal(tmp_path, LOG, "a.swf")
    assert isinstance(error, NeedsMachines)
    assert error.jobs == 3
    assert str(pickle.loads(pickle.dumps(error))) == str(error)


@pytest.mark.parametrize(
    ("text", "options", "cause"),
    [
        (LOG + "6 140 -1", {}, "Line 7 has 3 fields"),
        (log((1, 0, "nan")), {}, 'Line 2, field 4: the run time is "nan"'),
        (log((1, 0, 0)), {}, "no job"),
        (LOG, {"job_range": (4, 5)}, "the log has 3"),
        (LOG, {"machines": 10**9}, "The limit is"),
    ],
)
def test_a_bad_log_is_refused(tmp_path, text, options, cause):
    assert cause in str(refusal(tmp_path, text, "a.swf", **{"machines": 2} | options))


def test_the_nasa_log_loses_only_its_173_empty_jobs():
    path = outside_data("swf/NASA-iPSC-1993-3.1-cln.swf.gz")
    reading = read_instance(path, ReadOptions(machines=2))
    assert len(reading.instance.jobs) == 18_239 - 173
    assert reading.notes[0] == "Dropped 173 jobs with a run time of 0."


def test_the_unsorted_trace_comes_out_sorted():
    path = outside_data("swf/easy_mediumWL_smallPF.swf")
    release = read_instance(path, ReadOptions(machines=2)).instance.release
    assert release == pytest.approx(np.sort(np.loadtxt(path)[:, 1]))

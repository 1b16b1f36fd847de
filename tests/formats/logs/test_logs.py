import gzip
import json
import pickle

import numpy as np
import pytest

from explorer.formats.options import NeedsMachines, ReadOptions
from explorer.formats.reading import read_instance
from tests.formats.helpers import read, refusal, rows_of, times_of
from tests.support import outside_data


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
        (log((1, 0, "nan")), {}, 'line 2: column "run time", found "nan"'),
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


def test_the_parts_of_a_preempted_job_add_up_if_it_has_no_summary_line(tmp_path):
    lines = [(1, 0, 60, 2), (2, 5, 7, 1), (1, -1, 40, 3)]
    text = "".join(
        f"{n} {at} 0 {run} 1 1 1 1 99 1 {status} 4 1 1 1 1 -1 -1\n" for n, at, run, status in lines
    )
    assert rows_of(read(tmp_path, text, machines=1).instance) == [
        ["1", 1, 0, "100"],
        ["2", 1, 5, "7"],
    ]
    mapped = read(tmp_path, text, machines=1, column=["9=time", "user=group"]).instance
    assert (times_of(mapped), mapped.groups) == ([["99"], ["99"]], ("4",))


SACCT = """JobID|JobName|Submit|Start|End|Elapsed|State|
7_1|a b|2026-03-02T08:00:00|2026-03-02T09:00:00|2026-03-02T09:10:00|10:00|COMPLETED|
7_1.batch|batch|2026-03-02T09:00:00|2026-03-02T09:00:00|2026-03-02T09:10:00|00:10:00|COMPLETED|
8|c|2026-03-02T08:05:00|2026-03-02T09:00:00|2026-03-03T11:00:00|1-02:00:00|TIMEOUT|
9|d|2026-03-02T08:06:00|None|2026-03-02T08:07:00|00:00:00|CANCELLED by 5|
10|e|2026-03-02T08:07:00|2026-03-02T09:00:00|Unknown|00:03:00|RUNNING|
"""


def in_columns(text):
    header, *rows = (
        [cell.rjust(19) for cell in line.split("|")[:-1]] for line in text.splitlines()
    )
    return "".join(" ".join(row) + "\n" for row in (header, ["-" * 19] * len(header), *rows))


@pytest.mark.parametrize(
    "text",
    [
        SACCT,
        SACCT.replace("|\n", "\r\n").replace("|", ",").lower(),
        in_columns(SACCT),
        SACCT.replace("Elapsed", "Other"),
    ],
    ids=["-p", "as CSV", "in columns", "without Elapsed"],
)
def test_sacct_gives_the_finished_jobs_without_their_steps(tmp_path, text):
    instance = read(tmp_path, text, machines=1, unit="minutes").instance
    assert rows_of(instance) == [["7_1", 1, 0, "10"], ["8", 1, 5, "1560"]]


def test_sacct_without_run_times_says_how_to_get_them(tmp_path):
    text = "JobID|JobName|Partition|Account|AllocCPUS|State|ExitCode\n1|a|p|x|4|COMPLETED|0:0\n"
    assert "--format=JobID,Submit,Elapsed" in str(refusal(tmp_path, text))


def test_a_batsim_job_table_asks_for_machines(tmp_path):
    text = "jobID,submission_time,requested_time,execution_time,allocated\n1,4.5,9,3,0-3 7\n"
    assert isinstance(refusal(tmp_path, text), NeedsMachines)
    assert rows_of(read(tmp_path, text, speeds="1,2").instance) == [["1", 1, 0, "3", "1.5"]]


def workload(*profiles):
    jobs = [{"id": n, "subtime": n, "walltime": 50, "profile": p} for n, p in enumerate(profiles)]
    known = {
        "wait": {"type": "DelayProfile", "delay": 2.5},
        "twice": {"type": "composed", "repeat": 2, "seq": ["wait", "wait"]},
        "flops": {"type": "parallel_homogeneous", "cpu": 1e6, "com": 0},
        "loop": {"type": "composed", "seq": ["loop"]},
    }
    return json.dumps({"jobs": jobs, "nb_res": 1, "profiles": known})


def test_a_batsim_job_takes_the_delays_of_its_profile(tmp_path):
    reading = read(tmp_path, workload("wait", "flops", "twice"))
    assert rows_of(reading.instance) == [["0", 1, 0, "2.5"], ["2", 1, 2, "10"]]
    assert "Dropped 1 job whose submit time or run time is unknown." in reading.notes
    assert "contains itself" in str(refusal(tmp_path, workload("loop")))


def test_a_batsim_workload_without_delays_can_use_its_walltimes(tmp_path):
    assert "--column walltime=time" in str(refusal(tmp_path, workload("flops")))
    assert times_of(read(tmp_path, workload("flops"), column="walltime=time").instance) == [["50"]]


def test_a_log_that_a_spreadsheet_has_saved_is_not_misread(tmp_path):
    text = "JobID|Submit|ElapsedRaw\n1.0|{}|93,600\n"
    assert "two ways" in str(refusal(tmp_path, text.format("2026-03-02T08:00:00"), machines=1))
    assert "number for a date" in str(refusal(tmp_path, text.format("46083.33333"), machines=1))


def test_sacct_writes_no_decimals_so_a_point_is_asked_about(tmp_path):
    text = "JobID|Submit|ElapsedRaw\n101|0|600\n101.0|0|600\n102|5|93.600\n"
    assert "two ways" in str(refusal(tmp_path, text, machines=1))
    assert times_of(read(tmp_path, text, machines=1, decimal="comma").instance)[1] == ["93600"]


def test_sacct_counts_raw_limits_in_minutes_and_may_repeat_its_header(tmp_path):
    header = "JobID|Submit|TimelimitRaw\n"
    text = f"{header}101|0|60\n101.batch|0|\n{header}102|5|2\n"
    instance = read(tmp_path, text, machines=1, column="TimelimitRaw=time").instance
    assert times_of(instance) == [["3600"], ["120"]]


@pytest.mark.parametrize(("submit", "warned"), [(1704096000000, True), (1704096000, False)])
def test_submit_times_in_milliseconds_since_1970_get_a_warning(tmp_path, submit, warned):
    reading = read(tmp_path, f"JobID|Submit|Elapsed\n1|{submit}|00:01:00\n", machines=1)
    assert any("milliseconds since 1970" in note for note in reading.notes) == warned

"""Tables that look like one thing and are another."""

import pytest

from explorer.formats.options import Ambiguity
from tests.formats.helpers import answers, read, refusal, rows_of, times_of

GAMMAS = [["gamma(mean=10, cv2=0.04)", "gamma(mean=8, cv2=0.25)"]]
MATRIX = [["12", "7"], ["5", "9"], ["21", "16"]]


@pytest.mark.parametrize(
    "text",
    [
        "job,mu1,sigma1,mu2,sigma2\nA,10,2,8,4",
        "job,mean1,cv1,mean2,cv2\nA,10,0.2,8,0.5",
        "job,p1,p2,sd2,sd1\nA,10,8,4,2",
        "job,M1,±,M2,±\nA,10,2,8,4",
        "job,machine,mean,CV (%)\nA,M1,10,20\nA,M2,8,50",
        "job,machine,mean,sd %\nA,M1,10,20\nA,M2,8,50",
        "job,machine,mean,sd\nA,M1,10,20%\nA,M2,8,4",
        "job,weight,release,M1,M1_sd,M2,M2_sd\nA,1,0,10,2,8,4",
        r"Job & $\mu_{1j}$ & $\sigma^2_{1j}$ & $\mu_{2j}$ & $\sigma_{2j}^2$\\ A&10&4&8&16\\",
        "             mean  std\njob machine\nA   M1       10.0  2.0\n    M2        8.0  4.0",
        "& & mean & std \\\\\njob & machine & & \\\\\nA & M1 & 10 & 2 \\\\\nA & M2 & 8 & 4 \\\\",
    ],
)
def test_a_spread_finds_its_mean_and_its_scale(tmp_path, text):
    assert times_of(read(tmp_path, text + "\n").instance) == GAMMAS


@pytest.mark.parametrize("machines", ["Sigma1,Sigma2,Sigma3", "CV1,CV2,CV3", "M1,M2,Anna"])
def test_names_of_machines_are_no_spreads_and_no_question(tmp_path, machines):
    assert ",".join(read(tmp_path, f"job,{machines}\nA,4,2,8\n").instance.machines) == machines


@pytest.mark.parametrize("name", ["cores", "M1_sd", "sd", "median", "Gruppe", "probability"])
def test_a_saved_machine_is_never_silently_something_else(tmp_path, name):
    header = f"job,weight,release,M1,M2,{name}\n"
    assert f"--column {name}=time" in answers(tmp_path, header + "A,1,0,4,2,1\n")
    assert read(tmp_path, header + "A,1,0,4,2,exp(3)\n").instance.machines == ("M1", "M2", name)


def test_a_saved_machine_beside_distributions_is_no_spread(tmp_path):
    instance = read(tmp_path, "job,weight,release,M1,M1_sd\nA,1,0,exp(4),2\n").instance
    assert instance.machines == ("M1", "M1_sd")


@pytest.mark.parametrize(
    "text",
    [
        ",1.0,2.0\n1.0,12,7\n2.0,5,9\n3.0,21,16",
        "    0   1\n0  12   7\n1   5   9\n2  21  16",
        '"M1" "M2"\n"4" 12 7\n"11" 5 9\n"9" 21 16',
        ",benchmark,M1,M2\n0,fft,12,7\n1,lu,5,9\n2,qr,21,16",
        "job,M1,M2,All\nA,12,7,19\nB,5,9,14\nC,21,16,37\nAll,38,32,70\nTotal,76,64,140",
        "job,M1,M2,Grand Total\nA,12,7,19\nB,5,9,14\nC,21,16,37\nGrand Total,38,32,70",
        "job,M1,M2\nA,12,7\nB,5,9\nC,21,16\nMean,12.67,10.67\nStd,8.02,4.73",
        " job | M1 | M2\n-----+----+----\n A | 12 | 7\n B | 5 | 9\n C | 21 | 16\n(3 rows)",
        ",Job A,Job B,Job C\nSaw,12,5,21\nDrill,7,9,16",
        "3 2\njob w M1 M2\nA 1 12 7\nB 1 5 9\nC 1 21 16",
        "jobs 3\nmachines 2\n12 7\n5 9\n21 16",
        "3 2\n# due dates\n10 20 40\n# times\n12 7\n5 9\n21 16",
    ],
)
def test_labels_and_summaries_are_no_jobs_and_no_machines(tmp_path, text):
    instance = read(tmp_path, text + "\n").instance
    assert (times_of(instance), instance.weight.tolist()) == (MATRIX, [1, 1, 1])


def test_rows_of_statistics_describe_the_jobs_above_them(tmp_path):
    instance = read(tmp_path, ",A,B\ncount,5,5\nmean,10,8\nstd,2,4\nmax,20,20\n").instance
    assert times_of(instance) == [[cell] for cell in GAMMAS[0]]


@pytest.mark.parametrize(
    "text",
    [
        "Jobs: 2\nMachines: 1\nRelease dates:\n1 4\nProcessing times:\n12\n5",
        "Jobs: 2\nMachines: 1\nProcessing times:\n12\n5\nRelease dates:\n1 4",
        "job,Date of arrival,M1\nJ1,1,12\nJ2,4,5",
        "job,Freigabetermin,M1\nJ1,1,12\nJ2,4,5",
    ],
)
def test_releases_are_found_by_the_words_above_them(tmp_path, text):
    assert rows_of(read(tmp_path, text + "\n").instance) == [["J1", 1, 1, "12"], ["J2", 1, 4, "5"]]


@pytest.mark.parametrize(
    ("text", "cells"),
    [
        ("job,cpu_ms,gpu_s\nA,12000,7", ["12", "7"]),
        ("job,durationMs\nA,12000", ["12"]),
        ("job,time_us\nA,12000000", ["12"]),
        ("job,time/min\nA,2", ["120"]),
        ("job,Team_s,Team_h,Team_us\nA,1,2,3", ["1", "2", "3"]),
        ("job,mean_s,sd_ms\nA,10,2000", GAMMAS[0][:1]),
        ("job M1 M2\nA 0 days 00:00:12 0 days 00:01:00\nB 1 days 00:00:00 7", ["12", "60"]),
    ],
)
def test_a_unit_is_found_however_it_is_attached(tmp_path, text, cells):
    assert times_of(read(tmp_path, text + "\n", unit="seconds").instance)[0] == cells


@pytest.mark.parametrize(
    ("text", "flags"),
    [
        ("1.0,2.0,3.0\n12,7,30\n5,9,14", "--format header-row"),
        ("job,M1,M1_err\nA,4,2", "--column M1_err=sd"),
        ("job,CPU,GPU,speedup\nA,4,2,2", "--column speedup=skip"),
        ("job,machine,median,iqr\nA,X,4,2\nA,Y,3,1", "--column median=time"),
        ("job,machine,low,high\nA,X,1,3\nB,X,2,4", "--column high=time"),
        ("job,Paino,Alku,M1\nA,3,0,4\nB,2,2,5", "--column Paino=weight --column Alku=release"),
        ("server,fft,lu\nalpha,12,5\nbeta,7,9", "--rows machines"),
        ("i\\j,1,2,3\n1,12,5,21\n2,7,9,16", "--rows machines"),
    ],
)
def test_a_second_reading_is_asked_about(tmp_path, text, flags):
    assert flags in answers(tmp_path, text + "\n")


def test_a_list_whose_first_times_could_be_its_size_is_asked_about(tmp_path):
    assert "--format etc" in answers(tmp_path, "3\n2\n4\n3\n2\n4\n4\n4\n", machines=2)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("job,machine,time,unit\nA,M1,12,min\nA,M2,420,s", "different units"),
        ("job,machine,metric,value\nA,M1,mean,12\nA,M1,sd,3", "different statistics"),
        ("job,operation,machine,time\nA,1,M1,12\nA,2,M2,7", "job shop"),
        ("2 3\n12 7 30\n5 9 14\n1 2 3\n3 1 2", "job-shop file"),
        ("job,release,M1\nA,23:50,12\nB,23:55,5\nC,00:10,21", "past midnight"),
        ("    M1  M2\n0    1   2\n..  ..  ..\n99   5   6", "Dots stand in place"),
        ("job M1 ... M9\nA 1 ... 2\nB 3 ... 4", "Dots stand in place"),
    ],
)
def test_what_would_be_misread_is_refused_with_its_cause(tmp_path, text, cause):
    error = refusal(tmp_path, text + "\n", unit="minutes")
    assert cause in str(error)
    assert not isinstance(error, Ambiguity)


@pytest.mark.parametrize(
    "text",
    ["job,rate\nA,2\nB,4", "job,M1_rate,M2_rate\nA,2,4", "job,machine,speed\nA,M1,2\nA,M2,4"],
)
def test_rates_do_not_pass_for_times(tmp_path, text):
    assert "rates or speeds" in str(refusal(tmp_path, text + "\n"))
    assert all("=time" in flags for flags in answers(tmp_path, text + "\n"))


def test_a_machine_may_be_fast_by_name_and_a_row_of_speeds_gets_a_note(tmp_path):
    reading = read(tmp_path, "job,High speed lathe,Mill\nspeed,1,2\nA,4,6\n")
    assert reading.instance.machines == ("High speed lathe", "Mill")
    assert any('"speed" is read as a job' in note for note in reading.notes)


def test_a_size_line_with_a_seed_is_not_silently_a_job(tmp_path):
    text = "2 3 12345\n4 5 6\n7 8 9\n"
    assert {"--format matrix", "--format table"} <= {*answers(tmp_path, text, "in.txt")}
    assert len(read(tmp_path, text, "in.txt", format="matrix").instance.jobs) == 2
    assert len(read(tmp_path, "5" + text[1:], "in.txt").instance.jobs) == 3

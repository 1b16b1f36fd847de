"""Which rows and columns of a table are jobs and machines."""

import pytest

from tests.formats.helpers import CLEAN, CLEAN_ROWS, read, refusal, rows_of, times_of

BODY = CLEAN.partition("\n")[2]


@pytest.mark.parametrize(
    "heading",
    [
        *("id", "ID", "due date", "Due_Date", "d_j", "deadline", "Order ID", "notes", "Total"),
        *("Latest finish", "UID", "Termin", "Kundennr", "CustomerID", "Part No.", "Fälligkeit"),
    ],
)
def test_a_column_about_jobs_is_left_out_with_a_note(tmp_path, heading):
    reading = read(tmp_path, f"job,{heading},CPU\nA,17,4\nB,12,5\n")
    assert reading.instance.machines == ("CPU",)
    assert heading in reading.notes[-1]
    assert heading in reading.unread[0]


def test_an_unknown_column_is_named_as_a_machine_and_can_be_skipped(tmp_path):
    text = "job,CPU,lot\nA,4,17\nB,5,12\n"
    assert read(tmp_path, text).notes == ('Read as 2 machines: "CPU", "lot".',)
    assert read(tmp_path, text, skip_column=("Lot",)).instance.machines == ("CPU",)


def test_machines_named_by_the_alphabet_are_no_due_dates(tmp_path):
    assert read(tmp_path, "job,w,A,B,C,D\nX,2,1,2,3,4\n").instance.machines == tuple("ABCD")


def test_a_column_of_words_is_asked_about(tmp_path):
    error = refusal(tmp_path, "job,CPU,site\nA,4,north\nB,5,south\n")
    assert error.choices[0].value == ("site",)
    assert '--skip-column "site"' in str(error)


@pytest.mark.parametrize(
    ("text", "rows"),
    [
        (BODY, CLEAN_ROWS),
        ("A,4,2\nB,3,5\n", [["A", 1, 0, "4", "2"], ["B", 1, 0, "3", "5"]]),
        ("4,2\n3,5\n", [["J1", 1, 0, "4", "2"], ["J2", 1, 0, "3", "5"]]),
        ("4,5;2\n3;5\n", [["J1", 1, 0, "4.5", "2"], ["J2", 1, 0, "3", "5"]]),
        ("1,7\n2,4\n3,9\n", [["1", 1, 0, "7"], ["2", 1, 0, "4"], ["3", 1, 0, "9"]]),
    ],
)
def test_a_table_without_a_header_says_how_it_was_read(tmp_path, text, rows):
    reading = read(tmp_path, text)
    assert rows_of(reading.instance) == rows
    assert reading.notes[0].startswith("No header")


def test_a_rising_column_without_a_header_may_be_releases(tmp_path):
    text = "A,3,1,4\nB,1,2,5\n"
    assert "--columns job,weight,release" in str(refusal(tmp_path, text))
    as_releases = read(tmp_path, text, columns=("job", "weight", "release")).instance
    assert rows_of(as_releases)[0] == ["A", 3, 1, "4"]
    assert times_of(read(tmp_path, text, columns=("job",)).instance)[0] == ["3", "1", "4"]


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("machine,A,B,C\nfast,1,2,3\nslow,4,5,6\n", {}),
        (",A,B,C\nM1,1,2,3\nM2,4,5,6\n", {}),
        (",J1,J2,J3\nfast,1,2,3\nslow,4,5,6\n", {}),
        (",A,B,C\nfast,1,2,3\nslow,4,5,6\n", {"rows": "machines"}),
        ("M1,1,2,3\nM2,4,5,6\n", {}),
        ("1,2,3\n4,5,6\n", {"rows": "machines", "columns": ("times",)}),
    ],
)
def test_machines_may_be_in_rows(tmp_path, text, options):
    reading = read(tmp_path, text, **options)
    assert times_of(reading.instance) == [["1", "4"], ["2", "5"], ["3", "6"]]
    assert "machines in rows" in reading.notes[0]


@pytest.mark.parametrize(
    ("machines", "notes"),
    [
        ("M1,M2", ()),
        ("V100,machine: Lathe", ()),
        ("CPU,Zieltag", ('Read as 2 machines: "CPU", "Zieltag".',)),
        ("1,2,3,4,5,6,7,8,9,Zieltag", ('Read as 10 machines, among them "Zieltag".',)),
    ],
)
def test_a_heading_that_could_be_something_else_is_named_as_a_machine(tmp_path, machines, notes):
    times = ",4" * len(machines.split(","))
    assert read(tmp_path, f"job,weight,release,{machines}\nA,1,0{times}\n").notes == notes


@pytest.mark.parametrize(
    ("machines", "jobs"), [("123", "12"), ("012", "01"), ("012", "73"), ("579", "12")]
)
@pytest.mark.parametrize("indent", ["", ","])
def test_numbers_around_an_empty_corner_are_names(tmp_path, machines, jobs, indent):
    lines = (f",{','.join(machines)}", f"{jobs[0]},4,2,1", f"{jobs[1]},2,6,1")
    instance = read(tmp_path, "".join(f"{indent}{line}\n" for line in lines)).instance
    assert (instance.machines, instance.jobs) == (tuple(machines), tuple(jobs))
    assert times_of(instance) == [["4", "2", "1"], ["2", "6", "1"]]


def test_an_empty_corner_among_times_is_a_job_that_cannot_run(tmp_path):
    assert times_of(read(tmp_path, ",4,2\n3,5,1\n").instance) == [["-", "4", "2"], ["3", "5", "1"]]


@pytest.mark.parametrize(
    "rows", ["A,exp(-1),foo\nB", "Cut,5,foo\nDrill", "A,5x,3y\nB", "J1,n/a,tbd\nJ2"]
)
def test_a_bad_first_job_is_no_header(tmp_path, rows):
    assert "row 1, job" in str(refusal(tmp_path, f"{rows},1,2\n"))


@pytest.mark.parametrize(
    ("header", "machines"),
    [
        ("job,Machine,Machine\n,1,2", ("1", "2")),
        ("Part,Hours,\n,Saw,Drill", ("Saw", "Drill")),
        ("job,Time,Due\n,Saw,soft", ("Saw",)),
        ("job,Day shift,Night shift\n,(h),(h)", ("Day shift", "Night shift")),
        ("Part,3D printer,Saw", ("3D printer", "Saw")),
    ],
)
def test_the_machines_are_found_under_a_heading_that_spans_them(tmp_path, header, machines):
    instance = read(tmp_path, f"{header}\nX,4,2\nY,3,5\n").instance
    assert (instance.machines, instance.jobs) == (machines, ("X", "Y"))


def test_a_job_without_a_name_is_no_second_row_of_headings(tmp_path):
    assert "no job name" in str(refusal(tmp_path, "job,CPU,GPU\n,1,2\nB,3,4\n"))


def test_what_stands_beyond_an_empty_column_is_left_out_with_a_note(tmp_path):
    reading = read(tmp_path, "job,weight,release,CPU,,scale\nA,1,0,3,,1.5\nB,1,0,4,,\n")
    assert reading.instance.machines == ("CPU",)
    assert reading.notes == ('Left out what stands beyond an empty column: "scale", "1.5".',)
    assert reading.unread


@pytest.mark.parametrize(
    ("row", "kept"),
    [
        ("Total,4,10,7", False),
        ("Sum:,,10,", False),
        ("Average,1.33,3.3,3.5", False),
        ("Max,2,4,5", False),
        ("Total,4,11,7", True),
        ("Total,1,10,7", True),
        ("Average,1,3.5,3.5", True),
    ],
)
def test_a_row_is_skipped_only_if_it_sums_up_those_above(tmp_path, row, kept):
    reading = read(tmp_path, f"job,w,X,Y\nA,1,4,2\nB,2,3,5\nC,1,3,-\n{row}\n")
    assert len(reading.instance.jobs) == 3 + kept
    assert reading.notes[-1].startswith("Kept row 5" if kept else "Skipped row 5")


def test_a_job_is_marked_as_one_only_where_it_needs_to_be(tmp_path):
    jobs = read(tmp_path, "job,X\njob: paint,1\nB,2\njob: Sum,3\n").instance.jobs
    assert jobs == ("job: paint", "B", "Sum")

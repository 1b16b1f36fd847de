import datetime

import pytest

from tests.formats.helpers import answers, read, refusal, rows_of, times_of, workbook


@pytest.mark.parametrize(
    ("cell", "minutes"),
    [
        *(("1:30", 90), ("01:30:30", 90.5), ("26:00", 1560), ("1:30.0", 1.5), ("1-02:00:00", 1560)),
        *(("0 days 01:30:00", 90), ("1 day, 2:00:00", 1560), ("PT1H30M", 90), ("P1DT2H", 1560)),
        *(("90 min", 90), ("1.5 h", 90), ("1,5 hours", 90), ("1h30", 90), ("1h 30m", 90)),
        *(("45s", 0.75), ("2 Days", 2880), ("3000 ms", 0.05), ("7", 7)),
    ],
)
def test_a_duration_is_counted_in_the_unit(tmp_path, cell, minutes):
    text = f"job;Saw;Drill\nA;{cell};1\nB;{cell};2\n"
    assert read(tmp_path, text, unit="minutes").instance.cells.mean[0, 0] == minutes


@pytest.mark.parametrize("row", ["0,1:30", "08:00,5"])
def test_the_unit_is_asked_for(tmp_path, row):
    offered = answers(tmp_path, f"job,release,M1\nA,{row}\n")
    assert offered == [f"--unit {unit}" for unit in ("minutes", "seconds", "hours", "days")]


@pytest.mark.parametrize(
    "releases",
    [
        ("09:30", "08:00"),
        ("1:30 PM", "12:00 PM"),
        ("2026-03-03T00:30:00", "2026-03-02 23:00"),
        ("2026-03-02T10:30:00+01:00", "2026-03-02T08:00:00Z"),
        ("03.03.2026 00:30", "02.03.2026 23:00"),
        ("14/03/2026 00:30", "13/03/2026 23:00"),
        ("3/14/2026 12:30 AM", "3/13/2026 11:00 PM"),
        ("3 Mar 2026 00:30", "March 2, 2026 23:00"),
        ("90 min", "0"),
    ],
)
def test_dates_and_clock_times_count_from_the_earliest(tmp_path, releases):
    text = "job;release;M1\nA;{};1\nB;{};1\nC;NA;1\n".format(*releases)
    assert read(tmp_path, text, unit="hours").instance.release.tolist() == [1.5, 0, 0]


def test_the_order_of_day_and_month_is_asked_for(tmp_path):
    text = "job,release,M1\nA,02/03/2026,1\nB,03/03/2026,1\n"
    assert answers(tmp_path, text, unit="days") == ["--dates day/month", "--dates month/day"]
    assert read(tmp_path, text, unit="days", dates="month/day").instance.release[1] == 28


def test_dates_do_not_mix_with_numbers(tmp_path):
    text = "job,release,M1\nA,2026-03-02,1\nB,5,1\n"
    assert "an earlier one is a date" in str(refusal(tmp_path, text, unit="days"))


@pytest.mark.parametrize(
    "header", ["job,release (h),M1 (s),M2 [min]", "job,release,M1,M2\n,h,s,min"]
)
def test_columns_in_different_units_are_asked_about_and_converted(tmp_path, header):
    text = f"{header}\nA,2,exp(30),5\nB,0,90,-\n"
    assert "--unit minutes" in answers(tmp_path, text)
    assert rows_of(read(tmp_path, text, unit="minutes").instance) == [
        ["A", 1, 120, "exp(0.5)", "5"],
        ["B", 1, 0, "1.5", "-"],
    ]


def test_a_heading_may_say_that_its_times_are_minutes_and_seconds(tmp_path):
    text = "job,M1 (mm:ss),M2 (h:mm)\nA,1:30,1:30\n"
    assert times_of(read(tmp_path, text, unit="seconds").instance) == [["90", "5400"]]


def test_a_workbook_has_the_same_times_as_text(tmp_path):
    rows = [
        ["job", "release", "M1", "M2"],
        ["A", datetime.datetime(2026, 3, 2, 8), datetime.time(1, 30), datetime.timedelta(hours=26)],
        ["B", datetime.date(2026, 3, 2), "0:45", datetime.datetime(1900, 1, 1, 12)],
    ]
    instance = read(tmp_path, workbook(tmp_path, Plan=rows), "in.xlsx", unit="hours").instance
    assert rows_of(instance) == [["A", 1, 8, "1.5", "26"], ["B", 1, 0, "0.75", "36"]]


def test_std_is_hours_over_times_and_a_spread_beside_a_mean(tmp_path):
    text = "Auftrag;Freigabe (Sek);M1 (Std);M2 [Std.]\nA;0;1,5;2\nB;30;2;1\n"
    machines = ["M1 (Std)=time", "M2 [Std.]=time"]
    assert "differ in their units" in str(refusal(tmp_path, text, column=machines))
    instance = read(tmp_path, text, column=machines, unit="minutes").instance
    assert instance.cells.mean.tolist() == [[90, 120], [120, 60]]
    assert instance.release.tolist() == [0, 0.5]

    text = "job,release (min),M1 (mean),M1 (std)\nA,0,4,2\n"
    instance = read(tmp_path, text, unit="minutes").instance
    assert (instance.cells.mean.tolist(), instance.delta) == ([[4]], 0.25)


@pytest.mark.parametrize(
    ("text", "assumed"),
    [
        ("job,release,M1,M2 (min)\nA,2026-03-02 08:00,0.02,5\n", '"M1"'),
        ("job,release (h),M1,M2\nA,1,2,5\n", '"M1", "M2"'),
        ("job,release,M1 (days)\nA,2026-03-02 08:00,0.02\n", None),
        ("job,release,M1\nA,0,1:30\n", None),
    ],
)
def test_a_note_names_the_columns_whose_unit_is_only_assumed(tmp_path, text, assumed):
    notes = read(tmp_path, text, unit="minutes").notes
    said = [note.partition(". ")[0] for note in notes if note.startswith("Plain numbers")]
    assert said == [f"Plain numbers under {assumed} are taken to be minutes"] * bool(assumed)


@pytest.mark.parametrize(("release", "warned"), [(1704096000000, True), (1704096000, False)])
def test_dates_in_milliseconds_since_1970_are_kept_with_a_warning(tmp_path, release, warned):
    reading = read(tmp_path, f"job,release,M1\nA,{release},30\n")
    assert reading.instance.release.tolist() == [release]
    assert any("milliseconds since 1970" in note for note in reading.notes) == warned

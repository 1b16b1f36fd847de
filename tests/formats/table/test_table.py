import codecs
import gzip

import pytest

from explorer.formats.options import Ambiguity
from explorer.formats.table import sheet
from tests.formats.helpers import CLEAN, CLEAN_ROWS, read, refusal, rows_of, times_of

BODY = CLEAN.partition("\n")[2]
GERMAN = "job;weight;release;CPU;GPU\nA;3;0;exp(4);12,5\nB;1;2,5;{1: 0,9; 20: 0,1};-\n"
TABS = "job\tweight\trelease\tCPU\tGPU\nA\t3\t0\texp(4)\t12.5\nB\t1\t2.5\t{1: 0.9, 20: 0.1}\t\n"
SAME_AS_CLEAN = {
    "byte-order mark": codecs.BOM_UTF8 + CLEAN.encode(),
    "UTF-16": TABS.encode("utf-16"),
    "UTF-16 without a mark": CLEAN.encode("utf-16-be"),
    "UTF-32": CLEAN.encode("utf-32"),
    "gzip": gzip.compress(CLEAN.encode(), mtime=0),
    "Windows line ends": CLEAN.replace("\n", "\r\n"),
    "doubled line ends": CLEAN.replace("\n", "\r\r\n"),
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "semicolons and decimal commas": GERMAN,
    "quoted decimal commas": CLEAN.replace("12.5", '"12,5"'),
    "declared separator": "sep=~\n" + TABS.replace("\t", "~"),
    "tabs": TABS,
    "blanks": TABS.replace("\t\n", " -\n").replace("\t", "   "),
    "spaces": " " + CLEAN.replace(",", " , ").replace("0.9 , ", "0.9,"),
    "no quotes": CLEAN.replace('"', ""),
    "titles": "Plan for May, draft\nYear,2026\n\n" + CLEAN,
    "padded titles": "Plan,,,,\n,,,Times,\n" + CLEAN,
    "empty rows and columns": "".join(f",{line},,\n,,,,,,,\n" for line in CLEAN.splitlines()),
    "comments": "# made by a script\n" + CLEAN + "# the end\n",
    "units": CLEAN.replace("GPU\n", "GPU\n,,(h),(h),(h)\n"),
    "no units": CLEAN.replace("GPU\n", "GPU\n,-,-,-,-\n"),
    "total": CLEAN + "Total,4,2.5,,12.5\n",
    "column order": 'CPU,r_j,GPU,Name,w\nexp(4),0,12.5,A,3\n"{1: 0.9, 20: 0.1}",2.5,-,B,1\n',
    "spelling": "Job ID,Weight,Release Date (h),CPU,GPU\n" + BODY,
    "wrapped heading": 'Task,w_j,"Arrival\ntime",CPU,GPU\n' + BODY,
    "empty corner": ",w,r,CPU,GPU\n" + BODY,
    "index column": ",job,weight,release,CPU,GPU\n0," + BODY.replace("\nB", "\n1,B"),
    "machines in rows": "job,A,B\nweight,3,1\nrelease,0,2.5\n"
    'CPU,exp(4),"{1:.9,20:.1}"\nGPU,12.5,\n',
    "Markdown": "|job|w|r|CPU|GPU|\n|---|---|---|---|---|\n"
    "|A|3|0|exp(4)|12.5|\n|B|1|2.5|{1: 0.9, 20: 0.1}|-|\n",
    "two rows of headings": "job,weight,release,Processing time,\n,,,CPU,GPU\n" + BODY,
    "cells beside it": CLEAN.replace("GPU\n", "GPU,,scale,2\n") + ",,,,,,checked\n",
    "an empty column before the times": CLEAN.replace(",CPU", ",,CPU")
    .replace(",exp", ",,exp")
    .replace(',"', ',,"'),
    "full-width digits": CLEAN.replace("12.5", "１２．５"),
}


@pytest.mark.parametrize("change", SAME_AS_CLEAN)
def test_a_table_reads_like_the_clean_file(tmp_path, change):
    instance = read(tmp_path, SAME_AS_CLEAN[change]).instance
    assert (instance.machines, rows_of(instance)) == (("CPU", "GPU"), CLEAN_ROWS)


def test_a_clean_file_needs_no_note_and_can_be_saved_over(tmp_path):
    reading = read(tmp_path, CLEAN)
    assert (reading.notes, reading.unread, reading.native) == ((), (), False)


def test_empty_cells_are_counted(tmp_path):
    reading = read(tmp_path, "job,weight,release,M1,M2,M3\nA,,0,1,,\nB,2,0,,3,4\n")
    assert reading.notes == (
        "3 empty cells read as: cannot run here.",
        "1 empty cell read as: weight 1.",
    )


@pytest.mark.parametrize(
    ("cells", "times"),
    [
        ("12,5;3", ["12.5", "3"]),
        ("0,125;3", ["0.125", "3"]),
        ("1,234;2,5", ["1.234", "2.5"]),
        ("1,234;1,234.5", ["1234", "1234.5"]),
        ("1.234;1.234,5", ["1234", "1234.5"]),
        ("1.234;2.5", ["1.234", "2.5"]),
        ("1 234,5;1'000", ["1234.5", "1000"]),
        ("exp(4,5);uniform(2,6)", ["exp(4.5)", "uniform(2, 6)"]),
        ("samples(1,5, 2,5);0,5", ["samples(1.5, 2.5)", "0.5"]),
        ("samples(3,4,9);0,5", ["samples(3, 4, 9)", "0.5"]),
    ],
)
def test_the_table_shows_what_its_commas_and_points_mean(tmp_path, cells, times):
    assert times_of(read(tmp_path, f"job;X;Y\nA;{cells}\n").instance) == [times]


@pytest.mark.parametrize(
    ("cell", "by_point", "by_comma"),
    [
        ("1,234", "1234", "1.234"),
        ("1.234", "1.234", "1234"),
        ("exp(1,234)", "exp(1234)", "exp(1.234)"),
        ("samples(1,5, 2)", "samples(1, 5, 2)", "samples(1.5, 2)"),
    ],
)
def test_a_number_with_two_readings_is_asked_about(tmp_path, cell, by_point, by_comma):
    text = f"job;X\nA;7\nB;{cell}\n"
    error = refusal(tmp_path, text)
    assert isinstance(error, Ambiguity)
    assert all(part in str(error) for part in ('job "B"', '"X"', cell, "--decimal comma"))
    for mark, time in (("point", by_point), ("comma", by_comma)):
        assert times_of(read(tmp_path, text, decimal=mark).instance)[1] == [time]


def test_twelve_comma_five_never_becomes_125(tmp_path):
    assert '"12,5"' in str(refusal(tmp_path, "job;X\nA;12,5\n", decimal="point"))
    assert "has 3 cells" in str(refusal(tmp_path, "job,X\nA,12,5\n"))


@pytest.mark.parametrize("date", ["3-Feb", "03. Feb", "Feb-03", "2026-02-03"])
def test_a_fraction_that_became_a_date_is_asked_about(tmp_path, date):
    text = f"job,X\nA,{date}\nB,1\n"
    assert [choice.label for choice in refusal(tmp_path, text).choices] == ["2/3", "3/2", "3.2"]
    assert read(tmp_path, text, dates="month/day").instance.cells.mean[0, 0] == 2 / 3


@pytest.mark.parametrize(
    ("name", "page"),
    [
        ("Größe Café", "cp1252"),
        ("Łódź część", "cp1250"),
        ("Задача Станок", "cp1251"),
        ("Εργασία", "cp1253"),
        ("ジョブ", "cp932"),
        ("Müller Café", "mac-roman"),
    ],
)
def test_a_code_page_is_found_and_named(tmp_path, name, page):
    reading = read(tmp_path, f"job,X\n{name},1\n".encode(page))
    assert reading.instance.jobs == (name,)
    assert page in reading.notes[0]


def test_a_name_that_fits_several_code_pages_is_asked_about(tmp_path):
    content = "job,X\n작업,1\n".encode("cp949")
    assert '--encoding cp949 (Korean: "작업")' in str(refusal(tmp_path, content))
    assert read(tmp_path, content, encoding="cp949").instance.jobs == ("작업",)


@pytest.mark.parametrize("cell", ["samples(12,5)", "samples(1,5,2,5)"])
def test_a_list_without_blanks_is_asked_about_among_decimal_commas(tmp_path, cell):
    text = f"job;X\nA;{cell}\nB;2,5\n"
    assert [choice.value for choice in refusal(tmp_path, text).choices] == ["comma"]
    meant = {"samples(12,5)": 12.5, "samples(1,5,2,5)": 2}[cell]
    assert read(tmp_path, text, decimal="comma").instance.cells.mean[0, 0] == meant


@pytest.mark.parametrize(
    ("cells", "time", "noted"),
    [
        ("samples(1,500, 2,500)\t1,200.5", "samples(1500, 2500)", True),
        ("samples(1,200.5, 2,500)\t2", "samples(1200.5, 2500)", True),
        ("samples(100,200)\t1,200.5", "samples(100, 200)", True),
        ("samples(3,4,9)\t0,5", "samples(3, 4, 9)", True),
        ("samples(5,12)\t2.5", "samples(5, 12)", False),
    ],
)
def test_a_comma_in_a_list_that_could_be_part_of_a_number_is_noted(tmp_path, cells, time, noted):
    reading = read(tmp_path, f"job\tX\tY\nA\t{cells}\n")
    assert times_of(reading.instance)[0][0] == time
    assert any("Commas in a list" in note for note in reading.notes) == noted


@pytest.mark.parametrize(
    ("row", "parts"),
    [
        ("B,1,0,-4,2", ['row 3, job "B"', '"CPU"', '"-4"', "negative"]),
        ("B,1,0,1,soon", ['job "B"', '"GPU"', '"soon"', "A time is a number"]),
        ("B,1,0,0,2", ['"CPU"', '"0"', "above 0"]),
        ("B,1,0,exp(0),2", ['"CPU"', "above 0"]),
        ("B,1,0,1e99,2", ['"1e99"', "out of range"]),
        ("B,0,0,1,2", ['job "B"', '"weight"', '"0"', "above 0"]),
        ("B,1,-1,1,2", ['"release"', '"-1"', "0 or more"]),
        ('B,1,0,"{1: 0.5, 2: 0.4}",2', ['"CPU"', "{1: 0.5, 2: 0.4}", "add up to 0.9"]),
        ("B,1,0,-,", ['"B"', "no machine"]),
        ("A,1,0,1,2", ["row 3", 'Two jobs are called "A"']),
        (",1,0,1,2", ["Row 3", "no job name"]),
        ("B,1,0,1", ["Row 3", '"B"', "4 cells", "5 columns"]),
        ("B,1,0,1,2,3", ["Row 3", "6 cells", "5 columns"]),
        ("B,1,0,#DIV/0!,2", ['"CPU"', "#DIV/0!", "error"]),
        ("B,1,0,=1+1,2", ['"=1+1"', "not worked out"]),
        ('B,1,0,2,"{1: 0.9, 2"', ['"GPU"', "closing }"]),
        ('B,1,0,2,"12', ["Row 3", '"12"', "never closed"]),
    ],
)
def test_bad_input_names_the_place_the_text_and_what_is_allowed(tmp_path, row, parts):
    message = str(refusal(tmp_path, f"job,weight,release,CPU,GPU\nA,1,0,exp(1),2\n{row}\n"))
    assert [part for part in parts if part not in message] == []


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "nothing in it"),
        ("Dear colleague,\n", "no jobs"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "binary"),
        (b"\xd0\xcf\x11\xe0" + bytes(99), "cut off or damaged"),
        (gzip.compress(CLEAN.encode(), mtime=0)[:-9], "cut off"),
        (CLEAN.encode("utf-16")[:-1], "cut off"),
        ("job,X\nÄÖÜ,1\n".encode() + b"B\xff,2\n", "Line 3"),
        ('job X\nA 1\nB "12', "never closed"),
        ("job,X,X\nA,1,2\n", 'Two machines are called "X"'),
        ("job,wieght,X\nA,1,2\n", 'meant to be "weight"'),
        ("job,w,weight,X\nA,1,2,3\n", "mean the same"),
        ("job,weight,release\nA,1,2\n", "No column holds times"),
        ("job,X,,Y\nA,1,2,3\n", "Column 3 has no heading"),
    ],
)
def test_a_file_that_is_no_table_is_refused(tmp_path, content, cause):
    assert cause in str(refusal(tmp_path, content))


def test_too_many_cells_are_refused_before_any_is_parsed(tmp_path, monkeypatch):
    monkeypatch.setattr(sheet, "MAX_CELLS", 5)
    assert "more than 5 cells" in str(refusal(tmp_path, "job,X,Y\nA,-1,2\nB,1,2\nC,1,2\n"))


MEASURED = "job,machine,time\nA,CPU,3\nA,GPU,2\nB,CPU,0\nA,CPU,4\nB,CPU,9\nA,CPU,4\n"


def test_repeated_measurements_become_samples(tmp_path):
    reading = read(tmp_path, MEASURED)
    assert times_of(reading.instance) == [["samples(3, 4, 4)", "2"], ["samples(0, 9)", "-"]]
    assert "1 cell with no measurement read as: cannot run here." in reading.notes


def test_measurements_may_have_weights_and_other_columns(tmp_path):
    text = "Run;Machine;Job;Duration (s);w;host\n1;X;A;1,5;3;a\n2;X;A;2;3;b\n"
    assert rows_of(read(tmp_path, text).instance) == [["A", 3, 0, "samples(1.5, 2)"]]
    assert "only one weight" in str(refusal(tmp_path, text + "3;X;A;2;4;c\n"))


def test_a_bad_measurement_is_named_by_its_row(tmp_path):
    assert 'row 8, job "B": column "time"' in str(refusal(tmp_path, MEASURED + "B,GPU,-1\n"))


def test_machines_that_differ_by_a_slip_are_pointed_out(tmp_path):
    notes = read(tmp_path, MEASURED + "B,gpu,1\n").notes
    assert '"GPU" and "gpu" were read as different machines.' in notes


def test_measurements_need_no_header(tmp_path):
    reading = read(tmp_path, MEASURED.partition("\n")[2])
    assert rows_of(reading.instance) == rows_of(read(tmp_path, MEASURED).instance)


def test_real_release_dates_are_counted_in_days_from_the_earliest(tmp_path):
    text = "job,Release Date,X\nA,2026-03-02,1\nB,2026-02-27 12:00,1\nC,,1\n"
    assert refusal(tmp_path, text).choices[0].value == "days"
    assert read(tmp_path, text, dates="days").instance.release.tolist() == [2.5, 0, 0]
    assert 'job "D"' in str(refusal(tmp_path, text + "D,3,1\n", dates="days"))


def test_a_column_of_misspelt_distributions_is_no_column_of_words(tmp_path):
    assert "Did you mean exp?" in str(refusal(tmp_path, "job,X,Y\nA,expo(3),2\nB,expo(3),2\n"))

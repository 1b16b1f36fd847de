import datetime
import io
import zipfile

import openpyxl
import pytest

from explorer.formats.options import ReadOptions
from explorer.formats.reading import read_instance
from explorer.formats.workbook import sheets
from explorer.formats.workbook.writer import write_workbook
from explorer.model.errors import InputError
from tests.formats.helpers import CLEAN_ROWS, read, refusal, rows_of, times_of, workbook
from tests.support import DATA, outside_data

TABLE = [
    ["job", "weight", "release", "CPU", "GPU"],
    ["A", 3, 0, "exp(4)", 12.5],
    ["B", "1", " 2,5", "{1: 0.9, 20: 0.1}", None],
]
SIDEWAYS = [["Machine\\Job", 1, 2, 3], [1, 26, 6, 4], [2, 2, 13, 16]]


def test_a_sheet_reads_like_the_clean_file_wherever_the_table_stands(tmp_path):
    rows = [["Plan"], [], *([None, None, *row] for row in TABLE)]
    reading = read(tmp_path, workbook(tmp_path, Notes=[["Ask Finance"]], Plan=rows), "in.xlsx")
    assert rows_of(reading.instance) == CLEAN_ROWS
    assert 'Read the sheet "Plan", and not "Notes".' in reading.notes
    assert "other sheets" in reading.unread[-1]


def test_weights_on_their_own_sheet_are_matched_by_name(tmp_path):
    weights = [["Job", "Weights"], [3, 82], [1, 86], [2, 4]]
    content = workbook(tmp_path, Weights=weights, Times=SIDEWAYS)
    assert rows_of(read(tmp_path, content, "in.xlsx").instance) == [
        ["1", 86, 0, "26", "2"],
        ["2", 4, 0, "6", "13"],
        ["3", 82, 0, "4", "16"],
    ]


@pytest.mark.parametrize(
    ("jobs", "names", "weights", "how"),
    [
        (("A", "B"), ("b", "a"), [7, 2], 'where "a" is "A"'),
        (("J1", "J2"), (2, 1), [7, 2], 'where "1" is "J1"'),
        (("Job 01", "Job 02"), ("J2", "J1"), [7, 2], 'where "J1" is "Job 01"'),
        (("J1", "J2"), (0, 1), [2, 7], "by order"),
        (("A", "B"), ("Y", "X"), [2, 7], "by order"),
    ],
)
def test_a_note_says_how_unlike_names_were_matched(tmp_path, jobs, names, weights, how):
    content = workbook(
        tmp_path,
        Weights=[["job", "w"], *zip(names, (2, 7), strict=True)],
        Times=[["job", "M1"], *([job, 4] for job in jobs)],
    )
    reading = read(tmp_path, content, "in.xlsx")
    assert reading.instance.weight.tolist() == weights
    assert how in reading.notes[-1]


def test_a_merged_cell_counts_in_all_its_places(tmp_path):
    rows = [
        [2026],
        ["Job", "Weight", "Release", "Processing time"],
        [None, None, None, "CPU", "GPU"],
        ["A", 5, 7, 3],
        ["B", None, None, 2, 1],
    ]
    merged = ["A1:E1", "A2:A3", "B2:B3", "C2:C3", "D2:E2", "B4:B5", "C4:C5", "D4:E4"]
    instance = read(tmp_path, workbook(tmp_path, merged, Plan=rows), "in.xlsx").instance
    assert instance.machines == ("CPU", "GPU")
    assert rows_of(instance) == [["A", 5, 7, "3", "3"], ["B", 5, 7, "2", "1"]]


def test_a_merged_name_holds_for_each_of_its_measurements(tmp_path):
    rows = [["job", "machine", "time"], ["A", "CPU", 3], [None, None, 4], [None, "GPU", 2]]
    content = workbook(tmp_path, ["A2:A4", "B2:B3"], Runs=rows)
    assert times_of(read(tmp_path, content, "in.xlsx").instance) == [["samples(3, 4)", "2"]]


@pytest.mark.parametrize(
    ("weights", "cause"),
    [([[1, 86], [2, 4]], 'Only one has "3"'), ([[1, 86], [2, 0], [3, 1]], 'row 3, job "2"')],
)
def test_a_fault_among_the_weights_names_their_sheet(tmp_path, weights, cause):
    content = workbook(tmp_path, Weights=[["Job", "Weights"], *weights], Times=SIDEWAYS)
    message = str(refusal(tmp_path, content, "in.xlsx"))
    assert 'sheet "Weights"' in message
    assert cause in message


@pytest.mark.parametrize(("machines", "jobs"), [(4, 40), (8, 60), (12, 100), (20, 200)])
def test_the_published_workbooks_agree_with_another_reader(machines, jobs):
    path = outside_data(f"upmsp/{machines}_{jobs}_TWCT_1.xlsx")
    instance, book = read_instance(path).instance, openpyxl.load_workbook(path)
    _, *weights = book["Weights"].values
    _, *times = book["Processing times"].values
    assert instance.cells.mean.shape == (jobs, machines)
    assert instance.weight.tolist() == [row[1] for row in weights]
    assert instance.cells.mean.T.tolist() == [list(row[1:]) for row in times]


def test_two_tables_are_asked_about(tmp_path):
    content = workbook(tmp_path, May=TABLE, June=SIDEWAYS)
    assert '--sheet "June"' in str(refusal(tmp_path, content, "in.xlsx"))
    assert len(read(tmp_path, content, "in.xlsx", sheet="june").instance.jobs) == 3


@pytest.mark.parametrize("cell", ["#DIV/0!", "#N/A", "=1+1", True])
def test_an_error_or_a_formula_without_a_value_is_no_empty_cell(tmp_path, cell):
    content = workbook(tmp_path, Plan=[*TABLE, ["C", 1, 0, 5, cell]])
    message = str(refusal(tmp_path, content, "in.xlsx"))
    assert 'row 4, job "C": column "GPU"' in message
    assert str(cell) in message


def test_an_error_in_a_column_that_is_left_out_does_no_harm(tmp_path):
    content = workbook(tmp_path, Plan=[["job", "CPU", "due"], ["A", 4, "#REF!"]])
    assert times_of(read(tmp_path, content, "in.xlsx").instance) == [["4"]]


def test_a_date_is_asked_about(tmp_path):
    content = workbook(tmp_path, Plan=[["job", "CPU"], ["A", datetime.date(2026, 2, 3)]])
    assert refusal(tmp_path, content, "in.xlsx").option == "dates"
    assert times_of(read(tmp_path, content, "in.xlsx", dates="day/month").instance) == [["1.5"]]


def test_a_stray_cell_in_the_far_corner_is_refused_before_room_is_made_for_it(tmp_path):
    book = openpyxl.Workbook()
    book.active["A1"], book.active["XFD1048576"] = "job", 1
    book.save(content := io.BytesIO())
    assert "reaches to XFD1048576" in str(refusal(tmp_path, content.getvalue(), "in.xlsx"))


def test_a_workbook_that_unpacks_to_too_much_is_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(sheets, "MAX_UNPACKED", 2**20)
    content = workbook(tmp_path, Plan=[[f"{row}" + "x" * 30_000] for row in range(40)])
    assert "unpacks to more than 1 MB" in str(refusal(tmp_path, content, "in.xlsx"))


def test_a_cut_off_workbook_and_another_archive_are_refused(tmp_path):
    assert "cut off" in str(refusal(tmp_path, workbook(tmp_path, Plan=TABLE)[:-99], "in.xlsx"))
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        archive.writestr("content.xml", "")
    assert "no xlsx or ods workbook" in str(refusal(tmp_path, content.getvalue(), "in.ods"))


def patched(content, part, old, new):
    """An archive with one piece of one part replaced."""
    with (
        zipfile.ZipFile(io.BytesIO(content)) as whole,
        zipfile.ZipFile(out := io.BytesIO(), "w") as copy,
    ):
        assert old in whole.read(part)
        for name in whole.namelist():
            copy.writestr(
                name, whole.read(name).replace(old, new) if name == part else whole.read(name)
            )
    return out.getvalue()


def test_an_error_of_recent_spreadsheets_is_no_damage(tmp_path):
    content = workbook(tmp_path, Plan=[["job", "CPU", "GPU"], ["A", 4, "#N/A"]])
    content = patched(content, "xl/worksheets/sheet1.xml", b"#N/A", b"#SPILL!")
    assert 'column "GPU", found "#SPILL!"' in str(refusal(tmp_path, content, "in.xlsx"))


@pytest.mark.parametrize("value", [1e10, 1e18, -1e18])
def test_a_number_too_large_for_its_time_format_is_refused(tmp_path, value):
    book = openpyxl.Workbook()
    for row in (["job", "CPU"], ["A", value]):
        book.active.append(row)
    book.active["B2"].number_format = "[h]:mm"
    book.save(content := io.BytesIO())
    assert 'Row 2 of the sheet "Sheet"' in str(refusal(tmp_path, content.getvalue(), "in.xlsx"))


def test_xls_is_read_without_its_hidden_sheet_and_with_its_errors():
    instance = read_instance(DATA / "files/old-excel.xls", ReadOptions(unit="hours")).instance
    assert rows_of(instance) == [["A", 3, 0, "12", "7"], ["B", 2, 2, "5", "26"]]
    with pytest.raises(InputError, match='job "B": column "M2", found "#DIV/0!"'):
        read_instance(DATA / "files/old-excel-error.xls")


@pytest.mark.parametrize(
    ("cell", "cause"),
    [
        (
            b'table:formula="of:=1/0" '
            b'office:value-type="string" office:string-value=""><text:p>#DIV/0!',
            "#DIV/0!",
        ),
        (
            b'table:number-columns-repeated="99999999" '
            b'office:value-type="float" office:value="1"><text:p>1',
            "The limit",
        ),
    ],
)
def test_ods_is_looked_over_like_xlsx(tmp_path, cell, cause):
    old = b'office:value-type="float" office:value="30"><text:p>30'
    content = patched((DATA / "files/ods.ods").read_bytes(), "content.xml", old, cell)
    assert cause in str(refusal(tmp_path, content, "in.ods"))


@pytest.mark.parametrize(
    "sheets",
    [
        {"p": [[12, 5, 21], [7, 9, 16]], "w": [[3, 2, 5]]},
        {
            "Weights": [[None, 0], [0, 3], [1, 2], [2, 5]],
            "Times": [[None, 0, 1], [0, 12, 7], [1, 5, 9], [2, 21, 16]],
        },
        {
            "P": [["job", "M1", "M2"], ["A", 12, 7], ["B", 5, 9], ["C", 21, 16]],
            "W": [["C", 5], ["A", 3], ["B", 2]],
        },
    ],
)
def test_a_sheet_may_say_by_its_name_that_it_holds_the_weights(tmp_path, sheets):
    instance = read(tmp_path, workbook(tmp_path, **sheets), "in.xlsx").instance
    assert instance.weight.tolist() == [3, 2, 5]
    assert instance.cells.mean.tolist() == [[12, 7], [5, 9], [21, 16]]


def test_a_workbook_of_the_last_release_keeps_machines_that_it_did_not_mark(tmp_path):
    rows = [["job", "weight", "release", "M1", "M1_sd", "cores"], ["A", 1, 0, 4, 2, 8]]
    write_workbook(content := io.BytesIO(), {"Instance": rows})
    assert read(tmp_path, content.getvalue(), "in.xlsx").instance.machines == tuple(rows[0][3:])

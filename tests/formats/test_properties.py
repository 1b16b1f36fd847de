"""Any content gives an instance or our own error, and any instance survives any format."""

import io
import json
import zipfile

import pytest
from hypothesis import HealthCheck, assume, example, given, settings
from hypothesis import strategies as st

from explorer.formats.clipboard import copy_text, paste
from explorer.formats.csv_text import guard, unguard
from explorer.formats.grid import GridBuilder
from explorer.formats.options import FORMATS
from explorer.formats.reading import read_instance
from explorer.formats.writing import ENDINGS, write_instance
from explorer.model.cells import Cells
from explorer.model.errors import InputError
from explorer.model.instance import Instance
from explorer.model.notation import FAMILIES, parse_cell
from tests.formats.helpers import CLEAN, everything, read, workbook
from tests.support import DATA, make


def seeded(examples):
    return settings(
        max_examples=examples,
        suppress_health_check=list(HealthCheck),
    )


WORDS = [
    *("job", "weight", "release", "machine", "time", "id", "w", "r", "due date", "Total", "A", "B"),
    *(
        "M1",
        "J1",
        "placed on",
        "draw key",
        "pinned",
        "machine: x",
        "sep=;",
        "mean",
        "sd",
        "M1_sd",
        "prob",
        "count",
        "group",
        "NA",
        "1:30",
        "All",
        "SSD",
        "4",
        "(h)",
        "---",
        "# a",
    ),
    *("", "-", "0", "1", "2", "3", "2.5", "1,5", "1,234", "1.234", "-1", "1e999", "nan", "3-Feb"),
    *(
        "exp(4)",
        "exp(4",
        "{1: 1}",
        "{",
        '"',
        "'",
        "=1",
        "'=1",
        "#N/A",
        "é",
        "a;b",
        "a|b",
        "_x0041_",
    ),
]
words = st.sampled_from(WORDS)
tables = st.integers(1, 5).flatmap(
    lambda width: st.lists(st.lists(words, min_size=width - 1, max_size=width), max_size=5)
)
texts = st.builds(
    lambda rows, separator: "\n".join(map(separator.join, rows)), tables, st.sampled_from(",;\t ")
)
options = st.fixed_dictionaries(
    {},
    optional={
        "machines": st.integers(1, 3),
        "rows": st.sampled_from(["jobs", "machines"]),
        "decimal": st.sampled_from(["point", "comma"]),
        "unit": st.just("hours"),
        "column": st.sampled_from(["2=sd", "1=machine", "3=probability", "1=time", "2=job"]),
        "format": st.sampled_from([*FORMATS, "time-weight"]),
        "dates": st.just("day.month"),
        "columns": st.sampled_from([("times",), ("job", "weight", "release")]),
    },
)
numbers = st.floats(1e-30, 1e30) | st.integers(1, 9999).map(lambda n: n / 1000)
arguments = st.lists(
    st.builds("{}{}".format, st.sampled_from(["", "", "mean=", "cv2=", "sd="]), words | numbers),
    max_size=3,
)
notation = st.builds("{}({})".format, st.sampled_from(FAMILIES), arguments.map(", ".join))
json_values = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | words | st.just("\ud800"),
    lambda inner: st.lists(inner, max_size=3) | st.dictionaries(words, inner, max_size=2),
    max_leaves=4,
)


def opens_or_is_refused(folder, content, name="in.txt", **options):
    """Whatever opens can also be saved, and comes back the same."""
    try:
        instance = read(folder, content, name, **options).instance
    except InputError as error:
        assert name in str(error)
        assert "\n" not in str(error)
    else:
        write_instance(instance, folder / "out.json")
        assert everything(read_instance(folder / "out.json").instance) == everything(instance)


@seeded(300)
@given(notation | st.text("0123456789.,:e{}()/- ", max_size=12) | st.text(max_size=8))
def test_any_cell_is_refused_or_has_a_text_that_reads_back(text):
    try:
        cell = parse_cell(text)
    except InputError:
        return
    assert parse_cell(str(cell or "-")) == cell


@seeded(150)
@given(
    st.sampled_from(["{}", "exp({})", "gamma(mean={}, cv2=2)", "geometric({})", "exp({}"]),
    st.lists(
        st.sampled_from(["0", "1", "0.0", "2.50", "1e31", "1e-31", "7" * 40]) | numbers,
        min_size=3,
        max_size=3,
    ),
)
def test_the_short_cuts_agree_with_the_parser(form, means):
    cells, grid = [form.format(mean) for mean in means], GridBuilder(["M"])
    for text in cells:
        try:
            expected = parse_cell(text)
        except InputError:
            with pytest.raises(InputError):
                grid.add_row([text])
        else:
            grid.add_row([text])
            assert grid.cells().at(-1, 0) == expected


@seeded(500)
@given(texts, options)
def test_any_table_opens_or_is_refused(tmp_path, text, options):
    opens_or_is_refused(tmp_path, text, **options)


@seeded(200)
@given(st.lists(st.lists(st.sampled_from("0112234"), min_size=1, max_size=4), max_size=5), options)
def test_any_bare_numbers_open_or_are_refused(tmp_path, lines, options):
    opens_or_is_refused(tmp_path, "\n".join(map(" ".join, lines)), **options)


@seeded(200)
@given(
    st.binary(max_size=12), st.integers(0, len(CLEAN)), st.sampled_from(["a", "a.swf", "a.json"])
)
def test_any_bytes_in_a_file_open_or_are_refused(tmp_path, noise, place, name):
    content = CLEAN.encode()
    opens_or_is_refused(tmp_path, content[:place] + noise + content[place:], name, machines=2)


@seeded(250)
@given(st.data(), json_values)
def test_any_value_in_json_opens_or_is_refused(tmp_path, data, value):
    document = json.loads((DATA / "version-1.json").read_bytes())
    job = data.draw(st.sampled_from(document["jobs"]))
    holder = data.draw(st.sampled_from([document, document["figure"], job]))
    holder[data.draw(st.sampled_from(sorted(holder)))] = value
    opens_or_is_refused(tmp_path, json.dumps(document), "a.json")


@seeded(60)
@given(tables, tables)
def test_any_workbook_opens_or_is_refused(tmp_path, first, second):
    opens_or_is_refused(tmp_path, workbook(tmp_path, One=first, Two=second), "a.xlsx")


@seeded(100)
@given(st.integers(0, 5), st.floats(0, 1), st.sampled_from([b"", b"<", b"9", b"Z", b'"', b"\xff"]))
def test_any_damage_inside_a_workbook_opens_or_is_refused(tmp_path, victim, place, noise):
    write_instance(make((1, 0, "exp(4)", 2)).with_settings(seed=1), tmp_path / "whole.xlsx")
    content = io.BytesIO()
    with zipfile.ZipFile(tmp_path / "whole.xlsx") as whole, zipfile.ZipFile(content, "w") as out:
        for number, name in enumerate(whole.namelist()):
            part = whole.read(name)
            at = int(place * len(part))
            out.writestr(name, part[:at] + noise + part[at + 1 :] if number == victim else part)
    opens_or_is_refused(tmp_path, content.getvalue(), "a.xlsx")


@seeded(300)
@given(texts, st.integers(0, 2), st.integers(0, 4))
def test_any_paste_is_refused_or_drops_no_job(text, row, column):
    instance = make((1, 0, 1, 2), (1, 0, 3, 4))
    try:
        result, notes = paste(instance, text, row, column, (2, 2))
    except InputError:
        return
    assert len(result.jobs) >= 2 or "whole table" in notes[0]


@st.composite
def instances(draw):
    name = (words | st.text(min_size=1, max_size=4)).map(str.strip).filter(bool)
    jobs, machines = (draw(st.lists(name, min_size=1, max_size=3, unique=True)) for _ in "jm")
    time = numbers | numbers.map("exp({})".format) | st.sampled_from([None, "samples(1, 234)"])
    cells = Cells.of([[parse_cell(draw(time)) for _ in machines] for _ in jobs], len(machines))
    weights, releases = ([draw(numbers) for _ in jobs] for _ in "wr")
    try:
        return Instance.create(machines, jobs, cells, weights, releases)
    except InputError:
        return assume(False)


@seeded(300)
@given(instances(), st.sampled_from(ENDINGS))
def test_any_instance_survives_any_format(tmp_path, instance, ending):
    write_instance(instance, tmp_path / f"a{ending}")
    assert everything(read_instance(tmp_path / f"a{ending}").instance) == everything(instance)


AWKWARD = [
    *("Total", "Sum", "sum:", "Average", "Max", "job: Sum", "Job: job: Total", "job: x", "job"),
    *("weight", "release", "machine", "time", "id", "UID", "Termin", "#x", "# x", "0", "1", "2"),
    *("M1", "J1", "-", "---", "(h)", "exp(1", "2)", "{1", "2}", "a;job;w;r", "a|w|r", '"', "a,b"),
    *("group", "All", "sd", "M1_sd", "mean", "cores", "probability", "x (min)", "y (h)", "NA", "p"),
    *("JobID", "Elapsed", "ExitCode", "a & b \\\\", "|--|--|", "[1,]", "M2", "value"),
    " ".join(["x", *["-1"] * 14]),
]
awkward_names = st.lists(st.sampled_from(AWKWARD), min_size=1, max_size=4, unique=True)


@seeded(300)
@given(awkward_names, awkward_names, st.sampled_from([(1, 1, 1, 1), (1, 1, 2, 4)]))
@example(["A", "B", "Sum"], ["M1"], (1, 1, 2))
@example(["A", "B", "Average"], ["exp(1", "2)", "a;job;w;r"], (1, 1, 1))
@example(["weight"], [AWKWARD[-1]], (1,))
def test_any_names_survive_even_if_a_job_sums_up_the_others(tmp_path, jobs, machines, values):
    values = list(values[: len(jobs)])
    cells = Cells.of([[parse_cell(value)] * len(machines) for value in values], len(machines))
    instance = Instance.create(
        machines, jobs, cells, values, values, group=jobs[::-1] if len(jobs) % 2 else ""
    )
    for ending in ENDINGS:
        write_instance(instance, tmp_path / f"a{ending}")
        reading = read_instance(tmp_path / f"a{ending}")
        assert (everything(reading.instance), reading.unread) == (everything(instance), ())
    text = copy_text(instance, range(len(jobs)), range(3 + len(machines)), header=True)
    assert everything(paste(instance, text, 0, 0)[0]) == everything(instance)


@seeded(100)
@given(instances())
def test_copying_and_pasting_in_place_changes_nothing(instance):
    text = copy_text(instance, range(len(instance.jobs)), range(3 + len(instance.machines)))
    assert everything(paste(instance, text, 0, 0)[0]) == everything(instance)


@seeded(100)
@given(st.text("'=+-@ \ta", max_size=5))
def test_guarded_text_is_restored(text):
    assert unguard(guard(text)) == text

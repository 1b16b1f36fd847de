import gzip
import json
import math

import numpy as np
import pytest

from explorer.formats import limits
from explorer.formats.native import json_stream
from explorer.formats.native.json_file import instance_from_json, json_lines
from explorer.formats.native.json_jobs import JobsReader
from explorer.formats.reading import read_instance
from explorer.model.errors import InputError
from explorer.model.instance import name_key
from tests.formats.helpers import everything, read, refusal, rows_of
from tests.support import DATA

FROZEN = DATA / "version-1.json"
SMALL = {"machines": ["X", "Y"], "jobs": [{"name": "Ä", "times": ["exp(4)", None]}]}


def with_job(**keys):
    return json.dumps({**SMALL, "jobs": [{**SMALL["jobs"][0], **keys}]}, ensure_ascii=False)


def test_the_frozen_version_1_file_opens_with_every_value():
    reading = read_instance(FROZEN)
    instance, settings = reading.instance, reading.instance.settings
    assert (reading.notes, reading.native, reading.unread) == ((), True, ())
    assert instance.name == "Frozen: every key of version 1"
    assert (settings.policy, settings.seed, settings.c) == ("greedy-time-2020", 11, 0.75)
    assert settings.figure.to_json() == json.loads(FROZEN.read_bytes())["figure"]
    assert instance.weight.tolist() == [3, 0.5, 1, 1, 1, 1]
    assert instance.release.tolist() == [0, 2.5, 0, 3, 4, 5]
    none = math.inf
    means = [[2.5, 2 / 3, none], [3, 5, none], [3.5, 4, 4], [4, 4, 4], [4, 4, 3], [3, 50, none]]
    assert instance.cells.mean == pytest.approx(np.array(means))
    assert instance.cells.cv2[3].tolist() == [0.75, 0.5, 0.25]
    assert (instance.placed[1], instance.pinned[2]) == (1, 7.25)
    assert instance.draw_key[[0, 3]].tolist() == [name_key("A"), 123456789]


def test_a_job_is_one_line_with_only_the_what_ifs_that_it_has():
    lines = "".join(json_lines(read_instance(FROZEN).instance)).splitlines()
    jobs = [json.loads(line.rstrip(",")) for line in lines[-7:-1]]
    extras = [job.keys() - {"name", "weight", "release", "times"} for job in jobs]
    assert extras == [set(), {"machine"}, {"pinned"}, {"draw"}, set(), set()]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-32", "cp1252"])
def test_json_opens_in_any_encoding(tmp_path, encoding):
    instance = read(tmp_path, with_job().encode(encoding), "a.json").instance
    assert rows_of(instance) == [["Ä", 1, 0, "exp(4)", "-"]]


@pytest.mark.parametrize("piece", [1, 7, 64])
def test_neither_the_layout_nor_the_size_of_a_read_matters(tmp_path, monkeypatch, piece):
    expected = read_instance(FROZEN).instance
    monkeypatch.setattr(json_stream, "MEGABYTE", piece)
    text = json.dumps(json.loads(FROZEN.read_bytes()), indent=3, sort_keys=True)
    instance = read(tmp_path, text, "no ending").instance
    assert (everything(instance), instance.settings) == (everything(expected), expected.settings)


def test_a_file_that_is_cut_anywhere_is_refused(tmp_path):
    text = with_job(weight=2.5)
    for end in range(1, len(text)):
        refusal(tmp_path, text[:end], "a.json")
    assert "cut off" in str(refusal(tmp_path, text[:-12], "a.json"))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (with_job(wieght=2), 'job "Ä": There is no key "wieght". Did you mean "weight"?'),
        (with_job(release_date=2), 'Did you mean "release"?'),
        (json.dumps({**SMALL, "polcy": "greedy-list"}), 'Did you mean "policy"?'),
        (json.dumps({"jobs": 5, "novelty": 1, "version": 2}), "format version 2"),
        (json.dumps({**SMALL, "policy": "best"}), 'no policy "best"'),
        (json.dumps({**SMALL, "seed": 1.5}), "whole number"),
        (json.dumps({**SMALL, "figure": {"widht": 3}}), '"width"'),
        (json.dumps({"machines": ["X"]}), '"jobs" is missing'),
        (with_job(times=[1]), "1 time for 2 machines"),
        (with_job(times=[1, math.nan]), 'column "Y": "NaN"'),
        (with_job(times=[1, -2]), 'column "Y", found "-2"'),
        (with_job(times=[1, True]), "not a time"),
        (with_job(times=[1, 7]).replace("7", "1e999"), "out of range"),
        (with_job(times=[1, 7]).replace("7", "7" * 5000), "too many digits"),
        (with_job(weight=0), "above 0"),
        (with_job(machine="Z"), 'Use one of "X", "Y"'),
        (with_job(machine="Y"), "where it cannot run"),
        (with_job(draw=-1), "whole number"),
        (with_job(weight=1).replace('"weight"', '"name"'), '"name" comes twice'),
        (with_job() + "\n{}", "Line 2"),
        ('{"name": ' + "[" * 30 + "]" * 30 + "}", "nested too deeply"),
        ('{"name": ' + "[" * 100_000, "nested too deeply"),
        ("[1, 2]", "one object"),
    ],
    ids=lambda value: value[-30:],
)
def test_a_fault_is_named(tmp_path, text, cause):
    assert cause in str(refusal(tmp_path, text, "a.json"))


def test_a_key_of_another_program_is_reported_and_guards_the_file(tmp_path):
    reading = read(tmp_path, with_job(colour="red"), "a.json")
    assert '"colour"' in reading.notes[0]
    assert reading.unread == ('the key "colour"',)


def test_a_group_and_a_colour_are_kept_and_written_only_where_they_are_set(tmp_path):
    jobs = [{"group": " night "}, {"group": 7, "palette": 9}, {"group": "", "palette": 2.0}]
    text = json.dumps({"machines": ["X"], "jobs": [{"times": [1], **job} for job in jobs]})
    reading = read(tmp_path, text, "a.json")
    assert reading.notes == ()
    written = json.loads("".join(json_lines(reading.instance)))["jobs"]
    looks = [(job.get("group"), job.get("palette")) for job in written]
    assert looks == [("night", None), ("7", 9), (None, None)]


@pytest.mark.parametrize(
    ("key", "value"),
    [
        *((key, "a") for key in ("groups", "group_id", "Group", "grup", "g", "pallet", "palettes")),
        *(("group", value) for value in ([1], {"id": 1}, True, "two\nlines", "x" * 201)),
        *(("palette", value) for value in ("viridis", 10, -1, 0.5, True, [1])),
    ],
    ids=lambda value: str(value)[:10],
)
def test_another_programs_use_of_the_colouring_keys_opens_as_in_the_first_release(
    tmp_path, key, value
):
    reading = read(tmp_path, with_job(**{key: value}), "a.json")
    assert reading.unread == (f'the key "{key}"',)
    assert (reading.instance.groups, reading.instance.palette_index.tolist()) == ((), [0])


def test_a_colour_that_is_left_out_gets_a_note_with_what_would_fit(tmp_path):
    notes = read(tmp_path, with_job(palette=12), "a.json").notes
    assert notes == ('Ignored "palette" where it is not a whole number from 0 to 9.',)


ODD_CELLS = [2.5, 1, None, "exp(3)", "exp(0)", "{1: 0.5, 2: 0.5}", "2/3", True, 0, -1, 1e31, [1]]
ODD_KEYS = [
    *({"weight": value} for value in (0, 0.5, -1, "2/3", True, None, 1e-31, 10**400, math.nan)),
    *({"release": value} for value in (-0.0, -1, 1e-31, 1e31, "", math.inf)),
    *({"name": value} for value in ("J0", " J1 ", 5, None, 'a": b},', "\ud800")),
    *({"times": value} for value in ([1], "ab", None)),
    {"machine": "Y", "pinned": 0, "draw": 5, "group": "g", "palette": 3},
    {"other": {"a": {"b": 1}, "c": 2}},
    {"wieght": 2},
]


@pytest.mark.parametrize("usual", [1, "exp(1)"])
@pytest.mark.parametrize("odd", [*ODD_KEYS, *({"times": [1, cell]} for cell in ODD_CELLS)])
def test_batches_give_what_reading_job_by_job_gives(tmp_path, monkeypatch, usual, odd):
    jobs = [{"name": f"J{j}", "weight": 2, "release": j, "times": [usual] * 2} for j in range(12)]
    jobs[7] |= odd
    text = json.dumps({"machines": ["X", "Y"], "jobs": jobs}, indent=1)

    def outcome():
        try:
            reading = read(tmp_path, text, "a.json")
        except InputError as error:
            return str(error)
        return "".join(json_lines(reading.instance)), reading.notes

    monkeypatch.setattr(json_stream, "_BATCH", 400)
    in_batches = outcome()
    monkeypatch.setattr(json_stream, "_BATCH", 0)
    monkeypatch.setattr(JobsReader, "_add_all_at_once", lambda *_: False)
    assert in_batches == outcome()


def test_a_key_that_comes_twice_within_a_batch_is_found_with_its_line(tmp_path):
    jobs = [f'{{"name": "J{j}", "times": ["{{1: 1}}"]}}' for j in range(9)]
    jobs[4] = '{"name": "A", "times": [1], "name" : "B"}'
    text = '{"machines": ["X"],\n"jobs": [\n' + ",\n".join(jobs) + "]}"
    assert 'Line 7: The key "name" comes twice' in str(refusal(tmp_path, text, "a.json"))


def test_an_object_from_python_may_hold_numpy_numbers_but_no_stray_key():
    job = {"name": "A", "weight": np.int64(2), "times": (np.float64(1.5), math.inf)}
    assert rows_of(instance_from_json({**SMALL, "jobs": [job]})) == [["A", 2, 0, "1.5", "-"]]
    with pytest.raises(InputError, match="colour"):
        instance_from_json({**SMALL, "colour": 1})


def test_a_file_that_is_too_large_is_refused_packed_or_not(tmp_path, monkeypatch):
    monkeypatch.setattr(limits, "MAX_FILE", 2**20)
    content = b" " * 2**21
    assert "has more than 1 MB" in str(refusal(tmp_path, content, "a.json"))
    assert "unpacks to more than 1 MB" in str(refusal(tmp_path, gzip.compress(content), "a.gz"))


def test_a_missing_file_and_a_folder_are_told_apart(tmp_path):
    with pytest.raises(InputError, match="no such file"):
        read_instance(tmp_path / "none.json")
    with pytest.raises(InputError, match="a folder"):
        read_instance(tmp_path)

import errno
import io
import json
import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

import explorer
from explorer.bundled import SAMPLES
from explorer.cli.main import main
from explorer.cli.output import print_json, spell_out_missing_characters
from explorer.cli.run import _time_texts
from explorer.model.numbers import typable_text
from tests.support import make

LEMMA = str(SAMPLES / "05-lemma-6.json")


def printed(capsys, *words):
    assert main(["run", *map(str, words), "--json"]) == 0
    return json.loads(capsys.readouterr().out, parse_constant=pytest.fail)


def test_json_has_each_jobs_machine_costs_and_times(capsys):
    result = printed(capsys, LEMMA)
    assert result.pop("jobs")[1] == {
        "name": "B",
        "machine": "M1",
        "costs": [29],
        "nominal_start": 4,
        "nominal_end": 8,
        "realized_start": 4,
        "realized_end": 8,
    }
    assert result == {
        "policy": "greedy-time-2020",
        "seed": 0,
        "delta": 0,
        "guarantee": 6,
        "guarantee_claimed": True,
        "nominal_cost": 99,
        "realized_cost": 99,
    }


def test_jobs_come_in_row_order_with_null_for_what_is_not_finite(capsys, tmp_path):
    explorer.save(make((1, 5, None, "pareto(mean=1, cv2=inf)"), (1, 0, 3, 6)), tmp_path / "a.json")
    result = printed(capsys, tmp_path / "a.json")
    assert (result["delta"], result["guarantee"]) == (None, None)
    assert [job["costs"] for job in result["jobs"]] == [[None, 13.5], [8, 16]]


def test_options_override_the_file(capsys, tmp_path):
    path = tmp_path / "a.json"
    explorer.save(make((1, 0, "exp(6)")).with_settings(seed=4, c=0.5), path)
    own, other = printed(capsys, path), printed(capsys, path, "--seed", 0, "--c", "1/3")
    assert (own["seed"], own["jobs"][0]["nominal_start"]) == (4, 3)
    assert (other["seed"], other["jobs"][0]["nominal_start"]) == (0, 2)
    assert printed(capsys, path, "--policy", "greedy-time-2020")["jobs"][0]["nominal_start"] == 6


def test_the_table_goes_to_standard_output_and_notes_to_standard_error(capsys):
    assert main(["run", LEMMA, "--policy", "greedy-list"]) == 0
    out, err = capsys.readouterr()
    assert out.splitlines()[2].split() == ["B", "M1", "5", "9", "5", "9"]
    assert err == "note: greedy-list takes jobs by row and treats 1 release time as 0.\n"


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["run", "missing.json"], "missing.json"),
        (["run", LEMMA, "--policy", "best"], "greedy-time"),
        (["run", LEMMA, "--seed", "-1"], "seed is -1"),
        (["run", LEMMA, "--c", "x"], "not a number"),
        (["run"], "FILE"),
        (["rnu"], "neither a file nor a command"),
        (["rnu", LEMMA], "neither a file nor a command"),
    ],
)
def test_bad_input_exits_with_2_and_one_message(capsys, words, cause):
    assert main(words) == 2
    out, err = capsys.readouterr()
    assert (out, err.count("\n")) == ("", 1)
    assert cause in err


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux can lack a display")
def test_without_a_display_the_window_says_so_in_a_sentence(capsys, monkeypatch):
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"):
        monkeypatch.delenv(name, raising=False)
    assert main([]) == 2
    assert capsys.readouterr().err.startswith("schedule-explorer: There is no display")


def test_if_qt_cannot_start_it_does_not_abort():
    settings = {**os.environ, "QT_QPA_PLATFORM": "missing"}
    done = subprocess.run([sys.executable, "-m", "explorer"], env=settings, capture_output=True)
    assert (done.returncode, done.stderr.count(b"\n")) == (2, 1)
    assert b"No window can open" in done.stderr


def test_a_small_run_imports_nothing_heavy():
    script = (
        f"import sys; from explorer.cli.main import main; main(['run', {LEMMA!r}]);"
        "print({'PySide6', 'numba', 'scipy', 'matplotlib'} & sys.modules.keys())"
    )
    assert subprocess.check_output([sys.executable, "-c", script]).split()[-1] == b"set()"


def test_the_table_keeps_the_digits_that_tell_late_times_apart(capsys, tmp_path):
    explorer.save(make((1, 1e9, 0.25)), tmp_path / "late.json")
    assert main(["run", str(tmp_path / "late.json")]) == 0
    assert capsys.readouterr().out.splitlines()[1].split()[2:4] == ["1000000000", "1000000000.25"]


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="there is no device that is always full")
def test_output_that_cannot_be_written_gets_one_message():
    with Path("/dev/full").open("w") as full:
        command = [sys.executable, "-m", "explorer", "run", LEMMA]
        done = subprocess.run(command, stdout=full, stderr=subprocess.PIPE)
    assert (done.returncode, done.stderr.count(b"\n")) == (2, 1)


@pytest.mark.parametrize(
    ("encoding", "written"),
    [("cp1252", "-32.27 <= Delta × Ä \\u4e2d"), ("ascii", "-32.27 <= Delta x \\xc4 \\u4e2d")],
)
def test_signs_that_the_encoding_lacks_are_spelt_out(monkeypatch, encoding, written):
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), encoding))
    spell_out_missing_characters()
    print("−32.27 ≤ Δ × Ä 中", end="", flush=True)
    assert sys.stdout.buffer.getvalue().decode(encoding) == written


def test_a_pattern_that_no_shell_has_expanded_stands_for_its_files(capsys, tmp_path):
    folder = tmp_path / "runs [1]"
    folder.mkdir()
    for name in ("b.json", "a.json"):
        explorer.save(make((1, 0, 1)), folder / name)
    assert main(["compare", str(folder / "a.json"), str(folder / "b.json")]) == 0
    one_by_one = capsys.readouterr().out
    assert main(["compare", str(folder / "*.json")]) == 0
    assert capsys.readouterr().out == one_by_one


@pytest.mark.parametrize(
    ("error", "system", "status", "message"),
    [
        (MemoryError(), "linux", 2, "not enough memory"),
        (BrokenPipeError(), "linux", 0, ""),
        (OSError(errno.EINVAL, "Invalid argument"), "win32", 0, ""),
        (OSError(errno.EINVAL, "Invalid argument", "a?.json"), "win32", 2, "a?.json"),
        (OSError(errno.EINVAL, "Invalid argument"), "linux", 2, "Invalid argument"),
    ],
)
def test_a_closed_pipe_is_no_fault_and_other_trouble_gets_one_line(
    capsys, monkeypatch, error, system, status, message
):
    def fail(_):
        raise error

    with monkeypatch.context() as patch:
        patch.setattr("explorer.cli.run.execute", fail)
        patch.setattr(os, "dup2", lambda *_: None)
        patch.setattr(sys, "platform", system)
        assert main(["run", LEMMA]) == status
    said = capsys.readouterr().err
    assert message in said and said.count("\n") == bool(message)


def test_a_column_of_times_is_written_as_each_time_alone_would_be():
    times = np.array([0, 1e-7, 9.9999999e-5, 1e-4, 2 / 3, 999_999.4, 999_999.5, 1e9, 1.5e12])
    assert _time_texts(times, 6) == [typable_text(time, 6) for time in times]


def test_json_is_ascii_and_keeps_every_digit(capsys):
    values = {"名 😀": [np.float64(0.1) + 0.2, 1e-30, 1e22, np.int64(3), None, np.True_]}
    print_json(values)
    text = capsys.readouterr().out
    assert text.isascii() and json.loads(text) == values


@pytest.mark.parametrize("length", [0, 1, 200, 201, 650])
def test_a_json_list_of_any_length_is_spaced_as_the_standard_library_does(capsys, length):
    values = {"policy": "a, b", "jobs": [{"costs": [row, None]} for row in range(length)], "n": 1}
    print_json(values)
    assert capsys.readouterr().out == json.dumps(values) + "\n"


def test_the_json_of_a_job_has_the_fields_of_its_record():
    result = explorer.run(explorer.load(LEMMA))
    assert result.to_json()["jobs"] == [job._asdict() for job in result.jobs]

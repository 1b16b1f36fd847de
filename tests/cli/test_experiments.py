import csv
import json

import pytest

from explorer.analysis.optimum import optimum
from explorer.bundled import SAMPLES
from explorer.cli.main import main
from explorer.formats.reading import read_instance
from explorer.replay.trace import run_policy

TOUR, LIST = str(SAMPLES / "01-first-tour.json"), str(SAMPLES / "02-list-model.json")
SMALL_SWEEP = ("sweep", "load", "--values", "2,1/2", "--jobs", 6, "--instances", 1)


@pytest.fixture
def call(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def call(*words, status=0):
        assert main([str(word) for word in words]) == status
        out, err = capsys.readouterr()
        return json.loads(out, parse_constant=pytest.fail) if "--json" in words else out, err

    return call


def test_generate_writes_the_same_file_for_the_same_seed(call, tmp_path):
    recipe = ("--jobs", 9, "--machines", 3, "--load", 2, "--cv2", "1/2", "--seed", 4)
    for name in ("a.json", "b.json"):
        call("generate", "random", *recipe, "-o", name)
    instance = read_instance("a.json").instance
    assert (instance.cells.mean.shape, instance.delta) == ((9, 3), 0.5)
    assert (tmp_path / "a.json").read_bytes() == (tmp_path / "b.json").read_bytes()


@pytest.mark.parametrize(
    ("options", "delta", "has_releases"),
    [((), 0, True), (("--family", "lognormal"), 1, True), (("--load", "inf"), 0, False)],
)
def test_generated_times_are_fixed_unless_asked_otherwise(call, options, delta, has_releases):
    call("generate", "random", "--jobs", 5, "--machines", 2, *options, "-o", "a.json")
    instance = read_instance("a.json").instance
    assert (instance.delta, instance.has_releases) == (delta, has_releases)


def test_generate_makes_both_constructions(call):
    call("generate", "tight", "--k", 2, "-o", "tight.json")
    assert call("run", "tight.json", "--json")[0]["nominal_cost"] == 11
    made = call("generate", "forced-idle", "--n", 3, "-o", "idle.csv", "--json")[0]
    assert made == {"file": "idle.csv", "jobs": 10, "machines": 1}


def test_compare_gives_a_row_for_each_file_and_policy_in_order(call):
    found, err = call("compare", TOUR, LIST, "--draws", 500, "--json")
    rows = found["results"]
    assert [row["file"] for row in rows] == [TOUR] * 6 + [LIST] * 7
    assert all(row["expected_cost"] > row["floor"] > 0 <= row["half_width"] for row in rows)
    assert rows[6:] == call("compare", LIST, "--draws", 500, "--json")[0]["results"]
    assert f"{TOUR}: greedy-list is left out" in err


def test_compare_takes_the_differences_from_the_policy_given(call):
    out, _ = call("compare", LIST, "--policy", "alpha-point", "--draws", 100)
    assert "against alpha-point" in out
    assert "upper estimate" in out


def test_one_bad_file_is_named_and_the_others_are_still_compared(call, tmp_path):
    (tmp_path / "bad.json").write_text("{", encoding="utf-8")
    found, err = call("compare", "bad.json", LIST, "--draws", 100, "--json", status=2)
    assert {row["file"] for row in found["results"]} == {LIST}
    assert err.count("bad.json") == 1


def test_sweep_writes_a_figure_and_the_same_numbers_as_csv(call, tmp_path):
    found, _ = call(*SMALL_SWEEP, "-o", "sweep.svg", "-o", "sweep.csv", "--json")
    rows = list(csv.DictReader((tmp_path / "sweep.csv").read_text(encoding="utf-8").splitlines()))
    assert [point["value"] for point in found["points"]] == [0.5, 2]
    assert [float(row["ratio"]) for row in rows] == [point["ratio"] for point in found["points"]]
    assert "greedy-time: guarantee" in (tmp_path / "sweep.svg").read_text(encoding="utf-8")


@pytest.mark.parametrize("seconds", [0.001, 1.5])
def test_the_ratio_that_search_reports_is_that_of_the_saved_file(call, seconds):
    options = ("--policy", "greedy-time-2020", "--jobs", 4, "--machines", 2, "--seconds", seconds)
    found, err = call("search", *options, "-o", "worst.json", "--json")
    instance = read_instance("worst.json").instance
    assert instance.settings.policy == "greedy-time-2020"
    assert found["cost"] == run_policy(instance).schedule.nominal_cost
    assert found["optimum"] == optimum(instance).value
    assert found["ratio"] == found["cost"] / found["optimum"]
    assert seconds > 1 or "only a random instance" in err


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (("generate",), "required"),
        (("generate", "tight", "--k", 5, "-o", "a.json"), "from 1 to 4"),
        (("generate", "tight", "--k", 2, "-o", "a.txt"), "must end in"),
        (("generate", "random", "--jobs", 0, "--machines", 1, "-o", "a.json"), "jobs is 0"),
        (("compare", TOUR, LIST, "--draws", 0), "draws is 0"),
        ((*SMALL_SWEEP, "-o", "a.doc"), "names no format"),
        (("search", "--jobs", 40, "-o", "a.json"), "from 1 to 12"),
        (("search", "--seconds", 3600, "-o", "missing/a.json"), "folder does not exist"),
    ],
)
def test_bad_input_gets_one_message_before_any_work(call, tmp_path, words, cause):
    out, err = call(*words, status=2)
    assert cause in err
    assert (out, err.count("\n"), list(tmp_path.iterdir())) == ("", 1, [])

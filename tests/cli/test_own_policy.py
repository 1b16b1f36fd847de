"""--policy FILE.py:NAME in every command."""

import json
import sys

import pytest

import explorer
from explorer.cli.main import main
from tests.support import make

POLICY = """\
import explorer

def cost(option):
    print("thinking")
    return option.mean

spt = explorer.Rule("shortest-first", cost, rank=lambda job: job.mean, eager=True)
explorer.show(explorer.generate("tight", k=1))
"""


@pytest.fixture
def call(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", sys.path.copy())
    (tmp_path / "mine.py").write_text(POLICY)
    explorer.save(make((1, 0, "{1: 0.5, 3: 0.5}"), (1, 0.5, 1), (10, 0.5, 5)), "coin.json")

    def call(*words, status=0):
        assert main([*map(str, words), "--json"]) == status
        out, err = capsys.readouterr()
        return err if status else json.loads(out)

    return call


@pytest.mark.parametrize("policy", ["mine.py:spt", "mine.py:shortest-first", "mine.py"])
def test_a_rule_is_found_by_its_variable_or_its_name_or_by_being_the_only_one(call, policy):
    found = call("run", "coin.json", "--policy", policy)
    assert (found["policy"], found["nominal_cost"]) == ("shortest-first", 85)


def test_bounds_export_and_convert_take_it(call, tmp_path):
    own = ("coin.json", "--policy", "mine.py:spt")
    assert call("bounds", *own)["expected_cost"]["value"] == 85
    call("export", *own, "--view", "nominal", "-o", "own.csv")
    call("export", "coin.json", "--view", "nominal", "-o", "default.csv")
    assert (tmp_path / "own.csv").read_bytes() != (tmp_path / "default.csv").read_bytes()
    call("convert", *own, "-o", "copy.json")
    assert call("run", "copy.json")["policy"] == "greedy-time"


def test_compare_adds_the_built_in_policies_to_one_and_runs_several_alone(call, tmp_path):
    own = ("compare", "coin.json", "--policy", "mine.py:spt")
    assert len(call(*own)["results"]) == 7
    rows = call(*own, "--policy", "greedy-eager", "-o", "a.svg", "--hide-curves", "floor")
    costs = {row["policy"]: row["expected_cost"] for row in rows["results"]}
    assert costs == {"shortest-first": 85, "greedy-eager": 80}
    assert ">floor<" not in (tmp_path / "a.svg").read_text(encoding="utf-8")


def test_sweep_and_search_take_it(call):
    own = ("--policy", "mine.py:spt")
    points = call("sweep", "load", "--values", "1,2", "--jobs", 3, "--instances", 1, *own)["points"]
    assert [point["policy"] for point in points] == ["shortest-first"] * 2
    found = call("search", *own, "--seconds", 0.01, "-o", "worst.json")
    assert call("run", "worst.json", *own)["nominal_cost"] == found["cost"]


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("def cost(option):", "def cost(option)", "mine.py, line 3: SyntaxError"),
        ("import explorer", "import nothing_such", "mine.py, line 1: ModuleNotFoundError"),
        ("import explorer", "raise SystemExit", "mine.py, line 1: SystemExit"),
        ("return option.mean", "return 1 / 0", "mine.py, line 5: ZeroDivisionError"),
        ("return option.mean", "return option.waiting_means.max()", "mine.py, line 5: ValueError"),
        ("return option.mean", "pass", 'mine.py, line 3: The rule "shortest-first" gave None'),
        ("job.mean", "job.length", "mine.py, line 7: AttributeError"),
        ("spt =", "other =", 'no Rule called "spt". Use one of other'),
        ("spt = ", "", "mine.py has no rule"),
        ("shortest-first", "greedy-time", "is a built-in policy"),
    ],
)
def test_an_error_in_the_file_is_named_with_its_line(call, tmp_path, old, new, message):
    (tmp_path / "mine.py").write_text(POLICY.replace(old, new))
    said = call("run", "coin.json", "--policy", "mine.py:spt", status=2)
    assert message in said
    assert "Traceback" not in said


def test_a_missing_file_or_an_unknown_name_is_refused(call):
    assert "no policy file" in call("run", "coin.json", "--policy", "yours.py:spt", status=2)
    assert "FILE.py:NAME" in call("run", "coin.json", "--policy", "spt", status=2)


@pytest.mark.parametrize(
    "keys", [{"policy": "trap.py:x"}, {"figure": {"view": "nominal", "beside": "trap.py:x"}}]
)
def test_an_instance_file_never_runs_code(call, tmp_path, keys):
    (tmp_path / "trap.py").write_text("open('ran', 'w')")
    coin = tmp_path / "coin.json"
    coin.write_text(json.dumps(json.loads(coin.read_text()) | keys))
    main(["export", "coin.json", "-o", "a.svg"])
    main(["compare", "coin.json"])
    assert not (tmp_path / "ran").exists()

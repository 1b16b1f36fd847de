"""The experiments as a script uses them."""

import json
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pandas
import pytest

import explorer
from explorer.cli.main import main
from tests.support import ROOT

SHORTEST = explorer.Rule("shortest", lambda o: o.mean, rank=lambda job: job.mean, eager=True)
SMALL = explorer.generate("random", jobs=5, machines=2, cv2=1, seed=1)
STUDY = {"values": [0, 1], "jobs": 5, "machines": 2, "instances": 2}


@pytest.fixture(scope="module")
def swept():
    return explorer.sweep("delta", policies=[SHORTEST, "greedy-time"], **STUDY)


def printed(capsys, *words):
    assert main([*map(str, words), "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def test_generate_and_compare_give_what_the_commands_give(tmp_path, capsys):
    file = tmp_path / "small.json"
    flags = ("--jobs", 5, "--machines", 2, "--cv2", 1, "--seed", 1)
    printed(capsys, "generate", "random", *flags, "-o", file)
    found = explorer.compare({str(file): SMALL}, draws=100)
    assert found.to_json() == printed(capsys, "compare", file, "--draws", 100)
    assert explorer.compare(file, draws=100).rows == found.rows


def test_generate_takes_the_flag_called_kind_and_groups_the_constructions():
    assert "related" in explorer.generate("random", jobs=2, machines=2, kind="related").name
    assert explorer.generate("tight", k=2).groups == ("h = 1", "h = 2")
    assert explorer.generate("forced-idle", n=2).groups == ("light", "good")


def test_compare_runs_the_policies_given_and_tells_instances_of_one_name_apart():
    twin = explorer.generate("random", jobs=5, machines=2, cv2=1, seed=2)
    found = explorer.compare([SMALL, twin], [SHORTEST, "greedy-time"], draws=100)
    table = pandas.DataFrame(found.rows).pivot(index="file", columns="policy", values="baseline")
    assert table.values.tolist() == [["shortest"] * 2] * 2
    assert len(explorer.figure(found).axes) == 1


def test_a_sweep_takes_numpy_values_and_gives_what_the_command_gives(swept, capsys):
    flags = ("--values", "0,1", "--jobs", 5, "--machines", 2, "--instances", 2)
    assert swept.rows[1::2] == printed(capsys, "sweep", "delta", *flags)["points"]
    found = explorer.sweep("jobs", np.array([3]), SHORTEST, instances=1)
    assert json.loads(json.dumps(found.to_json()))["points"][0]["value"] == 3


def test_a_dask_cluster_gives_the_same_rows(swept):
    from distributed import Client, LocalCluster

    here = {"host": "127.0.0.1", "dashboard_address": None}
    with (
        LocalCluster(n_workers=1, threads_per_worker=2, **here) as cluster,
        Client(cluster) as client,
    ):
        executor = client.get_executor()
        policies = [SHORTEST, "greedy-time"]
        found = explorer.sweep("delta", policies=policies, executor=executor, **STUDY)
        compared = explorer.compare(SMALL, policies, draws=100, executor=executor)
        with pytest.raises(explorer.InputError, match="get_executor"):
            explorer.compare(SMALL, executor=client)
    assert found.rows == swept.rows
    assert compared.rows == explorer.compare(SMALL, policies, draws=100).rows


def test_export_and_figure_take_a_sweep(swept, tmp_path):
    explorer.export(swept, tmp_path / "sweep.csv")
    assert pandas.read_csv(tmp_path / "sweep.csv").ratio.tolist() == pytest.approx(
        [row["ratio"] for row in swept.rows]
    )
    measured, _ = explorer.figure(swept).axes
    assert measured.get_ylim()[1] < 1.2 * max(row["most"] for row in swept.rows)
    assert len(explorer.figure(swept, hide_curves="guarantee").axes) == 1


def test_a_script_without_a_main_guard_runs_once(tmp_path):
    script = tmp_path / "study.py"
    script.write_text(
        f"import sys; sys.path.insert(0, {str(ROOT)!r})\n"
        "import explorer\n"
        "open('runs', 'a').write('x')\n"
        "rule = explorer.Rule('mine', lambda option: option.mean)\n"
        "print(len(explorer.sweep('load', [1, 2], [rule], jobs=3, instances=1).rows))\n"
    )
    done = subprocess.run([sys.executable, script], cwd=tmp_path, capture_output=True, timeout=120)
    assert (done.stdout.strip(), done.stderr, (tmp_path / "runs").read_text()) == (b"2", b"", "x")


def test_bounds_brackets_the_optimum_on_request():
    assert explorer.bounds(SMALL).best_policy is None
    found = explorer.bounds(explorer.run(SMALL, SHORTEST), tight=True)
    assert found.floor <= found.best_policy.value + found.best_policy.half_width
    assert found.to_json()["estimated_floor"]["value"] == found.estimated_floor.value


def test_a_rules_results_can_be_saved_and_drawn_beside_another(tmp_path):
    result = explorer.run(SMALL, SHORTEST)
    explorer.save(result.instance, tmp_path / "saved.json")
    assert explorer.run(explorer.load(tmp_path / "saved.json")).policy == "greedy-time"
    explorer.export(SMALL, tmp_path / "pair.svg", view="nominal", beside=SHORTEST)
    assert "shortest" in (tmp_path / "pair.svg").read_text(encoding="utf-8")


def test_an_error_in_a_rule_comes_back_from_a_worker_with_its_line():
    rule = explorer.Rule("mine", lambda option: option.speed)
    line = rule.cost.__code__.co_firstlineno
    with (
        ThreadPoolExecutor(1) as executor,
        pytest.raises(explorer.InputError, match=f"test_api.py, line {line}: AttributeError"),
    ):
        explorer.sweep("delta", [0], [rule], executor=executor)


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: explorer.generate("loose"), "no generator"),
        (lambda: explorer.generate("tight", n=2), 'no option "n". Use k'),
        (lambda: explorer.generate("random", jobs=2), "needs a value for jobs and machines"),
        (lambda: explorer.generate("random", jobs="2", machines=1), "not a number"),
        (lambda: explorer.compare([]), "no instances"),
        (lambda: explorer.compare([3]), "neither an instance"),
        (lambda: explorer.compare(SMALL, []), "at least one policy"),
        (lambda: explorer.compare(SMALL, [len]), "a name or a Rule"),
        (lambda: explorer.compare(SMALL, [SHORTEST, explorer.Rule("shortest", len)]), "same name"),
        (lambda: explorer.sweep("speed"), "cannot vary"),
        (lambda: explorer.sweep("delta", 3), "list of numbers"),
        (lambda: explorer.sweep("delta", job=3), 'no option "job"'),
        (lambda: explorer.search(explorer.Rule("greedy-time", len)), "built-in"),
        (lambda: explorer.search(c=-1), "constant c"),
        (lambda: explorer.export([], "a.pdf"), "not a list"),
        (lambda: explorer.Rule("mine", len, rank=3), "function of a job"),
    ],
)
def test_bad_arguments_are_refused_with_their_cause(call, cause):
    with pytest.raises(explorer.InputError, match=cause):
        call()

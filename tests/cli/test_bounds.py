import json

import pytest

from explorer.bundled import SAMPLES
from explorer.cli.main import main

LEMMA_6, TOUR = SAMPLES / "05-lemma-6.json", SAMPLES / "01-first-tour.json"


@pytest.fixture
def bounds(capsys):
    def call(*words):
        assert main(["bounds", *map(str, words), "--json"]) == 0
        out, err = capsys.readouterr()
        return json.loads(out, parse_constant=pytest.fail), err

    return call


def write(folder, jobs):
    path = folder / "instance.json"
    path.write_text(json.dumps({"version": 1, "machines": ["M"], "jobs": jobs}), encoding="utf-8")
    return path


def test_json_has_every_promised_key(bounds):
    near = pytest.approx
    assert bounds(LEMMA_6, "--lp", "--optimum")[0] == {
        "policy": "greedy-time-2020",
        "expected_cost": {"value": 99, "exact": True, "half_width": 0, "reliable": True},
        "floor": near(44),
        "floor_source": "the relaxation z^P",
        "ceiling": near(264),
        "ceiling_claimed": True,
        "relaxation": {"lower": near(44), "upper": near(44)},
        "dual": {"value": near(199 / 12), "feasible": False},
        "lp_p": near(44),
        "lp_s": near(44),
        "optimum": {"value": 44, "proven": True, "bound": 44},
    }


def test_what_is_out_of_reach_is_null_with_a_note(bounds):
    result, notes = bounds(TOUR, "--lp", "--optimum", "--policy", "least-loaded")
    assert [result[key] for key in ("lp_p", "lp_s", "optimum", "dual", "ceiling")] == [None] * 5
    assert all(words in notes for words in ("No slot LPs", "No optimum", "no dual certificate"))
    assert result["floor"] > 0


def test_tight_adds_two_keys_and_leaves_the_floor_proven(bounds):
    sample = SAMPLES / "04-high-variability.json"
    plain, tight = bounds(sample)[0], bounds(sample, "--tight")[0]
    best = {"value": pytest.approx(85.74, abs=0.005), "half_width": 0}
    assert tight == plain | {"estimated_floor": best, "best_policy": {"name": "optimum"} | best}


def test_the_gap_sets_the_width_of_the_bracket(bounds):
    result, _ = bounds(TOUR, "--gap", "0.001")
    assert result["relaxation"]["upper"] <= 1.001 * result["relaxation"]["lower"]
    assert not {"lp_p", "lp_s", "optimum", "estimated_floor", "best_policy"} & set(result)


def test_infinite_variance_has_no_ceiling_and_a_warning(bounds, tmp_path):
    jobs = [{"name": name, "times": ["pareto(mean=1, cv2=inf)"]} for name in "AB"]
    result, notes = bounds(write(tmp_path, jobs))
    assert result["ceiling"] is None and not result["expected_cost"]["reliable"]
    assert "infinite variance" in notes


def test_no_jobs_cost_nothing(bounds, tmp_path):
    result, _ = bounds(write(tmp_path, []), "--lp", "--optimum", "--tight")
    assert result["floor"] == result["expected_cost"]["value"] == result["optimum"]["value"] == 0


def test_the_table_ends_with_the_verdict(capsys):
    assert main(["bounds", str(LEMMA_6), "--optimum"]) == 0
    out = capsys.readouterr().out
    assert "ceiling (claimed)" in out and "B on M1 fails" in out
    assert out.splitlines()[-1].startswith("Expected cost 99: 2.25 × the optimum")


@pytest.mark.parametrize(
    ("flag", "cause"),
    [("--gap=0", "gap"), ("--gap=nan", "not a number"), ("--time-limit=-1", "time limit")],
)
def test_a_bad_limit_gets_one_message(capsys, flag, cause):
    assert main(["bounds", str(LEMMA_6), flag]) == 2
    out, err = capsys.readouterr()
    assert not out and cause in err and err.count("\n") == 1

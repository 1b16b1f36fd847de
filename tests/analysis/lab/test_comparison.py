import math
from dataclasses import replace

import numpy as np
import pytest

from explorer.analysis.lab.generators import Recipe, random_instance
from explorer.analysis.lab.ranking import growing_rankings, lineup, rank_policies
from explorer.analysis.lab.sweep import sweep
from explorer.model.errors import InputError
from explorer.policies.catalog import POLICIES, policy_named
from explorer.policies.rule import Rule
from tests.support import make, run

ALL = lineup(policy_named("greedy-time"))


def standings(instance, policies=ALL, draws=None):
    found = rank_policies(instance, policies, draws=draws).standings
    return {standing.policy: standing for standing in found}


def test_one_job_costs_what_each_policy_holds_it_back_for():
    found = standings(make((2, 0, 3)))
    costs = {name: standing.expected_cost for name, standing in found.items()}
    assert costs["greedy-list"] == costs["greedy-eager"] == 6
    assert (costs["greedy-time"], costs["greedy-time-2020"]) == (10, 12)
    assert list(costs.values()) == sorted(costs.values())
    assert [standing.rank for standing in found.values()] == [1, 1, 3, 4, 4, 4, 7]
    last = found["greedy-time-2020"]
    assert (last.difference, last.difference_half_width, last.exact) == (2, 0, True)
    assert (last.floor, last.ratio) == pytest.approx((6, 2))


def test_the_difference_is_paired_seed_by_seed():
    instance, draws = random_instance(8, 2, cv2=1), 50
    own, baseline = (
        np.array(
            [run(instance.with_settings(seed=s), name).schedule.realized_cost for s in range(draws)]
        )
        for name in ("greedy-time-2020", "greedy-time")
    )
    found = standings(instance, draws=draws)["greedy-time-2020"]
    assert found.expected_cost == pytest.approx(own.mean())
    assert found.difference == pytest.approx((own - baseline).mean())
    error = (own - baseline).std(ddof=1) / math.sqrt(draws)
    assert found.difference_half_width == pytest.approx(1.96 * error, rel=1e-3)
    assert found.difference_half_width < found.half_width


def test_the_list_model_takes_part_only_without_releases():
    assert set(standings(make((1, 0, 2), (1, 0, 3)))) == set(POLICIES)
    ranking = rank_policies(make((1, 0, 2), (1, 4, 3)), lineup(policy_named("greedy-list")))
    assert {each.policy for each in ranking.standings} == set(POLICIES) - {"greedy-list"}
    assert ranking.standings[0].baseline == "greedy-time"
    assert "greedy-list is left out" in ranking.notes[0]


def test_hand_placements_are_left_out_with_a_note():
    instance = make((1, 0, 1, 50))
    ranking = rank_policies(replace(instance, placed=np.array([1])), ALL)
    assert ranking.standings == rank_policies(instance, ALL).standings
    assert "1 hand placement left out" in ranking.notes[0]


def test_a_users_rule_takes_part_as_the_baseline():
    found = standings(make((1, 0, 3, 6)), lineup(Rule("slowest", lambda option: -option.mean)))
    assert len(found) == len(POLICIES) + 1
    assert (found["slowest"].expected_cost, found["greedy-time"].difference) == (10, -5)


def test_a_changed_c_applies_to_its_own_policy_and_is_noted():
    ranking = rank_policies(make((1, 0, 3)), lineup(policy_named("greedy-time", 2)))
    costs = {each.policy: each.expected_cost for each in ranking.standings}
    assert (costs["greedy-time"], costs["fastest-machine"]) == (9, 5)
    assert ranking.notes == ("greedy-time runs with c = 2.",)


def test_an_interval_that_cannot_be_trusted_is_noted():
    instance = make((1, 0, "pareto(mean=4, cv2=inf)"), (1, 1, 5), (9, 5, 1))
    ranking = rank_policies(instance, ALL, draws=100)
    assert "infinite variance" in ranking.notes[-1]
    assert all(each.policy in ranking.notes[-1] for each in ranking.standings if not each.exact)


def test_a_ranking_grows_by_a_policy_at_a_time_and_gets_its_floor_last():
    rankings = list(growing_rankings(make((1, 0, 2, 3), (2, 0, 4, 1)), ALL))
    assert [len(each.standings) for each in rankings] == [*range(1, len(ALL) + 1), len(ALL)]
    assert [each.is_complete for each in rankings] == [False] * len(ALL) + [True]
    assert "nan" not in str(rankings[0].table()) + rankings[0].legend


def test_an_instance_without_jobs_is_refused():
    with pytest.raises(InputError, match="no jobs"):
        rank_policies(make((1, 0, 1)).select_jobs(np.zeros(0, int)), ALL)


RECIPE = Recipe(8, 2, "unrelated", "gamma", 0.0, 1.0, 5)


def test_a_sweep_averages_the_ratios_of_its_instances_under_the_guarantee():
    names = ["greedy-time", "greedy-time-2020", "least-loaded"]
    found = sweep("delta", [1, 0], RECIPE, list(map(policy_named, names)), 2)
    fixed, claimed, baseline, varied, *_ = found.points
    ratios = [standings(random_instance(8, 2, seed=s))["greedy-time"].ratio for s in (5, 6)]
    assert fixed[:2] == (0, "greedy-time")
    assert fixed[2:5] == pytest.approx((np.mean(ratios), min(ratios), max(ratios)))
    assert (fixed.guarantee, varied.guarantee) == pytest.approx((368 / 51, 368 / 51 * 1.5 * 1.5))
    assert (claimed.guarantee, claimed.guarantee_claimed, baseline.guarantee) == (6, True, None)
    assert 1 <= varied.least < varied.most < varied.guarantee
    assert "upper estimate" in found.legend


@pytest.mark.parametrize(
    ("axis", "values", "policies", "cause"),
    [
        ("jobs", "2.5", ["greedy-time"], "jobs is 2.5"),
        ("load", "0, 1", ["greedy-time"], "load is 0"),
        ("delta", "", ["greedy-time"], "values is 0"),
        ("delta", "1, x", ["greedy-time"], '"x" is not a number'),
        ("delta", "1", [], "at least one policy"),
        ("delta", "1", ["greedy-list"], "ignores release times"),
    ],
)
def test_a_bad_sweep_is_refused_with_its_cause(axis, values, policies, cause):
    with pytest.raises(InputError, match=cause):
        sweep(axis, values, RECIPE, list(map(policy_named, policies)))

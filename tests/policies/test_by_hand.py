"""Conventions and guarantees, on instances that can be checked with a pencil."""

import math

import pytest

import explorer
from explorer.model import edits
from explorer.policies.catalog import POLICIES
from explorer.policies.guarantee import h
from tests.support import make, run


def test_the_printed_lemma_6_fails_with_a_rise_of_29():
    trace = run(make((7, 0, 5), (1, 1, 4)), "greedy-time-2020")
    assert trace.costs.tolist() == [[70], [29]]
    assert trace.schedule.nominal.start.tolist() == [8, 4]


def test_equal_costs_go_to_the_lowest_machine_despite_rounding():
    assert run(make((1, 0, 0.1 + 0.2, 0.3)), "greedy-list").schedule.jobs.machine.tolist() == [0]


def test_equal_priorities_run_in_order_of_arrival():
    schedule = run(make((3, 0, 0.1 * 3), (1, 0, 0.1), (2, 0, 0.2)), "greedy-list").schedule
    assert schedule.nominal.order.tolist() == [0, 1, 2]


def test_a_job_that_would_start_at_an_arrival_has_not_started():
    trace = run(make((1, 0, 3), (9, 2, 1)))
    assert trace.schedule.nominal.start.tolist() == [3, 2]
    assert trace.costs[1, 0] == 9 * (2.5 * 2 + 1) + 1 * 1


def test_the_list_model_goes_by_row_and_says_that_it_drops_releases():
    trace = run(make((1, 9, 2), (1, 0, 3)), "greedy-list")
    assert trace.rows.tolist() == [0, 1]
    assert trace.schedule.nominal.start.tolist() == [0, 2]
    assert trace.notes == ["greedy-list takes jobs by row and treats 1 release time as 0."]
    assert not trace.problem.has_releases


@pytest.mark.parametrize(("delta", "value"), [(0, 1), (0.25, 1.25), (1, 1.5), (3, 1.75)])
def test_h(delta, value):
    assert h(delta) == value


@pytest.mark.parametrize(
    ("policy", "ratio", "claimed"),
    [
        ("greedy-list", 6, False),
        ("greedy-time", 368 / 51 * 1.5 * 1.5, False),
        ("greedy-time-2020", 9 * 1.5, True),
        ("alpha-point", (3 + math.sqrt(5)) * 3, False),
    ],
)
def test_guarantees_at_delta_1(policy, ratio, claimed):
    guarantee = run(make((1, 0, "exp(2)")), policy).guarantee
    assert (guarantee.ratio, guarantee.claimed) == (pytest.approx(ratio), claimed)


def test_no_guarantee_outside_what_was_proved():
    instance = make((1, 0, 2, 3))
    assert "known" in run(instance, "greedy-eager").why_no_guarantee
    assert "c = 2/3" in run(instance, c=0.5).why_no_guarantee
    assert "infinite" in run(make((1, 0, "pareto(mean=1, cv2=inf)"))).why_no_guarantee
    assert run(edits.set_values(instance, "placed", {0: 1})).guarantee is None
    assert run(edits.set_values(instance, "placed", {0: 0})).guarantee is not None


@pytest.mark.parametrize("policy", ["greedy-time", "alpha-point", "least-loaded", "greedy-list"])
def test_the_policy_carries_on_from_a_hand_placement(policy):
    instance = make((1, 0, 2, 2), (1, 0, 2, 2))
    assert run(instance, policy).schedule.jobs.machine.tolist() == [0, 1]
    moved = edits.set_values(instance, "placed", {0: 1})
    assert run(moved, policy).schedule.jobs.machine.tolist() == [1, 0]


def test_a_rule_sees_the_queue_and_can_rebuild_the_greedy_cost():
    def greedy(option):
        ahead = option.waiting_weights / option.waiting_means >= option.weight / option.mean
        own = 2.5 * max(option.release, 2 / 3 * option.mean) + option.mean
        waits = option.waiting_means[ahead].sum()
        return option.weight * (own + waits) + option.mean * option.waiting_weights[~ahead].sum()

    instance = make(*((1 + j % 4, j / 9, 1 + j % 7, 2 + j % 5) for j in range(200)))
    ours, theirs = explorer.run(instance, explorer.Rule("mine", greedy)), explorer.run(instance)
    assert [job.machine for job in ours.jobs] == [job.machine for job in theirs.jobs]
    assert ours.jobs[-1].costs == pytest.approx(theirs.jobs[-1].costs)
    assert ours.guarantee is None


@pytest.mark.parametrize("answer", [None, math.nan, "3"])
def test_a_rule_that_gives_no_number_is_named(answer):
    with pytest.raises(explorer.InputError, match=r'"mine" gave .*not a finite number'):
        explorer.run(make((1, 0, 1)), explorer.Rule("mine", lambda option: answer))


@pytest.mark.parametrize("policy", sorted(POLICIES.keys() - {"greedy-list"}))
def test_a_chain_of_nearly_equal_releases_is_not_one_tie(policy):
    trace = run(make(*((j + 1, 1.7e9 + j / 1000, 0.001) for j in reversed(range(60)))), policy)
    jobs, events = trace.schedule.jobs, trace.events
    assert (trace.schedule.nominal.start >= jobs.release).all()
    assert (jobs.release[2:] > jobs.release[:-2]).all()
    assert all((events.arrived_at < started).all() for started in events.started_at.values())

import numpy as np
import pytest
from hypothesis import given

import explorer
from explorer.formats.samples import FIRST_SAMPLE
from explorer.replay.decision import decision_of
from explorer.replay.trace import run_policy
from tests.strategies import instances, policies
from tests.support import make, run


def test_the_first_samples_job_to_watch():
    decision = decision_of(run(explorer.load(FIRST_SAMPLE)), 4)
    assert [each.text for each in decision.summands(0)] == ["own time: 2×(2.5×3 + 4) = 23"]
    waiting = decision.summands(1)[1]
    assert (waiting.text, waiting.rows.tolist()) == ("waiting (B): 2×3 = 6", [1])
    assert decision.ignored_text == (
        "A and D are already running, and do not count: "
        "the rule counts only the jobs that have not started."
    )
    assert (decision.constant_text, decision.shared.sum()) == ("c = 2/3", 21)


@given(instances(), policies)
def test_the_terms_that_are_named_add_up_to_the_cost_and_name_jobs_of_that_machine(
    instance, policy
):
    trace = run(instance, policy)
    for job in range(len(trace.rows)):
        decision = decision_of(trace, job)
        assert decision.chosen == decision.best == trace.schedule.jobs.machine[job]
        for machine in np.flatnonzero(np.isfinite(decision.costs)).tolist():
            summands = decision.summands(machine)
            total = sum(decision.terms[each.term].values[machine] for each in summands)
            assert total == pytest.approx(decision.costs[machine], rel=1e-9)
            for each in summands:
                others = trace.arrival_of[each.rows[each.rows != decision.row]]
                assert (trace.schedule.jobs.machine[others] == machine).all()
                assert not decision.ignored[others].any()


def test_many_jobs_are_counted_rather_than_listed():
    decision = decision_of(run(make(*[(1, 0, 1)] * 7), "greedy-list"), 6)
    assert decision.summands(0)[1].text == "waiting (J1, J2 and 4 more): 1×6 = 6"
    assert (decision.ignored_text, decision.constant_text) == ("", "")


def test_a_baseline_says_that_it_ignores_the_queue_and_an_own_rule_claims_nothing():
    instance = make((1, 0, 3), (1, 0, 3))
    assert decision_of(run(instance, "fastest-machine"), 1).ignored_text == (
        "J1 does not count: the rule looks only at the new job's own mean time."
    )
    own = run_policy(instance, explorer.Rule("mine", lambda option: option.mean))
    assert decision_of(own, 1).ignored_text == ""


@pytest.mark.parametrize(
    ("times", "reason"),
    [
        ((None, 2), "J2 goes to M2, the only machine that can run it."),
        ((2, 6), "J2 goes to M1: it ties with M2 at a cost of 6, and a tie goes to the machine"),
        ((2, 3), "its cost there is 3, against 6 on M1. M1 is faster, but loses on “waiting”."),
        ((2, 6.00001), "its cost there is 6, against 6.00001 on M2."),
    ],
)
def test_the_reason_in_a_sentence(times, reason):
    trace = run(make((9, 0, 4, None), (1, 0, *times)), "greedy-list")
    assert reason in decision_of(trace, 1).reason

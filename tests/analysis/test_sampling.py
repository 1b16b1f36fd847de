"""The fast ways of playing many draws, against the replay and against each other."""

import numpy as np
import pytest

from explorer.analysis.lengths import Lengths, quantile_table
from explorer.analysis.sampling import add_up, play
from explorer.kernels import Kernel, compiling
from explorer.model.notation import parse_cell
from explorer.policies.rule import Rule
from explorer.progress import silent
from explorer.replay.trace import run_policy
from tests.analysis.builders import loaded
from tests.support import make, run

SMOOTH = [
    "exp(3)",
    "gamma(mean=1, cv2=0.01)",
    "gamma(mean=2, cv2=4)",
    "gamma(mean=1, cv2=30)",
    "lognormal(mean=1, cv2=9)",
    "weibull(mean=1, cv2=0.2)",
    "pareto(mean=1, cv2=inf)",
    "pert(0, 0, 5)",
]
OTHERS = ["gamma(mean=1, cv2=1000)", "{0: 0.5, 4: 0.5}", "uniform(1, 3)", 2]


@pytest.fixture
def numpy_only(monkeypatch):
    monkeypatch.setattr(Kernel, "instead_of", lambda kernel, plain, seconds: plain)


def test_fast_lengths_are_those_of_the_replay_into_the_tails(numpy_only):
    trace = run(make(*((1, 0, cell) for cell in SMOOTH + OTHERS)))
    seeds = np.arange(25_000)
    fast = Lengths(trace, len(seeds)).draw(np.arange(len(trace.rows)), seeds)
    np.testing.assert_allclose(fast, trace.lengths(seeds), rtol=1e-9)


@pytest.mark.parametrize("cell", SMOOTH)
def test_a_table_answers_for_all_but_the_far_tails(cell):
    assert np.isnan(quantile_table(parse_cell(cell)).terms[8:]).mean() < 0.01


@pytest.mark.parametrize("policy", ["greedy-time", "greedy-eager"])
def test_totals_are_those_of_the_replays(policy):
    instance = loaded(40, 2, "exp(1)")
    trace = run(instance, policy)
    seeds = range(5, 2_400)
    totals = add_up(trace, seeds, silent)
    for seed in (5, 2_399):
        shown = trace.redrawn(instance.with_settings(seed=seed)).schedule.realized_cost
        assert totals.costs[seed - 5] == pytest.approx(shown, rel=1e-9)
    delays = np.zeros((40, seeds.stop))
    for block in play(trace, seeds, silent):
        delay = block.start - trace.schedule.nominal.start[block.jobs, None]
        delays[np.ix_(block.jobs, block.seeds)] = delay
    np.testing.assert_allclose(totals.delays, delays.sum(axis=1), rtol=1e-9, atol=1e-6)
    np.testing.assert_allclose(totals.squares, (delays**2).sum(axis=1), rtol=1e-9)


def test_machine_code_and_numpy_give_the_very_same_costs(request):
    trace = run(loaded(300, 3, "gamma(mean=1, cv2=2)"))
    with compiling():
        compiled = add_up(trace, range(2_051), silent)
    request.getfixturevalue("numpy_only")
    plain = add_up(trace, range(2_051), silent)
    assert compiled.costs.tolist() == plain.costs.tolist()
    np.testing.assert_allclose(compiled[1:], plain[1:], rtol=1e-12)


@pytest.mark.parametrize("idle_jobs", [0, 40])
def test_draws_follow_a_policys_own_rank(idle_jobs):
    jobs = [(1, 0, "{1: 0.5, 3: 0.5}"), (1, 0.5, 1), (10, 0.5, 5), *[(1e-9, 20, 1)] * idle_jobs]
    shortest_first = Rule("shortest", lambda _: 0, rank=lambda job: job.mean, eager=True)
    costs = add_up(run_policy(make(*jobs), shortest_first), range(50), silent).costs
    assert set(costs.round(3)) == {73, 97}

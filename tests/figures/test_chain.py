from dataclasses import replace

import pytest

from explorer.analysis.assessment import assess
from explorer.analysis.bracket import Bracket, Estimate, PolicyCost
from explorer.figures.chain import chain_marks
from tests.analysis.builders import loaded
from tests.support import make, run


def marks_of(trace, **options):
    return {mark.label: mark for mark in chain_marks(assess(trace, **options))}


def test_the_marks_come_in_order_and_claims_are_flagged():
    marks = marks_of(run(make((7, 0, 5), (1, 1, 4)), "greedy-time-2020"), lp=True, optimum=True)
    assert [mark.low for mark in marks.values()] == pytest.approx([199 / 12, *[44] * 5, 99, 264])
    claimed = [label for label, mark in marks.items() if mark.claimed]
    assert claimed == ["dual (infeasible)", "ceiling (claimed)"]


def test_an_estimate_is_an_interval_and_what_is_missing_has_no_mark():
    marks = marks_of(run(make(*[(1, 0, "exp(1)")] * 2), "least-loaded"), lp=True, optimum=True)
    assert list(marks) == ["z^P", "floor", "expected (estimate)"]
    mark = marks["expected (estimate)"]
    assert mark.estimate and mark.low < mark.high and "Monte Carlo" in mark.explanation


def test_an_unproven_optimum_is_an_interval():
    mark = marks_of(run(loaded(40, 2)), optimum=True, time_limit=1e-6)["optimum (not proven)"]
    assert mark.low < mark.high


def test_a_bracket_shows_as_two_estimates_or_as_the_proven_optimum():
    report = assess(run(make(*[(1, 0, "exp(1)")] * 2), "least-loaded"))
    found = Bracket(Estimate(2.9, 0.01), PolicyCost(3.0, 0.02, "eager"), report.floor)
    _, _, below, above, _ = chain_marks(replace(report, bracket=found))
    assert (below.label, below.text) == ("hindsight floor (estimate)", "about 2.9 ± 0.01")
    assert (above.label, above.high) == ("best policy (estimate)", 3.02)
    assert marks_of(run(make((7, 0, 5), (1, 1, 4))), tight=True)["optimum"].text == "44"

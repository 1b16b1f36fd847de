import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from explorer.analysis.assessment import assess
from explorer.analysis.bounds import cost_bounds, quick_floor
from explorer.analysis.expected import exact_cost, expected_cost
from explorer.formats.reading import read_instance
from explorer.policies.catalog import POLICIES
from tests.analysis.builders import small_instances
from tests.support import make, outside_data, run

LEMMA_6 = make((7, 0, 5), (1, 1, 4))
SLACK = 1 + 1e-9


@settings(max_examples=150)
@given(small_instances(jobs=4), st.sampled_from(list(POLICIES)))
def test_the_chain_holds(instance, policy):
    few_slots = instance.cells.mean.min() < 100
    report = assess(run(instance, policy), lp=few_slots, optimum=True)
    z, best, expected = report.bounds.relaxation, report.optimum.value, report.expected.value
    assert report.optimum.proven and report.expected.exact
    assert 0 < report.floor <= best * (1 + 1e-14) and best <= expected * SLACK
    assert z.lower <= z.upper <= z.lower * 1.01
    assert z.lower <= (1 + instance.delta / 2) * best
    if report.ceiling and not report.bounds.claimed:
        assert expected <= report.ceiling
        assert report.dual is None or report.dual.feasible
    if report.dual and report.dual.feasible:
        assert report.dual.value <= z.upper
    if report.lps and report.lps.s:
        assert z.lower <= report.lps.p * SLACK and report.lps.s <= best * SLACK


@pytest.mark.parametrize(
    ("name", "published"), [("4_40", 33772), ("8_60", 21190), ("12_100", 39126), ("20_200", 64130)]
)
def test_the_floor_is_close_under_the_published_optimum(name, published):
    instance = read_instance(outside_data(f"upmsp/{name}_TWCT_1.xlsx")).instance
    assert 0.97 * published <= quick_floor(instance).value <= published


@pytest.mark.parametrize(
    ("jobs", "floor", "source"),
    [
        ([(1, 0, 0.1, 0.1)], 0.1, "every job at once on its fastest machine"),
        ([(1, 0, 2)] * 4, 20, "the relaxation z^P"),
        ([(1, 0, "exp(2)")] * 4, 16, "the relaxation with each time's own CV²"),
        ([(1, 0, "pareto(mean=2, cv2=inf)")] * 4, 8, "every job at once on its fastest machine"),
        ([(1, 0, "{0: 0.8, 10: 0.2}")] * 4, 8, "every job at once on its fastest machine"),
    ],
)
def test_the_best_quick_floor_names_its_source(jobs, floor, source):
    assert quick_floor(make(*jobs)) == (pytest.approx(floor), source)


def test_the_slot_lp_raises_the_floor_where_it_is_better():
    trace = run(make((1, 0, 1, 1), (2, 0, 1, 2), (3, 0, 1, 3)))
    report = assess(trace, lp=True)
    assert report.floor == pytest.approx(report.lps.s) and report.floor > cost_bounds(trace).floor
    assert report.bounds.floor_source == "the slot LP (S)"


def test_the_list_policy_is_bounded_without_its_releases():
    assert cost_bounds(run(make((1, 50, 2)), "greedy-list")).floor == pytest.approx(2)


@pytest.mark.parametrize(
    ("policy", "c", "verdict"),
    [
        (
            "greedy-time",
            None,
            "Expected cost 88.33: at most 2.01 × the optimum on this instance. "
            "The worst-case guarantee is 7.22 ×.",
        ),
        ("greedy-list", None, "Expected cost 44: at most 1 × the optimum"),
        ("greedy-time-2020", None, "6 × is only claimed"),
        ("greedy-time", 0.5, "No guarantee: the analysis needs c = 2/3."),
        ("least-loaded", None, "No guarantee is known for least-loaded."),
    ],
)
def test_the_verdict_is_plain(policy, c, verdict):
    trace = run(LEMMA_6, policy, c)
    bounds = cost_bounds(trace)
    assert verdict in bounds.verdict(exact_cost(trace))
    assert (bounds.ceiling is None) == verdict.startswith("No guarantee")


def test_at_most_is_rounded_up_and_a_true_ratio_is_not():
    trace = run(make((1, 0, 1)), c=0.301)
    bounds, expected = cost_bounds(trace), exact_cost(trace)
    assert "at most 1.31 ×" in bounds.verdict(expected)
    assert ": 1.3 × the optimum" in bounds.verdict(expected, optimum=1.0)


@pytest.mark.parametrize(
    ("cell", "words"),
    [("exp(2)", "95% confidence"), ("pareto(mean=2, cv2=inf)", "cannot be trusted")],
)
def test_a_verdict_from_an_estimate_says_so(cell, words):
    trace = run(make((1, 0, cell), (1, 0, cell)))
    assert words in cost_bounds(trace).verdict(expected_cost(trace, draws=500))


@pytest.mark.parametrize("heavy_row", [0, 6])
def test_the_printed_policy_can_exceed_its_claimed_ceiling_in_any_order_of_rows(heavy_row):
    jobs = [(1, 1, 9, *(39_000 if i == own else None for i in range(6))) for own in range(6)]
    jobs.insert(heavy_row, (10_000, 0, 10, *[None] * 6))
    trace = run(make(*jobs), "greedy-time-2020")
    report = assess(trace, optimum=True)
    assert (report.expected.value, report.optimum.value) == (668_000, 100_249)
    assert report.bounds.claimed and report.expected.value > report.ceiling
    assert not report.dual.feasible

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

from explorer.model.errors import InputError
from explorer.model.notation import FAMILIES, parse_cell
from explorer.model.numbers import exact_text, parse_number, short_text

DRAWS = np.array([1e-6, 0.013, 0.26, 0.49, 0.77, 0.999])
PEERS = {
    "randint(1, 6)": stats.randint(1, 7),
    "uniform(2, 6)": stats.uniform(2, 4),
    "exp(4)": stats.expon(scale=4),
    "geometric(4)": stats.geom(0.25),
    "gamma(mean=4, cv2=0.5)": stats.gamma(2, scale=2),
    "gamma(sd=2, mean=4)": stats.gamma(4),
    f"lognormal(mean={math.exp(0.5)}, cv2={math.e - 1})": stats.lognorm(1),
    "weibull(mean=6, cv2=5)": stats.weibull_min(0.5, scale=3),
    "pareto(mean=1.5, cv2=1/3)": stats.pareto(3),
    "pareto(mean=2, cv2=inf)": stats.pareto(2),
    "triangular(1, 2, 6)": stats.triang(0.2, 1, 5),
    "triangular(0, 0, 3)": stats.triang(0, 0, 3),
    "pert(1, 2, 6)": stats.beta(1.8, 4.2, 1, 5),
    "normal(1, 2)": stats.truncnorm(-0.5, np.inf, 1, 2),
    "{20: 0.1, 0: 0.9}": stats.rv_discrete(values=([0, 20], [0.9, 0.1])),
    "{1: 1/3, 4: 2/3}": stats.rv_discrete(values=([1, 4], [1 / 3, 2 / 3])),
    "samples(3, 4, 4, 9)": stats.rv_discrete(values=([3, 4, 9], [0.25, 0.5, 0.25])),
}


@pytest.mark.parametrize("text", PEERS)
def test_moments_and_quantiles_agree_with_scipy(text):
    ours, theirs = parse_cell(text), PEERS[text]
    assert ours.mean == pytest.approx(theirs.mean(), rel=1e-10)
    assert ours.variance == pytest.approx(theirs.var(), rel=1e-10)
    np.testing.assert_allclose(ours.quantile(DRAWS), theirs.ppf(DRAWS), rtol=1e-8)


@pytest.mark.parametrize("cv2", [1e-12, 0.9e-8, 1.1e-8, 1e-3])
def test_a_narrow_weibull_has_its_stated_variance(cv2):
    times = parse_cell(f"weibull(mean=1, cv2={cv2})").quantile((np.arange(400_000) + 0.5) / 400_000)
    assert times.var() == pytest.approx(cv2, rel=1e-3)


@pytest.mark.parametrize("text", PEERS)
def test_text_reads_back_as_the_same_distribution(text):
    assert parse_cell(str(parse_cell(text))) == parse_cell(text)


@pytest.mark.parametrize(
    ("typed", "shown"),
    [
        (" EXP ( 4 ) ", "exp(4)"),
        ("2 / 3", "2/3"),
        ("1E3", "1000"),
        (2.5, "2.5"),
        ("Gamma( Mean = 4 , CV2 = .5 )", "gamma(mean=4, cv2=0.5)"),
        ("lognormal(mean=4, cv2=0)", "4"),
        ("uniform(3, 3)", "3"),
    ],
)
def test_case_and_spaces_do_not_matter(typed, shown):
    assert str(parse_cell(typed)) == shown


@pytest.mark.parametrize("text", ["-", "inf", "INF", "∞", "", "  ", None, math.inf])
def test_ways_to_say_cannot_run(text):
    assert parse_cell(text) is None


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("-3", "negative"),
        ("nan", "not a time"),
        ("0", "above 0"),
        ("{0: 1}", "above 0"),
        ("{1: 0.5, 2: 0.4}", "add up to 0.9"),
        ("{1: 0.5", "closing }"),
        ("exp(4", r"closing \)"),
        ("gama(4)", "Did you mean gamma"),
        ("gamma(2, 3)", "cv2=0.5"),
        ("uniform(6, 2)", "low ≤ high"),
        ("randint(1, 2.5)", "whole numbers"),
        ("geometric(0.5)", "at least 1"),
        ("samples(3 4)", "not a number"),
        ("12,5", "with a point"),
        ("1/0", "divides by 0"),
        ("1e999", "out of range"),
        ("1e-999", "out of range"),
        ("__import__('os')", "not a time"),
    ],
)
def test_a_bad_cell_is_told_its_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        parse_cell(text)


numbers = st.sampled_from(["0", "1", "2.5", "-1", "1e30", "1e-30", "1e6", "inf", "1/3", "", "x"])
arguments = st.tuples(st.sampled_from(["", "", "mean=", "cv2=", "sd="]), numbers).map("".join)
calls = st.builds(
    "{}({})".format, st.sampled_from(FAMILIES), st.lists(arguments, max_size=3).map(",".join)
)
spreads = st.builds("{}(mean={}, cv2={})".format, st.sampled_from(FAMILIES), numbers, numbers)


@pytest.mark.filterwarnings("error")
@settings(max_examples=1500)
@given(st.text() | st.text("0123456789.,:/{}()e- ") | calls | spreads)
def test_any_text_gives_a_usable_time_or_our_own_error(text):
    try:
        cell = parse_cell(text)
    except InputError:
        return
    if cell is not None:
        times = cell.quantile(np.array([2.0**-53, 0.5, 1 - 2.0**-53]))
        assert 0 < cell.mean < math.inf
        assert cell.cv2 >= 0
        assert np.isfinite(times).all()
        assert (times >= 0).all()
        assert parse_cell(str(cell)) == cell


@given(st.floats(1e-30, 1e30))
def test_exact_text_loses_nothing(value):
    assert parse_number(exact_text(value)) == value


@pytest.mark.parametrize(
    ("value", "text"),
    [(2 / 3, "0.6667"), (41.0, "41"), (33772.4, "33772"), (1.5e-7, "1.5e-7"), (2e15, "2e15")],
)
def test_short_text_shows_the_digits_that_matter(value, text):
    assert short_text(value) == text

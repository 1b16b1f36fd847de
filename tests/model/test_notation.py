import inspect
import math
import re

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from explorer.model.distribution import Distribution
from explorer.model.errors import InputError
from explorer.model.families import ALL_FAMILIES
from explorer.model.notation import FAMILIES, abridged, parse_cell
from explorer.model.numbers import exact_text, parse_number, short_text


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


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("U(2,6)", "uniform? Write uniform(2, 6)."),
        ("Unif[2; 6]", "uniform(2, 6)?"),
        ("X ~ U(2 6)", "uniform(2, 6)?"),
        ("[2, 6]", "uniform(2, 6)?"),
        ("2..6", "uniform(2, 6)?"),
        ("U{1,...,6}", "randint(1, 6)?"),
        ("N(5,1)", "normal? Write normal(5, 1). Its second number is the standard deviation"),
        ("\N{MATHEMATICAL SCRIPT CAPITAL N}(5, 2²)", "normal? Write normal(5, 2)."),
        ("normal(mu=5, sigma=2)", "normal(5, 2)?"),
        ("5 ± 1", "normal(5, 1)?"),
        ("Exp(λ=0.25)", "exp(4)? Its number is the mean"),
        ("exp 4", "exp(4)?"),
        ("Geo(0.25)", "geometric? Write geometric(4)."),
        ("Tri(1,2,7)", "triangular? Write triangular(1, 2, 7)."),
        ("Det(3)", "fixed? Write 3."),
        ("{3, 4}", "samples(3, 4)?"),
        ("{1: 90%; 20: 10%}", "{1: 0.9, 20: 0.1}?"),
        ("Γ(2, 3)", "gamma? Write gamma(mean=4, cv2=0.5)"),
        ("LN(mu=1, sigma=2)", "lognormal? Write lognormal(mean=4"),
        ("U(6,2)", "uniform? Write uniform(2, 6)"),
    ],
)
def test_a_textbook_spelling_is_refused_with_what_to_write(text, advice):
    with pytest.raises(InputError, match=re.escape(f"Did you mean {advice}")):
        parse_cell(text)


def test_every_distribution_is_declared_with_an_example_of_itself():
    def concrete(kind):
        below = {each for child in kind.__subclasses__() for each in concrete(child)}
        return below if inspect.isabstract(kind) else below | {kind}

    assert {type(parse_cell(family.example)) for family in ALL_FAMILIES} == concrete(Distribution)
    assert all(type(parse_cell(family.example)) is family.kind for family in ALL_FAMILIES)


def test_a_long_list_is_abridged_between_its_numbers():
    assert abridged(parse_cell("samples(100, 200, 300, 400)"), 20) == "samples(100, 200, …)"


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
    [(2 / 3, "0.6667"), (41.0, "41"), (33772.4, "33,772"), (1.5e-7, "1.5e-7"), (2e15, "2e15")],
)
def test_short_text_shows_the_digits_that_matter(value, text):
    assert short_text(value) == text

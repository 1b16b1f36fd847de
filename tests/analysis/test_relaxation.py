from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from explorer.analysis.relaxation import relax
from explorer.analysis.slot_lp import slot_lps
from explorer.model.cells import Cells
from tests.analysis.builders import loaded
from tests.support import make


def preemptive_cost(jobs):
    """Σ w (mean busy time + p/2) on one machine that runs the highest priority, in fractions."""
    jobs = sorted(([*map(Fraction, job)] for job in jobs), key=lambda job: job[2] / job[0])
    left, now, cost = [p for *_, p in jobs], 0, sum(w * p / 2 for w, _, p in jobs)
    while any(left):
        later = [r for _, r, _ in jobs if r > now]
        ready = [j for j, (_, r, _) in enumerate(jobs) if left[j] and r <= now]
        end = min(later + [now + left[j] for j in ready[:1]])
        for j in ready[:1]:
            cost += jobs[j][0] / jobs[j][2] * (end**2 - now**2) / 2
            left[j] -= end - now
        now = end
    return cost


MAGNITUDES = st.sampled_from([1e-25, 1e-9, 0.1, 0.3, 1.0, 2.0, 7.0, 1e9, 1e9 + 0.1, 1e25])


@given(st.lists(st.tuples(MAGNITUDES, MAGNITUDES, MAGNITUDES), min_size=1, max_size=8))
def test_the_bracket_holds_the_rational_value_at_any_magnitudes(jobs):
    bracket = relax(make(*jobs), gap=1e-9)
    assert Fraction(bracket.lower) <= preemptive_cost(jobs) <= Fraction(bracket.upper)
    assert bracket.gap < 1e-12


@pytest.mark.parametrize("seed", range(3))
def test_the_slot_lp_approaches_the_bracket_from_above_as_slots_get_finer(seed):
    instance = loaded(6, 2, load=2, seed=seed)
    finer = replace(
        instance, cells=Cells.from_means(instance.cells.mean * 8), release=instance.release * 8
    )
    bracket = relax(instance, gap=1e-4)
    assert bracket.lower <= slot_lps(finer).p / 8 <= bracket.upper * 1.0005


def test_jobs_are_split_over_equal_machines():
    bracket = relax(make((1, 0, 4, 4), (1, 0, 4, 4), (1, 0, 4, 4)), gap=1e-6)
    assert bracket.upper == pytest.approx(3 * 2 + 3 * 3, rel=1e-6)


def test_a_split_job_ends_sooner_than_on_its_fastest_machine():
    bracket = relax(make((1, 0, 4, 4)), gap=1e-4)
    assert bracket.lower <= 3 <= bracket.upper <= bracket.lower * 1.0001


@pytest.mark.parametrize("gap", [10, 0.3, 0.03])
def test_a_search_that_stops_early_still_holds_the_value(gap):
    instance = loaded(60, 4, load=3)
    rough, fine = relax(instance, gap), relax(instance, 1e-4)
    assert rough.lower <= fine.lower <= fine.upper <= rough.upper
    assert rough.gap <= gap and fine.gap <= 1e-4


def test_running_out_of_time_gives_a_wider_true_bracket():
    instance = loaded(3_000, 20, load=3)
    stopped, usual = relax(instance, gap=1e-12, time_limit=1e-9), relax(instance, 0.003)
    assert stopped.gap > usual.gap
    assert 0 < stopped.lower <= usual.upper and usual.lower <= stopped.upper


def test_rows_in_any_order_and_an_unused_machine_change_nothing():
    jobs = [(1, 5, 2, None, 3), (4, 0, 6, None, 5), (2, 1, None, None, 4)]
    one, other = relax(make(*jobs), 1e-4), relax(make(*jobs[::-1]), 1e-4)
    np.testing.assert_allclose([one.lower, one.upper], [other.lower, other.upper], rtol=2e-4)

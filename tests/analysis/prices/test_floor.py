import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from explorer.analysis.assessment import assess
from explorer.analysis.bounds import PRICE_FLOOR, instance_floor, quick_floor, refine_bounds
from explorer.analysis.optimum import optimum
from explorer.analysis.prices import floor as module
from explorer.analysis.prices.floor import all_cells, best_prices, certify, find_prices
from explorer.analysis.prices.grid import Grid
from explorer.formats.reading import read_instance
from explorer.model.notation import parse_cell
from explorer.progress import Cancelled
from tests.analysis.builders import FAMILIES, loaded, sample, small_instances
from tests.support import make, outside_data, run


@pytest.mark.parametrize(
    ("number", "least"), [(1, 141.2), (2, 66.4), (3, 77.9), (4, 79.8), (6, 2850)]
)
def test_the_samples_have_their_known_floors(number, least):
    floor = instance_floor(sample(number))
    assert floor.value >= least and floor.source == PRICE_FLOOR


def test_the_floor_is_within_half_a_percent_of_a_published_optimum():
    instance = read_instance(outside_data("upmsp/4_40_TWCT_1.xlsx")).instance
    assert 0.995 * 33772 <= find_prices(instance).floor <= 33772


@settings(max_examples=40)
@given(
    small_instances(jobs=4),
    st.integers(2, 20).map(lambda n: 2 * n),
    st.floats(0.1, 3),
    st.integers(0, 99),
)
def test_no_prices_on_any_grid_prove_more_than_the_optimum(instance, slots, stretch, seed):
    best, found = optimum(instance).value, find_prices(instance)
    assert 0.5 * best < found.floor <= best
    grid = Grid(found.grid.origin, found.grid.slot * found.grid.slots / slots * stretch, slots)
    cells = all_cells(instance, grid)
    wild = np.random.default_rng(seed).exponential(size=(len(instance.machines), slots)) ** 3
    for prices in (wild, *module.rising_prices(cells, 0 * wild)):
        assert certify(instance, grid, cells, prices) <= best


@pytest.mark.parametrize("cell", FAMILIES)
def test_the_certificate_is_just_under_the_minimum_over_all_starts(cell):
    """The reference knows the distribution by its quantiles alone."""
    instance, grid = make((0.3, 0.4, cell)), Grid(0.0, 0.77, 12)
    prices = np.array([[9, 7, 0, 8, 0.1, 0, 5, 0, 6, 6, 2, 4]]) / 10
    edges, paid = np.arange(13) * 0.77, np.append(0, prices.cumsum()) * 0.77
    times = parse_cell(cell).quantile((np.arange(2000) + 0.5) / 2000)
    starts = np.arange(0.4, 10, 0.01)
    payments = np.interp(starts[:, None] + times, edges, paid).mean(axis=1)
    costs = 0.3 * (starts + parse_cell(cell).mean) + payments - np.interp(starts, edges, paid)
    least, _ = module._least_costs(all_cells(instance, grid.finer(8)), prices.repeat(8, axis=1))
    assert costs.min() - 0.03 < least[0] * 0.77 / 8 < costs.min() + 0.003


@pytest.mark.parametrize("cell", [*FAMILIES, "gamma(mean=2, cv2=1e6)", "weibull(mean=2, cv2=1e-9)"])
def test_on_one_machine_it_stays_under_smiths_rule_which_is_optimal(cell):
    instance = make((3, 0, cell), (2, 0, cell), (1, 0, cell))
    best = 10 * parse_cell(cell).mean
    assert 0.599 * best < find_prices(instance).floor <= best


@pytest.mark.parametrize(
    ("time", "weight"), [(1e-28, 1e28), (1e28, 1e28), (1e-28, 1e-28), (0.1, 3)]
)
def test_the_floor_scales_with_times_and_weights(time, weight):
    def floor(time, weight):
        jobs = [(1, 0, 4), (5, 1, 2), (2, 2, 3)]
        rows = ((w * weight, r * time, f"exp({p * time})") for w, r, p in jobs)
        return find_prices(make(*rows)).floor

    assert floor(time, weight) == pytest.approx(floor(1, 1) * time * weight, rel=1e-4, abs=0)


@pytest.mark.parametrize(
    "jobs",
    [
        [(1e30, 0, 1e-30), (1e-30, 0, 1e30), (1, 1, 1)],
        [(1e30, 0, 1e30), (1e-30, 0, 1e-30), (1, 1e30, 1)],
        [(1, 1e30, 1e-30), (1, 1e30, 1e-30)],
        [(1, 1e9, 1), (2, 1e9, 1), (1e-9, 1e20, 1)],
        [(1, 0, 1e-30, 1e30), (1, 1e30, 1e-30, None)],
    ],
)
def test_scales_far_apart_leave_it_a_bound(jobs):
    with np.errstate(over="raise", invalid="raise", divide="raise"):
        floor = find_prices(make(*jobs)).floor
    assert 0 < floor <= optimum(make(*jobs)).value


def test_a_late_start_of_all_jobs_only_shifts_it():
    instance = sample(1)
    late = replace(instance, release=instance.release + 1e6)
    assert find_prices(late).floor - 21e6 == pytest.approx(find_prices(instance).floor, abs=0.01)


def test_the_same_input_gives_the_same_floor_and_another_input_another():
    one, other = (loaded(12, 2, cell) for cell in ("exp(1)", "gamma(mean=1, cv2=0.5)"))
    assert best_prices(one).floor == find_prices(one).floor < best_prices(other).floor


def test_a_floor_cut_short_is_noted_and_not_remembered():
    trace = run(loaded(7, 2, "exp(1)", seed=5))
    short, full = assess(trace, time_limit=1e-9), assess(trace, time_limit=math.inf)
    assert "cut the floor short" in " ".join(short.notes) and not full.notes
    assert 0 < short.floor < full.floor


def test_the_quick_floor_comes_first_and_the_rest_can_be_cancelled():
    def cancel(fraction):
        if fraction > 0.5:
            raise Cancelled

    instance = loaded(9, 2, "exp(1)", seed=6)
    answers = refine_bounds(run(instance), cancel)
    assert next(answers).floor == quick_floor(instance).value
    with pytest.raises(Cancelled):
        next(answers)


@pytest.mark.parametrize(("jobs", "machines"), [(501, 1), (100, 51)])
def test_large_instances_go_without(jobs, machines):
    assert best_prices(loaded(jobs, machines)) is None

"""Hindsight and the planner, with every outcome listed, so that no sampling blurs a bound."""

import itertools

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from explorer.analysis.optimum import optimum
from explorer.analysis.prices.draws import CellDraws
from explorer.analysis.prices.few_jobs import least_cost
from explorer.analysis.prices.floor import all_cells, find_prices
from explorer.analysis.prices.grid import Grid
from explorer.analysis.prices.hindsight import Hindsight
from explorer.analysis.prices.planner import Planner, Tuning
from explorer.replay.draws import uniforms
from tests.analysis.builders import sample, small_instances
from tests.support import make


def outcomes(instance, grid, cells):
    """The chance and the cells' lengths of each outcome of a `small_instances` instance."""
    edges = np.array([0, 0.1, 0.5, 0.8, 0.95, 1])
    picks = np.array(list(itertools.product(range(5), repeat=len(instance.jobs))))
    draws = (edges[picks] + 0.01).T[cells.job]
    lengths = instance.cells.quantiles(cells.job, cells.machine, draws).T / grid.slot
    distinct, which = np.unique(lengths, axis=0, return_inverse=True)
    chances = np.bincount(which.ravel(), np.diff(edges)[picks].prod(axis=1))
    return chances, np.ascontiguousarray(distinct)


@settings(max_examples=50)
@given(small_instances(jobs=4), st.integers(3, 60), st.floats(0.2, 2), st.integers(0, 99))
def test_the_optimum_lies_between_them_on_any_grid_with_any_prices(instance, slots, reach, seed):
    span = np.ptp(instance.release) + instance.cells.mean.min(axis=1).sum()
    grid = Grid(float(instance.release.min()), span * reach / slots, slots)
    cells, rng, best = all_cells(instance, grid), np.random.default_rng(seed), optimum(instance)
    chances, lengths = outcomes(instance, grid, cells)
    prices = rng.exponential(size=(len(instance.machines), slots))
    for penalty in (prices[cells.machine], rng.normal(size=cells.running.shape)):
        hindsight = Hindsight(cells, penalty, prices)
        floor = chances @ [hindsight.floor(each) for each in lengths]
        assert grid.cost(instance, floor) <= best.value * (1 + 1e-10)
    tuning = Tuning(*rng.exponential(size=5).tolist())
    cost = chances @ Planner(cells, prices).costs(lengths, tuning)
    assert best.value <= grid.cost(instance, cost) * (1 + 1e-10)


def test_on_a_grid_that_divides_the_times_the_program_over_sets_is_exact():
    instance = make((7, 0, 2, 3), (7, 0, 3, 2), (5, 1, 2, None), (9, 3, 1, 4))
    cells = all_cells(instance, Grid(0.0, 1.0, 12))
    assert least_cost(cells, cells.own_costs(), cells.mean) == optimum(instance).value


def test_the_planner_waits_for_an_urgent_job():
    instance = make((1, 0, 9), (10, 2, 2))
    grid, prices, *_ = find_prices(instance)
    cells = all_cells(instance, grid)
    (cost,) = Planner(cells, prices).costs(cells.mean[None])
    assert grid.cost(instance, cost) == pytest.approx(10 * 4 + 13)


def test_the_draws_are_those_of_the_seeds_and_none_comes_twice():
    instance, grid = sample(6), Grid(0.0, 2.0, 4)
    cells = all_cells(instance, grid)
    draws = CellDraws(instance, grid, cells, first_seed=3)
    luck = uniforms(instance.draw_key[cells.job], np.arange(3, 8))
    times = instance.cells.quantiles(cells.job, cells.machine, luck)
    np.testing.assert_allclose(np.vstack([draws.take(2), draws.take(3)]), times.T / 2)

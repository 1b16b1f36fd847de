"""Optima by other methods than the product's."""

import itertools
import math

import numpy as np
from scipy.optimize import linear_sum_assignment


def brute_force(instance):
    """The least cost over every order of the jobs and every choice of machines."""
    count, machines = instance.cells.mean.shape
    best = math.inf
    for order in itertools.permutations(range(count)):
        for choice in itertools.product(range(machines), repeat=count):
            free, cost = [0.0] * machines, 0.0
            for job, machine in zip(order, choice, strict=True):
                start = max(free[machine], instance.release[job])
                free[machine] = start + instance.cells.mean[job, machine]
                cost += instance.weight[job] * free[machine]
            best = min(best, cost)
    return best


def equal_times_optimum(instance):
    """With equal times and no releases, each job is matched to a turn on a machine."""
    mean = instance.cells.mean
    assert np.ptp(mean[np.isfinite(mean)]) == 0
    assert not instance.has_releases
    turns = np.arange(1, len(mean) + 1)
    machine, turn = np.nonzero(turns <= np.isfinite(mean).sum(axis=0)[:, None])
    cost = instance.weight[:, None] * mean[:, machine] * turns[turn]
    return cost[linear_sum_assignment(cost)].sum()

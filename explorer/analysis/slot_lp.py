"""The paper's LPs (P) and (S) over unit time slots. With release times they are (P_r) and (S_r)."""

import math
from dataclasses import dataclass

import numpy as np

from explorer.analysis.bounds import Floor
from explorer.analysis.highs import Program
from explorer.analysis.solver import DEFAULT_TIME_LIMIT, Clock, OutOfReach, solve
from explorer.analysis.starts import likely_horizon, list_starts
from explorer.model.arrays import Floats
from explorer.model.by_mean import Fixed
from explorer.model.cells import FIXED
from explorer.model.errors import quoted
from explorer.model.instance import Instance
from explorer.model.numbers import exact_text
from explorer.progress import Progress, silent

_ROUNDING = 1e-14
_WEIGHT_RANGE = 1e9
"""The solver's tolerances are absolute, so the lightest job weighs 1 unless others exceed this."""


@dataclass(frozen=True)
class SlotLPs:
    """The values of (P) and (S), or None where there is none.

    Each is recomputed from the dual solution, so that the solver's tolerances cannot raise it.
    """

    p: float | None = None
    s: float | None = None
    note: str = ""
    """Why a value is missing."""

    @property
    def floor(self) -> Floor | None:
        return Floor(self.s, "the slot LP (S)") if self.s else None


def slot_lps(
    instance: Instance, time_limit: float = DEFAULT_TIME_LIMIT, progress: Progress = silent
) -> SlotLPs:
    if not instance.jobs:
        return SlotLPs(0.0, 0.0)
    clock = Clock(time_limit, progress)
    p = None
    try:
        _check_whole(instance)
        p = _solve(instance, clock, stochastic=False)
        return SlotLPs(p, _solve(instance, clock, stochastic=True))
    except OutOfReach as reason:
        missing = "No slot LPs" if p is None else "No slot LP (S)"
        return SlotLPs(p, note=f"{missing}: {reason}. The continuous relaxation still holds.")


def _check_whole(instance: Instance) -> None:
    rule = "they are bounds only if all times are whole numbers"
    cells = instance.cells
    for row in np.flatnonzero(instance.release % 1)[:1]:
        release = exact_text(instance.release[row])
        raise OutOfReach(f"{rule}, and {quoted(instance.jobs[row])} is released at {release}")
    whole = np.array([shape == Fixed(1.0) or shape.is_integer for shape in cells.shapes])
    broken = np.where(cells.shape == FIXED, cells.mean != np.floor(cells.mean), ~whole[cells.shape])
    if broken.any():
        row, machine = divmod(int(broken.argmax()), len(instance.machines))
        job = quoted(instance.jobs[row])
        time = quoted(cells.text(row, machine))
        raise OutOfReach(f"{rule}, and {job} takes {time} on {quoted(instance.machines[machine])}")


def _solve(instance: Instance, clock: Clock, stochastic: bool) -> float:
    """Solve with ever more slots, until the solution also fits the LP with endless slots."""
    horizon = likely_horizon(instance.release, instance.cells.mean)
    while True:
        slots = Slots(instance, horizon, stochastic)
        solution = solve(slots.program(), clock)
        if not solution.optimal or solution.x is None or solution.row_dual is None:
            clock.check()
            raise OutOfReach("the solver did not reach an optimum")
        if not slots.overflows(solution.x):
            return slots.bound(solution.row_dual) * slots.unit
        horizon = math.ceil(horizon * 1.5)


class Slots:
    """The variables are y/p, the fractions of jobs done in each slot.

    The slot at the horizon has no limit and stands for all later ones, so the LP is never above the
    one with endless slots. Its rows are the jobs, then the slots, and for (S) the constraints (5).
    """

    def __init__(self, instance: Instance, horizon: int, stochastic: bool) -> None:
        self._starts = list_starts(instance.release, instance.cells.mean, horizon)
        job, machine, slot = self._starts
        self.unit = float(max(instance.weight.min(), instance.weight.max() / _WEIGHT_RANGE))
        self._weight = instance.weight / self.unit
        self._mean = instance.cells.mean[job, machine]
        cv2 = instance.cells.cv2[job, machine] if stochastic else 0.0
        self._completion = slot + 0.5 + self._mean * (1 - cv2) / 2
        self._limited = slot < horizon
        self._stochastic = stochastic
        self._slot_row = (len(instance.jobs) + machine * horizon + slot)[self._limited]
        self._slot_count = len(instance.machines) * horizon

    def program(self) -> Program:
        job = self._starts.job
        count = len(self._weight)
        slots = self._slot_count
        column = np.arange(len(job))
        cost = [self._weight[job] * self._completion]
        low = [np.ones(count), np.full(slots, -np.inf)]
        high = [np.ones(count + slots)]
        rows = [job, self._slot_row]
        columns = [column, column[self._limited]]
        values = [np.ones(len(job)), self._mean[self._limited]]
        if self._stochastic:
            # (5) says C ≥ the time worked. A variable a job pays for a shortfall at the job's
            # weight, just as moving a sliver of the job far beyond the horizon would.
            cost.append(self._weight)
            low.append(np.zeros(count))
            high.append(np.full(count, np.inf))
            rows += [count + slots + job, count + slots + np.arange(count)]
            columns += [column, len(job) + np.arange(count)]
            values += [self._completion - self._mean, np.ones(count)]
        join = np.concatenate
        return Program(join(cost), join(low), join(high), join(rows), join(columns), join(values))

    def overflows(self, x: Floats) -> bool:
        """Whether some machine has more work at the horizon than one slot holds."""
        work = x[: len(self._mean)] * self._mean * ~self._limited
        return bool(np.bincount(self._starts.machine, work).max() > 1)

    def bound(self, row_dual: Floats) -> float:
        """The Lagrangian bound of these prices, which holds whatever their errors are."""
        job = self._starts.job
        count = len(self._weight)
        slots = self._slot_count
        beta = np.maximum(0, -row_dual[: count + slots])
        mu = np.clip(row_dual[count + slots :], 0, self._weight)[job] if self._stochastic else 0.0
        price = (self._weight[job] - mu) * self._completion + mu * self._mean
        price[self._limited] += self._mean[self._limited] * beta[self._slot_row]
        least = np.full(count, np.inf)
        np.minimum.at(least, job, price - _ROUNDING * np.abs(price))
        return math.fsum(least) - math.fsum(beta[count:]) * (1 + _ROUNDING)

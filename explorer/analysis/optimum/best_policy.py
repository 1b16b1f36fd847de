"""The optimal non-anticipatory policy for discrete times, by backward induction.

A state is the set of jobs not yet started and, for each machine, idleness or a job with its age.
One array holds the value of every state, with an axis for the set and an axis for each machine.
"""

import math
from typing import NamedTuple

import numpy as np

from explorer.analysis.optimum.units import common_unit
from explorer.analysis.solver import Clock, OutOfReach
from explorer.model.arrays import Floats, Ints
from explorer.model.errors import quoted
from explorer.model.instance import Instance

_MAX_JOBS = 16
_MAX_STATES = 4_000_000
_MAX_STEPS = 20_000
_IDLE = 0

_Atoms = dict[int, tuple[Floats, Floats]]
"""By job: its values on one machine, and their probabilities."""


class _Machine(NamedTuple):
    """The columns have an entry for each of the machine's states."""

    weight: Floats
    ends: Floats
    """The chance that the running job ends within the next unit of time."""
    aged: Ints
    """The state if it does not."""
    fresh: dict[int, tuple[int, float]]
    """By job: its state at age 0, and the chance that it takes no time at all."""


def best_policy_cost(instance: Instance, clock: Clock) -> float:
    count = len(instance.jobs)
    if count > _MAX_JOBS:
        raise OutOfReach(f"with random times it is computed for at most {_MAX_JOBS} jobs")
    used = np.flatnonzero(instance.cells.eligible.any(axis=0)).tolist()
    atoms = [_atoms(instance, machine) for machine in used]
    values = [values for own in atoms for values, _ in own.values()]
    unit = common_unit(np.concatenate([instance.release, *values]))
    release = (instance.release / unit).round()
    steps = _count_steps(atoms, release, unit)
    machines = [_machine(own, instance.weight, unit) for own in atoms]
    members = np.arange(1 << count)[:, None] >> np.arange(count) & 1
    unfinished = members @ instance.weight
    for machine in machines:
        unfinished = np.add.outer(unfinished, machine.weight)
    value = np.zeros_like(unfinished)
    for time in range(steps - 1, -1, -1):
        clock.check()
        value = unfinished + _after_one_unit(value, machines)
        _start_jobs(value, machines, members * (release <= time), members.sum(axis=1))
    return float(value[-1].flat[_IDLE]) * unit


def _atoms(instance: Instance, machine: int) -> _Atoms:
    found = {}
    for job, name in enumerate(instance.jobs):
        if cell := instance.cells.at(job, machine):
            if (atoms := cell.atoms()) is None:
                raise OutOfReach(
                    f"it needs times with few possible values, and {quoted(name)} takes "
                    f"{quoted(cell)} on {quoted(instance.machines[machine])}"
                )
            found[job] = atoms
    return found


def _count_steps(atoms: list[_Atoms], release: Floats, unit: float) -> int:
    """After the last release, an optimal policy keeps some machine busy until all is done."""
    longest = [{job: round(values[-1] / unit) for job, (values, _) in a.items()} for a in atoms]
    states = math.prod(1 + sum(own.values()) for own in longest) << len(release)
    work = sum(max(own.get(job, 0) for own in longest) for job in range(len(release)))
    steps = int(release.max()) + work
    for size, limit, what in ((states, _MAX_STATES, "states"), (steps, _MAX_STEPS, "time steps")):
        if size > limit:
            raise OutOfReach(f"its dynamic program would have more than {limit:,} {what}")
    return steps


def _machine(atoms: _Atoms, weight: Floats, unit: float) -> _Machine:
    weights = [0.0]
    ends = [1.0]
    aged = [_IDLE]
    fresh = {}
    for job, (values, chances) in atoms.items():
        chance = np.bincount((values / unit).round().astype(np.int64), chances)
        first = len(ends)
        at_least = np.cumsum(chance[::-1])[::-1]
        fresh[job] = first, float(chance[0])
        ends += (chance / at_least)[1:].tolist()
        aged += [*range(first + 1, len(ends)), _IDLE]
        weights += [weight[job]] * (len(ends) - first)
    return _Machine(np.array(weights), np.array(ends), np.array(aged), fresh)


def _after_one_unit(value: Floats, machines: list[_Machine]) -> Floats:
    """The expected value of the next state. Machines are independent, so they age one by one."""
    for axis, machine in enumerate(machines, 1):
        ends = machine.ends.reshape(-1, *[1] * (len(machines) - axis))
        ended = value.take([_IDLE], axis)
        value = value.take(machine.aged, axis)
        value *= 1 - ends
        value += ends * ended
    return value


def _start_jobs(value: Floats, machines: list[_Machine], released: Ints, sizes: Ints) -> None:
    """Let idle machines start jobs where that is better. Smaller sets are settled first."""
    for size in range(1, released.shape[1] + 1):
        sets = np.flatnonzero(sizes == size)
        for axis, machine in enumerate(machines, 1):
            own = np.moveaxis(value, axis, 1)
            for job, (running, instant) in machine.fresh.items():
                holding = sets[released[sets, job] == 1]
                rest = holding ^ 1 << job
                started = instant * own[rest, _IDLE] + (1 - instant) * own[rest, running]
                own[holding, _IDLE] = np.minimum(own[holding, _IDLE], started)

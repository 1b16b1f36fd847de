"""Seeded random instances, and the two constructions of the paper."""

import math
from typing import NamedTuple

import numpy as np

from explorer.model.arrays import Floats
from explorer.model.by_mean import SPREAD_FAMILIES
from explorer.model.cells import Cells
from explorer.model.discrete import Discrete
from explorer.model.errors import InputError, quoted
from explorer.model.instance import Instance, check_size
from explorer.model.notation import MAX_CV2, parse_cell
from explorer.model.numbers import SMALLEST, counted, short_text
from explorer.model.settings import Settings
from explorer.model.variability import spread_shape
from explorer.replay.draws import uniforms

KINDS = {
    "unrelated": "each job has its own mean on each machine",
    "related": "the machines take from 1 to 4 times as long as the first",
    "identical": "a job takes equally long on all machines",
    "restricted": "identical machines, of which each job may use about half",
}
FAMILIES = tuple(SPREAD_FAMILIES)
LONGEST, HEAVIEST = 20, 10
MIN_LOAD, MAX_LOAD = 1e-3, 1e3
MAX_JOBS, MAX_MACHINES = 1_000_000, 10_000
MAX_K, MAX_N = 4, 300


class Recipe(NamedTuple):
    """The arguments of `random_instance`."""

    jobs: int
    machines: int
    kind: str
    family: str
    cv2: float
    load: float
    seed: int

    def check(self) -> None:
        jobs, machines, kind, family, cv2, load, seed = self
        check_count("The number of jobs", jobs, 1, MAX_JOBS)
        check_count("The number of machines", machines, 1, MAX_MACHINES)
        check_size(jobs, machines)
        Settings(seed=seed)
        for what, word, known in (("kind", kind, KINDS), ("family", family, FAMILIES)):
            if word not in known:
                raise InputError(f"There is no {what} {quoted(word)}. Use {', '.join(known)}.")
        if not (cv2 == 0 or SMALLEST <= cv2 <= MAX_CV2):
            raise InputError(f"The CV² is {cv2:g}. Use 0 for fixed times, or up to {MAX_CV2:,.0f}.")
        if not (MIN_LOAD <= load <= MAX_LOAD or load == math.inf):
            raise InputError(
                f"The load is {load:g}. Use {MIN_LOAD:g} to {MAX_LOAD:g}, "
                "or inf to release every job at time 0."
            )


def random_instance(
    jobs: int,
    machines: int,
    kind: str = "unrelated",
    family: str = "gamma",
    cv2: float = 0.0,
    load: float = 1.0,
    seed: int = 0,
) -> Instance:
    """Whole weights and job sizes, with Poisson arrivals. An infinite load releases all at 0.

    The load is the work that arrives in a unit of time, over the work that the machines can do in
    it. A job's work is its least mean time. A machine does 1 in a unit of time, or less if it is
    one of the slower related ones. For one seed, `jobs` only adds rows, `load` only stretches the
    releases, and `family` and `cv2` leave the means alone.
    """
    Recipe(jobs, machines, kind, family, cv2, load, seed).check()
    # These draws are the same in every version of NumPy, which its own generators do not promise.
    draws = uniforms(np.arange(jobs) + ((seed + 1) << 31), np.arange(machines + 3))
    gap, weight, size = draws[:, :3].T
    mean, capacity = _means(kind, np.ceil(size * LONGEST), draws[:, 3:])
    work = _average_work(machines if kind == "unrelated" else 1)
    times = f"{family} times with CV² {short_text(cv2)}" if cv2 else "fixed times"
    arrivals = f"Poisson arrivals at load {short_text(load)}" if load < math.inf else "no releases"
    return Instance.create(
        numbered("M", machines),
        numbered("J", jobs),
        Cells.from_means(mean, spread_shape(family, cv2) if cv2 else None),
        np.ceil(weight * HEAVIEST),
        _poisson_arrivals(gap, work / capacity / load),
        name=f"{counted(jobs, 'random job')} on {counted(machines, f'{kind} machine')}",
        description=f"Generated from seed {seed}: {times}, {arrivals}.",
        settings=Settings(seed=seed),
    )


def check_count(what: str, count: float, least: int, most: int) -> None:
    if not least <= count <= most or count % 1:
        raise InputError(f"{what} is {count}. Use a whole number from {least} to {most:,}.")


def numbered(stem: str, count: int) -> list[str]:
    return [f"{stem}{number}" for number in range(1, count + 1)]


def _means(kind: str, size: Floats, draws: Floats) -> tuple[Floats, float]:
    """The mean times, and the work that all machines together do in a unit of time."""
    machines = draws.shape[1]
    if kind == "unrelated":
        return np.ceil(draws * LONGEST), machines
    slowness = np.linspace(1, 4 if kind == "related" else 1, machines).round(1)
    mean = np.outer(size, slowness).round(1)
    if kind == "restricted":
        mean[draws > np.maximum(0.5, draws.min(axis=1, keepdims=True))] = np.inf
    return mean, float((1 / slowness).sum())


def _average_work(choices: int) -> float:
    """The expected least of this many sizes."""
    return sum((above / LONGEST) ** choices for above in range(1, LONGEST + 1))


def _poisson_arrivals(draws: Floats, mean_gap: float) -> Floats:
    """From time 0, rounded to the second digit of the mean gap."""
    if mean_gap == 0:
        return np.zeros(len(draws))
    times = np.concatenate([[0.0], np.cumsum(-np.log(draws[1:]) * mean_gap)])
    return times.round(max(0, 1 - math.floor(math.log10(mean_gap))))


def tight_instance(k: int) -> Instance:
    """Theorem 2's family, after Correa and Queyranne, on which greedy-list tends to the ratio 4."""
    check_count("The level k", k, 1, MAX_K)
    levels = range(1, k + 1)
    machines = math.lcm(*levels) ** 2
    jobs = [
        (h, last) for last in range(machines, 0, -1) for h in levels if last * h * h <= machines
    ]
    reach = np.array([last for _, last in jobs])
    return Instance.create(
        numbered("M", machines),
        [f"{h},{last}" for h, last in jobs],
        Cells.from_means(np.where(np.arange(machines) < reach[:, None], 1.0, np.inf)),
        name=f"Theorem 2's family, k = {k}",
        description=(
            "Job h,ℓ takes one unit on any of the machines 1 to ℓ. Watch the early jobs, which "
            "could go anywhere, take the low machines that the late ones need. The optimum puts "
            f"each job on its machine ℓ and costs {sum(machines // h for h in levels)}. As k "
            "grows, the ratio creeps towards the guarantee of 4."
        ),
        settings=Settings(policy="greedy-list"),
    )


def forced_idle_instance(n: int) -> Instance:
    """Remark 2's example, in which a machine that never waits delays the one job that matters."""
    check_count("The size n", n, 2, MAX_N)
    count = n * n
    bad = Discrete((0.0, float(n)), ((count - 1) / count, 1 / count))
    return Instance.create(
        ["Machine"],
        [*numbered("B", count), "Good"],
        Cells.of([[bad]] * count + [[parse_cell(1)]], 1),
        [1 / n**3] * count + [1.0],
        [0.0] * count + [1.0],
        name=f"Remark 2's example, n = {n}",
        description=(
            f"{count:,} light jobs nearly always take no time, but each takes {n} once in "
            f"{count:,} draws. Watch greedy-time hold them to their nominal starts, so that few "
            "can block Good, which arrives at time 1. Then choose greedy-eager and roll the seed: "
            "it tries them all at once, and in most draws Good waits behind a long one."
        ),
    )

"""Seeded random instances, and the two constructions of the paper."""

import inspect
import math
from collections.abc import Callable, Mapping
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from explorer.model.arrays import Floats
from explorer.model.by_mean import SPREAD_FAMILIES
from explorer.model.cells import Cells
from explorer.model.discrete import Discrete
from explorer.model.errors import InputError, quoted
from explorer.model.figure_settings import FigureSettings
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
LONGEST = 20
HEAVIEST = 10
MIN_LOAD = 1e-3
MAX_LOAD = 1e3
MAX_JOBS = 1_000_000
MAX_MACHINES = 10_000
MAX_K = 4
MAX_N = 300
_BY_GROUP = FigureSettings(colour_by="group")


class Recipe(NamedTuple):
    """The arguments of `random_instance`."""

    jobs: int
    machines: int
    kind: str
    family: str
    cv2: float
    load: float
    seed: int

    @classmethod
    def of(
        cls,
        jobs: int,
        machines: int,
        kind: str = "unrelated",
        family: str | None = None,
        cv2: float | None = None,
        load: float = 1.0,
        seed: int = 0,
    ) -> "Recipe":
        """With the defaults of the command line: times are fixed unless a family is named."""
        if cv2 is None:
            cv2 = 0.0 if family is None else 1.0
        return cls(jobs, machines, kind, family or "gamma", cv2, load, seed)

    def check(self) -> None:
        jobs, machines, kind, family, cv2, load, seed = self
        check_number("The CV²", cv2)
        check_number("The load", load)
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
    jobs, machines, seed = map(int, (jobs, machines, seed))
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


def generate(generator: str, /, **options: Any) -> Instance:
    """An instance of one of the `GENERATORS`, with the options of its command."""
    if generator not in GENERATORS:
        raise InputError(f"There is no generator {quoted(generator)}. Use {', '.join(GENERATORS)}.")
    make = GENERATORS[generator]
    check_options(generator, Recipe.of if make is _from_options else make, options)
    return make(**options)


def _from_options(**options: Any) -> Instance:
    return random_instance(*Recipe.of(**options))


def check_options(name: str, function: Callable[..., object], options: Mapping[str, Any]) -> None:
    """Refuse keywords that `function` does not take, or the lack of one that it needs."""
    known = inspect.signature(function).parameters
    for key in options:
        if key not in known:
            raise InputError(f"{name} has no option {quoted(key)}. Use {', '.join(known)}.")
    needed = [key for key, each in known.items() if each.default is each.empty]
    if not options.keys() >= set(needed):
        raise InputError(f"{name} needs a value for {' and '.join(needed)}.")


def check_number(what: str, value: object) -> None:
    if not isinstance(value, Real):
        raise InputError(f"{what} is {value!r}, which is not a number.")


def check_count(what: str, count: float, least: int, most: int) -> None:
    check_number(what, count)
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
    levels = range(1, int(k) + 1)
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
            "Job h,ℓ takes one unit on any of the machines 1 to ℓ, and is coloured by h. Watch "
            "the early jobs, which could go anywhere, take the low machines that the late ones "
            "need. The optimum puts each job on its machine ℓ and costs "
            f"{sum(machines // h for h in levels):,}. As k grows, the ratio creeps towards the "
            "guarantee of 4."
        ),
        group=[f"h = {h}" for h, _ in jobs],
        settings=Settings(policy="greedy-list", figure=_BY_GROUP),
    )


def forced_idle_instance(n: int) -> Instance:
    """Remark 2's example, in which a machine that never waits delays the one job that matters."""
    check_count("The size n", n, 2, MAX_N)
    count = int(n * n)
    bad = Discrete((0.0, float(n)), ((count - 1) / count, 1 / count))
    return Instance.create(
        ["Machine"],
        [*numbered("B", count), "Good"],
        Cells.of([[bad]] * count + [[parse_cell(1)]], 1),
        [1 / n**3] * count + [1.0],
        [0.0] * count + [1.0],
        name=f"Remark 2's example, n = {n}",
        description=(
            f"{count:,} light jobs, all in one colour, nearly always take no time, but each "
            f"takes {n} once in {count:,} draws. Watch greedy-time hold them to their nominal "
            "starts, so that few can block Good, which arrives at time 1. greedy-eager tries "
            "them all at once, and for most seeds Good waits behind a long one. In the window, a "
            "chart's title chooses its policy."
        ),
        group=["light"] * count + ["good"],
        settings=Settings(figure=_BY_GROUP),
    )


GENERATORS: dict[str, Callable[..., Instance]] = {
    "random": _from_options,
    "tight": tight_instance,
    "forced-idle": forced_idle_instance,
}

"""The measured ratio on generated instances, as one of their parameters varies."""

import math
from collections.abc import Iterable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from explorer.analysis.lab.generators import Recipe, check_count, check_number, random_instance
from explorer.analysis.lab.ranking import UPPER_ESTIMATE, Ranking, rank_policies
from explorer.analysis.lab.tables import aligned
from explorer.analysis.lab.workers import run_all
from explorer.model.errors import InputError, quoted
from explorer.model.numbers import counted, parse_number, short_text
from explorer.model.settings import MAX_SEED
from explorer.policies.policy import Policy
from explorer.progress import Progress, silent

DEFAULT_INSTANCES = 5
MAX_INSTANCES = 1_000
MAX_VALUES = 100
DEFAULT_JOBS = 50
DEFAULT_MACHINES = 4
DRAWS = 1_000


class SweepAxis(NamedTuple):
    """A parameter that a sweep can vary."""

    label: str
    field: str
    """Of the `Recipe`."""
    values: tuple[float, ...]
    """The default ones."""


AXES = {
    "delta": SweepAxis("variability Δ", "cv2", (0, 0.25, 0.5, 1, 2, 4)),
    "load": SweepAxis("load", "load", (0.25, 0.5, 1, 2, 3, 4)),
    "jobs": SweepAxis("number of jobs", "jobs", (10, 25, 50, 100, 200)),
}


class Point(NamedTuple):
    """A policy at one value. The field names are keys of `sweep --json`."""

    value: float
    policy: str
    ratio: float
    """Expected cost over floor, averaged over the instances."""
    least: float
    most: float
    guarantee: float | None
    guarantee_claimed: bool


@dataclass(frozen=True, repr=False)
class Sweep:
    """What `sweep` found. `rows`, `notes` and `to_json` are part of the API."""

    axis: str
    recipe: Recipe
    instances: int
    points: tuple[Point, ...]
    notes: list[str]

    @property
    def rows(self) -> list[dict[str, object]]:
        """One for each value and policy."""
        return [point._asdict() for point in self.points]

    def to_json(self) -> dict[str, object]:
        """The object that `sweep --json` prints."""
        return {"axis": self.axis, "points": self.rows}

    @property
    def legend(self) -> str:
        """What was held fixed, and how to read the ratio."""
        jobs, machines, kind, family, cv2, load, _ = self.recipe
        fixed = {
            "jobs": counted(jobs, "job"),
            "machines": counted(machines, f"{kind} machine"),
            "family": f"{family} times" if cv2 or self.axis == "delta" else "",
            "delta": f"Δ = {short_text(cv2)}",
            "load": f"load {short_text(load)}",
        }
        held = ", ".join(text for key, text in fixed.items() if text and key != self.axis)
        over = counted(self.instances, "instance")
        return f"Mean and range over {over} a point: {held}. {UPPER_ESTIMATE}"

    def records(self) -> list[Sequence[object]]:
        """The points under a header, for CSV."""
        return [(self.axis, *Point._fields[1:]), *self.points]

    def __repr__(self) -> str:
        header = [self.axis, "policy", "cost / floor", "least", "most", "guarantee"]
        return f"{aligned([header, *map(_row, self.points)], text_columns=2)}\n\n{self.legend}"


def _row(point: Point) -> list[str]:
    guarantee = "none" if point.guarantee is None else short_text(point.guarantee)
    ratios = (f"{ratio:,.3f}" for ratio in (point.ratio, point.least, point.most))
    claimed = "claimed " if point.guarantee_claimed else ""
    return [short_text(point.value), point.policy, *ratios, claimed + guarantee]


def parse_values(text: str) -> list[float]:
    """Numbers separated by commas or spaces."""
    return [parse_number(word) for word in text.replace(",", " ").split()]


def sweep(
    axis: str,
    values: Iterable[float] | str | None,
    recipe: Recipe,
    policies: Sequence[Policy],
    instances: int = DEFAULT_INSTANCES,
    progress: Progress = silent,
    executor: Executor | None = None,
) -> Sweep:
    """Every value uses the same seeds, from the recipe's on, so that only the one thing varies."""
    if axis not in AXES:
        raise InputError(f"A sweep cannot vary {quoted(axis)}. Use {', '.join(AXES)}.")
    values = _distinct(AXES[axis].values if values is None else values)
    check_count("The number of instances", instances, 1, MAX_INSTANCES)
    instances = int(instances)
    recipes = [_varied(recipe, axis, value) for value in values]
    _check_policies(policies, recipes[0])
    tasks = [
        partial(_measure, each._replace(seed=(each.seed + number) % (MAX_SEED + 1)), policies)
        for each in recipes
        for number in range(instances)
    ]
    rankings = run_all(tasks, progress, executor)
    points = [
        _point(value, each.cv2, policy, rankings[place * instances : (place + 1) * instances])
        for place, (value, each) in enumerate(zip(values, recipes, strict=True))
        for policy in policies
    ]
    notes = dict.fromkeys(note for ranking in rankings for note in ranking.notes)
    return Sweep(axis, recipe, instances, tuple(points), list(notes))


def _distinct(values: Iterable[float] | str) -> list[float]:
    """The values in rising order, as Python's own numbers, which JSON can hold."""
    if isinstance(values, str):
        values = parse_values(values)
    if not isinstance(values, Iterable):
        raise InputError(f"The values are {values!r}. Use a list of numbers.")
    distinct: set[float] = set()
    for value in values:
        check_number("A value", value)
        if not math.isfinite(value):
            raise InputError(f"A value is {value}. A plot needs finite ones.")
        distinct.add(int(value) if isinstance(value, int | np.integer) else float(value))
    check_count("The number of values", len(distinct), 1, MAX_VALUES)
    return sorted(distinct)


def _varied(recipe: Recipe, axis: str, value: float) -> Recipe:
    change: Any = int(value) if axis == "jobs" and value % 1 == 0 else value
    varied = recipe._replace(**{AXES[axis].field: change})
    varied.check()
    return varied


def _check_policies(policies: Sequence[Policy], recipe: Recipe) -> None:
    if not policies:
        raise InputError("Choose at least one policy.")
    for policy in policies:
        if not policy.uses_releases and recipe.load < math.inf:
            raise InputError(
                f"{policy.name} ignores release times, so it can be swept only over instances "
                "without any. Set the load to inf, and sweep over Δ or the number of jobs."
            )


def _measure(recipe: Recipe, policies: Sequence[Policy], progress: Progress) -> Ranking:
    return rank_policies(random_instance(*recipe), policies, progress, DRAWS)


def _point(value: float, delta: float, policy: Policy, rankings: Sequence[Ranking]) -> Point:
    ratios = [each.ratio for r in rankings for each in r.standings if each.policy == policy.name]
    theorem = policy.theorem(delta) if policy.has_default_c else None
    return Point(
        value=value,
        policy=policy.name,
        ratio=float(np.mean(ratios)),
        least=min(ratios),
        most=max(ratios),
        guarantee=theorem.ratio if theorem else None,
        guarantee_claimed=theorem is not None and theorem.claimed,
    )

"""The measured ratio on generated instances, as one of their parameters varies."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from explorer.analysis.lab.comparison import UPPER_ESTIMATE, Ranking, compare
from explorer.analysis.lab.generators import Recipe, check_count, random_instance
from explorer.analysis.lab.workers import in_workers
from explorer.model.errors import InputError
from explorer.model.numbers import counted, parse_number, short_text
from explorer.model.settings import MAX_SEED
from explorer.policies.catalog import policy_named
from explorer.progress import Progress, silent

DEFAULT_INSTANCES, MAX_INSTANCES, MAX_VALUES = 5, 1_000, 100
DRAWS = 1_000


class Axis(NamedTuple):
    label: str
    field: str
    """Of the `Recipe`."""
    values: tuple[float, ...]
    """The default ones."""


AXES = {
    "delta": Axis("variability Δ", "cv2", (0, 0.25, 0.5, 1, 2, 4)),
    "load": Axis("load", "load", (0.25, 0.5, 1, 2, 3, 4)),
    "jobs": Axis("number of jobs", "jobs", (10, 25, 50, 100, 200)),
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


@dataclass(frozen=True)
class Sweep:
    axis: str
    recipe: Recipe
    instances: int
    points: tuple[Point, ...]
    notes: tuple[str, ...]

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


def parse_values(text: str) -> list[float]:
    """Numbers separated by commas or spaces."""
    return [parse_number(word) for word in text.replace(",", " ").split()]


def sweep(
    axis: str,
    values: Sequence[float],
    recipe: Recipe,
    policies: Sequence[str],
    instances: int = DEFAULT_INSTANCES,
    progress: Progress = silent,
) -> Sweep:
    """Every value uses the same seeds, from the recipe's on, so that only the one thing varies."""
    values, policies = sorted(set(values)), list(dict.fromkeys(policies))
    check_count("The number of values", len(values), 1, MAX_VALUES)
    check_count("The number of instances", instances, 1, MAX_INSTANCES)
    recipes = [_varied(recipe, axis, value) for value in values]
    _check_policies(policies, recipes[0])
    errands = [
        partial(_measure, each._replace(seed=(each.seed + number) % (MAX_SEED + 1)), policies)
        for each in recipes
        for number in range(instances)
    ]
    found = dict(in_workers(errands, lambda done: progress(done / len(errands))))
    rankings = [found[number] for number in range(len(errands))]
    points = [
        _point(value, each.cv2, policy, rankings[place * instances : (place + 1) * instances])
        for place, (value, each) in enumerate(zip(values, recipes, strict=True))
        for policy in policies
    ]
    notes = dict.fromkeys(note for ranking in rankings for note in ranking.notes)
    return Sweep(axis, recipe, instances, tuple(points), tuple(notes))


def _varied(recipe: Recipe, axis: str, value: float) -> Recipe:
    change: Any = int(value) if axis == "jobs" and value % 1 == 0 else value
    varied = recipe._replace(**{AXES[axis].field: change})
    varied.check()
    return varied


def _check_policies(names: Sequence[str], recipe: Recipe) -> None:
    if not names:
        raise InputError("Choose at least one policy.")
    for name in names:
        if not policy_named(name).uses_releases and recipe.load < math.inf:
            raise InputError(
                f"{name} ignores release times, so it can be swept only over instances without "
                "any. Set the load to inf, and sweep over Δ or the number of jobs."
            )


def _measure(recipe: Recipe, names: Sequence[str], progress: Progress) -> Ranking:
    policies = [policy_named(name) for name in names]
    return compare(random_instance(*recipe), policies, progress, DRAWS).ranking


def _point(value: float, delta: float, policy: str, rankings: Sequence[Ranking]) -> Point:
    ratios = [each.ratio for r in rankings for each in r.standings if each.policy == policy]
    theorem = policy_named(policy).theorem(delta)
    promise = (theorem.ratio, theorem.claimed) if theorem else (None, False)
    return Point(value, policy, float(np.mean(ratios)), min(ratios), max(ratios), *promise)

"""Several policies on one instance, under the same draws."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from statistics import NormalDist
from typing import NamedTuple

import numpy as np

from explorer.analysis.bounds import Floor, instance_floor
from explorer.analysis.expected import Expected, expected_cost
from explorer.analysis.lab.generators import check_count
from explorer.model.arrays import ONE_PLUS_TOLERANCE, TOLERANCE
from explorer.model.errors import InputError
from explorer.model.instance import BY_POLICY, Instance
from explorer.model.numbers import counted, short_text
from explorer.policies.catalog import POLICIES
from explorer.policies.policy import Policy
from explorer.progress import Progress, part, silent
from explorer.replay.trace import run_policy

MAX_DRAWS = 1_000_000
UPPER_ESTIMATE = (
    "The floor is at most the optimum, so cost / floor is an upper estimate of the true ratio."
)


class Standing(NamedTuple):
    """A policy's figures. The field names are keys of `compare --json`."""

    policy: str
    rank: int
    expected_cost: float
    half_width: float
    exact: bool
    baseline: str
    difference: float
    """From the baseline's cost, draw by draw."""
    difference_half_width: float
    floor: float
    """NaN, like `ratio`, until the ranking is complete."""
    ratio: float


@dataclass(frozen=True)
class Ranking:
    """How some policies fare on one instance."""

    standings: tuple[Standing, ...]
    """Cheapest first."""
    legend: str
    """How to read the numbers."""
    notes: tuple[str, ...]
    """What was left out, or cannot be trusted."""

    @property
    def is_complete(self) -> bool:
        return not math.isnan(self.standings[0].floor)

    def table(self) -> list[list[str]]:
        """A header and the standings, as text."""
        against = f"against {self.standings[0].baseline}"
        return [["rank", "policy", "expected cost", against, "cost / floor"]] + [
            [
                str(each.rank),
                each.policy,
                _with_interval(each.expected_cost, each.half_width),
                _difference_text(each),
                f"{each.ratio:,.3f}" if self.is_complete else "…",
            ]
            for each in self.standings
        ]


def lineup(*first: Policy) -> list[Policy]:
    """These policies, which may be users' rules or have their own c, then the other built-ins."""
    taken = {policy.name for policy in first}
    return [*first, *(policy() for name, policy in POLICIES.items() if name not in taken)]


def rank_policies(
    instance: Instance,
    policies: Sequence[Policy],
    progress: Progress = silent,
    draws: int | None = None,
) -> Ranking:
    """Differences are taken from the first policy that takes part."""
    *_, last = growing_rankings(instance, policies, progress, draws)
    return last


def growing_rankings(
    instance: Instance,
    policies: Sequence[Policy],
    progress: Progress = silent,
    draws: int | None = None,
    skip_failing: bool = False,
) -> Iterator[Ranking]:
    """A ranking after each policy, and then the complete one, which has the floor.

    With `skip_failing`, a rule that fails is left out with a note, unless it is the baseline.
    """
    if not instance.jobs:
        raise InputError("There are no jobs, so there is nothing to compare.")
    draws = min(20_000, max(200, 2_000_000 // len(instance.jobs))) if draws is None else draws
    check_draws(draws)
    draws = int(draws)
    instance, policies, notes = _on_equal_terms(instance, policies)
    share = 1 / (len(policies) + 1)
    costs: dict[str, Expected] = {}

    def ranking(floor: Floor | None) -> Ranking:
        standings = (_standing(name, costs, floor.value if floor else math.nan) for name in costs)
        legend = _legend(floor, None if all(cost.exact for cost in costs.values()) else draws)
        return Ranking(
            tuple(sorted(standings, key=lambda each: each.rank)), legend, (*notes, *_doubts(costs))
        )

    for number, policy in enumerate(policies):
        stage = part(progress, number * share, (number + 1) * share)
        try:
            trace = run_policy(instance, policy, part(stage, 0, 0.3))
        except InputError as error:
            if not (skip_failing and costs):
                raise
            notes.append(f"{policy.name} is left out: {str(error).removesuffix('.')}.")
            continue
        costs[policy.name] = expected_cost(trace, part(stage, 0.3, 1), draws)
        yield ranking(None)
    yield ranking(instance_floor(instance, part(progress, 1 - share, 1)))


def check_draws(draws: int) -> None:
    check_count("The number of draws", draws, 2, MAX_DRAWS)


def _on_equal_terms(
    instance: Instance, policies: Sequence[Policy]
) -> tuple[Instance, list[Policy], list[str]]:
    """Leave out what would favour one policy, and say so."""
    if len({policy.name for policy in policies}) < len(policies):
        raise InputError("Two of the policies have the same name. Each needs its own.")
    kept = [policy for policy in policies if policy.uses_releases or not instance.has_releases]
    notes = [
        f"{policy.name} is left out: it ignores release times, so it solves an easier problem."
        for policy in policies
        if policy not in kept
    ]
    if not kept:
        raise InputError(" ".join([*notes, "Choose at least one policy that can run."]))
    notes += [f"{p.name} runs with c = {short_text(p.c)}." for p in kept if not p.has_default_c]
    if by_hand := int(np.count_nonzero(instance.placed != BY_POLICY)):
        notes.append(
            f"Each policy places every job: {counted(by_hand, 'hand placement')} left out."
        )
        instance = replace(instance, placed=np.full(len(instance.jobs), BY_POLICY, np.int64))
    return instance, kept, notes


def _doubts(costs: dict[str, Expected]) -> list[str]:
    names: dict[str, list[str]] = {}
    for name, cost in costs.items():
        if not cost.reliable:
            names.setdefault(cost.method, []).append(name)
    return [f"{', '.join(affected)}: {method}." for method, affected in names.items()]


def _standing(name: str, costs: dict[str, Expected], floor: float) -> Standing:
    own = costs[name]
    baseline = next(iter(costs))
    difference, difference_half_width = _paired(own, costs[baseline])
    return Standing(
        policy=name,
        rank=1 + sum(other.value * ONE_PLUS_TOLERANCE < own.value for other in costs.values()),
        expected_cost=own.value,
        half_width=own.half_width,
        exact=own.exact,
        baseline=baseline,
        difference=difference,
        difference_half_width=difference_half_width,
        floor=floor,
        ratio=own.value / floor,
    )


def _paired(own: Expected, baseline: Expected) -> tuple[float, float]:
    """The expected difference and the half width of its 95% interval."""
    if own.exact and baseline.exact:
        gap = own.value - baseline.value
        half_width = 0.0
    else:
        gaps = own.costs - baseline.costs
        error = float(gaps.std(ddof=1)) / math.sqrt(len(gaps))
        gap = float(gaps.mean())
        half_width = NormalDist().inv_cdf(0.975) * error
    noise = TOLERANCE * baseline.value
    return gap if abs(gap) > noise else 0.0, half_width if half_width > noise else 0.0


def _legend(floor: Floor | None, draws: int | None) -> str:
    how = "All costs are exact."
    if draws is not None:
        how = f"± is a 95% interval from {draws:,} draws, the same for every policy."
    if floor is None:
        return how
    return f"{how} The floor is {short_text(floor.value, 6)}, from {floor.source}."


def _difference_text(standing: Standing) -> str:
    if standing.policy == standing.baseline:
        return "baseline"
    sign = {1: "+", 0: "", -1: "−"}[int(np.sign(standing.difference))]
    return sign + _with_interval(abs(standing.difference), standing.difference_half_width)


def _with_interval(value: float, half_width: float) -> str:
    """An estimate keeps no digit past the second of its interval."""
    if not half_width:
        return short_text(value, 6)
    decimals = max(0, 1 - math.floor(math.log10(half_width)))
    if decimals > 6 or value > 1e12:
        return f"{short_text(value, 6)} ± {short_text(half_width, 2)}"
    return f"{value:,.{decimals}f} ± {half_width:,.{decimals}f}"

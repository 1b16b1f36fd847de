"""Several policies on one instance, under the same draws."""

import math
from collections.abc import Sequence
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
from explorer.replay.trace import Trace, run_policy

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
    ratio: float


@dataclass(frozen=True)
class Ranking:
    """A comparison's numbers, without the runs behind them."""

    standings: tuple[Standing, ...]
    """Cheapest first."""
    legend: str
    """How to read the numbers."""
    notes: tuple[str, ...]
    """What was left out, or cannot be trusted."""

    def records(self) -> list[Sequence[object]]:
        """The standings under a header, for CSV."""
        return [Standing._fields, *self.standings]

    def table(self) -> list[list[str]]:
        against = f"against {self.standings[0].baseline}"
        return [["rank", "policy", "expected cost", against, "cost / floor"]] + [
            [
                str(each.rank),
                each.policy,
                _with_interval(each.expected_cost, each.half_width),
                _difference_text(each),
                f"{each.ratio:.3f}",
            ]
            for each in self.standings
        ]


@dataclass(frozen=True)
class Comparison:
    ranking: Ranking
    traces: dict[str, Trace]
    """By policy name."""


def lineup(first: Policy) -> list[Policy]:
    """`first`, which may be a user's rule or have its own c, then the other built-in policies."""
    return [first, *(policy() for name, policy in POLICIES.items() if name != first.name)]


def compare(
    instance: Instance,
    policies: Sequence[Policy],
    progress: Progress = silent,
    draws: int | None = None,
) -> Comparison:
    """Differences are taken from the first policy that takes part."""
    if not instance.jobs:
        raise InputError("There are no jobs, so there is nothing to compare.")
    draws = min(20_000, max(200, 2_000_000 // len(instance.jobs))) if draws is None else draws
    check_draws(draws)
    instance, policies, notes = _on_equal_terms(instance, policies)
    share = 1 / (len(policies) + 1)
    floor = instance_floor(instance, part(progress, 0, share))
    traces, costs = {}, {}
    for number, policy in enumerate(policies, 1):
        stage = part(progress, number * share, (number + 1) * share)
        trace = traces[policy.name] = run_policy(instance, policy, part(stage, 0, 0.3))
        costs[policy.name] = expected_cost(trace, part(stage, 0.3, 1), draws)
    notes += _doubts(costs)
    standings = sorted((_standing(name, costs, floor) for name in costs), key=lambda s: s.rank)
    legend = _legend(floor, None if all(cost.exact for cost in costs.values()) else draws)
    return Comparison(Ranking(tuple(standings), legend, tuple(notes)), traces)


def check_draws(draws: int) -> None:
    check_count("The number of draws", draws, 2, MAX_DRAWS)


def _on_equal_terms(
    instance: Instance, policies: Sequence[Policy]
) -> tuple[Instance, list[Policy], list[str]]:
    """Leave out what would favour one policy, and say so."""
    kept = [policy for policy in policies if policy.uses_releases or not instance.has_releases]
    notes = [
        f"{policy.name} is left out: it ignores release times, so it solves an easier problem."
        for policy in policies
        if policy not in kept
    ]
    if not kept or len({policy.name for policy in kept}) < len(kept):
        raise InputError(" ".join([*notes, "Compare one or more policies with distinct names."]))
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


def _standing(name: str, costs: dict[str, Expected], floor: Floor) -> Standing:
    own, baseline = costs[name], next(iter(costs))
    rank = 1 + sum(other.value * ONE_PLUS_TOLERANCE < own.value for other in costs.values())
    figures = own.value, own.half_width, own.exact, baseline, *_paired(own, costs[baseline])
    return Standing(name, rank, *figures, floor.value, own.value / floor.value)


def _paired(own: Expected, baseline: Expected) -> tuple[float, float]:
    """The expected difference and the half width of its 95% interval."""
    if own.exact and baseline.exact:
        gap, half_width = own.value - baseline.value, 0.0
    else:
        gaps = own.costs - baseline.costs
        error = float(gaps.std(ddof=1)) / math.sqrt(len(gaps))
        gap, half_width = float(gaps.mean()), NormalDist().inv_cdf(0.975) * error
    noise = TOLERANCE * baseline.value
    return gap if abs(gap) > noise else 0.0, half_width if half_width > noise else 0.0


def _legend(floor: Floor, draws: int | None) -> str:
    how = "All costs are exact."
    if draws is not None:
        how = f"± is a 95% interval from {draws:,} draws, the same for every policy."
    return f"{how} The floor is {short_text(floor.value, 6)}, from {floor.source}."


def _difference_text(standing: Standing) -> str:
    if standing.policy == standing.baseline:
        return "baseline"
    sign = "+" if standing.difference > 0 else "−" if standing.difference < 0 else ""
    return sign + _with_interval(abs(standing.difference), standing.difference_half_width)


def _with_interval(value: float, half_width: float) -> str:
    """An estimate keeps no digit past the second of its interval."""
    if not half_width:
        return short_text(value, 6)
    decimals = max(0, 1 - math.floor(math.log10(half_width)))
    if decimals > 6 or value > 1e12:
        return f"{short_text(value, 6)} ± {short_text(half_width, 2)}"
    return f"{value:.{decimals}f} ± {half_width:.{decimals}f}"

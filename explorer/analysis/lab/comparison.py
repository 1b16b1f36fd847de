"""Policies compared on one instance or many. The public members are part of the API."""

from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

from explorer.analysis.lab.ranking import (
    UPPER_ESTIMATE,
    Ranking,
    Standing,
    check_draws,
    lineup,
    rank_policies,
)
from explorer.analysis.lab.tables import aligned
from explorer.analysis.lab.workers import run_all
from explorer.formats.options import Reading, inside
from explorer.model.errors import InputError
from explorer.model.instance import Instance
from explorer.policies.policy import Policy
from explorer.progress import Progress, part, silent
from explorer.replay.trace import set_up


class LabelledInstance(NamedTuple):
    """An instance to compare on."""

    label: str
    source: Instance | Callable[[Progress], Reading]
    """The instance, or how a worker is to read it."""


class Contestants(NamedTuple):
    """Which policies to run. The first is the baseline, and the one that `c` applies to."""

    policies: Sequence[Policy] = ()
    """If there are none, each instance's own policy is the baseline."""
    with_built_in: bool = True
    """Whether the built-in policies join them."""
    c: float | None = None

    def on(self, instance: Instance) -> list[Policy]:
        _, baseline = set_up(instance, self.policies[0] if self.policies else None, c=self.c)
        own = instance.settings
        others = [p.with_c(own.c if p.name == own.policy else None) for p in self.policies[1:]]
        return lineup(baseline, *others) if self.with_built_in else [baseline, *others]


@dataclass(frozen=True, repr=False)
class Comparison:
    """What `compare` found."""

    rankings: tuple[tuple[str, Ranking], ...]
    """With each instance's label."""
    problems: tuple[str, ...] = ()
    """What is wrong with the instances that are missing."""

    @property
    def rows(self) -> list[dict[str, object]]:
        """One for each instance and policy, cheapest first within an instance."""
        return [
            {"file": label, **standing._asdict()}
            for label, ranking in self.rankings
            for standing in ranking.standings
        ]

    @property
    def notes(self) -> list[str]:
        return [f"{label}: {note}" for label, ranking in self.rankings for note in ranking.notes]

    def to_json(self) -> dict[str, object]:
        """The object that `compare --json` prints."""
        return {"results": self.rows}

    def records(self) -> list[Sequence[object]]:
        """The rows under a header, for CSV."""
        return [("file", *Standing._fields), *(tuple(row.values()) for row in self.rows)]

    def __repr__(self) -> str:
        tables = (
            f"{label}\n{aligned(ranking.table(), text_columns=2)}\n{ranking.legend}"
            for label, ranking in self.rankings
        )
        return "\n\n".join([*tables, UPPER_ESTIMATE])


def compare(
    entries: Sequence[LabelledInstance],
    contestants: Contestants,
    draws: int | None = None,
    progress: Progress = silent,
    executor: Executor | None = None,
) -> Comparison:
    """An instance that cannot be read or run is reported, and does not cost the others theirs."""
    if draws is not None:
        check_draws(draws)
    tasks = [partial(_rank, entry, contestants, draws) for entry in entries]
    outcomes = list(zip(entries, run_all(tasks, progress, executor), strict=True))
    return Comparison(
        tuple((entry.label, found) for entry, found in outcomes if isinstance(found, Ranking)),
        tuple(found for _, found in outcomes if isinstance(found, str)),
    )


def _rank(
    entry: LabelledInstance, contestants: Contestants, draws: int | None, progress: Progress
) -> Ranking | str:
    try:
        if isinstance(entry.source, Instance):
            instance = entry.source
            notes: Sequence[str] = ()
        else:
            reading = entry.source(part(progress, 0, 0.1))
            instance = reading.instance
            notes = reading.notes
        with inside(entry.label):
            found = rank_policies(instance, contestants.on(instance), part(progress, 0.1, 1), draws)
    except InputError as error:
        return str(error)
    return replace(found, notes=(*notes, *found.notes))

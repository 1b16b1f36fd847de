"""The public functions for experiments. Like those in `api`, they import what they need late."""

from collections import Counter
from collections.abc import Iterable, Mapping
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from explorer.api import log_notes
from explorer.model.errors import InputError, quoted
from explorer.model.instance import Instance
from explorer.model.settings import DEFAULT_POLICY, Settings
from explorer.policies.loading import chosen_policy
from explorer.policies.policy import Policy
from explorer.policies.rule import Rule

if TYPE_CHECKING:
    from concurrent.futures import Executor

    from explorer.analysis.lab.comparison import Comparison, LabelledInstance
    from explorer.analysis.lab.search.driver import WorstCase
    from explorer.analysis.lab.sweep import Sweep

_Policies = str | Rule | Iterable[str | Rule]
_Source = Instance | str | Path
_Sources = _Source | Iterable[_Source] | Mapping[str, _Source]


def generate(generator: str, /, **options: Any) -> Instance:
    """Make a "random", "tight" or "forced-idle" instance. `options` are the command's flags."""
    from explorer.analysis.lab import generators

    return generators.generate(generator, **options)


def compare(
    instances: _Sources,
    policies: _Policies | None = None,
    *,
    draws: int | None = None,
    executor: "Executor | None" = None,
    policy: str | Rule | None = None,
    c: float | None = None,
) -> "Comparison":
    """Run `policies`, by default all built-in ones, on the same draws of each instance.

    `instances` is one instance or file, several, or a dictionary of them by label. The baseline is
    `policy`, or else the first of `policies`, or else the instance's own. `c` applies to it.
    """
    from explorer.analysis.lab import comparison

    Settings(c=c)
    listed = [] if policies is None else _chosen(policies)
    if policy is not None:
        baseline = chosen_policy(policy)
        listed = [baseline, *(each for each in listed if each.key != baseline.key)]
    contestants = comparison.Contestants(listed, with_built_in=policies is None, c=c)
    found = comparison.compare(_entries(instances), contestants, draws, executor=executor)
    if found.problems:
        raise InputError(found.problems[0])
    log_notes(found.notes)
    return found


def sweep(
    axis: str,
    values: Iterable[float] | None = None,
    policies: _Policies = DEFAULT_POLICY,
    *,
    instances: int | None = None,
    executor: "Executor | None" = None,
    **options: Any,
) -> "Sweep":
    """Measure the policies' ratios as "delta", "load" or "jobs" takes the `values`.

    Each value gets `instances` random instances, with the `options` of `generate("random")`.
    """
    from explorer.analysis.lab import sweep as sweeps
    from explorer.analysis.lab.generators import Recipe, check_options

    options = {"jobs": sweeps.DEFAULT_JOBS, "machines": sweeps.DEFAULT_MACHINES} | options
    check_options("sweep", Recipe.of, options)
    count = sweeps.DEFAULT_INSTANCES if instances is None else instances
    recipe = Recipe.of(**options)
    found = sweeps.sweep(axis, values, recipe, _chosen(policies), count, executor=executor)
    log_notes(found.notes)
    return found


def search(
    policy: str | Rule = DEFAULT_POLICY,
    *,
    jobs: int = 4,
    machines: int = 2,
    seconds: float = 20,
    seed: int = 0,
    c: float | None = None,
) -> "WorstCase":
    """Look for fixed times on which the policy is as far from the exact optimum as can be."""
    from explorer.analysis.lab.search import driver

    spec = driver.SearchSpec(chosen_policy(policy, c), jobs, machines, seed)
    *_, worst = driver.search(spec, seconds)
    log_notes(worst.notes)
    return worst


def _chosen(policies: _Policies) -> list[Policy]:
    if isinstance(policies, str) or not isinstance(policies, Iterable):
        return [chosen_policy(policies)]
    chosen = {policy.key: policy for policy in map(chosen_policy, policies)}
    if not chosen:
        raise InputError("Choose at least one policy.")
    return list(chosen.values())


def _entries(instances: _Sources) -> list["LabelledInstance"]:
    from explorer.analysis.lab.comparison import LabelledInstance
    from explorer.formats.options import DEFAULTS
    from explorer.formats.reading import read_instance

    if isinstance(instances, Mapping):
        sources = list(instances.values())
        labels = list(map(str, instances))
    else:
        is_one = isinstance(instances, str) or not isinstance(instances, Iterable)
        sources = [instances] if is_one else list(instances)  # type: ignore[arg-type]
        labels = _labels(sources)
    if not sources:
        raise InputError("There are no instances to compare on.")
    entries = []
    for label, source in zip(labels, sources, strict=True):
        if isinstance(source, Instance):
            entries.append(LabelledInstance(label, source))
        elif isinstance(source, str | Path):
            entries.append(LabelledInstance(label, partial(read_instance, source, DEFAULTS)))
        else:
            raise InputError(f"{quoted(repr(source))} is neither an instance nor a file's name.")
    return entries


def _labels(sources: list[Any]) -> list[str]:
    """Each one's name, followed by its place in the list if another has that name too."""
    names = [(s.name or "instance") if isinstance(s, Instance) else str(s) for s in sources]
    counts = Counter(names)
    return [name if counts[name] == 1 else f"{name} #{n}" for n, name in enumerate(names, 1)]

"""What a result rests on, in a form that is quick to compare.

An edit shares with the old instance every array that it leaves alone, so identity is enough.
"""

from dataclasses import dataclass

from explorer.model.instance import Instance
from explorer.policies.policy import Policy
from explorer.replay.trace import Trace

CacheKey = tuple[object, ...]


@dataclass(frozen=True, eq=False)
class _Identity:
    """Equal only to a wrapper of the very same object."""

    thing: object

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Identity) and other.thing is self.thing


def decisions(instance: Instance, policy: Policy) -> CacheKey:
    """The policy, its inputs and the jobs' draw keys."""
    columns = (
        instance.cells,
        instance.weight,
        instance.release,
        instance.placed,
        instance.draw_key,
    )
    return (*map(_Identity, columns), policy.key)


def problem(trace: Trace) -> CacheKey:
    """All that the optimum depends on."""
    instance = trace.instance
    columns = (instance.cells, instance.weight, instance.release)
    return (*map(_Identity, columns), trace.problem.has_releases)


def draw(trace: Trace) -> CacheKey:
    """The seed and the pinned times."""
    return trace.seed, _Identity(trace.instance.pinned)


def names(trace: Trace) -> CacheKey:
    """The names of the jobs and machines, for a result that mentions them."""
    return _Identity(trace.instance.jobs), _Identity(trace.instance.machines)

"""The built-in policies by name."""

from explorer.model.errors import InputError, quoted
from explorer.model.instance import Instance
from explorer.model.settings import DEFAULT_POLICY
from explorer.policies.alpha_point import AlphaPoint
from explorer.policies.fastest_machine import FastestMachine
from explorer.policies.greedy_eager import GreedyEager
from explorer.policies.greedy_list import GreedyList
from explorer.policies.greedy_time import GreedyTime
from explorer.policies.greedy_time_2020 import GreedyTime2020
from explorer.policies.least_loaded import LeastLoaded
from explorer.policies.policy import Policy

_ALL: tuple[type[Policy], ...] = (
    GreedyTime,
    GreedyTime2020,
    GreedyList,
    GreedyEager,
    AlphaPoint,
    FastestMachine,
    LeastLoaded,
)
POLICIES = {policy.name: policy for policy in _ALL}


def storable(instance: Instance) -> Instance:
    """The instance as a file can hold it: the default policy takes the place of a user's own."""
    known = instance.settings.policy in POLICIES
    return instance if known else instance.with_overrides(policy=DEFAULT_POLICY)


def policy_named(name: str, c: float | None = None) -> Policy:
    """The built-in policy of this name. It never loads code, so a file may supply the name."""
    if name not in POLICIES:
        raise InputError(f"There is no policy {quoted(name)}. Use one of {', '.join(POLICIES)}.")
    return POLICIES[name](c)

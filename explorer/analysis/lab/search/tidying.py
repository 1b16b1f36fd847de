"""Rounding a candidate to few digits, without losing its ratio or leaning on a tie."""

import math
from collections.abc import Iterator

import numpy as np

from explorer.analysis.lab.search.annealing import assess
from explorer.analysis.lab.search.evaluation import HOME, RELEASE, TIMES, WEIGHT, has_fast_cost
from explorer.model.arrays import Floats
from explorer.policies.policy import Policy

LOSSES = (1e-5, 1e-4, 3e-4, 1e-3, 2e-3)
"""The share of the ratio that rounding may cost by each round. Cheap roundings come first."""
MAX_DIGITS = 6
JITTER = 1e-9
_JITTERS = 6
_NUDGE = 1e-3
_NUDGES = 30
"""By what share, and in how many random ways, a candidate is moved off a tie."""
_RESCALINGS = 3


def tidied(policy: Policy, table: Floats) -> Floats | None:
    """The same case in round numbers, or None if it is too delicate for them."""
    untied = _untied(policy, table)
    if untied is None:
        return None
    ratio, table = assess(policy, untied)
    attempts = (_rounded(policy, scaled, ratio) for scaled in _rescaled(table))
    sound = (t for t in attempts if _digits(t).max() <= MAX_DIGITS and is_robust(policy, t))
    if not has_fast_cost(policy):
        return next(sound, None)
    return min(sound, key=lambda attempt: _digits(attempt).sum(), default=None)


def is_robust(policy: Policy, table: Floats) -> bool:
    """Whether the ratio survives changes that are tiny, yet far above the tolerance for ties."""
    ratio, _ = assess(policy, table)
    for noise in np.random.default_rng(0).uniform(
        -JITTER, JITTER, (_JITTERS, *table[:, WEIGHT:].shape)
    ):
        for sign in (1, -1):  # A tie breaks one way under a change, and the other under its mirror.
            shaken = _shaken(table, sign * noise)
            found, steered = assess(policy, shaken)
            if not math.isclose(found, ratio, rel_tol=1e-6) or (steered != shaken).any():
                return False
    return True


def _untied(policy: Policy, table: Floats) -> Floats | None:
    """The candidate, or if it rests on a tie then the best one close by that does not.

    Ties arise where several numbers have reached the end of their range.
    """
    table = assess(policy, table)[1]
    if is_robust(policy, table):
        return table
    rng = np.random.default_rng(0)
    shape = (_NUDGES, *table[:, WEIGHT:].shape)
    nudged = (assess(policy, _shaken(table, noise)) for noise in rng.uniform(0, _NUDGE, shape))
    by_ratio = sorted(nudged, key=lambda assessed: -assessed[0])
    return next((each for _, each in by_ratio if is_robust(policy, each)), None)


def _shaken(table: Floats, noise: Floats) -> Floats:
    """Each number changed by its share in `noise`, with the arrivals kept in order."""
    shaken = table.copy()
    shaken[:, WEIGHT:] *= 1 + noise
    shaken[:, RELEASE] = np.maximum.accumulate(shaken[:, RELEASE])
    return shaken


def _rescaled(table: Floats) -> Iterator[Floats]:
    """The ratio has no units, so the jobs that count most take turns at being a power of ten."""
    at_home = table[np.arange(len(table)), TIMES + table[:, HOME].astype(int)]
    for job in np.argsort(-table[:, WEIGHT] * at_home)[:_RESCALINGS]:
        scaled = table.copy()
        scaled[:, WEIGHT] *= 10 ** (-math.log10(table[job, WEIGHT]) % 1)
        scaled[:, WEIGHT] /= 10 ** math.floor(math.log10(scaled[:, WEIGHT].min()) + 1e-9)
        scaled[:, RELEASE:] /= 10 ** (math.log10(at_home[job]) % 1)
        yield scaled


def _rounded(policy: Policy, table: Floats, ratio: float) -> Floats:
    for loss in LOSSES:
        before = None
        while before is not table:
            before = table
            for job, field in np.argwhere(np.isfinite(table[:, WEIGHT:])).tolist():
                table = _simplified(policy, table, job, WEIGHT + field, ratio * (1 - loss))
    return table


def _simplified(policy: Policy, table: Floats, job: int, field: int, needed: float) -> Floats:
    """`table` with one number as short as it can be; the very same object if none is shorter."""
    for value in _simpler(table, job, field):
        trial = table.copy()
        trial[job, field] = value
        if (np.diff(trial[:, RELEASE]) >= 0).all():
            ratio, trial = assess(policy, trial)
            shorter = ratio >= needed and _digits(trial).sum() < _digits(table).sum()
            if shorter and is_robust(policy, trial):
                return trial
    return table


def _simpler(table: Floats, job: int, field: int) -> Iterator[float]:
    value = float(table[job, field])
    if field == RELEASE:
        yield 0.0
    elif field not in (WEIGHT, TIMES + table[job, HOME]):
        yield math.inf
    for digits in range(1, _length(value)):
        exponent = math.floor(math.log10(value)) + 1 - digits
        units = value / 10.0**exponent
        for whole in sorted((math.floor(units), math.ceil(units)), key=lambda n: abs(n - units)):
            yield float(f"{whole}e{exponent}")


def _digits(table: Floats) -> Floats:
    return np.array([_length(value) for value in table[:, WEIGHT:].ravel().tolist()])


def _length(value: float) -> int:
    """The significant digits, counted no further than one too many."""
    if value == math.inf:
        return 0
    return min(MAX_DIGITS + 1, len(repr(value).partition("e")[0].replace(".", "").strip("0")))

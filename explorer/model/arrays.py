"""Names for the array types, and ordering that treats nearly equal numbers as equal."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]
Texts = NDArray[np.object_]

TOLERANCE = 1e-12
"""Costs, priorities and times this close, relative to their size, are equal."""

ONE_PLUS_TOLERANCE = 1.0 + TOLERANCE
"""For numbers that are not negative, `a <= b * ONE_PLUS_TOLERANCE` reads "a is at most b"."""


def levels(values: Floats) -> Ints:
    """Number the distinct values from the least up. Values equal to the least of them share one."""
    order = np.argsort(values)
    rising = values[order]
    opens = np.ones(len(values), bool)
    opens[1:] = rising[1:] > rising[:-1] * ONE_PLUS_TOLERANCE
    firsts = np.flatnonzero(opens)
    ends = np.append(firsts, len(values))[1:]
    # Near neighbours can form a chain whose ends are far apart. Cut it up.
    chained = rising[ends - 1] > rising[firsts] * ONE_PLUS_TOLERANCE
    for first, end in zip(firsts[chained].tolist(), ends[chained].tolist(), strict=True):
        while first < end:
            opens[first] = True
            first = int(rising.searchsorted(rising[first] * ONE_PLUS_TOLERANCE, "right"))
    result = np.empty(len(values), np.int64)
    result[order] = np.cumsum(opens) - 1
    return result


def rising_order(values: Floats) -> Ints:
    """The indices that sort `values`, with equal values in their given order."""
    return np.argsort(levels(values), kind="stable")

"""Names for the array types, and ordering that treats nearly equal numbers as equal."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]

TOLERANCE = 1e-12
"""Costs, priorities and times this close, relative to their size, are equal."""

ABOVE = 1.0 + TOLERANCE
"""For numbers that are not negative, `a <= b * ABOVE` reads "a is at most b"."""


def levels(values: Floats) -> Ints:
    """Number the distinct values from the least up. Equal values share a number."""
    order = np.argsort(values)
    rising = values[order]
    result = np.zeros(len(values), np.int64)
    result[order[1:]] = np.cumsum(rising[1:] > rising[:-1] * ABOVE)
    return result


def rising_order(values: Floats) -> Ints:
    """The indices that sort `values`, with equal values in their given order."""
    return np.argsort(levels(values), kind="stable")

"""Distributions of mean 1 with a chosen CV², to make fixed times random."""

import math

from explorer.model.by_mean import SPREAD_FAMILIES, ByMean, Exponential
from explorer.model.continuous import Uniform
from explorer.model.discrete import Discrete
from explorer.model.distribution import Distribution
from explorer.model.errors import InputError
from explorer.model.notation import with_spread

FAMILIES = (*SPREAD_FAMILIES, "uniform", "two-point")


def shape_with_cv2(family: str, cv2: float) -> Distribution:
    if not cv2 > 0:
        raise InputError("The CV² must be above 0.")
    if family == "uniform":
        if cv2 > 1 / 3:
            raise InputError("A uniform time has a CV² of at most 1/3. Choose another family.")
        return Uniform(1 - math.sqrt(3 * cv2), 1 + math.sqrt(3 * cv2))
    if family == "two-point":
        if cv2 <= 1:
            return Discrete((1 - math.sqrt(cv2), 1 + math.sqrt(cv2)), (0.5, 0.5))
        return Discrete((0.0, 1 + cv2), (cv2 / (1 + cv2), 1 / (1 + cv2)))
    return spread_shape(family, cv2)


def spread_shape(family: str, cv2: float) -> ByMean:
    """The same for one of `SPREAD_FAMILIES`, under its simplest name."""
    if cv2 == 1 and family in ("gamma", "weibull"):
        return Exponential(1.0)
    return with_spread(family, 1.0, float(cv2))

"""The unit of time that makes all times whole numbers, without rounding any."""

import math
from fractions import Fraction

import numpy as np

from explorer.analysis.solver import OutOfReach
from explorer.model.arrays import Floats
from explorer.model.numbers import exact_text

_MAX_PARTS = 100_000
_NOISE = 1e-14
"""A ratio of two decimals, such as 0.3 / 0.1, is off by less than this."""


def common_unit(times: Floats) -> float:
    """The largest time of which all of `times` are multiples. Zeros and infinities are skipped."""
    times = times[(times > 0) & np.isfinite(times)]
    least = float(times.min())
    parts = 1
    while True:
        units = times / least * parts
        broken = np.abs(units - units.round()) > units * _NOISE
        if not broken.any():
            return least / parts
        time = float(times[broken.argmax()])
        finer = math.lcm(parts, Fraction(time / least).limit_denominator(_MAX_PARTS).denominator)
        if finer == parts or finer > _MAX_PARTS:
            raise OutOfReach(
                f"the method counts time in whole units and rounds nothing, and no workable unit "
                f"divides all times, among them {exact_text(least)} and {exact_text(time)}"
            )
        parts = finer

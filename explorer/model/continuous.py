"""The continuous families that are given by their own parameters, all of them times."""

import math
from dataclasses import astuple, dataclass
from typing import Self

import numpy as np

from explorer.model.arrays import Floats
from explorer.model.distribution import Distribution
from explorer.model.numbers import exact_text, tidy


@dataclass(frozen=True)
class _ByTimes(Distribution):
    """A family whose fields are all times, in the order of its notation."""

    def scaled(self, factor: float) -> Self:
        return type(self)(*(tidy(time * factor) for time in astuple(self)))

    def __str__(self) -> str:
        return f"{type(self).__name__.lower()}({', '.join(map(exact_text, astuple(self)))})"


@dataclass(frozen=True)
class Uniform(_ByTimes):
    """Any time between `low` and `high`, all equally likely."""

    low: float
    high: float

    @property
    def mean(self) -> float:
        return (self.low + self.high) / 2

    @property
    def cv2(self) -> float:
        return ((self.high - self.low) / self.mean) ** 2 / 12

    def quantile(self, u: Floats) -> Floats:
        return self.low + u * (self.high - self.low)

    def survival(self, times: Floats) -> Floats:
        return np.clip((self.high - times) / (self.high - self.low), 0.0, 1.0)

    def tail_mean(self, times: Floats) -> Floats:
        return (np.maximum(times, self.low) + self.high) / 2


@dataclass(frozen=True)
class Triangular(_ByTimes):
    """A density that rises in a straight line from `low` to `mode`, and falls to `high`."""

    low: float
    mode: float
    high: float

    @property
    def mean(self) -> float:
        return (self.low + self.mode + self.high) / 3

    @property
    def cv2(self) -> float:
        left = self.mode - self.low
        right = self.high - self.mode
        return (left**2 + left * right + right**2) / 18 / self.mean**2

    def quantile(self, u: Floats) -> Floats:
        left = self.mode - self.low
        right = self.high - self.mode
        width = self.high - self.low
        rising = self.low + np.sqrt(u * width * left)
        return np.where(u * width < left, rising, self.high - np.sqrt((1 - u) * width * right))

    def _tail(self, times: Floats) -> tuple[Floats, Floats]:
        """The area beyond each time under the triangle of height 1, and its moment about `mode`."""
        rise = self.mode - np.clip(times, self.low, self.mode)
        fall = self.high - np.clip(times, self.mode, self.high)
        left_height = 1 - rise / (self.mode - self.low or 1)
        right_height = fall / (self.high - self.mode or 1)
        right_area = fall * right_height / 2
        left_moment = rise**2 * (1 + 2 * left_height) / 6
        right_moment = right_area * (self.high - self.mode - 2 * fall / 3)
        return rise * (1 + left_height) / 2 + right_area, right_moment - left_moment

    def survival(self, times: Floats) -> Floats:
        area, _ = self._tail(times)
        return np.minimum(2 * area / (self.high - self.low), 1.0)

    def tail_mean(self, times: Floats) -> Floats:
        area, moment = self._tail(times)
        return self.mode + moment / np.where(area > 0, area, 1.0)


@dataclass(frozen=True)
class Pert(_ByTimes):
    """The beta distribution on [`low`, `high`] that project planners fit to three estimates."""

    low: float
    mode: float
    high: float

    @property
    def mean(self) -> float:
        return (self.low + 4 * self.mode + self.high) / 6

    @property
    def cv2(self) -> float:
        left = self.mode - self.low
        right = self.high - self.mode
        return (5 * left + right) * (left + 5 * right) / 252 / self.mean**2

    @property
    def _shapes(self) -> tuple[float, float]:
        """The beta distribution's α and β."""
        lean = 4 * (self.mode - self.low) / (self.high - self.low)
        return 1 + lean, 5 - lean

    def _share_left(self, times: Floats) -> Floats:
        return np.clip((self.high - times) / (self.high - self.low), 0.0, 1.0)

    def quantile(self, u: Floats) -> Floats:
        from scipy.special import betaincinv

        return self.low + (self.high - self.low) * betaincinv(*self._shapes, u)

    def survival(self, times: Floats) -> Floats:
        from scipy.special import betainc

        alpha, beta = self._shapes
        return np.asarray(betainc(beta, alpha, self._share_left(times)), np.float64)

    def tail_mean(self, times: Floats) -> Floats:
        from scipy.special import betainc

        alpha, beta = self._shapes
        survival = self.survival(times)
        shortfall = (self.high - self.mean) * betainc(beta + 1, alpha, self._share_left(times))
        return np.asarray(self.high - shortfall / np.where(survival > 0, survival, 1.0), np.float64)


@dataclass(frozen=True)
class Normal(_ByTimes):
    """A normal time on condition that it is positive. The fields are those before the cut."""

    centre: float
    sd: float

    @property
    def _cut_mass(self) -> float:
        return math.erfc(self.centre / self.sd / math.sqrt(2)) / 2

    @property
    def _shift(self) -> float:
        """How far the cut moves the mean, in units of `sd`."""
        density = math.exp(-((self.centre / self.sd) ** 2) / 2) / math.sqrt(2 * math.pi)
        return density / (1 - self._cut_mass)

    @property
    def mean(self) -> float:
        return self.centre + self.sd * self._shift

    @property
    def cv2(self) -> float:
        return (1 - self._shift * self.mean / self.sd) * (self.sd / self.mean) ** 2

    def quantile(self, u: Floats) -> Floats:
        from scipy.special import ndtri

        above = (1 - u) * (1 - self._cut_mass)
        return np.maximum(0.0, self.centre - self.sd * ndtri(above))

    def survival(self, times: Floats) -> Floats:
        from scipy.special import ndtr

        return np.minimum(ndtr((self.centre - times) / self.sd) / (1 - self._cut_mass), 1.0)

    def tail_mean(self, times: Floats) -> Floats:
        from scipy.special import erfcx

        hazard = math.sqrt(2 / math.pi) / erfcx((times - self.centre) / self.sd / math.sqrt(2))
        return np.asarray(self.centre + self.sd * hazard, np.float64)

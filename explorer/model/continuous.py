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
    def scaled(self, factor: float) -> Self:
        return type(self)(*(tidy(time * factor) for time in astuple(self)))

    def __str__(self) -> str:
        return f"{type(self).__name__.lower()}({', '.join(map(exact_text, astuple(self)))})"


@dataclass(frozen=True)
class Uniform(_ByTimes):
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


@dataclass(frozen=True)
class Triangular(_ByTimes):
    low: float
    mode: float
    high: float

    @property
    def mean(self) -> float:
        return (self.low + self.mode + self.high) / 3

    @property
    def cv2(self) -> float:
        left, right = self.mode - self.low, self.high - self.mode
        return (left**2 + left * right + right**2) / 18 / self.mean**2

    def quantile(self, u: Floats) -> Floats:
        left, right, width = self.mode - self.low, self.high - self.mode, self.high - self.low
        rising = self.low + np.sqrt(u * width * left)
        return np.where(u * width < left, rising, self.high - np.sqrt((1 - u) * width * right))


@dataclass(frozen=True)
class Pert(_ByTimes):
    low: float
    mode: float
    high: float

    @property
    def mean(self) -> float:
        return (self.low + 4 * self.mode + self.high) / 6

    @property
    def cv2(self) -> float:
        left, right = self.mode - self.low, self.high - self.mode
        return (5 * left + right) * (left + 5 * right) / 252 / self.mean**2

    def quantile(self, u: Floats) -> Floats:
        from scipy.special import betaincinv

        width = self.high - self.low
        lean = 4 * (self.mode - self.low) / width
        return self.low + width * betaincinv(1 + lean, 5 - lean, u)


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

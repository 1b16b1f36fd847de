"""The families that are a mean times a shape. All cells of one shape share one object."""

import math
from abc import abstractmethod
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Self

import numpy as np

from explorer.model.arrays import Floats
from explorer.model.distribution import Distribution
from explorer.model.numbers import exact_text, tidy


@dataclass(frozen=True)
class ByMean(Distribution):
    average: float

    @property
    def mean(self) -> float:
        return self.average

    def with_mean(self, mean: float) -> Self:
        return replace(self, average=mean)

    def scaled(self, factor: float) -> Self:
        return self.with_mean(tidy(self.average * factor))

    def quantile(self, u: Floats) -> Floats:
        return self.average * self.unit_quantile(u)

    @abstractmethod
    def unit_quantile(self, u: Floats) -> Floats:
        """The quantile function at mean 1."""

    def text_at(self, mean: float) -> str:
        """The notation of this shape at another mean."""
        return exact_text(mean).join(self._around_mean())

    @abstractmethod
    def _around_mean(self) -> tuple[str, str]: ...

    def __str__(self) -> str:
        return self.text_at(self.average)


@dataclass(frozen=True)
class Fixed(ByMean):
    @property
    def cv2(self) -> float:
        return 0.0

    def unit_quantile(self, u: Floats) -> Floats:
        return np.ones_like(u)

    def atoms(self) -> tuple[Floats, Floats]:
        return np.array([self.average]), np.ones(1)

    def _around_mean(self) -> tuple[str, str]:
        return "", ""


@dataclass(frozen=True)
class Exponential(ByMean):
    @property
    def cv2(self) -> float:
        return 1.0

    def unit_quantile(self, u: Floats) -> Floats:
        return -np.log1p(-u)

    def _around_mean(self) -> tuple[str, str]:
        return "exp(", ")"


@dataclass(frozen=True)
class ByMeanAndSpread(ByMean):
    spread: float
    """The CV²."""

    @property
    def cv2(self) -> float:
        return self.spread

    def _around_mean(self) -> tuple[str, str]:
        return f"{type(self).__name__.lower()}(mean=", f", cv2={exact_text(self.spread)})"


@dataclass(frozen=True)
class Gamma(ByMeanAndSpread):
    def unit_quantile(self, u: Floats) -> Floats:
        from scipy.special import gammaincinv

        return np.asarray(self.spread * gammaincinv(1 / self.spread, u), np.float64)


@dataclass(frozen=True)
class Lognormal(ByMeanAndSpread):
    def unit_quantile(self, u: Floats) -> Floats:
        from scipy.special import ndtri

        log_variance = math.log1p(self.spread)
        return np.exp(math.sqrt(log_variance) * ndtri(u) - log_variance / 2)


@dataclass(frozen=True)
class Weibull(ByMeanAndSpread):
    def unit_quantile(self, u: Floats) -> Floats:
        power = _weibull_power(self.spread)
        stretched: Floats = np.power(-np.log1p(-u), power)
        return stretched / math.gamma(1 + power)


@dataclass(frozen=True)
class Pareto(ByMeanAndSpread):
    """An infinite CV² stands for the lightest tail that has one: index 2."""

    def unit_quantile(self, u: Floats) -> Floats:
        index = 1 + math.sqrt(1 + 1 / self.spread)
        return (1 - 1 / index) * (1 - u) ** (-1 / index)


@lru_cache(maxsize=1024)
def _weibull_power(cv2: float) -> float:
    """One over the Weibull shape that has this CV², by bisection."""
    if cv2 < 1e-8:  # The log-gammas below cancel here, and the series is closer.
        first = math.sqrt(6 * cv2) / math.pi
        return first * (1 + 0.7307629694 * first)
    low, high = 0.0, 32.0
    for _ in range(64):
        middle = (low + high) / 2
        if math.lgamma(1 + 2 * middle) - 2 * math.lgamma(1 + middle) < math.log1p(cv2):
            low = middle
        else:
            high = middle
    return high


SPREAD_FAMILIES: dict[str, type[ByMeanAndSpread]] = {
    family.__name__.lower(): family for family in (Gamma, Lognormal, Weibull, Pareto)
}

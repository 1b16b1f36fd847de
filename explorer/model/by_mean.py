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

_FAR_TAIL = 1e-100
"""Below this survival probability a ratio of tails is taken from a continued fraction."""


@dataclass(frozen=True)
class ByMean(Distribution):
    """A time that is its mean times a shape of mean 1. A family implements the `unit_` methods."""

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

    def survival(self, times: Floats) -> Floats:
        return self.unit_survival(times / self.average)

    def tail_mean(self, times: Floats) -> Floats:
        return self.average * self.unit_tail_mean(times / self.average)

    @abstractmethod
    def unit_quantile(self, u: Floats) -> Floats:
        """The quantile function at mean 1."""

    @abstractmethod
    def unit_survival(self, times: Floats) -> Floats:
        """`survival` at mean 1."""

    @abstractmethod
    def unit_tail_mean(self, times: Floats) -> Floats:
        """`tail_mean` at mean 1."""

    def text_at(self, mean: float) -> str:
        """The notation of this shape at another mean."""
        return exact_text(mean).join(self._around_mean())

    @abstractmethod
    def _around_mean(self) -> tuple[str, str]:
        """The notation before the mean and after it."""

    def __str__(self) -> str:
        return self.text_at(self.average)


@dataclass(frozen=True)
class Fixed(ByMean):
    """A time that is known in advance."""

    @property
    def cv2(self) -> float:
        return 0.0

    def unit_quantile(self, u: Floats) -> Floats:
        return np.ones_like(u)

    def unit_survival(self, times: Floats) -> Floats:
        return np.where(times < 1, 1.0, 0.0)

    def unit_tail_mean(self, times: Floats) -> Floats:
        return np.ones_like(times)

    def atoms(self) -> tuple[Floats, Floats]:
        return np.array([self.average]), np.ones(1)

    def _around_mean(self) -> tuple[str, str]:
        return "", ""


@dataclass(frozen=True)
class Exponential(ByMean):
    """The memoryless time: what remains of it has the same mean at any age."""

    @property
    def cv2(self) -> float:
        return 1.0

    def unit_quantile(self, u: Floats) -> Floats:
        return -np.log1p(-u)

    def unit_survival(self, times: Floats) -> Floats:
        return np.exp(-times)

    def unit_tail_mean(self, times: Floats) -> Floats:
        return times + 1

    def _around_mean(self) -> tuple[str, str]:
        return "exp(", ")"


@dataclass(frozen=True)
class ByMeanAndSpread(ByMean):
    """A family whose shape is set by its CV². The class's name is its name in the notation."""

    spread: float
    """The CV²."""

    @property
    def cv2(self) -> float:
        return self.spread

    def _around_mean(self) -> tuple[str, str]:
        return f"{type(self).__name__.lower()}(mean=", f", cv2={exact_text(self.spread)})"


@dataclass(frozen=True)
class Gamma(ByMeanAndSpread):
    """The gamma distribution of shape 1 / CV²."""

    def unit_quantile(self, u: Floats) -> Floats:
        from scipy.special import gammaincinv

        return np.asarray(self.spread * gammaincinv(1 / self.spread, u), np.float64)

    def unit_survival(self, times: Floats) -> Floats:
        from scipy.special import gammaincc

        return np.asarray(gammaincc(1 / self.spread, times / self.spread), np.float64)

    def unit_tail_mean(self, times: Floats) -> Floats:
        from scipy.special import gammaincc

        shape = 1 / self.spread
        x = times / self.spread
        survival = self.unit_survival(times)
        means: Floats = gammaincc(shape + 1, x) / np.maximum(survival, _FAR_TAIL)
        if (far := survival < _FAR_TAIL).any():
            means[far] = 1 + _gamma_fraction(shape, x[far]) / shape
        return means


@dataclass(frozen=True)
class Lognormal(ByMeanAndSpread):
    """A time whose logarithm is normal, with variance log(1 + CV²)."""

    @property
    def _sigma(self) -> float:
        return math.sqrt(math.log1p(self.spread))

    def _score(self, times: Floats) -> Floats:
        """How many standard deviations each time's logarithm lies above the mean logarithm."""
        return np.log(np.maximum(times, 1e-300)) / self._sigma + self._sigma / 2

    def unit_quantile(self, u: Floats) -> Floats:
        from scipy.special import ndtri

        log_variance = math.log1p(self.spread)
        return np.exp(math.sqrt(log_variance) * ndtri(u) - log_variance / 2)

    def unit_survival(self, times: Floats) -> Floats:
        from scipy.special import ndtr

        return np.asarray(ndtr(-self._score(times)), np.float64)

    def unit_tail_mean(self, times: Floats) -> Floats:
        from scipy.special import erfcx, ndtr

        score = self._score(times)
        low = np.minimum(score, 0)
        high = np.maximum(score, 0)
        below_median = ndtr(self._sigma - low) / ndtr(-low)
        # The same ratio, with the factors that underflow cancelled.
        above = times * erfcx((high - self._sigma) / math.sqrt(2)) / erfcx(high / math.sqrt(2))
        return np.where(score < 0, below_median, above)


@dataclass(frozen=True)
class Weibull(ByMeanAndSpread):
    """A power of an exponential time, with the exponent that gives the CV²."""

    def unit_quantile(self, u: Floats) -> Floats:
        power = _weibull_power(self.spread)
        stretched: Floats = np.power(-np.log1p(-u), power)
        return stretched / math.gamma(1 + power)

    def _cumulative_hazard(self, times: Floats) -> Floats:
        power = _weibull_power(self.spread)
        with np.errstate(over="ignore"):
            return np.minimum(np.power(times * math.gamma(1 + power), 1 / power), 1e100)

    def unit_survival(self, times: Floats) -> Floats:
        return np.exp(-self._cumulative_hazard(times))

    def unit_tail_mean(self, times: Floats) -> Floats:
        from scipy.special import gammaincc

        shape = 1 + _weibull_power(self.spread)
        x = self._cumulative_hazard(times)
        survival = np.exp(-x)
        means: Floats = gammaincc(shape, x) / np.maximum(survival, _FAR_TAIL)
        if (far := survival < _FAR_TAIL).any():
            means[far] = times[far] * (x[far] / _gamma_fraction(shape, x[far]))
        return means


@dataclass(frozen=True)
class Pareto(ByMeanAndSpread):
    """A power-law tail. An infinite CV² stands for the lightest tail that has one: index 2."""

    @property
    def _index(self) -> float:
        return 1 + math.sqrt(1 + 1 / self.spread)

    @property
    def _shortest(self) -> float:
        return 1 - 1 / self._index

    def unit_quantile(self, u: Floats) -> Floats:
        return self._shortest * (1 - u) ** (-1 / self._index)

    def unit_survival(self, times: Floats) -> Floats:
        return self.unit_tail_mean(times) ** -self._index

    def unit_tail_mean(self, times: Floats) -> Floats:
        return np.maximum(times / self._shortest, 1.0)


def _gamma_fraction(shape: float, x: Floats) -> Floats:
    """x^shape e^-x / Γ(shape, x) by Legendre's continued fraction, for x far above `shape`."""
    rest = np.zeros_like(x)
    for k in range(10, 0, -1):
        rest = k * (k - shape) / (x - shape + 2 * k + 1 - rest)
    return x - shape + 1 - rest


@lru_cache(maxsize=1024)
def _weibull_power(cv2: float) -> float:
    """One over the Weibull shape that has this CV², by bisection."""
    if cv2 < 1e-8:  # The log-gammas below cancel here, and the series is closer.
        first = math.sqrt(6 * cv2) / math.pi
        return first * (1 + 0.7307629694 * first)
    low = 0.0
    high = 32.0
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

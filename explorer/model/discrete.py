"""The families with separate values."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from explorer.model.arrays import Floats
from explorer.model.distribution import Distribution
from explorer.model.errors import InputError
from explorer.model.numbers import exact_text, tidy

MAX_VALUES = 100_000
"""The most values that one cell may list."""


@dataclass(frozen=True)
class Discrete(Distribution):
    """Values with their probabilities, in the order they were written."""

    values: tuple[float, ...]
    chances: tuple[float, ...]

    @cached_property
    def _atoms(self) -> tuple[Floats, Floats]:
        values, index = np.unique(self.values, return_inverse=True)
        chances = np.bincount(index, self.chances) / math.fsum(self.chances)
        return values[chances > 0], chances[chances > 0]

    def atoms(self) -> tuple[Floats, Floats]:
        return self._atoms

    def _average(self, values: tuple[float, ...]) -> float:
        total = math.fsum(v * p for v, p in zip(values, self.chances, strict=True))
        return total / math.fsum(self.chances)

    @cached_property
    def mean(self) -> float:
        return self._average(self.values)

    @cached_property
    def cv2(self) -> float:
        return self._average(tuple((v / self.mean - 1) ** 2 for v in self.values))

    def quantile(self, u: Floats) -> Floats:
        values, chances = self._atoms
        return values[np.searchsorted(np.cumsum(chances[:-1]), u)]

    @cached_property
    def _tails(self) -> tuple[Floats, Floats]:
        """The probability and the mean of the values from each atom on, and 0 past the last."""
        values, chances = self._atoms
        mass = np.cumsum(chances[::-1])[::-1]
        means = np.cumsum((values * chances)[::-1])[::-1] / mass
        return np.append(mass / mass[0], 0.0), np.append(np.clip(means, values, values[-1]), 0.0)

    def survival(self, times: Floats) -> Floats:
        return self._tails[0][self._atoms[0].searchsorted(times, "right")]

    def tail_mean(self, times: Floats) -> Floats:
        return self._tails[1][self._atoms[0].searchsorted(times, "right")]

    def scaled(self, factor: float) -> "Discrete":
        return type(self)(tuple(tidy(v * factor) for v in self.values), self.chances)

    def __str__(self) -> str:
        pairs = zip(self.values, self.chances, strict=True)
        return "{" + ", ".join(f"{exact_text(v)}: {exact_text(p)}" for v, p in pairs) + "}"


@dataclass(frozen=True)
class Samples(Discrete):
    """Measured times, equally likely."""

    @classmethod
    def of(cls, *values: float) -> "Samples":
        return cls(values, (1.0,) * len(values))

    def __str__(self) -> str:
        return f"samples({', '.join(map(exact_text, self.values))})"


@dataclass(frozen=True)
class RandInt(Distribution):
    """The whole numbers from `low` to `high`, both included, all equally likely."""

    low: float
    high: float

    @property
    def _count(self) -> float:
        return self.high - self.low + 1

    @property
    def mean(self) -> float:
        return (self.low + self.high) / 2

    @property
    def cv2(self) -> float:
        return (self._count**2 - 1) / 12 / self.mean**2

    @property
    def is_integer(self) -> bool:
        return True

    def quantile(self, u: Floats) -> Floats:
        return self.low + np.ceil(u * self._count) - 1

    def survival(self, times: Floats) -> Floats:
        return np.clip((self.high - np.floor(times)) / self._count, 0.0, 1.0)

    def tail_mean(self, times: Floats) -> Floats:
        first: Floats = np.clip(np.floor(times) + 1, self.low, self.high)
        return (first + self.high) / 2

    def atoms(self) -> tuple[Floats, Floats] | None:
        if self._count > MAX_VALUES:
            return None
        count = int(self._count)
        return self.low + np.arange(count, dtype=np.float64), np.full(count, 1 / count)

    def scaled(self, factor: float) -> Distribution:
        atoms = self.atoms()
        if atoms is None:
            raise InputError(f"{self} has too many values to scale. Use uniform(…) instead.")
        return Samples.of(*atoms[0].tolist()).scaled(factor)

    def __str__(self) -> str:
        return f"randint({exact_text(self.low)}, {exact_text(self.high)})"


@dataclass(frozen=True)
class Geometric(Distribution):
    """The number of trials up to the first success, so 1, 2, …"""

    average: float

    @property
    def mean(self) -> float:
        return self.average

    @property
    def cv2(self) -> float:
        return 1 - 1 / self.average

    @property
    def is_integer(self) -> bool:
        return True

    def quantile(self, u: Floats) -> Floats:
        if self.average == 1:
            return np.ones_like(u)
        return np.maximum(1.0, np.ceil(np.log1p(-u) / math.log1p(-1 / self.average)))

    def survival(self, times: Floats) -> Floats:
        if self.average == 1:
            return np.where(times < 1, 1.0, 0.0)
        return np.exp(np.floor(times) * math.log1p(-1 / self.average))

    def tail_mean(self, times: Floats) -> Floats:
        if self.average == 1:
            return np.ones_like(times)
        return np.floor(times) + self.average

    def scaled(self, factor: float) -> "Geometric":
        """The notation has no stretched geometric, so this scales the mean."""
        if self.average * factor < 1:
            raise InputError(f"{self} cannot be scaled to a mean below 1.")
        return Geometric(tidy(self.average * factor))

    def __str__(self) -> str:
        return f"geometric({exact_text(self.average)})"

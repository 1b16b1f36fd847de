"""The interface that every processing time implements."""

from abc import ABC, abstractmethod

import numpy as np

from explorer.model.arrays import ONE_PLUS_TOLERANCE, Floats


class Distribution(ABC):
    """A random time P with a positive mean. Immutable and hashable; `str` gives its notation."""

    @property
    @abstractmethod
    def mean(self) -> float:
        """E[P], which is all that most policies know of the time."""

    @property
    @abstractmethod
    def cv2(self) -> float:
        """The variance over the squared mean. It may be infinite."""

    @property
    def variance(self) -> float:
        return self.cv2 * self.mean**2

    @abstractmethod
    def quantile(self, u: Floats) -> Floats:
        """The times for uniform draws `u`, each strictly between 0 and 1. Draws go through it."""

    @abstractmethod
    def survival(self, times: Floats) -> Floats:
        """Pr[P > t] for each finite t ≥ 0 in `times`."""

    @abstractmethod
    def tail_mean(self, times: Floats) -> Floats:
        """E[P | P > t] for each finite t ≥ 0 in `times`, and at most t where P cannot exceed t.

        It stays accurate where the survival function underflows to 0.
        """

    def limited_mean(self, times: Floats) -> Floats:
        """E[min(P, t)] for each finite t ≥ 0 in `times`. Rounding errs relative to the mean."""
        excess = self.survival(times) * (self.tail_mean(times) - times)
        return np.clip(self.mean - excess, 0.0, times)

    def mean_beyond(self, age: float) -> float:
        """E[P | P > age], or `age` itself if no possible value lies beyond it.

        A value that differs from `age` only by rounding is not beyond it.
        """
        if age < 0:
            return self.mean
        past = age * ONE_PLUS_TOLERANCE
        has_steps = self.is_integer or self.atoms() is not None
        mean = float(self.tail_mean(np.array([past if has_steps else age], np.float64))[0])
        return mean if mean > past else age

    @abstractmethod
    def scaled(self, factor: float) -> "Distribution":
        """The time on a machine that takes `factor` times as long."""

    def atoms(self) -> tuple[Floats, Floats] | None:
        """The rising values and their probabilities, if they are few enough to list.

        Expected costs and optimal policies are exact for times that have them.
        """
        return None

    @property
    def is_integer(self) -> bool:
        """Whether every possible time is a whole number."""
        atoms = self.atoms()
        return atoms is not None and bool((atoms[0] % 1 == 0).all())

    @abstractmethod
    def __str__(self) -> str:
        """The notation that `parse_cell` reads back as an equal distribution. Files store it."""

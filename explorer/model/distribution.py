"""What every processing time can tell about itself."""

from abc import ABC, abstractmethod

from explorer.model.arrays import Floats


class Distribution(ABC):
    """A random time with a positive mean. Immutable and hashable; `str` gives its notation."""

    @property
    @abstractmethod
    def mean(self) -> float: ...

    @property
    @abstractmethod
    def cv2(self) -> float:
        """The variance over the squared mean. It may be infinite."""

    @property
    def variance(self) -> float:
        return self.cv2 * self.mean**2

    @abstractmethod
    def quantile(self, u: Floats) -> Floats:
        """The times for uniform draws `u`, each strictly between 0 and 1."""

    @abstractmethod
    def scaled(self, factor: float) -> "Distribution":
        """The time on a machine that takes `factor` times as long."""

    def atoms(self) -> tuple[Floats, Floats] | None:
        """The rising values and their probabilities, if they are few enough to list."""
        return None

    @property
    def is_integer(self) -> bool:
        """Whether every possible time is a whole number."""
        atoms = self.atoms()
        return atoms is not None and bool((atoms[0] % 1 == 0).all())

    @abstractmethod
    def __str__(self) -> str: ...

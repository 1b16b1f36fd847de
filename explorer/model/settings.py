"""The settings of an instance."""

from dataclasses import dataclass, field
from numbers import Real

from explorer.model.errors import InputError
from explorer.model.figure_settings import FigureSettings

DEFAULT_POLICY = "greedy-time"
MAX_SEED = 2**31 - 1
MIN_C = 1e-6
MAX_C = 1e6


@dataclass(frozen=True)
class Settings:
    """The policy, its constant, the seed of the draw, and how figures look. Saved with the file."""

    policy: str = DEFAULT_POLICY
    seed: int = 0
    c: float | None = None
    """The constant in the modified release max(r, c·p). None is the policy's own."""
    figure: FigureSettings = field(default_factory=FigureSettings)

    def __post_init__(self) -> None:
        for what, value in (("seed", self.seed), ("constant c", self.c or 0)):
            if not isinstance(value, Real):
                raise InputError(f"The {what} is {value!r}, which is not a number.")
        if not 0 <= self.seed <= MAX_SEED or self.seed % 1:
            raise InputError(f"The seed is {self.seed}. Use a whole number from 0 to {MAX_SEED}.")
        if self.c is not None and not MIN_C <= self.c <= MAX_C:
            raise InputError(f"The constant c is {self.c:g}. Use {MIN_C:g} to {MAX_C:g}.")

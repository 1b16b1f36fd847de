"""What the theorems promise about a policy."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from explorer.model.numbers import short_text


def h(delta: float) -> float:
    """h(Δ): no job's expected start exceeds its nominal start by a greater factor."""
    return 1 + math.sqrt(delta) / 2 if delta <= 1 else 2 - 1 / (delta + 1)


@dataclass(frozen=True)
class Guarantee:
    """Expected cost ≤ `factor` × z^P, and so ≤ `ratio` × the optimum."""

    factor: float
    delta: float
    formula: str
    claimed: bool = False
    """It was published, but its proof fails and some instances break it."""

    @property
    def ratio(self) -> float:
        return self.factor * (1 + self.delta / 2)

    def __str__(self) -> str:
        kind = "Claimed guarantee (false on some instances)" if self.claimed else "Guarantee"
        return f"{kind}: expected cost ≤ {short_text(self.ratio)} × the optimum, by {self.formula}."


class DualScaling(NamedTuple):
    """The constants (a, b, f) that turn a policy's costs into a solution of the dual LP."""

    a: float
    b: float
    f: float

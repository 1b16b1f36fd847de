"""What a search for the optimum found."""

from dataclasses import dataclass, field

import numpy as np

from explorer.model.arrays import Floats, Ints
from explorer.model.instance import Instance
from explorer.policies.sequencing import chain


@dataclass(frozen=True, eq=False)
class Optimum:
    value: float | None
    """The least cost found, which is OPT if `proven`. None if the instance is out of reach."""
    proven: bool
    bound: float | None
    """OPT is at least this."""
    note: str
    """A sentence on how the value was proven, or on why it is unproven or missing."""
    machine: Ints | None = field(default=None, repr=False)
    """With `start`, the schedule by row, if every time is fixed."""
    start: Floats | None = field(default=None, repr=False)

    @classmethod
    def of_schedule(
        cls, instance: Instance, machine: Ints, turn: Floats | Ints, how: str
    ) -> "Optimum":
        """The optimum, if running each machine's jobs by rising `turn` is optimal."""
        mean = instance.cells.mean[np.arange(len(machine)), machine]
        start, end, _ = chain(machine, np.lexsort((turn, machine)), instance.release, mean)
        value = float((instance.weight * end).sum())
        return cls(value, True, value, f"The optimum is proven {how}.", machine, start)

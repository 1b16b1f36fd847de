"""How wide the bracket of the optimum is: its upper end over its lower end, intervals included."""

import math
import time

from explorer.analysis.bracket import bracket
from explorer.analysis.lab.generators import random_instance
from tests.analysis.builders import sample
from tests.benchmarks.harness import Row, duration

SEEDS = range(1, 6)
WIDEST = {0.25: 0.03, 1: 0.10, 4: 0.25}
"""By CV²: the mean width to stay within."""


def row_for(work, instances, widest):
    start = time.perf_counter()
    brackets = [bracket(instance, math.inf) for instance in instances]
    seconds = (time.perf_counter() - start) / len(brackets)
    widths = [each.high / each.low - 1 for each in brackets]
    proven = sum(each.high / each.floor - 1 for each in brackets) / len(brackets)
    mean = sum(widths) / len(widths)
    spread = f" ({min(widths):.1%} to {max(widths):.1%})" if len(widths) > 1 else ""
    return Row(
        f"Bracket, {work}",
        duration(seconds),
        f"from the proven floor: {proven:.1%} wide",
        f"{mean:.1%} wide{spread}",
        f"at most {widest:.0%}",
        mean <= widest,
    )


def measure():
    for number in range(1, 7):
        yield row_for(f"sample {number:02}", [sample(number)], 0.07)
    for jobs, machines in ((20, 3), (100, 5)):
        for cv2, widest in WIDEST.items():
            instances = [random_instance(jobs, machines, cv2=cv2, seed=seed) for seed in SEEDS]
            yield row_for(f"{jobs} × {machines}, CV² {cv2}", instances, widest)

"""The price floor of 100 jobs on 5 machines, against the expected cost's 100,000 draws."""

from explorer.analysis.expected import expected_cost
from explorer.analysis.lab.generators import random_instance
from explorer.analysis.prices.floor import find_prices
from explorer.kernels import compiling
from tests.benchmarks.harness import at_most, best_time
from tests.support import run


def row_for(cv2):
    instance = random_instance(100, 5, cv2=cv2, seed=1)
    trace = run(instance)
    return at_most(
        f"Price floor, 100 gamma jobs × 5 machines, CV² {cv2}",
        best_time(lambda: find_prices(instance)),
        "the expected cost's 100,000 draws",
        best_time(lambda: expected_cost(trace, draws=100_000)),
        10,
    )


@compiling()
def measure():
    return [row_for(cv2) for cv2 in (0.25, 1, 4)]

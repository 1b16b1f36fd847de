"""3,000 jobs on 20 machines just after an installation, when no machine code is cached yet."""

import tempfile
from pathlib import Path

from tests.benchmarks.harness import at_most, best_times, python
from tests.benchmarks.launch import UNTIL_PAINTED

FILL_CACHE = """
import sys, explorer.kernels
with explorer.kernels.compiling():
    explorer.run(explorer.load(sys.argv[1]))
"""
NO_COMPILER = """
from explorer.kernels import Kernel
Kernel.instead_of = lambda kernel, plain, seconds: plain
"""


def measure():
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "jobs.json"
        cache = Path(folder) / "cache"
        recipe = ["random", "--jobs", 3_000, "--machines", 20, "--cv2", 1]
        python("-m", "explorer", "generate", *recipe, "-o", file)
        python("-c", FILL_CACHE, file, NUMBA_CACHE_DIR=cache)

        def just_installed(*arguments):
            empty = tempfile.mkdtemp(dir=folder)
            python(*arguments, file, NUMBA_CACHE_DIR=empty, SCHEDULE_EXPLORER_HOME=empty)

        first, later, window, plain = best_times(
            lambda: just_installed("-m", "explorer", "run"),
            lambda: python("-m", "explorer", "run", file, NUMBA_CACHE_DIR=cache),
            lambda: just_installed("-c", UNTIL_PAINTED),
            lambda: just_installed("-c", NO_COMPILER + UNTIL_PAINTED),
        )
    return [
        at_most("The first `run` ever, 3,000 × 20", first, "with machine code cached", later, 2),
        at_most("The first window ever, 3,000 × 20", window, "plain Python only", plain, 1.2),
    ]

"""Loading and running 100,000 jobs on 20 machines, as whole processes, against a bare json.load."""

import tempfile
from functools import partial
from pathlib import Path

from tests.benchmarks.harness import Row, at_most, best_times, python

BARE = "import json, numpy, sys; json.load(open(sys.argv[1], encoding='utf-8'))"
LOAD = "import explorer, sys; explorer.load(sys.argv[1])"
SAY_PEAK = "; from tests.benchmarks.harness import *; print(peak_memory(), file=sys.stderr)"
FIRST_RELEASE_MB = {0: 103, 1: 116}
"""By CV²: the peak of loading in release 1.0, on the machine that docs/performance.md names."""

command = partial(python, "-m", "explorer")


def rows_for(times, cv2, folder):
    native = folder / "jobs.json"
    table = folder / "jobs.csv"
    for path in (native, table):
        command("generate", "random", "--jobs", 100_000, "--machines", 20, "--cv2", cv2, "-o", path)
    command("run", native)
    bare, load, *runs = best_times(
        partial(python, "-c", BARE, native),
        partial(python, "-c", LOAD, native),
        partial(command, "run", native),
        partial(command, "run", table),
        partial(command, "run", native, "--json"),
        repeats=3,
    )
    bare_peak, peak = (int(python("-c", s + SAY_PEAK, native)) / 1e6 for s in (BARE, LOAD))
    limit = FIRST_RELEASE_MB[cv2]
    baseline = "NumPy's import and `json.load`"
    names = ("`run` on JSON", "`run` on CSV", "`run --json` on JSON")
    return [
        at_most(f"`load` of JSON, 100,000 × 20 {times} times", load, baseline, bare, 2),
        Row(
            f"Its peak memory, {times} times",
            f"{peak:.0f} MB",
            f"{baseline}: {bare_peak:.0f} MB",
            f"{peak / bare_peak:.2f}× as much",
            f"at most {limit} MB",
            peak <= limit,
        ),
        *(
            at_most(f"{name}, 100,000 × 20 {times} times", seconds, baseline, bare, 4)
            for name, seconds in zip(names, runs, strict=True)
        ),
    ]


def measure():
    with tempfile.TemporaryDirectory() as folder:
        return [*rows_for("fixed", 0, Path(folder)), *rows_for("exponential", 1, Path(folder))]

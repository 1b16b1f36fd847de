"""Runs the benchmarks, each in a fresh process, and prints one Markdown table."""

import importlib
import os
import subprocess
import sys

NAMES = (
    "launch",
    "frames",
    "window",
    "policies",
    "monte_carlo",
    "relaxation",
    "large",
    "endurance",
)


def report(name):
    rows = importlib.import_module(f"tests.benchmarks.{name}").measure()
    for row in rows:
        print(f"| {' | '.join(row[:-1])} | {'yes' if row.met else '**no**'} |", flush=True)
    return 0 if all(row.met for row in rows) else 1


def main(names):
    if names[:1] == ["--alone"]:
        return report(names[1])
    if not set(names) <= set(NAMES):
        sys.exit(f"The benchmarks are {', '.join(NAMES)}.")
    if sys.platform == "linux" and not {"DISPLAY", "WAYLAND_DISPLAY"} & os.environ.keys():
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
        print("There is no display, so Qt paints offscreen.", file=sys.stderr)
    print("| Work | Ours | Baseline | Result | Target | Met |\n" + "| --- " * 6 + "|", flush=True)
    command = [sys.executable, "-m", "tests.benchmarks", "--alone"]
    return max([abs(subprocess.call([*command, name])) for name in names or NAMES])


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))

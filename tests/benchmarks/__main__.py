"""Runs the benchmarks, each in a fresh process, and prints one Markdown table."""

import argparse
import importlib
import os
import subprocess
import sys
from pathlib import Path

USUAL = (
    "launch",
    "files",
    "first_run",
    "frames",
    "window",
    "policies",
    "monte_carlo",
    "relaxation",
    "price_floor",
    "large",
    "endurance",
)
ON_REQUEST = ("long_replay", "bracket")
HEADER = "| Work | Ours | Baseline | Result | Target | Met |\n" + "| --- " * 6 + "|\n"
PAGE = Path(__file__).resolve().parents[2] / "docs" / "performance.md"


def report(name):
    rows = list(importlib.import_module(f"tests.benchmarks.{name}").measure())
    print(*rows, sep="\n", flush=True)
    return int(any(row.met is not None and not row.met for row in rows))


def by_work(lines):
    works = {}
    for line in lines:
        works.setdefault(line.split("|")[1], []).append(line)
    return works


def record(lines):
    """Put these rows into the manual's table, in place of those for the same work."""
    before, _, rest = PAGE.read_text(encoding="utf-8").partition(HEADER)
    table, _, after = rest.partition("\n\n")
    works = by_work(table.splitlines()) | by_work(lines)
    table = "\n".join(line for rows in works.values() for line in rows)
    PAGE.write_text(f"{before}{HEADER}{table}\n\n{after}", encoding="utf-8")


def main():
    parser = argparse.ArgumentParser(prog="run.py benchmark", description=__doc__)
    parser.add_argument("names", nargs="*", metavar="NAME", help=", ".join(USUAL + ON_REQUEST))
    parser.add_argument("--record", action="store_true", help=f"also update docs/{PAGE.name}")
    parser.add_argument("--alone", help=argparse.SUPPRESS)
    arguments = parser.parse_args()
    sys.stdout.reconfigure(encoding="utf-8")
    if arguments.alone:
        return report(arguments.alone)
    if not set(arguments.names) <= {*USUAL, *ON_REQUEST}:
        parser.error(f"The benchmarks are {', '.join(USUAL + ON_REQUEST)}.")
    if sys.platform == "linux" and not {"DISPLAY", "WAYLAND_DISPLAY"} & os.environ.keys():
        os.environ["QT_QPA_PLATFORM"] = "offscreen"
        print("There is no display, so Qt paints offscreen.", file=sys.stderr)
    print(HEADER, end="", flush=True)
    status = 0
    for name in arguments.names or USUAL:
        command = [sys.executable, "-m", "tests.benchmarks", "--alone", name]
        done = subprocess.run(command, stdout=subprocess.PIPE, encoding="utf-8")
        print(done.stdout, end="", flush=True)
        status |= bool(done.returncode)
        if arguments.record:
            record([line for line in done.stdout.splitlines() if line.startswith("|")])
    return status


if __name__ == "__main__":
    sys.exit(main())

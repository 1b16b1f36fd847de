"""Results go to standard output; notes and progress go to standard error."""

import json
import sys
import time
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager

from explorer.progress import Progress


def print_json(result: Mapping[str, object]) -> None:
    """Strict JSON: the caller puts None where there is no finite value."""
    print(json.dumps(result, allow_nan=False))


def print_table(rows: Sequence[Sequence[str]], text_columns: int = 1) -> None:
    """Align the first `text_columns` to the left and the rest to the right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = (
            cell.ljust(width) if column < text_columns else cell.rjust(width)
            for column, (cell, width) in enumerate(zip(row, widths, strict=True))
        )
        print("  ".join(cells).rstrip())


def print_notes(notes: Iterable[str]) -> None:
    for note in notes:
        print(f"note: {note}", file=sys.stderr)


@contextmanager
def progress_line(label: str) -> Iterator[Progress]:
    """Report work that lasts over a second: in place on a terminal, and else every five seconds."""
    in_place, shown = sys.stderr.isatty(), False
    due = time.monotonic() + 1

    def report(fraction: float) -> None:
        nonlocal due, shown
        if time.monotonic() >= due:
            due, shown = time.monotonic() + (0.2 if in_place else 5), True
            print(f"{label}: {fraction:4.0%}", end="\r" if in_place else "\n", file=sys.stderr)

    try:
        yield report
    finally:
        if shown and in_place:
            print(" " * (len(label) + 6), end="\r", file=sys.stderr)

"""Results go to standard output; notes and progress go to standard error."""

import codecs
import json
import re
import sys
import time
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager

from explorer.analysis.lab.tables import aligned
from explorer.progress import Progress

_ITEMS_AT_ONCE = 200
"""A long JSON list is written in pieces that fit the processor's cache, which saves a third."""
_PLAIN_SPELLINGS = {
    "−": "-", "–": "-", "—": "-", "×": "x", "·": "*", "÷": "/", "±": "+/-", "²": "^2", "√": "sqrt",
    "≤": "<=", "≥": ">=", "≠": "!=", "≈": "~", "→": "->", "∞": "inf", "Σ": "sum", "ℓ": "l",
    "Δ": "Delta", "α": "alpha", "β": "beta", "γ": "gamma", "λ": "lambda", "μ": "mu", "σ": "sigma",
    "‘": "'", "’": "'", "“": '"', "”": '"', "…": "...", "▸": ">", "✓": "ok", "✗": "no",
}  # fmt: skip


def spell_out_missing_characters() -> None:
    """Where the output's encoding lacks a character, as cp1252 lacks − and Δ, write - and Delta."""
    codecs.register_error("spell_out", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(errors="spell_out")


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    character = error.object[error.start]
    spelling = _PLAIN_SPELLINGS.get(character, character)
    return spelling.encode("ascii", "backslashreplace").decode(), error.start + 1


def print_json(result: Mapping[str, object]) -> None:
    """Strict JSON in ASCII, with null where there is no finite value."""
    write = sys.stdout.write
    write("{")
    for index, (key, value) in enumerate(result.items()):
        write(f"{', ' if index else ''}{_json_text(key)}: ")
        if not isinstance(value, list):
            write(_json_text(value))
            continue
        write("[")
        for first in range(0, len(value), _ITEMS_AT_ONCE):
            items = _json_text(value[first : first + _ITEMS_AT_ONCE])[1:-1]
            write(f", {items}" if first else items)
        write("]")
    write("}\n")


def _json_text(value: object) -> str:
    import msgspec  # It writes numbers ten times as fast as the standard library.

    encoded = msgspec.json.encode(value, enc_hook=lambda numpy_scalar: numpy_scalar.item())
    text = msgspec.json.format(encoded, indent=0).decode()
    if text.isascii():
        return text
    return re.sub(r"[^\x00-\x7f]+", lambda match: json.dumps(match[0])[1:-1], text)


def print_table(rows: Sequence[Sequence[str]], text_columns: int = 1) -> None:
    """Align the first `text_columns` to the left and the rest to the right."""
    print(aligned(rows, text_columns))


def print_notes(notes: Iterable[str]) -> None:
    for note in notes:
        print(f"note: {note}", file=sys.stderr)


@contextmanager
def progress_line(label: str) -> Iterator[Progress]:
    """Report work that lasts over a second: in place on a terminal, and else every five seconds."""
    in_place = sys.stderr.isatty()
    shown = False
    due = time.monotonic() + 1

    def report(fraction: float) -> None:
        nonlocal due, shown
        if time.monotonic() >= due:
            due = time.monotonic() + (0.2 if in_place else 5)
            shown = True
            print(f"{label}: {fraction:4.0%}", end="\r" if in_place else "\n", file=sys.stderr)

    try:
        yield report
    finally:
        if shown and in_place:
            print(" " * (len(label) + 6), end="\r", file=sys.stderr)

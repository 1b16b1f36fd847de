"""CSV in which text stays text: a spreadsheet must not run a job called =1+1."""

import csv
import io
import re
from collections.abc import Iterable

_FORMULA = re.compile(r"'*\s*[=+\-@].|'*[\t\r]", re.DOTALL)


def guard(text: str) -> str:
    """Put an apostrophe before text that a spreadsheet would take for a formula."""
    return "'" + text if _FORMULA.match(text) else text


def unguard(text: str) -> str:
    """The text that `guard` was given."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def csv_text(rows: Iterable[Iterable[object]], separator: str = ",") -> str:
    """Strings are guarded, numbers keep every digit, and None is an empty cell."""
    text = io.StringIO()
    writer = csv.writer(text, delimiter=separator, lineterminator="\n")
    for row in rows:
        writer.writerow([guard(cell) if isinstance(cell, str) else cell for cell in row])
    return text.getvalue()


def csv_bytes(rows: Iterable[Iterable[object]], separator: str = ",") -> bytes:
    """`csv_text` in UTF-8. Beyond ASCII it gets the byte-order mark, which Excel needs."""
    text = csv_text(rows, separator)
    return text.encode("ascii" if text.isascii() else "utf-8-sig", "replace")

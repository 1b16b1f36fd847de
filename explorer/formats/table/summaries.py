"""Rows such as Total and Average, which are no jobs, and jobs that have such a name."""

import math
import re
from collections.abc import Callable, Iterable
from decimal import Decimal
from typing import Any

import numpy as np

from explorer.formats.grid import text_of
from explorer.model.arrays import Floats
from explorer.model.notation import INELIGIBLE

_STATISTICS: dict[str, Callable[[Floats], Any]] = {
    r"((grand|sub) ?)?totals?|sum|summe|gesamt|somme|suma": np.sum,
    r"average|avg|mean|mittelwert|durchschnitt|moyenne|promedio": np.mean,
    r"median": np.median,
    r"min(imum)?": np.min,
    r"max(imum)?": np.max,
}
_MARK = "job: "
_NAME = re.compile(rf"({_MARK})*({'|'.join(_STATISTICS)})[:.]?", re.IGNORECASE).fullmatch
_AMONG_NAMES = re.compile(rf"\n({_MARK}|all$|{'|'.join(_STATISTICS)})", re.MULTILINE).search
_PLAIN = re.compile(r"[0-9]+\.?[0-9]*([eE][+-]?[0-9]{1,2})?").fullmatch


def marked(name: str) -> str:
    """A job is marked as one where its name would say something else."""
    return _MARK + name if _NAME(name) else name


def unmarked(label: str) -> str:
    return label.removeprefix(_MARK) if _NAME(label) else label


def any_needs_a_look(labels: Iterable[str]) -> bool:
    """Whether any of these rows may be a summary, or is marked as a job."""
    return bool(_AMONG_NAMES("\n" + "\n".join(labels).lower()))


def summary_function(label: str) -> Callable[[Floats], Any] | None:
    """What a row with this label would work out from the rows above."""
    match = _NAME(label)
    if match is None or match[1]:
        return None
    return next(f for words, f in _STATISTICS.items() if re.fullmatch(words, match[2], re.I))


def sums_up(statistic: Callable[[Floats], Any], columns: Iterable[tuple[object, Floats]]) -> bool:
    """Whether each cell is empty, or the statistic of the numbers above it to the digits shown."""
    for cell, above in columns:
        text = text_of(cell).replace(",", ".")
        if text in ("", INELIGIBLE):
            continue
        if not _PLAIN(text):
            return False
        rounding = 0.5 * 10.0 ** int(Decimal(text).as_tuple().exponent)
        expected = statistic(above) if len(above) else 0
        if not math.isclose(float(text), expected, rel_tol=1e-6, abs_tol=rounding):
            return False
    return True


def is_margin(cell: object, others: Floats) -> bool:
    """Whether a cell could be in a pivot table's margin: the sum of `others`, or some mean."""
    text = text_of(cell).replace(",", ".")
    if not _PLAIN(text) or not len(others):
        return text in ("", INELIGIBLE)
    inside = others.min() * (1 - 1e-9) <= float(text) <= others.max() * (1 + 1e-9)
    return bool(inside) or sums_up(np.sum, [(cell, others)])

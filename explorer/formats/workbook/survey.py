"""What must be known of a sheet before calamine reads it."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from explorer.formats.table.headings import OWN
from explorer.formats.workbook.writer import column_letters
from explorer.model.errors import InputError, quoted
from explorer.model.instance import MAX_CELLS

Area = tuple[tuple[int, int], tuple[int, int]]
"""The first and the last cell, each as a row and a column counted from 0."""


@dataclass
class Survey:
    """How far a sheet's filled cells reach, and which of them calamine would get wrong."""

    rows: int = 0
    columns: int = 0
    faults: dict[int, dict[int, str]] = field(default_factory=dict)
    """By row from 1 and column from 0: errors, and formulas that were never worked out."""
    merged: list[Area] = field(default_factory=list)
    """Only for ods: calamine knows those of the other formats."""


def check_reach(surveys: Mapping[str, Survey], name: str) -> None:
    """Refuse a workbook that this sheet makes too large."""
    survey = surveys[name]
    cells = sum(other.rows * other.columns for other in surveys.values())
    if cells - survey.rows * min(len(OWN), survey.columns - 1) > MAX_CELLS * 1.01:
        corner = f"{column_letters(survey.columns - 1)}{survey.rows}"
        raise InputError(
            f"Sheet {quoted(name)} reaches to {corner}. The limit is {MAX_CELLS:,} cells."
        )

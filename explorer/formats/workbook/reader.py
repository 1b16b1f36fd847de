"""A workbook: its tables, and perhaps a sheet with our settings."""

import json
from dataclasses import replace
from typing import Any

from explorer.formats.native.json_file import properties_from_json
from explorer.formats.options import DEFAULTS, Reading, ReadOptions, inside
from explorer.formats.several_tables import read_sheets
from explorer.formats.table.headings import OWN
from explorer.formats.table.orientation import JobTable
from explorer.formats.table.reader import read_table
from explorer.formats.table.sheet import Sheet
from explorer.formats.workbook.sheets import load_workbook
from explorer.formats.writing import SETTINGS_SHEET
from explorer.model.errors import quoted
from explorer.progress import Progress, part


def read_workbook(data: bytes, options: ReadOptions, progress: Progress) -> Reading:
    book = load_workbook(data, part(progress, 0, 0.5))
    sheets = dict(book.sheets)
    properties = _properties(sheets.pop(SETTINGS_SHEET)) if SETTINGS_SHEET in sheets else {}
    if book.untouched and options == DEFAULTS and len(sheets) == 1:
        reading = read_table(_own_table(*sheets.values()), options, part(progress, 0.5, 1))
    else:
        reading = read_sheets(sheets, options, part(progress, 0.5, 1))
    rest = () if book.untouched else ("the workbook's formatting, formulas and other sheets",)
    return replace(reading, instance=replace(reading.instance, **properties)).noting(unread=rest)


def _own_table(sheet: Sheet) -> JobTable:
    """In a sheet as we wrote it, a heading that is not one of our own is a machine's name."""
    header = sheet.sample[0]
    own = {heading: role for role, heading in OWN.items()}
    return JobTable(header, sheet.without_first(1), roles=[own.get(h, "time") for h in header])


def _properties(sheet: Sheet) -> dict[str, Any]:
    with inside(f"sheet {quoted(SETTINGS_SHEET)}"):
        return properties_from_json({row[0]: _json_value(row[-1]) for row in sheet.sample})


def _json_value(text: str) -> object:
    """A value that was retyped without its quotes is text."""
    try:
        return json.loads(text)
    except (ValueError, RecursionError):
        return text

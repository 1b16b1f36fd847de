"""The sheets of an xlsx, ods or xls file.

Calamine reads the cells. It hands back an error such as #DIV/0! as an empty cell, which here would
mean "cannot run", and it makes room for every cell up to the farthest. So a survey comes first.
"""

import io
import struct
import zipfile
import zlib
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from typing import Any
from xml.etree import ElementTree

from python_calamine import (
    CalamineError,
    CalamineSheet,
    CalamineWorkbook,
    PasswordError,
    SheetVisibleEnum,
)

from explorer.formats.grid import text_of
from explorer.formats.limits import MAX_UNPACKED, check_bytes
from explorer.formats.table.header import is_word
from explorer.formats.table.sheet import Row, Sheet, filled_width, reported
from explorer.formats.workbook.ods import survey_ods
from explorer.formats.workbook.survey import Area, Survey
from explorer.formats.workbook.writer import OWN_MARK
from explorer.formats.workbook.xls import XLS_START, survey_xls
from explorer.formats.workbook.xlsx import survey_xlsx
from explorer.model.errors import InputError, quoted
from explorer.progress import Progress

_DAMAGE = (
    zipfile.BadZipFile, zlib.error, ElementTree.ParseError, CalamineError, struct.error,
    EOFError, LookupError, OSError, RuntimeError, ValueError, OverflowError,
)  # fmt: skip
_DAY_ZERO = datetime(1899, 12, 31)
_LEAP_BUG = datetime(1900, 3, 1)
"""Up to here, Excel's dates count from `_DAY_ZERO`. They are long durations formatted as h:mm."""


@dataclass(frozen=True)
class Workbook:
    """The cells of a spreadsheet file."""

    sheets: dict[str, Sheet]
    """Those that are visible and not empty."""
    untouched: bool
    """Whether the file is just as we wrote it."""


def load_workbook(data: bytes, progress: Progress) -> Workbook:
    try:
        is_xls = data.startswith(XLS_START)
        in_order = survey_xls(data) if is_xls else []
        surveys, untouched = ({}, False) if is_xls else _survey_archive(data, progress)
        with CalamineWorkbook.from_filelike(io.BytesIO(data)) as book:
            named = zip(book.sheet_names, in_order, strict=is_xls)
            surveys |= {name: survey for name, survey in named if survey}
            hidden = {s.name for s in book.sheets_metadata if s.visible != SheetVisibleEnum.Visible}
            names = [name for name in book.sheet_names if name in surveys and name not in hidden]
            sheets = {
                name: _sheet(name, book.get_sheet_by_name(name), surveys[name]) for name in names
            }
    except InputError:
        raise
    except PasswordError:
        raise InputError("The workbook has a password. Save it without one.") from None
    except BaseException as error:
        if not isinstance(error, _DAMAGE) and not _is_panic(error):
            raise
        raise InputError("The workbook is cut off or damaged.") from None
    return Workbook({name: sheet for name, sheet in sheets.items() if sheet.sample}, untouched)


def _survey_archive(data: bytes, progress: Progress) -> tuple[dict[str, Survey], bool]:
    """Each sheet's survey, and whether the file is just as we wrote it."""
    archive = zipfile.ZipFile(io.BytesIO(data))
    size = sum(member.file_size for member in archive.infolist())
    check_bytes(size, MAX_UNPACKED, "The workbook unpacks to")
    names = archive.namelist()
    if "xl/workbook.xml" in names:
        survey = survey_xlsx
    elif (
        "content.xml" in names
        and "mimetype" in names
        and b"spreadsheet" in archive.read("mimetype")
    ):
        survey = survey_ods
    else:
        raise InputError("This archive is no xlsx or ods workbook. Save it as xlsx or CSV.")
    return survey(archive, lambda done: progress(0.6 * done / size)), archive.comment == OWN_MARK


def _is_panic(error: BaseException) -> bool:
    """Whether calamine's Rust code gave up. That exception cannot be imported."""
    return type(error).__name__ == "PanicException"


def _sheet(name: str, cells: CalamineSheet, survey: Survey) -> Sheet:
    def all_rows() -> Iterator[tuple[int, list[Any]]]:
        indent = [""] * cells.start[1] if cells.start else []
        source = cells.iter_rows() if cells.start else iter(())
        for number in range(1, max(survey.rows, cells.total_height + 1) + 1):
            try:
                found = next(source, [])
            except BaseException as error:
                if not isinstance(error, OverflowError) and not _is_panic(error):
                    raise
                raise InputError(
                    f"Row {number} of the sheet {quoted(name)} has a number that is far too large "
                    "for its format as a time or date. Correct it, or format the cell as a number."
                ) from None
            row = indent + [cell if type(cell) is float else _plain(cell) for cell in found]
            row += [""] * (survey.columns - len(row))
            for column, text in survey.faults.get(number, {}).items():
                row[column : column + 1] = [text]
            if filled_width(row):
                yield number, row

    merged = survey.merged or cells.merged_cell_ranges or []
    count = max(survey.rows, cells.height)
    return Sheet(lambda progress: reported(_unmerged(all_rows(), merged), count, progress))


def _plain(cell: object) -> object:
    """A cell as a float, or as the text that a CSV file would have for it."""
    if isinstance(cell, str):
        return cell.strip()
    if isinstance(cell, date):
        moment = cell if isinstance(cell, datetime) else datetime.combine(cell, time())
        cell = moment - _DAY_ZERO if moment < _LEAP_BUG else cell
    if isinstance(cell, timedelta) and not cell.days:
        return f"0 days {cell}"  # Unlike a clock time, it does not count from the earliest.
    return float(cell) if type(cell) is int else str(cell)


def _unmerged(rows: Iterator[tuple[int, list[Any]]], merged: list[Area]) -> Iterator[Row]:
    """A merged cell counts in all its places. A title or a heading is not repeated across."""
    starting = defaultdict(list)
    for (top, left), (bottom, right) in merged:
        starting[top + 1].append((bottom + 1, left, right + 1))
    covering: list[tuple[int, int, list[object]]] = []
    for number, row in rows:
        covering = [area for area in covering if area[0] >= number]
        for last, left, end in starting.get(number, ()):
            if values := row[left:end]:
                alone = len(row) - row.count("") == 1 and not covering
                width = 1 if alone or is_word(text_of(values[0])) else len(values)
                covering.append((last, left, values[:1] * width))
        for _, left, values in covering:
            row[left : left + len(values)] = values
        yield number, row

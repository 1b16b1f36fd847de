"""The sheets of an xlsx file.

Calamine reads the cells. It hands back an error such as #DIV/0! as an empty cell, which here would
mean "cannot run", and it makes room for every cell up to the farthest. So we look first.
"""

import html
import io
import posixpath
import re
import zipfile
import zlib
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import IO, Any
from xml.etree import ElementTree

from python_calamine import CalamineError, CalamineSheet, CalamineWorkbook

from explorer.formats.grid import text_of
from explorer.formats.limits import MAX_UNPACKED, MEGABYTE, check_bytes
from explorer.formats.table.header import is_word
from explorer.formats.table.headings import OWN
from explorer.formats.table.sheet import Row, Sheet, filled_width, reported
from explorer.formats.workbook.writer import OWN_MARK, column_letters
from explorer.model.errors import InputError, quoted
from explorer.model.instance import MAX_CELLS
from explorer.progress import Progress

_FILLED = rb""" r=["']([A-Z]{1,3})%b["'][^<>/]*>"""
_COLUMN = re.compile(_FILLED % rb"[0-9]+")
_LAST_ROW = re.compile(rb".*" + _FILLED % rb"([0-9]{1,9})", re.DOTALL)
_CELL = re.compile(rb"<(?:\w+:)?c\s([^<>]*)(?<!/)>(.*?)</(?:\w+:)?c>", re.DOTALL)
_PLACE = re.compile(rb"""\br=["']([A-Z]{1,3})([0-9]{1,9})""")
_VALUE, _FORMULA = (re.compile(rb"<(?:\w+:)?%b(?:\s[^<>]*)?>([^<]*)" % tag) for tag in (b"v", b"f"))
_DAMAGE = (
    zipfile.BadZipFile, zlib.error, ElementTree.ParseError, CalamineError,
    EOFError, KeyError, OSError, RuntimeError, UnicodeError, OverflowError,
)  # fmt: skip


@dataclass(frozen=True)
class Workbook:
    sheets: dict[str, Sheet]
    """Those that are visible and not empty."""
    untouched: bool
    """Whether the file is just as we wrote it."""


@dataclass
class _Survey:
    rows: int = 0
    columns: int = 0
    faults: dict[int, dict[int, str]] = field(default_factory=dict)
    """By row and column: errors, and formulas that were never worked out."""


def load_workbook(data: bytes, progress: Progress) -> Workbook:
    try:
        archive = zipfile.ZipFile(io.BytesIO(data))
        if "xl/workbook.xml" not in archive.namelist():
            raise InputError("This archive is no xlsx workbook. Save it as xlsx or CSV.")
        size = sum(member.file_size for member in archive.infolist())
        check_bytes(size, MAX_UNPACKED, "The workbook unpacks to")
        surveys = _survey_sheets(archive, lambda done: progress(0.6 * done / size))
        with CalamineWorkbook.from_filelike(io.BytesIO(data)) as book:
            sheets = {name: _sheet(book.get_sheet_by_name(name), s) for name, s in surveys.items()}
    except InputError:
        raise
    except (*_DAMAGE, ValueError):
        raise InputError("The workbook is cut off or damaged.") from None
    filled = {name: sheet for name, sheet in sheets.items() if sheet.sample}
    return Workbook(filled, archive.comment == OWN_MARK)


def _survey_sheets(archive: zipfile.ZipFile, progress: Progress) -> dict[str, _Survey]:
    """`progress` gets the number of bytes done."""
    surveys: dict[str, _Survey] = {}
    done = cells = 0
    for name, path in _sheet_paths(archive).items():
        survey = surveys[name] = _Survey()
        with archive.open(path) as member:
            for piece in _pieces(member):
                _look_over(piece, survey)
                progress(done := done + len(piece))
                if cells + survey.rows * (survey.columns - len(OWN)) > MAX_CELLS * 1.01:
                    corner = f"{column_letters(survey.columns - 1)}{survey.rows}"
                    raise InputError(
                        f"Sheet {quoted(name)} reaches to {corner}. "
                        f"The limit is {MAX_CELLS:,} cells."
                    )
        cells += survey.rows * survey.columns
    return surveys


def _sheet_paths(archive: zipfile.ZipFile) -> dict[str, str]:
    links, book = (
        ElementTree.fromstring(archive.read(f"xl/{part}"))
        for part in ("_rels/workbook.xml.rels", "workbook.xml")
    )
    targets = {
        link.attrib["Id"]: posixpath.normpath(posixpath.join("/xl", link.attrib["Target"]))[1:]
        for link in links
        if link.attrib["Type"].endswith("/worksheet")
    }
    return {
        sheet.attrib["name"]: targets[link]
        for sheet in book.iterfind(".//{*}sheet")
        for key, link in sheet.attrib.items()
        if key.endswith("}id") and link in targets and sheet.get("state", "visible") == "visible"
    }


def _pieces(member: IO[bytes]) -> Iterator[bytes]:
    """A sheet's XML, cut only between cells."""
    rest = b""
    while more := member.read(MEGABYTE // 2):
        piece = rest + more
        end = max(piece.rfind(b"c>") + 2, len(piece) - MEGABYTE)
        rest = piece[end:]
        yield piece[:end]


def _look_over(piece: bytes, survey: _Survey) -> None:
    if last := _LAST_ROW.match(piece):
        survey.rows = max(survey.rows, int(last[2]))
        widest = max(map(_column_number, set(_COLUMN.findall(piece))))
        survey.columns = max(survey.columns, widest + 1)
    if b'"e"' in piece or b"'e'" in piece or b"f>" in piece:
        for attributes, content in _CELL.findall(piece):
            if (text := _fault(attributes, content)) and (place := _PLACE.search(attributes)):
                survey.faults.setdefault(int(place[2]), {})[_column_number(place[1])] = text


def _fault(attributes: bytes, content: bytes) -> str:
    value, formula = _VALUE.search(content), _FORMULA.search(content)
    shown = value[1] if value else b""
    if re.search(rb"""\bt=["']e["']""", attributes):
        return shown.decode(errors="replace") or "#N/A"
    if formula and not shown and not re.search(rb"""\bt=["']str["']""", attributes):
        return "=" + html.unescape(formula[1].decode(errors="replace"))
    return ""


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters))) - 1


def _sheet(cells: CalamineSheet, survey: _Survey) -> Sheet:
    def all_rows() -> Iterator[tuple[int, list[Any]]]:
        indent = [""] * cells.start[1] if cells.start else []
        source = cells.iter_rows() if cells.start else iter(())
        for number in range(1, max(survey.rows, cells.total_height + 1) + 1):
            row = indent + [c.strip() if type(c) is str else c for c in next(source, [])]
            row += [""] * (survey.columns - len(row))
            for column, text in survey.faults.get(number, {}).items():
                row[column : column + 1] = [text]
            if filled_width(row):
                yield number, row

    merged, count = cells.merged_cell_ranges or [], max(survey.rows, cells.height)
    return Sheet(lambda progress: reported(_unmerged(all_rows(), merged), count, progress))


def _unmerged(
    rows: Iterator[tuple[int, list[Any]]], merged: list[tuple[tuple[int, int], tuple[int, int]]]
) -> Iterator[Row]:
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

"""What calamine does not tell about the sheets of an xlsx file."""

import html
import posixpath
import re
import zipfile
from collections.abc import Iterator
from typing import IO
from xml.etree import ElementTree

from explorer.formats.limits import MEGABYTE
from explorer.formats.workbook.survey import Survey, check_reach
from explorer.progress import Progress

_FILLED = rb""" r=["']([A-Z]{1,3})%b["'][^<>/]*>"""
_COLUMN = re.compile(_FILLED % rb"[0-9]+")
_LAST_ROW = re.compile(rb".*" + _FILLED % rb"([0-9]{1,9})", re.DOTALL)
_CELL = re.compile(rb"<(?:\w+:)?c\s([^<>]*)(?<!/)>(.*?)</(?:\w+:)?c>", re.DOTALL)
_PLACE = re.compile(rb"""\br=["']([A-Z]{1,3})([0-9]{1,9})""")
_VALUE, _FORMULA = (re.compile(rb"<(?:\w+:)?%b(?:\s[^<>]*)?>([^<]*)" % tag) for tag in (b"v", b"f"))


def survey_xlsx(archive: zipfile.ZipFile, progress: Progress) -> dict[str, Survey]:
    """Each visible sheet's survey. `progress` gets the number of bytes done."""
    surveys: dict[str, Survey] = {}
    done = 0
    for name, path in _sheet_paths(archive).items():
        surveys[name] = Survey()
        with archive.open(path) as member:
            for piece in _pieces(member):
                _look_over(piece, surveys[name])
                progress(done := done + len(piece))
                check_reach(surveys, name)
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


def _look_over(piece: bytes, survey: Survey) -> None:
    if last := _LAST_ROW.match(piece):
        survey.rows = max(survey.rows, int(last[2]))
        widest = max(map(_column_number, set(_COLUMN.findall(piece))))
        survey.columns = max(survey.columns, widest + 1)
    if b'"e"' in piece or b"'e'" in piece or b"f>" in piece or b"<f " in piece:
        for attributes, content in _CELL.findall(piece):
            if (text := _fault(attributes, content)) and (place := _PLACE.search(attributes)):
                survey.faults.setdefault(int(place[2]), {})[_column_number(place[1])] = text


def _fault(attributes: bytes, content: bytes) -> str:
    value = _VALUE.search(content)
    formula = _FORMULA.search(content)
    shown = value[1] if value else b""
    if re.search(rb"""\bt=["']e["']""", attributes):
        return shown.decode(errors="replace") or "#N/A"
    if formula and not shown and not re.search(rb"""\bt=["']str["']""", attributes):
        return "=" + html.unescape(formula[1].decode(errors="replace"))
    return ""


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**power for power, letter in enumerate(reversed(letters))) - 1

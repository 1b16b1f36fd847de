"""What calamine does not tell about the sheets of an ods file."""

import zipfile
from xml.etree.ElementTree import Element, iterparse

from explorer.formats.workbook.survey import Survey, check_reach
from explorer.progress import Progress

_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_VALUE_TYPE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}value-type"
_CALC_TYPE = "{urn:org:documentfoundation:names:experimental:calc:xmlns:calcext:1.0}value-type"


def survey_ods(archive: zipfile.ZipFile, progress: Progress) -> dict[str, Survey]:
    """Each sheet's survey. `progress` gets the number of bytes done."""
    surveys: dict[str, Survey] = {}
    name = ""
    row = 0
    with archive.open("content.xml") as member:
        for event, element in iterparse(member, ("start", "end")):
            if event == "start" and element.tag == f"{_TABLE}table":
                name = element.get(f"{_TABLE}name", "")
                surveys[name] = Survey()
                row = 0
            elif event == "end" and element.tag == f"{_TABLE}table-row":
                _look_over(element, row, surveys[name])
                check_reach(surveys, name)
                row += _count(element, "rows-repeated")
                element.clear()
                progress(member.tell())
    return surveys


def _look_over(cells: Element, row: int, survey: Survey) -> None:
    column = 0
    for cell in cells:
        repeats = _count(cell, "columns-repeated")
        fault = _fault(cell)
        if fault or _VALUE_TYPE in cell.attrib:
            survey.rows = row + _count(cells, "rows-repeated")
            survey.columns = max(survey.columns, column + repeats)
            last = (
                row + _count(cell, "rows-spanned") - 1,
                column + _count(cell, "columns-spanned") - 1,
            )
            if last != (row, column):
                survey.merged.append(((row, column), last))
        if fault:  # One of several equal faults is enough to refuse their row or column.
            places = range(column, column + min(repeats, 1000))
            survey.faults.setdefault(row + 1, {}).update(dict.fromkeys(places, fault))
        column += repeats


def _fault(cell: Element) -> str:
    formula = cell.get(f"{_TABLE}formula")
    shown = "".join(cell.itertext()).strip()
    if cell.get(_CALC_TYPE) == "error" or (formula and shown.startswith(("#", "Err:"))):
        return shown or "#N/A"
    if formula and _VALUE_TYPE not in cell.attrib and not len(cell):
        return "=" + formula.partition("=")[2]
    return ""


def _count(element: Element, what: str) -> int:
    return int(element.get(f"{_TABLE}number-{what}", 1))

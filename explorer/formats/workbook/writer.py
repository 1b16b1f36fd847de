"""Writes xlsx directly. openpyxl rounds numbers to 16 digits, which would change an instance."""

import re
import zipfile
from collections.abc import Iterable, Mapping, Sequence
from html import escape
from typing import BinaryIO

from explorer.formats.grid import Value
from explorer.formats.limits import MAX_UNPACKED, check_bytes
from explorer.model.errors import InputError, quoted

OWN_MARK = b"Schedule Explorer"
"""The archive's comment. It is gone once a spreadsheet program has saved the file."""
MAX_ROWS = 1_048_576
MAX_COLUMNS = 16_384
MAX_TEXT = 32_767

_XML = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'
_SCHEMAS = "http://schemas.openxmlformats.org"
_MAIN = f"{_SCHEMAS}/spreadsheetml/2006/main"
_RELATIONS = f"{_SCHEMAS}/officeDocument/2006/relationships"
_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml"
_FROZEN_HEADINGS = (
    '<sheetViews><sheetView workbookViewId="0"><pane xSplit="1" ySplit="1" topLeftCell="B2" '
    'activePane="bottomRight" state="frozen"/></sheetView></sheetViews>'
    '<sheetFormatPr defaultColWidth="16" defaultRowHeight="15"/>'
)
_UNWRITABLE = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")
_NEEDS_CARE = re.compile(r"[^ -%(-;=?-^a-~]").search


def write_workbook(file: BinaryIO, sheets: Mapping[str, Iterable[Sequence[Value]]]) -> None:
    """Strings are stored as text, so that none is run as a formula."""
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.comment = OWN_MARK
        for name, content in _skeleton(list(sheets)).items():
            with archive.open(name, "w") as member:
                member.write((_XML + content).encode())
        for number, rows in enumerate(sheets.values(), 1):
            with archive.open(f"xl/worksheets/sheet{number}.xml", "w") as member:
                start = f'{_XML}<worksheet xmlns="{_MAIN}">{_FROZEN_HEADINGS}<sheetData>'
                member.write(start.encode())
                for row in _row_elements(rows):
                    member.write(row.encode(errors="replace"))
                member.write(b"</sheetData></worksheet>")
        unpacked = sum(member.file_size for member in archive.infolist())
        check_bytes(unpacked, MAX_UNPACKED, "It would unpack to")


def column_letters(column: int) -> str:
    """A for column 0, and AA for column 26."""
    return (column_letters(column // 26 - 1) if column >= 26 else "") + chr(65 + column % 26)


def _row_elements(rows: Iterable[Sequence[Value]]) -> Iterable[str]:
    letters: list[str] = []
    for number, row in enumerate(rows, 1):
        letters += map(column_letters, range(len(letters), len(row)))
        cells = [
            f'<c r="{letter}{number}" t="inlineStr"><is>{_text_element(cell)}</is></c>'
            if isinstance(cell, str)
            else f'<c r="{letter}{number}"><v>{cell}</v></c>'
            for letter, cell in zip(letters, row, strict=False)
            if cell is not None
        ]
        yield f'<row r="{number}">{"".join(cells)}</row>'


def _text_element(text: str) -> str:
    if len(text) > MAX_TEXT:
        raise InputError(
            f"{quoted(text, 30)} is longer than the {MAX_TEXT:,} characters "
            "that a workbook's cell holds. Use JSON or CSV."
        )
    if _NEEDS_CARE(text):
        text = _UNWRITABLE.sub(lambda found: f"_x{ord(found[0]):04X}_", escape(text, quote=False))
    return f"<t>{text}</t>"


def _skeleton(names: list[str]) -> dict[str, str]:
    """The parts that tie the sheets together."""
    paths = {n: f"worksheets/sheet{n}.xml" for n in range(1, len(names) + 1)}
    types = "".join(
        f'<Override PartName="/xl/{path}" ContentType="{_TYPE}.worksheet+xml"/>'
        for path in paths.values()
    )
    sheets = "".join(f'<sheet name="{names[n - 1]}" sheetId="{n}" r:id="rId{n}"/>' for n in paths)
    return {
        "[Content_Types].xml": f'<Types xmlns="{_SCHEMAS}/package/2006/content-types">'
        '<Default Extension="rels" '
        'ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
        '<Default Extension="xml" ContentType="application/xml"/>'
        f'<Override PartName="/xl/workbook.xml" ContentType="{_TYPE}.sheet.main+xml"/>'
        f"{types}</Types>",
        "_rels/.rels": _relationships("officeDocument", ["xl/workbook.xml"]),
        "xl/workbook.xml": f'<workbook xmlns="{_MAIN}" xmlns:r="{_RELATIONS}">'
        f"<bookViews><workbookView/></bookViews><sheets>{sheets}</sheets></workbook>",
        "xl/_rels/workbook.xml.rels": _relationships("worksheet", paths.values()),
    }


def _relationships(kind: str, targets: Iterable[str]) -> str:
    links = "".join(
        f'<Relationship Id="rId{number}" Type="{_RELATIONS}/{kind}" Target="{target}"/>'
        for number, target in enumerate(targets, 1)
    )
    return f'<Relationships xmlns="{_SCHEMAS}/package/2006/relationships">{links}</Relationships>'

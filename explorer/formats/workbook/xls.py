"""What calamine does not tell about the sheets of an xls file: where they show errors.

The file is a small file system, whose stream "Workbook" is a list of records.
"""

import struct
from collections.abc import Iterator, Sequence

from explorer.formats.workbook.survey import Survey
from explorer.model.errors import InputError

XLS_START = b"\xd0\xcf\x11\xe0"

_LAST_SECTOR = 0xFFFFFFFA
_SMALL_SECTOR = 64
_ENTRY = 128
_FORMULA = 0x0006
_END = 0x000A
_PASSWORD = 0x002F
_SHEET = 0x0085
_BOOLEAN_OR_ERROR = 0x0205
_ERRORS = {0: "#NULL!", 7: "#DIV/0!", 15: "#VALUE!", 23: "#REF!", 29: "#NAME?", 36: "#NUM!"}


def survey_xls(data: bytes) -> list[Survey | None]:
    """Each sheet's survey, in order, and None for a chart or a macro."""
    stream = _workbook_stream(data)
    surveys: list[Survey | None] = []
    for kind, record in _records(stream, 0):
        if kind == _PASSWORD:
            raise InputError("The workbook has a password. Save it without one.")
        if kind == _SHEET:
            start, _, sheet_type = struct.unpack_from("<IBB", record)
            surveys.append(None if sheet_type else _survey_sheet(stream, start))
    return surveys


def _survey_sheet(stream: bytes, start: int) -> Survey:
    survey = Survey()
    for kind, record in _records(stream, start):
        if kind == _BOOLEAN_OR_ERROR and record[7]:
            code = record[6]
        elif kind == _FORMULA and record[6] == 2 and record[12:14] == b"\xff\xff":
            code = record[8]
        else:
            continue
        row, column = struct.unpack_from("<HB", record)
        survey.faults.setdefault(row + 1, {})[column] = _ERRORS.get(code, "#N/A")
        survey.rows = max(survey.rows, row + 1)
        survey.columns = max(survey.columns, column + 1)
    return survey


def _records(stream: bytes, place: int) -> Iterator[tuple[int, bytes]]:
    while True:
        kind, size = struct.unpack_from("<HH", stream, place)
        if kind == _END:
            return
        yield kind, stream[place + 4 : place + 4 + size]
        place += 4 + size


def _workbook_stream(data: bytes) -> bytes:
    size = 1 << min(struct.unpack_from("<H", data, 30)[0], 12)
    directory_start, _, cutoff, small_start, _, more, more_count = struct.unpack_from(
        "<7I", data, 48
    )
    body = data[size:]
    tables = _numbers(data[76:512])
    for _ in range(min(more_count, len(body) // size)):
        *listed, more = _numbers(body[more * size :][:size])
        tables += listed
    sectors = [sector for sector in tables if sector < _LAST_SECTOR][: len(body) // size]
    following = _numbers(b"".join(body[sector * size : (sector + 1) * size] for sector in sectors))
    directory = _chain(body, size, following, directory_start)
    entries = {}
    for place in range(0, len(directory), _ENTRY):
        name = directory[place : place + 64].decode("utf-16-le", "replace").partition("\0")[0]
        entries[name.lower()] = struct.unpack_from("<II", directory, place + 116)
    if "encryptedpackage" in entries:
        raise InputError("The workbook has a password. Save it without one.")
    if not {"workbook", "book"} & entries.keys():
        raise InputError("This is an Office file, but no workbook. Save the table as xlsx or CSV.")
    start, length = entries.get("workbook") or entries["book"]
    if length >= cutoff:
        return _chain(body, size, following, start)
    small_body = _chain(body, size, following, next(iter(entries.values()))[0])
    return _chain(
        small_body, _SMALL_SECTOR, _numbers(_chain(body, size, following, small_start)), start
    )


def _chain(body: bytes, size: int, following: Sequence[int], sector: int) -> bytes:
    """The sectors of one stream, each of which names the next in `following`."""
    pieces: list[bytes] = []
    while sector < _LAST_SECTOR:
        if len(pieces) > len(body) // size:
            raise ValueError("The sectors run in a circle.")
        pieces.append(body[sector * size : (sector + 1) * size])
        sector = following[sector]
    return b"".join(pieces)


def _numbers(data: bytes) -> list[int]:
    return list(struct.unpack_from(f"<{len(data) // 4}I", data))

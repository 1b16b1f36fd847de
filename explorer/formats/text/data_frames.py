"""Tables as pandas, R and NumPy dump them: other programs' JSON, printed arrays and .npy files."""

import io
import json
import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from explorer.formats.table.headings import is_machine_like, role_of
from explorer.formats.table.sheet import Sheet, check_cells
from explorer.model.errors import InputError

_PRINTED_ARRAY = re.compile(
    r"\s*(?:(?:np\.)?array\()?(\[\s*\[[-+0-9a-z.,\s\[\]]*\])[^\[\]]*"
).fullmatch
_R_ROW = re.compile(r"^ *\[([0-9]+),\]", re.MULTILINE)
_R_COLUMN = re.compile(r"\[,([0-9]+)\]")


def printed_array(text: str) -> Sheet | None:
    """A matrix as NumPy prints it, or as Python prints a list of lists."""
    match = _PRINTED_ARRAY(text)
    if match is None:
        return None
    if "..." in match[1]:
        raise InputError("The array was printed with ... in place of some values. Use savetxt.")
    inner = match[1][1:-1]
    if re.sub(r"\[[^\[\]]*\]|[\s,]", "", inner):
        return None
    rows = [row.replace(",", " ").split() for row in re.findall(r"\[([^\[\]]*)\]", inner)]
    return Sheet.of(rows, " ")


def is_r_matrix(start: str) -> bool:
    return bool(_R_ROW.search(start) or _R_COLUMN.search(start.lstrip()[:10]))


def without_r_indices(text: str) -> str:
    """A matrix that R printed, with J1 for [1,] and M1 for [,1]."""
    return _R_COLUMN.sub(r"M\1", _R_ROW.sub(r"J\1", text))


def npy_sheet(data: bytes) -> Sheet:
    """The matrix of a file from `numpy.save`."""
    try:
        array = np.load(io.BytesIO(data), allow_pickle=False)
    except (ValueError, OSError, EOFError, MemoryError, SyntaxError, TypeError):
        raise InputError("The NumPy file is cut off or damaged, or holds objects.") from None
    if array.ndim not in (1, 2) or array.dtype.kind not in "iuf" or not array.size:
        raise InputError("The NumPy file must hold numbers, with a row for each job.")
    check_cells(array.size)
    rows = array.reshape(len(array), -1)
    return Sheet.of(rows.astype(str).tolist(), ",")


def parse_json(text: str) -> Any:
    """The value of a JSON text, or a list of the values of its lines. None if it is neither."""
    for candidate in (text, f"[{','.join(filter(str.strip, text.splitlines()))}]"):
        try:
            return json.loads(candidate, parse_float=str, parse_int=str, parse_constant=str)
        except (ValueError, RecursionError):
            pass
    return None


def syntax_fault(text: str) -> InputError:
    """Where and why a text is no JSON."""
    try:
        json.loads(text)
    except json.JSONDecodeError as error:
        return InputError(f"Line {error.lineno}, column {error.colno} is no JSON: {error.msg}.")
    except (ValueError, RecursionError):
        pass
    return InputError("Lists and objects are nested too deeply.")


def json_sheets(document: Any) -> dict[str, Sheet]:
    """The tables in any layout of `DataFrame.to_json`, or under keys such as "p" and "w"."""
    if isinstance(document, list):
        is_table = document and isinstance(document[0], list | dict)
        return {"": _sheet(_rows_of_list(document))} if is_table else {}
    if not isinstance(document, dict) or not document:
        return {}
    values = list(document.values())
    if isinstance(document.get("data"), list) and {"columns", "schema"} & document.keys():
        return {"": _sheet(_rows_of_frame(document))}
    if all(isinstance(value, dict) for value in values):
        return {"": _sheet(_rows_of_nested(document))}
    lists = {key: value for key, value in document.items() if isinstance(value, list) and value}
    if any(isinstance(value[0], list | dict) for value in lists.values()):
        return {key: _sheet(_rows_of_list(value)) for key, value in lists.items()}
    if len(lists) == len(values) and len({*map(len, values)}) == 1:
        return {"": _sheet([list(document), *map(list, zip(*values, strict=True))])}
    return {}


def _rows_of_list(items: list[Any]) -> list[list[Any]]:
    if not all(isinstance(item, dict) for item in items):
        return [item if isinstance(item, list) else [item] for item in items]
    records = list(map(_flattened, items))
    keys = list(dict.fromkeys(key for record in records for key in record))
    check_cells(len(keys) * len(records) // 2)
    return [keys, *([record.get(key) for key in keys] for record in records)]


def _flattened(record: Mapping[str, Any]) -> dict[str, Any]:
    """A job's times may be a list, or an object with a key for each machine."""
    flat: dict[str, Any] = {}
    for key, value in record.items():
        if isinstance(value, list) and role_of(key) == "time":
            flat |= {f"M{number}": time for number, time in enumerate(value, 1)}
        elif isinstance(value, dict) and role_of(key) == "time":
            flat |= value
        else:
            flat[key] = value
    return flat


def _rows_of_frame(document: Mapping[str, Any]) -> list[list[Any]]:
    """The layouts "split" and "table"."""
    rows = _rows_of_list(document["data"])
    columns = document.get("columns")
    if not isinstance(columns, list):
        return rows
    index = document.get("index")
    if not isinstance(index, list) or len(index) != len(rows):
        return [columns, *rows]
    return [["", *columns], *([name, *row] for name, row in zip(index, rows, strict=True))]


def _rows_of_nested(document: Mapping[str, Mapping[str, Any]]) -> list[list[Any]]:
    """The layouts "columns" and "index". The first is pandas' default, and has the jobs inside."""
    inner, *rows = _rows_of_list(list(document.values()))
    table = [["", *inner], *([name, *row] for name, row in zip(document, rows, strict=True))]
    outer_are_jobs = any(
        (role_of(key) in ("job", "weight", "release", "machine") and len(key) > 1)
        or is_machine_like(key)
        for key in inner
    )
    return table if outer_are_jobs else [list(column) for column in zip(*table, strict=True)]


def _sheet(rows: Sequence[Sequence[Any]]) -> Sheet:
    return Sheet.of([list(map(_text, row)) for row in rows], ",")


def _text(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, list | dict):
        return "a list" if isinstance(value, list) else "an object"
    return str(value).strip().encode(errors="replace").decode()  # JSON can hold half a character.

"""Taking values out of JSON objects, with an error that names the key if one is wrong."""

import difflib
import json
from collections.abc import Collection, Mapping, Sequence
from numbers import Real
from typing import Any, cast

from explorer.formats.grid import text_of
from explorer.formats.native.json_stream import StreamedJobs, check_nesting
from explorer.formats.options import inside
from explorer.model.errors import InputError, quoted
from explorer.model.numbers import parse_number


def foreign_keys(record: Mapping[str, object], known: Collection[str]) -> list[str]:
    """The keys that are not `known`. One that is nearly so is a typing slip, and is refused."""
    foreign = [key for key in record if key not in known]
    for key in foreign:
        check_nesting(record[key])
        word = str(key)[:30].strip().lower()
        missing = sorted(own for own in known if own not in record)
        meant = difflib.get_close_matches(word, missing, 1, 0.7)
        meant += [
            own for own in missing if len(own) > 1 and (word.startswith(own) or word == own[0])
        ]
        if meant:
            raise InputError(f'There is no key {quoted(key)}. Did you mean "{meant[0]}"?')
    return foreign


def list_at(record: Mapping[str, object], key: str) -> Sequence[Any]:
    """The list under a key that must be there."""
    if key not in record:
        raise InputError(f'The key "{key}" is missing. It must hold a list.')
    value: Any = record[key]
    if not isinstance(value, list | tuple | StreamedJobs):
        raise wrong_value(key, value, "a list")
    return cast(Sequence[Any], value)


def as_name(value: object, key: str) -> str:
    """A name, which may be given as a number."""
    if isinstance(value, bool) or not isinstance(value, str | Real):
        raise InputError(f'A name in "{key}" is {shown(value)}. It must be text.')
    return text_of(value).strip()


def text_at(record: Mapping[str, object], key: str) -> str:
    """The text under an optional key, or the empty text."""
    value = record.get(key)
    if not isinstance(value, str | None):
        raise wrong_value(key, value, "text")
    return (value or "").encode(errors="replace").decode()  # JSON can hold half a character.


def number_at(record: Mapping[str, object], key: str) -> float | None:
    """The number under an optional key, which may be written as a fraction."""
    if record.get(key) is None:
        return None
    with inside(f'key "{key}"'):
        return parse_number(str(record[key]))


def wrong_value(key: str, value: object, allowed: str) -> InputError:
    return InputError(f'"{key}" is {shown(value)}. It must be {allowed}.')


def shown(value: object) -> str:
    """A value as a message quotes it."""
    if isinstance(value, Mapping | list):
        return "a list" if isinstance(value, list) else "an object"
    return quoted(value) if isinstance(value, str) else json.dumps(value, default=str)[:60]

"""Reporting an error in a user's code by its file and line."""

import functools
import inspect
import traceback
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple

from explorer.model.errors import InputError

_SENT_CODE = "<dynamic-code>"
"""The file name that cloudpickle gives a function which it has sent to a worker."""


class CodePlace(NamedTuple):
    """A place in a user's code. It prints as in "mine.py, line 7"."""

    file: str
    line: int | None = None

    @classmethod
    def of(cls, function: Callable[..., object]) -> "CodePlace":
        """Where a function is defined. Ask early: one that is sent to a worker loses its file."""
        while isinstance(function, functools.partial):
            function = function.func
        for candidate in (inspect.unwrap(function), type(function).__call__):
            if code := getattr(candidate, "__code__", None):
                return cls(code.co_filename, code.co_firstlineno)
        return cls("Your function")

    def __str__(self) -> str:
        name = Path(self.file).name
        return f"{name}, line {self.line}" if self.line else name


class UserCodeError(InputError):
    """A user's rule or policy file raised an exception, which is this one's `__cause__`."""

    @classmethod
    def of(cls, error: BaseException, start: CodePlace) -> "UserCodeError":
        """Name the innermost line in the file of `start`, and not one of a library that it uses."""
        place = start
        detail = str(error)
        for frame in traceback.extract_tb(error.__traceback__):
            if frame.filename in (start.file, _SENT_CODE):
                place = CodePlace(start.file, frame.lineno)
        if isinstance(error, SyntaxError) and error.filename:
            place = CodePlace(error.filename, error.lineno)
            detail = error.msg
        return cls(f"{place}: {type(error).__name__}: {detail}".removesuffix(": "))

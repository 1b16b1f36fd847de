"""Reporting an error in a user's code by its file and line."""

import traceback
from pathlib import Path

from explorer.model.errors import InputError


class UserCodeError(InputError):
    """A user's rule or policy file raised an exception, which is this one's `__cause__`."""

    @classmethod
    def of(cls, error: BaseException, file: str | None = None) -> "UserCodeError":
        """Name the innermost line of the user's `file`, and not one of a library that it calls.

        By default that is the file of the function that the catcher of `error` called.
        """
        frames = traceback.extract_tb(error.__traceback__)[1:]
        file = file or (frames[0].filename if frames else None)
        places = [(frame.filename, frame.lineno) for frame in frames if frame.filename == file]
        detail = str(error)
        if isinstance(error, SyntaxError) and error.filename:
            places.append((error.filename, error.lineno))
            detail = error.msg
        where = place_text(*places[-1]) if places else Path(file or "Your rule").name
        return cls(f"{where}: {type(error).__name__}: {detail}".removesuffix(": "))


def place_text(file: str, line: int | None) -> str:
    """A place in a user's code, as in "mine.py, line 7"."""
    return f"{Path(file).name}, line {line}" if line else Path(file).name

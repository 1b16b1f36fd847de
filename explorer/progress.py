"""How long work reports on itself and is stopped."""

from collections.abc import Callable

Progress = Callable[[float], None]
"""Called with the fraction done, several times a second. It stops the work by raising."""


class Cancelled(Exception):
    """Raised by a `Progress` callback whose work is no longer wanted."""


def silent(fraction: float) -> None:
    """The `Progress` of work that nobody watches."""


def part(progress: Progress, start: float, end: float) -> Progress:
    """The `Progress` of one stage, which fills the range from `start` to `end` of the whole."""
    return lambda fraction: progress(start + fraction * (end - start))

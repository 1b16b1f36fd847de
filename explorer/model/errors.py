"""The error that users are meant to read."""


class InputError(ValueError):
    """Input that cannot be used. The message names the cause and what is allowed."""


def quoted(text: object, limit: int = 60) -> str:
    """A user's text as it appears in a message: on one line, and cut short if long."""
    shown = "".join(c if c.isprintable() else " " for c in str(text)[: limit + 1])
    return f'"{shown[:limit]}…"' if len(shown) > limit else f'"{shown}"'

"""Builds HTML in which every plain string is escaped, so that users' text stays text."""

from html import escape


class Html(str):
    """Finished markup, which `tag` does not escape again."""


def tag(name: str, *children: str, **attributes: str) -> Html:
    """An element. The keyword `aria_label` is the attribute aria-label, and `class_` is class."""
    pairs = "".join(
        f' {key.rstrip("_").replace("_", "-")}="{escape(value)}"'
        for key, value in attributes.items()
    )
    return Html(f"<{name}{pairs}>{joined(*children)}</{name}>")


def joined(*parts: str) -> Html:
    """The parts one after another, with those that are plain text escaped."""
    return Html("".join(part if isinstance(part, Html) else escape(part) for part in parts))

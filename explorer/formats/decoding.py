"""Forwards to `explorer.formats.text.decoding`."""

from explorer.formats.text.decoding import TextFile as Text

__all__ = ["Text"]

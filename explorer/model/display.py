"""How objects show in a notebook."""

from functools import singledispatch


@singledispatch
def notebook_html(shown: object) -> str | None:
    """HTML for a notebook's output cell, or None for plain text.

    The lower packages cannot import the one that draws, so `explorer.figures.notebook` registers
    a function for each of their classes here.
    """
    return None

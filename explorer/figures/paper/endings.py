"""The kinds of file that a figure can be written as."""

from pathlib import Path
from typing import Literal

from explorer.model.errors import InputError, quoted

Kind = Literal["pdf", "svg", "png", "tex", "gif", "csv", "html"]

ENDINGS: dict[str, Kind] = {
    ".pdf": "pdf",
    ".svg": "svg",
    ".png": "png",
    ".tex": "tex",
    ".tikz": "tex",
    ".gif": "gif",
    ".csv": "csv",
    ".html": "html",
    ".htm": "html",
}


def kind_of(path: str | Path) -> Kind:
    ending = Path(path).suffix.lower()
    if ending not in ENDINGS:
        name = quoted(Path(path).name)
        raise InputError(f"The ending of {name} names no format. Use {', '.join(ENDINGS)}.")
    return ENDINGS[ending]


def has_frames(kind: Kind, pages: bool) -> bool:
    """Whether the file has a page or a frame for each step."""
    return kind in ("gif", "html") or (kind == "pdf" and pages)

"""The scenes of a figure, with the author's choice of machines, curves and titles applied."""

from collections.abc import Sequence
from typing import NamedTuple

from explorer.figures.paper.layout import default_columns
from explorer.figures.scene import Scene
from explorer.model.figure_settings import FigureSettings


class Picture(NamedTuple):
    """The scenes of each page, in reading order, and the warnings so far."""

    pages: Sequence[Sequence[Scene]]
    columns: int
    notes: list[str]


def compose(
    pages: Sequence[Sequence[Scene]], settings: FigureSettings, notes: list[str]
) -> Picture:
    return Picture(pages, default_columns(pages[0], settings), list(dict.fromkeys(notes)))

"""The entries of the dialog's Format list."""

from typing import NamedTuple

from explorer.figures.paper.endings import Kind, has_frames


class Format(NamedTuple):
    """A kind of file, with the two settings that make another document of the same kind."""

    kind: Kind
    pages: bool = False
    table: bool = False

    @property
    def has_frames(self) -> bool:
        """Whether the file shows many steps, one after another."""
        return has_frames(self.kind, self.pages)

    @property
    def is_drawn(self) -> bool:
        """Whether the file is a picture, as opposed to a table."""
        return self.kind != "csv" and not self.table


PDF = Format("pdf")
PDF_PAGES = Format("pdf", pages=True)
LATEX_TABLE = Format("tex", table=True)
PLOT_FORMATS = {
    "PDF": PDF,
    "SVG": Format("svg"),
    "PNG": Format("png"),
    "TikZ": Format("tex"),
    "The numbers, as CSV": Format("csv"),
}
RUN_FORMATS = PLOT_FORMATS | {
    "Web page that replays the run": Format("html"),
    "PDF, a page a step": PDF_PAGES,
    "Animated GIF": Format("gif"),
    "The instance, as a LaTeX table": LATEX_TABLE,
}

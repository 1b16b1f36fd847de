"""Tables of results as plain text."""

from collections.abc import Sequence


def aligned(rows: Sequence[Sequence[str]], text_columns: int = 1) -> str:
    """The first `text_columns` are aligned to the left, and the rest to the right."""
    return aligned_columns(list(zip(*rows, strict=True)), text_columns)


def aligned_columns(columns: Sequence[Sequence[str]], text_columns: int = 1) -> str:
    """As `aligned`, for a table that is given column by column."""
    widths = [max(map(len, column)) for column in columns]
    line = "  ".join(
        f"%{-width if column < text_columns else width}s" for column, width in enumerate(widths)
    )
    return "\n".join([(line % row).rstrip() for row in zip(*columns, strict=True)])

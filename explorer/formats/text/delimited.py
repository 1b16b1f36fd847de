"""CSV and its relatives: finding the separator, and splitting the text into cells."""

import csv
import re
from collections.abc import Iterable, Iterator

from explorer.formats.limits import MAX_LINE
from explorer.formats.table.headings import role_of
from explorer.formats.table.sheet import Row, Sheet
from explorer.formats.text.decoding import TextFile
from explorer.model.errors import InputError, quoted
from explorer.model.notation import FAMILIES
from explorer.progress import Progress

SPACES = " "
"""As a separator: any run of blanks."""

_SEPARATORS = "\t;|,"
"""In order of trust: a comma may be a decimal mark, and a tab is hardly ever anything else."""
_DECLARATION = re.compile(r'\s*"?sep=(.)"?[ \t,;]*(\n|$)', re.IGNORECASE)
_OWN_HEADER = re.compile(r"job([,\t])weight\1release\1").match
_ENCLOSED = r'"[^"]*"|\([^()\n]*\)|\{[^{}\n]*\}'
_WORD = re.compile(rf"(?:{_ENCLOSED}|\S)+")
_PADDING = re.compile(r"(?<=[,;|])[ \t]+")
_UNCLOSED = re.compile(r"[({][^(){}\n]*+\n").search
_OPEN_CELL = re.compile(rf"(\{{|({'|'.join(FAMILIES)}) *\()[0-9a-z =:.,/+-]+", re.I).fullmatch
_RULE = re.compile(r"[-=:+| ]*[-=]{3}[-=:+| ]*").fullmatch

csv.field_size_limit(max(csv.field_size_limit(), MAX_LINE))


def delimited_sheet(text: TextFile) -> Sheet:
    start = text.start()
    declared = _DECLARATION.match(start)
    separator = declared[1] if declared and declared[1] != '"' else _find_separator(start)

    def rows(progress: Progress) -> Iterator[Row]:
        numbered = enumerate(split_lines(text.lines(progress), separator), 1)
        filled = ((number, cells) for number, cells in numbered if _holds_data(cells))
        if declared:
            next(filled, None)
        return filled

    return Sheet(rows, separator)


def split_lines(lines: Iterable[str], separator: str) -> Iterator[list[str]]:
    """The trimmed cells of each row."""
    ended = False

    def watched() -> Iterator[str]:
        nonlocal ended
        yield from lines
        ended = True

    if separator == SPACES:
        for number, words in enumerate(map(_WORD.findall, lines), 1):
            if words and words[-1].rfind('"') == 0:
                raise _never_closed(number, words[-1][1:])
            yield [word.strip('"') for word in words]
        return
    rows = csv.reader(watched(), delimiter=separator, skipinitialspace=True)
    try:
        for number, cells in enumerate(rows, 1):
            if ended:  # The reader looks past a row's last line only from within quotes.
                raise _never_closed(number, cells[-1])
            yield list(map(str.strip, _rejoined(cells, separator)))
    except csv.Error:
        raise InputError("A quotation mark is never closed.") from None


def _never_closed(row: int, text: str) -> InputError:
    return InputError(
        f"Row {row}: the quotation mark before {quoted(text.strip(), 30)} is never closed. "
        "Is the text cut off?"
    )


def _rejoined(cells: list[str], separator: str) -> list[str]:
    """Mend cells such as uniform(2, 6) that were typed without quotes."""
    if separator == "\t" or not _UNCLOSED("\n".join(cells)):
        return cells
    mended: list[str] = []
    start = None
    for cell in cells:
        mended.append(cell)
        if start is None and len(mended) > 1 and _OPEN_CELL(cell):
            start = len(mended) - 1
        elif start is not None and cell.rstrip().endswith((")", "}")):
            mended[start:], start = [separator.join(mended[start:])], None
    return mended


def _holds_data(cells: list[str]) -> bool:
    """Empty rows, comments and the rules of a Markdown table do not."""
    filled = len(cells) - cells.count("")
    if filled == 0 or (filled == 1 and cells[0].startswith(("# ", "//", "% ", "```"))):
        return False
    return not all(len(cell) < 500 and _RULE(cell) for cell in cells if cell)


def _find_separator(start: str) -> str:
    if own := _OWN_HEADER(start):
        return own[1]
    bare = _PADDING.sub("", re.sub(_ENCLOSED, lambda m: _emptied(m[0]), start))
    lines = [line.strip() for line in bare.split("\n")[:200] if line.strip()]
    for line in lines[:20]:
        for separator in _SEPARATORS:
            roles = set(map(role_of, line.split(separator, 8)[:8]))
            if len(roles & {"job", "weight", "release"}) > 1:
                return separator
    counts = {mark: sum(mark in line for line in lines) for mark in _SEPARATORS}
    needed = max(0.6 * max(counts.values()), 0.2 * len(lines))
    return next((mark for mark, count in counts.items() if count and count >= needed), SPACES)


def _emptied(enclosed: str) -> str:
    """Quoted or bracketed text without the marks that could pass for separators."""
    return re.sub(r"[\t;|,\n]", " ", enclosed)

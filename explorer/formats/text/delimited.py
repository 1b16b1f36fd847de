"""CSV and its relatives: finding the separator, and splitting the text into cells."""

import csv
import re
from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import chain, islice
from operator import itemgetter

from explorer.formats.limits import MAX_LINE
from explorer.formats.table.header import has_header, is_word
from explorer.formats.table.headings import is_machine_like, role_of, roles_of
from explorer.formats.table.sheet import Row, Sheet
from explorer.formats.text.aligned import ENCLOSED, never_closed, splitter_for
from explorer.formats.text.decoding import TextFile
from explorer.model.errors import InputError
from explorer.model.notation import FAMILIES
from explorer.progress import Progress, silent

SPACES = " "
"""As a separator: any run of blanks."""

_TextRow = tuple[int, list[str]]
"""A row's number, and its cells."""

_SEPARATORS = "\t;|,"
"""In order of trust: a comma may be a decimal mark, and a tab is hardly ever anything else."""
_DECLARATION = re.compile(r'\s*"?sep=(.)"?[ \t,;]*(\n|$)', re.IGNORECASE)
_OWN_HEADER = re.compile(r"job([,\t])weight\1release\1").match
_PADDING = re.compile(r"(?<=[,;|])[ \t]+")
_UNCLOSED = re.compile(r"[({][^(){}\n]*+\n").search
_OPEN_CELL = re.compile(rf"(\{{|({'|'.join(FAMILIES)}) *\()[0-9a-z =:.,/+-]+", re.I).fullmatch
_RULE = re.compile(r"[-=:+| ]*[-=]{3}[-=:+| ]*").fullmatch
_NUMBERS_AND_BLANKS = re.compile(r"[0-9.]++(?: ++[0-9.]++)++(?: *#.*)?").fullmatch
_DECIMAL = re.compile(r"[0-9]+,[0-9]+").fullmatch
_TWO_DECIMALS = re.compile(r",[0-9]+ +(?![0-9]{3},)[0-9]").search
_QUOTED_NUMBER = re.compile(rb'"[0-9.\s]*+,[0-9][0-9.,\s]*+"').search
_DIGIT_AFTER_COMMA = re.compile(rb",[0-9]").search
_ROW_COUNT = re.compile(r"\([0-9]+ rows?\)").fullmatch
_COMMENT_LINES = re.compile(r"^(?:#|//|%) (.*)", re.MULTILINE).findall
_BARE_SIGN = re.compile(rb"[eE+-](?<![0-9.eE].)").search
_COMMENTS = ("# ", "//", "% ", "```")
_MAY_BE_NO_DATA = frozenset(("", *"#/%`-=:+|("))
"""The first character of a row that is empty, a comment or a rule."""
_FIRST_ROWS = 250

csv.field_size_limit(max(csv.field_size_limit(), MAX_LINE))


def delimited_sheet(text: TextFile) -> Sheet:
    """The rows of a text, without its comments and rules."""
    if _has_only_numbers(text):
        return Sheet(partial(_rows_of_numbers, text), SPACES, commas=False, only_numbers=True)
    start = text.start()
    declared = _DECLARATION.match(start)
    separator = declared[1] if declared and declared[1] != '"' else _find_separator(start)
    split = _splitter(text, start, separator)

    def first_and_rest(progress: Progress) -> tuple[list[_TextRow], Iterator[_TextRow]]:
        numbered = enumerate(split(text.lines(progress)), 1)
        first = list(islice(numbered, _FIRST_ROWS))
        if declared:
            del first[: next((n for n, cells in first if cells), 0)]
        return first, numbered

    with_header = None
    if "#" in start:
        with_header = _with_commented_header(first_and_rest(silent)[0], separator)

    def rows(progress: Progress) -> Iterator[Row]:
        first, rest = first_and_rest(progress)
        return (
            row
            for row in chain(with_header or first, rest)
            if (cells := row[1]) and (cells[0][:1] not in _MAY_BE_NO_DATA or _holds_data(cells))
        )

    return Sheet(
        rows,
        separator,
        commas=_may_have_decimal_commas(text, separator),
        comments=_COMMENT_LINES(start),
        starts_with_comment=bool(with_header),
    )


def has_own_header(start: str) -> bool:
    """Whether a text starts as the CSV and TSV that we write."""
    return bool(_OWN_HEADER(start))


def _has_only_numbers(text: TextFile) -> bool:
    """Whether blanks part the cells, and none is a word, a comment or a rule."""
    digits = b"0123456789. \r\n"
    if text.data[:1000].translate(None, digits + b"eE+-"):
        return False
    others = text.data.translate(None, digits)
    return not others or not (others.translate(None, b"eE+-") or _BARE_SIGN(text.data))


def _rows_of_numbers(text: TextFile, progress: Progress) -> Iterator[Row]:
    return filter(itemgetter(1), enumerate(map(str.split, text.lines(progress)), 1))


def _splitter(
    text: TextFile, start: str, separator: str
) -> Callable[[Iterable[str]], Iterator[list[str]]]:
    """A function from lines to the trimmed cells of each row."""
    if separator == SPACES:
        return splitter_for(start.split("\n")[:_FIRST_ROWS])
    needs_care = b'"({ \t\x0b\x0c\x1c\x1d\x1e\x1f'.replace(separator.encode(), b"")
    if text.data.isascii() and not any(byte in text.data for byte in needs_care):
        return lambda lines: (line.rstrip("\n").split(separator) for line in lines)
    return lambda lines: split_lines(lines, separator)


def _may_have_decimal_commas(text: TextFile, separator: str) -> bool:
    """A quick look at the bytes, which spares most tables a second pass over their cells."""
    if text.encoding != "utf-8":
        return True
    return bool((_QUOTED_NUMBER if separator == "," else _DIGIT_AFTER_COMMA)(text.data))


def split_lines(lines: Iterable[str], separator: str) -> Iterator[list[str]]:
    """The trimmed cells of each row, for any separator but `SPACES`."""
    ended: list[bool] = []

    def note_the_end() -> Iterator[str]:
        ended.append(True)
        yield from ()

    rows = csv.reader(chain(lines, note_the_end()), delimiter=separator, skipinitialspace=True)
    width = 0
    try:
        for number, cells in enumerate(rows, 1):
            if ended:  # The reader looks past a row's last line only from within quotes.
                raise never_closed(number, cells[-1])
            whole = number > _FIRST_ROWS and len(cells) == width
            trimmed = list(map(str.strip, cells if whole else _rejoined(cells, separator)))
            width = len(trimmed) if number <= _FIRST_ROWS and trimmed else width
            yield trimmed
    except csv.Error:
        raise InputError("A quotation mark is never closed.") from None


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
            mended[start:] = [separator.join(mended[start:])]
            start = None
    return mended


def _holds_data(cells: list[str]) -> bool:
    """Empty rows, comments, rules and a database's count of the rows do not."""
    filled = len(cells) - cells.count("")
    if filled == 0 or (filled == 1 and cells[0].startswith(_COMMENTS)):
        return False
    if len(cells) == 1 and _ROW_COUNT(cells[0]):
        return False
    return not all(len(cell) < 500 and _RULE(cell) for cell in cells if cell)


def _with_commented_header(rows: list[_TextRow], separator: str) -> list[_TextRow] | None:
    """The rows with the comment above them as their header, or None if it cannot be one."""
    filled = [place for place, (_, cells) in enumerate(rows) if any(cells)]
    first = next((i for i, place in enumerate(filled) if not rows[place][1][0].startswith("#")), 0)
    if first == 0:
        return None
    number, comment = rows[filled[first - 1]]
    data = rows[filled[first]][1]
    words = [comment[0].lstrip("# "), *comment[1:]]
    if len(words) == 1:
        words = re.split(r"\s*[,;|\t]\s*" if re.search("[,;|\t]", words[0]) else r"\s+", words[0])
    names_columns = {"weight", "release"} & {*roles_of(words)} or any(
        is_machine_like(word) and role_of(word) is None for word in words
    )
    is_header = names_columns or (len(comment) > 1 and separator != SPACES)
    if (
        is_header
        and len(words) == len(data)
        and all(words)
        and not (any(map(is_word, data)) and has_header([data]))
    ):
        return [(number, words), *rows[filled[first] :]]
    return None


def _find_separator(start: str) -> str:
    if own := _OWN_HEADER(start):
        return own[1]
    bare = _PADDING.sub("", re.sub(ENCLOSED, lambda m: _emptied(m[0]), start))
    lines = [line.strip() for line in bare.split("\n")[:200] if line.strip()]
    lines = [line for line in lines if not line.startswith("# ")] or lines
    for line in lines[:20]:
        for separator in _SEPARATORS:
            roles = set(map(role_of, line.split(separator, 8)[:8]))
            if len(roles & {"job", "weight", "release"}) > 1:
                return separator
    counts = {mark: sum(mark in line for line in lines) for mark in _SEPARATORS}
    if _has_decimal_commas_between_blanks(lines):
        counts[","] = 0
    if sum(bool(_NUMBERS_AND_BLANKS(line)) for line in lines) > max(counts.values()):
        return SPACES
    needed = max(0.6 * max(counts.values()), 0.2 * len(lines))
    return next((mark for mark, count in counts.items() if count and count >= needed), SPACES)


def _has_decimal_commas_between_blanks(lines: list[str]) -> bool:
    """As in 12,5 7,25. With commas as the separator, "5 7" would be no number."""
    words = (word for line in lines for word in line.split() if "," in word)
    return any(map(_TWO_DECIMALS, lines)) and all(map(_DECIMAL, words))


def _emptied(enclosed: str) -> str:
    """Quoted or bracketed text without the marks that could pass for separators."""
    return re.sub(r"[\t;|,\n]", " ", enclosed)

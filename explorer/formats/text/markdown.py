"""The tables of a Markdown text."""

import re
from itertools import groupby

from explorer.formats.table.header import TextRows, is_data
from explorer.formats.table.sheet import Sheet
from explorer.formats.text.latex import plain_text

_RULE = re.compile(r"^(?=.*\|)[ \t|]*+:?-++:?(?:[ \t]*+\|[ \t]*+:?-++:?)*+[ \t|]*+$", re.MULTILINE)
_BAR = re.compile(r"(?<!\\)\|")
_EMPHASIS = re.compile(r"(\*\*|__|\*|`)(.+)\1").fullmatch
_MATH = re.compile(r"\$[^$]+\$")


def is_markdown(start: str) -> bool:
    """Whether a text has the rule that stands under a table's header."""
    return "|" in start and bool(_RULE.search(start))


def markdown_sheets(text: str) -> list[Sheet]:
    """Each table, without the text around it."""
    lines = [line for line in text.split("\n") if line.strip()]
    tables = []
    for piped, run in groupby(lines, lambda line: "|" in line):
        rows = list(run)
        if piped and any(map(_RULE.match, rows)):
            tables += _tables(rows)
    return [Sheet.of(rows, "|") for rows in tables if rows]


def _tables(lines: list[str]) -> list[TextRows]:
    """Adjoining lines with bars. A row of words with a rule under it starts another table."""
    tables: list[TextRows] = [[]]
    for place, line in enumerate(lines):
        rows = tables[-1]
        # Further down, | - | - | is a row of empty cells.
        if not _RULE.match(line) or (place > 1 and "--" not in line and ":" not in line):
            rows.append(_cells(line))
        elif len(rows) > 2 and not is_data(rows[-1]):
            tables.append([rows.pop()])
    return tables


def _cells(line: str) -> list[str]:
    inner = re.sub(r"^\||(?<!\\)\|$", "", line.strip())
    return [_plain(cell.strip()) for cell in _BAR.split(inner)]


def _plain(cell: str) -> str:
    while emphasis := _EMPHASIS(cell):
        cell = emphasis[2].strip()
    cell = _MATH.sub(lambda math: plain_text(math[0]), cell)
    cell = re.sub(r"</?su[bp]>", "", re.sub(r" *<br ?/?> *", " ", cell))
    return re.sub(r"\\([|_*])", r"\1", cell)

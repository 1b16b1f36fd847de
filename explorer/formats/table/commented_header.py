"""Whether a comment above a table names its columns, as NumPy writes it, or is only a remark."""

from collections.abc import Sequence

from explorer.formats.options import Ambiguity, Answer, ReadOptions
from explorer.formats.table.headings import role_of, sounds_like_equipment, statistic_in
from explorer.formats.table.orientation import names_a_column
from explorer.formats.table.sheet import Sheet
from explorer.model.errors import quoted

_WITH_HEADER = (None, "table", "header-row", "sacct", "batsim")
"""The values of `--format` that leave room for a header."""


def with_comment_settled(sheet: Sheet, options: ReadOptions) -> Sheet:
    """The sheet, without its first row if that is a remark. Asks if it may be either."""
    if not sheet.starts_with_comment or len(sheet.sample) < 2:
        return sheet
    if options.format not in _WITH_HEADER or options.columns is not None:
        return sheet.without_first(1)
    words, below = sheet.sample[:2]
    settled = options.format not in (None, "table") or names_a_column(words, options)
    if settled or not _may_be_prose(words, sheet.separator):
        return sheet
    answers = [
        Answer("yes, these are headings", "header-row", "header-row"),
        Answer("no, it is a remark", "no-header", "no-header"),
    ]
    may_be_size_line = len(below) <= 3 and all(map(str.isdecimal, below))
    if may_be_size_line:
        answers.append(Answer("no, it is a remark over a size line", "matrix", "matrix"))
    comment = quoted(" ".join(words))
    raise Ambiguity(f"Does the comment {comment} name the columns?", "format", answers)


def _may_be_prose(words: Sequence[str], separator: str | None) -> bool:
    """Whether the words may be a remark, as "random weight instance" or "job release times"."""
    unknown = [
        word
        for word in words
        if not (role_of(word) or statistic_in(word) or sounds_like_equipment(word))
    ]
    if separator != " ":
        return any(" " in word for word in unknown)
    return bool(unknown or role_of(" ".join(words)))

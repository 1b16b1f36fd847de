"""Text with blanks between its cells, in which a name such as "Job 1" has blanks too."""

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import pairwise, takewhile

from explorer.formats.table.header import is_word, names_the_index
from explorer.formats.table.headings import is_machine_like, role_of
from explorer.model.errors import InputError, quoted

ENCLOSED = r'"[^"]*"|\([^()\n]*\)|\{[^{}\n]*\}'
"""Text in quotes or brackets, within which no separator counts."""

Split = Callable[[str], list[str]]

_WORDS = re.compile(rf"(?:{ENCLOSED}|\S)+").findall
_WITH_MOMENTS = re.compile(r"(?:[0-9]{4}-[0-9-]{5}|[0-9]+ days?) [0-9]+:\S+|\S+").findall
"""Words, of which "2026-03-31 14:30" and "0 days 01:30:00" are one each."""
_ALL_QUOTED = re.compile(r'("[^"]*"\s*)+').fullmatch
_HAS_ENCLOSED = re.compile(r'["({]').search
_DASHES = re.compile(r" *-{2,}( +-{2,})+\s*").fullmatch
_JOINED = re.compile(r"(?<=[0-9]) *± *(?=[0-9])")
_ABOUT_THE_TABLE = re.compile(r"\[[0-9]+ rows x [0-9]+ columns\]\s*| *(<[a-z]{3,5}>\s*)+").fullmatch
"""The size that pandas prints below a table, and the types that R prints below a header."""


def splitter_for(first_lines: list[str]) -> Callable[[Iterable[str]], Iterator[list[str]]]:
    """A function from lines to cells: the plainest under which these lines make a rectangle."""
    lines = [
        line for line in first_lines[:-1] or first_lines if line.strip() and not _is_comment(line)
    ]
    if _has_two_indices(lines):
        return lambda lines: map(_words, _with_first_index_filled(lines))
    labels = _numbered_labels([_WORDS(line) for line in lines])
    ways: list[Split] = (
        [lambda line: _with_labels_joined(_words(line), labels)] if labels else [_words]
    )
    ways += [_at_dashes(line) for line in lines[:5] if _DASHES(line)]
    ways += [_at_wide_gaps, lambda line: _with_name_joined(_with_headings_joined(ways[0](line)))]
    ways.append(_WITH_MOMENTS)
    split = next((way for way in ways if _is_rectangle([way(line) for line in lines])), ways[0])

    def rows(lines: Iterable[str]) -> Iterator[list[str]]:
        for number, line in enumerate(lines, 1):
            if line[:1] in "#[ " and _is_comment(line):
                yield [line.strip()] if line.startswith("#") else []
                continue
            cells = split(line)
            if '"' in line:
                if cells and cells[-1].rfind('"') == 0:
                    raise never_closed(number, cells[-1][1:])
                cells = [cell.strip('"') for cell in cells]
            yield cells

    # "#" may also head the column of the jobs' numbers.
    head = _words(first_lines[0])
    if head[:1] == ["#"] and lines and len(head) == len(split(lines[0])) and _numbers_jobs(lines):
        return lambda lines: rows(_with_start(lines, '"#"', 1))
    if _has_row_names(first_lines[0], lines[1:]):
        return lambda lines: rows(_with_start(lines, '"" ', 0))
    return rows


def never_closed(row: int, text: str) -> InputError:
    return InputError(
        f"Row {row}: the quotation mark before {quoted(text.strip(), 30)} is never closed. "
        "Is the text cut off?"
    )


def _is_comment(line: str) -> bool:
    return line.startswith(("# ", "#\t")) or bool(_ABOUT_THE_TABLE(line))


def _numbers_jobs(lines: list[str]) -> bool:
    """Whether the lines start with names, or with whole numbers that rise."""
    names = [line.split()[0] for line in lines]
    if all(name.isdecimal() and len(name) < 20 for name in names):
        return [*map(int, names)] == sorted({*map(int, names)})
    return all(map(is_word, names)) and not all(map(is_word, lines[0].split()))


def _has_two_indices(lines: list[str]) -> bool:
    """Whether pandas printed a table by job and machine, with these names under the header."""
    index = lines[1].split() if len(lines) > 2 and lines[0].startswith(" ") else []
    return len(index) == 2 and names_the_index(index)


def _with_first_index_filled(lines: Iterable[str]) -> Iterator[str]:
    """pandas prints a job's name only in its first row."""
    name = ""
    for line in lines:
        if line[:1].strip():
            name = line.split()[0]
        yield name + line if line.startswith(" ") and line.strip() else line


def _has_row_names(header: str, rows: list[str]) -> bool:
    """Whether each row starts with a quoted name that has no heading, as R writes a table."""
    width = len(_words(header)) + 1
    named = (row.startswith('"') and len(_words(row)) == width for row in rows)
    return bool(rows and _ALL_QUOTED(header)) and all(named)


def _with_start(lines: Iterable[str], start: str, replaced: int) -> Iterator[str]:
    """The lines, with `start` in place of so many characters of the first."""
    rest = iter(lines)
    yield start + next(rest)[replaced:]
    yield from rest


def _words(line: str) -> list[str]:
    line = _JOINED.sub("±", line) if "±" in line else line
    return _WORDS(line) if _HAS_ENCLOSED(line) else line.split()


def _is_rectangle(rows: list[list[str]]) -> bool:
    """Whether the rows with numbers are equally long, and the header at most one shorter."""
    start = next((i for i, row in enumerate(rows) if not all(map(is_word, row))), 0)
    widths = {len(row) for row in rows[start + 1 :]}
    if len(widths) != 1 or widths == {1}:
        return False
    (width,) = widths
    return all(len(row) in (1, width - 1, width) for row in rows[max(start - 1, 0) : start + 1])


def _numbered_labels(rows: list[list[str]]) -> set[str]:
    """The words that come with a number: "Job" at the start of rows, "Machine" along one row."""
    found = [[row[0] for row in rows if len(row) > 2 and row[1].rstrip(":").isdecimal()]]
    found += [[a for a, b in pairwise(row) if b.isdecimal() and a.isalpha()] for row in rows[:5]]
    repeated = {word for words in found for word in {*words} if words.count(word) > 1}
    return {
        word
        for word in repeated
        if role_of(word) in ("job", "machine") or (is_machine_like(word) and word.isalpha())
    }


def _with_labels_joined(words: list[str], labels: set[str]) -> list[str]:
    cells: list[str] = []
    for word in words:
        if cells and cells[-1] in labels and word.rstrip(":").isdecimal():
            cells[-1] += f" {word.rstrip(':')}"
        else:
            cells.append(word)
    return cells


def _at_dashes(rule: str) -> Split:
    """Cut where the runs of dashes under a header start, as in the default output of sacct."""
    starts = [run.start() for run in re.finditer("-+", rule)][1:]
    spans = list(zip([0, *starts], [*starts, None], strict=True))
    return lambda line: [line[start:end].strip() for start, end in spans]


def _at_wide_gaps(line: str) -> list[str]:
    return re.split(r"\s{2,}", line.strip()) if line.strip() else []


def _with_headings_joined(words: list[str]) -> list[str]:
    """Headings such as "Release time" and "due date" are one."""
    cells: list[str] = []
    for word in words:
        if cells and word.lower() in ("time", "date", "name") and role_of(f"{cells[-1]} {word}"):
            cells[-1] += f" {word}"
        else:
            cells.append(word)
    return cells


def _with_name_joined(words: list[str]) -> list[str]:
    """All words before the first number are the job's name."""
    name = list(takewhile(is_word, words))
    return [" ".join(name), *words[len(name) :]] if 1 < len(name) < len(words) else words

"""The tables of a LaTeX text, as in a paper's source or in our own export."""

import re
import unicodedata

from explorer.formats.table.header import TextRows, is_word
from explorer.formats.table.headings import marked_machine
from explorer.formats.table.sheet import Sheet
from explorer.formats.table.summaries import marked
from explorer.model.errors import InputError, quoted

_GROUP = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*+\})*+\})*+\}"
_OPTION = r"(?:\s*\[[^\]\n]*\])?"
_BEGIN = re.compile(
    r"\\begin\{(?P<name>(?P<sized>tabular[*xy])|tabular|longtable|array|tabu|tblr|NiceTabular"
    rf"|(?P<matrix>[pbv]?matrix))\}}(?(sized)\s*{_GROUP})(?(matrix)|{_OPTION}\s*{_GROUP})"
)
_BARE_ROW = re.compile(r"^[^\n]*&[^\n]*\\\\\s*(\\[a-z]+\s*)?$", re.MULTILINE)
_COMMENT = re.compile(r"(\\.)|%[^\n]*")
_REPEATED_HEAD = re.compile(r"\\endfirsthead.*\\end(?:head|foot|lastfoot)", re.DOTALL)
_LAYOUT = re.compile(
    rf"\\(?:hline|(?:top|mid|bottom)rule{_OPTION}|addlinespace{_OPTION}|endhead|centering)(?![a-z])"
    rf"|\\(?:cline|cmidrule|hhline|noalign|rowcolor|cellcolor|color|caption|label|[hv]space\*?|footnote"
    rf"|tnote|[hv]?phantom){_OPTION}(?:\([a-z]*\))?{_GROUP}|\\providecommand{_GROUP}{_GROUP}"
    rf"|\\rule{_OPTION}{_GROUP}{_GROUP}"
)
_PIECE = re.compile(r"\\\\\*?(?:\[[-0-9. ]+[a-z]{2}\])?|\\tabularnewline|\\.|[&{}]", re.DOTALL)
_SPAN = re.compile(rf"\s*\\multi(column|row){_OPTION}\{{([0-9]{{1,3}})\}}\s*{_GROUP}")
_TOKEN = re.compile(r"\\char[0-9]+|\\[A-Za-z]+ *|\\.|---?|``|''|[!?]`|.", re.DOTALL)
_REWRITES = [
    (re.compile(pattern), replacement)
    for pattern, replacement in (
        (r"\\ifdefined\\Umathchar (.)\\else\?\\fi", r"\1"),
        (r"\\[dt]?frac\s*\{([^{}]*)\}\s*\{([^{}]*)\}|\\[dt]?frac([0-9])([0-9])", r"\1\3/\2\4"),
        (r"\s*\\(?:times|cdot)\s*10\^\{?(-?[0-9]+)\}?", r"e\1"),
        (r"\$?\^\{?(?:\*+|\\ast|\\star|\\d?dagger)\}?\$?", "{}"),
        (r"\^(?:2|\{2\})(_\{[^{}]*\}|_\w)", r"\1^2"),
        (r"(?<=[0-9])\^", "^{}"),
        (rf"\\textcolor{_GROUP}", ""),
        (r"\\(?:diagbox|backslashbox)\{([^{}]*)\}\{([^{}]*)\}", r"\1/\2"),
        (r"\\(?:SI|qty)\{([^{}]*)\}\{\\?([^{}]*)\}", r"\1 \2"),
    )
]
_SIGNS = {
    "--": "–", "---": "—", "``": "“", "''": "”", "!`": "¡", "?`": "¿", "~": " ",
    "{": "", "}": "", "$": "", "_": "", "\\(": "", "\\)": "", "\\!": "", "\\/": "", "\\-": "",
    "\\,": " ", "\\;": " ", "\\:": " ", "\\\\": " ",
}  # fmt: skip
_COMMANDS = {
    "infty": "∞", "pm": "±", "textpm": "±", "times": "×", "cdot": "·", "dots": "…", "ldots": "…",
    "cdots": "…", "vdots": "…", "textbackslash": "\\", "backslash": "\\", "textasciicircum": "^",
    "textasciitilde": "~", "textless": "<", "textgreater": ">", "textbar": "|", "textendash": "–",
    "textemdash": "—", "le": "≤", "ge": "≥", "ss": "ß", "ae": "æ", "AE": "Æ", "oe": "œ", "OE": "Œ",
    "o": "ø", "O": "Ø", "l": "ł", "L": "Ł", "i": "ı", "quad": " ", "qquad": " ", "exp": "exp",
    "ne": "≠", "approx": "≈", "rightarrow": "→", "to": "→", "leftarrow": "←", "div": "÷",
    "leftrightarrow": "↔", "bullet": "•", "ell": "ℓ", "dagger": "†", "in": "∈", "inf": "inf",
    "min": "min", "max": "max",
}  # fmt: skip
_STYLE = re.compile(
    r"(text|math)(bf|it|rm|sf|tt|sc|sl|bb|cal|normal)?|bf|it|rm|sf|tt|sc|em|emph|bm|boldsymbol|mbox"
    r"|(bf|md)series|(it|sc)shape|underline|num|makecell|thead|shortstack|operatorname|left|right"
    r"|small|footnotesize|scriptsize|tiny|large|displaystyle|ensuremath|boldmath|bar|hat|tilde"
).fullmatch
_ACCENTS = dict(
    zip(
        "`'^~=u.\"rHvdcb",
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0327\u0331",
        strict=True,
    )
)
_OWN_COMMENT = "% Made with Schedule Explorer"


def is_latex(start: str) -> bool:
    """Whether a text has a table environment, or consists of rows such as `A & 3 \\\\`."""
    if _BEGIN.search(start):
        return True
    lines = [
        line for line in start.split("\n")[:50] if line.strip() and line.lstrip()[0] not in "\\%"
    ]
    return bool(lines) and 2 * sum(bool(_BARE_ROW.match(line[-2000:])) for line in lines) >= len(
        lines
    )


def latex_sheets(text: str) -> list[Sheet]:
    """Each table of the text. The pieces of one that was split to fit the pages are joined."""
    bare = _COMMENT.sub(lambda match: match[1] or "", text)
    bodies = []
    position = 0
    while begin := _BEGIN.search(bare, position):
        position = bare.find(f"\\end{{{begin['name']}}}", begin.end())
        if position < 0:
            raise InputError(f"The {begin['name']} has no \\end. Is the text cut off?")
        bodies.append(bare[begin.end() : position])
    tables = [rows for rows in map(_rows, bodies or [bare]) if rows]
    if text.startswith(_OWN_COMMENT) and tables:
        tables = [_joined(list(map(_with_marks, tables)))]
    return [Sheet.of(rows, "&") for rows in tables]


def plain_text(latex: str) -> str:
    """What a cell shows: $M_1$ is M1. A command that we do not know stays, and is then no time."""
    for pattern, replacement in _REWRITES:
        latex = pattern.sub(replacement, latex)
    text = ""
    accent = ""
    for token in _TOKEN.findall(latex):
        name = token[1:].strip() if token.startswith("\\") else ""
        if name in _ACCENTS:
            accent = _ACCENTS[name] + accent
        elif piece := _piece(token, name):
            text += piece + accent
            accent = ""
    return " ".join(unicodedata.normalize("NFC", text).split())


def _piece(token: str, command: str) -> str:
    if token in _SIGNS or not token.startswith("\\"):
        return _SIGNS.get(token, token)
    if command.startswith("char") and command[4:].isdecimal():
        return chr(min(int(command[4:10]), 126))
    if not command.isalpha():
        return token[1:2]
    if _STYLE(command):
        return ""
    try:
        case = "CAPITAL" if command[0].isupper() else "SMALL"
        letter = command.removeprefix("var").upper().replace("LAMBDA", "LAMDA")
        return _COMMANDS.get(command) or unicodedata.lookup(f"GREEK {case} LETTER {letter}")
    except KeyError:
        return token


def _rows(body: str) -> TextRows:
    body = _LAYOUT.sub("", _REPEATED_HEAD.sub("", body))
    rows: TextRows = [[]]
    depth = 0
    start = 0
    for piece in _PIECE.finditer(body):
        depth += {"{": 1, "}": -1}.get(piece[0], 0)
        ends_row = piece[0].startswith(("\\\\", "\\tabularnewline"))
        if depth == 0 and (ends_row or piece[0] == "&"):
            rows[-1].append(body[start : piece.start()])
            start = piece.end()
            rows += [[]] * ends_row
    rows[-1].append(body[start:])
    return [row for row in _unspanned(rows) if any(row)]


def _unspanned(rows: TextRows) -> TextRows:
    """Plain cells. As in a workbook, a spanning value counts in all its places, a heading once."""
    result: TextRows = []
    below: dict[tuple[int, int], str] = {}
    for number, row in enumerate(rows):
        cells: list[str] = []
        for cell in row:
            counts = {"column": 1, "row": 1}
            while span := _SPAN.match(cell):
                counts[span[1]] = int(span[2])
                cell = cell[span.end() :].strip().removeprefix("{")
            text = plain_text(cell) or below.get((number, len(cells)), "")
            below.update({(number + n, len(cells)): text for n in range(1, counts["row"])})
            repeated = "" if is_word(text) else text
            cells += [text, *[repeated] * (counts["column"] - 1)]
        result.append(cells)
    return result


def _with_marks(rows: TextRows) -> TextRows:
    """In our own table every row is a job, and every heading after the release a machine."""
    header, *jobs = rows
    machines = [name if name == "Group" else marked_machine(name) for name in header[3:]]
    return [[*header[:3], *machines], *([marked(job[0]), *job[1:]] for job in jobs)]


def _joined(tables: list[TextRows]) -> TextRows:
    """One table from pieces, each of which has some of the jobs and some of the machines."""
    jobs: dict[str, dict[str, str]] = {}
    for header, *rows in tables:
        for row in rows:
            if len(row) != len(header):
                raise InputError(f"The row of {quoted(row[0])} and the header differ in length.")
            jobs.setdefault(row[0], {}).update(zip(header, row, strict=True))
    header = list(dict.fromkeys(heading for table in tables for heading in table[0]))
    return [header, *([job.get(heading, "") for heading in header] for job in jobs.values())]

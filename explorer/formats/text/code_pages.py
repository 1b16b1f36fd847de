"""Which legacy code page a file is in, judged by whether its names come out as likely words.

General detectors need running text. On a table of numbers with a few names they guess at random.
"""

import io
import itertools
import re
import unicodedata
from contextlib import suppress

from explorer.formats.options import Ambiguity, Answer
from explorer.model.errors import quoted

_WESTERN = "àáâãäåæçèéêëìíîïñòóôõöøùúûüßœ"
_ALPHABETS = {
    "cp1252": ("Western European", _WESTERN),
    "cp1250": ("Central European", "áâăäąćčçďéęěíîłĺľńňóôöőřśšşťţúůüűýźżžđß"),
    "cp1251": ("Cyrillic", "абвгдеёжзийклмнопрстуфхцчшщъыьэюяіїєґ"),
    "cp1253": ("Greek", "αβγδεζηθικλμνξοπρστυφχψωςάέήίόύώ"),
    "cp1254": ("Turkish", "çğıi\u0307öşü"),
    "cp1257": ("Baltic", "ąčęėįšųūžāēģīķļņõäöü"),
    "cp1255": ("Hebrew", "".join(map(chr, range(0x5D0, 0x5EB)))),
    "cp1256": ("Arabic", "".join(map(chr, range(0x621, 0x64B)))),
    "mac-roman": ("Mac", _WESTERN),
    "cp850": ("DOS", _WESTERN),
}
_TWO_BYTES = {
    "cp932": ("Japanese", rb"[\x81-\x98]."),
    "cp949": ("Korean", rb"[\xa1\xb0-\xc8][\xa1-\xfe]"),
    "gbk": ("Simplified Chinese", rb"[\xa1\xa3\xb0-\xd7][\xa1-\xfe]"),
    "cp950": ("Traditional Chinese", rb"[\xa1\xa4-\xc6]."),
}
"""With the bytes of the characters in everyday use."""
_NAMES = {page: name for page, (name, _) in (_ALPHABETS | _TWO_BYTES).items()}
_SIGNS = "’‘“”„–—…\xa0€°²µ×§·«»"
_FOREIGN_WORD = re.compile(rb"[A-Za-z]{0,20}[\x80-\xff][@-~\x80-\xff]{0,40}")
_ENOUGH_WORDS = 200


def find_code_page(data: bytes) -> tuple[str, str]:
    """The code page, and a note on it. Western European wins a tie; any other tie is asked."""
    words = foreign_words(data)
    readings: dict[str, str] = {}
    for page in _NAMES:
        with suppress(UnicodeError):
            readings.setdefault(words.decode(page), page)
    faults = {text: _faults(text, page) for text, page in readings.items()}
    likely = [text for text in readings if not faults[text]]
    if likely and (len(likely) == 1 or readings[likely[0]] == "cp1252"):
        page = readings[likely[0]]
        return page, (
            f"Not UTF-8: read as {_NAMES[page]} ({page}), as in {quoted(likely[0], 24)}. "
            "If that is misspelt, save the file as UTF-8 or use --encoding."
        )
    choices = [
        Answer(f"{_NAMES[readings[text]]}: {quoted(text, 24)}", readings[text], readings[text])
        for text in sorted(readings, key=faults.__getitem__)[:6]
    ]
    question = "The file is not UTF-8, and does not say its encoding. Which spelling is right?"
    raise Ambiguity(question, "encoding", choices)


def foreign_words(data: bytes) -> bytes:
    """The first words that go beyond ASCII."""
    lines = itertools.filterfalse(bytes.isascii, io.BytesIO(data))
    words = (word[0] for line in lines for word in _FOREIGN_WORD.finditer(line))
    return b" ".join(dict.fromkeys(itertools.islice(words, _ENOUGH_WORDS)))


def _faults(text: str, page: str) -> float:
    """The share of the characters beyond ASCII that are out of place."""
    foreign = [letter for letter in text if not letter.isascii()]
    if page in _TWO_BYTES:
        usual = re.compile(_TWO_BYTES[page][1], re.DOTALL).fullmatch
        count = sum(not usual(letter.encode(page, "replace")) for letter in foreign)
        count += len(re.findall(r"[a-z][^\0-\x7f]+[a-z]", text))
    else:
        count = sum(letter.lower() not in _ALPHABETS[page][1] + _SIGNS for letter in foreign)
        count += sum(map(_is_odd, text.split()))
    return count / max(len(foreign), 1)


def _is_odd(word: str) -> bool:
    """Mixed scripts, a capital after a small letter, or accents on most Latin letters."""
    letters = [letter for letter in word if letter.isalpha() and letter not in _SIGNS]
    scripts = {unicodedata.name(letter, "?").split()[0] for letter in letters}
    pairs = [pair for pair in map("".join, itertools.pairwise(word)) if not pair.isascii()]
    return (
        len(scripts) > 1
        or any(a.islower() and b.isupper() for a, b in map(tuple, pairs))
        or bool(re.search(r"ς\w|\w[„…°²×§·“‘]\w|^[„…‘’]\w+$", word))
        or (scripts == {"LATIN"} and len(letters) > 1 and not re.search("[A-Za-z]", word))
    )

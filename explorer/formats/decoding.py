"""From bytes to text, in whatever encoding. The text is streamed and never held whole."""

import codecs
import io
import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass

from explorer.formats.limits import MAX_LINE, MEGABYTE
from explorer.formats.options import Ambiguity, Choice
from explorer.model.errors import InputError, quoted
from explorer.progress import Progress, silent

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_CODE_PAGES = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1257": "Baltic",
    "cp1255": "Hebrew",
    "cp1256": "Arabic",
    "cp932": "Japanese",
    "gbk": "Simplified Chinese",
    "cp950": "Traditional Chinese",
    "cp949": "Korean",
    "mac-roman": "Mac",
    "cp850": "DOS",
}
_BINARY = re.compile(r"[\x00-\x08\x0e-\x19\x1b-\x1f]")
_FOREIGN_WORD = re.compile(rb"[A-Za-z]{0,20}[\x80-\xff][@-~\x80-\xff]*")
_ALLOWED = "Use JSON, CSV, TSV, xlsx, an ETC matrix or an SWF log."


@dataclass(frozen=True)
class Text:
    data: bytes
    encoding: str = "utf-8"
    notes: tuple[str, ...] = ()

    def open(self) -> "io.TextIOWrapper[io.BytesIO]":
        """A stream without byte-order mark, in which every line ends in a line feed."""
        stream = io.TextIOWrapper(io.BytesIO(self.data), self.encoding, errors="replace")
        if stream.read(1) != "\ufeff":
            stream.seek(0)
        return stream

    def start(self) -> str:
        """Enough of the text to tell its format."""
        return self.open().read(MEGABYTE // 4)

    def lines(self, progress: Progress = silent) -> Iterator[str]:
        stream, unreported = self.open(), 0
        while line := stream.readline(MAX_LINE):
            if len(line) == MAX_LINE:
                raise InputError(f"A line is too long. The limit is {MAX_LINE:,} characters.")
            unreported += len(line) + 20
            if unreported > 100_000:
                unreported = 0
                progress(stream.buffer.tell() / len(self.data))
            yield line.rstrip("\x1a")  # DOS ends a file with this character.


def decode(data: bytes, encoding: str | None = None) -> Text:
    """Find the encoding, unless it is given. Refuse what is not text."""
    declared = encoding or _marked(data)
    if _BINARY.search(Text(data, _usable(declared or "latin-1")).start()):
        raise InputError(f"This is a binary file that holds no instance. {_ALLOWED}")
    fault = _first_fault(data, declared or "utf-8")
    if fault is None:
        return Text(data, declared or "utf-8")
    if declared:
        raise InputError(f"The file is cut off or is not {declared} text, near byte {fault:,}.")
    page = _code_page(data)
    return Text(data, page, (f"Not UTF-8: read as {_CODE_PAGES[page]} text ({page}).",))


def _usable(encoding: str) -> str:
    try:
        Text("a".encode(encoding), encoding).start()
    except (LookupError, ValueError):
        raise InputError(
            f"There is no encoding {quoted(encoding)}. Use one such as utf-8 or cp1252."
        ) from None
    return encoding


def _marked(data: bytes) -> str | None:
    """The encoding that a byte-order mark shows, or the zero bytes of UTF-16."""
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    even, odd = data[0:2000:2], data[1:2000:2]
    for high, low, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if high.count(0) > len(high) / 2 > 5 * low.count(0):
            return encoding
    return None


def _first_fault(data: bytes, encoding: str) -> int | None:
    decoder = codecs.getincrementaldecoder(encoding)()
    for start in range(0, len(data), MEGABYTE):
        try:
            decoder.decode(data[start : start + MEGABYTE], start + MEGABYTE >= len(data))
        except UnicodeError as error:
            return start + getattr(error, "start", 0)
    return None


def _code_page(data: bytes) -> str:
    """Western European where that spells likely words. A few names cannot tell more: so ask."""
    words = _foreign_words(data)
    sample = b" ".join(words)
    readings = {
        page: sample.decode(page) for page in _CODE_PAGES if _first_fault(sample, page) is None
    }
    if "cp1252" in readings and all(_is_western(word.decode("cp1252")) for word in words):
        return "cp1252"
    likeliest = sorted(readings, key=lambda page: _oddness(readings[page]))
    pages = {readings[page]: page for page in reversed(likeliest)}
    choices = [
        Choice(f"{_CODE_PAGES[page]}: {quoted(readings[page], 24)}", page, page)
        for page in likeliest
        if pages[readings[page]] == page
    ]
    question = "The file is not UTF-8, and does not say its encoding. Which spelling is right?"
    raise Ambiguity(question, "encoding", choices[:8])


def _foreign_words(data: bytes) -> list[bytes]:
    """The first words that go beyond ASCII."""
    words: list[bytes] = []
    for line in io.BytesIO(data):
        if not line.isascii():
            words += _FOREIGN_WORD.findall(line[:MEGABYTE])[:200]
        if len(words) >= 200:
            break
    return list(dict.fromkeys(words))


def _is_western(word: str) -> bool:
    """Whether accents are few, and no stray symbol stands among the letters."""
    foreign = [letter for letter in word if not letter.isascii() and letter not in "’‘“”–—…\xa0"]
    if not all(letter.isalpha() for letter in foreign):
        return len(foreign) == 1 and foreign[0] in "€°²µ×§·½«»"
    return len(foreign) <= max(1, len(word) / 2) and not set(foreign) & set("ŠšŽžŸƒÐðÞþÝýªº")


def _oddness(text: str) -> float:
    """The share of neighbouring characters that no word would have side by side."""
    scripts = [unicodedata.name(c, "?").split()[0] if c.isalpha() else c for c in text]
    odd = sum(
        " " not in (a, b) and (script != other or (a.islower() and b.isupper()))
        for a, b, script, other in zip(text, text[1:], scripts, scripts[1:], strict=False)
    )
    return (odd + sum(not c.isalpha() and c != " " for c in text)) / len(text)

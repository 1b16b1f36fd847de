"""From bytes to text, in whatever encoding. The text is streamed and never held whole."""

import codecs
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain

from explorer.formats.limits import MAX_LINE, MEGABYTE
from explorer.formats.text.code_pages import find_code_page, foreign_words
from explorer.model.errors import InputError, quoted
from explorer.progress import Progress, silent

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_BATCH = 50_000
"""The characters read between two reports of progress."""
_BINARY = re.compile(r"[\x00-\x08\x0e-\x19\x1b-\x1f]")


@dataclass(frozen=True)
class TextFile:
    """The bytes of a text with their encoding. It is decoded anew each time that it is read."""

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
        return chain.from_iterable(self._batches(progress))

    def _batches(self, progress: Progress) -> Iterator[list[str]]:
        stream = self.open()
        while lines := stream.readlines(_BATCH):
            if len(lines[-1]) >= MAX_LINE:
                raise InputError(f"A line is too long. The limit is {MAX_LINE:,} characters.")
            lines[-1] = lines[-1].rstrip("\x1a")  # DOS ends a file with this character.
            yield lines
            progress(stream.buffer.tell() / len(self.data))


def decode(data: bytes, encoding: str | None = None) -> TextFile:
    """Find the encoding, unless it is given. Refuse what is not text."""
    declared = encoding or _marked(data)
    start = TextFile(data, _usable(declared or "latin-1")).start()
    if control := _BINARY.search(start):
        line = start.count("\n", 0, control.start()) + 1
        raise InputError(
            f"This is a binary file, not text: line {line} has the control character "
            f"{ord(control[0]):#04x}. Use JSON, a workbook, or a text such as CSV."
        )
    fault = _first_fault(data, declared or "utf-8")
    if fault is None:
        return TextFile(data, declared or "utf-8")
    if declared or _is_mostly_utf8(data):
        line = data.count(b"\n", 0, fault) + 1
        raise InputError(f"Line {line} is cut off, damaged or not {declared or 'UTF-8'} text.")
    page, note = find_code_page(data)
    return TextFile(data, page, (note,))


def _usable(encoding: str) -> str:
    try:
        TextFile("a".encode(encoding), encoding).start()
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
    even = data[0:2000:2]
    odd = data[1:2000:2]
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


def _is_mostly_utf8(data: bytes) -> bool:
    words = foreign_words(data).decode(errors="replace")
    broken = words.count("\ufffd")
    return sum(not character.isascii() for character in words) - broken > broken

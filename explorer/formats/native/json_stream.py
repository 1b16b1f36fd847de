"""JSON read a batch of jobs at a time: all at once would freeze the window and fill memory.

msgspec decodes a batch quickly. Wherever it finds fault, the standard decoder goes through the
jobs one by one, and says what is wrong and in which line.
"""

import json
import math
import re
from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import Any

import msgspec

from explorer.formats.limits import MAX_LINE, MAX_NESTING, MEGABYTE
from explorer.formats.text.decoding import TextFile
from explorer.model.errors import InputError, quoted
from explorer.model.instance import MAX_CELLS
from explorer.progress import Progress

_SPACE = re.compile(r"\s*")
_KEY_END = re.compile(r'"\s*:')
_BATCH = 2**17
"""The characters in a batch of jobs. Their objects then stay in the processor's cache."""
_NEAR_END = 12
"""A value or a fault this close to the buffer's end may be due to the cut."""
_TOO_DEEP = f"Lists and objects are nested too deeply. The limit is {MAX_NESTING} levels."


@dataclass(frozen=True)
class StreamedJobs:
    """The "jobs" list of a file whose syntax has been checked."""

    text: TextFile
    start: int
    count: int

    def __len__(self) -> int:
        return self.count

    def batches(self) -> Iterator[list[Any]]:
        return _Scanner(self.text, self.start).batches(_decode_jobs)


def parse_document(text: TextFile, progress: Progress) -> dict[str, object]:
    """The file's object, with `StreamedJobs` in place of the list of jobs."""
    scanner = _Scanner(text)
    pairs: list[tuple[str, object]] = []
    if scanner.peek() != "{":
        raise scanner.fault('An instance is one object, with the keys "machines" and "jobs"')
    for _ in scanner.members("{}"):
        if scanner.peek() != '"':
            raise scanner.fault("Expecting a key in double quotes")
        key = str(scanner.value())
        scanner.take(":")
        if key == "jobs" and scanner.peek() == "[":
            pairs.append((key, StreamedJobs(text, scanner.offset, _count_jobs(scanner, progress))))
        else:
            pairs.append((key, scanner.value()))
    if scanner.peek():
        raise scanner.fault("Expecting the end of the file")
    return _unique(pairs)


def check_nesting(value: object, depth: int = 1) -> None:
    """Refuse a value whose lists and objects go deeper than `MAX_NESTING`."""
    if isinstance(value, dict | list):
        if depth >= MAX_NESTING:
            raise InputError(_TOO_DEEP)
        for member in value.values() if isinstance(value, dict) else value:
            check_nesting(member, depth + 1)


def _count_jobs(scanner: "_Scanner", progress: Progress) -> int:
    jobs = 0
    for batch in scanner.batches(msgspec.json.Decoder(list[msgspec.Raw]).decode):
        jobs += len(batch)
        if jobs > MAX_CELLS:
            raise InputError(f"The file has more than {MAX_CELLS:,} cells, which is the limit.")
        progress(scanner.fraction)
    return jobs


def _decode_jobs(text: str) -> list[Any]:
    """Raises ValueError if a key may come twice, of which msgspec would keep the last."""
    jobs = msgspec.json.decode(text, type=list[dict[str, Any]])
    keys = sum(map(len, jobs))
    # Every key ends in a quote and a colon, so if there are no more of those, none was dropped.
    if text.count(":") != keys and len(_KEY_END.findall(text)) != keys:
        raise ValueError
    return jobs


def _float(text: str) -> float | str:
    """A number such as 1e999 stays text, to be refused. As infinity it would mean "cannot run"."""
    value = float(text)
    return text if math.isinf(value) else value


def _unique(pairs: list[tuple[str, object]]) -> dict[str, object]:
    result = dict(pairs)
    if len(result) < len(pairs):
        ((key, _),) = Counter(key for key, _ in pairs).most_common(1)
        raise InputError(f"The key {quoted(key)} comes twice in one object.")
    return result


class _Scanner:
    """Steps through the outer levels, and has the standard decoder read each value."""

    def __init__(self, text: TextFile, start: int = 0) -> None:
        self._stream = text.open()
        self._size = len(text.data)
        self._decoder = json.JSONDecoder(
            object_pairs_hook=_unique, parse_constant=str, parse_float=_float
        )
        self._buffer = ""
        self._at = 0
        """The position in the buffer."""
        self._dropped = 0
        """The characters before the buffer."""
        self._line = 1
        """The line in which the buffer begins."""
        while self._dropped < start and (
            skipped := self._stream.read(min(MEGABYTE, start - self._dropped))
        ):
            self._dropped += len(skipped)
            self._line += skipped.count("\n")

    @property
    def offset(self) -> int:
        return self._dropped + self._at

    @property
    def fraction(self) -> float:
        return self._stream.buffer.tell() / self._size

    def peek(self) -> str:
        """The next character that is not a space, or nothing at the end."""
        while True:
            space = _SPACE.match(self._buffer, self._at)
            self._at = space.end() if space else self._at
            if self._at < len(self._buffer) or not self._refill():
                return self._buffer[self._at : self._at + 1]

    def take(self, allowed: str) -> str:
        """Step over the next character, which must be one of these."""
        found = self.peek()
        if not found or found not in allowed:
            raise self.fault(f"Expecting {' or '.join(map(repr, allowed))}")
        self._at += 1
        return found

    def members(self, brackets: str) -> Iterator[None]:
        """Stop before each member of a list or object, for the caller to read it."""
        self.take(brackets[0])
        if self.peek() == brackets[1]:
            self.take(brackets[1])
            return
        yield
        while self.take("," + brackets[1]) == ",":
            yield

    def batches(self, decode: Callable[[str], list[Any]]) -> Iterator[list[Any]]:
        """The members of a list of objects, many at a time. `decode` may raise ValueError."""
        doubted_until = 0
        one_by_one: list[object] = []
        for _ in self.members("[]"):
            if self.offset >= doubted_until:
                if one_by_one:
                    yield one_by_one
                    one_by_one = []
                if batch := self._batch(decode):
                    yield batch
                    continue
                doubted_until = self.offset + _BATCH
            one_by_one.append(self.value())
        if one_by_one:
            yield one_by_one

    def _batch(self, decode: Callable[[str], list[Any]]) -> list[Any]:
        """The next members, or none if `decode` refuses them, as it does a cut inside a member."""
        if len(self._buffer) - self._at < _BATCH:
            self._refill()
        end = self._buffer.rfind("},", self._at, self._at + _BATCH) + 1
        try:
            batch = decode(f"[{self._buffer[self._at : end]}]")
        except (ValueError, msgspec.DecodeError, RecursionError):
            return []
        if batch:
            self._at = end
        return batch

    def value(self) -> object:
        self.peek()
        while True:
            try:
                value, end = self._decoder.raw_decode(self._buffer, self._at)
            except json.JSONDecodeError as error:
                unfinished = error.msg.startswith("Unterminated")
                at_end = unfinished or error.pos + _NEAR_END > len(self._buffer)
                if at_end and self._refill():
                    continue
                self._at = len(self._buffer) if unfinished else error.pos
                raise self.fault(error.msg.removesuffix(" at")) from None
            except RecursionError:
                raise InputError(_TOO_DEEP) from None
            except InputError as error:
                raise InputError(f"Line {self._line_now()}: {error}") from None
            except ValueError:
                raise self.fault("A number has too many digits") from None
            if end + _NEAR_END <= len(self._buffer) or not self._refill():
                self._at = end
                return value

    def fault(self, problem: str) -> InputError:
        """An error that shows the line and the text at which the scanner stands."""
        if not self.peek():
            return InputError(
                f"The file is cut off: the JSON breaks off in line {self._line_now()}."
            )
        found = quoted(self._buffer[self._at : self._at + 40].partition("\n")[0], 30)
        return InputError(f"Line {self._line_now()} cannot be read as JSON at {found}. {problem}.")

    def _line_now(self) -> int:
        return self._line + self._buffer.count("\n", 0, self._at)

    def _refill(self) -> bool:
        """Drop what has been scanned and read on. False at the end of the file."""
        waiting = len(self._buffer) - self._at
        if waiting >= MAX_LINE:
            raise InputError(
                f"The value in line {self._line_now()} is too long. "
                f"The limit is {MAX_LINE:,} characters."
            )
        more = self._stream.read(max(MEGABYTE, waiting))
        if more:
            self._line = self._line_now()
            self._dropped = self.offset
            self._buffer = self._buffer[self._at :] + more
            self._at = 0
        return bool(more)

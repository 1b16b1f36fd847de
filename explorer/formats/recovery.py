"""Recovery copies of unsaved work, and a way to tell that a file has changed on disk.

Each open window holds a lock on a file in the recovery folder. The system lets go of it when the
process dies, however it dies. So a copy whose lock can be had is one that nobody is working on.
"""

import json
import secrets
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path
from typing import BinaryIO

from explorer.formats.atomic import abandoned_drafts, replacing
from explorer.formats.native.json_file import json_lines, read_json
from explorer.formats.options import inside
from explorer.formats.text.decoding import TextFile
from explorer.model.errors import InputError
from explorer.model.instance import Instance
from explorer.progress import Cancelled, Progress, silent

Stamp = tuple[int, int, int]
Typed = tuple[int, int, str]
"""The row, the column and the text of an entry in the table that is not part of the instance."""

_COPY = ".recovery"
_LOCK = ".lock"


def stamp(path: str | Path) -> Stamp | None:
    """A value that changes when the file does. None if there is no file."""
    try:
        status = Path(path).stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_ino, status.st_size


@dataclass(frozen=True)
class Orphan:
    """A copy that a dead process left. Its first line describes it, and the instance follows."""

    copy: Path
    original: Path | None
    """The file that the work belongs to, if it had one."""
    name: str
    jobs: int
    written: datetime
    typed: tuple[Typed, ...]


class Recovery:
    """The recovery copy of one window. `write` may run on another thread than the rest."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._copy = folder / f"{secrets.token_hex(8)}{_COPY}"
        self._lock: BinaryIO | None = None
        self._writing = threading.Lock()
        self._discards = 0

    def write(
        self,
        instance: Instance,
        original: Path | None,
        progress: Progress = silent,
        typed: Sequence[Typed] = (),
    ) -> None:
        """Raises `Cancelled` if the copy is discarded meanwhile, so that it does not come back."""
        discards = self._discards
        about = {
            "file": original and str(original.absolute()),
            "name": instance.name,
            "jobs": len(instance.jobs),
            "typed": typed,
        }
        with self._writing:
            self._hold()
            with replacing(self._copy) as file:
                file.write(json.dumps(about).encode() + b"\n")
                for line in json_lines(instance, progress):
                    if self._discards != discards:
                        raise Cancelled
                    file.write(line.encode(errors="replace"))

    def discard(self) -> None:
        """The work is saved or given up, or the window closes. `write` may follow again."""
        self._discards += 1
        with self._writing:
            if self._lock is not None:
                _remove(self._copy)
                _release(self._copy, self._lock)
                self._lock = None

    def orphans(self) -> list[Orphan]:
        """The newest first."""
        for draft in abandoned_drafts(self._folder / f"*{_COPY}"):
            with _locked(self._folder / f"{draft.name.split('.')[1]}{_COPY}") as lock:
                if lock is not None:
                    _remove(draft)
        found = []
        for copy in self._folder.glob(f"*{_COPY}"):
            with suppress(OSError, ValueError, KeyError, TypeError), _locked(copy) as lock:
                if lock is not None:
                    found.append(_describe(copy))
        return sorted(found, key=lambda orphan: orphan.written, reverse=True)

    def claim(self, orphan: Orphan, progress: Progress = silent) -> Instance:
        """Read an orphan and make it this window's copy. It stays safe on disk throughout."""
        with inside("Cannot recover the work"), _locked(orphan.copy) as lock:
            try:
                if lock is None or not orphan.copy.exists():
                    raise InputError("Another window has taken it.")
                content = orphan.copy.read_bytes().partition(b"\n")[2]
                instance = read_json(TextFile(content), progress).instance
                with self._writing:
                    self._hold()
                    orphan.copy.replace(self._copy)
            except OSError as error:
                raise InputError(f"{error.strerror}.") from None
        return instance

    def delete(self, orphan: Orphan) -> None:
        with _locked(orphan.copy) as lock:
            if lock is not None:
                _remove(orphan.copy)

    def _hold(self) -> None:
        if self._lock is None:
            with suppress(OSError):
                self._folder.mkdir(0o700, parents=True, exist_ok=True)
            self._lock = _take_lock(self._copy)
        if self._lock is None:
            raise InputError(f"Cannot keep a recovery copy in {self._folder}.")


def _describe(copy: Path) -> Orphan:
    with copy.open("rb") as file:
        about = json.loads(file.readline())
    original = Path(about["file"]) if about["file"] else None
    written = datetime.fromtimestamp(copy.stat().st_mtime)
    typed = tuple(
        (int(row), int(column), str(text)) for row, column, text in about.get("typed", ())
    )
    return Orphan(copy, original, str(about["name"]), int(about["jobs"]), written, typed)


@contextmanager
def _locked(copy: Path) -> Iterator[BinaryIO | None]:
    lock = _take_lock(copy)
    try:
        yield lock
    finally:
        if lock is not None:
            _release(copy, lock)


def _take_lock(copy: Path) -> BinaryIO | None:
    """None if another window holds it, even one of this process."""
    lock = None
    try:
        lock = copy.with_suffix(_LOCK).open("ab")
        if sys.platform == "win32":
            import msvcrt

            msvcrt.locking(lock.fileno(), msvcrt.LK_NBLCK, 1)
        else:
            import fcntl

            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError:
        if lock is not None:
            lock.close()
        return None
    return lock


def _release(copy: Path, lock: BinaryIO) -> None:
    lock.close()  # First, for Windows deletes no open file.
    if not copy.exists():
        _remove(copy.with_suffix(_LOCK))


def _remove(path: Path) -> None:
    with suppress(OSError):
        path.unlink()

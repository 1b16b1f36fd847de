"""Saving that leaves either the old file or the new one, and never a part."""

import errno
import os
import secrets
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from explorer.model.errors import InputError

_CAUSES = {
    errno.ENOSPC: "the disk is full",
    errno.EDQUOT: "the disk quota is used up",
    errno.EROFS: "the disk is read-only",
    errno.EACCES: "the folder is read-only, or another program holds the file",
    errno.EPERM: "the folder is read-only, or another program holds the file",
    errno.ENOENT: "the folder does not exist",
    errno.ENOTDIR: "the folder does not exist",
}


def write_atomically(path: str | Path, data: bytes) -> None:
    with replacing(path) as file:
        file.write(data)


@contextmanager
def replacing(path: str | Path) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` only if the block ends without an error."""
    target = Path(os.path.realpath(path))
    draft = target.parent / f".{target.name[:40]}.{secrets.token_hex(4)}.tmp"
    try:
        old = _replaceable(target)
        # A thread that lets go of the GIL for many brief writes starves the window's thread of it.
        with draft.open("xb", buffering=2**22) as file:
            if old is not None:
                _inherit(draft, old)
            yield file
            file.flush()
            os.fsync(file.fileno())
        draft.replace(target)
    except OSError as error:
        cause = _CAUSES.get(error.errno or 0) or (error.strerror or str(error)).lower()
        raise InputError(f"Cannot write {path}: {cause}.") from None
    finally:
        with suppress(OSError):
            draft.unlink()


def abandoned_drafts(target: Path) -> list[Path]:
    """What a process leaves behind if it is killed while `replacing`. `target` may be a pattern."""
    return list(target.parent.glob(f".{target.name}.*.tmp"))


def _replaceable(target: Path) -> os.stat_result | None:
    """The status of the file to be replaced. A rename would not respect its protection."""
    try:
        status = target.stat()
    except FileNotFoundError:
        return None
    if not stat.S_ISREG(status.st_mode):
        raise OSError("it is a folder" if target.is_dir() else "it is not an ordinary file")
    if not status.st_mode & 0o222 or not os.access(target, os.W_OK):
        raise OSError("the file is read-only")
    return status


def _inherit(draft: Path, old: os.stat_result) -> None:
    """Take over the owner and the permissions, as far as the user and the disk allow."""
    if hasattr(os, "chown"):
        for owner in (-1, old.st_uid):
            with suppress(OSError):
                os.chown(draft, owner, old.st_gid)
    with suppress(OSError):
        draft.chmod(stat.S_IMODE(old.st_mode))

"""Loading a file's bytes, within limits that no real instance comes near."""

import gzip
import io
import stat
import zlib
from pathlib import Path

from explorer.model.errors import InputError
from explorer.progress import Progress

MEGABYTE = 2**20
MAX_FILE = 512 * MEGABYTE
MAX_UNPACKED = 1024 * MEGABYTE
"""For all parts of a workbook together. A gzipped file may unpack to `MAX_FILE`."""
MAX_LINE = 64 * MEGABYTE
"""In characters, for a row of a table and for one job or other value in JSON."""
MAX_TABLE_COLUMNS = 200_000
MAX_NESTING = 20

_GZIP = b"\x1f\x8b"


def load_bytes(path: Path, progress: Progress) -> bytes:
    """The content of a file, unpacked if it is gzipped."""
    try:
        status = path.stat()
        if stat.S_ISDIR(status.st_mode):
            raise InputError("This is a folder, not a file.")
        check_bytes(status.st_size, MAX_FILE, "The file has")
        with path.open("rb") as file:
            # A pipe has no size, so only its content can be measured.
            data = file.read() if status.st_size else _drain(file, "The file has", progress)
    except FileNotFoundError:
        raise InputError("There is no such file.") from None
    except OSError as error:
        raise InputError(f"The file cannot be read: {str(error.strerror).lower()}.") from None
    return _unpack(data, progress) if data.startswith(_GZIP) else data


def check_bytes(size: int, limit: int, subject: str) -> None:
    if size > limit:
        raise InputError(f"{subject} more than {limit // MEGABYTE:,} MB, which is the limit.")


def _unpack(data: bytes, progress: Progress) -> bytes:
    try:
        return _drain(gzip.GzipFile(fileobj=io.BytesIO(data)), "The file unpacks to", progress)
    except (OSError, EOFError, zlib.error):
        raise InputError("The gzip file is cut off or damaged.") from None


def _drain(stream: io.BufferedIOBase, subject: str, progress: Progress) -> bytes:
    content = io.BytesIO()
    while content.write(stream.read(4 * MEGABYTE)):
        check_bytes(content.tell(), MAX_FILE, subject)
        progress(0.0)
    return content.getvalue()

"""From a file to an instance."""

from pathlib import Path

from explorer.formats.decoding import decode
from explorer.formats.json_file import read_json
from explorer.formats.limits import load_bytes
from explorer.formats.options import DEFAULTS, Reading, ReadOptions, inside
from explorer.progress import Progress, silent

__all__ = ["ReadOptions", "Reading", "read_instance"]


def read_instance(
    path: str | Path, options: ReadOptions = DEFAULTS, progress: Progress = silent
) -> Reading:
    with inside(str(path)):
        return read_json(decode(load_bytes(Path(path), progress), options.encoding), progress)

"""Where the files that ship with the program are."""

from pathlib import Path


def _folder(name: str) -> Path:
    """A wheel holds the folder inside the package, a checkout beside it."""
    package = Path(__file__).resolve().parent
    return package / name if (package / name).is_dir() else package.parent / name


RESOURCES = _folder("resources")
MANUAL = _folder("docs")
"""A wheel holds only the pages that the Help menu shows."""
SAMPLES = _folder("sample_instances")

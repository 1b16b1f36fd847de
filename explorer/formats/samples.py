"""The samples that ship with the program."""

import json
from pathlib import Path

from explorer.bundled import SAMPLES

FIRST_SAMPLE = SAMPLES / "01-first-tour.json"


def list_samples() -> list[tuple[Path, str]]:
    """Each sample's file and name."""
    paths = sorted(SAMPLES.glob("*.json"))
    return [(path, json.loads(path.read_bytes())["name"]) for path in paths]

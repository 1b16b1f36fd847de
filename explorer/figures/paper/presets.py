"""Sizes and type for the usual places of a figure."""

import json
from typing import Any

from explorer.bundled import RESOURCES

PRESETS: dict[str, dict[str, Any]] = json.loads(
    (RESOURCES / "figure_presets.json").read_text(encoding="utf-8")
)
"""For each name, the settings that it changes."""

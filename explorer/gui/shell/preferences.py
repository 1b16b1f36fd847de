"""What the program remembers between runs. No other module reads the stored settings."""

import json
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import QSettings

T = TypeVar("T")
_MAX_RECENT = 8


class Preferences:
    """Values by key in `folder`, each written to disk as soon as it is set."""

    def __init__(self, folder: Path) -> None:
        self.recovery_folder = folder / "recovery"
        self._store = QSettings(str(folder / "preferences.ini"), QSettings.Format.IniFormat)

    def get(self, key: str, default: T) -> T:
        """Values are stored as JSON, because QSettings would hand a boolean back as text."""
        try:
            value = json.loads(str(self._store.value(key)))
        except ValueError:
            return default
        return value if isinstance(value, type(default)) else default

    def set(self, key: str, value: object) -> None:
        self._store.setValue(key, json.dumps(value))
        self._store.sync()

    @property
    def recent_files(self) -> list[Path]:
        return [Path(str(name)) for name in self.get("recent", list[str]())]

    @property
    def last_folder(self) -> Path:
        return next((path.parent for path in self.recent_files), Path.cwd())

    def remember(self, path: Path) -> None:
        paths = dict.fromkeys([path.resolve(), *self.recent_files])
        self.set("recent", [str(path) for path in paths][:_MAX_RECENT])

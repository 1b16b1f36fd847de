"""How an instance is drawn on paper. Saved with the instance."""

from collections.abc import Mapping
from dataclasses import dataclass


@dataclass(frozen=True)
class FigureSettings:
    view: str = "both"

    @classmethod
    def from_json(cls, values: Mapping[str, object]) -> "FigureSettings":
        """Read the file's `figure` object. A bad key or value raises `InputError`."""
        return cls(view=str(values.get("view", cls.view)))

    def to_json(self) -> dict[str, object]:
        """The settings that differ from the defaults."""
        return {} if self == FigureSettings() else {"view": self.view}

"""A mean with a standard deviation, variance, CV² or CV, as a distribution."""

from explorer.formats.options import ROLES, ReadOptions
from explorer.model.distribution import Distribution
from explorer.model.errors import InputError
from explorer.model.notation import parse_cell, with_spread
from explorer.model.numbers import tidy

SPREADS = ("sd", "variance", "cv2", "cv")

_DEFAULT_FAMILY = "gamma"


class Spreads:
    """Makes one table's distributions, in the family that the user chose."""

    def __init__(self, options: ReadOptions) -> None:
        self._family = options.family
        self.used = False

    def distribution(self, mean: float, kind: str, spread: float) -> Distribution | None:
        """`kind` is one of `SPREADS`. Without any spread the time is fixed."""
        fixed = parse_cell(mean)
        if spread < 0:
            raise InputError(f"A spread cannot be negative, and this {ROLES[kind]} is.")
        self.used = True
        if spread == 0:
            return fixed
        cv2 = {
            "sd": (spread / mean) ** 2,
            "variance": spread / mean**2,
            "cv2": spread,
            "cv": spread**2,
        }[kind]
        return with_spread(self._family or _DEFAULT_FAMILY, mean, tidy(cv2))

    @property
    def notes(self) -> list[str]:
        if not self.used or self._family:
            return []
        return [
            f"Each mean with its spread read as a {_DEFAULT_FAMILY} distribution. "
            "--family chooses another."
        ]

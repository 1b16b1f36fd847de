"""Sizes and type for the usual places of a figure."""

from explorer.model.figure_settings import PRESETS

__all__ = ["PRESETS"]

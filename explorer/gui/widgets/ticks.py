"""The ticks of an axis on screen."""

from explorer.figures.ticks import linear_ticks, log_ticks

__all__ = ["linear_ticks", "log_ticks"]

"""Schedule Explorer: see how online algorithms schedule stochastic jobs on unrelated machines."""

__version__ = "1.0.0"

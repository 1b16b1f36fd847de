"""Experiments: generated instances, comparisons, sweeps and the worst-case search."""

"""Saving and copying figures. matplotlib is imported in the worker, never in the GUI thread."""

"""The dialogs for experiments: compare, sweep, generate and search."""

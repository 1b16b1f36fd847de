"""The instance editor."""

"""The record of a run, and what is known at each of its steps."""

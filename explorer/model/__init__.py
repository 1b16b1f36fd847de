"""Instances, their distributions and the cell notation."""

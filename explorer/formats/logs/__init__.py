"""Logs of computing clusters, which have submit times and run times but no machines."""

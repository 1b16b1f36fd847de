"""The scheduling policies, one file each, and the machinery that they share."""

"""Scenes, which describe a picture as data, and the writers that put them on paper."""

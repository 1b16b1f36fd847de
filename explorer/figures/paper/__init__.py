"""Figures for papers: scenes are laid out as a `Page`, which matplotlib or TikZ then draws.

`explorer.figures.paper.files` has the entry points. It imports matplotlib, so import it late.
"""

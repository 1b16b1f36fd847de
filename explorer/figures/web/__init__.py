"""HTML: the replay as one page, and the table of an instance.

`explorer.figures.web.page` is the entry point. It imports matplotlib, so import it late.
"""

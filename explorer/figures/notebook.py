"""How instances, results and figures show in Jupyter.

Importing this module registers the first two with `notebook_html`. It imports nothing slow.
"""

import io
from typing import TYPE_CHECKING, Any

from explorer.figures.web.instance_table import instance_table
from explorer.figures.web.markup import tag
from explorer.model.display import notebook_html
from explorer.model.errors import InputError
from explorer.model.figure_settings import FigureSettings
from explorer.model.instance import Instance
from explorer.progress import silent
from explorer.replay.result import Result, trace_of

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_CSS_PIXELS_AN_INCH = 120
"""A little larger than in print, where the type is smaller than a notebook's."""
_SHARPNESS = 2
"""Pixels of the picture to a CSS pixel, for dense screens."""


@notebook_html.register
def _instance_html(instance: Instance) -> str:
    # The classes keep MathJax 2 and 3 from reading dollar signs in names as mathematics.
    return tag(
        "div",
        instance_table(instance),
        class_="tex2jax_ignore mathjax_ignore",
        style="overflow-x: auto",
    )


@notebook_html.register
def _result_html(result: Result) -> str:
    """The replay in a frame of its own, which keeps its keys, styles and names to itself."""
    from explorer.figures.paper.views import Views
    from explorer.figures.web.page import replay_page

    views = Views(trace_of(result))
    saved = result.instance.settings.figure
    try:
        page = replay_page(views, saved, silent, notebook=True)
    except InputError:
        # The saved figure may be a table, or need another policy or fixed times.
        page = replay_page(views, FigureSettings(), silent, notebook=True)
    return tag(
        "iframe",
        f"Trust this notebook to see the replay of {result.policy}.",
        srcdoc=page.html,
        title=f"Replay of {result.policy}",
        style="width: 100%; height: 42rem; border: 0",
    )


def figure_bundle(figure: "Figure") -> tuple[dict[str, bytes], dict[str, Any]]:
    """A figure as a picture, and the size at which to show it, as `_repr_mimebundle_` returns."""
    file = io.BytesIO()
    figure.savefig(file, format="png", dpi=_SHARPNESS * _CSS_PIXELS_AN_INCH)
    width = round(figure.get_figwidth() * _CSS_PIXELS_AN_INCH)
    return {"image/png": file.getvalue()}, {"image/png": {"width": width}}

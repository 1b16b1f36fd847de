"""The scenes of a figure, with the author's choice of machines, curves, colours and titles."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from explorer.figures.colours import ALL_OTHERS
from explorer.figures.paper.layout import default_columns
from explorer.figures.scene import Curve, GanttScene, PlotScene, Scene, Spans
from explorer.model.arrays import Ints
from explorer.model.errors import quoted
from explorer.model.figure_settings import FigureSettings
from explorer.model.numbers import counted

Pages = Sequence[Sequence[Scene]]
"""The scenes of each page, in reading order."""


class Picture(NamedTuple):
    """All that a figure shows, and the warnings so far."""

    pages: Pages
    columns: int
    notes: list[str]


def selected(
    pages: Pages, settings: FigureSettings, notes: list[str], coloured: Sequence[str] = ()
) -> Pages:
    """The scenes with the chosen machines and curves, and the curves in their chosen colours.

    `coloured` are the other names that a chosen colour may be meant for.
    """
    scenes = [scene for page in pages for scene in page]
    charts = [scene for scene in scenes if isinstance(scene, GanttScene)]
    curves = [curve for scene in scenes if isinstance(scene, PlotScene) for curve in scene.curves]
    for name in settings.only_machines if charts else ():
        if name not in charts[0].lanes:
            notes.append(f"There is no machine {quoted(name)}.")
    for name, _ in settings.colours:
        if name not in (ALL_OTHERS, *coloured) and not any(_is_named(c, name) for c in curves):
            notes.append(f"No job, group or curve is called {quoted(name)}, to take its colour.")
    return [_selected_page(page, settings) for page in pages]


def compose(
    pages: Pages, settings: FigureSettings, notes: list[str], captions: Sequence[str] = ()
) -> Picture:
    """The picture with the author's titles. A page's first one is followed by its caption."""
    panels = len(pages[0])
    if len(settings.titles) > panels:
        notes.append(f"There are {len(settings.titles)} titles for {counted(panels, 'panel')}.")
    titled = [list(page) for page in pages]
    for number, page in enumerate(titled):
        for place, title in enumerate(settings.titles[:panels]):
            caption = captions[number] if captions and not place else ""
            if title:
                parts = filter(None, (title.strip(), caption))
                page[place] = replace(page[place], title=": ".join(parts))
    return Picture(titled, default_columns(pages[0], settings), list(dict.fromkeys(notes)))


def _selected_page(page: Sequence[Scene], settings: FigureSettings) -> list[Scene]:
    """A plot whose curves are all hidden is left out, unless no panel would remain."""
    lanes = {name for scene in page if isinstance(scene, GanttScene) for name in scene.lanes}
    hidden = set(settings.hide_curves)
    if lanes & set(settings.only_machines):
        hidden |= lanes - set(settings.only_machines)  # The dual picture has a curve a machine.
    shown: list[Scene] = []
    emptied: list[Scene] = []
    for scene in page:
        if isinstance(scene, GanttScene):
            shown.append(_with_machines(scene, settings.only_machines))
        else:
            plot = _recoloured(scene, settings).without(hidden)
            (emptied if scene.curves and not plot.curves else shown).append(plot)
    return shown or emptied


def _with_machines(scene: GanttScene, names: Sequence[str]) -> GanttScene:
    """The lanes with these names, in this order. If it has none of them, the whole scene."""
    kept = [scene.lanes.index(name) for name in names if name in scene.lanes]
    if not kept:
        return scene
    new_lane = np.full(len(scene.lanes), -1)
    new_lane[kept] = np.arange(len(kept))

    def order(spans: Spans) -> Ints:
        which = np.flatnonzero(new_lane[spans.lane] >= 0)
        return which[np.argsort(new_lane[spans.lane[which]], kind="stable")]

    def moved(spans: Spans) -> Spans:
        return replace(spans, lane=new_lane[spans.lane]).select(order(spans))

    return replace(
        scene,
        lanes=tuple(scene.lanes[lane] for lane in kept),
        bars=moved(scene.bars),
        state=scene.state[order(scene.bars)],
        badges=scene.badges[order(scene.bars)],
        idle=moved(scene.idle),
        holds=moved(scene.holds),
        outlines=moved(scene.outlines),
    )


def _is_named(curve: Curve, name: str) -> bool:
    """By its role or its label, which may have a rank in front or a remark behind."""
    return name in (curve.role, curve.label, curve.label.lstrip("0123456789 ").partition(":")[0])


def _recoloured(scene: PlotScene, settings: FigureSettings) -> PlotScene:
    """A curve without a label, such as an error bar, follows the curve before it."""
    curves: list[Curve] = []
    changed: dict[str, str] = {}
    for curve in scene.curves:
        if curve.label:
            chosen = [colour for name, colour in settings.colours if _is_named(curve, name)]
            changed = {curve.colour: chosen[-1].upper()} if chosen else {}
        curves.append(replace(curve, colour=changed.get(curve.colour, curve.colour)))
    return replace(scene, curves=tuple(curves))

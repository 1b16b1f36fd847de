"""The replay of a run as one HTML page that needs no other file and no network."""

import base64
import hashlib
from collections.abc import Mapping, Sequence
from string import Template
from typing import NamedTuple

from explorer.bundled import RESOURCES
from explorer.figures.paper.files import figures, pages_of
from explorer.figures.paper.fonts import house_style
from explorer.figures.paper.page import POINTS_PER_MM
from explorer.figures.paper.picture import Picture
from explorer.figures.paper.steps import chosen_moments, frame_moments, moment_at
from explorer.figures.paper.typesetter import Typesetter
from explorer.figures.paper.views import Views
from explorer.figures.web import captions
from explorer.figures.web.formulas import FormulaStore
from explorer.figures.web.frames import ShapeStore, StoredFrame
from explorer.figures.web.instance_table import instance_table
from explorer.figures.web.markup import Html, joined, tag
from explorer.figures.web.typeface import font_css
from explorer.model.figure_settings import END, FigureSettings, millimetres
from explorer.model.numbers import counted
from explorer.progress import Progress, part
from explorer.replay.moment import Moment
from explorer.replay.trace import Trace

MOST_STEPS = 120
MOST_NOTEBOOK_STEPS = 24
"""Fewer than in a file, since the cell waits while they are drawn."""
_FULL_SIZE = 120
"""A run with more jobs and machines than these gets fewer steps, to bound the time and the size."""
_FEWEST_STEPS = 6
_PHONE = {"width": "86mm", "height": None, "font_size": 8, "legend_place": "below"}
"""The settings of the second set of frames, whose panels are stacked for a narrow screen."""
_SMALLEST_TYPE = 10
_LARGEST_TYPE = 15
"""In CSS pixels. The figure grows and shrinks with the window between these two."""

_Frames = Mapping[str, Sequence[StoredFrame]]
"""A frame for each step, in the layout "wide" and perhaps in "narrow" too."""


class ReplayPage(NamedTuple):
    """The finished page."""

    html: str
    warnings: list[str]


def replay_page(
    views: Views, settings: FigureSettings, progress: Progress, notebook: bool = False
) -> ReplayPage:
    """The page for a file, which opens at the settings' step, or for the end at the first.

    For a `notebook` it opens at its last step, and has fewer steps and no layout for phones.
    """
    trace = views.trace
    most = MOST_NOTEBOOK_STEPS if notebook else MOST_STEPS
    moments, picture = replay_picture(views, settings, part(progress, 0, 0.1), most)
    store = ShapeStore()
    frames = {}
    drawing = part(progress, 0.1, 1)
    phone = settings.changed(_PHONE)
    if not notebook and _width_in_ems(settings) > 1.2 * _width_in_ems(phone):
        frames["narrow"], _ = _draw(
            picture._replace(columns=1), phone, store, part(drawing, 0, 0.5)
        )
        drawing = part(drawing, 0.5, 1)
    frames["wide"], warnings = _draw(picture, settings, store, drawing)
    descriptions = [captions.description(scenes) for scenes in picture.pages]
    formulas = FormulaStore(settings)
    steps = formulas.typeset(_steps(moments, descriptions, frames, settings.time_unit))
    table = formulas.typeset(captions.scrollable(instance_table(trace.instance), "The instance"))
    sizes = _sizes(settings, "narrow" in frames)
    page = _filled_template(
        title=trace.instance.name or "Replay of a schedule",
        summary=" ".join([_summary(trace), *trace.notes, *picture.notes]),
        style=Html(_resource("replay.css") + sizes + font_css(settings.font, store.characters)),
        definitions=joined(store.definitions, formulas.definitions),
        figure=_last_figure(frames, store.shapes, descriptions[-1]),
        seconds=f"{settings.frame_seconds:g}",
        opening=str(len(moments) - 1 if notebook else _opening(moments, settings)),
        steps=steps,
        background=Html() if notebook else _background(trace),
        instance=table,
        shapes=Html("\n".join(store.shapes)),
    )
    return ReplayPage(page, [*picture.notes, *warnings])


def replay_picture(
    views: Views, settings: FigureSettings, progress: Progress, most: int = MOST_STEPS
) -> tuple[list[Moment], Picture]:
    """Up to `most` steps and the one to open at, and their scenes.

    The picture's notes say if steps were left out.
    """
    instance = views.trace.instance
    size = len(instance.jobs) + len(settings.only_machines or instance.machines)
    affordable = max(_FEWEST_STEPS, most * _FULL_SIZE // size)
    notes: list[str] = []
    moments = frame_moments(views.trace, settings, notes, min(most, affordable))
    if settings.step != END and not settings.storyboard:
        moments += chosen_moments(views.trace, settings, notes)
        moments = [Moment(views.trace, step) for step in sorted({each.step for each in moments})]
    picture = views.picture(settings, progress, moments=moments)
    return moments, picture._replace(notes=notes + picture.notes)


def _opening(moments: Sequence[Moment], settings: FigureSettings) -> int:
    """Which of the page's steps it shows first. A replay that began at its end would be over."""
    chosen = moment_at(moments[0].trace, settings.step)
    steps = [moment.step for moment in moments]
    if settings.step == END or chosen is None or chosen.step not in steps:
        return 0
    return steps.index(chosen.step)


def web_warnings(typesetter: Typesetter) -> list[str]:
    """The layout's warnings, without the one about its height, since a web page scrolls."""
    return [text for subject, text in typesetter.notes.items() if subject != "tall"]


def _draw(
    picture: Picture, settings: FigureSettings, store: ShapeStore, progress: Progress
) -> tuple[list[StoredFrame], list[str]]:
    """Put a frame for each of the picture's pages in `store`. Returns them and the warnings."""
    with house_style():
        typesetter, pages = pages_of(picture, settings, part(progress, 0, 0.2))
        drawn = figures(typesetter, pages, part(progress, 0.2, 1))
        frames = [store.add(figure) for figure in drawn]
    return frames, web_warnings(typesetter)


def _steps(
    moments: Sequence[Moment], descriptions: Sequence[str], frames: _Frames, unit: str
) -> Html:
    """A section for each step: its words, and for the script the shapes of its frames."""
    sections = []
    for number, moment in enumerate(moments):
        data = {"data_description": descriptions[number]}
        for layout, each in frames.items():
            data[f"data_{layout}"] = " ".join(map(str, each[number].shapes))
        sections.append(tag("section", captions.caption(moment, unit), **data))
    return Html("\n".join(sections))


def _last_figure(frames: _Frames, shapes: Sequence[Html], description: str) -> Html:
    """What a viewer that runs no scripts shows, as the preview of a mail attachment does."""
    pictures = (
        tag(
            "svg",
            *(shapes[place] for place in each[-1].shapes),
            class_=name,
            viewBox=each[-1].view_box,
        )
        for name, each in frames.items()
    )
    return tag("figure", *pictures, id="figure", role="img", aria_label=description)


def _width_in_ems(settings: FigureSettings) -> float:
    return millimetres(settings.width) * POINTS_PER_MM / settings.font_size


def _sizes(settings: FigureSettings, has_narrow: bool) -> str:
    """The CSS that keeps the figure's text readable at any width of the window."""
    ems = _width_in_ems(settings)
    rules = f".wide {{ max-width: {ems * _LARGEST_TYPE:.0f}px; }}\n"
    if has_narrow:
        narrow = _width_in_ems(settings.changed(_PHONE)) * _LARGEST_TYPE
        rules += (
            f"@media (max-width: {min(ems * _SMALLEST_TYPE, 900):.0f}px) {{\n"
            "  figure .wide { display: none; }\n"
            f"  figure .narrow {{ display: block; max-width: {narrow:.0f}px; }}\n"
            "}\n"
        )
    return rules


def _summary(trace: Trace) -> str:
    jobs = counted(len(trace.rows), "job")
    machines = counted(len(trace.instance.machines), "machine")
    return f"{trace.policy.name} places {jobs} on {machines}."


def _background(trace: Trace) -> Html:
    """For a reader who knows neither the instance nor the policy."""
    paragraphs = trace.instance.description, f"{trace.policy.name}: {trace.policy.summary}"
    return joined(*(tag("p", text) for text in paragraphs if text))


def _filled_template(**parts: str) -> str:
    """The page's security policy lets it load nothing, and run no script but its own."""
    script = _resource("replay.js")
    return Template(_resource("replay.html")).substitute(
        {key: joined(text) for key, text in parts.items()},
        script=script,
        script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
    )


def _resource(name: str) -> str:
    return (RESOURCES / name).read_text(encoding="utf-8")

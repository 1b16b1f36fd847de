"""The export dialog's controls as data: each tab, and the rows on it."""

from collections.abc import Iterator
from typing import NamedTuple

from explorer.figures.gantt import horizon
from explorer.figures.paper.steps import caption, moment_at
from explorer.gui.export.fields import (
    CheckListField,
    ChoiceField,
    LengthField,
    NumberField,
    SwitchField,
    TextField,
    TimeRangeField,
    TitlesField,
)
from explorer.gui.export.pickers import ColoursField, MachinesField
from explorer.gui.export.relevance import STORYBOARD
from explorer.gui.export.subjects import RunSubject, Subject
from explorer.model.figure_settings import (
    CURVES,
    END,
    MARKS,
    OPTIMUM,
    PRESETS,
    RANGES,
    FigureSettings,
    Step,
)
from explorer.policies.catalog import POLICIES

Field = (
    CheckListField
    | ChoiceField
    | ColoursField
    | LengthField
    | MachinesField
    | NumberField
    | SwitchField
    | TextField
    | TimeRangeField
    | TitlesField
)

GROUP_STARTS = ("preset", "font", "marks")
"""The rows that have a gap above them."""

_VIEWS = {
    "Nominal and realized": "both",
    "Nominal": "nominal",
    "Realized": "realized",
    "The cost as an area": "area",
    "Cost and bounds": "cost",
    "Dual certificate": "dual",
    "Beside the optimum": "optimum",
}
_OWN_LABEL = "Your own label, or a space for none"


class FormRow(NamedTuple):
    """A control, under the key of the setting that it holds."""

    key: str
    label: str
    """Empty for a control that spans the row."""
    field: Field
    explanation: str


def tabs_for(subject: Subject, start: FigureSettings) -> dict[str, list[FormRow]]:
    """The rows by tab. The lists in them have room for the values of `start`."""
    figure = [FormRow("format", "F&ormat", ChoiceField(subject.formats), "The kind of file")]
    if isinstance(subject, RunSubject):
        figure += _run_rows(subject, start)
    curves = CheckListField({key: CURVES[key] for key in subject.curves})
    figure += [FormRow("curves", "", curves, "Curves"), *_size_rows()]
    return {
        "&Figure": figure,
        "Te&xt": list(_text_rows()),
        "St&yle": list(_style_rows()),
    }


def _run_rows(subject: RunSubject, start: FigureSettings) -> Iterator[FormRow]:
    trace = subject.moment.trace
    yield FormRow("view", "&View", ChoiceField(_VIEWS), "What the figure shows")
    sides = ChoiceField({"Nominal": "nominal", "Realized": "realized", "Both": "both"})
    yield FormRow("area_of", "Sche&dule", sides, "The schedule whose cost is drawn")
    rivals = ChoiceField(_rivals(subject, start))
    yield FormRow("beside", "&Beside", rivals, "A second panel, at the same step and draw")
    axis = ChoiceField({"By arrival": "arrival", "By time": "time"})
    yield FormRow("cost_axis", "Axis", axis, "The first k jobs alone, or the jobs finished by t")
    scale = ChoiceField({"Logarithmic": "log", "Linear": "linear", "Ratio to the floor": "ratio"})
    yield FormRow("cost_scale", "Scale", scale, "The scale of the cost")
    job = TextField("the one with the least slack")
    yield FormRow("job", "Job", job, "The job whose slack is drawn")
    limit = NumberField(RANGES["time_limit"], "s", 1)
    yield FormRow("time_limit", "Time limit", limit, "How long to search for the optimum")
    midway = _steps_midway(subject, start)
    steps = ChoiceField({"The end": END} | midway | {"A storyboard of several": STORYBOARD})
    yield FormRow("step", "St&ep", steps, "The point of the replay that the figure shows")
    every = ChoiceField({"Every arrival": "arrival", "Every event": "event", "Some": STORYBOARD})
    yield FormRow("every", "St&eps", every, "The steps that get a page or a frame")
    typed = TextField("2, 4, end")
    yield FormRow("storyboard", "Which", typed, "K is after arrival K, and eK after event K")
    opening = ChoiceField({"The first step": END} | midway)
    yield FormRow("opening", "Opens at", opening, "The step that the page shows first")
    seconds = NumberField(RANGES["frame_seconds"], "s", 2)
    yield FormRow("frame_seconds", "Each step", seconds, "How long a step shows while playing")
    yield FormRow("time_range", "&Time", TimeRangeField(horizon(trace)), "The time range")
    machines = MachinesField(trace.instance.machines)
    yield FormRow("only_machines", "&Machines", machines, "The machines to draw")
    projection = SwitchField("Pro&ject the unfinished jobs")
    yield FormRow("projection", "", projection, "Where they would run, from what has been seen")
    reveal = SwitchField("&Reveal the draw")
    yield FormRow("reveal", "", reveal, "Use the times that have not been seen yet too")


def _size_rows() -> Iterator[FormRow]:
    presets = {name.replace("-", " ").capitalize(): name for name in PRESETS}
    preset = ChoiceField({"Custom": ""} | presets)
    yield FormRow("preset", "&Preset", preset, "A size and a font for a place")
    yield FormRow("width", "&Width", LengthField("Width"), "The exact width on paper")
    height = LengthField("Height", optional=True)
    yield FormRow("height", "&Height", height, "The exact height on paper")
    layout = ChoiceField({"Automatic": "auto", "Side by side": "side", "Stacked": "stacked"})
    yield FormRow("layout", "P&anels", layout, "How several charts are arranged")
    dpi = NumberField(RANGES["dpi"], "dpi")
    yield FormRow("dpi", "Resolution", dpi, "Pixels per inch of the final size")


def _text_rows() -> Iterator[FormRow]:
    yield FormRow("titles", "&Titles", TitlesField(), "A title for each panel")
    yield FormRow("x_label", "X l&abel", TextField("automatic"), _OWN_LABEL)
    yield FormRow("y_label", "Y la&bel", TextField("automatic"), _OWN_LABEL)
    unit = TextField("none")
    yield FormRow("time_unit", "Time &unit", unit, "Named on the time axis, such as s or min")
    places = {"Below": "below", "Above": "above", "On the right": "right", "None": None}
    yield FormRow("legend", "&Legend", ChoiceField(places), "Where marks and colours are explained")
    font = ChoiceField({"Serif": "serif", "Sans serif": "sans"})
    yield FormRow("font", "F&ont", font, "The typeface")
    size = NumberField(RANGES["font_size"], "pt", 1)
    yield FormRow("font_size", "Font si&ze", size, "At the final size")
    math = SwitchField("Set $…$ as &mathematics")
    yield FormRow("math", "", math, "Set $J_1$ in a name or a title as a formula, not as text")


def _style_rows() -> Iterator[FormRow]:
    by = ChoiceField({key.capitalize(): key for key in ("job", "group", "weight", "priority")})
    yield FormRow("colour_by", "Colour &by", by, "What a job's colour stands for")
    yield FormRow("colours", "&Own colours", ColoursField(), "Colours of your own choice")
    yield FormRow("greyscale", "", SwitchField("&Greyscale"), "For print without colour")
    marks = CheckListField({key: label for key, label in MARKS.items() if key != "projection"})
    yield FormRow("marks", "", marks, "Marks and labels")


def _rivals(subject: RunSubject, start: FigureSettings) -> dict[str, str]:
    """The choices for the second panel. A saved one stays, so that the preview can explain it."""
    trace = subject.moment.trace
    names = [name for name in (*POLICIES, *subject.policies) if name != trace.policy.name]
    if trace.overruled.any():
        names.insert(0, trace.policy.name)  # Its own run differs from the one changed by hand.
    if trace.instance.delta == 0:
        names.append(OPTIMUM)
    return {"Nothing": ""} | {name: name for name in (*names, start.beside) if name}


def _steps_midway(subject: RunSubject, start: FigureSettings) -> dict[str, Step]:
    """The steps before the end that the screen, the last dialog and the instance name."""
    steps: dict[str, Step] = {}
    named = {
        "Current": subject.screen.step,
        "As before": start.step,
        "As saved": subject.saved.step,
    }
    for name, step in named.items():
        moment = moment_at(subject.moment.trace, step)
        if moment and step not in (END, *steps.values()):
            steps[f"{name}: {caption(moment, '')}"] = step
    return steps

"""The controls of the export dialog."""

from typing import Any, NamedTuple

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QFormLayout, QTabWidget, QWidget

from explorer.figures.paper.endings import Kind, has_frames
from explorer.figures.paper.presets import PRESETS
from explorer.figures.paper.steps import caption, moment_at, step_of
from explorer.gui.export.fields import Choice, Field, Length, Line, MarkList, Number, Switch
from explorer.gui.widgets.basic import describe
from explorer.model.figure_settings import END, RANGES, FigureSettings, Step
from explorer.model.numbers import short_text
from explorer.replay.moment import Moment

Span = tuple[float, float]


class Format(NamedTuple):
    kind: Kind
    pages: bool = False
    table: bool = False


FORMATS = {
    "PDF": Format("pdf"),
    "SVG": Format("svg"),
    "PNG": Format("png"),
    "TikZ": Format("tex"),
    "PDF, a page a step": Format("pdf", pages=True),
    "Animated GIF": Format("gif"),
    "The numbers, as CSV": Format("csv"),
    "The instance, as a LaTeX table": Format("tex", table=True),
}
_VIEWS = {
    "Nominal and realized": "both",
    "Nominal": "nominal",
    "Realized": "realized",
    "Cost and bounds": "cost",
    "Dual certificate": "dual",
    "Beside the optimum": "optimum",
}
_STORYBOARD = "storyboard"
_NO_SETTING = ("format", "preset")


class ExportForm(QTabWidget):
    changed = Signal()

    def __init__(self, moment: Moment, time_range: Span | None) -> None:
        super().__init__()
        self.setAccessibleName("Figure settings")
        self._saved = saved = moment.trace.instance.settings.figure
        self.fields: dict[str, Field] = {}
        self._layouts: dict[str, QFormLayout] = {}
        self._add_content(_steps(moment, saved), _ranges(time_range, saved))
        self._add_style()
        start = {key: getattr(saved, key) for key in self.fields if key not in _NO_SETTING}
        self._put(
            start
            | {
                "format": Format("tex", table=True)
                if saved.view == "table"
                else Format("pdf", saved.pages),
                "step": _STORYBOARD if saved.storyboard else step_of(moment),
                "storyboard": saved.storyboard or _some_steps(len(moment.trace.rows)),
                "time_range": time_range,
            }
        )
        self._follow()
        for key, field in self.fields.items():
            field.changed.connect(self._use_preset if key == "preset" else self._follow)

    @property
    def format(self) -> Format:
        chosen: Format = self.fields["format"].get()
        return chosen

    def settings(self) -> FigureSettings:
        """Raises `InputError` for what cannot be used."""
        values = {key: field.get() for key, field in self.fields.items() if key not in _NO_SETTING}
        framed = has_frames(self.format.kind, self.format.pages)
        values |= {"step": END} if values["step"] == _STORYBOARD else {"storyboard": ()}
        values |= {"storyboard": ()} if framed else {}
        values |= {"view": "table"} if self.format.table else {}
        return self._saved.changed(values | {"pages": self.format.pages})

    def _add_content(self, steps: dict[str, Step], ranges: dict[str, Span | None]) -> None:
        self._begin("&Figure")
        add = self._add
        add("format", "F&ormat", Choice(FORMATS), "The kind of file")
        add("view", "&View", Choice(_VIEWS), "What the figure shows")
        add("step", "St&ep", Choice(steps), "The point of the replay that the figure shows")
        add(_STORYBOARD, "Steps", Line("2, 4, end"), "K is after arrival K, eK after event K")
        every = Choice({"Every arrival": "arrival", "Every event": "event"})
        add("every", "Steps", every, "The steps that get a page or a frame")
        seconds = Number(RANGES["frame_seconds"], "s", 2)
        add("frame_seconds", "Each step", seconds, "How long the animation shows a step")
        add("time_range", "&Time", Choice(ranges), "Zoom the window first to export a part of time")
        axis = Choice({"By arrival": "arrival", "By time": "time"})
        add("cost_axis", "Axis", axis, "The first k jobs as an instance, or the jobs finished by t")
        scale = Choice({"Logarithmic": "log", "Linear": "linear", "Ratio to the floor": "ratio"})
        add("cost_scale", "Scale", scale, "The scale of the cost")
        add("job", "Job", Line("the one with the least slack"), "The job whose slack is drawn")
        limit = Number(RANGES["time_limit"], "s", 1)
        add("time_limit", "Time limit", limit, "How long the search for the optimum may take")
        presets = {name.replace("-", " ").capitalize(): name for name in PRESETS}
        add("preset", "&Preset", Choice({"Custom": ""} | presets), "A size and a font for a place")
        add("width", "&Width", Length("Width"), "The exact width on paper")
        self.height_field = Length("Height", optional=True)
        add("height", "&Height", self.height_field, "The exact height on paper")
        layout = Choice({"Automatic": "auto", "Side by side": "side", "Stacked": "stacked"})
        add("layout", "P&anels", layout, "How several charts are arranged")
        add("dpi", "Resolution", Number(RANGES["dpi"], "dpi"), "Pixels per inch of the final size")

    def _add_style(self) -> None:
        self._begin("St&yle")
        add = self._add
        add("font", "F&ont", Choice({"Serif": "serif", "Sans serif": "sans"}), "The typeface")
        add("font_size", "Font si&ze", Number(RANGES["font_size"], "pt", 1), "At the final size")
        add("time_unit", "Time &unit", Line("none"), "Named on the time axis, such as s or min")
        add("greyscale", "", Switch("&Greyscale with hatching"), "For print without colour")
        add("legend", "", Switch("&Legend"), "Explain the marks and colours under the figure")
        add("math", "", Switch("&Mathematics in names"), "Set $J_1$ as a formula, not as text")
        add("marks", "", MarkList(), "Marks and labels")

    def _begin(self, title: str) -> None:
        page = QWidget()
        self._page = QFormLayout(page)
        self._page.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self.addTab(page, title)

    def _add(self, key: str, label: str, field: Field, explanation: str) -> None:
        name = label or (field.text() if isinstance(field, Switch) else explanation)
        describe(field, name.replace("&", ""), explanation)
        if label:
            self._page.addRow(label, field)
        else:
            self._page.addRow(field)
        self.fields[key], self._layouts[key] = field, self._page

    def _put(self, values: dict[str, Any]) -> None:
        for key, value in values.items():
            with QSignalBlocker(self.fields[key]):
                self.fields[key].put(value)

    def _use_preset(self) -> None:
        self._put(PRESETS.get(self.fields["preset"].get(), {}))
        self._follow()

    def _follow(self) -> None:
        """Name the preset that fits, and show only the rows that matter."""
        now = {key: field.get() for key, field in self.fields.items()}
        fitting = (name for name, own in PRESETS.items() if now | own == now)
        self._put({"preset": next(fitting, "")})
        kind, pages, table = self.format
        view, framed, drawn = now["view"], has_frames(kind, pages), kind != "csv" and not table
        board = not (framed or table) and now["step"] == _STORYBOARD
        shown = {
            "format": True,
            "math": kind != "csv",
            "view": not table,
            "step": not (framed or table),
            _STORYBOARD: board,
            "every": framed,
            "frame_seconds": kind == "gif",
            "dpi": kind == "png",
            "time_range": drawn and (view != "cost" or now["cost_axis"] == "time"),
            "layout": drawn and view != "dual" and (board or view in ("both", "optimum")),
            "cost_axis": not table and view == "cost",
            "cost_scale": not table and view == "cost",
            "job": not table and view == "dual",
            "time_limit": not table and view == "optimum",
        }
        for key, field in self.fields.items():
            self._layouts[key].setRowVisible(field, shown.get(key, drawn))
        self.changed.emit()


def _steps(moment: Moment, saved: FigureSettings) -> dict[str, Step]:
    steps: dict[str, Step] = {}
    if not moment.is_end:
        steps[f"Current: {caption(moment, '')}"] = step_of(moment)
    steps["The end"] = END
    if saved.step not in steps.values() and (earlier := moment_at(moment.trace, saved.step)):
        steps[f"As saved: {caption(earlier, '')}"] = saved.step
    return steps | {"A storyboard of several": _STORYBOARD}


def _ranges(zoomed: Span | None, saved: FigureSettings) -> dict[str, Span | None]:
    ranges: dict[str, Span | None] = {"All of time": None}
    for name, span in (("Zoomed", zoomed), ("As saved", saved.time_range)):
        if span and span not in ranges.values():
            ranges[f"{name}: {short_text(span[0])} to {short_text(span[1])}"] = span
    return ranges


def _some_steps(arrivals: int) -> tuple[Step, ...]:
    return (*sorted({arrivals // 3, 2 * arrivals // 3, arrivals} - {0}), END)

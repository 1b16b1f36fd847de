"""The numbers behind a figure as CSV, and an instance as a LaTeX table."""

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import product

from explorer.figures.paper.latex import latex
from explorer.figures.paper.typesetter import Typesetter
from explorer.figures.scene import Badge, GanttScene, PlotScene, Scene, Spans, State
from explorer.formats.csv_text import csv_text
from explorer.model.arrays import Flags
from explorer.model.instance import Instance
from explorer.model.numbers import exact_text
from explorer.progress import Progress

_GANTT = ("job", "machine", "state", "start", "end", "release", "available", "idle_from", "what_if")
_PLOT = ("curve", "x", "y", "low", "high")
_STATES = {
    State.DONE: "done",
    State.RUNNING: "running",
    State.OPEN: "running",
    State.PLANNED: "planned",
}
_WHAT_IFS = {Badge.BY_HAND: "placed", Badge.PINNED: "pinned"}
_ROWS_A_PAGE = 50
_MACHINES_A_PAGE = 8


def numbers_csv(scenes: Sequence[Scene], progress: Progress) -> str:
    """A row for each bar and for each point of a curve, over all of time."""
    charts = [scene for scene in scenes if isinstance(scene, GanttScene)]
    columns = ["panel", "title", *_GANTT * bool(charts), *_PLOT * (len(charts) < len(scenes))]
    if any(_projected(scene).any() for scene in charts):
        columns.append("projected_end")
    if any(scene.area for scene in charts):
        columns.append("weight")

    def rows() -> Iterator[Sequence[object]]:
        yield columns
        for done, scene in enumerate(scenes):
            records = _bars(scene) if isinstance(scene, GanttScene) else _points(scene)
            for count, record in enumerate(records):
                if count % 5000 == 0:
                    progress(done / len(scenes))
                yield [done + 1, scene.title, *map(record.get, columns[2:])]

    return csv_text(rows())


def _projected(scene: GanttScene) -> Flags:
    """The bars that are running, and drawn to a projected end."""
    running: Flags = scene.state == State.OPEN
    return running & (scene.bars.end > (scene.now or 0.0))


def _bars(scene: GanttScene) -> Iterator[dict[str, object]]:
    holds = _by_row(scene.holds)
    idle = _by_row(scene.idle)
    bars = scene.bars
    columns = (bars.row, bars.lane, bars.start, bars.end, scene.state, scene.badges)
    for row, lane, start, end, state, badges, projected in zip(
        *(column.tolist() for column in (*columns, _projected(scene))), strict=True
    ):
        release, available = holds.get(row, (None, None))
        yield {
            "job": scene.names[row],
            "machine": scene.lanes[lane],
            "state": _STATES[state],
            "start": start,
            "end": None if state == State.OPEN else end,
            "release": release,
            "available": available if scene.hold_name else None,
            "idle_from": idle.get(row, (None,))[0],
            "what_if": " ".join(word for badge, word in _WHAT_IFS.items() if badges & badge.value),
            "projected_end": end if projected else None,
            "weight": float(scene.weights[row]),
        }


def _by_row(spans: Spans) -> dict[int, tuple[float, float]]:
    times = zip(spans.start.tolist(), spans.end.tolist(), strict=True)
    return dict(zip(spans.row.tolist(), times, strict=True))


def _points(scene: PlotScene) -> Iterator[dict[str, object]]:
    for curve in scene.curves:
        for point in zip(curve.x, curve.y, *(curve.band or ()), strict=True):
            known = [float(value) if math.isfinite(value) else None for value in point]
            record: dict[str, object] = dict(zip(_PLOT[1:], known, strict=False))
            if curve.band is not None and not curve.label:
                record["y"] = None
            yield record | {"curve": curve.label or curve.band_label}


def instance_table(typesetter: Typesetter, instance: Instance, progress: Progress) -> str:
    """A `tabular` that needs no package. A long or wide one is split, to fit the pages."""

    def line(texts: Iterable[str]) -> str:
        labels = [typesetter.label(text) for text in texts]
        typesetter.check_glyphs("".join(text for label in labels for text in label[::2]))
        cells = " & ".join(map(latex, labels))
        # After the \\ of the row above, these would be read as its options.
        return rf"  {'{}' * cells.startswith(('[', '*'))}{cells} \\"

    count = len(instance.jobs)
    only = [name for name in typesetter.settings.only_machines if name in instance.machines]
    columns = [instance.machines.index(name) for name in only or instance.machines]
    grouped = bool(instance.groups)
    blocks = [
        columns[first : first + _MACHINES_A_PAGE]
        for first in range(0, len(columns), _MACHINES_A_PAGE)
    ]
    lines = [r"% Made with Schedule Explorer. \input it where the table goes."]
    for first, machines in product(range(0, max(count, 1), _ROWS_A_PAGE), blocks):
        progress(first / max(count, 1))
        names = (instance.machines[i] for i in machines)
        heading = line(["Job", "Weight", "Release", *names, *["Group"] * grouped])
        lines += [r"\par"] if first or machines is not blocks[0] else []
        lines += [
            rf"\begin{{tabular}}{{lrr{'c' * len(machines)}{'l' * grouped}}}",
            r"  \hline",
            heading,
            r"  \hline",
        ]
        for job in range(first, min(count, first + _ROWS_A_PAGE)):
            numbers = exact_text(instance.weight[job]), exact_text(instance.release[job])
            times = (
                instance.cells.text(job, i) if instance.cells.mean[job, i] < math.inf else "–"
                for i in machines
            )
            lines.append(
                line([instance.jobs[job], *numbers, *times, *[instance.group[job]] * grouped])
            )
        lines += [r"  \hline", r"\end{tabular}"]
    return "\n".join(lines) + "\n"

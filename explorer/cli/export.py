"""Write a figure, or the numbers behind it. What no flag sets comes from the file's settings."""

import argparse
from dataclasses import fields
from pathlib import Path
from typing import Any

from explorer.cli.options import add_json_option, add_policy_options, number
from explorer.cli.output import print_json, print_notes, progress_line
from explorer.cli.source import add_reading_options, read_and_run
from explorer.figures.paper.endings import ENDINGS, kind_of
from explorer.figures.paper.presets import PRESETS
from explorer.figures.paper.steps import moment_at
from explorer.model.errors import InputError, quoted
from explorer.model.figure_settings import CHOICES, MARKS, FigureSettings
from explorer.model.numbers import counted
from explorer.replay.trace import Trace

_SWITCH = argparse.BooleanOptionalAction


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE")
    parser.add_argument("-o", "--output", required=True, metavar="OUT", help=", ".join(ENDINGS))
    add_policy_options(parser)
    add_json_option(parser)
    _add_content_options(parser)
    _add_look_options(parser)
    add_reading_options(parser)


def _add_content_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("what to show", argument_default=argparse.SUPPRESS).add_argument
    add("--view", choices=CHOICES["view"], help="table is the instance as LaTeX")
    add("--step", metavar="K", help="K (after arrival K), eK (after event K) or end")
    add("--storyboard", metavar="2,4,end", help="several steps in one figure")
    add("--pages", action=_SWITCH, help="a PDF page for each step")
    add("--every", choices=CHOICES["every"], help="the steps of --pages and of a GIF")
    add("--frame-seconds", type=number, metavar="S", help="how long a GIF shows each step")
    add("--time-range", type=_time_range, metavar="FROM,TO", help="a part of time, or: all")
    add("--cost-axis", choices=CHOICES["cost_axis"], help="the cost view's x axis")
    add("--cost-scale", choices=CHOICES["cost_scale"], help="the cost view's y axis")
    add("--job", metavar="NAME", help="the job whose constraint the dual view shows")
    add("--time-limit", type=number, metavar="S", help="the seconds for finding the optimum")


def _add_look_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("how it looks", argument_default=argparse.SUPPRESS).add_argument
    add("--preset", choices=PRESETS, help="a size and a font; other flags overrule it")
    add("--width", metavar="84mm", help="in mm, cm, in or pt")
    add("--height", metavar="50mm", help="the same, or: auto")
    add("--layout", choices=CHOICES["layout"], help="panels side by side or stacked")
    add("--font", choices=CHOICES["font"])
    add("--font-size", type=number, metavar="PT", help="in points, at the final size")
    add("--greyscale", action=_SWITCH, help="tones and hatching in place of colours")
    add("--show", metavar="MARKS", help=f"any of {','.join(MARKS)}")
    add("--hide", metavar="MARKS", help="the same")
    add("--legend", action=_SWITCH)
    add("--time-unit", metavar="TEXT", help="named on the time axis")
    add("--math", action=_SWITCH, help="set $J_1$ in names as mathematics")
    add("--dpi", type=number, metavar="N", help="the resolution of a PNG")


def execute(arguments: argparse.Namespace) -> None:
    output, given = Path(arguments.output), vars(arguments)
    if kind_of(output) != "pdf" and given.get("pages"):
        raise InputError("Only a PDF has pages. Use .pdf, or .gif for an animation.")
    if output.exists() and Path(arguments.file).exists() and output.samefile(arguments.file):
        raise InputError(f"{output} is the instance itself. Choose another name for the figure.")
    asked = _settings(FigureSettings(), given)
    trace = read_and_run(arguments)
    _check_exists(trace, asked)

    from explorer.figures.paper.files import export

    with progress_line("drawing") as progress:
        warnings = export(trace, output, _settings(trace.instance.settings.figure, given), progress)
    print_notes(warnings)
    if arguments.json:
        print_json({"file": str(output), "warnings": warnings})
    else:
        print(f"Wrote {output}.")


def _settings(saved: FigureSettings, given: dict[str, Any]) -> FigureSettings:
    changes = dict(PRESETS.get(given.get("preset", ""), {}))
    if "step" in given:
        changes |= {"storyboard": (), "pages": False}
    changes |= {field.name: given[field.name] for field in fields(saved) if field.name in given}
    shown, hidden = (FigureSettings(marks=given.get(key, ())).marks for key in ("show", "hide"))
    changes["marks"] = [mark for mark in saved.marks + shown if mark not in hidden]
    return saved.changed(changes)


def _check_exists(trace: Trace, asked: FigureSettings) -> None:
    """A saved step or job may have gone since, but one that is typed now is a mistake."""
    for step in (asked.step, *asked.storyboard):
        if moment_at(trace, step) is None:
            sizes = counted(len(trace.rows), "arrival"), counted(len(trace.events), "event")
            raise InputError(f"There is no step {step}: the run has {' and '.join(sizes)}.")
    if asked.job and asked.job not in trace.instance.jobs:
        raise InputError(f"There is no job {quoted(asked.job)}.")


def _time_range(text: str) -> tuple[float, ...] | None:
    return None if text.strip().lower() == "all" else tuple(map(number, text.split(",")))

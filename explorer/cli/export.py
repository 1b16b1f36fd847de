"""Write a figure, or the numbers behind it. What no flag sets comes from the file's settings."""

import argparse
from pathlib import Path
from typing import Any

from explorer.cli.options import add_json_option, add_policy_options, number
from explorer.cli.output import print_json, print_notes, progress_line
from explorer.cli.source import add_reading_options, read_and_run
from explorer.figures.paper.endings import ENDINGS, kind_of
from explorer.figures.paper.steps import moment_at
from explorer.model.errors import InputError, quoted
from explorer.model.figure_settings import (
    CHOICES,
    CURVES,
    KEYS,
    MARKS,
    OPTIMUM,
    PRESETS,
    FigureSettings,
    suggestion,
)
from explorer.model.numbers import counted
from explorer.policies.loading import chosen_policy
from explorer.replay.trace import Trace

_SWITCH = argparse.BooleanOptionalAction


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE")
    parser.add_argument("-o", "--output", required=True, metavar="OUT", help=", ".join(ENDINGS))
    add_policy_options(parser)
    add_json_option(parser)
    _add_content_options(parser)
    add_figure_options(parser)
    add_reading_options(parser)


def _add_content_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("what to show", argument_default=argparse.SUPPRESS).add_argument
    add("--view", choices=CHOICES["view"], help="table is the instance as LaTeX")
    add("--beside", metavar="POLICY", help="its chart as a second panel, or: optimum")
    add("--area-of", choices=CHOICES["area_of"], help="the schedule of --view area")
    add("--reveal", action=_SWITCH, help="use the whole draw, also what has not been seen yet")
    add("--only-machines", metavar="A,B", help="these machines, in this order")
    add("--colour-by", "--color-by", choices=CHOICES["colour_by"])
    add("--step", metavar="K", help="K (after arrival K), eK (after event K) or end")
    add("--storyboard", metavar="2,4,end", help="several steps in one figure")
    add("--pages", action=_SWITCH, help="a PDF page for each step")
    add("--every", choices=CHOICES["every"], help="the steps of --pages and of a GIF")
    add("--frame-seconds", type=number, metavar="S", help="how long a GIF shows each step")
    add("--time-range", type=_time_range, metavar="FROM,TO", help="a part of time, or: all")
    add("--time-unit", metavar="TEXT", help="named on the time axis")
    add("--cost-axis", choices=CHOICES["cost_axis"], help="the cost view's x axis")
    add("--cost-scale", choices=CHOICES["cost_scale"], help="the cost view's y axis")
    add("--job", metavar="NAME", help="the job whose constraint the dual view shows")
    add("--time-limit", type=number, metavar="S", help="the seconds for finding the optimum")


def add_figure_options(parser: argparse.ArgumentParser) -> None:
    """The flags that apply to any chart or plot. One that is not given sets no attribute."""
    add = parser.add_argument_group("how it looks", argument_default=argparse.SUPPRESS).add_argument
    add("--preset", choices=PRESETS, help="a size and a font; other flags overrule it")
    add("--width", metavar="84mm", help="in mm, cm, in or pt")
    add("--height", metavar="50mm", help="the same, or: auto")
    add("--layout", choices=CHOICES["layout"], help="panels side by side or stacked")
    add("--font", choices=CHOICES["font"])
    add("--font-size", type=number, metavar="PT", help="in points, at the final size")
    add("--greyscale", action=_SWITCH, help="tones in place of colours")
    add("--title", action="append", metavar="TEXT", help="repeatable, one for each panel")
    add("--x-label", metavar="TEXT")
    add("--y-label", metavar="TEXT")
    add("--show", action=_Lists, metavar="MARKS", help=f"any of {', '.join(MARKS)}")
    add("--hide", action=_Lists, metavar="MARKS", help="the same")
    add("--hide-curves", action=_Lists, metavar="CURVES", help=f"any of {', '.join(CURVES)}")
    add(
        "--colour",
        "--color",
        action="append",
        metavar="NAME=COLOUR",
        help="repeatable: a job, group, curve or * for other jobs, and a CSS name or #rrggbb",
    )
    add("--legend", action=_SWITCH)
    add("--legend-place", choices=CHOICES["legend_place"])
    add("--math", action=_SWITCH, help="set $J_1$ in names, titles and labels as mathematics")
    add("--dpi", type=number, metavar="N", help="the resolution of a PNG")


def figure_changes(arguments: argparse.Namespace) -> dict[str, Any]:
    """The figure flags that were given, for `FigureSettings.changed`."""
    return {key: value for key, value in vars(arguments).items() if key in KEYS}


class _Lists(argparse.Action):
    """Joins the lists of a flag that is given more than once."""

    def __call__(self, parser: Any, namespace: Any, values: Any, option: Any = None) -> None:
        earlier = getattr(namespace, self.dest, "")
        setattr(namespace, self.dest, f"{earlier},{values}" if earlier else values)


def execute(arguments: argparse.Namespace) -> None:
    output = Path(arguments.output)
    given = figure_changes(arguments)
    if "step" in given:
        given = {"storyboard": (), "pages": False} | given
    if kind_of(output) != "pdf" and given.get("pages"):
        raise InputError("Only a PDF has pages. Use .pdf, or .gif for an animation.")
    if output.exists() and Path(arguments.file).exists() and output.samefile(arguments.file):
        raise InputError(f"{output} is the instance itself. Choose another name for the figure.")
    policies = {}
    if getattr(arguments, "beside", "") not in ("", OPTIMUM):
        policy = chosen_policy(arguments.beside)
        policies[policy.name] = policy
        given["beside"] = policy.name
    asked = FigureSettings().changed(given)
    trace = read_and_run(arguments)
    settings = trace.instance.settings.figure.changed(given)
    _check_exists(trace, asked, settings.view)
    if asked.beside and not settings.has_single_chart:
        raise InputError(
            "--beside needs one chart to stand beside. Add --view nominal or realized."
        )

    from explorer.figures.paper.files import export
    from explorer.figures.paper.views import Views

    with progress_line("drawing") as progress:
        warnings = export(Views(trace, policies), output, settings, progress)
    warnings += _without_effect(asked, settings.view)
    print_notes(warnings)
    if arguments.json:
        print_json({"file": str(output), "warnings": warnings})
    else:
        print(f"Wrote {output}.")


def _check_exists(trace: Trace, asked: FigureSettings, view: str) -> None:
    """A saved step or name may have gone since, but one that is typed now is a mistake."""
    for step in (asked.step, *asked.storyboard):
        if moment_at(trace, step) is None:
            sizes = counted(len(trace.rows), "arrival"), counted(len(trace.events), "event")
            raise InputError(f"There is no step {step}: the run has {' and '.join(sizes)}.")
    if asked.job and asked.job not in trace.instance.jobs:
        raise InputError(f"There is no job {quoted(asked.job)}.")
    instance = trace.instance
    for name in asked.only_machines:
        if name not in instance.machines:
            hint = suggestion(name, instance.machines)
            raise InputError(f"There is no machine {quoted(name)}. {hint}")
    names = ("*", *instance.groups, *instance.jobs)
    for name, _ in asked.colours if view not in ("cost", "dual") else ():
        if name not in names:
            raise InputError(f"There is no job or group {quoted(name)}. {suggestion(name, names)}")


def _without_effect(asked: FigureSettings, view: str) -> list[str]:
    """Notes on flags that were typed to leave something out, where the view cannot."""
    if asked.only_machines and view == "cost":
        return ["The cost view is of all the machines, so --only-machines has no effect."]
    if asked.hide_curves and view != "cost":
        return ["--hide-curves has an effect only with --view cost."]
    return []


def _time_range(text: str) -> tuple[float, ...] | None:
    return None if text.strip().lower() == "all" else tuple(map(number, text.split(",")))

"""Plot the measured ratio against the guarantee, over Δ, the load or the number of jobs."""

import argparse

from explorer.analysis.lab.sweep import AXES, DEFAULT_INSTANCES, Point, parse_values, sweep
from explorer.cli.generate import add_recipe_options, recipe
from explorer.cli.options import add_json_option
from explorer.cli.output import print_json, print_notes, print_table, progress_line
from explorer.figures.comparison import export_results
from explorer.figures.paper.endings import kind_of
from explorer.model.figure_settings import FigureSettings
from explorer.model.numbers import short_text
from explorer.model.settings import DEFAULT_POLICY
from explorer.policies.catalog import POLICIES


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add, names = parser.add_argument, f"{', '.join(POLICIES)} (default: {DEFAULT_POLICY})"
    add("axis", choices=AXES, help="what varies")
    add("--values", metavar="0,1,2", help="its values (default: a typical range)")
    add("--policy", choices=POLICIES, action="append", metavar="P", help=f"repeatable: {names}")
    add("--jobs", type=int, default=50, metavar="N", help="default: 50")
    add("--machines", type=int, default=4, metavar="M", help="default: 4")
    add_recipe_options(parser)
    add("--instances", type=int, default=DEFAULT_INSTANCES, help="a point (default: %(default)s)")
    add("-o", "--output", action="append", metavar="OUT", help="a figure or .csv (repeatable)")
    add("--width", default=FigureSettings.width, help="of the figure (default: %(default)s)")
    add_json_option(parser)


def execute(arguments: argparse.Namespace) -> None:
    axis, policies = arguments.axis, arguments.policy or [DEFAULT_POLICY]
    values = AXES[axis].values if arguments.values is None else parse_values(arguments.values)
    settings = FigureSettings(width=arguments.width)
    for output in arguments.output or ():
        kind_of(output)
    with progress_line("sweeping") as progress:
        found = sweep(axis, values, recipe(arguments), policies, arguments.instances, progress)
    print_notes(found.notes)
    if arguments.json:
        print_json({"axis": axis, "points": [point._asdict() for point in found.points]})
    else:
        header = [axis, "policy", "cost / floor", "least", "most", "guarantee"]
        print_table([header, *map(_row, found.points)], text_columns=2)
        print(f"\n{found.legend}")
    for output in arguments.output or ():
        print_notes(export_results(found, output, settings))


def _row(point: Point) -> list[str]:
    guarantee = "none" if point.guarantee is None else short_text(point.guarantee)
    ratios = (f"{ratio:.3f}" for ratio in (point.ratio, point.least, point.most))
    claimed = "claimed " if point.guarantee_claimed else ""
    return [short_text(point.value), point.policy, *ratios, claimed + guarantee]

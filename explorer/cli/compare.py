"""Run policies on the same draws, for each file.

One --policy is the baseline, and all the built-in policies join it. Several are run alone, with
the first as the baseline.
"""

import argparse
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from explorer.analysis.lab.comparison import Contestants, LabelledInstance, compare
from explorer.cli.export import add_figure_options, figure_changes
from explorer.cli.options import add_json_option, add_policy_options
from explorer.cli.output import print_json, print_notes, progress_line
from explorer.cli.source import add_reading_options, reading_options
from explorer.figures.comparison import Results, check_output, export_results
from explorer.formats.reading import read_instance
from explorer.model.errors import InputError
from explorer.model.figure_settings import FigureSettings
from explorer.model.settings import Settings
from explorer.policies.loading import chosen_policy


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE")
    add_policy_options(parser, repeat=True)
    parser.add_argument(
        "--draws", type=int, metavar="D", help="for estimates (default: 200 to 20,000, by size)"
    )
    add_json_option(parser)
    add_output_options(parser)
    add_reading_options(parser)


def execute(arguments: argparse.Namespace) -> None:
    Settings(seed=arguments.seed or 0, c=arguments.c)
    report = prepare_output(arguments, arguments.files)
    options = reading_options(arguments)
    entries = [
        LabelledInstance(file, partial(read_instance, file, options)) for file in arguments.files
    ]
    policies = [chosen_policy(text) for text in dict.fromkeys(arguments.policy or ())]
    contestants = Contestants(policies, with_built_in=len(policies) < 2, c=arguments.c)
    with progress_line("comparing") as progress:
        found = compare(entries, contestants, arguments.draws, progress)
    if found.rankings:
        report(found)
    if found.problems:
        raise InputError("\n".join(found.problems))


def add_output_options(parser: argparse.ArgumentParser) -> None:
    """-o and the figure flags, which `sweep` shares."""
    parser.add_argument(
        "-o", "--output", action="append", metavar="OUT", help="a figure or .csv (repeatable)"
    )
    add_figure_options(parser)


def prepare_output(
    arguments: argparse.Namespace, inputs: Sequence[str] = ()
) -> Callable[[Results], None]:
    """Check the output flags before any work is done, and return the function that obeys them."""
    settings = FigureSettings().changed(figure_changes(arguments))
    outputs = [Path(output) for output in arguments.output or ()]
    for output in outputs:
        check_output(output)
        if output.exists() and any(Path(f).exists() and output.samefile(f) for f in inputs):
            raise InputError(f"{output} is one of the instances. Choose another name.")

    def report(results: Results) -> None:
        print_notes(results.notes)
        if arguments.json:
            print_json(results.to_json())
        else:
            print(results)
        for output in outputs:
            print_notes(export_results(results, output, settings))

    return report

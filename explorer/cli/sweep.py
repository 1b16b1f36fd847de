"""Plot the measured ratio and the guarantee, over Δ, the load or the number of jobs."""

import argparse

from explorer.analysis.lab.sweep import (
    AXES,
    DEFAULT_INSTANCES,
    DEFAULT_JOBS,
    DEFAULT_MACHINES,
    sweep,
)
from explorer.cli.compare import add_output_options, prepare_output
from explorer.cli.generate import add_recipe_options, recipe
from explorer.cli.options import add_json_option, add_policy_option
from explorer.cli.output import progress_line
from explorer.model.settings import DEFAULT_POLICY
from explorer.policies.loading import chosen_policy


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("axis", choices=AXES, help="what varies")
    add("--values", metavar="0,1,2", help="its values (default: a typical range)")
    add_policy_option(parser, DEFAULT_POLICY, repeat=True)
    add("--jobs", type=int, default=DEFAULT_JOBS, metavar="N", help="default: %(default)s")
    add("--machines", type=int, default=DEFAULT_MACHINES, metavar="M", help="default: %(default)s")
    add_recipe_options(parser)
    add("--instances", type=int, default=DEFAULT_INSTANCES, help="a point (default: %(default)s)")
    add_json_option(parser)
    add_output_options(parser)


def execute(arguments: argparse.Namespace) -> None:
    report = prepare_output(arguments)
    policies = [chosen_policy(text) for text in dict.fromkeys(arguments.policy or [DEFAULT_POLICY])]
    with progress_line("sweeping") as progress:
        found = sweep(
            arguments.axis,
            arguments.values,
            recipe(arguments),
            policies,
            arguments.instances,
            progress,
        )
    report(found)

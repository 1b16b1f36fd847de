"""Look for a small instance with fixed times on which a policy is far from the exact optimum."""

import argparse
from contextlib import closing, suppress

from explorer.analysis.lab.search import driver
from explorer.cli.options import add_json_option, add_policy_option, number
from explorer.cli.output import print_json, print_notes, progress_line
from explorer.formats.writing import losses, write_instance
from explorer.model.settings import DEFAULT_POLICY
from explorer.policies.loading import chosen_policy


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add_policy_option(parser, DEFAULT_POLICY)
    for flag, metavar, default, most in (
        ("--jobs", "N", driver.DEFAULT_JOBS, driver.MAX_JOBS),
        ("--machines", "M", driver.DEFAULT_MACHINES, driver.MAX_MACHINES),
    ):
        explanation = f"up to {most} (default: {default})"
        add(flag, type=int, default=default, metavar=metavar, help=explanation)
    add(
        "--seconds",
        type=number,
        default=driver.DEFAULT_SECONDS,
        metavar="S",
        help="how long to search (default: %(default)s)",
    )
    add("--seed", type=int, default=0, help="where the search starts (default: 0)")
    add("--c", type=number, help="the constant in the modified release max(r, c·p)")
    add("-o", "--output", required=True, metavar="OUT", help="holds the worst instance so far")
    add_json_option(parser)


def execute(arguments: argparse.Namespace) -> None:
    policy = chosen_policy(arguments.policy or DEFAULT_POLICY, arguments.c)
    spec = driver.SearchSpec(policy, arguments.jobs, arguments.machines, arguments.seed)
    with (
        progress_line("searching") as progress,
        closing(driver.search(spec, arguments.seconds, progress)) as cases,
    ):
        worst = next(cases)
        with suppress(KeyboardInterrupt):  # Ctrl+C ends the search early, with its result.
            write_instance(worst.instance, arguments.output)
            for worst in cases:
                write_instance(worst.instance, arguments.output)
    write_instance(worst.instance, arguments.output)
    print_notes([*losses(worst.instance, arguments.output), *worst.notes])
    if worst.instance.settings.policy != policy.name:
        print_notes([f"A file cannot hold a rule. Use it with --policy {arguments.policy}."])
    if arguments.json:
        print_json(worst.to_json())
    else:
        print(f"{worst}\nWrote the instance to {arguments.output}.")

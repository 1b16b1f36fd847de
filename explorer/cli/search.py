"""Look for a small instance with fixed times on which a policy is far from the exact optimum."""

import argparse
from contextlib import closing, suppress

from explorer.analysis.lab.search.driver import (
    MAX_JOBS,
    MAX_MACHINES,
    UNSEARCHED,
    SearchSpec,
    search,
)
from explorer.cli.options import add_json_option, number
from explorer.cli.output import print_json, print_notes, progress_line
from explorer.formats.writing import losses, write_instance
from explorer.model.settings import DEFAULT_POLICY, Settings
from explorer.policies.catalog import POLICIES


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add, names = parser.add_argument, f"{', '.join(POLICIES)} (default: {DEFAULT_POLICY})"
    add("--policy", choices=POLICIES, default=DEFAULT_POLICY, metavar="P", help=names)
    add("--jobs", type=int, default=4, metavar="N", help=f"up to {MAX_JOBS} (default: 4)")
    add("--machines", type=int, default=2, metavar="M", help=f"up to {MAX_MACHINES} (default: 2)")
    add("--seconds", type=number, default=20, metavar="S", help="how long to search (default: 20)")
    add("--seed", type=int, default=0, help="where the search starts (default: 0)")
    add("--c", type=number, help="the constant in the modified release max(r, c·p)")
    add("-o", "--output", required=True, metavar="OUT", help="holds the worst instance so far")
    add_json_option(parser)


def execute(arguments: argparse.Namespace) -> None:
    settings = Settings(arguments.policy, arguments.seed, arguments.c)
    spec = SearchSpec(settings, arguments.jobs, arguments.machines)
    with (
        progress_line("searching") as progress,
        closing(search(spec, arguments.seconds, progress)) as findings,
    ):
        best = next(findings)
        write_instance(best.instance, arguments.output)
        with suppress(KeyboardInterrupt):  # Ctrl+C ends the search early, with its result.
            for best in findings:
                write_instance(best.instance, arguments.output)
    write_instance(best.instance, arguments.output)
    print_notes([*losses(best.instance, arguments.output), *[UNSEARCHED] * (not best.searched)])
    if arguments.json:
        figures = {"ratio": best.ratio, "cost": best.cost, "optimum": best.optimum}
        print_json({"policy": settings.policy, **figures})
    else:
        print(f"{best}\nWrote the instance to {arguments.output}.")

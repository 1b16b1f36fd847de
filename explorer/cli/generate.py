"""Make a random instance or one of the paper's constructions."""

import argparse

from explorer.analysis.lab import generators
from explorer.cli.options import add_json_option, number
from explorer.cli.output import print_json, print_notes
from explorer.formats.writing import write_instance
from explorer.model.instance import Instance
from explorer.model.numbers import counted


def add_arguments(parser: argparse.ArgumentParser) -> None:
    kinds = parser.add_subparsers(required=True, metavar="random|tight|forced-idle")
    random = kinds.add_parser("random", help="seeded random jobs with Poisson arrivals")
    random.add_argument("--jobs", type=int, required=True, metavar="N")
    random.add_argument("--machines", type=int, required=True, metavar="M")
    add_recipe_options(random)
    random.set_defaults(make=_random)
    tight = kinds.add_parser("tight", help="Theorem 2's family, which is hard for greedy-list")
    tight.add_argument("--k", type=int, required=True, help=f"from 1 to {generators.MAX_K}")
    tight.set_defaults(make=lambda arguments: generators.tight_instance(arguments.k))
    idle = kinds.add_parser("forced-idle", help="Remark 2's example, where waiting pays")
    idle.add_argument("--n", type=int, required=True, help=f"from 2 to {generators.MAX_N}")
    idle.set_defaults(make=lambda arguments: generators.forced_idle_instance(arguments.n))
    for each in (random, tight, idle):
        each.add_argument("-o", "--output", required=True, metavar="OUT", help=".json, .csv, .xlsx")
        add_json_option(each)


def add_recipe_options(parser: argparse.ArgumentParser) -> None:
    """The options of a random instance, other than its size."""
    parser.add_argument(
        "--kind", choices=generators.KINDS, default="unrelated", help="default: unrelated"
    )
    parser.add_argument("--family", choices=generators.FAMILIES, help="default: gamma")
    parser.add_argument(
        "--cv2",
        type=number,
        metavar="V",
        help="every time's variance over its squared mean (default: 0, or 1 with --family)",
    )
    parser.add_argument(
        "--load",
        type=lambda text: float("inf") if text.lower() in ("inf", "∞") else number(text),
        default=1.0,
        metavar="L",
        help="arriving work over capacity; inf releases every job at 0 (default: 1)",
    )
    parser.add_argument("--seed", type=int, default=0, metavar="S", help="default: 0")


def recipe(arguments: argparse.Namespace) -> generators.Recipe:
    """The random instance that the options describe."""
    return generators.Recipe.of(*(getattr(arguments, key) for key in generators.Recipe._fields))


def _random(arguments: argparse.Namespace) -> Instance:
    return generators.random_instance(*recipe(arguments))


def execute(arguments: argparse.Namespace) -> None:
    instance = arguments.make(arguments)
    print_notes(write_instance(instance, arguments.output))
    jobs = len(instance.jobs)
    machines = len(instance.machines)
    if arguments.json:
        print_json({"file": arguments.output, "jobs": jobs, "machines": machines})
    else:
        size = f"{counted(jobs, 'job')} on {counted(machines, 'machine')}"
        print(f"Wrote {size} to {arguments.output}.")

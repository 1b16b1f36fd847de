"""Run all policies on the same draws, for each file. --policy is the baseline."""

import argparse
from dataclasses import replace
from functools import partial

from explorer.analysis.lab.comparison import UPPER_ESTIMATE, Ranking, check_draws, compare, lineup
from explorer.analysis.lab.workers import in_workers
from explorer.cli.options import add_json_option, add_policy_options, overrides
from explorer.cli.output import print_json, print_notes, print_table, progress_line
from explorer.cli.source import add_reading_options, reading_options
from explorer.formats.options import inside
from explorer.formats.reading import read_instance
from explorer.model.errors import InputError
from explorer.policies.catalog import policy_named
from explorer.progress import Progress, part


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE")
    add_policy_options(parser)
    parser.add_argument(
        "--draws", type=int, metavar="D", help="for estimates (default: 200 to 20,000, by size)"
    )
    add_json_option(parser)
    add_reading_options(parser)


def execute(arguments: argparse.Namespace) -> None:
    if arguments.draws is not None:
        check_draws(arguments.draws)
    files = arguments.files
    errands = [partial(_rank, file, arguments) for file in files]
    with progress_line("comparing") as progress:
        if len(files) == 1:
            found = {0: errands[0](progress)}
        else:
            found = dict(in_workers(errands, lambda done: progress(done / len(files))))
    outcomes = [(file, found[number]) for number, file in enumerate(files)]
    if rankings := [(file, ranking) for file, ranking in outcomes if isinstance(ranking, Ranking)]:
        _print(rankings, arguments.json)
    if problems := [problem for _, problem in outcomes if isinstance(problem, str)]:
        raise InputError("\n".join(problems))


def _rank(file: str, arguments: argparse.Namespace, progress: Progress) -> Ranking | str:
    """A file's ranking, or what is wrong with it, which must not cost the other files theirs."""
    try:
        reading = read_instance(file, reading_options(arguments), part(progress, 0, 0.1))
        settings = reading.instance.with_overrides(**overrides(arguments)).settings
        with inside(file):
            policies = lineup(policy_named(settings.policy, settings.c))
            found = compare(reading.instance, policies, part(progress, 0.1, 1), arguments.draws)
    except InputError as error:
        return str(error)
    return replace(found.ranking, notes=(*reading.notes, *found.ranking.notes))


def _print(rankings: list[tuple[str, Ranking]], as_json: bool) -> None:
    print_notes(f"{file}: {note}" for file, ranking in rankings for note in ranking.notes)
    if as_json:
        rows = [
            {"file": f, **row._asdict()} for f, ranking in rankings for row in ranking.standings
        ]
        print_json({"results": rows})
        return
    for file, ranking in rankings:
        print(file)
        print_table(ranking.table(), text_columns=2)
        print(ranking.legend, end="\n\n")
    print(UPPER_ESTIMATE)

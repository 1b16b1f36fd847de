"""Schedule an instance and print each job's machine and times."""

import argparse

from explorer.cli.options import add_json_option, add_policy_options
from explorer.cli.output import print_json, print_table
from explorer.cli.source import add_reading_options, read_and_run
from explorer.model.numbers import short_text
from explorer.replay.result import Result


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE")
    add_policy_options(parser)
    add_json_option(parser)
    add_reading_options(parser)


def execute(arguments: argparse.Namespace) -> None:
    trace = read_and_run(arguments)
    result = Result(trace)
    if arguments.json:
        print_json(result.to_json())
        return
    header = ["job", "machine", "nominal start", "nominal end", "realized start", "realized end"]
    rows = [[job.name, job.machine, *map(trace.time_text, job[3:])] for job in result.jobs]
    print_table([header, *rows], text_columns=2)
    print(f"\nPolicy {result.policy}, variability Δ = {short_text(result.delta)}.")
    print(f"Nominal cost {short_text(result.nominal_cost, 6)}.")
    print(f"Realized cost {short_text(result.realized_cost, 6)} with seed {result.seed}.")
    print(trace.guarantee or trace.why_no_guarantee)

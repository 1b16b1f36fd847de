"""Show how good a policy's schedule is: its expected cost between a floor and a ceiling."""

import argparse

from explorer.analysis.assessment import Assessment, assess, check_limits
from explorer.analysis.relaxation import DEFAULT_GAP
from explorer.analysis.solver import DEFAULT_TIME_LIMIT
from explorer.cli.options import add_json_option, add_policy_options, number
from explorer.cli.output import print_json, print_notes, print_table, progress_line
from explorer.cli.source import add_reading_options, read_and_run
from explorer.figures.chain import chain_marks


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE")
    parser.add_argument("--lp", action="store_true", help="also solve the slot LPs (P) and (S)")
    parser.add_argument("--optimum", action="store_true", help="also look for the optimum")
    parser.add_argument(
        "--tight", action="store_true", help="also bracket the optimum between two estimates"
    )
    parser.add_argument(
        "--gap",
        type=number,
        default=DEFAULT_GAP,
        metavar="G",
        help="the relative width of the relaxation's bracket (default: %(default)g)",
    )
    parser.add_argument(
        "--time-limit",
        type=number,
        default=DEFAULT_TIME_LIMIT,
        metavar="S",
        help="seconds for each part of the work (default: %(default)g)",
    )
    add_policy_options(parser)
    add_json_option(parser)
    add_reading_options(parser)


def execute(arguments: argparse.Namespace) -> None:
    limits = arguments.gap, arguments.time_limit
    check_limits(*limits)
    trace = read_and_run(arguments)
    with progress_line("bounding") as progress:
        report = assess(trace, arguments.lp, arguments.optimum, *limits, progress, arguments.tight)
    print_notes(report.notes)
    if arguments.json:
        print_json(report.to_json())
    else:
        _print_report(report)


def _print_report(report: Assessment) -> None:
    print_table([[mark.label, mark.text] for mark in chain_marks(report)])
    print(f"\nPolicy {report.policy}. Expected cost: {report.expected.method}.")
    print(f"Floor: {report.bounds.floor_source}.")
    if report.bracket and not report.bracket.exact:
        print(f"Best policy found: {report.bracket.best_policy.name}.")
    if report.dual:
        print(report.dual.summary)
    if report.optimum and report.optimum.proven:
        print(report.optimum.note)
    print(f"\n{report.verdict}")

"""The FILE argument, with the options that say how to read it."""

import argparse
from dataclasses import fields
from typing import get_args

from explorer.cli.options import as_directed
from explorer.cli.output import print_notes, progress_line
from explorer.formats.keywords import parse_options
from explorer.formats.options import (
    FORMATS,
    ROLES,
    Dates,
    Decimal,
    Reading,
    ReadOptions,
    Rows,
    Unit,
)
from explorer.formats.reading import read_instance
from explorer.model.by_mean import SPREAD_FAMILIES
from explorer.model.instance import Instance
from explorer.replay.trace import Trace, run_policy


def add_reading_options(parser: argparse.ArgumentParser) -> None:
    """The flags that settle what a file leaves open: one for each field of `ReadOptions`."""
    add = parser.add_argument_group("reading FILE").add_argument
    add(
        "--column",
        action="append",
        metavar="NAME=ROLE",
        help=f"a column's heading or number, and its role (repeatable): {', '.join(ROLES)}",
    )
    add("--unit", choices=get_args(Unit), help="what dates, clock times and durations count in")
    add(
        "--format",
        metavar="NAME",
        help=f"where several fit: {', '.join(FORMATS)}, or an order such as job-times-weight",
    )
    add("--family", choices=SPREAD_FAMILIES, help="for a mean with a spread (default: gamma)")
    add("--machines", metavar="M", help="how many machines, where the file does not say")
    add("--speeds", metavar="1,2,4", help="where a job has one time: a machine of each speed")
    add("--job-range", metavar="1-500", help="the jobs of a log to keep")
    add("--instance", metavar="N", help="which instance of an OR-Library file (default: 1)")
    add("--decimal", choices=get_args(Decimal), help="the decimal mark, which settles 1,234")
    add("--dates", choices=get_args(Dates), help="what was typed where Excel made a date, or: days")
    add("--rows", choices=get_args(Rows), help="what the rows of a table are")
    add(
        "--columns",
        metavar="job,weight,release",
        help="the first columns of a table without a header, or: times",
    )
    add("--skip-column", action="append", metavar="NAME", help="leave out a column (repeatable)")
    add("--sheet", metavar="NAME", help="the sheet of a workbook")
    add("--encoding", metavar="NAME", help="the encoding of a text file, such as cp1250")


def reading_options(arguments: argparse.Namespace) -> ReadOptions:
    return parse_options({f.name: getattr(arguments, f.name) for f in fields(ReadOptions)})


def read(file: str, arguments: argparse.Namespace) -> Instance:
    return read_fully(file, arguments).instance


def read_fully(file: str, arguments: argparse.Namespace) -> Reading:
    """Read a file as `add_reading_options` directs, and print what was assumed."""
    with progress_line("reading") as progress:
        reading = read_instance(file, reading_options(arguments), progress)
    print_notes(reading.notes)
    return reading


def read_and_run(arguments: argparse.Namespace) -> Trace:
    """Run the instance in `arguments.file`, as `add_policy_options` directs."""
    instance, policy = as_directed(read(arguments.file, arguments), arguments)
    with progress_line("scheduling") as progress:
        trace = run_policy(instance, policy, progress)
    print_notes(trace.notes)
    return trace
